"""The optimal step from an integral equation whose size does not depend on the degree. Nothing is proved.

Put t = 1 - 2x and a = 2 eps. The best odd approximation of sign(t) on |t| >= a has some error L, and the step
in P has error L/(1 + L). Eremenko and Yuditskii's conformal map, from "Uniform approximation of sgn(x) by
polynomials and entire functions", has one unknown: an even function Y with Y(0) = artanh a, and

    arccosh(cosh(s)/L) = n Y(s) + (1/2 pi) integral of log|sinh(Y(s) + Y(r))/sinh(Y(s) - Y(r))| / cosh(r) dr.

With t^2 = sin^2 theta + a^2 cos^2 theta, the ripples are L cos(n theta + lead(theta)), where

    lead(theta) = (1/pi) integral of arctan(tan(theta)/tanh Y(r)) / cosh(r) dr.

That angle is their phase, which is no phase of a circuit. At a knot it is a multiple of pi: even at a peak,
odd at a zero, and 0 at the band's edge.
"""

import math
from functools import cache, lru_cache

import numpy as np
from flint import arb, ctx, fmpq
from numpy.typing import NDArray

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.numbers import HALF, power_of_ten
from ..kernel.errors import Undecided
from ..kernel.progress import track
from ..numeric.rationals import natural_log

Array = NDArray[np.float64]

_STEP = 0.125  # of the trapezoid rule
NARROWEST = 1e-7  # n artanh a, below which doubles cannot solve the equation
_NEAREST_END = 120  # digits; the squares of smaller distances, and their inverses, near the range of doubles
_LAST_NODE = 38  # about the s at which the weight 1/cosh(s) falls below the precision of doubles
_SOLVED_LEADS = 256  # from the edge; the later ones are interpolated
_LEAD_DEGREE = 24  # the lead is analytic for Re k > 0, so on [k, 2k] each term gains a factor of about 6


def require_clear_of_ends(end: fmpq, end_is_zero: bool) -> None:
    """Refuse the end of a band, or a last zero, that the searches in doubles cannot tell from 0 or 1/2."""
    if (min(end, HALF - end) if end_is_zero else end) < power_of_ten(-_NEAREST_END):
        place = "the last zero is nearer to 0 or 1/2" if end_is_zero else "eps is nearer to 1/2"
        raise Undecided(f"{place} than 1e-{_NEAREST_END}, which is past the range of the search")


def _log_sinh(x: Array) -> Array:
    x = np.abs(x) + 1e-300
    return np.asarray(x + np.log(-np.expm1(-2 * x) / 2))


def _arccosh_exp(x: Array) -> Array:
    return np.asarray(x + np.log1p(np.sqrt(-np.expm1(-2 * x))))


class Shape:
    """The solution for one degree and one `width`, which is artanh a. `log_level` is log L."""

    def __init__(self, degree: int, width: float) -> None:
        self.degree, self.width = degree, width
        # As L nears 1 a kink forms at s = 0. The nodes sinh s = squeeze sinh(sigma) follow it.
        squeeze = 0.7 * min(1.0, math.sqrt(degree * width))
        sigma = np.arange(0, _LAST_NODE - math.log(squeeze), _STEP)
        self._sinh = squeeze * np.sinh(sigma)
        self._weights = np.where(sigma, 2, 1) * _STEP / np.pi * squeeze * np.cosh(sigma) / (1 + self._sinh**2)
        self._solve()

    def _solve(self) -> None:
        """Newton's method for Y at the nodes and for log L, damped so that Y stays increasing and L < 1."""
        n, sinh, count = self.degree, self._sinh, len(self._sinh)
        log_cosh = np.log1p(sinh**2) / 2
        # log|sinh^2 s - sinh^2 r| cancels the singularity, and its integral is log cosh s. What is left is
        # smooth, and every second node, which skips r = s, integrates it.
        weights = np.add.outer(range(count), range(count)) % 2 * self._weights
        singular = np.log(np.abs(sinh[:, None] ** 2 - sinh**2) + np.eye(count))
        known = (weights * singular).sum(axis=1) - log_cosh
        reach = n * self.width
        log_level = -reach * (n - 1) / n - math.log1p(math.pi * n * math.tanh(self.width) / 2) / 2
        rise = log_cosh / n  # Y - Y(0), kept apart so that it keeps its digits
        for _ in range(60):
            plus = 2 * self.width + rise[:, None] + rise  # Y(s) + Y(r)
            minus = rise[:, None] - rise + np.eye(count)  # Y(s) - Y(r), but finite in the log where r = s
            left = _arccosh_exp(log_cosh - log_level)
            integral = (weights * (_log_sinh(plus) - _log_sinh(minus))).sum(axis=1)
            residual = (reach - left) + n * rise + integral + known
            outer, inner = weights / np.tanh(plus), weights / np.tanh(minus)
            jacobian = np.diag(n + (outer - inner).sum(axis=1)) + outer + inner
            jacobian[:, 0] = 1 / np.tanh(left)  # Y(0) is given, so its column serves for log L
            move = np.linalg.solve(jacobian, -residual)
            change = move[0]
            move[0] = 0
            shrink = max(change / -log_level, *(-np.diff(move) / np.diff(rise)))
            damping = min(1.0, 0.5 / max(shrink, 0.5))
            log_level, rise = log_level + damping * change, rise + damping * move
            if np.abs(np.diff(move) / np.diff(rise)).max() < 1e-6:  # the step just taken has squared this
                self.log_level = float(log_level)
                self._tanh = np.tanh(self.width + rise)
                return
        raise Undecided("the equation for the ripples could not be solved in double precision")

    @property
    def log_height(self) -> float:
        """The natural logarithm of the error in P."""
        return self.log_level - math.log1p(math.exp(self.log_level))

    def _lead(self, theta: Array) -> tuple[Array, Array]:
        """lead(theta), and its derivative."""
        sine, cosine = np.sin(theta)[:, None], np.cos(theta)[:, None] * self._tanh
        return np.arctan2(sine, cosine) @ self._weights, self._tanh / (sine**2 + cosine**2) @ self._weights

    def _solved_leads(self, numbers: Array) -> Array:
        """The lead where the phase is each of these multiples of pi."""
        n = self.degree
        theta = np.pi * np.maximum(numbers - 0.5, 0) / n  # the lead is at most pi/2, and concave
        for _ in range(100):
            lead, slope = self._lead(theta)
            move = ((np.pi * numbers - n * theta) - lead) / (n + slope)
            theta += move
            if np.abs(move).max() * n < 1e-7:
                break
        return np.asarray(lead + slope * move)

    def _leads(self, count: int) -> Array:
        """Likewise, for the multiples 1 to `count`."""
        done = min(count, _SOLVED_LEADS)
        leads = [self._solved_leads(np.arange(1.0, done + 1))]
        while done < count:
            first, done = done, min(2 * done, count)
            series = np.polynomial.Chebyshev.interpolate(self._solved_leads, _LEAD_DEGREE, [first, done])
            leads.append(series(np.arange(first + 1.0, done + 1)))
        return np.concatenate(leads)

    def _knots(self, count: int) -> list[fmpq]:
        """The x where the phase is pi, 2 pi, and so on. Most of the angle is exact, so x beats doubles."""
        knots = []
        with ctx.workprec(128):
            pi, band, degree, one = arb.pi(), arb(self.width).sech(), arb(self.degree), arb(1)
            for k, lead in enumerate(track(self._leads(count).tolist(), "placing the ripples"), 1):
                cosine = ((pi * k - lead) / degree).cos() * band
                square = cosine * cosine
                knots.append(balls.midpoint(square / (one + (one - square).sqrt()) / 2))
        return knots

    def inner_knots(self) -> list[fmpq]:
        """The first peak, the first zero, and so on to the last zero."""
        return self._knots(self.degree // 2)[::-1]

    def last_zero(self) -> fmpq:
        return self._knots(1)[0]


def _width(eps: fmpq) -> arb:
    """artanh(2 eps), with all its digits however near eps is to 0 or 1/2."""
    with ctx.workprec(64):
        return arb(4 * eps / (1 - 2 * eps)).log1p() / 2


@lru_cache(maxsize=8)  # a search asks for the same few again, at more digits
def shape_for_gap(ripples: int, eps: fmpq) -> Shape:
    """The optimal step for a gap of half-width eps, or for the narrowest one that doubles can solve."""
    return Shape(4 * ripples + 1, max(float(_width(eps)), NARROWEST / (4 * ripples + 1)))


def seems_to_reach(ripples: int, eps: fmpq, goal: fmpq) -> bool:
    """Whether the optimal error seems to be within a goal below 1/2. Levels keep their digits near 1/2."""
    shape = shape_for_gap(ripples, eps)
    with ctx.workprec(64):
        # In a gap that is narrower than the shape's, log L is proportional to the width.
        log_level = _width(eps) / shape.width * shape.log_level
        return bool(log_level.mid() <= -arb((1 - 2 * goal) / goal).log1p().mid())


def shape_for_last_zero(ripples: int, last_zero: fmpq) -> Shape | None:
    """The optimal step whose last zero this is. None if its ripples would come near 1/2, or pass it."""
    degree = 4 * ripples + 1

    @cache
    def log_ratio(log_width: float) -> float:
        return natural_log(Shape(degree, math.exp(log_width)).last_zero() / last_zero)

    narrowest = math.log(1e-3 / degree)
    high = math.log(natural_log(1 / last_zero - 1) / 2) + 1e-9  # where the band itself ends at the zero
    # The last half ripple is about this wide.
    low = high - min(1.0, 1e-8 + 8 / (degree * math.exp(high)) ** 2)
    while low > narrowest and log_ratio(low) <= 0:
        high, low = low, low - 3 * (high - low)
    low = max(low, narrowest)
    if high <= narrowest or log_ratio(low) <= 0:
        return None
    from scipy.optimize import brentq

    return Shape(degree, math.exp(brentq(log_ratio, low, high, xtol=1e-11)))
