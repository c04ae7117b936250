"""Chebyshev series as arrays of doubles. These are guesses, and decide nothing."""

import math
from collections.abc import Sequence

import numpy as np
from flint import fmpq, fmpq_poly, fmpz_poly
from numpy.typing import NDArray

from ..kernel.arithmetic import chebyshev
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from .rationals import to_float, to_rational

Vector = NDArray[np.float64]
Indices = NDArray[np.int64]

_WIDE_PI = np.arccos(np.longdouble(-1))
_REACH = 12
_OFFSETS = np.arange(1 - _REACH, _REACH + 1)
_WEIGHTS = np.array([(-1) ** k * math.comb(2 * _REACH - 1, k) for k in range(2 * _REACH)], dtype=float)


def widened(values: Sequence[fmpq]) -> Vector:
    """The values as long doubles, which on most machines have 11 more bits than doubles."""
    heads = [to_float(value) for value in values]
    rests = [to_float(value - to_rational(head)) for value, head in zip(values, heads, strict=True)]
    return np.asarray(np.array(heads, dtype=np.longdouble) + np.array(rests))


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

    def __init__(self, terms: Vector, oversampling: int = 8) -> None:
        self.terms, self.cells = terms, oversampling << max(len(terms), 4).bit_length()
        self.samples = np.fft.rfft(terms, 2 * self.cells).real  # at `extrema`
        self._padded = np.pad(self.samples, _REACH, mode="reflect")
        slope = np.abs(np.diff(self.samples)).max() * self.cells / np.pi
        size = np.abs(self.samples).max()
        self.noise = float(np.ldexp(4 * size + slope, -52))  # about a value's error
        self.rounding = float(np.ldexp(size, -52) + slope * np.finfo(np.longdouble).eps)  # at long doubles

    def __call__(self, ts: Vector) -> Vector:
        place = np.arccos(np.clip(ts, -1, 1)) * (self.cells / _WIDE_PI).astype(ts.dtype)
        cell = np.minimum(place.astype(int), self.cells - 1)
        inside = np.clip((place - cell).astype(float), 1e-30, 1 - 2e-16)
        # Differences from the nearest sample are small, and so is their rounding.
        own, top, bottom = self._padded[cell + _REACH], np.zeros(len(ts)), np.zeros(len(ts))
        for offset, weight in zip(_OFFSETS, _WEIGHTS, strict=True):
            share = weight / (inside - offset)
            top += share * (self._padded[offset + _REACH :].take(cell) - own)
            bottom += share
        return np.asarray(own + top / bottom)
