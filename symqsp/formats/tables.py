"""CSV, TSV and space-separated tables: one row, one column, or an index beside the values."""

import csv
import re
from typing import NamedTuple

from flint import fmpq

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from .arrays import listing
from .data import Data, read_placed
from .spellings import Line, is_missing, is_number, plain_number

_COMMA_DECIMAL = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


class Cell(NamedTuple):
    place: str
    text: str


def is_heading(line: str) -> bool:
    """Whether a line before the data is a title or a header. A damaged number must not pass for one."""
    cells = [cell.strip(" \"'") for cell in re.split(r"[,;\t]", line)]
    first = next((cell for cell in cells if cell), "")
    words = first.split()
    if not first:
        return len(cells) > 2  # a spreadsheet's empty row; in one or two columns it could hide a value
    if not first[0].isalpha() or re.match(r"[A-Za-z]\.[0-9]", first) or any(map(is_missing, cells)):
        return False
    if len(words) > 2 and all(map(is_number, words[1:])):
        return False
    return len(words) > 1 or not any(map(is_number, cells))


def read_table(headings: list[Line], lines: list[Line], select: str | None = None) -> Data:
    within("degree", len(lines) - 2, "the degree")
    delimiter = next((mark for mark in ";\t," if any(mark in line.text.strip(" ") for line in lines)), " ")
    if delimiter == "\t" and any(re.search(r",\s|\s,", line.text) for line in lines):
        delimiter = ","
    if delimiter == ",":
        delimiter = _settle_commas(headings, lines)
    rows = _without_decimal_commas([_cells(line, delimiter) for line in lines], delimiter)
    while rows and not any(cell.text for cell in rows[-1]):
        rows.pop()
    width = max((k + 1 for row in rows for k, cell in enumerate(row) if cell.text), default=0)
    is_a_count = len(rows) > 2 and [row[0].text for row in rows] == list(map(str, range(len(rows))))
    if width == 1 and is_a_count and (headings or len(rows[0]) > 1):
        raise InputError(f"{rows[0][0].place}: this column looks like an index, and has no values beside it")
    rows = [row[:width] for row in rows]
    header = [cell.text for cell in _cells(headings[-1], delimiter)] if headings else []
    names = _column_names(header, width)
    if select in names:
        return _column(rows, names.index(str(select)), width)._replace(selected=True)
    if width <= 1 or len(rows) == 1:
        return Data(_values([cell for row in rows for cell in row]), names=names)
    hint = f"; or name one of the columns {listing(names)} with --select"
    rows = [row for row in rows if any(cell.text for cell in row)]  # the index will show any gap
    if [cell.text for cell in rows[0]] == ["", "0"]:  # the header that pandas gives a Series
        rows = rows[1:]
    if short := next((row for row in rows if len(row) != width), None):
        raise InputError(
            f"{short[0].place}: this row has {len(short)} of {width} cells; "
            "if commas are decimal marks, end each line with a semicolon"
        )
    if len(rows) == 2 and width > 2 and [cell.text for cell in rows[0]] == list(map(str, range(width))):
        return _indexed(rows[0], rows[1])
    if width != 2:
        raise InputError(f"{rows[0][2].place}: a table must be one row, one column, or index and value{hint}")
    first, second = ([row[k] for row in rows] for k in (0, 1))
    counts = [
        [cell.text for cell in column] == list(map(str, range(len(rows)))) for column in (first, second)
    ]
    data = _indexed(second, first, hint) if counts == [False, True] else _indexed(first, second, hint)
    return data._replace(names=names)


def _column_names(header: list[str], width: int) -> tuple[str, ...]:
    """Those of the header if it has one for each column, and otherwise numbers from 1."""
    if len(header) < width or any(header[width:]) or len(set(header[:width])) < width:
        header = [""] * width
    return tuple(name or str(k) for k, name in enumerate(header[:width], 1))


def _column(rows: list[list[Cell]], k: int, width: int) -> Data:
    """One column, which may end early. A first column of distinct whole numbers is its index."""
    rows = [row for row in rows if any(cell.text for cell in row)] if width > 1 else rows
    if short := next((row for row in rows if len(row) != width), None):
        raise InputError(f"{short[0].place}: this row has {len(short)} of {width} cells")
    while rows and not rows[-1][k].text:
        rows.pop()
    first, column = ([row[j] for row in rows] for j in (0, k))
    is_index = k and len({cell.text for cell in first if cell.text.isdigit()}) == len(first) > 1
    return _indexed(first, column) if is_index else Data(_values(column))


def _settle_commas(headings: list[Line], lines: list[Line]) -> str:
    """Tell commas between cells from decimal commas, or say that nothing in the file does."""
    texts = [line.text.strip() for line in lines]
    if not all(_COMMA_DECIMAL.fullmatch(text) for text in texts):
        return ","
    if headings and re.fullmatch(r"[^,]*,[^, ][^,]*|\S*, \S*", headings[-1].text.strip()):
        return ","
    raise InputError(
        f"line {lines[0].number}: {excerpt(texts[0])} is either one number with a decimal comma or two "
        "numbers; write a decimal point, or put a space after the comma"
    )


def _cells(line: Line, delimiter: str) -> list[Cell]:
    within("degree", line.text.count(delimiter) // (20 if delimiter == " " else 2), "the degree")
    if delimiter == " ":
        texts = [text.strip('"') for text in line.text.split()]
    elif '"' in line.text:
        try:
            texts = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"line {line.number}: {error}") from None
    else:  # the csv module refuses very long numbers
        texts = line.text.split(delimiter)
    return [Cell(f"line {line.number}, cell {k}", text.strip()) for k, text in enumerate(texts, 1)]


def _without_decimal_commas(rows: list[list[Cell]], delimiter: str) -> list[list[Cell]]:
    with_commas = [cell for row in rows for cell in row if "," in cell.text]
    if not with_commas:
        return rows
    has_points = any("." in cell.text for row in rows for cell in row)
    could_be_grouping = delimiter != ";" and all(_GROUPED.fullmatch(cell.text) for cell in with_commas)
    if has_points or could_be_grouping:
        place, text = with_commas[0]
        raise InputError(
            f"{place}: cannot tell what the comma in {excerpt(text)} means; use decimal points only"
        )
    return [[Cell(place, text.replace(",", ".")) for place, text in row] for row in rows]


def _values(cells: list[Cell]) -> list[fmpq]:
    return read_placed((place, plain_number(text, place)) for place, text in cells)


def _indexed(index_cells: list[Cell], value_cells: list[Cell], hint: str = "") -> Data:
    by_degree: dict[int, fmpq] = {}
    for cell, index, value in zip(index_cells, _values(index_cells), _values(value_cells), strict=True):
        if index < 0 or index.q != 1 or int(index.p) in by_degree:
            raise InputError(
                f"{cell.place}: {excerpt(cell.text)} is not a new index; "
                f"two columns are index and value{hint}"
            )
        by_degree[within("degree", int(index.p), "the degree")] = value
    if sorted(by_degree) == list(range(1, len(by_degree) + 1)):
        raise InputError(
            f"{index_cells[0].place}: the index starts at 1, which may be a row number or a degree; "
            "number the rows from 0, or add a row for degree 0"
        )
    return Data([by_degree.get(k, fmpq(0)) for k in range(max(by_degree) + 1)], ordered=True)
