"""Crossing between Arb's balls and exact rationals without losing the enclosure."""

from flint import arb, fmpq

from ..errors import Undecided
from ..limits import within
from .intervals import ValueBounds
from .numbers import power_of_two


def _exact(point: arb) -> fmpq:
    if not point.is_finite():
        raise Undecided("ball arithmetic lost all accuracy")
    mantissa, exponent = point.man_exp()
    within("length", abs(int(exponent)) // 4, "the length of a number")
    return mantissa * power_of_two(int(exponent))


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


def hull(a: fmpq, b: fmpq) -> arb:
    """A ball that contains every number between a and b."""
    return arb(a).union(arb(b))


def floor_of_midpoint(ball: arb) -> int:
    """Exactly, whatever the precision. The ball must be finite, and of a size that has been afforded."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    return mantissa << exponent if exponent >= 0 else mantissa >> -exponent
