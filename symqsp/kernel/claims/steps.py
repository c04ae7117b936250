"""A step polynomial: its error, and that nothing of its degree does better."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

from flint import fmpq, fmpq_poly, fmpz

from ..arithmetic import balls
from ..arithmetic.intervals import Interval, ValueBounds
from ..arithmetic.numbers import HALF, downward, upward
from ..arithmetic.poly import Poly, X
from ..arithmetic.values import values_at
from ..classes import P, at_least
from ..errors import excerpt, require
from ..exact.constants import Real, balls_within, text_of
from ..exact.polynomials import value_at
from ..judgements import Cited, Lemma, Meets, Near, NoneBelow
from ..limits import afford
from ..proofs.floors import Rivals
from ..proofs.gaps import Alternation, Formed, Gap, OnBands, Rival, covering, error_scale
from ..proofs.signs import SignProof, is_symmetric
from ..records import Bits, Claim, Count, Document, Judgement
from ..wording import Wording
from .extremes import extreme
from .membership import Verdict

METHODS = ("equiripple", "bernstein", "algorithm1")


def bernstein_step(degree: int) -> Poly:
    """The step's Bernstein polynomial of odd degree 2n + 1, from B' = (2n + 1) C(2n, n) (x - x^2)^n."""
    n = degree // 2
    afford(degree + 1, 3 * n, f"the Bernstein step of degree {degree}")
    slope = (fmpq_poly([1, -1]) ** n).left_shift(n) * (degree * fmpz.bin_uiui(2 * n, n))
    return Poly(slope.integral())


class StepLabels(Claim):
    """`zeros` are estimates: rounding has moved the double zeros off the axis."""

    method: str
    degree: Count
    step: Annotated[Formed, ""]
    zeros: list[fmpq] | None = None

    def check_keys(self) -> None:
        p = self.step.probability
        require(self.method in METHODS, f"there is no method {excerpt(self.method)}")
        require(self.degree == p.degree, "degree is not the polynomial's degree")
        if self.method == "bernstein":
            require(self.zeros is None and p == bernstein_step(p.degree | 1), "p is not the Bernstein step")


class StepError(Claim):
    """`member` is the verdict, which every step claims as well."""

    NAME = "error_bound"
    gap: Annotated[Gap, ""]
    error: fmpq
    method: str
    member: bool
    proofs: Annotated[list[SignProof], "proof.error"]

    def check_keys(self) -> None:
        step, eps = self.gap.step, self.gap.eps
        require(self.error >= 0, "the error cannot be negative")
        if self.method == "bernstein" and isinstance(eps, fmpq):
            require(
                self.error == error_scale(step.form) * step.probability(HALF - eps), "the error is not exact"
            )

    def judgements(self) -> list[Judgement]:
        return [Near(self.gap.step.rational, self.gap, self.error, OnBands(self.member, self.proofs))]

    def wording(self) -> Wording:
        return [f"the error is at most {upward(self.error)} {self.gap}"]


class StepFloor(Claim):
    NAME = "best_possible"
    gap: Annotated[Gap, ""]
    best_possible: fmpq
    best_possible_degree: Count
    proof: Annotated[Alternation, "proof.best_possible"]

    def judgements(self) -> list[Judgement]:
        step = self.gap.step
        rivals = Rivals(step.class_, self.best_possible_degree, None)
        return [NoneBelow(self.gap, rivals, self.best_possible, Rival(step.probability, self.proof), False)]

    def wording(self) -> Wording:
        rivals = f"member of {self.gap.step.class_} of degree at most {self.best_possible_degree}"
        return [f"no {rivals} has error below {downward(self.best_possible)} {self.gap}"]


class Goal(Claim):
    """The error that was asked for, which the proved one meets."""

    error: fmpq
    goal: Real

    def check_keys(self) -> None:
        require(self.error <= self.goal, "the error is above the goal")


class LeastStep(Claim):
    NAME = "least_degree"
    gap: Annotated[Gap, ""]
    goal: Real
    least_degree: Count
    member: bool
    rival: Annotated[Rival | None, "proof.least_degree"]
    above_goal: Annotated[fmpq | None, "proof.above_goal"] = None

    def check_keys(self) -> None:
        require(self.least_degree == self.gap.step.rational.degree, "least_degree is not the degree")
        require(self.member, "only a member can have the least degree")

    def judgements(self) -> list[Judgement]:
        if self.least_degree <= 1:  # P has no member of degree 0
            return []
        goal = covering(self.goal, self.above_goal, "the goal")
        return [NoneBelow(self.gap, Rivals(P, self.least_degree - 1, None), goal, self.rival, True)]

    def wording(self) -> Wording:
        rivals = f"member of P of degree below {self.least_degree}"
        subject = f"the sign form of no {rivals}" if self.gap.step.form == "sign" else f"no {rivals}"
        goal = downward(self.goal) if isinstance(self.goal, fmpq) else self.goal
        return [f"{subject} has error at most {goal} {self.gap}"]


class Ripple(Claim):
    NAME = "ripple"
    step: Annotated[Formed, ""]
    last_zero: Real
    ripple: ValueBounds
    at: Annotated[fmpq, "proof.ripple.at"]
    bound: Annotated[SignProof, "proof.ripple.bound"]
    above_last_zero: Annotated[fmpq | None, "proof.above_last_zero"] = None

    @property
    def band(self) -> Interval:
        """It ends at the last zero, or at a rational above that."""
        return Interval(fmpq(0), covering(self.last_zero, self.above_last_zero, "last_zero"))

    def check_keys(self) -> None:
        require(0 < self.last_zero < HALF, "last_zero must lie between 0 and 1/2")
        require(self.at <= self.last_zero, "the ripple's point lies beyond the last zero")

    def judgements(self) -> list[Judgement]:
        return extreme(self.step.probability, self.band, 1, self.ripple, self.at, self.bound)

    def wording(self) -> Wording:
        whose = "the probability form's" if self.step.form == "sign" else "the"
        return [f"{whose} maximum on [0, {text_of(self.last_zero)}] is in {self.ripple}"]


class TrueRipple(Claim):
    """The height of exactly level ripples, from two slight tilts of p. See docs/optimality.md.

    Tilted up, p has its last dip just before the last zero. Tilted down, it has it just `beyond`.
    """

    proved: Annotated[Ripple, ""]
    true_ripple: ValueBounds
    tilt: Annotated[fmpq, "proof.true_ripple.tilt"]
    points: Annotated[list[fmpq], "proof.true_ripple.points"]
    bits: Annotated[Bits, "proof.true_ripple.bits"]
    beyond: Annotated[fmpq, "proof.true_ripple.beyond"]
    level: Annotated[fmpq, "proof.true_ripple.level"]
    bound: Annotated[SignProof, "proof.true_ripple.bound"]

    def judgements(self) -> list[Judgement]:
        tilted_down = self.proved.step.probability - (X - HALF) * self.tilt
        above_level = at_least(self.level, self.proved.band)
        return [Cited(Lemma.TILTS, self._is_bracketed), Meets(tilted_down, [above_level], [self.bound])]

    def _is_bracketed(self) -> None:
        p, a, points = self.proved.step.probability, self.proved.last_zero, self.points
        require(
            is_symmetric(p) and p.degree % 4 == 1 and p.degree > 1, "p must be symmetric, of degree 4l + 1"
        )
        require(p.degree == 2 * len(points) - 1, "there must be 2l + 1 points")
        places: list[Real] = [*points, a, self.beyond, HALF]
        require(points[0] >= 0 and all(x < y for x, y in pairwise(places)), "the points must increase")
        xs = (*points, self.proved.band.upper, self.beyond)
        *values, at_zero, at_beyond = map(balls.enclosure, values_at(p, xs, self.bits))
        slopes = [self.tilt * (x - HALF) for x in xs]
        tilted_at_zero = at_zero.lower + slopes[-2]
        if self.proved.above_last_zero is not None:  # it is the value at the last zero itself that counts
            tilted_at_zero = balls.lower(*balls_within([value_at(p, a) + (a - HALF) * self.tilt], self.bits))

        low = max(value.upper + slope for value, slope in zip(values[::2], slopes[::2], strict=False))
        high = min(value.lower + slope for value, slope in zip(values[1::2], slopes[1::2], strict=False))
        require(low < tilted_at_zero and low < HALF, "tilted up, p does not dip before the zero")
        require(self.true_ripple.lower <= (high - low) / (1 - 2 * low), "true_ripple starts too high")

        require(
            at_beyond.upper - slopes[-1] < self.level < HALF, "tilted down, p does not dip beyond the zero"
        )
        top = self.proved.ripple.upper + abs(self.tilt) / 2
        require(
            self.true_ripple.upper >= (top - self.level) / (1 - 2 * self.level), "true_ripple ends too low"
        )

    def wording(self) -> Wording:
        shape = f"degree {self.proved.step.rational.degree} and last zero {text_of(self.proved.last_zero)}"
        return [f"exactly level peaks of Lemma 3.3, for {shape}, have their height in {self.true_ripple}"]


def read_step(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (StepLabels, Verdict))
    if "last_zero" in document:
        yield from map(document.read, (Ripple, TrueRipple) if "true_ripple" in document else (Ripple,))
        return
    optional = {"best_possible": StepFloor, "goal": Goal, "least_degree": LeastStep}
    yield from map(document.read, [StepError, *(claim for key, claim in optional.items() if key in document)])
