"""A Chebyshev series at many points and at any precision, by baby steps and giant steps.

The series is rewritten, exactly, as a polynomial in t and T_B(t), with B near the root of its degree. One
product of matrices then does nearly all the multiplications (Paterson and Stockmeyer, SIAM J. Comput. 2,
1973). The rest is ball arithmetic, so only the widths of the enclosures depend on the precision that is
chosen.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, repeat
from operator import mul

from flint import arb, arb_mat, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from ..limits import afford, working_bits
from ..progress import track
from . import chebyshev

_BITS_PER_STEP = 1.3  # above log2(1 + sqrt 2), the rate at which the monomial coefficients of T_k grow
_SHORT = 6  # points with this many times fewer bits than the values are quicker by Horner's rule
_BATCH = 256  # points whose baby steps are held at once


def series_at(series: fmpq_poly, ts: Sequence[fmpq], bits: int) -> list[arb]:
    """Enclose the series at points of [-1, 1], to about 2^-bits of the size of its coefficients."""
    count = max(len(series), 1)
    if bits > _BITS_PER_STEP * count and (denominator := _short_denominator(ts, bits // _SHORT)):
        return _by_horner(series, ts, denominator, bits)
    width = math.isqrt(count // 2) + 1
    precision = working_bits(bits) + int(2 * _BITS_PER_STEP * width) + 3 * count.bit_length() + 16
    afford(count + width * _BATCH, precision, "the table of a polynomial's values")
    # Most series are even or odd but for a constant, and then one of these two halves is that constant.
    even, odd = (_Table(half, width) for half in _split(series.numer().coeffs(), 2))
    found: list[arb] = []
    with ctx.workprec(precision):
        unit = 1 / arb(series.denom())
        for start in track(range(0, len(ts), _BATCH), "evaluating"):
            points = list(map(arb, ts[start : start + _BATCH]))
            doubled = [2 * t * t - 1 for t in points]
            halves = zip(points, even.at(doubled), odd.at(doubled), strict=True)
            found += [(a + t * b) * unit for t, a, b in halves]
    return found


def _short_denominator(ts: Sequence[fmpq], bits: int) -> fmpz | None:
    """The common denominator, if it has at most this many bits."""
    denominator = fmpz(1)
    for t in ts:
        denominator = denominator.lcm(t.q)
        if denominator.bit_length() > bits:
            return None
    return denominator


def _by_horner(series: fmpq_poly, ts: Sequence[fmpq], denominator: fmpz, bits: int) -> list[arb]:
    """In powers of the points' numerators, so that each product has one short factor."""
    monomials, count = chebyshev.expand(series, fmpq_poly([0, 1])), len(series)
    with ctx.workprec(working_bits(bits) + int(_BITS_PER_STEP * count) + 2 * count.bit_length() + 16):
        scaled = arb_poly(monomials.numer())(arb_poly([0, 1 / arb(denominator)])) * (
            1 / arb(monomials.denom())
        )
        return [scaled(arb((t * denominator).p)) for t in track(ts, "evaluating")]


def _split(coefficients: list[fmpz], width: int) -> list[list[fmpz]]:
    """Series S_j of one length, such that this one is the sum of T_j(t) S_j(T_width(t)) for j < width."""
    c = coefficients + [fmpz(0)] * (width - len(coefficients) % width)
    for k in reversed(range(width, len(c))):
        if j := k % width:  # T_k = 2 T_j T_(k - j) - T_(k - 2j)
            c[k - 2 * j] -= c[k]
            c[k] *= 2
    return [c[j::width] for j in range(width)]


def _monomials(count: int) -> fmpz_mat:
    """Row k has the monomial coefficients of T_k."""
    return fmpz_mat([[*fmpz_poly.chebyshev_t(k).coeffs(), *[0] * (count - 1 - k)] for k in range(count)])


class _Table:
    """A series as the sum of entry (j, i) times t^j T_width(t)^i."""

    def __init__(self, coefficients: list[fmpz], width: int) -> None:
        self._constant = None if any(coefficients[1:]) else arb(coefficients[0])
        if self._constant is None:
            table = fmpz_mat(_split(coefficients, width))
            self._entries = arb_mat(_monomials(width).transpose() * table * _monomials(table.ncols()))

    def at(self, ts: list[arb]) -> list[arb]:
        if self._constant is not None:
            return [self._constant] * len(ts)
        width, height = self._entries.nrows(), self._entries.ncols()
        powers = [power for t in ts for power in accumulate(repeat(t, width - 1), mul, initial=arb(1))]
        sums = (arb_mat(len(ts), width, powers) * self._entries).entries()
        return [arb_poly(sums[k * height : (k + 1) * height])(t.chebyshev_t(width)) for k, t in enumerate(ts)]
