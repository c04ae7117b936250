"""The two halves of an extreme: a bound that holds everywhere, and a point that comes near it."""

from flint import fmpq

from ..arithmetic.intervals import SYMMETRIC, Interval, Region, ValueBounds
from ..classes import MODULUS, AnyCondition, condition_with
from ..errors import Refusal
from ..exact.circles import ComplexPoly
from ..exact.constants import Real
from ..exact.neighbours import takes_value_in
from ..exact.polynomials import RealPoly
from ..exact.regions import AnyRegion, holds, region_between
from ..records import WrittenPoly
from .bounds import ConditionProof, ModulusProof, Point, Proofs

Place = fmpq | Point
Where = Interval | AnyRegion | None  # None for the unit circle
BoundProof = ConditionProof | ModulusProof  # of one condition


def not_beyond(on: Where, side: int, bound: Real) -> AnyCondition:
    """The condition that the maximum (side 1) or the minimum (side -1) is not beyond the bound."""
    if on is None:
        return condition_with(-side, bound, Region(*SYMMETRIC), MODULUS)
    return condition_with(-side, bound, region_between(*on))


def outer_bound(on: Where, side: int, enclosure: Interval, proof: BoundProof) -> tuple[AnyCondition, Proofs]:
    """The same for an enclosure, with its proof as a list of conditions takes it."""
    condition = not_beyond(on, side, enclosure.upper if side > 0 else enclosure.lower)
    return condition, proof if isinstance(proof, ModulusProof) else [proof]


def norm_of(minimum: Interval, maximum: Interval) -> ValueBounds:
    """Enclose the largest modulus, given enclosures of the least and the greatest value."""
    return ValueBounds(max(maximum.lower, -minimum.upper, fmpq(0)), max(maximum.upper, -minimum.lower))


def reaches(p: WrittenPoly, at: Place, on: Where, *wanted: Interval) -> bool:
    """Whether p's value at a point of `on` lies in one of the intervals; or with None, P's modulus does."""
    if (
        len(wanted) == 2 and wanted[0].lower == wanted[1].upper
    ):  # so that no sign need be told where they meet
        wanted = (Interval(wanted[1].lower, wanted[0].upper),)
    if isinstance(p, RealPoly) and isinstance(at, fmpq) and on is not None:
        return holds(on, at) and takes_value_in(p, at, *wanted)
    if isinstance(p, ComplexPoly) and isinstance(at, Point) and on is None:
        squares = [Interval(lower**2, upper**2) for lower, upper in wanted if lower >= 0]
        return any(at.has_square_in(p, square) for square in squares)
    raise Refusal("a real polynomial takes an interval and a number, and a complex one a point of the circle")
