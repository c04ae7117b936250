"""An approximation's error against a target."""

from functools import cached_property
from itertools import pairwise
from typing import Annotated

from flint import arb, ctx, fmpq

from ..arithmetic import balls
from ..arithmetic.chebyshev import height
from ..arithmetic.grid import decide_on_grid
from ..arithmetic.intervals import Interval
from ..arithmetic.numbers import abbreviate, upward
from ..arithmetic.poly import Poly
from ..arithmetic.trees import Tree
from ..classes import ANY, Class
from ..errors import Refusal, require
from ..limits import afford, working_bits
from ..progress import track
from ..records import Bits, Claim, Count, Positive, Record
from ..targets.ellipses import interpolant, interpolation_error
from ..targets.error_models import ErrorModels, Stretch, unproved_segments
from ..targets.expressions import Node, parse, spelt_out
from ..targets.models import ONE, Target
from ..targets.relative import common_factor, divided
from ..wording import Expression, Proviso, Wording, joined
from .floors import FloorProof, Rivals


class ApproximationLabels(Claim):
    method: str
    degree: Count
    class_: Class
    intervals: list[Interval]
    polynomial: Poly

    def replay(self) -> None:
        p, intervals = self.polynomial, self.intervals
        require(self.method.replace("-", "").isalpha(), "method must be one word")
        require(
            bool(intervals) and all(a.upper < b.lower for a, b in pairwise(intervals)),
            "the intervals must increase",
        )
        require(p.degree <= self.degree, "the polynomial is above the degree")
        require(
            not self.class_.has_parity or not p or (self.degree - p.degree) % 2 == 0,
            "the degree's parity is wrong",
        )


def factor_of(scale: fmpq | None) -> fmpq:
    """The `scale` that is stated, or else 1."""
    require(scale is None or scale > 0, "scale must be positive")
    return fmpq(1) if scale is None else scale


def scaled(target: Node, factor: fmpq) -> Node:
    """The expression times the factor."""
    return target if factor == 1 else Node("product", (Node("number", value=factor), target))


class Aim(Record):
    """The error of p is the largest weight |target - p/scale| on the intervals.

    That is the largest weight |scale target - p|, divided by the scale. Every proof is about this second
    form, so `functions` holds the scaled target.
    """

    target: str
    weight: str | None
    intervals: list[Interval]
    defined: bool
    limits_at: list[fmpq] | None = None
    zeros: list[fmpq] | None = None
    scale: fmpq | None = None

    @property
    def factor(self) -> fmpq:
        return factor_of(self.scale)

    @cached_property
    def functions(self) -> tuple[Target, Target]:
        """The target times the scale, and the weight, with any `zeros` divided out."""
        f = scaled(parse(self.target), self.factor)
        weight = ONE.node if self.weight is None else parse(self.weight)
        if self.zeros is not None:
            inside = all(any(part.holds(c) for part in self.intervals) for c in self.zeros)
            listed = bool(self.zeros) and set(self.zeros) <= set(self.limits_at or ())
            require(
                inside and listed and self.weight is not None,
                "zeros needs a weight, and limits on the intervals",
            )
            f, weight = divided(f, weight, self.zeros)
        return Target(f, self.limits_at), ONE if self.weight is None else Target(weight, self.limits_at)

    def quotient(self, p: Poly) -> Poly:
        q = p.quotient(common_factor(self.zeros)) if self.zeros else p
        if q is None:
            raise Refusal("the polynomial does not have these zeros")
        return q

    def floor(self, reference: FloorProof | None, rivals: Rivals) -> fmpq:
        """A number that no rival's error is below, in the units of the target as written."""
        if reference is None:
            return fmpq(0)
        for place in reference.on_target():
            require(any(part.covers(place) for part in self.intervals), "a point is off the target")
        zeros = self.zeros
        if zeros:  # a rival of finite error has them too, so its quotient competes
            is_symmetric = sorted(zeros) == sorted(-c for c in zeros)
            degree = rivals.degree - len(zeros)
            require(degree >= 0, "the degree is below the number of zeros")
            rivals = Rivals(
                ANY,
                degree,
                degree % 2 if is_symmetric and rivals.parity is not None else None,
            )
        return balls.lower(reference.floor(*self.functions, rivals)) / self.factor

    def scaling(self, subject: str = "the polynomial") -> str:
        """The clause of a sentence that says what is divided by the scale. Empty if there is no scale."""
        if self.scale is None:
            return ""
        return f", once {subject} is divided by the scale {abbreviate(self.scale)}"

    def reading(self) -> str:
        """How the target and the weight are to be read, as clauses of a sentence."""
        points = ", ".join(map(abbreviate, self.limits_at or ()))
        modulus = ", taken in modulus" if self.zeros else ""
        limits = points and f", where an undefined value at x = {points} stands for its limit"
        return modulus + limits

    def wording(self, subject: str = "the polynomial") -> Wording:
        parts = [
            "against ",
            Expression(spelt_out(self.target)),
            f" on {' and '.join(map(str, self.intervals))}",
        ]
        if self.weight is not None:
            parts += [", with the weight ", Expression(spelt_out(self.weight))]
        parts += [self.reading(), self.scaling(subject)]
        if not self.defined:
            parts.append(Proviso("the target and the weight are defined throughout"))
        return parts

    def __str__(self) -> str:
        return joined(self.wording())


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
        """With error > 0, the two models being nonnegative also shows that the weight is positive."""
        models = ErrorModels(p, *aim.functions, self.bits)
        covered: list[Interval] = []
        for span in (segment.span for segment in self.segments):
            joins = bool(covered) and covered[-1].upper == span.lower
            covered.append(Interval(covered.pop().lower, span.upper) if joins else span)
        require(covered == aim.intervals, "the segments do not cover the intervals")
        unguided = []
        for segment in track(self.segments, "replaying"):
            span = segment.span
            stretch = Stretch(span, segment.order, segment.scale, bool(segment.tightened))
            require(models.is_defined_on(span) or not aim.defined, f"the target may be undefined on {span}")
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

    def holds(self, p: Poly, target: Target, intervals: list[Interval], error: fmpq) -> bool:
        if p.span is None or not all(map(p.span.covers, intervals)):
            raise Refusal("a proof by series needs a Chebyshev domain that covers the intervals")
        series, rounding = interpolant(target.node, p.span, self.order, self.bits, self.scale)
        with ctx.workprec(self.bits):
            distance = interpolation_error(target.node, p.span, self.order, self.ellipse)
            if not distance < error:
                return False
            negligible = arb(error) * arb(2) ** -self.bits  # far less may be too long for a rational
            rest = rounding + balls.upper(distance.abs_upper().max(negligible.abs_upper()))
        afford(max(p.degree, series.degree) + 1, height(p.terms) + height(series.terms), "the error's series")
        residual, allowed = p - series, error - rest
        return all(
            decide_on_grid(residual, side, -side * allowed, part, working_bits(self.grid_bits)) is True
            for part in intervals
            for side in (1, -1)
        )


ErrorProof = BySeries | BySegments


class ErrorBound(Claim):
    aim: Annotated[Aim, ""]
    error: fmpq
    polynomial: Poly
    proof: Annotated[ErrorProof | None, "proof.error"]

    def replay(self) -> None:
        if self.proof is None:
            is_itself = self.aim.weight is None and self.aim.functions[0].as_polynomial() == self.polynomial
            require(is_itself and self.error == 0, "the error needs a proof, unless p is the target itself")
        else:
            require(self.error > 0, "an error that has a proof must be positive")
            self.proof.replay(self.aim.quotient(self.polynomial), self.aim, self.error * self.aim.factor)

    def wording(self) -> Wording:
        return [f"the error is at most {upward(self.error)} ", *self.aim.wording("p")]


class ScaleLabel(Claim):
    """With no target nothing is claimed of the error, and the scale only says how p was found."""

    scale: fmpq

    def replay(self) -> None:
        factor_of(self.scale)  # refuses one that is not positive
