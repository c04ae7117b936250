"""The result of `repair`."""

from collections.abc import Iterator
from fractions import Fraction
from typing import cast

from flint import fmpq

from ..kernel.records import WrittenPoly
from .base import EitherPolynomial, Key, P_co
from .display import Row
from .membership import Membership

_LARGE_CHANGE = Fraction(1, 10**6)  # far more than rounding to doubles explains


class Repair(Membership[P_co]):
    """A member within `error` of the `original`."""

    _original = Key[EitherPolynomial](WrittenPoly, path="original")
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
