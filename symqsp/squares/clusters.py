"""Restarts the guesses that are closing in on a cluster of roots.

From afar a cluster looks like one multiple root, to which Aberth's iteration converges only linearly. Its
centre is a simple root of a derivative, and Newton's polygon of the Taylor coefficients there tells how far
from it the roots lie. See Bini and Fiorentino, "Design, analysis, and implementation of a multiprecision
polynomial rootfinder".
"""

import cmath
import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise

from flint import acb, arb, arb_poly, ctx, fmpq_poly

from ..kernel.arithmetic.chebyshev import expand

NUDGE = 1e-9  # guesses are conjugate to within this, so that pairs can share their steps, but not exactly

_ISOLATION = math.log(2)  # seen from one of its guesses, all others lie this much further than a cluster's
_LEAST_GAIN = math.log(2)  # a restart must shrink the cluster this much, so it cannot be repeated for ever
_REACH = 4  # m guesses that close in on a point lie within about m steps of each other; this is the margin


def log_size(value: arb | acb) -> float:
    """The natural logarithm of the modulus, which may lie far outside the range of doubles."""
    mantissa, exponent = value.abs_upper().man_exp()
    return math.log(int(mantissa)) + int(exponent) * math.log(2) if mantissa else -math.inf


def newton_polygon(sizes: Mapping[int, float]) -> Iterator[tuple[int, int, float]]:
    """The edges (k, j, slope) of the upper convex hull of the logarithms of the coefficients, by power.

    Each edge stands for j - k roots whose moduli have about the logarithm -slope.
    """
    corners = [min(sizes)]
    while corners[-1] < max(sizes):
        k = corners[-1]
        corners.append(max((j for j in sizes if j > k), key=lambda j: ((sizes[j] - sizes[k]) / (j - k), j)))
    for k, j in pairwise(corners):
        yield k, j, (sizes[j] - sizes[k]) / (j - k)


def on_circle(radius: arb, count: int) -> list[acb]:
    """Evenly spaced points, in nearly conjugate pairs. None is real."""
    return [radius * acb(cmath.rect(1, math.pi * (2 * i + 1) / count + NUDGE)) for i in range(count)]


class Clusters:
    """For one Chebyshev series, at one precision."""

    def __init__(self, series: fmpq_poly, bits: int) -> None:
        self._series = series
        self._bits = bits + 2 * series.degree()  # monomials cancel under two bits a degree
        self._radii: dict[int, float] = {}  # the logarithm of that at which each guess last restarted

    @cached_property
    def _taylor(self) -> list[arb_poly]:
        """The k-th of these gives the k-th Taylor coefficient at any point."""
        polynomials = [arb_poly(expand(self._series, fmpq_poly([0, 1])))]
        for k in range(1, self._series.degree() + 1):
            polynomials.append(polynomials[-1].derivative() * (1 / arb(k)))
        return polynomials

    def restart(self, roots: list[acb], steps: Mapping[int, acb]) -> dict[int, acb]:
        """Better guesses, by index, for the clusters among those that have just taken these steps."""
        better: dict[int, acb] = {}
        seen: set[int] = set()
        for k, step in steps.items():
            members = [] if k in seen else _cluster_round(roots, k, step)
            if members and seen.isdisjoint(members):
                seen.update(members)
                with ctx.workprec(self._bits):
                    better.update(zip(members, self._placed(roots, members), strict=False))
        return better

    def _placed(self, roots: list[acb], members: list[int]) -> list[acb]:
        """As many guesses, on circles about the centre; or none, if they would be no nearer to it."""
        guesses, count = [roots[j] for j in members], len(members)
        mean = (sum(guesses, acb(0)) / count).mid()
        radius = max(log_size(t - mean) for t in guesses)
        centre = self._centre(mean, count)
        if log_size(centre - mean) > radius:
            return []
        sizes = {k: log_size(self._taylor[k](centre)) for k in range(count + 1)}
        # A root at the very centre has no circle of its own, so it gets one that is lost in the rounding.
        sizes[0] = max(sizes[0], sizes[count] + count * (radius - self._bits))
        edges = list(newton_polygon({k: size for k, size in sizes.items() if size > -math.inf}))
        outermost = -edges[-1][2] if edges else math.inf
        # Guesses may swing far out after a restart, and going back to the same circles would undo progress.
        if outermost > min(radius, *(self._radii.get(j, math.inf) for j in members)) - _LEAST_GAIN:
            return []
        self._radii.update(dict.fromkeys(members, outermost))
        return [(centre + z).mid() for k, j, slope in edges for z in on_circle(arb(-slope).exp(), j - k)]

    def _centre(self, start: acb, count: int) -> acb:
        """The root of the derivative of order count - 1, by Newton's method for as long as that converges."""
        centre, previous = start, math.inf
        for _ in range(self._bits.bit_length() + 2):  # each step doubles the correct bits
            value = self._taylor[count - 1](centre)
            step = (value.mid() / (count * self._taylor[count](centre)).mid()).mid()
            if value.contains(0) or not step.is_finite() or log_size(step) > previous - _LEAST_GAIN:
                break
            centre, previous = (centre - step).mid(), log_size(step)
        return centre


def _cluster_round(roots: list[acb], k: int, step: acb) -> list[int]:
    """The most guesses, if two or more, that lie within reach of guess k and well apart from all others."""
    with ctx.workprec(53):
        distances = sorted((log_size(t - roots[k]), j) for j, t in enumerate(roots))
    stride = log_size(step)
    following = [distance for distance, _ in distances[1:]] + [math.inf]
    for count in range(len(roots), 1, -1):
        diameter = distances[count - 1][0]
        if diameter <= stride + math.log(_REACH * count) and following[count - 1] >= diameter + _ISOLATION:
            return [j for _, j in distances[:count]]
    return []
