"""Equi-ripple designs to any accuracy: the levelled critical points, refined against exact residuals."""

import itertools
import math
from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ..helpers.products import fixed_point, interleaved_product
from ..helpers.rationals import to_float, to_rational
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import HALF, log2, power_of_ten, power_of_two
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.arithmetic.values import Evaluator
from ..kernel.errors import Undecided
from ..kernel.limits import afford, working_bits
from ..kernel.progress import track
from .levelling import Levelling


class Design(NamedTuple):
    """A symmetric polynomial that is near 0 at the even-numbered knots, and peaks at the others."""

    polynomial: Poly
    knots: list[fmpq]  # 0, first peak, first zero, second peak, ...
    height: fmpq  # of the lowest peak

    @property
    def zeros(self) -> list[fmpq]:
        return self.knots[2::2]


def estimate_log_height(ripples: int, eps: fmpq) -> float:
    """The natural logarithm of the optimal error, from doubles alone."""
    edge = to_float(HALF - eps)
    return Levelling(ripples, edge, False).log_height() if ripples else math.log(edge)


def equiripple(ripples: int, end: fmpq, end_is_zero: bool, digits: int) -> Design:
    """Level the ripples on [0, end] so well that `lift` can make a member of them, good to `digits`."""
    if ripples == 0:
        return Design(X.on(UNIT), [fmpq(0), end], end)
    if not 1e-100 < to_float(end) <= 0.5 - 1e-15 * end_is_zero:
        raise Undecided("the band's end is too near 0 or 1/2 for the levelling, which starts in doubles")
    levelling = Levelling(ripples, to_float(end), end_is_zero)
    knots = [fmpq(0), *map(to_rational, levelling.points), end]
    depth = math.ceil(levelling.log_height() / -math.log(2))
    tolerance = power_of_ten(-digits - 2) * knots[2]
    bits = abs(depth) - log2(tolerance) + 2 * ripples.bit_length() + 16
    afford(4 * ripples, working_bits(bits), "the step polynomial")
    for _ in track(range(20 + digits // 2), "refining"):
        p = _from_critical_points(knots[1:] if end_is_zero else knots[1:-1], bits + abs(min(depth, 0)))
        values = [balls.midpoint(value) for value in map(Evaluator(p, bits), knots)]
        height = values[1]
        allowed = tolerance * min(height, fmpq(1))
        if all(abs(value - height * (k % 2)) <= allowed for k, value in enumerate(values)):
            return Design(p, knots, height)
        excess = [abs(b - a) / height - 1 for a, b in itertools.pairwise(values)]
        unit = power_of_two(log2(max(map(abs, excess))))  # doubles would underflow without it
        moves = levelling.correction(np.array([to_float(e / unit) for e in excess]))
        knots[1:-1] = [x + to_rational(move) * unit for x, move in zip(knots[1:-1], moves, strict=True)]
    raise Undecided("the ripples did not level to the digits asked for")


def _from_critical_points(points: list[fmpq], bits: int) -> Poly:
    """The symmetric p with p(0) = 0 and these critical points, to about 2^-bits."""
    with ctx.workprec(bits + len(points).bit_length() ** 2 + 32):
        # t^2 - t_k^2 is proportional to T_2(t) - T_2(t_k), whose palindrome in z^2 is quadratic.
        factors = [arb_poly([1, arb(2 - 4 * (1 - 2 * x) ** 2), 1]) for x in points]
        half = [*interleaved_product(factors).coeffs()[len(points) :], arb(0)]
        # p' is proportional to half[0] + 2 sum half[j] T_2j; integrate term by term.
        odd = [(half[j] - half[j + 1]) / (2 * j + 1) for j in range(len(points) + 1)]
        total = 2 * sum(odd)
        series = fixed_point([c / total for c in odd], bits).inflate(2).left_shift(1)
    return Poly(fmpq_poly(series) * power_of_two(-bits) + HALF, UNIT)
