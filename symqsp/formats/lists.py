"""Bracketed lists as Python, numpy, MATLAB and Mathematica print them."""

import re

from ..kernel.arithmetic.numbers import DECIMAL
from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from .data import Data, only_real, read_placed, read_rows, rearranged
from .objects import NUMPY_SERIES, from_series
from .spellings import Line, plain_number

_SCALAR = re.compile(
    r"\b(?:(?:np|numpy|mpmath)\.)?(?:u?int\d+|float\d*|complex\d+|longdouble|mpf|Decimal)\(([^()]*)\)"
)
_FRACTION = re.compile(r"\b(?:Fraction\(|Rational[\[(])\s*(-?\d+),\s*(\d+)\s*[\])]")
_SPLIT_COMPLEX = re.compile(rf"(?<=[0-9.])[ ]{{0,30}}([+-])[ ]?({DECIMAL}[ij])\b")
_LIST = re.compile(r"(?:[A-Za-z_][\w.]*\s*=\s*)?(?:(?:[A-Za-z_]\w*\.)*([A-Za-z_]\w*)\(\s*)?([\[{(].*)", re.S)
_ARGUMENT = re.compile(r"\s*,\s*(\w+)=(\[[^\]]*\]|[\w.']+)")
_ARRAYS = (None, "array", "asarray", "tensor", "Array")


def looks_like_list(line: str) -> bool:
    match = _LIST.fullmatch(line.strip())
    # A round bracket also opens an expression, or a complex number in a column.
    return match is not None and (match[2][0] != "(" or bool(re.match(r"\([^()x]*,", match[2])))


def read_list(lines: list[Line]) -> Data:
    text = "\n".join(line.text.strip() for line in lines)
    if re.search(r"\]'?;$", text):  # MATLAB, where dots at the end of a line only continue it
        text = re.sub(r"\.\.\.\n", " ", text)
    text = joined_complex(_FRACTION.sub(r"\1/\2", _SCALAR.sub(r"\1", text)))
    text = re.sub(r"\(([^(),\s]*[ij])\)", r"\1", text)
    match = _LIST.fullmatch(text)
    if match is None or match[1] not in (*_ARRAYS, *NUMPY_SERIES, "poly1d"):
        raise InputError(f"line {lines[0].number}: cannot read {excerpt(text)} as a list")
    body, rest = _split_at_closing(match[2])
    data, arguments = _entries(body), dict(_ARGUMENT.findall(rest))
    if (left := _ARGUMENT.sub("", rest).strip().rstrip(";,'").strip()) != (")" if match[1] else ""):
        raise InputError(f"unexpected {excerpt(left)} after the list")
    if match[1] == "poly1d":
        return rearranged(data, lambda values: values[::-1])._replace(basis="monomial", ordered=True)
    if match[1] in NUMPY_SERIES:
        default = "[0, 1]" if match[1] == "Laguerre" else "[-1, 1]"
        domain, window = (
            only_real(_entries(arguments.get(key, default)[1:-1])).rationals() for key in ("domain", "window")
        )
        return from_series(match[1], data, domain, window)
    return data


def joined_complex(text: str, may_pad: bool = True) -> str:
    """Close up each a + bi. With no space after the sign, that is one number to numpy and two to MATLAB."""
    found = list(_SPLIT_COMPLEX.finditer(text))
    joined = _SPLIT_COMPLEX.sub(r"\1\2", text)
    if doubtful := [m for m in found if re.match(r" +[+-][0-9.]*[1-9]", m[0])]:
        is_padded = len(found) > 1 and len(re.findall(DECIMAL, text)) == 2 * len(found)
        if doubtful[0][0].endswith("i") or not ("," in text or (may_pad and is_padded)):
            raise InputError(
                f"{excerpt(doubtful[0][0].strip())} could be an entry, or the imaginary part of the one "
                "before; separate entries with commas, and put no space inside one"
            )
    return joined


def _split_at_closing(text: str) -> tuple[str, str]:
    """What is inside the opening bracket, and what follows its partner."""
    depth = 0
    for bracket in re.finditer(r"[\[\]{}()]", text):
        depth = within("nesting", depth + (1 if bracket[0] in "[{(" else -1), "the nesting of the list")
        if depth == 0:
            return text[1 : bracket.start()], text[bracket.end() :]
    raise InputError("the list is not closed; is the file cut short?")


def _entries(body: str) -> Data:
    rows = re.findall(r"[\[{]([^\[\]{}]*)[\]}]", body)
    if rows and re.sub(r"[\[{][^\[\]{}]*[\]}]|[\s,]", "", body):
        raise InputError("the list mixes numbers and lists; give one flat list")
    rows = rows or body.strip().rstrip(";").split(";")
    within("degree", max(body.count(","), len(rows)) - 2, "the degree")
    table = [re.split(r"\s*,\s*|\s+", row.strip().removesuffix(",").strip()) for row in rows]
    if len(table) > 1 and any(len(row) > 1 for row in table):
        placed = [[(f"row {k}", cell.strip("'\"")) for cell in row] for k, row in enumerate(table)]
        return read_rows(
            [[(place, plain_number(cell, place)) for place, cell in row] for row in placed],
            "the list is a matrix, or mixes commas and semicolons; give one row or one column",
        )
    if re.search(r"[0-9],[0-9]", body) and re.search(r"[0-9.][ \t]+[-+0-9]", body):
        raise InputError("the list separates by both commas and spaces; write decimals with a point")
    if table == [[""]]:
        raise InputError("the list is empty")
    cells = (cell.strip("'\"") for row in table for cell in row)
    data = read_placed((f"entry {k}", plain_number(cell, f"entry {k}")) for k, cell in enumerate(cells))
    return data._replace(shape=(len(table), len(table[0])))
