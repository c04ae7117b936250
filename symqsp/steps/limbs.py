"""The lower levels of a product tree, by transforms in doubles. Nothing here is proved.

A palindrome of degree 2d is held as its upper half, and each of those d + 1 integers as limbs of 16 bits, the
lowest first. Products of limbs are so short that a transform in doubles gives their sums exactly. One array
holds a whole level of a product tree, with the axes limb, polynomial and coefficient.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from flint import fmpz_poly

from ..kernel.progress import track
from ..kernel.threads import in_threads
from .equation import Array

_LIMB_BITS = 16
_BASE = 2.0**_LIMB_BITS
_HIGHEST_DEGREE = 2**15  # of a factor; sums then stay near 2^46 at most, which leaves 7 bits for rounding
_CARRIED = 3  # limbs that such a sum may spill into
_ENTRIES = 2**13  # of a limb that are transformed at once, so that they stay in the cache


def partial_products(middles: Sequence[int], bits: int) -> list[fmpz_poly]:
    """A few palindromes, whose product is a multiple of that of all 2^bits (1 + z^2) + middle z.

    Each takes factors from all along the list, and keeps about `bits` bits. No middle reaches 2^(bits + 2).
    """
    count, limbs = len(middles), bits // _LIMB_BITS + 2
    level = np.zeros((limbs, 1 << (count - 1).bit_length(), 2))
    one = _limbs_of([1 << bits], limbs)
    level[:, :count, 0], level[:, :count, 1] = _limbs_of(middles, limbs), one
    level[:, count:, 0] = one  # constants make the number of factors a power of two
    _carry(level)
    for _ in track(range((count - 1).bit_length()), "multiplying out"):
        half = level.shape[1] // 2
        if level.shape[2] > _HIGHEST_DEGREE:
            break
        level = _products(level[:, :half], level[:, half:], degree=-(-count // half))
    stride = level.shape[1]
    halves = (_integers_of(level[:, k, : len(range(k, count, stride)) + 1]) for k in range(stride))
    return [fmpz_poly(upper[:0:-1] + upper) for upper in halves]


def _limbs_of(integers: Sequence[int], count: int) -> Array:
    """In two's complement, so only the highest limb may be negative."""
    data = b"".join([n.to_bytes(2 * count, "little", signed=True) for n in integers])
    limbs = np.frombuffer(data, "<u2").reshape(-1, count).T.astype(float)
    limbs[-1] -= _BASE * (limbs[-1] >= _BASE / 2)
    return limbs


def _integers_of(limbs: Array) -> list[int]:
    size = 2 * len(limbs)
    bias = int.from_bytes(b"\x00\x80" * len(limbs), "little")  # half the base in each limb
    data = (limbs.T + _BASE / 2).astype("<u2").tobytes()
    return [int.from_bytes(data[k : k + size], "little") - bias for k in range(0, len(data), size)]


def _carry(limbs: Array) -> None:
    """Bring every limb but the highest into [-base/2, base/2)."""
    for limb, higher in pairwise(limbs):
        carried = np.floor(limb / _BASE + 0.5)
        higher += carried
        limb -= carried * _BASE


def _products(first: Array, second: Array, degree: int) -> Array:
    """They have at most this degree, and keep as many of their highest limbs as the factors have."""
    limbs, count, length = first.shape
    size = _fast_size(2 * length - 1)
    # The angles 2 pi (m + 1/4)/size and their negatives all differ, so a real transform serves a palindrome.
    twiddles = np.exp(0.5j * np.pi / size * np.arange(size // 2 + 1))
    sums = np.zeros((limbs + 1 + _CARRIED, count, degree + 1))
    rows = max(_ENTRIES // size, 1)

    def multiply(block: slice) -> None:
        f, g = (
            np.fft.irfft(each[:, block] * twiddles[:length], size, norm="forward") for each in (first, second)
        )
        values = np.zeros((limbs + 1, *f.shape[1:]))  # lower limbs of the product are left out
        for k, limb in enumerate(f):
            lowest = max(limbs - 2 - k, 0)
            values[k + lowest + 2 - limbs : k + 2] += limb * g[lowest:]
        spectrum = np.fft.rfft(values, norm="forward") / twiddles
        coefficients = np.concatenate([spectrum.real, -spectrum.imag[..., -2:0:-1]], axis=-1)
        sums[: limbs + 1, block] = np.rint(coefficients[..., : degree + 1])
        _carry(sums[:, block])

    list(in_threads(multiply, [slice(start, start + rows) for start in range(0, count, rows)]))
    top = max(k for k in range(len(sums)) if k < limbs or sums[k].any())
    return sums[top + 1 - limbs : top + 1]


def _fast_size(least: int) -> int:
    """An even number with only small factors."""
    unit = max(2, 1 << max(least.bit_length() - 3, 0))
    return -(-least // unit) * unit
