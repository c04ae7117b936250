"""Writes the claims about a step polynomial, each with its proof.

The error is bounded above by a proof of sign, and below by de la Vallee Poussin's alternation at the knots.
docs/optimality.md has the arguments.
"""

from collections.abc import Callable

import numpy as np
from flint import arb, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.grid import FINEST_BITS, LONG, ROUGH_BITS
from ..kernel.arithmetic.intervals import UNIT, Interval, ValueBounds
from ..kernel.arithmetic.numbers import HALF, floor_log10, log2, power_of_ten, round_down, round_up
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.arithmetic.values import grid_bits, value_ball, values_at
from ..kernel.claims.membership import Member, Verdict
from ..kernel.claims.steps import Goal, Ripple, StepError, StepFloor, StepLabels, TrueRipple
from ..kernel.classes import at_least, at_most
from ..kernel.errors import Undecided
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.proofs.gaps import FORMS, Alternation, Formed, Gap, error_scale, in_form
from ..kernel.proofs.signs import ByTurns
from ..kernel.records import Claim
from ..messages import Message
from ..numeric.rationals import bits_for, round_nearest, round_to
from ..numeric.reals import collected
from ..positivity.membership import prove_conditions, verdict
from .bands import LowerBand, around, stated
from .equation import Array
from .lifting import Draft, lift, lift_at

_DIGITS_OF_CELLS = 11  # past this a margin is too thin for the test of a cell in doubles
_SHORT_END_BITS = 64  # the exact tests of a short polynomial take this many bits for each degree


def formed(p: RealPoly, form: str) -> Formed:
    """A step in the probability form, as it is to be written."""
    written = in_form(p, form)
    is_tidy = written is p or isinstance(written, Poly)
    return Formed(form, FORMS[form], written if is_tidy else collected(written))


def error_claims(
    gap: Gap,
    error: fmpq,
    labels: StepLabels,
    decided: Verdict,
    bits: int = ROUGH_BITS,
    turns: ByTurns | None = None,
) -> list[Claim]:
    """The labels, the verdict, and the error, which is given for the probability form."""
    step = gap.step
    error = error * error_scale(step.form)
    member = isinstance(decided, Member)
    proofs = prove_conditions(step.probability, gap.conditions(error, member), bits, turns)
    return [labels, decided, StepError(gap, error, labels.method, member, proofs)]


def with_goal(claims: list[Claim], goal: Real) -> list[Claim]:
    """The claims, and that their error reaches the goal."""
    return [*claims, *(Goal(claim.error, goal) for claim in claims if isinstance(claim, StepError))]


class LiftedStep:
    """A draft made exact, with estimates of its bounds ready to be proved."""

    def __init__(self, draft: Draft, digits: int, guard: int = 0, band: LowerBand | None = None) -> None:
        """The polynomial keeps `guard` digits more than its bounds show.

        The draft ends at the `band`'s inner edge, or else at its last zero.
        """
        self._band = band
        self.p = lift(draft, digits + guard)
        self.digits = digits
        self.spare = power_of_ten(-digits - 2)  # how far, relatively, a bound stays from its estimate
        self.zeros = _rounded(draft.zeros, _estimates(draft.zeros), digits + 1)
        # On a narrow band the lift is far below the ripples, and takes this many more digits to see.
        thinness = -floor_log10(4 * lift_at(draft.zeros[0], self.p.degree)) if draft.zeros else 0
        resolved = digits + guard + thinness
        # Where ripples are far above 1, the value at a zero must still be right to the digits of 1.
        self.points = _shortened(draft.knots, resolved + max(self.p.top_bit(), 0) // 3)
        self.bits = abs(log2(draft.height)) + bits_for(resolved + 4)
        has_long_end = self.p.degree <= LONG and self.points[-1].height_bits() > _SHORT_END_BITS
        needs_many_bits = resolved > _DIGITS_OF_CELLS or grid_bits(self.bits) > FINEST_BITS or has_long_end
        self._is_fine = bool(draft.zeros) and needs_many_bits
        self.alternation = Alternation(self.points, self.bits)
        values = values_at(self.p, tuple(self.points), self.bits)
        heights = [value.mid() for value in values[1::2]]  # they are exact, so they can be compared
        top = max(range(len(heights)), key=heights.__getitem__)
        self.highest, self.highest_at = balls.midpoint(heights[top]), self.points[2 * top + 1]
        self._lowest = balls.midpoint(min(heights))

    @property
    def band(self) -> LowerBand:
        assert self._band is not None
        return self._band

    def ceiling(self) -> fmpq:
        """A short number just above the highest peak; at degree 1, the exact error if that is rational."""
        if not self.zeros and isinstance(self.band.eps, fmpq):
            return self.band.outer
        return round_up(self.highest * (1 + self.spare), self.digits + 3)

    def floor(self) -> fmpq:
        """A short number just below the alternation bound."""
        bound = self.alternation.floor(self.p, HALF - self.points[-1])
        return round_down(bound * (1 - self.spare), self.digits + 3)

    def gap(self, form: str) -> Gap:
        return self.band.gap(formed(self.p, form))

    def claims_with_gap(self, method: str, form: str, degree: int) -> list[Claim]:
        """Membership, the error up to the last point, and the bound on rivals up to `degree`."""
        gap = self.gap(form)
        covered = min(degree, self.p.degree + 1) if form == "sign" else degree
        floor = StepFloor(gap, self.floor() * error_scale(form), covered, self.alternation)
        labels = StepLabels(method, self.p.degree, gap.step, self.zeros)
        decided = self.verdict(gap.step)
        return [
            *error_claims(
                gap, self.ceiling(), labels, decided, grid_bits(self.bits), self._fine_turns(self.bits)
            ),
            floor,
        ]

    def _turning_points(self) -> list[fmpq]:
        """The points, and one more if they end at a zero, to show that p rises from there."""
        if self._band is not None:
            return self.points
        return [*self.points, min(2 * self.points[-1] - self.points[-2], HALF)]

    def _fine_turns(self, bits: int) -> ByTurns | None:
        """The proof for a bounded region, if models of p would need many bits."""
        return ByTurns(self._turning_points(), bits) if self._is_fine else None

    def verdict(self, step: Formed) -> Verdict:
        """Whether this step, in either form, is in its class. Only ripples that pass 1 may keep it out."""
        points = self._turning_points()
        if step.form == "sign":
            points = [2 * x - 1 for x in points]
        method = "turns" if self._is_fine else "auto"
        decided = verdict(
            step.rational, step.class_, method, grid_bits(self.bits), ByTurns(points, self.bits)
        )
        if not isinstance(decided, Member) and self.ceiling() < 1:
            raise Undecided(
                Message("the step that was found left its class when it was rounded; try more {--digits}")
            )
        return decided

    def _tilt(self) -> fmpq:
        return power_of_ten(floor_log10(min(fmpq(1), self._lowest) * self.spare))

    def last_zero_tolerance(self) -> fmpq:
        """Far less than a tilt moves the last dip, which is tilt/p''. Markov's inequality bounds p''."""
        return self._tilt() * self.points[-1] ** 2 / (100 * self.highest * self.p.degree**4)

    def claims_with_last_zero(self, method: str, form: str, last_zero: Real) -> list[Claim]:
        """The verdict and the highest peak. The enclosure leaves room for the draft's own height.

        The draft's last zero is at least the true one, and within the tolerance of it.
        """
        step = formed(self.p, form)
        end = self.points[-1]
        bits = grid_bits(self.bits)
        radius = 12 * self.spare * self.highest
        ripple = self._written(self.highest - radius, self.highest + radius)
        (bound,) = prove_conditions(
            self.p, [at_most(ripple.upper, Interval(fmpq(0), end))], bits, self._fine_turns(self.bits)
        )
        proved = Ripple(step, last_zero, ripple, self.highest_at, bound, stated(end, last_zero))
        decided = self.verdict(step)
        labels = StepLabels(method, self.p.degree, step, self.zeros)
        return [labels, decided, proved, self._true_ripple(proved)]

    def _true_ripple(self, proved: Ripple) -> TrueRipple:
        """Encloses the height of exactly level peaks, by tilting p each way.

        Each tilt moves the last dip by about tilt/p'', and leaves it tilt^2/2p'' deep.
        """
        p, last_zero = self.p, self.points[-1]
        lowest, highest = self._lowest, proved.ripple.upper
        tilt = self._tilt()

        def at_last_zero(f: Poly) -> fmpq:
            return balls.midpoint(value_ball(f.on(UNIT), last_zero, 2 * self.bits + 64))

        derivative = p.derivative()
        slope = at_last_zero(derivative)
        curvature = at_last_zero(derivative.derivative())
        before = last_zero + round_nearest((-tilt - slope) / curvature, 3)
        beyond = last_zero + round_nearest((tilt - slope) / curvature, 3)
        depth = tilt * tilt / (2 * curvature)
        bits = max(p.top_bit(), 0) - log2(depth) + 16
        points = [*self.points[:-1], before]
        value_beyond = balls.midpoint(values_at(p, (*points, last_zero, beyond), bits)[-1])
        bottom = value_beyond - tilt * (beyond - HALF)
        level = round_to(bottom + depth / 2, power_of_ten(floor_log10(depth) - 2))
        tilted = p - (X - HALF) * tilt
        (bound,) = prove_conditions(
            tilted, [at_least(level, Interval(fmpq(0), last_zero))], grid_bits(bits), self._fine_turns(bits)
        )
        enclosure = self._written(lowest - 4 * tilt * (1 + lowest), highest + 4 * tilt * (1 + highest))
        return TrueRipple(proved, enclosure, tilt, points, bits, beyond, level, bound)

    def _written(self, lower: fmpq, upper: fmpq) -> ValueBounds:
        """Rounded outward to the digits that a document shows."""
        return ValueBounds(round_down(lower, self.digits + 3), round_up(upper, self.digits + 3))


def ending_at(last_zero: Real, digits: int, solve: Callable[[fmpq], LiftedStep]) -> LiftedStep:
    """The step that `solve` gives for this last zero, or for a rational near enough above it."""
    while True:
        end = around(last_zero, digits)
        step = solve(end.upper)
        shortfall = 2 * end.radius / step.last_zero_tolerance()
        if shortfall <= 1:
            return step
        digits += floor_log10(shortfall) + 2


def guard_for_tilt(ripples: int, last_zero: fmpq) -> int:
    """Extra digits that leave the lift far below what a tilt changes between one zero and the next."""
    return 2 * len(str(4 * ripples)) - floor_log10(last_zero * (HALF - last_zero)) + 3


def _shortened(knots: list[fmpq], digits: int) -> list[fmpq]:
    """p is flat at an inner knot, so half the digits place it well enough."""
    spacings = np.diff(_estimates(knots))
    inner = _rounded(knots[1:-1], np.minimum(spacings[:-1], spacings[1:]), digits // 2 + 3)
    return [knots[0], *inner, knots[-1]]


def _estimates(values: list[fmpq]) -> Array:
    return np.array(list(map(float, map(arb, values))))


def _rounded(values: list[fmpq], scales: Array, places: int) -> list[fmpq]:
    """Each to this many decimal places after the first digit of its scale."""
    exponents = np.floor(np.log10(scales)).astype(int) - places
    return list(map(round_to, values, map(power_of_ten, exponents.tolist())))
