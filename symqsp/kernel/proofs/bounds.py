"""Proofs that a polynomial meets some conditions.

Those are on a real polynomial's values, or on a complex one's modulus on the unit circle. This is where
the two part ways.
"""

from collections.abc import Sequence

from flint import fmpq

from ..arithmetic import balls
from ..arithmetic.circle import CirclePoly
from ..arithmetic.intervals import SYMMETRIC, Interval, Region
from ..arithmetic.moduli import margins, squared_ball
from ..arithmetic.numbers import log2
from ..arithmetic.poly import Poly
from ..arithmetic.values import BALL_BITS
from ..classes import MODULUS, AnyCondition, Condition, PolynomialClass, at_least
from ..errors import Refusal, require
from ..exact.circles import ComplexPoly, exact_square, real_margin, squared_within, tightened_modulus
from ..exact.constants import Real
from ..exact.polynomials import ExactCirclePoly, ExactPoly, RealPoly
from ..exact.regions import holds
from ..records import Bits, Record, WrittenPoly
from .roundings import ByRounding
from .signs import Mirror, SignProof, SumOfSquares


class Point(Record):
    real: fmpq
    imag: fmpq

    @property
    def is_one(self) -> bool:
        return self.real == 1 and self.imag == 0

    def has_square_in(self, p: ComplexPoly, wanted: Interval) -> bool:
        """Whether this is on the circle, with |P|^2 in the interval. Balls are tried first."""
        if self.real**2 + self.imag**2 != 1:
            return False
        for bits in BALL_BITS if wanted.radius else ():
            if isinstance(p, CirclePoly):
                ball = squared_ball(p, self.real, self.imag, bits)
            else:
                ball = squared_within(p, self.real, self.imag, bits - log2(wanted.radius))
            value = balls.enclosure(ball)
            if wanted.covers(value) or value.upper < wanted.lower or wanted.upper < value.lower:
                return wanted.covers(value)
        return holds(wanted, exact_square(p, self.real, self.imag))

    def __str__(self) -> str:
        if not self.imag:
            return str(self.real)
        imaginary = "i" if abs(self.imag) == 1 else f"{abs(self.imag)} i"
        if not self.real:
            return f"-{imaginary}" if self.imag < 0 else imaginary
        return f"{self.real} {'-' if self.imag < 0 else '+'} {imaginary}"


ConditionProof = SignProof | ByRounding


def replay_conditions(
    p: RealPoly, conditions: Sequence[AnyCondition], proofs: Sequence[ConditionProof]
) -> None:
    """Verify that p meets each condition, by the proof in the same position."""
    require(len(proofs) == len(conditions), f"{len(conditions)} proofs are needed, not {len(proofs)}")
    for index, (condition, proof) in enumerate(zip(conditions, proofs, strict=True)):
        try:
            if isinstance(proof, ByRounding):
                proof.replay(p, condition)
            elif not (isinstance(p, Poly) and isinstance(condition, Condition)):
                raise Refusal("irrational numbers need the method rounding")
            elif isinstance(proof, Mirror):
                require(proof.holds(p, condition, conditions[:index]), "it mirrors no earlier condition")
            else:
                proof.replay(*condition.on_values(p))
        except Refusal as refusal:
            raise Refusal(f"{condition} is not proved: {refusal}") from None


class ModulusProof(Record):
    """That each of the `margins` is nonnegative. With no `bits`, they are exact.

    With `places`, irrational numbers are first rounded to the safe side. Without, they give a `real_margin`.
    """

    bits: Bits | None
    margins: Sequence[ConditionProof]
    places: int | None = None

    def replay(self, p: ComplexPoly, side: int, bound: Real) -> None:
        """Verify that side (|P| - bound) >= 0 on the circle."""
        if self.places is not None:
            p, bound = tightened_modulus(p, side, bound, self.places)
        require(bound > 0 or (bound == 0 and self.bits is None), "the bound must be positive, or an exact 0")
        series: list[tuple[RealPoly, Region]]
        if side > 0 and not bound:
            series = []
        elif isinstance(p, CirclePoly) and isinstance(bound, fmpq):
            series = [(f, Region(*SYMMETRIC)) for f in margins(p, side, bound, self.bits)]
        else:
            require(self.bits is None, "with irrational numbers, bits needs places")
            series = [real_margin(p, side, bound)]
        require(len(series) == len(self.margins), "each margin needs one proof")
        for (f, region), proof in zip(series, self.margins, strict=True):
            replay_conditions(f, [at_least(0, region)], [proof])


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

    def replay(self, p: Poly, conditions: Sequence[AnyCondition]) -> None:
        is_fitting = self.class_.has_tails and conditions == self.class_.conditions()
        require(is_fitting and len(self.sums) == 2, "two weighted sums prove membership of P or Q only")
        factors = whole_line_factors(p, self.class_)
        if factors is None:
            raise Refusal("p has the wrong value at 0 or at 1")
        for factor, squares in zip(factors, self.sums, strict=True):
            squares.replay(factor)


Proofs = Sequence[ConditionProof] | ModulusProof  # of a list of conditions


def replay_bounds(p: WrittenPoly, conditions: Sequence[AnyCondition], proofs: Proofs | ByFactors) -> None:
    """Verify that p meets the conditions. A complex polynomial has just one, on its modulus."""
    match p, conditions, proofs:
        case Poly() | ExactPoly() as real, _, list() as each:
            replay_conditions(real, conditions, each)
        case Poly() as rational, _, ByFactors() as by_factors:
            by_factors.replay(rational, conditions)
        case CirclePoly() | ExactCirclePoly() as on_circle, [condition], ModulusProof() as by_margins:
            require(condition.quantity is MODULUS, "a complex polynomial has a condition on its modulus")
            by_margins.replay(on_circle, condition.side, condition.bound)
        case _:
            raise Refusal(
                "the polynomial, its conditions and their proof must all be real, or all be complex"
            )
