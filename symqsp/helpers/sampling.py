"""Chebyshev series as arrays of doubles. These are guesses, and decide nothing."""

import math

import numpy as np
from flint import fmpq, fmpq_poly, fmpz_poly
from numpy.typing import NDArray

from ..kernel.arithmetic import chebyshev
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly

Vector = NDArray[np.float64]

_REACH = 12
_OFFSETS = np.arange(1 - _REACH, _REACH + 1)
_WEIGHTS = np.array([(-1) ** k * math.comb(2 * _REACH - 1, k) for k in range(2 * _REACH)], dtype=float)


def extrema(count: int) -> Vector:
    """cos(pi j/count) for j = 0..count, symmetric about 0."""
    return np.sin(np.pi * (0.5 - np.arange(count + 1) / count))


def from_extrema(values: Vector) -> Vector:
    """The Chebyshev coefficients of the interpolant at `extrema`."""
    terms = np.fft.rfft(np.concatenate([values, values[-2:0:-1]])).real / (len(values) - 1)
    terms[[0, -1]] /= 2
    return terms


def as_vector(p: Poly, unit: fmpq) -> Vector:
    """p's coefficients over `unit`, a power of two."""
    shift = 100 - p.top_bit()
    integers = [float(int(c)) for c in chebyshev.scaled_integers(p.terms, shift).coeffs()] or [0.0]
    with np.errstate(over="ignore"):
        return np.ldexp(integers, max(-3000, min(3000, -shift - log2(unit))))


def as_terms(vector: Vector, unit: fmpq) -> fmpq_poly:
    """The vector times `unit`, to 80 bits of its largest entry."""
    shift = 80 - math.frexp(np.abs(vector).max())[1]
    return fmpq_poly(fmpz_poly(list(map(int, np.ldexp(vector, shift).tolist())))) * (
        unit * power_of_two(-shift)
    )


class Series:
    """A Chebyshev series on [-1, 1]. One transform makes each later value cheap, whatever the degree."""

    def __init__(self, terms: Vector) -> None:
        self.terms, self.cells = terms, 8 << max(len(terms), 4).bit_length()
        self.samples = np.fft.rfft(terms, 2 * self.cells).real  # at `extrema`
        self._padded = np.pad(self.samples, _REACH, mode="reflect")
        slope = np.abs(np.diff(self.samples)).max() * self.cells / np.pi
        self.noise = float(np.ldexp(4 * np.abs(self.samples).max() + slope, -52))  # about a value's error

    def __call__(self, ts: Vector) -> Vector:
        place = np.arccos(np.clip(ts, -1, 1)) * (self.cells / np.pi)
        cell = np.minimum(place.astype(int), self.cells - 1)
        inside, top, bottom = np.clip(place - cell, 1e-30, 1 - 2e-16), np.zeros(len(ts)), np.zeros(len(ts))
        for offset, weight in zip(_OFFSETS, _WEIGHTS, strict=True):
            share = weight / (inside - offset)
            top += share * self._padded[cell + (offset + _REACH)]
            bottom += share
        return top / bottom
