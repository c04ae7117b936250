"""Equi-ripple drafts to any accuracy: the levelled critical points, refined against exact residuals."""

import math
from itertools import count

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import HALF, log2, power_of_ten, power_of_two
from ..kernel.arithmetic.poly import X
from ..kernel.arithmetic.values import values_at
from ..kernel.errors import Undecided
from ..kernel.limits import afford, working_bits
from ..kernel.progress import track
from ..numeric.rationals import bits_for, natural_log, round_to
from .equation import require_clear_of_ends, shape_for_gap, shape_for_last_zero
from .levelling import Levelling
from .lifting import Draft, lift_at
from .newton import from_critical_points, levelled_knots

_TOLERANCE_OF_SHAPE = fmpq(1, 4 * 10**11)  # that the integral equation meets with no refinement
_START_BITS = 44  # to which a start from doubles is usually level
_MOST_SLOW_ROUNDS = 4  # that gain nothing; a good one doubles the digits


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
    if shape is None:
        start = Levelling(ripples, end)
        inner, log_height = start.inner_knots(), start.log_height
    else:
        inner, log_height = shape.inner_knots()[: 2 * ripples - end_is_zero], shape.log_height
    knots = [fmpq(0), *inner, end]
    depth = math.ceil(log_height / -math.log(2))  # the ripples are about 2^-depth high
    tolerance = power_of_ten(-digits - 2) * lift_at(knots[2], 4 * ripples + 1)
    goal = max(-depth, 0) - log2(tolerance)  # huge ripples must be level to a share of 1, not of their height
    guard = abs(depth) + ripples.bit_length() + 8
    afford(4 * ripples, working_bits(goal + guard), "the step polynomial")
    is_well_conditioned = shape is not None and shape.degree * shape.width > 0.01
    # On a narrow band the lift is small beside the ripples, so the tolerance is finer than the digits.
    if not is_well_conditioned or end_is_zero or tolerance < _TOLERANCE_OF_SHAPE:
        knots = _refined(knots, end_is_zero, goal, guard)
    p = from_critical_points(knots[1:] if end_is_zero else knots[1:-1], goal + guard)
    return Draft(p, knots, power_of_two(-depth))  # the proofs will measure the height


def _refined(knots: list[fmpq], end_is_zero: bool, goal: int, guard: int) -> list[fmpq]:
    """Knots at which the ripples are level to 2^-goal of their height. Arithmetic takes `guard` bits more."""
    loss = len(knots).bit_length() + 2  # the bits by which a round may fall short of doubling
    expected, best, slow_rounds = _START_BITS, 0, 0
    for _ in track(count(), "refining"):
        aim = goal  # of this round: as few bits as still reach the goal in the fewest rounds
        while aim > max(2 * expected - loss, 2 * _START_BITS):
            aim = (aim + loss + 1) // 2
        p = from_critical_points(knots[1:] if end_is_zero else knots[1:-1], aim + guard)
        values = values_at(p, tuple(knots), aim + guard)
        level = min(_level_bits(values, aim + guard), aim)
        if level >= goal:
            return knots
        moved = levelled_knots(p, knots, values, end_is_zero, aim - max(level, 0) + guard)
        # Short knots make values cheap. The shortest interval between knots is at an end.
        unit = power_of_two(log2(min(moved[1], moved[-1] - moved[-2])) - aim - loss)
        knots = [moved[0], *(round_to(x, unit) for x in moved[1:-1]), moved[-1]]
        expected = min(2 * level - loss, aim)
        if expected >= goal:
            return knots
        if level > best:
            best = level
        elif (slow_rounds := slow_rounds + 1) > _MOST_SLOW_ROUNDS:
            break
    raise Undecided("the ripples did not level to the digits asked for")


def _level_bits(values: list[arb], bits: int) -> int:
    """To how many bits of their height the zeros agree, and the peaks."""
    with ctx.workprec(64):
        largest = max((value.mid() - values[k % 2].mid()).abs_upper() for k, value in enumerate(values))
        return -log2(balls.midpoint(largest / values[1].mid()) or power_of_two(-bits)) - 1
