"""Finds the degree that reaches an error."""

import math
from collections.abc import Callable
from functools import cache
from itertools import count

from flint import arb, fmpq

from ..kernel.errors import Undecided
from ..kernel.limits import within
from .best.members import best, settle_goal
from .errors import estimate_error
from .problem import Problem
from .solution import LowerBound, Solution, with_error

Method = Callable[[Problem, int, int], Solution]


def least_degree(
    problem: Problem, method: Method, goal: fmpq, first: int, step: int, digits: int
) -> tuple[int, Solution]:
    """The solution at the first of the degrees first, first + step, ... that is found to reach the goal."""

    def degree_at(index: int) -> int:
        return within("search", first + step * index, "the degree that this error seems to need")

    @cache
    def trial(index: int) -> tuple[fmpq, LowerBound | None]:
        degree = degree_at(index)
        if method is best:
            return settle_goal(problem, degree, digits, goal)
        solution = method(problem, degree, 3)
        return estimate_error(problem, solution.polynomial, 3, solution.expected), None

    index = _first_to_reach(lambda k: trial(k)[0], goal, foresee=degree_at)
    for extra in range(4):  # the proved bound is a little above the estimate
        degree = first + step * (index + extra)
        solution = with_error(problem, method(problem, degree, digits), digits)
        if solution.error <= goal:
            break
    else:
        raise Undecided("the error asked for is too small to be resolved for this target")
    # Below degree 1 there is still an odd member of qsp: 0.
    if method is not best or extra or (problem.class_.name, degree) == ("qsp", 1):
        return degree, solution
    return degree, solution._replace(floor_below=trial(index - 1)[1] if index else LowerBound(goal))


def _first_to_reach(error_at: Callable[[int], fmpq], goal: fmpq, foresee: Callable[[int], object]) -> int:
    """The first index whose error is within the goal. Trials are dear, so they follow the errors' trend."""

    def fall(low: int, high: int) -> float | None:
        """How many times the fall in log error from `low` to `high` would take `low` to the goal."""
        before, now = error_at(low), error_at(high)
        return float(arb(before / goal).log() / arb(before / now).log()) if 0 < now < before else None

    if error_at(0) <= goal:
        return 0
    low, high = 0, 4
    while error_at(high) > goal:
        following = 2 * high
        if low and (times := fall(low, high)) is not None:
            geometric, algebraic = low + (high - low) * times, low * (high / low) ** min(times, 8)
            # Past any plateau the fall seldom quickens, so a degree beyond the limit can be foreseen.
            if high >= 32 and 2 * error_at(low) > 3 * error_at(high):
                foresee(int(geometric))
            following = min(following, int((geometric + algebraic) / 2) + 1 + high // 16)
        low, high = high, following
    for attempt in count(1):
        if high - low == 1:
            break
        share = 0.5 if attempt % 4 == 0 else fall(low, high) or 0.5
        middle = max(low + 1, min(high - 1, math.ceil(low + (high - low) * share)))
        low, high = (low, middle) if error_at(middle) <= goal else (middle, high)
    return high
