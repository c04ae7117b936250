"""The results of `range` and `repair`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import cast

from flint import fmpq

from ..kernel.arithmetic import intervals
from ..kernel.arithmetic.circle import AnyPoly
from ..kernel.arithmetic.intervals import Interval
from ..kernel.proofs.bounds import Place
from ..polynomial import ComplexNumber
from .base import EitherPolynomial, Enclosure, Key, P_co, Result
from .display import Row
from .membership import Membership

_LARGE_CHANGE = Fraction(1, 10**6)  # far more than rounding to doubles explains


class Range(Result):
    """Enclosures of the least and greatest values and the sup norm, each holding the value at a point.

    For a complex polynomial they are of the modulus, and each point is a ComplexNumber on the unit circle.
    """

    #: Holds the least value.
    minimum = Key[Enclosure](intervals.ValueBounds)
    #: A point whose value lies in `minimum`.
    minimum_at = Key[Fraction | ComplexNumber](Place)
    #: Holds the greatest value.
    maximum = Key[Enclosure](intervals.ValueBounds)
    #: A point whose value lies in `maximum`.
    maximum_at = Key[Fraction | ComplexNumber](Place)
    #: Holds the greatest modulus.
    norm = Key[Enclosure](intervals.ValueBounds)
    _norm_at = Key[Fraction](fmpq, path="norm_at")

    @property
    def norm_at(self) -> Fraction | ComplexNumber:
        """A point where the modulus lies in `norm`."""
        return self.maximum_at if self._is_on_circle else self._norm_at

    def _title(self) -> str:
        if self._is_on_circle:
            return f"Range of the modulus on the unit circle, {self._degree()}"
        return f"Range on {self._document.read(Interval, 'on')}, {self._degree()}"


class Repair(Membership[P_co]):
    """A member within `error` of the `original`."""

    _original = Key[EitherPolynomial](AnyPoly, path="original")
    #: Bounds the distance from the `original`.
    error = Key[Fraction](fmpq)
    #: Whether every coefficient is a double.
    doubles = Key[bool](bool)

    @property
    def original(self) -> P_co:
        """The polynomial as it was given."""
        return cast(P_co, self._original)

    def _title(self) -> str:
        outcome = "Repaired into" if self.error else "Already in"
        return f"{outcome} {self._class()}, {self._degree()}"

    def _remark_rows(self) -> Iterator[Row]:
        if self.error > _LARGE_CHANGE:
            yield (
                "WARNING",
                "THIS IS A LARGE CHANGE, far beyond rounding: if you did not expect it, check the basis",
            )
