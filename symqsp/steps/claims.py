"""Writes the claims about a step polynomial, each with its proof."""

from flint import fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.grid import ROUGH_BITS
from ..kernel.arithmetic.intervals import UNIT, Enclosure, Interval
from ..kernel.arithmetic.numbers import HALF, floor_log10, log2, power_of_ten, round_down, round_up
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.arithmetic.values import grid_bits, value_ball, values_at
from ..kernel.claims.membership import Member
from ..kernel.claims.signs import ByTurns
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
    TrueRipple,
    error_scale,
    in_form,
)
from ..kernel.classes import at_least, at_most
from ..kernel.records import Claim
from ..numeric.rationals import bits_for, round_nearest, round_to
from ..positivity.membership import prove_conditions, verdict
from .lifting import Design, lift


def formed(p: Poly, form: str) -> Formed:
    return Formed(form, FORMS[form], in_form(p, form))


def error_claims(
    gap: Gap, error: fmpq, labels: StepLabels, bits: int = ROUGH_BITS, turning_points: ByTurns | None = None
) -> list[Claim]:
    """The labels, the verdict, and the error, which is given for the probability form."""
    step, error = gap.step, error * error_scale(gap.step.form)
    decided = verdict(step.polynomial, step.class_, "auto", bits, turning_points)
    member = isinstance(decided, Member)
    proofs = prove_conditions(step.probability, gap.conditions(error, member), bits)
    return [labels, decided, StepError(gap, error, labels.method, member, proofs)]


def with_goal(claims: list[Claim], goal: fmpq) -> list[Claim]:
    return [*claims, *(Goal(claim.error, goal) for claim in claims if isinstance(claim, StepError))]


class LiftedStep:
    """A design made exact, with estimates of its bounds ready to be proved."""

    def __init__(self, design: Design, digits: int, guard: int = 0) -> None:
        """The polynomial keeps `guard` digits more than its bounds show."""
        self.p, self.digits, self.spare = lift(design, digits + guard), digits, power_of_ten(-digits - 2)
        self.zeros = [round_nearest(a, digits + 2) for a in design.zeros]
        self.points = _shortened(design.knots, digits + guard)
        self.bits = abs(log2(design.height)) + bits_for(digits + guard + 4)
        self.alternation = Alternation(self.points, self.bits)
        values = map(balls.midpoint, values_at(self.p, tuple(self.points), self.bits)[1::2])
        self.highest, self.highest_at = max(zip(values, self.points[1::2], strict=True))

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
        labels, turning_points = (
            StepLabels(method, self.p.degree, gap.step, self.zeros),
            ByTurns(self.points, self.bits),
        )
        return [*error_claims(gap, self.ceiling(), labels, grid_bits(self.bits), turning_points), floor]

    def claims_with_last_zero(self, method: str, form: str) -> list[Claim]:
        """The verdict and the highest peak. The enclosure leaves room for the design's own height."""
        step, last_zero, peak, bits = (
            formed(self.p, form),
            self.points[-1],
            self.highest,
            grid_bits(self.bits),
        )
        room = 12 * self.spare * peak
        ripple = Enclosure(round_down(peak - room, self.digits + 3), round_up(peak + room, self.digits + 3))
        (bound,) = prove_conditions(self.p, [at_most(ripple.upper, Interval(fmpq(0), last_zero))], bits)
        proved = Ripple(step, last_zero, ripple, self.highest_at, bound)
        decided = verdict(
            step.polynomial, step.class_, "auto", bits, ByTurns([*self.points, HALF], self.bits)
        )
        return [
            StepLabels(method, self.p.degree, step, self.zeros),
            decided,
            proved,
            self._true_ripple(proved),
        ]

    def _true_ripple(self, proved: Ripple) -> TrueRipple:
        """Each tilt moves the last dip by about tilt/p'', and leaves it tilt^2/2p'' deep."""
        p, a, slope = self.p, self.points[-1], self.p.derivative()
        peaks = list(map(balls.midpoint, values_at(p, tuple(self.points), self.bits)[1::2]))
        tilt = power_of_ten(floor_log10(min(*peaks, fmpq(1)) * self.spare))
        rise, bend = (
            balls.midpoint(value_ball(f.on(UNIT), a, 2 * self.bits + 64)) for f in (slope, slope.derivative())
        )
        before, beyond = (a + round_nearest((side * tilt - rise) / bend, 3) for side in (-1, 1))
        depth = tilt * tilt / (2 * bend)
        bits, points = max(p.top_bit(), 0) - log2(depth) + 16, [*self.points[:-1], before]
        bottom = balls.midpoint(values_at(p, (*points, a, beyond), bits)[-1]) - tilt * (beyond - HALF)
        level = round_to(bottom + depth / 2, power_of_ten(floor_log10(depth) - 2))
        tilted, condition = p - (X - HALF) * tilt, at_least(level, Interval(fmpq(0), a))
        (bound,) = prove_conditions(tilted, [condition], grid_bits(bits))
        lowest, highest = min(peaks), proved.ripple.upper
        ends = lowest - 4 * tilt * (1 + lowest), highest + 4 * tilt * (1 + highest)
        enclosure = Enclosure(round_down(ends[0], self.digits + 3), round_up(ends[1], self.digits + 3))
        return TrueRipple(proved, enclosure, tilt, points, bits, beyond, level, bound)


def guard_for_tilt(ripples: int, last_zero: fmpq) -> int:
    """Extra digits that leave the lift far below what a tilt changes between one zero and the next."""
    return 2 * len(str(4 * ripples)) - floor_log10(last_zero * (HALF - last_zero)) + 3


def _shortened(knots: list[fmpq], digits: int) -> list[fmpq]:
    """p is flat at an inner knot, so half the digits place it well enough."""
    inner = [
        round_to(x, power_of_ten(floor_log10(min(x - before, after - x)) - digits // 2 - 3))
        for before, x, after in zip(knots, knots[1:], knots[2:], strict=False)
    ]
    return [knots[0], *inner, knots[-1]]
