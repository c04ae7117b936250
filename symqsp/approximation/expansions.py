"""The Chebyshev series of a target that oscillates, with the proof that it is close.

Such a target would need a Taylor model for every few of its waves. One transform serves them all.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np
from flint import ctx, fmpq

from ..kernel.arithmetic.grid import FINEST_BITS
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.proofs.nearness import BySeries
from ..kernel.targets.ellipses import interpolant, largest_on_ellipse
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import ONE, Target
from ..numeric.rationals import to_float
from ..numeric.sampling import Vector, as_vector
from .problem import Problem

_SIZE_BITS = 16  # for a target that is larger off its intervals than on them, or whose terms cancel
_SHORTEST = 32  # terms
_THINNEST = 30  # the ellipses that are tried have rho - 1 down to 2^-this
_WIDE, _WIDEST = 2, 10  # and up to 2^this; the second is for thousands of bits of an entire function


class Expansion:
    """The target is within `tolerance` of `series` on all of `span`."""

    def __init__(self, problem: Problem, span: Interval, tolerance: fmpq, order: int, ellipse: fmpq) -> None:
        assert isinstance(problem.target, Target)
        self._node, self.span, self.tolerance = problem.target.node, span, tolerance
        self._ellipse = ellipse
        self.order = 1 << (max(order, _SHORTEST) - 1).bit_length()  # the transform needs a power of two
        # The roundings of all the terms then add up to less than a sixteenth of the tolerance.
        self._scale = self.order.bit_length() + 4 - log2(tolerance)
        size = max(log2(problem.size), 0) + _SIZE_BITS
        # A steep target magnifies the rounding of its argument, by up to the order.
        self._bits = max(self._scale + size + self.order.bit_length(), 64)

    @cached_property
    def series(self) -> Poly:
        return interpolant(self._node, self.span, self.order, self._bits, self._scale)[0]

    @cached_property
    def terms(self) -> Vector:
        return as_vector(self.series, fmpq(1))

    @cached_property
    def _tails(self) -> Vector:
        return np.append(np.cumsum(np.abs(self.terms[:0:-1]))[::-1], 0)

    def tail(self, degree: int) -> float:
        """The sum of the moduli of the coefficients past this degree."""
        return float(self._tails[min(degree, len(self._tails) - 1)])

    def last_above(self, size: fmpq) -> int:
        """The index of the last coefficient that is larger than this; or 0."""
        return int(np.max(np.flatnonzero(np.abs(self.terms) > to_float(size)), initial=0))

    def proof(self, grid_bits: int) -> BySeries:
        return BySeries(self.order, self._ellipse, self._bits, self._scale, grid_bits)


def _ellipses(target: Target, span: Interval, widest: int) -> Iterator[tuple[fmpq, float]]:
    """Ellipses on which the target is analytic, each with the logarithm of its largest modulus there."""
    for step in range(-2 * widest, 2 * _THINNEST):  # rho - 1 falls from 2^widest, as 4, 3, 2, 3/2, 1 does
        rho = 1 + power_of_two(-step // 2) * (fmpq(3, 2) if step % 2 else 1)
        with ctx.workprec(64), suppress(Singular):
            largest = float((largest_on_ellipse(target.node, span, rho) + 1e-300).log())
            if math.isfinite(largest):
                yield rho, largest


def least_order(target: Target, span: Interval, tolerance: fmpq) -> tuple[int, fmpq] | None:
    """The order from which the interpolant is proved to be that close, and the ellipse that proves it."""
    best: tuple[int, fmpq] | None = None
    for rho, largest in _ellipses(target, span, _WIDEST if -log2(tolerance) > FINEST_BITS else _WIDE):
        excess = float(rho - 1)
        # Bernstein's bound on the error is 4 M rho^-order/(rho - 1), and it gets half of the tolerance.
        fall = largest + math.log(8 / excess) - (log2(tolerance) - 1) * math.log(2)
        order = max(math.ceil(fall / math.log1p(excess)), 2)
        if best is not None and order > 4 * best[0]:  # thinner ellipses only get worse
            break
        best = min(best or (order, rho), (order, rho))
    return best


def expansion_of(
    problem: Problem, span: Interval, tolerance: fmpq, longest: int, is_too_fine: bool = False
) -> Expansion | None:
    """None unless the target has no weight, needs no more than `longest` terms, and defeats Taylor models.

    It does if it oscillates, or if the tolerance `is_too_fine` for the grid that those are compared on.
    """
    is_weightless = problem.weight is ONE and isinstance(problem.target, Target)
    if not (is_weightless and (problem.oscillates or is_too_fine)):
        return None
    assert isinstance(problem.target, Target)
    key = Expansion, span
    known = problem.samples.get(key)
    if known is None or known.tolerance > tolerance:
        tolerance /= 16  # so that a slightly finer request need not begin again
        found = least_order(problem.target, span, tolerance)
        if found is None or found[0] > longest:
            return None
        problem.samples[key] = known = Expansion(problem, span, tolerance, *found)
    assert isinstance(known, Expansion)
    return known


def known_expansion(problem: Problem, span: Interval, tolerance: fmpq) -> Expansion | None:
    """For a target with many waves whose series a search has already taken: that, or a slightly finer one."""
    known = problem.samples.get((Expansion, span)) if problem.has_many_waves else None
    return None if known is None else expansion_of(problem, span, tolerance, 2 * known.order)
