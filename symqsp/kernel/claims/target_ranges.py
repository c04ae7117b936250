"""Enclosures of the least and greatest values of a target that is no polynomial.

To lie between two numbers is to be near their mean. So both halves of an extreme are judgements `Near`, of a
constant: one on the whole interval, and one at a point.
"""

from typing import Annotated, ClassVar

from flint import fmpq, fmpq_poly

from ..arithmetic.intervals import Interval, ValueBounds
from ..arithmetic.numbers import abbreviate, log2
from ..arithmetic.poly import Poly
from ..arithmetic.trees import Tree
from ..errors import require
from ..exact.constants import Real
from ..exact.regions import AnyRegion, holds
from ..judgements import Cited, Lemma, Near
from ..proofs.aims import Aim
from ..proofs.extremes import norm_of
from ..proofs.nearness import BySegments, ProvedSegment
from ..records import Claim, Judgement, Record
from ..wording import Proviso, Wording

_SCALE_BITS = 48  # by which the rounding of a model at a point stays below the width of its enclosure


def between(aim: Aim, values: Interval, proof: BySegments) -> Near:
    """That the target stays within `values` on the aim's intervals."""
    return Near(Poly(fmpq_poly([values.centre])), aim, values.radius, proof)


class RangedTarget(Record):
    """A function of x on a bounded interval. `defined` and `limits_at` are as in an approximation."""

    target: str
    on: AnyRegion
    defined: bool
    limits_at: list[Real] | None

    def at(self, x: fmpq, values: Interval, bits: int) -> Near:
        """That the value at x lies in `values`. The bounds on the interval say if it is defined."""
        require(holds(self.on, x) and values.radius > 0, "a point is outside, or an enclosure has no width")
        require(bits >= 2, "a precision is at least 2 bits")
        point, dominant = Interval(x, x), Tree("d", [])
        segment = ProvedSegment(point, 0, _SCALE_BITS - log2(values.radius), dominant, dominant)
        aim = Aim(self.target, None, [point], False, self.limits_at)
        return between(aim, values, BySegments(bits, [segment]))

    @property
    def aim(self) -> Aim:
        return Aim(self.target, None, [self.on], self.defined, self.limits_at)

    def provisos(self) -> Wording:
        reading = self.aim.reading()
        return [reading] if self.defined else [reading, Proviso("f is defined throughout")]


class _TargetExtreme(Claim):
    """One proof bounds the target on both sides, so the two extremes share it."""

    function: Annotated[RangedTarget, ""]
    minimum: ValueBounds
    maximum: ValueBounds
    bounds: Annotated[BySegments, "proof.bounds"]
    at: fmpq
    bits: int
    SIDE: ClassVar[int]

    @property
    def enclosure(self) -> ValueBounds:
        return self.maximum if self.SIDE > 0 else self.minimum

    def throughout(self) -> Near:
        values = Interval(self.minimum.lower, self.maximum.upper)
        return between(self.function.aim, values, self.bounds)

    def wording(self) -> Wording:
        where, point = self.function.on, abbreviate(self.at)
        sentence = f"the {self.NAME} of f on {where} is in {self.enclosure}, and so is f({point})"
        return [sentence, *self.function.provisos()]


class TargetMinimum(_TargetExtreme):
    NAME, SIDE = "minimum", -1
    at: Annotated[fmpq, "minimum_at"]
    bits: Annotated[int, "proof.minimum.bits"]

    def judgements(self) -> list[Judgement]:
        return [self.function.at(self.at, self.minimum, self.bits), self.throughout()]


class TargetMaximum(_TargetExtreme):
    """It rests on the bounds that the minimum replays, which every range claims as well."""

    NAME, SIDE = "maximum", 1
    at: Annotated[fmpq, "maximum_at"]
    bits: Annotated[int, "proof.maximum.bits"]

    def judgements(self) -> list[Judgement]:
        return [self.function.at(self.at, self.maximum, self.bits)]


class TargetNorm(Claim):
    """It follows from the other two, and `norm_at` is one of their points."""

    NAME = "norm"
    low: Annotated[TargetMinimum, ""]
    high: Annotated[TargetMaximum, ""]
    norm: ValueBounds
    norm_at: fmpq

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.NORM, self._follows)]

    def _follows(self) -> None:
        low, high = self.low, self.high
        require(self.norm.covers(norm_of(low.enclosure, high.enclosure)), "norm does not follow")
        least_moduli = [(low.at, -low.enclosure.upper), (high.at, high.enclosure.lower)]
        is_reached = any(x == self.norm_at and max(y, fmpq(0)) >= self.norm.lower for x, y in least_moduli)
        require(is_reached, "f does not reach the norm at the point given")

    def wording(self) -> Wording:
        function, point = self.low.function, abbreviate(self.norm_at)
        return [
            f"the norm of f on {function.on} is in {self.norm}, and so is |f({point})|",
            *function.provisos(),
        ]
