"""The results of `range` and `repair`."""

from collections.abc import Iterator
from fractions import Fraction

from flint import fmpq

from ..kernel.arithmetic import intervals
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.poly import Poly
from ..polynomial import Polynomial
from .base import Enclosure, Key, Result
from .display import Row
from .membership import Membership

_LARGE_CHANGE = Fraction(1, 10**6)


class Range(Result):
    """Enclosures of the least and greatest values and the sup norm, each holding the value at a point."""

    minimum = Key[Enclosure](intervals.Enclosure)
    minimum_at = Key[Fraction](fmpq)
    maximum = Key[Enclosure](intervals.Enclosure)
    maximum_at = Key[Fraction](fmpq)
    norm = Key[Enclosure](intervals.Enclosure)
    norm_at = Key[Fraction](fmpq)

    def _title(self) -> str:
        return f"Range on {self._document.read(Interval, 'on')}, degree {self.polynomial.degree}"


class Repair(Membership):
    """A member within `error` of the `original`. `doubles` says whether its coefficients are all doubles."""

    original = Key[Polynomial](Poly)
    error = Key[Fraction](fmpq)
    doubles = Key[bool](bool)

    def _title(self) -> str:
        outcome = "Repaired into" if self.error else "Already in"
        return f"{outcome} {self._class()}, degree {self.polynomial.degree}"

    def _remark_rows(self) -> Iterator[Row]:
        if self.error > _LARGE_CHANGE:
            yield "WARNING", "THIS IS A LARGE CHANGE, far beyond rounding: check the basis and the source"
