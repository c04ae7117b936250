"""Another polynomial, as an aim."""

from collections.abc import Sequence
from itertools import zip_longest

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.intervals import Interval
from ..arithmetic.poly import Poly
from ..classes import AnyCondition, PolynomialClass, condition_with
from ..errors import Refusal
from ..exact.circles import ComplexPoly, parts_of
from ..exact.constants import Real, node_of
from ..exact.polynomials import RealPoly, in_basis, polynomial_with, with_parts
from ..limits import within
from ..records import Record, WrittenPoly


class Original(Record):
    """The error of p is its largest distance from this polynomial, where the class bounds the values."""

    polynomial: WrittenPoly
    class_: PolynomialClass

    def inequalities(self, p: WrittenPoly, error: fmpq) -> tuple[WrittenPoly, Sequence[AnyCondition]]:
        """A polynomial, and conditions that it meets exactly when p has at most this error."""
        return difference(p, self.polynomial), within_error(self.class_, error)


def within_error(class_: PolynomialClass, error: fmpq) -> list[AnyCondition]:
    """The class's `nearness`, for a region whose ends may be irrational."""
    if class_.region is None:
        return list(class_.nearness(error))
    return [condition_with(side, -side * error, class_.region) for side in (-1, 1)]


def difference(p: WrittenPoly, q: WrittenPoly) -> WrittenPoly:
    """A real one is in the basis of p."""
    if isinstance(p, Poly) and isinstance(q, Poly):
        return p - q
    if isinstance(p, CirclePoly) and isinstance(q, CirclePoly):
        return p - q
    if isinstance(p, RealPoly) and isinstance(q, RealPoly):
        return _less(p.coefficients(), in_basis(q, p.span).coefficients(), p.span)
    if isinstance(p, ComplexPoly) and isinstance(q, ComplexPoly):
        start = min(p.lowest_power, q.lowest_power)
        real, imag = map(_less, _parts_from(p, start), _parts_from(q, start))
        return with_parts(real, imag, start)
    raise Refusal("one polynomial is real, and the other is on the circle")


def _less(first: Sequence[Real], second: Sequence[Real], span: Interval | None = None) -> RealPoly:
    """Coefficients that are written alike cancel, so that a polynomial less itself is the rational 0."""
    pairs = zip_longest(first, second, fillvalue=fmpq(0))
    return polynomial_with((fmpq(0) if node_of(a) == node_of(b) else a - b for a, b in pairs), span)


def _parts_from(p: ComplexPoly, start: int) -> list[list[Real]]:
    """The coefficients from the power `start` up, which is at most the lowest."""
    zeros: list[Real] = [fmpq(0)] * within("degree", p.lowest_power - start, "the degree")
    return [zeros + part for part in parts_of(p)]
