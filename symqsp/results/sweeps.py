"""The table that `sweep` returns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from fractions import Fraction

from ..kernel.exact.constants import text_of
from ..numeric.constants import to_real
from ..numeric.rationals import natural_log, to_rational
from ..numeric.symbolic import is_sympy
from ..polynomial import Exact
from .tables import Table


@dataclass(frozen=True)
class SweepRow:
    """One step. Every figure is proved but `asymptotic_estimate`; `failure` says why a row is empty.

    In a sweep over errors, `goal` is the error that was asked for, and `degree` is the one that was found.
    """

    degree: int | None = None
    eps: "Exact | None" = None
    last_zero: "Exact | None" = None
    member: bool | None = None
    error: Fraction | None = None
    best_possible: Fraction | None = None
    ripple_lower: Fraction | None = None
    ripple_upper: Fraction | None = None
    asymptotic_estimate: Fraction | None = None
    failure: str | None = None
    goal: "Exact | None" = None


@dataclass(frozen=True, repr=False)
class Sweep(Table[SweepRow]):
    """The rows of a sweep, by degree or error and then by gap. `notes` are remarks on the run."""

    def _lines(self) -> Iterator[Iterable[object]]:
        names = [column.name for column in fields(SweepRow) if column.name != "goal"]
        if any(row.goal is not None for row in self.rows):
            names.insert(0, "goal")
        yield names
        for row in self.rows:
            yield (_cell(getattr(row, name)) for name in names)

    @property
    def law_constant(self) -> float | None:
        """An estimate of c in Sarkar and Yoder's law 1/2 - a_l = c log(1/delta)/l, from rows by last zero.

        It is the least-squares fit to the rows whose ripple delta is below 1/2.
        """
        pairs = []  # log(1/delta)/l, and 1/2 - a_l
        for row in self.rows:
            if row.degree and row.last_zero and row.ripple_upper and row.ripple_upper < Fraction(1, 2):
                zero_count = max((row.degree - 1) // 4, 1)
                decay = -natural_log(to_rational(row.ripple_upper)) / zero_count
                pairs.append((decay, 0.5 - float(row.last_zero)))
        if not pairs:
            return None
        return sum(x * y for x, y in pairs) / sum(x * x for x, _ in pairs)


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return text_of(to_real(value)) if isinstance(value, Fraction) or is_sympy(value) else value
