"""A step polynomial: its error, and that nothing of its degree does better."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from flint import fmpq, fmpq_poly, fmpz

from ..arithmetic import balls
from ..arithmetic.intervals import SYMMETRIC, UNIT, Interval, ValueBounds
from ..arithmetic.numbers import HALF, abbreviate, downward, upward
from ..arithmetic.poly import Poly, X
from ..arithmetic.values import values_at
from ..classes import QSP, Class, Condition, P, at_least, at_most
from ..errors import Refusal, excerpt, require
from ..limits import afford
from ..records import Bits, Claim, Count, Document, Record
from ..wording import Wording
from .extremes import replay_extreme
from .membership import Verdict
from .signs import SignProof, is_symmetric, replay_conditions

METHODS = ("equiripple", "bernstein", "algorithm1")
FORMS = {"probability": P, "sign": QSP}


def error_scale(form: str) -> int:
    """The sign form jumps by 2, so its errors are twice those of the probability form."""
    return 2 if form == "sign" else 1


def in_form(p: Poly, form: str) -> Poly:
    """p itself, or its sign form s(t) = 2 p((1 + t)/2) - 1."""
    return Poly(2 * p.on(UNIT).terms - 1, SYMMETRIC) if form == "sign" else p


class Formed(Record):
    """A polynomial in one of the two forms. Every proof below is about its probability form."""

    form: str
    class_: Class
    polynomial: Poly

    def __post_init__(self) -> None:
        require(FORMS.get(self.form) == self.class_, "the forms are probability, in P, and sign, in qsp")

    @cached_property
    def probability(self) -> Poly:
        s = self.polynomial
        if self.form != "sign":
            return s
        if s.span is None:
            return Poly((s.substitute(fmpq_poly([-1, 2])) + 1) / 2)
        return Poly((s.on(SYMMETRIC).terms + 1) / 2, UNIT)


class Gap(Record):
    """The step is 0 up to 1/2 - eps, and 1 from 1/2 + eps."""

    step: Annotated[Formed, ""]
    eps: fmpq

    def __post_init__(self) -> None:
        require(0 < self.eps < HALF, "eps must lie between 0 and 1/2")

    def bands(self) -> tuple[Interval, Interval]:
        return Interval(fmpq(0), HALF - self.eps), Interval(HALF + self.eps, fmpq(1))

    def conditions(self, error: fmpq, member: bool) -> list[Condition]:
        """|p - step| <= error on the bands. A member lies in [0, 1], which settles two of the four sides."""
        (low, high), e = self.bands(), error / error_scale(self.step.form)
        conditions = [at_most(e, low), at_least(1 - e, high)]
        return conditions if member else [*conditions, at_least(-e, low), at_most(1 + e, high)]

    def __str__(self) -> str:
        if self.step.form == "sign":
            return f"against sign(x) for {abbreviate(2 * self.eps)} <= |x| <= 1"
        return "against the step on {} and {}".format(*self.bands())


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

    def replay(self) -> None:
        p = self.step.probability
        require(self.method in METHODS, f"there is no method {excerpt(self.method)}")
        require(self.degree == p.degree, "degree is not the polynomial's degree")
        if self.method == "bernstein":
            require(self.zeros is None and p == bernstein_step(p.degree | 1), "p is not the Bernstein step")


class StepError(Claim):
    """`member` is the verdict, which every step claims as well."""

    gap: Annotated[Gap, ""]
    error: fmpq
    method: str
    member: bool
    proofs: Annotated[list[SignProof], "proof.error"]

    def replay(self) -> None:
        step, edge = self.gap.step, HALF - self.gap.eps
        require(self.error >= 0, "the error cannot be negative")
        replay_conditions(step.probability, self.gap.conditions(self.error, self.member), self.proofs)
        if self.method == "bernstein":
            require(self.error == error_scale(step.form) * step.probability(edge), "the error is not exact")

    def wording(self) -> Wording:
        return [f"the error is at most {upward(self.error)} {self.gap}"]


class Alternation(Record):
    """2l + 2 points at which a symmetric polynomial of degree 4l + 1 is low and high in turn."""

    points: list[fmpq]
    bits: Bits

    @property
    def degree(self) -> int:
        return 2 * len(self.points) - 3

    def floor(self, p: Poly, eps: fmpq) -> fmpq:
        """No member of P of degree up to 4l + 4 has a smaller error. The proof is in docs/optimality.md."""
        points = self.points
        require(len(points) % 2 == 0 and p.degree <= self.degree, "too few alternation points")
        in_order = all(a < b for a, b in pairwise(points)) and points[0] >= 0 and points[-1] <= HALF - eps
        require(in_order, "the alternation points must increase within [0, 1/2 - eps]")
        require(is_symmetric(p), "the alternation bound needs p(x) + p(1 - x) = 1")
        values = values_at(p, tuple(points), self.bits)
        low = max(map(balls.upper, values[0::2]))
        high = min(HALF, *map(balls.lower, values[1::2]))
        return (high - low) / (1 - 2 * low) if low < high else fmpq(0)


class StepFloor(Claim):
    gap: Annotated[Gap, ""]
    best_possible: fmpq
    best_possible_degree: Count
    proof: Annotated[Alternation, "proof.best_possible"]

    def replay(self) -> None:
        step = self.gap.step
        beyond = 1 if step.form == "sign" else 3  # qsp has no tails to rule out degree 4l + 3
        require(self.best_possible_degree <= self.proof.degree + beyond, "best_possible_degree is wrong")
        floor = error_scale(step.form) * self.proof.floor(step.probability, self.gap.eps)
        require(self.best_possible <= floor, "best_possible is above the alternation bound")

    def wording(self) -> Wording:
        rivals = f"member of {self.gap.step.class_} of degree at most {self.best_possible_degree}"
        return [f"no {rivals} has error below {downward(self.best_possible)} {self.gap}"]


class Goal(Claim):
    """The error that was asked for, which the proved one meets."""

    error: fmpq
    goal: fmpq

    def replay(self) -> None:
        require(self.error <= self.goal, "the error is above the goal")


class Rival(Record):
    polynomial: Poly
    alternation: Annotated[Alternation, ""]


class LeastStep(Claim):
    gap: Annotated[Gap, ""]
    goal: fmpq
    least_degree: Count
    member: bool
    rival: Annotated[Rival | None, "proof.least_degree"]

    def replay(self) -> None:
        step, rival = self.gap.step, self.rival
        require(self.least_degree == step.polynomial.degree, "least_degree is not the degree")
        require(self.member, "only a member can have the least degree")
        if self.least_degree > 1:  # P has no member of degree 0
            if rival is None or rival.alternation.degree + 4 < self.least_degree:
                raise Refusal("no proof covers the lower degrees")
            floor = error_scale(step.form) * rival.alternation.floor(rival.polynomial, self.gap.eps)
            require(floor > self.goal, "a lower degree is not ruled out")

    def wording(self) -> Wording:
        rivals = f"member of P of degree below {self.least_degree}"
        subject = f"the sign form of no {rivals}" if self.gap.step.form == "sign" else f"no {rivals}"
        return [f"{subject} has error at most {downward(self.goal)} {self.gap}"]


class Ripple(Claim):
    step: Annotated[Formed, ""]
    last_zero: fmpq
    ripple: ValueBounds
    at: Annotated[fmpq, "proof.ripple.at"]
    bound: Annotated[SignProof, "proof.ripple.bound"]

    def replay(self) -> None:
        require(0 < self.last_zero < HALF, "last_zero must lie between 0 and 1/2")
        on = Interval(fmpq(0), self.last_zero)
        replay_extreme(self.step.probability, on, 1, self.ripple, self.at, self.bound)

    def wording(self) -> Wording:
        whose = "the probability form's" if self.step.form == "sign" else "the"
        return [f"{whose} maximum on [0, {abbreviate(self.last_zero)}] is in {self.ripple}"]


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

    def replay(self) -> None:
        p, a, points = self.proved.step.probability, self.proved.last_zero, self.points
        require(
            is_symmetric(p) and p.degree % 4 == 1 and p.degree > 1, "p must be symmetric, of degree 4l + 1"
        )
        require(p.degree == 2 * len(points) - 1, "there must be 2l + 1 points")
        xs = (*points, a, self.beyond)
        require(xs[0] >= 0 and all(x < y for x, y in pairwise([*xs, HALF])), "the points must increase")
        *values, at_zero, at_beyond = map(balls.enclosure, values_at(p, xs, self.bits))
        slopes = [self.tilt * (x - HALF) for x in xs]

        low = max(value.upper + slope for value, slope in zip(values[::2], slopes[::2], strict=False))
        high = min(value.lower + slope for value, slope in zip(values[1::2], slopes[1::2], strict=False))
        require(low < at_zero.lower + slopes[-2] and low < HALF, "tilted up, p does not dip before the zero")
        require(self.true_ripple.lower <= (high - low) / (1 - 2 * low), "true_ripple starts too high")

        replay_conditions(
            p - (X - HALF) * self.tilt, [at_least(self.level, Interval(fmpq(0), a))], [self.bound]
        )
        require(
            at_beyond.upper - slopes[-1] < self.level < HALF, "tilted down, p does not dip beyond the zero"
        )
        top = self.proved.ripple.upper + abs(self.tilt) / 2
        require(
            self.true_ripple.upper >= (top - self.level) / (1 - 2 * self.level), "true_ripple ends too low"
        )

    def wording(self) -> Wording:
        shape = (
            f"degree {self.proved.step.polynomial.degree} and last zero {abbreviate(self.proved.last_zero)}"
        )
        return [f"exactly level peaks of Lemma 3.3, for {shape}, have their height in {self.true_ripple}"]


def read_step(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (StepLabels, Verdict))
    if "last_zero" in document:
        yield from map(document.read, (Ripple, TrueRipple) if "true_ripple" in document else (Ripple,))
        return
    optional = {"best_possible": StepFloor, "goal": Goal, "least_degree": LeastStep}
    yield from map(document.read, [StepError, *(claim for key, claim in optional.items() if key in document)])
