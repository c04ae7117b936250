"""The proof of a condition in which some number is irrational: divide out the zeros, and round the rest."""

from typing import Annotated

from flint import fmpq

from ..arithmetic.intervals import Region
from ..arithmetic.poly import Poly
from ..arithmetic.signs import SturmCount
from ..classes import VALUE, AnyCondition, Condition, condition_with
from ..errors import Refusal, require
from ..exact.constants import Real, sign
from ..exact.neighbours import rounded_polynomial
from ..exact.polynomials import RealPoly, polynomial_with, value_at
from ..exact.quotients import quotient
from ..exact.regions import AnyRegion, covers
from ..exact.remainders import exact_count, sturm_sequence
from ..records import Count, Record
from .signs import Mirror, SignProof


def exact_margin(p: RealPoly, condition: AnyCondition) -> RealPoly:
    """The polynomial that is nonnegative on the region exactly when p meets the condition."""
    require(condition.quantity is VALUE, "with irrational numbers, a condition must be on the values")
    first, *others = p.coefficients()
    return polynomial_with((c * condition.side for c in (first - condition.bound, *others)), p.span)


def end_factor(region: AnyRegion, index: int) -> RealPoly:
    """x - lower (0) or upper - x (1), which is positive inside the region."""
    end, side = region[index], -1 if index else 1
    if end is None:
        raise Refusal("an infinite end is no root")
    coefficients: list[Real] = [end * -side, fmpq(side)]
    return polynomial_with(coefficients)


def point_in(region: AnyRegion) -> Real:
    """Where the sign of a polynomial with no root in the region is taken."""
    return region.inner_point() if isinstance(region, Region) else region.ends()[0]


class Factors(Record):
    """The margin is a cofactor times these: each `end_factor` to a power, and the square of a polynomial."""

    at_lower: Count = 0
    at_upper: Count = 0
    square: RealPoly | None = None

    def ends(self, region: AnyRegion) -> list[RealPoly]:
        """Each factor of an end, as often as it occurs."""
        powers = (self.at_lower, self.at_upper)
        return [end_factor(region, k) for k, power in enumerate(powers) for _ in range(power)]

    def cofactor(self, p: RealPoly, condition: AnyCondition) -> RealPoly:
        roots = [] if self.square is None else [self.square] * 2
        degree = self.at_lower + self.at_upper + sum(h.degree for h in roots)
        require(degree <= p.degree, "the factors have too high a degree")
        found = quotient(exact_margin(p, condition), (*self.ends(condition.region), *roots))
        if found is None:
            raise Refusal("the factors are not shown to divide the margin")
        return found


def tightened(f: RealPoly, condition: Condition, places: int, direction: int = 1) -> tuple[Poly, Condition]:
    """A rational polynomial, and a condition that it meets only if f meets the given one.

    In the `direction` -1 it is the other way round: where the polynomial fails, so does f.
    """
    side, bound, region, _ = condition
    near = rounded_polynomial(f, places)
    level, growth = near.error_on(region)
    shifted = near.polynomial if growth is None else near.polynomial - growth * (side * direction)
    return shifted, Condition(side, bound + side * direction * level, region)


class ByRounding(Record):
    """`proof` is about the `tightened` condition, with a rational `bound` and region that are no easier.

    With `factors`, it is the cofactor that is rounded, and that must be nonnegative. With `exact_sequence`,
    the cofactor's own Sturm sequence must show that too. It is the proof that a person would read.
    """

    TAG = {"method": "rounding"}
    factors: Factors | None
    places: int
    bound: fmpq
    region: Annotated[Region, "on"]
    proof: SignProof
    exact_sequence: bool | None = None

    def cofactor(self, p: RealPoly, condition: AnyCondition) -> RealPoly:
        return exact_margin(p, condition) if self.factors is None else self.factors.cofactor(p, condition)

    def exact_working(self, p: RealPoly, condition: AnyCondition) -> tuple[list[RealPoly], SturmCount]:
        """Verify by Sturm's theorem that the cofactor is positive. Return its sequence, and the count."""
        g, region = self.cofactor(p, condition), condition.region
        require(sign(value_at(g, point_in(region))) > 0, "the cofactor is not positive")
        sequence = list(sturm_sequence(g))
        count = exact_count(sequence, region)
        require(count.roots == 0, "the exact Sturm sequence counts a root")
        return sequence, count

    def is_strict(self, condition: AnyCondition) -> bool:
        """Whether it shows that the margin is positive inside the region, and not only nonnegative."""
        if self.factors is None:
            return (self.bound - condition.bound) * condition.side > 0
        return self.factors.square is None and self.bound > 0

    def rational(self, p: RealPoly, condition: AnyCondition) -> tuple[Poly, Condition]:
        """What is left for the `proof` to show."""
        require(condition.quantity is VALUE, "with irrational numbers, a condition must be on the values")
        if self.factors is not None:
            p, condition = self.factors.cofactor(p, condition), condition_with(1, fmpq(0), condition.region)
        require(covers(self.region, condition.region), "the rational region does not cover the exact one")
        require((self.bound - condition.bound) * condition.side >= 0, "the rational bound is the easier one")
        return tightened(p, Condition(condition.side, self.bound, self.region), self.places)

    def replay(self, p: RealPoly, condition: AnyCondition) -> None:
        if isinstance(self.proof, Mirror):
            raise Refusal("a rounded condition mirrors no other")
        self.proof.replay(*self.rational(p, condition))
        if self.exact_sequence:
            self.exact_working(p, condition)
