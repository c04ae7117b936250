"""Proofs that a polynomial is near a function."""

from flint import arb, ctx, fmpq, fmpq_poly

from ..arithmetic import balls
from ..arithmetic.chebyshev import height
from ..arithmetic.grid import decide_on_grid
from ..arithmetic.intervals import Interval
from ..arithmetic.poly import Poly
from ..arithmetic.trees import Tree
from ..errors import Refusal, require
from ..exact.polynomials import RealPoly
from ..exact.regions import covers
from ..limits import afford, working_bits
from ..progress import track
from ..records import Bits, Count, Positive, Record
from ..targets.ellipses import interpolant, interpolation_error
from ..targets.error_models import ErrorModels, Stretch, unproved_segments
from ..targets.models import ONE, Target
from .aims import Aim
from .intervals import WrittenIntervals, finite_ends, owners_of, widened


class ProvedSegment(Record):
    """Without both trees, the guide is asked for them."""

    span: Interval
    order: Count
    scale: int
    above: Tree | None
    below: Tree | None
    tightened: bool | None = None


class BySegments(Record):
    bits: Bits
    segments: list[ProvedSegment]

    def replay(self, p: Poly, aim: Aim, error: fmpq) -> None:
        """With error > 0, the two models being nonnegative also shows that the weight is positive.

        The segments may reach past an irrational end. A model holds wherever the functions are defined, and
        that they are is asked only up to the end itself.
        """
        models = ErrorModels(p, *aim.functions, self.bits)
        owners = owners_of([segment.span for segment in self.segments], aim.intervals)
        unguided = []
        for segment, owner in zip(track(self.segments, "replaying"), owners, strict=True):
            span = segment.span
            stretch = Stretch(span, segment.order, segment.scale, bool(segment.tightened))
            is_defined = models.is_defined_on(span, finite_ends(owner))
            require(is_defined or not aim.defined, f"the target may be undefined on {span}")
            if segment.above and segment.below:
                above, below = models.pieces(stretch, error)
                segment.above.replay([above], span)
                segment.below.replay([below], span)
            else:
                require(segment.above is segment.below, "a segment has one tree of two")
                unguided.append(stretch)
        require(not unproved_segments(models, unguided, error), "the error may be larger on some segment")


class BySeries(Record):
    """An analytic target is near its interpolant, and p less that is a series that the grid can bound."""

    MARK = "ellipse"
    order: Positive
    ellipse: fmpq  # the sum of its semi-axes
    bits: Bits
    scale: int
    grid_bits: Bits

    def replay(self, p: Poly, aim: Aim, error: fmpq) -> None:
        target, weight = aim.functions
        require(weight is ONE, "a proof by series takes no weight")
        require(self.holds(p, target, aim.intervals, error), "the error may be larger")

    def holds(self, p: Poly, target: Target, intervals: WrittenIntervals, error: fmpq) -> bool:
        if p.span is None or not all(covers(p.span, part) for part in intervals):
            raise Refusal("a proof by series needs a Chebyshev domain that covers the intervals")
        found = self.residual(p, target, error)
        if found is None:
            return False
        residual, allowed = found[0], error - found[1]
        parts = [widened(part, self.bits // 3, p.span) for part in intervals]
        return all(
            decide_on_grid(residual, side, -side * allowed, part, working_bits(self.grid_bits)) is True
            for part in parts
            for side in (1, -1)
        )

    def residual(self, p: Poly, target: Target, error: fmpq) -> tuple[Poly, fmpq] | None:
        """A series, and a bound on its distance from p - f. None if that is not below the error."""
        assert p.span is not None
        series, rounding = interpolant(target.node, p.span, self.order, self.bits, self.scale)
        with ctx.workprec(self.bits):
            distance = interpolation_error(target.node, p.span, self.order, self.ellipse)
            if not distance < error:
                return None
            negligible = arb(error) * arb(2) ** -self.bits  # far less may be too long for a rational
            rest = rounding + balls.upper(distance.abs_upper().max(negligible.abs_upper()))
        afford(max(p.degree, series.degree) + 1, height(p.terms) + height(series.terms), "the error's series")
        return p - series, rest


ErrorProof = BySeries | BySegments


def replay_error(p: RealPoly, aim: Aim, error: fmpq, proof: ErrorProof | None) -> None:
    """Verify that the error of p is at most `error`."""
    if proof is None:
        is_itself = aim.weight is None and aim.functions[0].equals(p)
        require(is_itself and error == 0, "the error needs a proof, unless p is the target itself")
    else:
        require(error > 0, "an error that has a proof must be positive")
        proof.replay(aim.quotient(p), aim, error * aim.factor)


class WeightBound(Record):
    """The weight is at most `largest`. That is the error with which 0 approximates 1."""

    largest: fmpq
    proof: ErrorProof

    def replay(self, aim: Aim) -> None:
        replay_error(Poly(fmpq_poly()), aim.unity(), self.largest, self.proof)


class Triangle(Record):
    """A function is within `distance` of a polynomial of this `error`. Other claims must prove those two."""

    error: fmpq
    distance: fmpq
    weight: WeightBound | None

    def bound(self, aim: Aim) -> fmpq:
        """On the function's own error, by the triangle inequality."""
        largest_weight = fmpq(1) if self.weight is None else self.weight.largest
        return self.error + largest_weight * self.distance / aim.factor

    def replay(self, aim: Aim, error: fmpq) -> None:
        require(aim.zeros is None, "the weight of a design must be bounded")
        require((aim.weight is None) == (self.weight is None), "a weight and the bound on it go together")
        if self.weight is not None:
            self.weight.replay(aim)
        require(self.bound(aim) <= error, "the circuit's error may be larger")
