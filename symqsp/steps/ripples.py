"""The critical points of an optimal step, and the moves that level its ripples further. Nothing is proved."""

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
        self._numbers = np.arange(shape.degree // 2 + 1, -1, -1)  # the phase over pi, from the edge
        self._leads, self._speeds = shape.leads_and_speeds(self._numbers.astype(float))
        self.log_height = shape.log_height

    def inner_knots(self) -> list[fmpq]:
        inner = slice(1, -2 if self._end_is_zero else -1)
        pairs = zip(self._numbers[inner].tolist(), self._leads[inner].tolist(), strict=True)
        with ctx.workprec(128):
            return [balls.midpoint(self._shape.knot(number, lead)) for number, lead in pairs]

    def correction(self, residuals: Array) -> Array:
        """The moves of the inner knots that cancel these residuals of the values, in units of the height."""
        if not self._end_is_zero:
            return self._moves(residuals[:, None])[1:-1, 0]
        # The edge is free, so its value is chosen to keep the last zero where it is.
        at_edge = np.arange(len(residuals) + 1) == len(residuals)
        plain, by_edge = self._moves(np.column_stack([np.append(residuals, 0), at_edge])).T
        return np.asarray(plain - by_edge * plain[-2] / by_edge[-2])[1:-2]

    def _moves(self, residuals: Array) -> Array:
        """One step of Remez's method. The change is t q(v), with v = sin^2 theta, in barycentric form."""
        shape = self._shape
        band = 1 / math.cosh(shape.width) ** 2
        theta = (np.pi * self._numbers - self._leads) / shape.degree
        sines, cosines = np.sin(theta) ** 2, np.cos(theta) ** 2
        t = np.sqrt(sines + math.tanh(shape.width) ** 2 * cosines)
        signs = 1.0 - 2 * (self._numbers % 2)
        weights = signs / (t * self._speeds**2)  # in closed form, since the knots are the roots of p'
        weights[[0, -1]] /= 2
        by_height = (signs > 0) / t  # what a change of the common height does to q
        q = -residuals / t[:, None]
        # The new height is what keeps the degree.
        q -= np.outer(by_height, weights @ q / (weights @ by_height))
        slopes = np.empty_like(q)
        blocks = np.array_split(np.arange(len(t)), len(t) ** 2 // _BLOCK_ENTRIES + 1)
        for rows in track(blocks, "levelling"):
            near_zero = theta[rows, None] > np.pi / 4  # where cosines hold more digits than sines
            gaps = np.where(near_zero, cosines - cosines[rows, None], sines[rows, None] - sines)
            gaps[np.arange(len(rows)), rows] = np.inf
            pulls = weights / gaps
            slopes[rows] = (pulls @ q - pulls.sum(axis=1)[:, None] * q[rows]) / weights[rows, None]
        curvatures = -signs * self._speeds**2 / 8
        change = t[:, None] * slopes + q * (band / (2 * t))[:, None]
        return np.asarray(change * (band * sines * cosines / (4 * t * curvatures))[:, None])
