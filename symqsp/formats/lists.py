"""Bracketed lists as Python, numpy, MATLAB and Mathematica print them."""

import math
import re
from typing import Any

from ..kernel.arithmetic.numbers import DECIMAL
from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from ..kernel.targets.expressions import ON_CIRCLE
from ..numeric.hints import parse_typed
from .circles import angle_rows
from .data import Data, labelled, noted, only_real, read_placed, read_rows, rearranged, transposed
from .labels import Label, named
from .laurent import from_circle, laurent_of
from .objects import NUMPY_SERIES, from_series
from .spellings import Line, comma_notes, plain_number
from .unused import unused_notes

_SCALAR = re.compile(
    r"\b(?:(?:np|numpy|mpmath)\.)?(?:u?int\d+|float\d*|complex\d+|longdouble|mpf|Decimal)\(([^()]*)\)"
)
_FRACTION = re.compile(r"\b(?:Fraction\(|Rational[\[(])\s*(-?\d+),\s*(\d+)\s*[\])]")
_SPLIT_COMPLEX = re.compile(rf"(?<=[0-9.])[ ]{{0,30}}([+-])[ ]?({DECIMAL}[ij])\b")
_LIST = re.compile(r"(?:[A-Za-z_][\w.]*\s*=\s*)?(?:(?:[A-Za-z_]\w*\.)*([A-Za-z_]\w*)\(\s*)?([\[{(].*)", re.S)
_ARGUMENT = re.compile(r"""\s*,\s*(\w+)=(\[[^\]]*\]|\([^()]*\)|<\w+>|'[^']*'|"[^"]*"|[\w.]+)""")
_STORAGE = ("dtype", "device", "grad_fn")  # arguments whose digits are parts of names
_ARRAYS = (None, "array", "asarray", "tensor", "Array", "DeviceArray", "matrix")
_PYQSP_SERIES = "TargetPolynomial"  # numpy's Polynomial by type, but it may hold Chebyshev coefficients
_INNER_ARRAY = re.compile(r"(?:\w+\.)?(?:array|Array|tensor)\((\[[^\[\]]*\])(?:,\s*dtype=[\w.]+)?\)")
_JULIA_TYPE = re.compile(
    r"^(\s*(?:\w+\s*=\s*)?)(?:(?:Float|ComplexF|Int)(?:16|32|64)|BigFloat|Any|Real)(?=\[)"
)
_TRANSPOSES = re.compile(r"(?:\.?')*")
_ROW = re.compile(r"[\[{]([^\[\]{}]*)[\]}]")


def looks_like_list(line: str) -> bool:
    match = _LIST.fullmatch(_JULIA_TYPE.sub(r"\1", line).strip())
    # A round bracket also opens an expression, or a complex number in a column.
    return match is not None and (
        match[2][0] != "(" or bool(re.match(r"\((?:[^()x]*,|\([^()x]*\),|[\w.]+\(\[)", match[2]))
    )


def read_list(lines: list[Line]) -> Data:
    text = _JULIA_TYPE.sub(r"\1", "\n".join(line.text.strip() for line in lines))
    if re.search(r"\](?:\.?')?;$", text):  # MATLAB, where dots at the end of a line only continue it
        text = re.sub(r"\.\.\.\n", " ", text)
    text = joined_complex(_FRACTION.sub(r"\1/\2", _SCALAR.sub(r"\1", text)))
    text = re.sub(r"\(([^(),\s]*[ij])\)", r"\1", text)
    match = _LIST.fullmatch(text)
    if match is None or match[1] not in (*_ARRAYS, *NUMPY_SERIES, "poly1d", _PYQSP_SERIES):
        raise InputError(f"line {lines[0].number}: cannot read {excerpt(text)} as a list")
    body, rest = _split_at_closing(match[2])
    data, rest = _with_transposes(_entries(_INNER_ARRAY.sub(r"\1", body)), rest)
    if data.shape[0] == 1 and not _ROW.search(body):  # a flat list, and no matrix of one row
        data = data._replace(shape=data.shape[1:])
    if (left := _ARGUMENT.sub("", rest).strip().rstrip(";,").strip()) != (")" if match[1] else ""):
        raise InputError(f"unexpected {excerpt(left)} after the list")
    arguments = dict(found := _ARGUMENT.findall(rest))
    if len(arguments) < len(found):
        raise InputError("an argument after the list is given twice")
    _check_shape(data, arguments.pop("shape", None))
    notes = comma_notes(body)
    if match[1] == "poly1d":
        data = rearranged(data, lambda values: values[::-1])._replace(basis="monomial", ordered=True)
    if match[1] in (*NUMPY_SERIES, _PYQSP_SERIES):
        default = "[0, 1]" if match[1] == "Laguerre" else "[-1, 1]"
        domain, window = (
            only_real(_entries(arguments.pop(key, default)[1:-1])).rationals() for key in ("domain", "window")
        )
        if match[1] != _PYQSP_SERIES:
            data = from_series(match[1], data, domain, window)
        elif domain != window:
            data = from_series("Polynomial", data, domain, window)
    unused = [(lines[-1].number, f"{key}={value}") for key, value in arguments.items() if key not in _STORAGE]
    data = labelled(data, *(Label(key, value) for key, value in arguments.items() if key not in _STORAGE))
    if name := re.match(r"([\w.]+)\s*=", text):
        data = labelled(data, *map(named, name[1].split(".")))
    return noted(data, *notes, *unused_notes(unused, "an option with no effect"))


def _with_transposes(data: Data, rest: str) -> tuple[Data, str]:
    """Apply MATLAB's .' and ', of which the second also conjugates. Return the text after them too."""
    after = _TRANSPOSES.sub("", rest.lstrip(), count=1)
    marks = rest.lstrip().removesuffix(after)
    if marks.count("'") % 2:
        data = transposed(data)
    if data.imag and (marks.count("'") - marks.count(".")) % 2:
        data = data._replace(imag=[-part for part in Data(data.imag).reals()])
        data = noted(data, "the ' after the list conjugates it, as in MATLAB; .' would not")
    return data, after


def _check_shape(data: Data, shape: str | None) -> None:
    if shape is not None and math.prod(map(int, re.findall("[0-9]{1,18}", shape))) != len(data.values):
        raise InputError(f"the list has {len(data.values)} numbers, but says shape={excerpt(shape)}")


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
    rows = _ROW.findall(body)
    if rows and re.sub(r"[\s,]", "", _ROW.sub("", body)):
        last = re.fullmatch(r"\s*\[\]\s*,\s*\[\]\s*,([^\[\],]+)", _ROW.sub("[]", body))
        if last is None:
            raise InputError("the list mixes numbers and lists; give one flat list")
        return angle_rows(_entries(rows[0]), _entries(rows[1]), _entries(last[1]))
    rows = rows or body.strip().rstrip(";").split(";")
    # Mathematica puts spaces inside a complex number, and commas between numbers.
    separator = r"\s*,\s*" if _has_unit(body) else r"\s*,\s*|\s+"
    table = [re.split(separator, row.strip().removesuffix(",").strip()) for row in rows]
    if len(table) > 1 and any(len(row) > 1 for row in table):
        return read_rows(
            [[_entry(cell, f"row {k}") for cell in row] for k, row in enumerate(table)],
            "the list is a matrix, or mixes commas and semicolons; give one row or one column",
        )
    if re.search(r"[0-9],[0-9]", body) and re.search(r"[0-9.][ \t]+[-+0-9]", body) and not _has_unit(body):
        raise InputError("the list separates by both commas and spaces; write decimals with a point")
    if table == [[""]]:
        raise InputError("the list is empty")
    cells = (cell for row in table for cell in row)
    data = read_placed(_entry(cell, f"entry {k}") for k, cell in enumerate(cells))
    return data._replace(shape=(len(table), len(table[0])))


def _has_unit(text: str) -> bool:
    return "I" in text and bool(re.search(r"(?<![A-Za-z_])I\b", text))


def _entry(cell: str, place: str) -> tuple[str, Any]:
    cell = cell.strip("'\"")
    if cell.startswith("(") and cell.endswith(")") and cell.count("(") == 1:
        cell = cell[1:-1]
    if "//" in cell:  # Julia's fraction
        cell = re.sub(r"^([+-]?[0-9]+)//([0-9]+)$", r"\1/\2", cell)
    cell = plain_number(cell, place)
    if not _has_unit(cell):
        return place, cell
    if not re.fullmatch(r"[-+*/()\s0-9.eI]*", cell) or re.search(
        r"[0-9.I]\s+[0-9.]|I.*I|\s[+-]\S", cell, re.S
    ):
        raise InputError(f"{place}: {excerpt(cell)} is not one complex number; separate entries with commas")
    number = from_circle(laurent_of(parse_typed(cell, ON_CIRCLE)))
    return place, {"re": number.values[0], "im": number.imag[0] if number.imag else 0}
