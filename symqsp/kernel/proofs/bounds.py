"""Proofs that a polynomial meets some conditions, and that it has some value.

Both are about a real polynomial's values, or about a complex one's modulus on the unit circle. This is where
the two part ways.
"""

from collections.abc import Sequence

from flint import fmpq

from ..arithmetic import balls
from ..arithmetic.circle import AnyPoly, CirclePoly
from ..arithmetic.intervals import SYMMETRIC, Interval, Region
from ..arithmetic.moduli import margins, squared_ball
from ..arithmetic.poly import Poly
from ..arithmetic.values import BALL_BITS, has_value_in
from ..classes import MODULUS, Condition, PolynomialClass, at_least, on_modulus
from ..errors import Refusal, require
from ..records import Bits, Record
from .signs import SignProof, SumOfSquares, replay_conditions


class Point(Record):
    real: fmpq
    imag: fmpq

    @property
    def is_one(self) -> bool:
        return self.real == 1 and self.imag == 0

    def has_square_in(self, p: CirclePoly, wanted: Interval) -> bool:
        """Whether this is on the circle, with |P|^2 in the interval. Balls are tried first."""
        if self.real**2 + self.imag**2 != 1:
            return False
        for bits in BALL_BITS if wanted.radius else ():
            value = balls.enclosure(squared_ball(p, self.real, self.imag, bits))
            if wanted.covers(value) or value.upper < wanted.lower or wanted.upper < value.lower:
                return wanted.covers(value)
        return wanted.holds(p.squared_at(self.real, self.imag))

    def __str__(self) -> str:
        if not self.imag:
            return str(self.real)
        imaginary = "i" if abs(self.imag) == 1 else f"{abs(self.imag)} i"
        if not self.real:
            return f"-{imaginary}" if self.imag < 0 else imaginary
        return f"{self.real} {'-' if self.imag < 0 else '+'} {imaginary}"


class ModulusProof(Record):
    """That each of the `margins` is nonnegative. With no `bits`, they are exact."""

    bits: Bits | None
    margins: list[SignProof]

    def replay(self, p: CirclePoly, side: int, bound: fmpq) -> None:
        """Verify that side (|P| - bound) >= 0 on the circle."""
        require(bound > 0 or (bound == 0 and self.bits is None), "the bound must be positive, or an exact 0")
        series = margins(p, side, bound, self.bits) if bound or side < 0 else []
        require(len(series) == len(self.margins), "each margin needs one proof")
        for f, proof in zip(series, self.margins, strict=True):
            replay_conditions(f, [at_least(0, SYMMETRIC)], [proof])


def whole_line_factors(p: Poly, class_: PolynomialClass) -> list[Poly] | None:
    """Two polynomials that are nonnegative everywhere exactly when p is in P, or Q.

    For P they are p/x and (1 - p)/(1 - x); for Q, p/(x(1 - x)) and 1 - p. None if one is no polynomial.
    """
    first, second = (f.quotient(divisor) for f, divisor in zip((p, 1 - p), class_.ends.divisors, strict=True))
    return None if first is None or second is None else [first, second]


class ByFactors(Record):
    """The conditions of P or Q all at once, from a sum of squares for each of the `whole_line_factors`."""

    class_: PolynomialClass
    sums: list[SumOfSquares]

    def replay(self, p: Poly, conditions: Sequence[Condition]) -> None:
        is_fitting = self.class_.has_tails and conditions == self.class_.conditions()
        require(is_fitting and len(self.sums) == 2, "two weighted sums prove membership of P or Q only")
        factors = whole_line_factors(p, self.class_)
        if factors is None:
            raise Refusal("p has the wrong value at 0 or at 1")
        for factor, squares in zip(factors, self.sums, strict=True):
            squares.replay(factor)


Place = fmpq | Point
BoundProof = SignProof | ModulusProof  # of one condition
Proofs = list[SignProof] | ModulusProof  # of a list of conditions


def replay_bounds(p: AnyPoly, conditions: Sequence[Condition], proofs: Proofs | ByFactors) -> None:
    """Verify that p meets the conditions. A complex polynomial has just one, on its modulus."""
    is_on_modulus = [condition.quantity for condition in conditions] == [MODULUS]
    if isinstance(p, Poly) and isinstance(proofs, list):
        replay_conditions(p, conditions, proofs)
    elif isinstance(p, Poly) and isinstance(proofs, ByFactors):
        proofs.replay(p, conditions)
    elif isinstance(p, CirclePoly) and isinstance(proofs, ModulusProof) and is_on_modulus:
        proofs.replay(p, conditions[0].side, conditions[0].bound)
    else:
        raise Refusal("the polynomial, its conditions and their proof must all be real, or all be complex")


def outer_bound(
    on: Interval | None, side: int, enclosure: Interval, proof: BoundProof
) -> tuple[Condition, Proofs]:
    """The condition that the maximum (side 1) or the minimum (side -1) is not beyond the enclosure."""
    outer = enclosure.upper if side > 0 else enclosure.lower
    condition = on_modulus(-side, outer) if on is None else Condition(-side, outer, Region(*on))
    return condition, proof if isinstance(proof, ModulusProof) else [proof]


def reaches(p: AnyPoly, at: Place, on: Interval | None, *wanted: Interval) -> bool:
    """Whether p's value at a point of `on` lies in one of the intervals; or with None, P's modulus does."""
    if isinstance(p, Poly) and isinstance(at, fmpq) and on is not None:
        return on.holds(at) and has_value_in(p, at, *wanted)
    if isinstance(p, CirclePoly) and isinstance(at, Point) and on is None:
        squares = [Interval(lower**2, upper**2) for lower, upper in wanted if lower >= 0]
        return any(at.has_square_in(p, square) for square in squares)
    raise Refusal("a real polynomial takes an interval and a number, and a complex one a point of the circle")
