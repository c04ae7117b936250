"""Finds the degree that reaches an error."""

from collections.abc import Callable
from functools import cache

from flint import arb, fmpq

from ..core.document import Json, merge
from ..core.errors import Undecided
from ..core.limits import within
from ..core.numbers import format_number
from ..core.searching import first_true
from .best import best, settle_goal
from .errors import estimate_error
from .problem import Problem
from .solution import Solution, with_error

Method = Callable[[Problem, int, int], Solution]


def least_degree(
    problem: Problem, method: Method, goal: fmpq, first: int, step: int, digits: int
) -> tuple[int, Solution]:
    """The solution at the first of the degrees first, first + step, ... that is found to reach the goal."""

    @cache
    def trial(index: int) -> tuple[fmpq, Json | None]:
        degree = within("search", first + step * index, "the degree that this error seems to need")
        if method is best:
            return settle_goal(problem, degree, digits, goal)
        solution = method(problem, degree, 3)
        return estimate_error(problem, solution.polynomial, 3, solution.expected), None

    index = first_true(lambda k: trial(k)[0] <= goal, _guess(problem, lambda k: trial(k)[0], goal, step))
    for extra in range(4):  # the proved bound is a little above the estimate
        degree = first + step * (index + extra)
        solution = with_error(problem, method(problem, degree, digits), digits)
        if solution.error <= goal:
            break
    else:
        raise Undecided("the error asked for is too small to be resolved for this target")
    if not problem.is_proved:
        return degree, solution
    claims: Json = {"goal": format_number(goal)}
    # Below degree 1 there is still an odd member of qsp: 0.
    is_least = (problem.class_.name, degree) != ("qsp", 1) if index == 0 else trial(index - 1)[1] is not None
    if method is best and not extra and is_least:
        claims |= {"least_degree": degree, "proof": {"least_degree": trial(index - 1)[1]} if index else {}}
    return degree, solution._replace(claims=merge(solution.claims, claims))


def _guess(problem: Problem, error_at: Callable[[int], fmpq], goal: fmpq, step: int) -> int:
    """Double the degree, or go straight to where geometric convergence would meet the goal."""
    low, high = 0, 4
    if error_at(low) <= goal:
        return low
    while True:
        before, now = error_at(low), error_at(high)
        is_falling = 0 < now < before
        ahead = float(arb(now / goal).log() / arb(before / now).log()) * (high - low) if is_falling else high
        if now <= goal:
            return max(round(high + ahead), low + 1) if is_falling else high
        if not problem.is_smooth and high >= 32:  # then convergence only slows
            within("search", step * int(high + ahead), "the degree that this error seems to need")
        low, high = high, high + min(high, max(int(ahead) + 1, high // 8))
