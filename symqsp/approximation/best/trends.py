"""Estimates the least degree for an error by solving up to a modest degree, and following the trend."""

import math
from collections.abc import Sequence

from flint import fmpq

from ...numeric.rationals import natural_log, to_float, to_rational
from ..degrees import first_to_reach
from ..problem import Problem
from .continuation import Continuation
from .members import exact_member
from .spaces import Space

_TOLERANCE = 0.003  # of an error, which moves a degree by far less
_SMALLEST = 2.0**-42  # an error, beside the target's size, that doubles are sure to see
_APART = 2 / 3  # the largest ratio of two degrees that a trend is read from
_LEAST_FALL = 0.1  # in the logarithm of the error; less may be a plateau
_LARGEST_LOG = 700  # of a double


class _TooHigh(Exception):
    """A trial is past the degree that an estimate may spend its time on."""


def degree_by_solving(problem: Problem, goal: fmpq, first: int, highest: int) -> float | None:
    """The degree as a real number, at which the logarithm of the error, interpolated, meets the goal."""
    continuation = Continuation(problem, first, announces=False)
    visible = max(goal, problem.size * to_rational(_SMALLEST))
    level_wanted = to_float(visible / continuation.panels.error_unit)

    def error_at(index: int) -> fmpq:
        degree = first + continuation.step * index
        if max(degree, continuation.plateau_end) > highest:
            raise _TooHigh
        if not Space(problem, degree).dimension:  # x or 0 is the only member
            return problem.size
        if exact_member(problem, degree) is not None:
            return fmpq(0)
        outcome = continuation.solve(degree)
        if outcome and outcome.fit.level / 2 < level_wanted < outcome.fit.level * 2:
            outcome = continuation.solve(degree, _TOLERANCE)
        if outcome:
            return continuation.error(outcome.fit.level)
        if continuation.is_in_noise(degree):
            return fmpq(0)
        raise _TooHigh

    try:
        index = first_to_reach(error_at, visible, continuation.first_index(error_at, visible))
    except _TooHigh:
        return _by_trend(continuation, goal)
    if index == 0 or error_at(index) == 0:
        return first + continuation.step * index
    if visible > goal:
        return _by_trend(continuation, goal)
    before, after = error_at(index - 1), error_at(index)
    share = natural_log(before / goal) / natural_log(before / after)
    return first + continuation.step * (index - 1 + share)


def _by_trend(continuation: Continuation, goal: fmpq) -> float | None:
    """The error falls either geometrically or as a power of the degree: take the law that fits better."""
    degrees: list[int] = []
    for degree in sorted(continuation.settled, reverse=True):
        if not degrees or (len(degrees) < 3 and 0 < degree <= degrees[-1] * _APART):
            degrees.append(degree)
    if len(degrees) < 3 or continuation.plateau_end > degrees[-1]:
        return None
    degrees.reverse()
    logs = [natural_log(continuation.error(continuation.settled[degree].fit.level)) for degree in degrees]
    if not (logs[0] > logs[1] and logs[1] - logs[2] > _LEAST_FALL):
        return None
    geometric_misfit, degree_needed = _extrapolated(degrees, logs, natural_log(goal))
    power_misfit, log_needed = _extrapolated([math.log(each) for each in degrees], logs, natural_log(goal))
    return degree_needed if geometric_misfit <= power_misfit else math.exp(min(log_needed, _LARGEST_LOG))


def _extrapolated(xs: Sequence[float], ys: Sequence[float], goal: float) -> tuple[float, float]:
    """How far three falling points are from a line, and where the line of the last two reaches the goal."""
    earlier_rate = (ys[0] - ys[1]) / (xs[1] - xs[0])
    rate = (ys[1] - ys[2]) / (xs[2] - xs[1])
    return abs(math.log(rate / earlier_rate)), xs[2] + (ys[2] - goal) / rate
