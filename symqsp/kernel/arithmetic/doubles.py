"""The only place where floating point decides anything. docs/rounding.md proves each bound.

Every operation that a bound counts is numpy's elementwise +, - or * on real arrays: one IEEE rounding.
Values are scaled so that nothing overflows, and so that all underflows together cost less than 1.
"""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial

import numpy as np
from flint import arb, ctx, fmpq
from numpy.typing import NDArray

from ..errors import require
from ..progress import track
from ..threads import in_threads
from .stencils import Stencil

Vector = NDArray[np.float64]
Indices = NDArray[np.int64]
Complex = tuple[Vector, Vector]

ROUNDOFF = fmpq(1, 2**53)  # u
_LONGEST_TRANSFORM = 2**30  # the theorem on the transform covers no longer one
_STEP = math.ldexp(17, -57)  # 17u/16: a roundoff, and a sixteenth more for all terms of second order
_STAGE_ERROR = 10 * ROUNDOFF  # 8.3u for a stage of butterflies, and the rest for adding up |c_k| in doubles
_UNDERFLOWS = 1  # at least what all underflows together cost
_CONVEXITY_MARGIN = 17 / 16  # far above the relative error of a sum whose terms have one sign
_ROOT_BITS = 72  # a root of unity is cut to these, and then rounded once, to a double
_COSETS = 8  # of the roots of unity, each with a transform of its own
_NEWTON_STEPS = 5  # any number is valid, since they only guess
_BLOCK = 4096  # cells at a time, so that their models stay in the cache
_STRETCH = 64 * _BLOCK  # samples that are searched for low cells at a time


def is_trustworthy() -> bool:
    """Whether doubles round to nearest with 53 bits, just now. Other code can change the rounding mode."""
    one, half_step = np.array([1.0, -1.0] * 17), math.ldexp(1, -53)
    wide = one * (1 + math.ldexp(3, -27))
    expected = [
        (one + one * half_step, one),  # a tie goes to the even neighbour
        (one + one * (1.5 * half_step), one * (1 + 2 * half_step)),
        (one - one * (half_step / 4), one),
        (one + one * (half_step + math.ldexp(1, -100)), one * (1 + 2 * half_step)),  # rounded once only
        (wide * wide - 1, one * one * math.ldexp(3 * 2**25 + 1, -51)),
    ]
    return sys.float_info.mant_dig == 53 and all(np.array_equal(*pair) for pair in expected)


def _times(a: Complex, b: Complex) -> Complex:
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]


def _roots_of_unity(indices: range, cells: int) -> Complex:
    """exp(i pi j/cells) for each index j. Each part is within 2^-54 + 2^-70 of the truth."""
    with ctx.workprec(96):
        pairs = [arb.sin_cos_pi_fmpq(fmpq(j, cells)) for j in indices]
        require(all(part.rad() < arb(2) ** -80 for pair in pairs for part in pair), "Arb lost accuracy")
        sines, cosines = (
            [int((part * 2**_ROOT_BITS).mid().floor().mid().fmpz()) / 2**_ROOT_BITS for part in parts]
            for parts in zip(*pairs, strict=True)
        )
    return np.array(cosines), np.array(sines)


@lru_cache(maxsize=2)
def _root_tables(cells: int) -> tuple[int, Complex, Complex]:
    split = cells.bit_length() // 2
    coarse = _roots_of_unity(range(0, cells + 1, 1 << split), cells)
    return split, coarse, _roots_of_unity(range(1 << split), cells)


def _roots_at(indices: Indices, cells: int) -> Complex:
    """exp(i pi j/cells) for each j up to `cells`, within 4.3u. Each is a product from two short tables."""
    split, coarse, fine = _root_tables(cells)
    high, low = indices >> split, indices & ((1 << split) - 1)
    return _times((coarse[0][high], coarse[1][high]), (fine[0][low], fine[1][low]))


def can_transform(cells: int) -> bool:
    """Whether the rounding bound covers a grid of that many cells."""
    return 2 * cells // _COSETS <= _LONGEST_TRANSFORM


def cosine_sums(coefficients: Sequence[float], scale: int, cells: int) -> tuple[Vector, fmpq]:
    """2^scale sum c_k cos(pi k j/cells) for j = 0..cells, and a bound on the error of each.

    `cells` is a power of two, and at least four times the number of coefficients.
    """
    require(can_transform(cells), "the transform is too long for the rounding bound of doubles")
    length = 2 * cells // _COSETS
    padded = np.zeros(length)
    padded[: len(coefficients)] = np.asarray(coefficients, dtype=np.float64) * math.ldexp(1, scale)

    def twiddles(coset: int, half: int) -> Complex:
        return _roots_at(np.arange(coset * half, cells, _COSETS * half), cells)

    values = np.empty(cells + 1)
    for coset in track(range(_COSETS // 2 + 1), "transforming"):  # the others are mirror images
        sums = _transform(padded, partial(twiddles, coset))
        values[coset::_COSETS] = sums[: len(values[coset::_COSETS])]
        if 0 < coset < _COSETS // 2:
            values[_COSETS - coset :: _COSETS] = sums[: length // 2 - 1 : -1]
    stages = length.bit_length()  # s + 1: the butterflies, and making a coefficient a double
    coefficient_sum = int(np.abs(padded).sum()) + 1
    return values, _STAGE_ERROR * stages * coefficient_sum + _UNDERFLOWS


def _transform(coefficients: Vector, twiddles: Callable[..., Complex]) -> Vector:
    """The real parts of a polynomial at one coset of the roots of unity, by radix 2.

    Entry (q, i) of the table is the sum over t of c[i + t columns] z_q^(t columns), where z_q is point q.
    """
    table = coefficients[None, :], np.zeros((1, len(coefficients)))
    while table[0].shape[1] > 1:
        rows, half = len(table[0]), table[0].shape[1] // 2
        cosines, sines = twiddles(half)
        twiddled = _times((table[0][:, half:], table[1][:, half:]), (cosines[:, None], sines[:, None]))
        # Whichever axis is longer goes last in memory, which only matters for speed.
        merged = [np.empty((2 * rows, half), order="C" if half > rows else "F") for _ in table]
        for whole, kept, moved in zip(merged, table, twiddled, strict=True):
            np.add(kept[:, :half], moved, out=whole[:rows])
            np.subtract(kept[:, :half], moved, out=whole[rows:])
        table = merged[0], merged[1]
    return table[0][:, 0]


def mirrored(values: Vector, reach: int) -> Vector:
    padded = np.pad(values, reach, mode="reflect")
    padded.flags.writeable = False
    return padded


def largest(values: Vector) -> int:
    return int(max(values.max(), -values.min())) + 1


def _as_double_above(value: int) -> float:
    """Enlarged by 2^-40 of itself, which is far more than converting it can lose."""
    return float(value + (value >> 40))


class _Models:
    """Applies a stencil in doubles. Its exact models are within `slack` of the function."""

    def __init__(self, stencil: Stencil, slack: int) -> None:
        self._reach, self._order = stencil.reach, stencil.order
        rows = stencil.weights.tolist()[stencil.reach :]
        self._weights = np.array([[int(w) / 2**stencil.shift for w in row] for row in rows])
        roundings = 2 * np.arange(len(rows)) + 4  # at least those that a term takes
        self._costs = _STEP * roundings * np.abs(self._weights).sum(axis=1)  # per unit of |w_j|
        self._slack = float(slack + (slack >> 40) + _UNDERFLOWS)  # enlarged as in `_as_double_above`

    def __call__(self, samples: Vector, cells: Indices) -> tuple[Vector, Vector]:
        """A column of coefficients for each cell, and the slack with the theorem's first sum added."""
        even, odd = (np.zeros((count, len(cells))) for count in ((self._order + 1) // 2, self._order // 2))
        model_rounding = np.zeros(len(cells))
        # The small outer terms are added first, so that the large inner ones pass through few roundings.
        for j in range(self._reach, -1, -1):
            right = samples[self._reach + j :].take(cells)
            left = samples[self._reach - j :].take(cells) if j else np.zeros(len(cells))
            even += self._weights[j, 0::2, None] * (right + left)
            odd += self._weights[j, 1::2, None] * (right - left)
            model_rounding += self._costs[j] * (np.abs(right) + np.abs(left))
        models = np.empty((self._order, len(cells)))
        models[0::2], models[1::2] = even, odd
        return models, model_rounding + self._slack


def _margins(samples: Vector | Sequence[int], level: int) -> Vector:
    if not isinstance(samples, Sequence):
        return samples - float(level)
    # Integers are subtracted first, so that a tiny margin keeps its digits.
    return np.fromiter(map(float, map(level.__rsub__, samples) if level else samples), float, len(samples))


def cell_floors(
    samples: Vector | Sequence[int], side: int, level: int, dip: int, slack: int, stencil: Stencil
) -> Iterator[tuple[Indices, Vector]]:
    """Lower bounds on side (G - level), for the cells whose own sample of that is below `dip`.

    Cell i has its stencil on samples[i : i + 2 reach + 1], and its exact model is within `slack` of G.
    """
    models_of, width = _Models(stencil, slack), stencil.width

    def screened(start: int, margins: Vector, cells: Indices) -> tuple[Indices, Vector]:
        require(is_trustworthy(), "doubles do not round to nearest")  # each thread has its own rounding mode
        models, allowance = models_of(margins, cells)
        return start + cells, _floors(models, allowance) - allowance

    for start in track(range(0, len(samples) - width + 1, _STRETCH), "screening"):
        margins = side * _margins(samples[start : start + _STRETCH + width - 1], level)
        low = np.flatnonzero(margins[stencil.reach : -stencil.reach] <= _as_double_above(dip))
        yield from in_threads(
            partial(screened, start, margins), np.split(low, range(_BLOCK, len(low), _BLOCK))
        )


def cell_values(
    samples: Sequence[int], cells: Sequence[int], ys: Sequence[float], slack: int, stencil: Stencil
) -> Iterator[tuple[float, float]]:
    """G at a point of each cell, and a bound on the error. Each y is in [-1, 1], within u of the point.

    The other arguments are as for `cell_floors`.
    """
    first = min(cells)
    models_of, heights = _Models(stencil, slack), _margins(samples[first : max(cells) + stencil.width], 0)
    for start in range(0, len(cells), _BLOCK):
        models, allowance = models_of(heights, np.array(cells[start : start + _BLOCK]) - first)
        values = _horner(models, np.array(ys[start : start + _BLOCK]))
        yield from zip(values.tolist(), (allowance + _bound_rounding(models)).tolist(), strict=True)


def band_margins(
    samples: Vector, cells: range, count: int, coordinate: tuple[float, float], band: list[list[float]]
) -> list[Vector]:
    """At the angles pi j/count of these cells: the band's half-width, less and plus G less its centre.

    `samples` has G at the angles from 0 to pi. The band's centre and half-width are polynomials in
    (cos(angle) - c) z, where `coordinate` is c and z. docs/rounding.md bounds the error.
    """

    def folded(half_period: int) -> Indices:
        within = np.arange(cells.start, cells.stop) % (2 * half_period)
        return np.minimum(within, 2 * half_period - within)

    cosines, _ = _roots_at(folded(count), count)
    places = (cosines - coordinate[0]) * coordinate[1]
    centres, half_widths = (_horner(np.array(terms), places) for terms in band)
    residuals = samples[folded(len(samples) - 1)] - centres
    return [half_widths - residuals, half_widths + residuals]


def _horner(coefficients: Vector, y: Vector) -> Vector:
    total = np.zeros_like(y)
    for row in coefficients[::-1]:
        total *= y
        total += row
    return total


def _bound_rounding(models: Vector) -> Vector:
    """The theorem's second sum."""
    k = np.arange(len(models), dtype=np.float64)[:, None]
    return _horner(_STEP * 4 * (k + 2) * (k + 2) * np.abs(models), np.ones(models.shape[1]))


def _floors(models: Vector, allowance: Vector) -> Vector:
    """For each column's polynomial, a lower bound on [-1, 1]. A rough one serves if above the allowance."""
    bound_rounding = _bound_rounding(models)
    floors = models[0] - _horner(np.abs(models[1:]), np.ones(models.shape[1]))  # the dominant bound
    doubtful = np.flatnonzero(floors - bound_rounding <= allowance)
    models = models.take(doubtful, axis=1)

    k = np.arange(len(models), dtype=np.float64)[:, None]
    first_derivative = (k * models)[1:]
    second_derivative = (k * (k - 1) * models)[2:]
    one = np.ones(len(doubtful))
    is_convex = second_derivative[0] > _CONVEXITY_MARGIN * _horner(np.abs(second_derivative[1:]), one)
    y = np.zeros(len(doubtful))
    for _ in range(_NEWTON_STEPS):  # the tangent at any y in [-1, 1] is a lower bound
        curvature = np.where(is_convex, _horner(second_derivative, y), np.inf)
        y = np.clip(y - _horner(first_derivative, y) / curvature, -1, 1)
    slope = _horner(first_derivative, y)
    tangent_bound = _horner(models, y) - (np.abs(slope) + slope * y)
    floors[doubtful] = np.where(is_convex, tangent_bound, floors[doubtful])
    return np.asarray(floors - bound_rounding)
