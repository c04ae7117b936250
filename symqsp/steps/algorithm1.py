"""Sarkar and Yoder's Algorithm 1, which levels ripples by trading width between two intervals at a time.

The moves are the paper's. The peak heights come from an integral with no cancellation, in place of its
linear system, and a guard and a limit make it stop.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from flint import fmpq

from ..kernel.arithmetic.numbers import HALF, floor_log10
from ..kernel.documents import Estimates
from ..kernel.errors import InputError, Undecided
from ..kernel.exact.constants import Real
from ..kernel.limits import afford
from ..kernel.progress import track
from ..kernel.proofs.double_zeros import in_balls
from ..kernel.proofs.gaps import error_scale
from ..kernel.records import Claim
from ..messages import Message
from ..numeric.rationals import round_nearest, to_float, to_rational
from .bands import LowerBand, around, band_for, magnitude
from .claims import LiftedStep, ending_at, guard_for_tilt, with_goal
from .double_zeros import solve_for_lifting
from .equation import Array, require_clear_of_ends, shape_for_gap
from .levelling import chebyshev_start
from .optimal import estimate_least_ripples

_ROUNDS_PER_RIPPLE = 400  # the limit that makes it stop
_TRAPEZOID_STEP = 0.25  # in log y
_LATEST_ZERO = 0.5 - 1e-15  # a later one may round to 1/2, and gives the peaks the same ratios as this
_CLOSEST_ZEROS = 2e-13  # beside the last zero; doubles cannot place a peak between closer ones
_DEGREES_TRIED = 8  # for a goal, from the optimal method's least degree up
_DOUBLE_BITS = 64  # a few more than a double holds


def log_peaks(zeros: Array, which: Array | list[int]) -> Array:
    """Estimate log p at the peaks numbered `which`, from 0.

    With w(u) = (u - 1) prod (u - u_i)^2, Hermite's remainder for u^(-1/2) gives
    p = (t |w(u)| / pi) * integral over y > 0 of dy / ((u + y^2) |w(-y^2)|).
    """
    index = np.asarray(which, dtype=int)
    ends = np.concatenate([[0.0], zeros])
    u_ends = (1 - 2 * ends) ** 2  # the roots of w, where u = t^2 and t = 1 - 2x
    # Zeros near 0 keep their digits only in u - 1, so differences are taken in s = u - origin.
    origin, s_ends = (1, 4 * ends * (ends - 1)) if zeros[-1] < 1 / 4 else (0, u_ends)
    powers = np.concatenate([[1.0], np.full(len(zeros), 2.0)])  # their multiplicities
    log_y = np.arange(math.log(1 - 2 * zeros[-1]) - 30, 8, _TRAPEZOID_STEP)
    y_squared = np.exp(2 * log_y)
    log_mass = log_y - np.log(y_squared[:, None] + u_ends) @ powers
    mass = np.exp(log_mass - log_mass.max()) * _TRAPEZOID_STEP

    low, high = s_ends[index + 1], s_ends[index]
    s = (low + high) / 2
    for _ in range(30):  # Newton's method on log p, which is concave near a peak
        u = s + origin
        near, far = 1 / (s[:, None] - s_ends), 1 / (u[:, None] + y_squared)
        slope = near @ powers + 0.5 / u - (far**2 @ mass) / (far @ mass)
        move = slope / (near**2 @ powers + 0.5 / u**2)
        s = np.clip(s + move, (s + low) / 2, (s + high) / 2)
        if (np.abs(move) <= 1e-6 * (high - low)).all():
            break
    u = s + origin
    integral = (1 / (u[:, None] + y_squared)) @ mass
    log_w = np.log(np.abs(s[:, None] - s_ends)) @ powers
    return np.asarray(log_w + np.log(np.sqrt(u) * integral / math.pi) + log_mass.max(), dtype=np.float64)


def _iterate(zeros: Array, kappa: float) -> Array:
    """The paper's ITERATE: widen the lowest peak's interval at the expense of the highest one's."""
    heights = log_peaks(zeros, np.arange(len(zeros), dtype=np.float64))
    highest, lowest = int(heights.argmax()), int(heights.argmin())
    if highest == lowest:
        return zeros
    widths = np.diff(zeros, prepend=0.0)
    shift = min(widths[lowest], widths[highest]) / 4 * (-1 if highest < lowest else 1)
    while abs(shift) >= kappa:
        moved = zeros.copy()
        moved[min(lowest, highest) : max(lowest, highest)] += shift
        # The guard: four moves of a quarter would close the interval.
        still_open = np.diff(moved, prepend=0.0)[highest] > abs(shift) / 2
        if still_open and np.diff(log_peaks(moved, [lowest, highest]))[0] >= 0:
            zeros = moved
        elif abs(shift) == kappa:
            break
        else:
            shift = math.copysign(max(abs(shift) / 2, kappa), shift)
    return zeros


def chebyshev_zeros(ripples: int, last_zero: fmpq) -> list[fmpq]:
    """A start that does not stall the algorithm, as equal spacing does."""
    require_clear_of_ends(last_zero, end_is_zero=True)
    afford(ripples**2, 0, "the table of Algorithm 1")
    critical_points = chebyshev_start(ripples, 2 * ripples - 1, to_float(last_zero))
    return [*map(to_rational, critical_points[1::2]), last_zero]


def algorithm1(start: list[fmpq], kappa: fmpq) -> tuple[list[fmpq], int]:
    """The zeros at which the algorithm stops, and the rounds that it took. The last zero never moves."""
    ripples, last_zero = len(start), start[-1]
    require_clear_of_ends(last_zero, end_is_zero=True)
    zeros = np.minimum(list(map(to_float, start)), _LATEST_ZERO)
    if np.diff(zeros, prepend=0.0).min() < _CLOSEST_ZEROS * zeros[-1]:
        raise Undecided("two zeros are too near each other, or 0, for Algorithm 1, which moves in doubles")
    smallest = max(to_float(min(kappa, HALF)), 1e-14 * zeros[-1])  # doubles would lose a much smaller move
    rounds = 0
    for rounds in track(range(1, _ROUNDS_PER_RIPPLE * ripples + 1), "Algorithm 1"):  # noqa: B007
        previous, zeros = zeros, _iterate(zeros, smallest)
        if np.array_equal(previous, zeros):
            break
    return [*(round_nearest(to_rational(a), 15) for a in zeros[:-1]), last_zero], rounds


def _lifted(
    start: list[fmpq], kappa: fmpq, digits: int, band: LowerBand | None
) -> tuple[LiftedStep, Estimates]:
    """The algorithm's result as an exact member, which ends at the edge of a `band` or at its last zero."""
    zeros, rounds = algorithm1(start, kappa)
    guard = 0
    if not band:
        last_width = zeros[-1] - (zeros[-2] if len(zeros) > 1 else 0)
        guard = guard_for_tilt(len(zeros), zeros[-1]) - floor_log10(last_width)
    solved, draft = solve_for_lifting(zeros, digits + guard, [band.inner] if band else [])
    heights = [peak.value.centre for peak in solved.peaks]
    ratio = round_nearest(max(heights) / min(heights), 6)
    estimates = Estimates({"ripple_ratio": ratio, "rounds": fmpq(rounds), "kappa": kappa})
    return LiftedStep(draft, digits, guard, band), estimates


def claims_with_last_zero(
    start: Callable[[fmpq], list[fmpq]], last_zero: Real, kappa: fmpq, digits: int, form: str
) -> list[Claim]:
    """The algorithm's ripple, from the zeros that `start` gives for a rational last one."""

    @cache
    def lifted(end: fmpq) -> tuple[LiftedStep, Estimates]:
        return _lifted(start(end), kappa, digits, None)

    step = ending_at(last_zero, digits, lambda end: lifted(end)[0])
    _, estimates = lifted(step.points[-1])
    return [*step.claims_with_last_zero("algorithm1", form, last_zero), estimates]


def claims_from(zeros: Sequence[Real], eps: Real | None, kappa: fmpq, digits: int, form: str) -> list[Claim]:
    """The algorithm's result from these zeros: its ripple, or with `eps` its error."""
    moving, last_zero = in_balls(zeros, _DOUBLE_BITS).centres[:-1], zeros[-1]
    if eps is None:
        return claims_with_last_zero(lambda end: [*moving, end], last_zero, kappa, digits, form)
    if last_zero >= HALF - eps:
        raise InputError("the last zero must lie before the gap, so below 1/2 - eps, for Algorithm 1")
    fine = digits - magnitude(HALF - eps - last_zero)  # so that the rationals keep that order
    step, estimates = _lifted([*moving, around(last_zero, fine).upper], kappa, digits, band_for(eps, fine))
    return [*step.claims_with_gap("algorithm1", form, step.p.degree), estimates]


def _lifted_for_gap(ripples: int, eps: Real, kappa: fmpq, digits: int) -> tuple[LiftedStep, Estimates]:
    """The algorithm needs a last zero: take the optimal draft's."""
    band = band_for(eps, digits)
    require_clear_of_ends(band.inner, end_is_zero=False)
    last_zero = round_nearest(shape_for_gap(ripples, band.design_eps).last_zero(), 12)
    return _lifted(chebyshev_zeros(ripples, last_zero), kappa, digits, band)


def claims_with_gap(degree: int, eps: Real, kappa: fmpq, digits: int, form: str) -> list[Claim]:
    """The algorithm's error outside the gap, at this degree."""
    step, estimates = _lifted_for_gap((degree - 1) // 4, eps, kappa, digits)
    return [*step.claims_with_gap("algorithm1", form, degree), estimates]


def claims_with_goal(eps: Real, goal: Real, kappa: fmpq, digits: int, form: str) -> list[Claim]:
    """Try the optimal method's least degree, and the next few."""
    wanted = goal / error_scale(form)
    least = max(estimate_least_ripples(eps, wanted), 1)
    for ripples in range(least, least + _DEGREES_TRIED):
        step, estimates = _lifted_for_gap(ripples, eps, kappa, digits)
        if step.ceiling() <= wanted:
            claims = step.claims_with_gap("algorithm1", form, step.p.degree)
            return [*with_goal(claims, goal), estimates]
    raise Undecided(
        Message("Algorithm 1 stalls short of that error; lower {--kappa}, or use {--method:equiripple}")
    )
