"""Finds the degree that reaches an error."""

import math
from collections.abc import Callable
from functools import cache

from flint import fmpq

from ..kernel.errors import Undecided
from ..kernel.limits import in_force, within
from ..numeric.rationals import natural_log
from .approximant import Approximant, with_error
from .error_bounds import estimate_error
from .expansions import expansion_of
from .problem import Problem

Method = Callable[[Problem, int, int], Approximant]
Foresee = Callable[[float], object]

TOO_SMALL = "the error asked for is too small to be resolved for this target"
_GROWTH = 0.6  # from one trial to the next; an exchange can start from the last at this distance
_FLAT = 1e9  # a goal this many falls away is as good as out of sight
_FIRST_STEP = 4  # from the first trial to the second
_TREND_SHOWN = 32  # steps, after which a trend is good enough to refuse a job by
_LARGEST_POWER = 30  # keeps a forecast within the range of doubles
_ABSURD = 10**15  # a degree
_ROUGH_DIGITS = 3  # of a trial's error
MOST_EXTRA = 4  # steps past the degree that estimates give; a proved bound is a little above its estimate


def needed(degree: float) -> int:
    """The degree as a whole number, if the limit on searches allows it."""
    return within("search", int(min(degree, _ABSURD)), "the degree that this error seems to need")


def reaching_degree(
    problem: Problem, method: Method, goal: fmpq, first: int, step: int, digits: int
) -> tuple[int, Approximant]:
    """The first of the degrees first, first + step, ... that is found to reach the goal, and its answer."""

    @cache
    def error_at(index: int) -> fmpq:
        approximant = method(problem, needed(first + step * index), _ROUGH_DIGITS)
        return estimate_error(problem, approximant.polynomial, _ROUGH_DIGITS, approximant.expected)

    start = 0
    if problem.has_many_waves:
        waves = expansion_of(problem, problem.hull, goal, in_force.get()["search"])
        if waves is not None:  # no degree on the series' plateau will do
            start = max(waves.last_above(4 * goal) - first, 0) // step
    index = first_to_reach(error_at, goal, start, foresee=lambda index: needed(first + step * index))
    for extra in range(MOST_EXTRA):
        degree = first + step * (index + extra)
        if (approximant := with_error(problem, method(problem, degree, digits), digits)).error <= goal:
            return degree, approximant
    raise Undecided(TOO_SMALL)


def first_to_reach(
    error_at: Callable[[int], fmpq],
    goal: fmpq,
    start: int,
    foresee: Foresee = lambda *_: None,
    leap: Callable[[int], int] = lambda index: index,
) -> int:
    """The first index whose error is within the goal, which is expected to be past `start`.

    Trials are dear, so they follow the errors' trend. `foresee` hears of the index at which the goal would be
    reached if the error went on falling geometrically. `leap` may put a higher index in place of the next.
    """
    low, high = start, start + _FIRST_STEP
    while error_at(low) <= goal:
        if low == 0:
            return 0
        low, high = max(low - 2 * (high - low), 0), low
    while error_at(high) > goal:
        following = high + max(int(_GROWTH * (high - start)), 2)
        falls = _falls_to_goal(error_at(low), error_at(high), goal)
        if low and falls is not None:
            geometric = low + (high - low) * falls
            algebraic = low * (high / low) ** min(falls, _LARGEST_POWER)
            is_falling = 2 * error_at(low) > 3 * error_at(high)
            if high >= start + _TREND_SHOWN and is_falling:
                foresee(geometric)
            forecast = (3 * geometric + algebraic) / 4  # a trial that goes too far is the dearer fault
            following = min(following, int(forecast) + 1)
        low, high = high, leap(following)
    return _first_between(error_at, goal, low, high)


def _falls_to_goal(before: fmpq, after: fmpq, goal: fmpq) -> float | None:
    """How many times the factor from `before` to `after` would take `before` to the goal."""
    fall = natural_log(before / after) if 0 < after < before else 0
    return min(natural_log(before / goal) / fall, _FLAT) if fall else None


def _first_between(error_at: Callable[[int], fmpq], goal: fmpq, low: int, high: int) -> int:
    """Regula falsi on the logarithm of the error. `low` misses the goal, and `high` reaches it."""
    streak = 0  # trials in a row that reached the goal; negative for those that missed it
    while high - low > 1:
        share = _falls_to_goal(error_at(low), error_at(high), goal) or 0.5
        middle = math.ceil(low + (high - low) * share)
        # On a flat stretch of errors the trend creeps up to one end, so the steps from that end double.
        least_step = min(2 ** max(abs(streak) - 1, 0), (high - low) // 2)
        middle = min(middle, high - least_step) if streak > 0 else max(middle, low + least_step)
        middle = max(low + 1, min(middle, high - 1))
        if error_at(middle) <= goal:
            high, streak = middle, max(streak, 0) + 1
        else:
            low, streak = middle, min(streak, 0) - 1
    return high
