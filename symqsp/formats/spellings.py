"""Lines and single numbers of users' text, in the spellings that common tools print."""

import re
from typing import NamedTuple

from ..kernel.arithmetic.numbers import DECIMAL, NUMBER
from ..kernel.errors import InputError, excerpt

VARIABLE = re.compile(r"(?<![A-Za-z_])[xz](?![A-Za-z])")
SEAL = "\N{MATHEMATICAL LEFT WHITE SQUARE BRACKET}\N{MATHEMATICAL RIGHT WHITE SQUARE BRACKET}"
SEALED = re.compile(f"{SEAL[0]}[^{SEAL}]*{SEAL[1]}")  # a cell that holds a constant
_TYPOGRAPHY = str.maketrans(
    {
        "\N{MINUS SIGN}": "-",
        "\N{EN DASH}": "-",
        "\N{ZERO WIDTH NO-BREAK SPACE}": "",
        "\N{LEFT DOUBLE QUOTATION MARK}": '"',
        "\N{RIGHT DOUBLE QUOTATION MARK}": '"',
    }
)
_SPREADSHEET_ERROR = r"#(?:N/A|[A-Z/0]+[!?]|#+\s*$)"
_COMMENT = re.compile(rf"(?:^|(?<=\s))(?!{_SPREADSHEET_ERROR})(?:#|//|(?<![0-9] )%).*|\(\*.*?\*\)")
_FENCE = re.compile(r"```+\s*[\w-]*\s*")  # a paste may keep its Markdown fence
_MISSING = re.compile(rf"(?i)[+-]?(?:nan|inf|infinity|na|n/a|null|none|indeterminate)|{_SPREADSHEET_ERROR}")
_COMPLEX = re.compile(rf"\(?([+-]?{DECIMAL})(?=[+-])([+-]{DECIMAL})[ij]\)?|([+-]?{DECIMAL})[ij]")
_ELLIPSIS = re.compile("[\N{HORIZONTAL ELLIPSIS}\N{VERTICAL ELLIPSIS}]|<<[0-9]+>>")
# Without its sign, a number in brackets is negative to an accountant.
_BRACKETED = re.compile(rf"\(([+-]{DECIMAL})\)")
_COMMA_DECIMALS = re.compile(r"[+-]?[0-9]+(?:,[0-9]+(?:[eE][+-]?[0-9]+)?)?")
_WIDE_SPACE_IN_NUMBER = re.compile("[0-9][\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}][0-9]")
# A minus, a pi and a degree mark in UTF-8, as they look in a text that was read in a Windows code page.
_GARBLED = re.compile(
    "\N{MINUS SIGN}|\N{GREEK SMALL LETTER PI}|\N{DEGREE SIGN}".encode().decode("cp1252"),
)


class Line(NamedTuple):
    number: int
    text: str
    comments: tuple[str, ...] = ()  # that were cut from beside the text


def content_lines(text: str) -> tuple[list[Line], list[Line]]:
    """The lines that hold something besides comments and white space; and all that was cut, as comments."""
    if garbled := _GARBLED.search(text):
        raise InputError(
            f"{excerpt(garbled[0])} is a garbled sign; the text mixes UTF-8 with another encoding"
        )
    lines, cut = [], []
    for number, line in enumerate(text.translate(_TYPOGRAPHY).splitlines(), 1):
        comments = tuple(_COMMENT.findall(line))
        content = _COMMENT.sub("", line) if comments else line
        if _WIDE_SPACE_IN_NUMBER.search(content):
            raise InputError(f"line {number}: a typographic space between digits; remove digit grouping")
        cut += [Line(number, comment) for comment in comments]
        if _FENCE.fullmatch(content):
            cut.append(Line(number, content))
        elif content.strip():
            lines.append(Line(number, content, comments))
    return lines, cut


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def plain_number(cell: str, place: str) -> str:
    """The cell in the spelling that parse_number or complex_parts reads."""
    if not cell:
        raise InputError(f"{place} is empty; write 0 if that is meant")
    if "..." in cell or _ELLIPSIS.search(cell):
        raise InputError(
            f"{place}: '...' hides numbers; save the array with numpy.savetxt or print .tolist()"
        )
    if is_missing(cell):
        raise InputError(f"{place}: {excerpt(cell)} is not a finite number")
    return _respelt(cell)


def _respelt(cell: str) -> str:
    if NUMBER.fullmatch(cell):
        return cell
    cell = re.sub(r"(?<=[0-9.])``?[0-9.]*", "", cell).replace("*^", "e")  # Mathematica
    cell = re.sub(r"(?<=[0-9.])[dDf](?=[+-]?[0-9])", "e", cell)  # Fortran, and Julia's Float32
    return match[1] if (match := _BRACKETED.fullmatch(cell)) else cell


def is_spelt_number(cell: str) -> bool:
    """Whether this is a number in any tool's spelling."""
    return is_number(_respelt(cell))


def comma_notes(text: str) -> tuple[str, ...]:
    """Name both readings of a row such as 0,5, -0,25, in which only some commas have a space after them."""
    pieces = re.split(r",\s+", text.strip())
    joined = next((piece for piece in pieces if "," in piece), None)
    if joined is None or not all(map(_COMMA_DECIMALS.fullmatch, pieces)):
        return ()
    if len(pieces) == 1 and not re.search(",0[0-9]", joined):  # [1,5] is an ordinary list
        return ()
    return (
        f"every comma was read as a separator, so {excerpt(joined)} is two numbers; "
        f"if it is a decimal comma, write {excerpt(joined.replace(',', '.'))}",
    )


def complex_parts(cell: str) -> tuple[str, str] | None:
    """The real and imaginary parts of text such as 0.1+0.2j or 3i."""
    match = _COMPLEX.fullmatch(cell.strip())
    return (match[1] or "0", match[2] or match[3]) if match else None


def is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell) or _COMPLEX.fullmatch(cell) or SEALED.fullmatch(cell))
