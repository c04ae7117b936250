"""Writes the claims about a step polynomial, each with its proof."""

from flint import fmpq

from ..helpers.rationals import bits_for, round_nearest, round_to
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Enclosure, Interval
from ..kernel.arithmetic.numbers import HALF, floor_log10, log2, power_of_ten, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import Evaluator
from ..kernel.claims.membership import Member
from ..kernel.claims.steps import (
    FORMS,
    Alternation,
    Formed,
    Gap,
    Goal,
    Ripple,
    StepError,
    StepFloor,
    StepLabels,
    error_scale,
    in_form,
)
from ..kernel.classes import at_most
from ..kernel.records import Claim
from ..positivity.membership import prove_conditions, verdict
from .equiripple import Design
from .lifting import lift


def formed(p: Poly, form: str) -> Formed:
    return Formed(form, FORMS[form], in_form(p, form))


def error_claims(gap: Gap, error: fmpq, method: str, zeros: list[fmpq] | None) -> list[Claim]:
    """The labels, the verdict, and the error, which is given for the probability form."""
    step, error = gap.step, error * error_scale(gap.step.form)
    decided = verdict(step.polynomial, step.class_)
    member = isinstance(decided, Member)
    proofs = prove_conditions(step.probability, gap.conditions(error, member))
    labels = StepLabels(method, step.polynomial.degree, step, zeros)
    return [labels, decided, StepError(gap, error, method, member, proofs)]


def with_goal(claims: list[Claim], goal: fmpq) -> list[Claim]:
    return [*claims, *(Goal(claim.error, goal) for claim in claims if isinstance(claim, StepError))]


class LiftedStep:
    """A design made exact, with estimates of its bounds ready to be proved."""

    def __init__(self, design: Design, digits: int) -> None:
        self.p, self.digits = lift(design, digits), digits
        self.zeros = [round_nearest(a, digits + 2) for a in design.zeros]
        self.points = _shortened(design.knots, digits)
        self.bits = max(-log2(design.height), log2(design.height)) + bits_for(digits + 4)
        self.alternation = Alternation(self.points, self.bits)
        values = map(Evaluator(self.p, self.bits), self.points[1::2])
        self.highest, self.highest_at = max(zip(map(balls.midpoint, values), self.points[1::2], strict=True))
        self.spare = power_of_ten(-digits - 2)

    def ceiling(self) -> fmpq:
        """A short number just above the highest peak; at degree 1, the exact error."""
        return round_up(self.highest * (1 + self.spare), self.digits + 3) if self.zeros else self.points[-1]

    def floor(self) -> fmpq:
        """A short number just below the alternation bound."""
        bound = self.alternation.floor(self.p, HALF - self.points[-1])
        return round_down(bound * (1 - self.spare), self.digits + 3)

    def gap(self, form: str) -> Gap:
        return Gap(formed(self.p, form), HALF - self.points[-1])

    def claims_with_gap(self, method: str, form: str, degree: int) -> list[Claim]:
        """Membership, the error up to the last point, and the bound on rivals up to `degree`."""
        gap, covered = self.gap(form), min(degree, self.p.degree + 1) if form == "sign" else degree
        floor = StepFloor(gap, self.floor() * error_scale(form), covered, self.alternation)
        return [*error_claims(gap, self.ceiling(), method, self.zeros), floor]

    def claims_with_last_zero(self, method: str, form: str) -> list[Claim]:
        """The verdict and the highest peak. The enclosure leaves room for the design's own height."""
        step, last_zero, peak = formed(self.p, form), self.points[-1], self.highest
        room = 12 * self.spare * peak
        ripple = Enclosure(round_down(peak - room, self.digits + 3), round_up(peak + room, self.digits + 3))
        (bound,) = prove_conditions(self.p, [at_most(ripple.upper, Interval(fmpq(0), last_zero))])
        return [
            StepLabels(method, self.p.degree, step, self.zeros),
            verdict(step.polynomial, step.class_),
            Ripple(step, last_zero, ripple, self.highest_at, bound),
        ]


def _shortened(knots: list[fmpq], digits: int) -> list[fmpq]:
    """p is flat at an inner knot, so half the digits place it well enough."""
    inner = [
        round_to(x, power_of_ten(floor_log10(min(x - before, after - x)) - digits // 2 - 3))
        for before, x, after in zip(knots, knots[1:], knots[2:], strict=False)
    ]
    return [knots[0], *inner, knots[-1]]
