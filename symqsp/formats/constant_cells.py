"""Entries of a list or a table that are constants, such as 3 sqrt(3)/2.

Such a cell has the spaces, commas and brackets at which text is cut into cells. So it is first *sealed*: its
characters give way to their full-width forms, at which no reader cuts, and which a message can still show.
"""

import re
from functools import lru_cache

from flint import fmpq

from ..kernel.errors import InputError, excerpt
from ..kernel.exact.constants import Real, read_real, real_of
from ..kernel.targets.complexes import split
from ..kernel.targets.expressions import parse, plainly_typed
from ..kernel.targets.roots import ROOT_OF
from ..kernel.targets.table import ALIASES, CONSTANTS, FOLDING, FUNCTIONS, WITH_ORDER
from ..numeric.constants import refuse_two_readings
from ..numeric.reals import simplest
from .spellings import SEAL, SEALED, VARIABLE, Line

_TO_FULL_WIDTH = 0xFEE0  # from a printable ASCII character
_WIDE = {code: code + _TO_FULL_WIDTH for code in range(ord("!"), ord("~") + 1)} | {
    ord(" "): ord("\N{OPEN BOX}")
}
_NARROW = {wide: code for code, wide in _WIDE.items()}
_UNITS = {"i": "i", "j": "i", "I": "i"}

_NAME = rf"(?<![A-Za-z_])(?:{'|'.join([*FUNCTIONS, *ALIASES, *FOLDING, *WITH_ORDER, ROOT_OF])})"
_MODULE = re.compile(
    rf"\b(?:(?:np|numpy|pnp|jnp|math|torch|sympy|sp|mp|mpmath|qml)\.)+"
    rf"(?={_NAME}\((?![^()]*(?<![A-Za-z_])x\b)|pi\b|e\b)"  # of a constant; a function of x gets a hint
)
_PI = re.compile(r"(?<![A-Za-z_])(?:Pi|PI)\b")
_MATHEMATICA = re.compile(rf"(?=[A-Z])((?i:{_NAME}))\[([^\[\]]*)\]")
# A call of a function, or brackets that hold no list.
_INNERMOST = re.compile(rf"(?=[A-Za-z]){_NAME}\([^()]*\)|(?<![A-Za-z_])\([^(),;\[\]]*\)")
_CELL = re.compile(r"""[^,;\t\[\]{}()"'=]+""")
# Arithmetic alone makes no constant, since text such as (0.25) or 1 - 0.5 is more likely a misread cell.
_MARK = re.compile(
    rf"(?i:(?=[a-z]){_NAME}[(\[]|(?<![a-z_])pi\b)|(?<!\*)\^|\*\*"
    r"|[\N{GREEK SMALL LETTER PI}\N{SQUARE ROOT}]"
)
# Each mark has one of these characters, which are far quicker to look for.
_MARKING = re.compile(r"""[^-+/.,;eE0-9\s\[\]"']""")
_DIGITS = re.compile(r"(?<![\w.])[0-9]+(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?")
_RESPELT = re.compile(r"[^-+*/^().0-9a-z]|[a-z]\.")  # anything but the plainest text
_UNIT = re.compile(r"(?<![A-Za-z_])[ijI]\b")
_EULER = re.compile(r"(?<![\w.])e\b")
_OPEN_ENDED = re.compile(r"^[*/^]|[-+*/^]$")
_SIDE_BY_SIDE = re.compile(r"[^-+*/^\s]\s+[-+]?[^-+*/^\s]")  # as in 2 pi, or in pi -1
_NO_PRODUCT = re.compile(r"[^-+*/^\s]\s+[-+]?[0-9.]|(?:pi|/\s*[0-9.]+)\s+[^-+*/^\s]")


def in_our_spelling(text: str) -> str:
    """With numpy's np.sqrt(2), and Mathematica's Sqrt[2] and Pi, as our expressions have them."""
    count = 1
    while count:
        text, count = _MATHEMATICA.subn(lambda call: f"{call[1].lower()}({call[2]})", text)
    return _PI.sub("pi", _MODULE.sub("", text))


def is_marked(cell: str) -> bool:
    """Whether it has a name or a power, and so may be a constant."""
    return bool(SEALED.fullmatch(cell) or _MARK.search(cell) or _EULER.search(cell))


def constant_parts(cell: str) -> tuple[Real, Real]:
    """The real and imaginary parts of a cell that `is_marked`."""
    text = cell.strip(SEAL).translate(_NARROW) if cell[0] == SEAL[0] else cell
    if _RESPELT.search(text):
        text = " ".join(plainly_typed(in_our_spelling(text)).split())
    if not _UNIT.search(text):
        value = read_real(text)
        refuse_two_readings(text)
        return value, fmpq(0)
    node = parse(text, _UNITS)
    refuse_two_readings(text)
    real, imag = (simplest(real_of(part)) for part in split(node))
    return real, imag


def with_sealed_constants(lines: list[Line]) -> list[Line]:
    """The lines of a list or a table. A bare e may be a name, and is sealed only beside other constants."""
    if not any(_MARKING.search(line.text) and _MARK.search(line.text) for line in lines):
        return lines
    texts = [_with_wide_groups(in_our_spelling(line.text)) for line in lines]
    is_by_spaces = not any(re.search(r"[,;\t{]", text.strip().rstrip(";")) for text in texts)
    return [_sealed_line(line, text, is_by_spaces) for line, text in zip(lines, texts, strict=True)]


def _with_wide_groups(text: str) -> str:
    count = 1
    while count:
        text, count = _INNERMOST.subn(lambda group: group[0].translate(_WIDE), text)
    return text


def _sealed_line(line: Line, text: str, is_by_spaces: bool) -> Line:
    """A line with no constant stays as it was written."""
    done, end = [], 0
    for match in _CELL.finditer(text):
        cell = match[0].strip()
        if not cell:
            continue
        pieces = _entries_in(cell, is_by_spaces)
        is_constant = (
            is_one_number if pieces == [cell] else _is_constant
        )  # a whole cell is known to be marked
        entries = [piece.translate(_WIDE).join(SEAL) if is_constant(piece) else piece for piece in pieces]
        if entries != pieces:
            start = text.index(cell, match.start())
            done += [text[end:start].translate(_NARROW), " ".join(entries)]
            end = start + len(cell)
    return line._replace(text="".join(done) + text[end:].translate(_NARROW)) if done else line


def _entries_in(cell: str, is_by_spaces: bool) -> list[str]:
    """There are none if it holds a word, as the heading `phase / pi` does."""
    pieces, text = cell.split(), cell.translate(_NARROW)
    words = re.findall(r"(?<![0-9.A-Za-z_])[A-Za-z_][A-Za-z_0-9]*", cell)  # those outside brackets and calls
    has_variable = ROOT_OF not in text and VARIABLE.search(text)
    if has_variable or not is_marked(text) or not set(words) <= {*CONSTANTS, *_UNITS}:
        return []
    if is_by_spaces and not any(map(_OPEN_ENDED.search, pieces)) and not _may_be_product(pieces):
        return pieces
    if (_SIDE_BY_SIDE if is_by_spaces else _NO_PRODUCT).search(cell):
        raise InputError(f"{excerpt(text)} could be one number or several; separate with commas")
    return [cell]


def _may_be_product(pieces: list[str]) -> bool:
    """As 3 sqrt(3)/2 may. No one writes a factor 0 or 1, or a number after a name."""
    if len(pieces) != 2 or not re.fullmatch(r"[-+]?(?:[2-9]|[1-9][0-9]+)", pieces[0]):
        return False
    return pieces[1][0] not in "-+" and is_one_number(" ".join(pieces))


def _is_constant(cell: str) -> bool:
    return is_marked(cell.translate(_NARROW)) and is_one_number(cell)


def is_one_number(cell: str) -> bool:
    """The entries of a long list mostly differ in their digits alone, so the form is tried first."""
    text = cell.translate(_NARROW)
    return _parses(_DIGITS.sub("1", text)) or _parses(text)


@lru_cache(maxsize=64)
def _parses(text: str) -> bool:
    try:
        parse(text, _UNITS)
    except InputError:
        return False
    return True
