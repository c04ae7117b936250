"""Levels ripples that are too high for an optimal step, up to a given last zero. Nothing here is proved.

A symmetric p has p'(x) = A prod (v - v_k), with v = x(1 - x) and one factor for each of its 2l critical
points in (0, 1/2). Its ripples are level when p rises or falls by the same amount between neighbouring
critical points. Each rise is an integral of a product, so its logarithm has no cancellation, at any
degree and any height. Newton's method levels the logarithms. Its steps are dense, so it serves only where the
integral equation cannot: for ripples near 1/2 or above.
"""

import math
from collections.abc import Iterator

import numpy as np
from flint import fmpq

from ..kernel.arithmetic.numbers import HALF
from ..kernel.errors import Undecided
from ..kernel.limits import afford
from ..kernel.progress import track
from ..numeric.rationals import to_float, to_rational
from .equation import Array

_ABSCISSAE, _WEIGHTS = np.polynomial.legendre.leggauss(10)  # Gauss-Legendre, between two knots
_CENTRAL_PANELS = 64  # between the last zero and 1/2, where p' grows steeply
_BLOCK_ENTRIES = 20_000  # pairs of an interval and a critical point that are held at once


def chebyshev_start(ripples: int, count: int, end: float) -> Array:
    """The first `count` extrema of a Chebyshev polynomial in v, scaled so that the next one is `end`."""
    sines = np.sin(np.arange(1, count + 2) * math.pi / (4 * ripples + 2))
    v = end * (1 - end) * (sines[:-1] / sines[-1]) ** 2
    return np.asarray(2 * v / (1 + np.sqrt(1 - 4 * v)), dtype=np.float64)


class Levelling:
    """Level the ripples up to the last zero `end`."""

    def __init__(self, ripples: int, end: fmpq) -> None:
        self._free = 2 * ripples - 1
        afford(ripples**2, 0, "a quarter of the levelling matrix")  # numpy needs less headroom than FLINT
        self._end = to_float(end)
        self._half_gap = to_float(HALF - end)  # which keeps its digits where the end rounds to 1/2
        self.points = chebyshev_start(ripples, self._free, self._end)
        self._solve()

    def inner_knots(self) -> list[fmpq]:
        return list(map(to_rational, self.points))

    def _quadrature(self) -> Iterator[tuple[slice, Array, Array, Array]]:
        """For blocks of intervals between knots: v - v_k and the weight at each node, and log integrals."""
        knots = self._knots()
        roots = knots[1:]
        block = max(1, _BLOCK_ENTRIES // len(self.points))
        for start in range(0, len(knots) - 1, block):
            rows = slice(start, min(start + block, len(knots) - 1))
            left = knots[rows, None]
            half = np.diff(knots[rows.start : rows.stop + 1])[:, None] / 2
            offset = (half * (1 + _ABSCISSAE))[:, :, None]
            # Differences of knots come first, so that close knots keep their digits.
            differences = (left - roots)[:, None, :] + offset
            complements = ((0.5 - left) + (0.5 - roots))[:, None, :] - offset
            gaps = differences * complements  # v - v_k = (x - x_k)(1 - x - x_k)
            logs = self._log_slopes(gaps)
            top = logs.max(axis=1, keepdims=True)
            mass = np.exp(logs - top) * _WEIGHTS * half
            total = mass.sum(axis=1, keepdims=True)
            yield rows, gaps, mass / total, (top + np.log(total))[:, 0]

    def _log_slopes(self, gaps: Array) -> Array:
        """log|p'| up to a constant, from the v - v_k along the last axis."""
        return np.asarray(np.log(np.abs(gaps) * (4 / (self._end * (1 - self._end)))).sum(axis=-1))

    def _linearise(self) -> Array:
        """The logarithms of the rises. Keeps their Jacobian, with a last column for the common height."""
        free = self._free
        self._jacobian = np.full((free + 1, free + 1), -1.0)
        self._logs = np.empty(free + 1)
        for rows, gaps, shares, logs in self._quadrature():
            # Moving a knot changes no rise to first order, because p' vanishes there.
            pull = np.einsum("iq,iqk->ik", shares, 1 / gaps[:, :, :free])
            self._jacobian[rows, :free] = pull * (2 * self.points - 1)
            self._logs[rows] = logs
        return self._logs

    def _knots(self) -> Array:
        return np.concatenate([[0.0], self.points, [self._end]])

    def _solve(self) -> None:
        for _ in track(range(200), "levelling"):
            logs = self._linearise()
            if not np.isfinite(logs).all():
                break
            move = np.linalg.solve(self._jacobian, logs.mean() - logs)[:-1]
            shrink = np.diff(np.concatenate([[0.0], move, [0.0]])) / np.diff(self._knots())
            damping = min(1.0, 0.5 / max(-shrink.min(), 1e-300))  # no interval loses over half its width
            self.points = self.points + move * damping
            if np.ptp(logs) < 1e-5:  # the step just taken has squared this
                self._linearise()  # for the height
                return
        raise Undecided("the ripples could not be levelled in double precision")

    @property
    def log_height(self) -> float:
        """Estimate the natural logarithm of the ripple height, from p(1/2) = 1/2."""
        half = self._half_gap / (2 * _CENTRAL_PANELS)
        roots = np.append(0.5 - self.points, self._half_gap)  # as distances from 1/2, and so are the nodes
        logs = []
        for panel in range(_CENTRAL_PANELS):
            nodes = half * (2 * panel + 1 + _ABSCISSAE[:, None])
            logs.append(self._log_slopes((roots - nodes) * (roots + nodes)) + np.log(_WEIGHTS * half))
        return float(self._logs.mean() - np.logaddexp.reduce(np.concatenate(logs))) - math.log(2)
