"""Chebyshev series as arrays of doubles. These are guesses, and decide nothing."""

import math
from functools import cache

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly
from numpy.typing import NDArray

from ..kernel.arithmetic import balls, chebyshev
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.threads import in_threads
from .pairs import Pairs

Vector = NDArray[np.float64]
Indices = NDArray[np.int64]

PLACE_ROUNDING = 2.0**-62  # of an angle: a few last bits of its distance from the nearest knot
_KNOTS = 2**12  # equally spaced angles from 0 to pi, whose cosines are held as pairs
_BLOCK = 2**14  # points at a time, so that their work stays in the cache
_REACH = 12
_OFFSETS = np.arange(1 - _REACH, _REACH + 1)
_WEIGHTS = np.array([(-1) ** k * math.comb(2 * _REACH - 1, k) for k in range(2 * _REACH)], dtype=float)


def extrema(count: int) -> Vector:
    """cos(pi j/count) for j = 0..count, symmetric about 0."""
    return np.sin(np.pi * (0.5 - np.arange(count + 1) / count))


def fast_length(least: int) -> int:
    """A length, not far above `least`, with no large prime factor."""
    unit = 1 << max(least.bit_length() - 4, 0)
    return -(-least // unit) * unit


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


@cache
def _knots() -> Pairs:
    """The cosines of the knots up to pi/2, as products of two short tables."""
    split = math.isqrt(_KNOTS)

    def table(indices: range) -> list[Pairs]:
        with ctx.workprec(128):
            sines, cosines = zip(*(arb.sin_cos_pi_fmpq(fmpq(j, _KNOTS)) for j in indices), strict=True)
        return [Pairs.of(list(map(balls.midpoint, part))) for part in (sines, cosines)]

    high, low = np.divmod(np.arange(_KNOTS // 2 + 1), split)
    sines, cosines = (
        coarse.take(high).times(fine.take(low))
        for coarse, fine in zip(table(range(0, _KNOTS, split)), table(range(split)), strict=True)
    )
    difference = cosines.plus(sines.scaled(-1))
    return Pairs.exact(difference.heads).plus(Pairs.exact(difference.tails))


def _angles(ts: Pairs) -> tuple[Indices, Vector]:
    """arccos t in steps between knots: the nearest knot, and the rest, which has all the bits of a double."""
    signs = np.where(ts.heads < 0, -1, 1)
    ts = ts.scaled(signs)
    below_one = np.maximum((1 - ts.heads) - ts.tails, 0)
    rough = 2 * np.arcsin(np.sqrt(np.minimum(below_one, 1) / 2))
    knots = np.rint(rough * (_KNOTS / np.pi)).astype(np.int64)
    # cos a - cos b = 2 sin((a + b)/2) sin((b - a)/2).
    slopes = 2 * np.sin((rough + knots * (np.pi / _KNOTS)) / 2)
    falls = _knots().take(knots).less(ts)
    rests = np.where(knots > 0, 2 * np.arcsin(falls / np.where(knots > 0, slopes, np.inf)), rough)
    return np.where(signs < 0, _KNOTS - knots, knots), signs * rests * (_KNOTS / np.pi)


class Series:
    """A Chebyshev series on [-1, 1]. One transform makes each later value cheap, whatever the degree."""

    def __init__(self, terms: Vector, oversampling: int = 8) -> None:
        self.terms, self.cells = terms, oversampling * fast_length(max(len(terms), 7) + 1)
        self.samples = np.fft.rfft(terms, 2 * self.cells).real  # at `extrema`
        self._padded = np.pad(self.samples, _REACH, mode="reflect")
        slope = np.abs(np.diff(self.samples)).max() * self.cells / np.pi
        size = np.abs(self.samples).max()
        self.noise = float(np.ldexp(4 * size + slope, -52))  # about a value's error
        self.rounding = float(np.ldexp(size, -52) + slope * PLACE_ROUNDING)  # if the place is a pair

    def __call__(self, ts: Vector | Pairs) -> Vector:
        pairs = ts if isinstance(ts, Pairs) else Pairs.exact(np.asarray(ts, dtype=float))
        starts = range(0, max(len(pairs.heads), 1), _BLOCK)
        blocks = [pairs.take(slice(start, start + _BLOCK)) for start in starts]
        _knots()  # they take balls, which no other thread may
        return np.concatenate(list(in_threads(self._at, blocks)))

    def _at(self, ts: Pairs) -> Vector:
        knots, rests = (part * (self.cells / _KNOTS) for part in _angles(ts))
        cell = np.clip((knots + rests).astype(int), 0, self.cells - 1)
        inside = np.clip((knots - cell) + rests, 1e-30, 1 - 2e-16)
        # Differences from the nearest sample are small, and so is their rounding.
        own, top, bottom = self._padded[cell + _REACH], np.zeros(len(cell)), np.zeros(len(cell))
        for offset, weight in zip(_OFFSETS.tolist(), _WEIGHTS.tolist(), strict=True):
            share = weight / (inside - offset)
            top += share * (self._padded[offset + _REACH :].take(cell) - own)
            bottom += share
        return np.asarray(own + top / bottom)
