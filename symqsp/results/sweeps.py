"""The table that `sweep` returns."""

import csv
import io
import re
from dataclasses import astuple, dataclass, field, fields
from fractions import Fraction
from typing import Any

from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.errors import InputError
from ..numeric.rationals import natural_log, to_fraction, to_rational


@dataclass(frozen=True)
class SweepRow:
    """One step. Every figure is proved but `asymptotic_estimate`; `failure` says why a row is empty."""

    degree: int
    eps: Fraction | None = None
    last_zero: Fraction | None = None
    member: bool | None = None
    error: Fraction | None = None
    best_possible: Fraction | None = None
    ripple_lower: Fraction | None = None
    ripple_upper: Fraction | None = None
    asymptotic_estimate: Fraction | None = None
    failure: str | None = None


@dataclass(frozen=True)
class Sweep:
    """The rows of a sweep, by degree and then by gap. `notes` are remarks on the run."""

    rows: tuple[SweepRow, ...]
    notes: tuple[str, ...] = field(default=(), compare=False)

    def to_csv(self) -> str:
        def cell(value: object) -> object:
            if isinstance(value, bool):
                return str(value).lower()
            return abbreviate(to_rational(value)) if isinstance(value, Fraction) else value

        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(column.name for column in fields(SweepRow))
        writer.writerows(map(cell, astuple(row)) for row in self.rows)
        return text.getvalue()

    __str__ = to_csv

    @property
    def law_constant(self) -> float | None:
        """An estimate of c in Sarkar and Yoder's law 1/2 - a_l = c log(1/delta)/l, from rows by last zero.

        It is the least-squares fit to the rows whose ripple delta is below 1/2.
        """
        pairs = [
            (
                -natural_log(to_rational(row.ripple_upper)) / max((row.degree - 1) // 4, 1),
                0.5 - float(row.last_zero),
            )
            for row in self.rows
            if row.last_zero and row.ripple_upper and row.ripple_upper < Fraction(1, 2)
        ]
        return sum(x * y for x, y in pairs) / sum(x * x for x, _ in pairs) if pairs else None


def is_table(text: str) -> bool:
    return bool(re.match(r'\s*"?degree"?\s*[,;\t]', text))


def read_sweep(text: str) -> Sweep:
    """The inverse of `Sweep.to_csv`, also after a spreadsheet has saved it. Nothing in it is checked."""
    lines = text.strip().splitlines()
    delimiter = next(mark for mark in ",;\t" if mark in lines[0])
    rows = []
    for number, cells in enumerate(csv.DictReader(lines, delimiter=delimiter, skipinitialspace=True), 2):
        try:
            given = {
                column.name: cell.strip() for column in fields(SweepRow) if (cell := cells.get(column.name))
            }
            failure, member = given.pop("failure", None), given.pop("member", None)
            numbers: dict[str, Any] = {
                name: to_fraction(to_rational(cell.replace(",", "."))) for name, cell in given.items()
            }
            if given and (numbers.get("degree", 0) < 1 or any(value < 0 for value in numbers.values())):
                raise InputError("a row needs a degree, and no figure can be negative")
        except InputError as error:
            raise InputError(f"line {number} of the table: {error}") from None
        if given:
            numbers["degree"] = int(numbers["degree"])
            rows.append(
                SweepRow(**numbers, member=member.lower() == "true" if member else None, failure=failure)
            )
    return Sweep(tuple(rows))
