"""An extreme of exactly 0, which no precision would tell from a tiny one.

It is met by algebra. Once p is known to keep its sign, any one root shows the extreme, and that root is a
simple root of the squarefree part of p. So only one point is refined, however many of them touch.
"""

from flint import fmpq

from ..kernel.arithmetic.intervals import Interval, Region
from ..kernel.arithmetic.numbers import HALF, power_of_ten
from ..kernel.arithmetic.poly import Poly
from ..kernel.classes import Condition
from ..numeric.rationals import round_to
from ..numeric.searching import doubling
from .membership import Failure, decide_conditions
from .signs import split_square

_LEAST_GAIN = 2  # bits; with fewer, a step of the secant is no better than halving


def touching_point(p: Poly, on: Interval, tolerance: fmpq) -> fmpq | None:
    """A point where |p| <= tolerance, if p has a root at an end or a square factor that changes sign."""
    for end in on:
        if not p(end):
            return end
    root, _ = split_square(p, Region(*on))
    if root.degree == 0:
        return None
    f = root.monomials()
    simple = Poly(f // f.gcd(f.derivative()))
    outcomes = [decide_conditions(simple, [Condition(side, fmpq(0), Region(*on))]) for side in (1, -1)]
    points = sorted(outcome.x for outcome in outcomes if isinstance(outcome, Failure))
    if len(points) < 2:
        return None
    bracket, gain = Interval(*points), _LEAST_GAIN
    while abs(p(bracket.centre)) > tolerance / 2:  # the bracket at least halves, and holds a root of p
        bracket, gain = _narrowed(simple, bracket, gain)
    decimals = (round_to(bracket.centre, power_of_ten(-places)) for places in doubling(1))
    return next(x for x in decimals if on.holds(x) and abs(p(x)) <= tolerance)


def _narrowed(f: Poly, bracket: Interval, gain: int) -> tuple[Interval, int]:
    """A step of Abbott's quadratic interval refinement: the secant aims at `gain` bits, or else it halves."""
    lower, upper = bracket
    at_lower, at_upper = f(lower), f(upper)
    if not at_lower or not at_upper:
        root = upper if at_lower else lower
        return Interval(root, root), gain
    parts = 2**gain
    unit = (upper - lower) / parts
    guess = lower + unit * (parts * at_lower / (at_lower - at_upper) + HALF).floor()
    near = Interval(max(lower, guess - unit), min(upper, guess + unit))
    if f(near.lower) * f(near.upper) <= 0:
        return near, 2 * gain
    middle = bracket.centre
    half = Interval(lower, middle) if at_lower * f(middle) <= 0 else Interval(middle, upper)
    return half, max(gain // 2, _LEAST_GAIN)
