"""All complex roots of a Chebyshev series, each with the precision that its conditioning takes."""

import random

from flint import acb, ctx, fmpq, fmpq_poly

from ..kernel.arithmetic.numbers import log2, power_of_two
from .aberth import ROUGH_BITS, Horner, refine
from .guesses import first_guesses, is_short

_GUARD = 32  # bits; roots that lose no more than this need no second pass


def _levels_up_to(bits: int) -> list[int]:
    """Rising precisions. The sweeps that bring guesses near are many, so the first is low.

    Each of the others is a little under twice the last, so that one step reaches it.
    """
    levels = [bits]
    while levels[-1] > 3 * ROUGH_BITS:
        levels.append(levels[-1] * 9 // 16)
    return levels[::-1]


def _resolve(series: fmpq_poly, guesses: list[acb], bits: int) -> list[acb]:
    """The roots to `bits` bits, with as many more in the arithmetic as their conditioning takes.

    That is at most twice as many, which is enough for a series that was perturbed in its last bits.
    A long series is refined once, since measuring its conditioning would cost as much as its roots.
    """
    everyone = range(series.degree())
    if not is_short(series):
        return refine(series, guesses, bits, everyone)
    precision = bits + min(bits // 8, ROUGH_BITS) + _GUARD
    roots = guesses
    for level in _levels_up_to(precision):
        roots = refine(series, roots, level, everyone)
    with ctx.workprec(precision):
        correct = list(map(Horner(series, precision).correct_bits, roots))
    lacking = [k for k in everyone if correct[k] < bits]
    if not lacking:
        return roots
    lost = precision - int(max(min(correct), 0))
    return refine(series, roots, bits + lost + _GUARD, lacking)


def _lifted(series: fmpq_poly, bits: int) -> fmpq_poly:
    """The series plus small multiples of the 1 + T_2j, which are nonnegative everywhere.

    Each is about 2^-bits of the series' own term. That parts the roots of a cluster, however tight, so far
    that twice the bits tell them apart. Irregular weights keep the sum from sharing the cluster.
    """
    weights = random.Random(0)
    lift = [
        weights.randrange(64, 128) * power_of_two(log2(c) - bits - 8) if c and k % 2 == 0 else fmpq(0)
        for k, c in enumerate(series.coeffs())
    ]
    return series + fmpq_poly(lift) + sum(lift, fmpq(0))


class Roots:
    """The roots of a series, kept as the start for more bits, or for a series near it."""

    def __init__(self, series: fmpq_poly) -> None:
        self._series = series
        # An even series is one of half the degree in T_2, whose roots are a quarter of the work.
        self._is_even = series.degree() > 0 and not any(series.coeffs()[1::2])
        self._roots = first_guesses(self._halved(series))

    def _halved(self, series: fmpq_poly) -> fmpq_poly:
        return fmpq_poly(series.coeffs()[::2]) if self._is_even else series

    def to(self, bits: int) -> list[acb]:
        """Those of a series that is no smaller, and agrees with this one to about `bits` bits."""
        return self.of(_lifted(self._series, bits) if is_short(self._series) else self._series, bits)

    def of(self, nearby: fmpq_poly, bits: int) -> list[acb]:
        """Those of a series of the same degree, which differs from this one only in its even terms."""
        self._roots = _resolve(self._halved(nearby), self._roots, bits)
        if not self._is_even:
            return self._roots
        with ctx.workprec(2 * bits + _GUARD):
            halves = [((t + 1) / 2).mid().sqrt().mid() for t in self._roots]
            return [*halves, *(-t for t in halves)]
