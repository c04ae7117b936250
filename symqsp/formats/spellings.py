"""Lines and single numbers of users' text, in the spellings that common tools print."""

import re
from typing import NamedTuple

from ..kernel.arithmetic.numbers import DECIMAL, NUMBER
from ..kernel.errors import InputError, excerpt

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
_WIDE_SPACE_IN_NUMBER = re.compile("[0-9][\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}][0-9]")


class Line(NamedTuple):
    number: int
    text: str
    comments: tuple[str, ...] = ()  # that were cut from beside the text


def content_lines(text: str) -> list[Line]:
    """The lines that hold something besides comments and white space."""
    lines = []
    for number, line in enumerate(text.translate(_TYPOGRAPHY).splitlines(), 1):
        content = _COMMENT.sub("", line)
        if _WIDE_SPACE_IN_NUMBER.search(content):
            raise InputError(f"line {number}: a typographic space between digits; remove digit grouping")
        if content.strip() and not _FENCE.fullmatch(content):
            lines.append(Line(number, content, tuple(_COMMENT.findall(line))))
    return lines


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def plain_number(cell: str, place: str) -> str:
    """The cell in the spelling that parse_number or complex_parts reads."""
    if not cell:
        raise InputError(f"{place} is empty; write 0 if that is meant")
    if "..." in cell or "\N{HORIZONTAL ELLIPSIS}" in cell:
        raise InputError(
            f"{place}: '...' hides numbers; save the array with numpy.savetxt or print .tolist()"
        )
    if is_missing(cell):
        raise InputError(f"{place}: {excerpt(cell)} is not a finite number")
    cell = re.sub(r"`+[0-9.]*", "", cell).replace("*^", "e")  # Mathematica
    return re.sub(r"(?<=[0-9.])[dD](?=[+-]?[0-9])", "e", cell)  # Fortran


def complex_parts(cell: str) -> tuple[str, str] | None:
    """The real and imaginary parts of text such as 0.1+0.2j or 3i."""
    match = _COMPLEX.fullmatch(cell.strip())
    return (match[1] or "0", match[2] or match[3]) if match else None


def is_number(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell) or _COMPLEX.fullmatch(cell))
