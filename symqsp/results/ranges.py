"""The result of `range`."""

from fractions import Fraction

from flint import fmpq

from ..kernel.arithmetic import intervals
from ..kernel.arithmetic.intervals import Interval
from ..kernel.proofs.extremes import Place
from ..polynomial import ComplexNumber
from .base import Enclosure, Key, Result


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
