"""The results of `range` and `repair`."""

from collections.abc import Iterator
from fractions import Fraction

from ..checker.membership import read_class
from ..core.document import Fields
from .base import Claim, Result, enclosure, fraction
from .display import Row, at_most, polynomial_row, shown
from .membership import Membership

_LARGE_CHANGE = Fraction(1, 10**6)


class Range(Result):
    """Enclosures of the least and greatest values and the sup norm, each with a point that reaches it."""

    minimum = Claim(enclosure)
    minimum_at = Claim(fraction)
    maximum = Claim(enclosure)
    maximum_at = Claim(fraction)
    norm = Claim(enclosure)
    norm_at = Claim(fraction)

    def _title(self) -> str:
        return f"Range on {self._fields.interval('on')}, degree {self.polynomial.degree}"

    def _rows(self) -> Iterator[Row]:
        yield polynomial_row(self.polynomial)
        for name in ("minimum", "maximum", "norm"):
            yield "proved", f"{name:<7} in {getattr(self, name)}, at x = {shown(getattr(self, name + '_at'))}"


class Repair(Membership):
    """A member within `error` of the `original`. `doubles` says whether its coefficients are all doubles."""

    original = Claim(Fields.polynomial)
    error = Claim(fraction)
    doubles = Claim(Fields.flag)

    def _title(self) -> str:
        outcome = "Repaired into" if self.error else "Already in"
        return f"{outcome} {self._class()}, degree {self.polynomial.degree}"

    def _rows(self) -> Iterator[Row]:
        yield from super()._rows()
        yield (
            "proved",
            f"p is within {at_most(self.error)} of the original on {read_class(self._fields).home()}",
        )
        if self.doubles:
            yield "proved", "every coefficient is a double"
        if self.error > _LARGE_CHANGE:
            yield "WARNING", "THIS IS A LARGE CHANGE, far beyond rounding: check the basis and the source"
