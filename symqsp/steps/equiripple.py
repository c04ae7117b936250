"""Equi-ripple drafts to any accuracy: the levelled critical points, refined against exact residuals."""

import math
from itertools import count

import numpy as np
from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import HALF, log2, power_of_ten, power_of_two
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.arithmetic.values import values_at
from ..kernel.errors import Undecided
from ..kernel.limits import afford, working_bits
from ..kernel.progress import track
from ..numeric.products import interleaved_product
from ..numeric.rationals import bits_for, natural_log, to_float, to_rational
from .equation import require_clear_of_ends, shape_for_gap, shape_for_last_zero
from .levelling import Levelling
from .lifting import Draft, lift_at
from .ripples import Ripples

_TOLERANCE_OF_SHAPE = fmpq(1, 4 * 10**11)  # that the integral equation meets with no refinement
_LEAST_GAIN = 2  # by which a round of refinement must shrink the residuals; a good one gains many digits
_MOST_SLOW_ROUNDS = 4  # that gain less


def estimate_log_height(ripples: int, eps: fmpq) -> float:
    """The natural logarithm of the optimal error, from doubles alone."""
    return shape_for_gap(ripples, eps).log_height if ripples else natural_log(HALF - eps)


def equiripple(ripples: int, end: fmpq, end_is_zero: bool, digits: int) -> Draft:
    """Level the ripples on [0, end] so well that `lift` can make a member of them, good to `digits`."""
    if ripples == 0:
        return Draft(X.on(UNIT), [fmpq(0), end], end)
    require_clear_of_ends(end, end_is_zero)
    afford(4 * ripples, 4 * bits_for(digits), "the step polynomial")
    shape = shape_for_last_zero(ripples, end) if end_is_zero else shape_for_gap(ripples, HALF - end)
    if shape is not None:
        afford(4 * ripples, working_bits(int(-1.5 * shape.log_height) + 256), "the step polynomial")
    start = Levelling(ripples, end) if shape is None else Ripples(shape, end_is_zero)
    knots = [fmpq(0), *start.inner_knots(), end]
    depth = math.ceil(start.log_height / -math.log(2))  # the ripples are about 2^-depth high
    tolerance = power_of_ten(-digits - 2) * lift_at(knots[2], 4 * ripples + 1)
    bits = abs(depth) - log2(tolerance) + ripples.bit_length() + 8
    afford(4 * ripples, working_bits(bits), "the step polynomial")
    is_well_conditioned = shape is not None and shape.degree * shape.width > 0.01
    # On a narrow band the lift is small beside the ripples, so the tolerance is finer than the digits.
    needs_no_refinement = is_well_conditioned and not end_is_zero and tolerance >= _TOLERANCE_OF_SHAPE
    least_residual, slow_rounds = None, 0
    for _ in track(count(), "refining"):
        p = _from_critical_points(knots[1:] if end_is_zero else knots[1:-1], bits + abs(min(depth, 0)))
        if needs_no_refinement:
            return Draft(p, knots, power_of_two(-depth))  # the proofs will measure it
        values = list(map(balls.midpoint, values_at(p, tuple(knots), bits)))
        residuals = [value / values[1] - k % 2 for k, value in enumerate(values)]
        largest = max(map(abs, residuals))
        # Until huge ripples are level to within 1, even their sign may be wrong.
        if largest * max(abs(values[1]), fmpq(1)) <= tolerance:
            return Draft(p, knots, values[1])
        if least_residual is None or largest * _LEAST_GAIN <= least_residual:
            least_residual = largest
        elif (slow_rounds := slow_rounds + 1) > _MOST_SLOW_ROUNDS:
            break
        unit = power_of_two(log2(largest))  # doubles would underflow without it
        moves = start.correction(np.array([to_float(residual / unit) for residual in residuals]))
        knots[1:-1] = [x + to_rational(move) * unit for x, move in zip(knots[1:-1], moves, strict=True)]
    raise Undecided("the ripples did not level to the digits asked for")


def _from_critical_points(points: list[fmpq], bits: int) -> Poly:
    """The symmetric p with p(0) = 0 and these critical points, to about 2^-bits."""
    working = bits + 3 * len(points).bit_length() + 16
    steps = track(range(len(points)), "multiplying out")
    one = fmpz(1) << working

    def multiply(f: fmpz_poly, g: fmpz_poly) -> fmpz_poly:
        next(steps)
        product = f * g
        return product // (fmpz(1) << max(product.height_bits() - working, 0))

    # t^2 - t_k^2 is proportional to T_2(t) - T_2(t_k), whose palindrome in z^2 is quadratic.
    factors = [fmpz_poly([one, ((2 - 4 * (1 - 2 * x) ** 2) * one).floor(), one]) for x in points]
    half = interleaved_product(factors, multiply).right_shift(len(points))
    # p' is proportional to half[0] + 2 sum half[j] T_2j; integrate term by term.
    odd = fmpz_poly([c // (2 * j + 1) for j, c in enumerate((half - half.right_shift(1)).coeffs())])
    series = (odd * (fmpz(1) << bits) // (2 * odd(1))).inflate(2).left_shift(1)
    return Poly(fmpq_poly(series) * power_of_two(-bits) + HALF, UNIT)
