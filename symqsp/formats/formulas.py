"""Text that holds an expression: telling it from a list, and losing no part of it."""

import re
from collections.abc import Iterator

from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.circles import parts_of
from ..kernel.exact.polynomials import in_basis, with_parts
from ..kernel.targets.complexes import split
from ..kernel.targets.expressions import (
    COMPLEX,
    ON_CIRCLE,
    REAL,
    Node,
    names,
    parse,
    plainly_typed,
    spelt_out,
)
from ..kernel.targets.roots import ROOT_OF
from ..kernel.targets.table import FOLDING, WITH_ORDER
from ..numeric.hints import parse_typed
from ..numeric.polynomials import is_written
from ..numeric.rationals import nearest_double
from .data import Data
from .laurent import from_circle, laurent_of
from .objects import from_polynomial
from .series import polynomial_of
from .spellings import Line, is_number, is_spelt_number

# A comment that opens with a word, which no operator or bracket follows. Group 1 is that word, after any "a"
# or "I". So "// the filter" matches, but "// sin(x)" and "% ab + 1" do not.
_PROSE = re.compile(
    r"(?:#+|//+|%+|\(\*)\s*(?:[aAI] )?([A-Za-z]\w+)\b(?!\(|\.\w|\s*(?:[+/^]|-[^a-z]|\*(?!\))))"
)
_COMPLETIONS = ("", " 1", " 1)", ")")  # finish a line that breaks after an operator, or inside a bracket
_NAMES_OF_FILTERS = frozenset({"sinc", *WITH_ORDER})
_LONGEST_SHOWN = 160  # characters of an expression in a note
_WITH_COMMAS = re.compile(rf"(?:{'|'.join([*WITH_ORDER, *FOLDING, ROOT_OF])})\(")  # which are no list's
_X = re.compile(r"(?<![A-Za-z_])x\b")
_Z = re.compile(r"(?<![A-Za-z_])z\b")
# Python reads 2j as one number, where juxtaposition would divide by the 2 alone, or square the j alone.
_LOOSE_UNIT = re.compile(r"(?:[/^]|\*\*)[\s+-]*[0-9.]+(?:[eE][+-]?[0-9]+)?[ij]\b|[0-9.][ij]\s*(?:\^|\*\*)")


def parses(text: str, on_circle: bool = False) -> bool:
    """Whether it is an expression. Words such as sinc do not count: they often head a list of numbers."""
    try:
        node = parse(text, ON_CIRCLE if on_circle or _Z.search(text) else REAL)
    except InputError:
        return False
    return _NAMES_OF_FILTERS.isdisjoint(names(node))


def is_expression(lines: list[Line], on_circle: bool = False) -> bool:
    """Expressions have no list marks, and a line of bare numbers must go on from another line."""
    texts = [line.text for line in lines]
    if len(texts) == 1 and _WITH_COMMAS.search(texts[0]):
        return True
    if any(re.search(r"[\[\]{},;\"]", text) for text in texts):
        return False
    is_one_line = len(texts) == 1
    words = texts[0].split() if is_one_line else []
    if len(words) == 1 and parses(words[0], on_circle):
        return not is_number(words[0])
    if any(all(map(is_spelt_number, text.split())) for text in texts):
        return any(map(is_formula, texts)) and parses("\n".join(texts))
    if on_circle and is_one_line and parses(texts[0], True):
        return True
    # Mathematica writes 1e-3 as 1*^-3. Neither that nor the sign of an exponent is an operator.
    operator = rf"{_Z.pattern}|[x(*^]|(?<![eE])[-+/] "
    if any(re.search(operator, text.replace("*^", "e")) for text in texts):
        return True
    if not is_one_line or "`" in texts[0]:  # Mathematica's mark of precision, as in 0.5`20
        return False
    return not any(map(is_number, words))


def is_formula(line: str) -> bool:
    """Whether a line is part of an expression in x or z. The bare letter is not: it may head a column."""
    has_variable = "x" in line or bool(_Z.search(line))
    return has_variable and line.strip() not in ("x", "z") and any(parses(line + end) for end in _COMPLETIONS)


def refuse_lost_terms(headings: list[Line], count: int) -> None:
    """A formula above `count` numbers is no title, unless it names each of them, as x^0 x^1 x^2 does."""
    for number, text, _ in headings:
        names_them = count > 1 and len(text.split()) == count and not re.search(r"[-+*/]", text)
        if (is_formula(text) and not names_them) or (text.strip() in ("x", "z") and count == 1):
            raise InputError(
                f"line {number}: {excerpt(text)} could be a title or the start of an expression; "
                "put # before a title, or an operator between terms"
            )


def comment_notes(lines: list[Line], in_file: bool) -> Iterator[str]:
    """Say which comments stood beside an expression, and refuse those that could be more of it."""
    for number, _, comments in lines:
        for comment in comments:
            if in_file and comment.startswith("#"):
                continue
            prose = _PROSE.match(comment)
            # A word that the parser knows, as a constant or a function, may be more of the expression.
            if prose is None or any(parses(prose[1] + call) for call in ("", "(x)", "(x, x)")):
                raise InputError(
                    f"line {number}: {excerpt(comment)} could be a comment or more of the expression; "
                    "divide with /, and put a comment on a line of its own"
                )
            yield f"{excerpt(comment)} was read as a comment"


class BracketNote(str):
    """A note that only shows where brackets were understood. No number was left out."""


def reading_notes(text: str) -> tuple[str, ...]:
    """How an expression such as 1/20x or sinc(x) was read."""
    notes = _bracket_notes(text)
    if re.search(r"(?<![A-Za-z_])sinc\b", text):
        notes += ("sinc(x) was read as sin(x)/x, as in sympy; for numpy's sinc, write sinc(pi x)",)
    return notes


def _bracket_notes(text: str) -> tuple[str, ...]:
    spelt = spelt_out(text)
    if spelt.count("(") == plainly_typed(text).count("("):
        return ()
    shown = spelt
    if len(spelt) > _LONGEST_SHOWN:
        last_space = spelt.rfind(" ", 0, _LONGEST_SHOWN)
        shown = spelt[: last_space if last_space >= 0 else _LONGEST_SHOWN] + " ..."
    return (BracketNote(f"the expression was read from left to right, as {shown}"),)


def read_expression(lines: list[Line], doubles: bool, basis: str | None, in_file: bool) -> Data:
    text = "\n".join(line.text for line in lines)
    comments = tuple(comment_notes(lines, in_file))
    is_in_z_alone = _Z.search(text) and "x" not in text.replace("exp", "")  # the x of exp is no variable
    if basis == "circle" and _X.search(text) and not _Z.search(text):
        _refuse_loose_unit(text)
        node = parse_typed(text, COMPLEX)
        data = from_cosine(_with_doubles(node) if doubles else node)
        return data._replace(notes=comments + reading_notes(text))
    if basis == "circle" or is_in_z_alone:
        if len(lines) > 1 and not _Z.search(text):
            raise InputError("these lines could be one constant or several; write each like 0.1+0.2j")
        _refuse_loose_unit(text)
        node = parse_typed(text, ON_CIRCLE)
        data = from_circle(laurent_of(_with_doubles(node) if doubles else node))
        return data._replace(literal=False, notes=comments + reading_notes(text))
    node = parse_typed(text)
    lines_run_on = all(re.search(r"[-+*/^(]\s*$", line.text) for line in lines[:-1])
    if "x" not in names(node) and not lines_run_on:
        raise InputError("these lines could be one constant or several; write a list as [a, b, c]")
    p = polynomial_of(_with_doubles(node) if doubles else node, basis)
    return from_polynomial(p)._replace(literal=False, notes=comments + reading_notes(text))


def _refuse_loose_unit(text: str) -> None:
    if match := _LOOSE_UNIT.search(text):
        raise InputError(f"{excerpt(match[0])} could be read in two ways; add brackets")


def from_cosine(node: Node) -> Data:
    """A polynomial in x that may hold i, as a Chebyshev series on [-1, 1]."""
    real, imag = (in_basis(polynomial_of(part, "chebyshev"), SYMMETRIC) for part in split(node))
    values, imaginary = parts_of(with_parts(real, imag))
    series = Data(values, "chebyshev", SYMMETRIC, ordered=True, literal=False)
    return series._replace(imag=imaginary) if any(map(is_written, imaginary)) else series


def _with_doubles(node: Node) -> Node:
    if node.operation == ROOT_OF:
        return node
    if node.operation == "number":
        return node._replace(value=nearest_double(node.value))
    return node._replace(arguments=tuple(map(_with_doubles, node.arguments)))
