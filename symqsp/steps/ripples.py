"""The critical points of an optimal step, and the moves that level its ripples further. Nothing is proved.

As in `equation`, t = 1 - 2x, a = tanh(width), and t^2 = sin^2 theta + a^2 cos^2 theta. The ripples follow
cos(n theta + lead(theta)). That angle is their phase, which is no phase of a circuit, and its derivative is
their speed. At a knot the phase is a multiple of pi: even at a peak, odd at a zero, and 0 at the band's edge.
"""

import math

import numpy as np
from flint import ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.progress import track
from .equation import Array, Shape

_BLOCK_ENTRIES = 10**6  # of the differentiation matrix that are held at once


class Ripples:
    """The knots 0, first peak, first zero, ..., last zero, and then the band's edge unless `end_is_zero`."""

    def __init__(self, shape: Shape, end_is_zero: bool) -> None:
        self._shape, self._end_is_zero = shape, end_is_zero
        self._multiples_of_pi = np.arange(shape.degree // 2 + 1, -1, -1)  # the phase over pi, from the edge
        self._leads, self._speeds = shape.leads_and_speeds(self._multiples_of_pi.astype(float))
        self.log_height = shape.log_height

    def inner_knots(self) -> list[fmpq]:
        inner = slice(1, -2 if self._end_is_zero else -1)
        pairs = zip(self._multiples_of_pi[inner].tolist(), self._leads[inner].tolist(), strict=True)
        with ctx.workprec(128):
            return [balls.midpoint(self._shape.knot(number, lead)) for number, lead in pairs]

    def correction(self, residuals: Array) -> Array:
        """The moves of the inner knots that cancel these residuals of the values, in units of the height."""
        if not self._end_is_zero:
            return self._moves(residuals[:, None])[1:-1, 0]
        # The edge is free, so its value is chosen to keep the last zero where it is.
        at_edge = np.append(np.zeros(len(residuals)), 1)  # a unit residual at the edge alone
        plain, by_edge = self._moves(np.column_stack([np.append(residuals, 0), at_edge])).T
        last_zero = -2  # the edge comes after it
        return np.asarray(plain - by_edge * plain[last_zero] / by_edge[last_zero])[1:last_zero]

    def _moves(self, residuals: Array) -> Array:
        """One step of Remez's method. The change is t q(v), with v = sin^2 theta, in barycentric form."""
        shape = self._shape
        band_length = 1 / math.cosh(shape.width) ** 2  # 1 - a^2, so that t^2 = a^2 + band_length v
        theta = (np.pi * self._multiples_of_pi - self._leads) / shape.degree
        sines, cosines = np.sin(theta) ** 2, np.cos(theta) ** 2
        t = np.sqrt(sines + math.tanh(shape.width) ** 2 * cosines)
        signs = 1.0 - 2 * (self._multiples_of_pi % 2)
        weights = signs / (t * self._speeds**2)  # in closed form, since the knots are the roots of p'
        weights[[0, -1]] /= 2
        by_height = (signs > 0) / t  # what a change of the common height does to q
        q = -residuals / t[:, None]
        # Change the height so that weights @ q = 0. The interpolant of q then loses its top term.
        q -= np.outer(by_height, weights @ q / (weights @ by_height))
        slopes = np.empty_like(q)
        blocks = np.array_split(np.arange(len(t)), len(t) ** 2 // _BLOCK_ENTRIES + 1)
        for rows in track(blocks, "levelling"):
            is_nearer_x_0 = theta[rows, None] > np.pi / 4  # where cosines hold more digits than sines
            gaps = np.where(is_nearer_x_0, cosines - cosines[rows, None], sines[rows, None] - sines)
            gaps[np.arange(len(rows)), rows] = np.inf
            pulls = weights / gaps
            slopes[rows] = (pulls @ q - pulls.sum(axis=1)[:, None] * q[rows]) / weights[rows, None]
        # A critical point moves in v by minus the change's slope, over the ripple's second derivative.
        curvatures = -signs * self._speeds**2 / 8  # that derivative, times v (1 - v)
        change_slopes = t[:, None] * slopes + q * (band_length / (2 * t))[:, None]  # of t q, in v
        x_per_slope = band_length * sines * cosines / (4 * t * curvatures)  # as dx/dv = -band_length/(4t)
        return np.asarray(change_slopes * x_per_slope[:, None])
