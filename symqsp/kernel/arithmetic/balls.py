"""Crossing between Arb's balls and exact rationals without losing the enclosure."""

from collections.abc import Iterable
from functools import reduce

from flint import arb, fmpq

from ..errors import Undecided
from ..limits import within
from .intervals import ValueBounds


def _exact(point: arb) -> fmpq:
    if not point.is_finite():
        raise Undecided("ball arithmetic lost all accuracy")
    within("length", abs(int(point.man_exp()[1])) // 4, "the length of a number")
    return point.fmpq()


def midpoint(ball: arb) -> fmpq:
    """The centre of a ball: a guess, never a bound."""
    return _exact(ball.mid())


def lower(ball: arb) -> fmpq:
    """A rational that is at most every number in the ball."""
    return _exact(ball.mid()) - _exact(ball.rad())


def upper(ball: arb) -> fmpq:
    """A rational that is at least every number in the ball."""
    return _exact(ball.mid()) + _exact(ball.rad())


def enclosure(ball: arb) -> ValueBounds:
    return ValueBounds(lower(ball), upper(ball))


def least(values: Iterable[arb]) -> fmpq:
    """A rational that is at most every number in every ball. It is sharp to the working precision."""
    return lower(reduce(arb.min, values))


def greatest(values: Iterable[arb]) -> fmpq:
    """Likewise, at least every number."""
    return upper(reduce(arb.max, values))


def hull(a: fmpq, b: fmpq) -> arb:
    """A ball that contains every number between a and b."""
    return arb(a).union(arb(b))


def floor_of_midpoint(ball: arb) -> int:
    """Exactly, whatever the precision. The ball must be finite, and of a size that has been afforded."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    return mantissa << exponent if exponent >= 0 else mantissa >> -exponent
