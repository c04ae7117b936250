"""The two halves of an extreme: a bound that holds everywhere, and a point that comes near it."""

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.intervals import Interval, Region
from ..arithmetic.poly import Poly
from ..arithmetic.values import has_value_in
from ..classes import Condition, on_modulus
from ..errors import Refusal
from ..records import WrittenPoly
from .bounds import ModulusProof, Point, Proofs
from .signs import SignProof

Place = fmpq | Point
Where = Interval | None  # None for the unit circle
BoundProof = SignProof | ModulusProof  # of one condition


def outer_bound(on: Where, side: int, enclosure: Interval, proof: BoundProof) -> tuple[Condition, Proofs]:
    """The condition that the maximum (side 1) or the minimum (side -1) is not beyond the enclosure."""
    outer = enclosure.upper if side > 0 else enclosure.lower
    condition = on_modulus(-side, outer) if on is None else Condition(-side, outer, Region(*on))
    return condition, proof if isinstance(proof, ModulusProof) else [proof]


def reaches(p: WrittenPoly, at: Place, on: Where, *wanted: Interval) -> bool:
    """Whether p's value at a point of `on` lies in one of the intervals; or with None, P's modulus does."""
    if isinstance(p, Poly) and isinstance(at, fmpq) and on is not None:
        return on.holds(at) and has_value_in(p, at, *wanted)
    if isinstance(p, CirclePoly) and isinstance(at, Point) and on is None:
        squares = [Interval(lower**2, upper**2) for lower, upper in wanted if lower >= 0]
        return any(at.has_square_in(p, square) for square in squares)
    raise Refusal("a real polynomial takes an interval and a number, and a complex one a point of the circle")
