"""Finds the degree that reaches an error."""

import math
from collections.abc import Callable
from functools import cache

from flint import fmpq

from ..kernel.errors import Undecided
from ..kernel.limits import in_force, within
from ..numeric.rationals import natural_log
from .errors import estimate_error
from .expansions import expansion_of
from .problem import Problem
from .solution import Solution, with_error

Method = Callable[[Problem, int, int], Solution]
Foresee = Callable[[int, float, float], object]

TOO_SMALL = "the error asked for is too small to be resolved for this target"
_GROWTH = 0.6  # from one trial to the next; an exchange can start from the last at this distance
_FLAT = 1e9  # a goal this many falls away is as good as out of sight
MOST_EXTRA = 4  # steps past the degree that estimates give; a proved bound is a little above its estimate


def needed(degree: float) -> int:
    return within("search", int(min(degree, 10**15)), "the degree that this error seems to need")


def reaching_degree(
    problem: Problem, method: Method, goal: fmpq, first: int, step: int, digits: int
) -> tuple[int, Solution]:
    """The solution at the first of the degrees first, first + step, ... that is found to reach the goal."""

    @cache
    def error_at(index: int) -> fmpq:
        solution = method(problem, needed(first + step * index), 3)
        return estimate_error(problem, solution.polynomial, 3, solution.expected)

    start = 0
    if problem.has_many_waves and (
        waves := expansion_of(problem, problem.hull, goal, in_force.get()["search"])
    ):
        start = max(waves.last_above(4 * goal) - first, 0) // step  # no degree on the series' plateau will do
    index = first_to_reach(error_at, goal, start, lambda _, geometric, __: needed(first + step * geometric))
    for extra in range(MOST_EXTRA):
        degree = first + step * (index + extra)
        if (solution := with_error(problem, method(problem, degree, digits), digits)).error <= goal:
            return degree, solution
    raise Undecided(TOO_SMALL)


def first_to_reach(
    error_at: Callable[[int], fmpq], goal: fmpq, start: int, foresee: Foresee = lambda *_: None
) -> int:
    """The first index whose error is within the goal, which is expected to be past `start`.

    Trials are dear, so they follow the errors' trend. `foresee` hears of the last index tried, and of where
    the goal would be reached if the error fell geometrically, or as a power.
    """

    def fall(low: int, high: int) -> float | None:
        """How many times the fall in log error from `low` to `high` would take `low` to the goal."""
        before, now = error_at(low), error_at(high)
        rate = natural_log(before / now) if 0 < now < before else 0
        return min(natural_log(before / goal) / rate, _FLAT) if rate else None

    low, high = start, start + 4
    while error_at(low) <= goal:
        if not low:
            return 0
        low, high = max(low - 2 * (high - low), 0), low
    while error_at(high) > goal:
        following = high + max(int(_GROWTH * (high - start)), 2)
        if low and (times := fall(low, high)) is not None:
            geometric, algebraic = low + (high - low) * times, low * (high / low) ** min(times, 30)
            if high >= start + 32 and 2 * error_at(low) > 3 * error_at(high):
                foresee(high, geometric, algebraic)
            following = min(following, int((3 * geometric + algebraic) / 4) + 1)
        low, high = high, following
    streak = 0  # trials in a row that reached the goal; negative for those that missed it
    while high - low > 1:
        middle = math.ceil(low + (high - low) * (fall(low, high) or 0.5))
        # On a flat stretch of errors the trend creeps up to one end, so the steps from that end double.
        least_step = min(2 ** max(abs(streak) - 1, 0), (high - low) // 2)
        middle = min(middle, high - least_step) if streak > 0 else max(middle, low + least_step)
        middle = max(low + 1, min(middle, high - 1))
        if error_at(middle) <= goal:
            high, streak = middle, max(streak, 0) + 1
        else:
            low, streak = middle, min(streak, 0) - 1
    return high
