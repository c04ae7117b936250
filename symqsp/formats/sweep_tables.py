"""Reads the CSV table that `sweep` writes, also after a spreadsheet has saved it. Nothing in it is proved."""

import csv
import re
from collections.abc import Collection
from typing import Any

from ..kernel.errors import InputError
from ..numeric.rationals import to_fraction, to_rational

_HEADER = re.compile(r'\s*"?degree"?\s*[,;\t]')


def is_sweep_table(text: str) -> bool:
    return bool(_HEADER.match(text))


def read_sweep_table(text: str, columns: Collection[str]) -> list[dict[str, Any]]:
    """The values in these columns, for each row that has any figure."""
    lines = text.strip().splitlines()
    delimiter = next(mark for mark in ",;\t" if mark in lines[0])
    reader = csv.DictReader(lines, delimiter=delimiter, skipinitialspace=True)
    rows = []
    for line_number, cells in enumerate(reader, 2):
        try:
            row = _values({name: cells[name].strip() for name in columns if cells.get(name)})
        except InputError as error:
            raise InputError(f"line {line_number} of the table: {error}") from None
        if row is not None:
            rows.append(row)
    return rows


def _values(cells: dict[str, str]) -> dict[str, Any] | None:
    figures = {
        name: to_fraction(to_rational(cell.replace(",", ".")))  # a spreadsheet may use decimal commas
        for name, cell in cells.items()
        if name not in ("member", "failure")
    }
    if not figures:
        return None
    if figures.get("degree", 0) < 1 or any(value < 0 for value in figures.values()):
        raise InputError("a row needs a degree, and no figure can be negative")
    member = cells["member"].lower() == "true" if cells.get("member") else None
    return {**figures, "degree": int(figures["degree"]), "member": member, "failure": cells.get("failure")}
