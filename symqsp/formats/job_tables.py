"""Reads a CSV table with a job in each row, also as a spreadsheet saves it. Its header names the options."""

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from ..kernel.errors import InputError, excerpt
from .arrays import listing
from .headed import column_name, read_headed
from .sizes import afford_text
from .spellings import VARIABLE

_NUMERIC = ("error", "on", "bound", "peak")  # the options whose cells may have decimal commas
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
_JOINING = ("*", "/", "^")  # these have an operand on each side
_TOTAL = re.compile(r"(?i)(?:grand |sub)?totals?:?|(?:sum|mean|average):?")
_UNIT = re.compile(r"\D*|\[1\]")
_ALIKE = 0.8  # a column's name that is this near to an option's is taken for a slip


class JobRow(NamedTuple):
    """The row as it was written, by column; and the text of each option that it sets."""

    cells: tuple[tuple[str, str], ...]
    options: dict[str, str]


class JobTable(NamedTuple):
    """The rows, the options that the header names, and notes on what else the file holds."""

    rows: list[JobRow]
    options: list[str]
    notes: tuple[str, ...]


def read_job_table(text: str, options: Collection[str], results: Collection[str]) -> JobTable:
    """Columns that are no `options` are kept as they are, but for the `results` of an earlier run."""
    afford_text(text)
    records, delimiter, notes = read_headed(text, options)
    if len(records) < 2:
        raise InputError("the table needs a header, and a row for each job")
    (_, header), *body = records
    while not header[-1]:
        header.pop()
    names = list(map(column_name, header))
    others = _other_columns(header, names, options, results)
    rows, left_out = [], []
    for number, cells in body:
        if any(cells[len(header) :]):
            raise InputError(
                f"line {number} of the table has more cells than its header; "
                f"put quotes round a cell that holds {excerpt(delimiter)}"
            )
        padded = list(zip(header, names, cells + [""] * len(header), strict=False))
        written = tuple((heading, cell) for heading, name, cell in padded if name not in results)
        chosen = {name: _plain(name, cell, delimiter) for _, name, cell in padded if cell and name in options}
        if _is_no_job(cells, chosen, is_first=number == body[0][0]):
            left_out.append(f"line {number}: {excerpt(delimiter.join(cells))} was read as units or totals")
        else:
            rows.append(JobRow(written, chosen))
    if not rows:
        raise InputError(f"the table has no job; {left_out[0]}")
    notes += (*left_out, *_copied_notes(others))
    return JobTable(rows, [name for name in names if name in options], notes)


def job_table_of(
    records: Sequence[Mapping[str, str]], options: Collection[str], results: Collection[str]
) -> JobTable:
    """The same from a dictionary of cells for each row. A row need not have every column."""
    if not records:
        raise InputError("the table has no job")
    header = list(dict.fromkeys(heading for record in records for heading in record))
    names = list(map(column_name, header))
    others = _other_columns(header, names, options, results)
    rows = []
    for record in records:
        padded = [
            (heading, name, record.get(heading, "")) for heading, name in zip(header, names, strict=True)
        ]
        written = tuple((heading, cell) for heading, name, cell in padded if name not in results)
        rows.append(JobRow(written, {name: cell for _, name, cell in padded if cell and name in options}))
    return JobTable(rows, [name for name in names if name in options], _copied_notes(others))


def _copied_notes(others: list[str]) -> tuple[str, ...]:
    return (f"what stands under {listing(others)} is no option, and was only copied",) if others else ()


def split_intervals(cell: str) -> list[str]:
    """Several intervals in one cell are separated by spaces. An end may hold spaces where that is no doubt.

    >>> split_intervals("-1 : -0.5  (1 - 2 sqrt(0.1))/2:1 - 1/pi"), split_intervals("0:3 sqrt(3)/8")
    (['-1:-0.5', '(1 - 2 sqrt(0.1))/2:1 - 1/pi'], ['0:3 sqrt(3)/8'])
    """
    intervals: list[str] = []
    for piece in re.sub(r"\s*:\s*", ":", cell).split():
        last = intervals[-1] if intervals else ""
        is_factor = cell.count(":") == 1 and (piece[0].isalpha() or piece[0] == "(")
        is_operand = piece in ("+", "-") or piece.startswith(_JOINING) or last.endswith(("+", "-", *_JOINING))
        if last and (last.count("(") > last.count(")") or is_factor or is_operand):
            intervals[-1] += f" {piece}"
        else:
            intervals.append(piece)
    return intervals


def _is_no_job(cells: list[str], options: dict[str, str], is_first: bool) -> bool:
    """Whether a row with no target of its own holds totals, or holds units just under the header."""
    if VARIABLE.search(options.get("target", "")):
        return False
    if _TOTAL.fullmatch(next(filter(None, cells))):
        return True
    # In a job these two have digits, which a convention or a parity does not.
    has_unit = "error" in options or "bits" in options or options.get("target") in ("-", "[-]")
    return is_first and has_unit and all(map(_UNIT.fullmatch, cells))


def _other_columns(
    header: list[str], names: list[str], options: Collection[str], results: Collection[str]
) -> list[str]:
    """The headings that name no option. One that seems to be meant for an option is refused."""
    others = []
    for heading, name in zip(header, names, strict=True):
        if names.count(name) > 1:
            raise InputError(f"the table's header names the column {excerpt(heading)} twice")
        if name in results and not set(results) <= set(names):
            raise InputError(f"the column {excerpt(heading)} is a result, and no option; remove or rename it")
        if name in options or name in results:
            continue
        similar = get_close_matches(name, list(options), 1, _ALIKE)
        if similar:
            raise InputError(f"there is no option {excerpt(heading)}; did you mean {similar[0]}?")
        others.append(heading)
    return others


def _plain(name: str, cell: str, delimiter: str) -> str:
    """Where commas do not part the cells, one between two digits of a number is its decimal mark."""
    has_decimal_commas = delimiter == ";" and name in _NUMERIC and "." not in cell and "(" not in cell
    return _DECIMAL_COMMA.sub(".", cell) if has_decimal_commas else cell
