"""Interpolation at equally spaced nodes, by the barycentric formula in integers. See docs/rounding.md."""

import math
from collections.abc import Iterable
from functools import lru_cache
from itertools import repeat
from operator import floordiv, mul, sub

from flint import arb, ctx, fmpq


class Interpolator:
    """For the nodes -reach, ..., reach, and points u in [-1/2, 1/2] that are odd multiples of 2^-bits.

    The polynomial is the product of all u - j, times the sum of weight_j value_j / (u - j).
    """

    def __init__(self, reach: int, bits: int) -> None:
        self._reach, self._step, count = reach, arb(2) ** -bits, 2 * reach + 1
        # The weights are scaled up so that rounding all the quotients costs less than 1 in the end.
        shift = max(bits + count.bit_length() - math.comb(2 * reach, reach).bit_length(), 0)
        self._weights = [(-1) ** (reach + k) * math.comb(2 * reach, k) << shift for k in range(count)]
        self._nodes = [j << bits for j in range(-reach, reach + 1)]
        with ctx.workprec(bits + 32):
            self._scale = arb(2) ** (bits - shift) / math.factorial(2 * reach)
        self._rounding = arb(0, count)
        # At least the sum of the Lagrange polynomials' moduli: how much the values' errors can grow.
        self.gain = 1 + sum(fmpq(2, 2 * j - 1) for j in range(1, reach + 1))

    def __call__(self, values: Iterable[int], numerator: int) -> arb:
        """Enclose the polynomial through the values, one for each node, at u = numerator / 2^bits."""
        distances = map(sub, repeat(numerator), self._nodes)
        total = sum(map(floordiv, map(mul, self._weights, values), distances))
        u = self._step * numerator
        # The product of all u - j, but for the sign (-1)^reach. Positive factors do not cancel.
        vanishing = u * (1 + u).rising(self._reach) * (1 - u).rising(self._reach)
        return (self._rounding + total) * vanishing * self._scale


interpolator_for = lru_cache(maxsize=8)(Interpolator)
