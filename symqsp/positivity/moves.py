"""Finds how far a polynomial must move along a line to meet some conditions.

A margin is linear in the amount of the move, so each point that fails shows an amount that is needed. The
search tries a little more than that, gallops if it is not enough, and bisects if it has gone too far.
"""

from collections.abc import Sequence

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.numbers import log2, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import BALL_BITS, is_short_at, value_ball
from ..kernel.classes import Condition
from .membership import Failure, decide_conditions

_SPREAD = fmpq(5, 4)  # the amount found is within this factor of the least
_DIGITS = 3  # of an amount, which then lengthens the coefficients very little
_SMALLEST = power_of_two(-BALL_BITS[-1])  # where to start if balls cannot show how much is needed


def least_move(
    start: Poly, direction: Poly, conditions: Sequence[Condition], most: fmpq | None = None
) -> fmpq:
    """About the least t >= 0 for which start + t direction meets the conditions.

    They must hold at t = `most`, or if that is None, for every large t. Each holds on an interval of t, so
    they can be met one after another.
    """
    amount = fmpq(0)
    for condition in conditions:
        amount = _least_for(start, direction, condition, amount, most)
    return amount


def _least_for(start: Poly, direction: Poly, condition: Condition, amount: fmpq, most: fmpq | None) -> fmpq:
    """About the least t that meets one condition, from `amount` up."""
    needed, enough, stride = amount, most, _SPREAD
    while True:
        outcome = decide_conditions(start + direction * amount, [condition])
        if isinstance(outcome, Failure):
            needed = max(amount, _crossing(start, direction, condition, outcome.x)) or _SMALLEST
        else:
            enough = amount
        if enough is not None and enough <= needed * _SPREAD:
            return enough
        amount = round_down(needed * stride, _DIGITS)
        if enough is not None:
            amount = min(amount, _between(needed, enough))
        stride *= stride if log2(stride) < BALL_BITS[-1] else 1


def _between(lower: fmpq, upper: fmpq) -> fmpq:
    """About the geometric mean."""
    with ctx.workprec(32):
        return round_up(balls.midpoint(arb(lower * upper).sqrt()), _DIGITS)


def _crossing(start: Poly, direction: Poly, condition: Condition, x: fmpq) -> fmpq:
    """At most the t at which the margin at x comes up to 0. It is 0 if balls cannot tell."""
    bits = BALL_BITS[-1]
    with ctx.workprec(bits):
        margin, rate = (
            arb(f(x)) if is_short_at(f, x) else value_ball(f, x, bits)
            for f in (start - condition.bound, direction)
        )
        crossing = -margin / rate
        return round_down(balls.lower(crossing), _DIGITS) if crossing > 0 else fmpq(0)
