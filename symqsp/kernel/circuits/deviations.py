"""Proofs that enclose the largest distance of an entry from what is wanted, and its distance at a point."""

from typing import Annotated

from flint import fmpq

from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.circle import AnyPoly
from ..arithmetic.circuits import window_of
from ..arithmetic.intervals import Interval, ValueBounds
from ..arithmetic.poly import Poly
from ..errors import Refusal, require
from ..proofs.bounds import ModulusProof, Point, replay_bounds
from ..proofs.extremes import BoundProof, Place, outer_bound, reaches
from ..proofs.signs import SignProof
from ..records import Record
from .comparisons import Comparison, Substitute


def _replay_maximum(
    p: AnyPoly, on: Interval | None, maximum: ValueBounds, at: Place, bound: BoundProof
) -> None:
    require(reaches(p, at, on, maximum), "the residual does not reach its maximum at the point given")
    condition, proofs = outer_bound(on, 1, maximum, bound)
    replay_bounds(p, [condition], proofs)


class BySquare(Record):
    """On a whole window: `square` is near the residual's squared modulus, and `maximum` is its extreme."""

    square: Annotated[Poly, "proof.square"]
    maximum: Annotated[ValueBounds, "proof.maximum"]
    bound: Annotated[SignProof, "proof.bound"]

    def replay(self, comparison: Comparison, deviation: ValueBounds, at: Place) -> None:
        require(comparison.wanted.is_polynomial_everywhere, "a target needs intervals")
        residual, window = comparison.on_window(), window_of(comparison.variant.convention)
        require(self.square.span == window, "the square must be a Chebyshev series on the window")
        _replay_maximum(self.square, window, self.maximum, at, self.bound)
        square, slack = residual.square()
        slack += l1_norm(square - self.square.terms)
        lower, upper = deviation
        require(lower == 0 or lower**2 <= self.maximum.lower - slack, "the error may be smaller")
        require(upper**2 >= self.maximum.upper + slack, "the error may be larger")


class ByModulus(Record):
    """On the unit circle: `maximum` holds the greatest modulus of the residual's polynomial."""

    MARK = "angles"
    maximum: Annotated[ValueBounds, "proof.maximum"]
    bound: Annotated[ModulusProof, "proof.bound"]

    def replay(self, comparison: Comparison, deviation: ValueBounds, at: Place) -> None:
        residual, slack = comparison.on_circle()
        _replay_maximum(residual, None, self.maximum, at, self.bound)
        require(deviation.lower <= max(self.maximum.lower - slack, fmpq(0)), "the error may be smaller")
        require(deviation.upper >= self.maximum.upper + slack, "the error may be larger")


class ByTriangle(Record):
    """On intervals: from above through a polynomial near the target, and from below by one value."""

    MARK = "intervals"
    near: Annotated[Substitute, "proof.near"]

    def replay(self, comparison: Comparison, deviation: ValueBounds, at: Place) -> None:
        bound = comparison.upper_bound(self.near)
        reached = comparison.lower_bound_at(_real_point(at))
        require(deviation.lower <= reached, "the error may be smaller")
        require(deviation.upper >= bound, "the error may be larger")


def _real_point(at: Place) -> fmpq:
    if isinstance(at, Point):
        raise Refusal("at must be a number")
    return at


DeviationProof = ByTriangle | ByModulus | BySquare
