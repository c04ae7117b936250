"""Reads the CSV table that `sweep` writes, also after a spreadsheet has saved it. Nothing in it is proved."""

import re
from collections.abc import Collection
from typing import Any

from ..kernel.errors import InputError
from ..numeric.constants import to_real
from ..numeric.rationals import to_fraction, to_rational
from ..polynomial import Exact, to_exact
from .headed import column_name, read_headed

_HEADER = re.compile(r'(?im)(?:^|[,;\t]) ?"?degree"? ?[,;\t]')


def is_sweep_table(text: str) -> bool:
    return not text.lstrip().startswith("{") and bool(_HEADER.search(text))


def read_sweep_table(text: str, columns: Collection[str]) -> list[dict[str, Any]]:
    """The values in these columns, for each row that has any figure."""
    records = read_headed(text, columns).rows
    names = [column_name(cell) for _, header in records[:1] for cell in header]
    rows = []
    for line_number, texts in records[1:]:
        cells = dict(zip(names, texts, strict=False))
        try:
            row = _values({name: cells[name] for name in columns if cells.get(name)})
        except InputError as error:
            raise InputError(f"line {line_number} of the table: {error}") from None
        if row is not None:
            rows.append(row)
    return rows


def _figure(name: str, cell: str) -> Exact:
    """Only what a row asks may be irrational."""
    if name in ("eps", "last_zero", "goal"):
        return to_exact(to_real(cell if "(" in cell else cell.replace(",", ".")))
    return to_fraction(to_rational(cell.replace(",", ".")))  # a spreadsheet may use decimal commas


def _values(cells: dict[str, str]) -> dict[str, Any] | None:
    figures = {name: _figure(name, cell) for name, cell in cells.items() if name not in ("member", "failure")}
    if not figures or ("goal" in figures and cells.get("failure")):  # such a row has found no degree
        return None
    if figures.get("degree", 0) < 1 or any(value < 0 for value in figures.values()):
        raise InputError("a row needs a degree, and no figure can be negative")
    member = cells["member"].lower() == "true" if cells.get("member") else None
    return {**figures, "degree": int(figures["degree"]), "member": member, "failure": cells.get("failure")}
