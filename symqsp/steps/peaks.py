"""Locates the peaks of the step with given zeros: first in doubles, then by Newton's method in balls."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from flint import ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.interpolant import BallInterpolant, peak_heights
from ..kernel.arithmetic.intervals import Interval, ValueBounds
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_down, round_up
from ..kernel.claims.interpolants import PeakBox
from ..kernel.progress import track
from ..numeric.rationals import bits_for, round_to, to_float, to_rational

_ROUNDS_IN_DOUBLES = 60  # enough even if every round is a bisection
_SETTLED = 1e-8  # a relative step of Newton's method, whose square is below what doubles resolve
_NEGLIGIBLE_LOG = -100  # of a relative term; far smaller ones would underflow, which is slow
_NEWTON_MARGIN = 100  # over the estimate step^2/distance of what a step of Newton's method leaves
_BISECTIONS = 200  # allowed before Newton's method takes hold


def estimate_peaks(true: BallInterpolant) -> list[fmpq]:
    """A point in each gap, near its peak. Where doubles cannot resolve a gap, it is the gap's centre."""
    zeros = true.zeros.centres
    roots = np.array([0.0, *map(to_float, zeros)])
    orders = np.array([1.0] + [2.0] * len(zeros))
    logs = np.array([float(c.mid().log()) for c in true.cofactor[0].coeffs()])
    powers = np.arange(len(logs))

    def log_derivatives(x: float) -> tuple[float, float]:
        """(log p)' and (log p)''. The cofactor's are moments of its terms, which are all positive."""
        inverses, y = 1 / (x - roots), np.float64(0.5) - x
        sizes = logs + powers * np.log(y)
        weights = np.exp(np.maximum(sizes - sizes.max(), _NEGLIGIBLE_LOG))
        weights /= weights.sum()
        mean = np.sum(weights * powers)
        variance = np.sum(weights * (powers - mean) ** 2)
        first = np.sum(orders * inverses) - mean / y
        return first, (variance - mean) / y**2 - np.sum(orders * inverses**2)

    def estimate(a: fmpq, b: fmpq) -> fmpq:
        low, high = to_float(a), to_float(b)
        x, tolerance = (low + high) / 2, _SETTLED * (high - low)
        for _ in range(_ROUNDS_IN_DOUBLES):
            slope, curvature = log_derivatives(x)
            low, high = (x, high) if slope > 0 else (low, x)
            step = -slope / curvature
            if abs(step) <= tolerance and a < to_rational(float(x + step)) < b:
                return to_rational(float(x + step))
            x = x + step if low < x + step < high else (low + high) / 2
        return (a + b) / 2

    with np.errstate(all="ignore"):
        return [estimate(a, b) for a, b in pairwise([fmpq(0), *zeros])]


def find_peaks(true: BallInterpolant, estimates: Sequence[fmpq], digits: int) -> list[PeakBox] | None:
    """Every peak to `digits` digits, or None if the precision does not suffice."""
    brackets = []
    for (a, b), x in zip(
        pairwise([fmpq(0), *true.zeros.centres]), track(estimates, "locating peaks"), strict=True
    ):
        bracket = _bracket(true, Interval(a, b), x, digits)
        if bracket is None:
            return None
        brackets.append(bracket)
    peaks = []
    for bracket, height in zip(brackets, peak_heights(true.zeros, brackets), strict=True):
        if height is None or height.upper > height.lower * (1 + power_of_ten(-digits - 1)):
            return None
        # The extra unit in the last place lets another checker's balls fit as well.
        spare = power_of_ten(-digits - 2)
        lower = round_down(height.lower * (1 - spare), digits + 3)
        peaks.append(PeakBox(bracket, ValueBounds(lower, round_up(height.upper * (1 + spare), digits + 3))))
    return peaks


def _bracket(true: BallInterpolant, gap: Interval, x: fmpq, digits: int) -> ValueBounds | None:
    """Newton's method on p' from x, with bisection wherever it would leave the interval that is left."""
    low, high = gap
    for _ in range(bits_for(digits) + _BISECTIONS):
        distance = min(x - gap.lower, gap.upper - x)  # the scale on which p varies
        width = power_of_ten(floor_log10(distance) - digits - 1)
        taylor = true.taylor(x, 3)
        low, high = (x, high) if taylor[1].mid() > 0 else (low, x)
        guess = None
        if taylor[2] < 0:
            with ctx.workprec(true.bits):
                step = balls.midpoint(-taylor[1] / (2 * taylor[2]))
            guess = round_to(x + step, width / 10)
            if _NEWTON_MARGIN * step * step <= width * distance:
                return ValueBounds(guess - width, guess + width)
        x = guess if guess is not None and low < guess < high else (low + high) / 2
    return None
