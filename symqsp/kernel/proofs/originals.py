"""Another polynomial, as an aim."""

from collections.abc import Sequence

from flint import fmpq

from ..arithmetic.circle import AnyPoly, CirclePoly
from ..arithmetic.poly import Poly
from ..classes import AnyCondition, PolynomialClass
from ..errors import Refusal
from ..records import Record, WrittenPoly


class Original(Record):
    """The error of p is its largest distance from this polynomial, where the class bounds the values."""

    polynomial: AnyPoly
    class_: PolynomialClass

    def inequalities(self, p: WrittenPoly, error: fmpq) -> tuple[WrittenPoly, Sequence[AnyCondition]]:
        """A polynomial, and conditions that it meets exactly when p has at most this error."""
        return difference(p, self.polynomial), self.class_.nearness(error)


def difference(p: WrittenPoly, q: WrittenPoly) -> AnyPoly:
    if isinstance(p, Poly) and isinstance(q, Poly):
        return p - q
    if isinstance(p, CirclePoly) and isinstance(q, CirclePoly):
        return p - q
    raise Refusal("one polynomial is real, and the other is on the circle")
