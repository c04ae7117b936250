"""The table that `sweep` returns."""

import csv
import io
from dataclasses import astuple, dataclass, field, fields
from fractions import Fraction

from ..kernel.arithmetic.numbers import abbreviate
from ..numeric.rationals import natural_log, to_rational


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
        pairs = []  # log(1/delta)/l, and 1/2 - a_l
        for row in self.rows:
            if row.last_zero and row.ripple_upper and row.ripple_upper < Fraction(1, 2):
                zero_count = max((row.degree - 1) // 4, 1)
                decay = -natural_log(to_rational(row.ripple_upper)) / zero_count
                pairs.append((decay, 0.5 - float(row.last_zero)))
        if not pairs:
            return None
        return sum(x * y for x, y in pairs) / sum(x * x for x, _ in pairs)
