"""Numbers as sums of two doubles, for places whose rounding a steep function would show.

Sums and products keep their rounding errors by the formulas of Knuth and of Dekker (Numer. Math. 18, 1971).
They need nothing but doubles, so they give the same on every machine.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from .rationals import to_float, to_rational

_Doubles = NDArray[np.float64]
_SPLITTER = 2.0**27 + 1


class Pairs(NamedTuple):
    """Each number is its head plus its tail, which is within about a last bit of the head."""

    heads: _Doubles
    tails: _Doubles

    @classmethod
    def of(cls, values: Sequence[fmpq]) -> "Pairs":
        heads = [to_float(value) for value in values]
        tails = [to_float(value - to_rational(head)) for value, head in zip(values, heads, strict=True)]
        return cls(np.array(heads), np.array(tails))

    @classmethod
    def exact(cls, doubles: _Doubles) -> "Pairs":
        return cls(doubles, np.zeros_like(doubles))

    def take(self, which: Any) -> "Pairs":
        return Pairs(self.heads[which], self.tails[which])

    def scaled(self, factors: Any) -> "Pairs":
        """Times factors that round nothing, such as signs and powers of two."""
        return Pairs(self.heads * factors, self.tails * factors)

    def plus(self, other: "Pairs") -> "Pairs":
        total = self.heads + other.heads
        second = total - self.heads
        rounding = (self.heads - (total - second)) + (other.heads - second)
        return Pairs(total, rounding + (self.tails + other.tails))

    def less(self, other: "Pairs") -> _Doubles:
        """The differences, to the last bit of each."""
        return (self.heads - other.heads) + (self.tails - other.tails)

    def times(self, other: "Pairs") -> "Pairs":
        product = self.heads * other.heads
        (a, b), (c, d) = _halves(self.heads), _halves(other.heads)
        rounding = ((a * c - product) + a * d + b * c) + b * d
        return Pairs(product, rounding + (self.heads * other.tails + self.tails * other.heads))

    def sqrt(self) -> "Pairs":
        """One step of Newton's method from the root of the head."""
        root = Pairs.exact(np.sqrt(self.heads))
        return Pairs(root.heads, self.less(root.times(root)) / np.where(root.heads > 0, 2 * root.heads, 1))

    def count_below(self, others: "Pairs") -> NDArray[np.intp]:
        """For increasing numbers, how many are below each of the others."""
        counts = self.heads.searchsorted(others.heads)
        if len(self.heads):
            counts += (counts < len(self.heads)) & (others.less(self.take(counts % len(self.heads))) > 0)
        return counts


def _halves(values: _Doubles) -> tuple[_Doubles, _Doubles]:
    """Two parts of 26 bits, whose products are exact."""
    spread = _SPLITTER * values
    high = spread - (spread - values)
    return high, values - high
