"""Excel's .xlsx workbooks. A sheet is written out as CSV, so that it is read as any other table is."""

import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from itertools import dropwhile
from typing import Any

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from ..messages import Message
from .arrays import listing, others_note
from .data import Data, afford_numbers
from .labels import may_describe, named, prose

_BYTES_PER_CELL = 30  # of XML, as in <c r="A1"><v>0.5</v></c>


def from_workbook(contents: bytes, select: str | None, read_text: Callable[[str, str | None], Data]) -> Data:
    """`select` is a sheet, a column of the only sheet, or both as sheet/column."""
    from openpyxl import load_workbook

    unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(contents)).infolist())
    afford_numbers(within("file", unpacked, "the unpacked size of the workbook in bytes") // _BYTES_PER_CELL)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions, which hold no data
        values = load_workbook(io.BytesIO(contents), read_only=True, data_only=True)
        formulas = load_workbook(io.BytesIO(contents), read_only=True)
        names = [sheet.title for sheet in formulas.worksheets if any(map(any, _filled(sheet)))]
        name, _, column = (select or "").partition("/")
        is_named = name in names
        if not is_named:
            if not names:
                raise InputError("the workbook is empty")
            if len(names) > 1:
                raise InputError(Message("name one of the sheets {} with {--select}", listing(names)))
            name, column = names[0], select or ""
        text = _as_csv(values[name], formulas[name])
        described = [
            _as_csv(values[each], formulas[each]) for each in names if each != name and may_describe(each)
        ]
    data = read_text(text, column or None)
    return data._replace(
        selected=data.selected or (is_named and not column),
        notes=data.notes + others_note([name], names, "sheet"),
        labels=(*data.labels, named(name), *prose("".join(described).splitlines())),
    )


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # a wrong stated size would hide cells
    count = 0
    for row in sheet.iter_rows(values_only=True):
        count += max(len(row), 1)
        afford_numbers(count)
        yield row


def _filled(sheet: Any) -> Iterator[list[bool]]:
    return ([cell is not None for cell in row] for row in _rows(sheet))


def _as_csv(values: Any, formulas: Any) -> str:
    """One line for each row. An empty row among the numbers stays, since a value may be missing there."""
    rows = []
    for number, (row, written) in enumerate(zip(_rows(values), _rows(formulas), strict=True), 1):
        for value, formula in zip(row, written, strict=True):
            if value is None and formula is not None:
                raise InputError(
                    f"row {number}: the formula {excerpt(formula)} has no saved value; "
                    "open the workbook in a spreadsheet program, and save it again"
                )
        cells = ["" if value is None else " ".join(str(value).split()) for value in row]
        rows.append(list(dropwhile(lambda cell: not cell, reversed(cells)))[::-1])
    margin = min((next(k for k, cell in enumerate(row) if cell) for row in rows if row), default=0)
    width = max(map(len, rows))
    afford_numbers(len(rows) * (width - margin))
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";", lineterminator="\n")
    has_begun = False
    for cells in rows:
        has_begun = has_begun or any(not cell[0].isalpha() and cell[0] != "#" for cell in cells if cell)
        if cells or has_begun:
            padded = cells + [""] * (width - len(cells))
            # Each line ends with a semicolon, which shows the delimiter even in one column.
            writer.writerow([*padded[margin:], ""] if cells else ["", ""])
        else:
            text.write("\n")
    return text.getvalue()
