"""Brackets the least degree by solving in doubles. Below what doubles see, it follows the error's trend."""

import math
from collections.abc import Sequence

from flint import fmpq

from ...numeric.rationals import natural_log, to_float
from ..degrees import first_to_reach
from ..problem import Problem
from .brackets import Bracket, by_series
from .continuation import Continuation
from .members import exact_member
from .precise import PreciseExchange
from .spaces import Space

SMALLEST = fmpq(1, 2**42)  # an error, beside the target's size, that doubles are sure to see
_TOLERANCE = 0.003  # of an error, which moves a degree by far less
_SHARES = (1 / 3, 1 / 2, 3 / 4, 1)  # of the last degree that doubles see; a trend is read at these
_EXPONENTS = (1e-3, 4)  # of the degree in a trend; near 0 is a power law, 1 is geometric, and 2 is Gaussian
_FEWEST_STEPS = 8  # that a trend is read from
_FEW = 3  # coefficients; an exchange in doubles may not settle with so few, and one in balls is quick
_DIGITS = 2  # of such an error
_LARGEST_LOG = 700  # of a double


class _TooHigh(Exception):
    """A trial is past the degree that an estimate may spend its time on."""


def degree_by_solving(problem: Problem, goal: fmpq, first: int, highest: int) -> Bracket:
    """The degree as a real number, at which the logarithm of the error, interpolated, meets the goal."""
    continuation = Continuation(problem, first, announces=False)
    visible = max(goal, problem.size * SMALLEST)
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
        if Space(problem, degree).dimension > _FEW:
            raise _TooHigh
        return _error_in_balls(problem, degree)

    try:
        index = first_to_reach(error_at, visible, continuation.first_index(error_at, visible))
        degree = first + continuation.step * index
        if visible > goal and exact_member(problem, degree) is None:
            indices = [int(share * (index - 1)) for share in _SHARES] if index > _FEWEST_STEPS else []
            seen = [(first + continuation.step * k, error_at(k)) for k in indices]
            return _beyond_doubles(Space(problem, degree), seen, goal, visible)
    except _TooHigh:
        return Bracket(max(continuation.settled, default=0), math.inf)
    if index == 0 or error_at(index) == 0:
        return Bracket(degree, degree)
    before, after = error_at(index - 1), error_at(index)
    between = degree - continuation.step * natural_log(goal / after) / natural_log(before / after)
    return Bracket(between, between)


def _error_in_balls(problem: Problem, degree: int) -> fmpq:
    exchange = PreciseExchange(problem, degree, _DIGITS)
    exchange.run()
    return exchange.error


def _beyond_doubles(space: Space, seen: Sequence[tuple[int, fmpq]], goal: fmpq, visible: fmpq) -> Bracket:
    """`space` has the degree that reaches `visible`, and `seen` holds the errors at some lower ones."""
    if (bracket := by_series(space, goal)) is not None:
        return bracket
    if seen and all(error > 0 for _, error in seen):
        degrees, logs = [degree for degree, _ in seen], [natural_log(error) for _, error in seen]
        earlier = _extrapolated(degrees[:-1], logs[:-1], natural_log(goal))
        later = _extrapolated(degrees[1:], logs[1:], natural_log(goal))
        if earlier and later:
            doubt = max(later / earlier, earlier / later)
            return Bracket(later / doubt, later * doubt)
    # With no trend to read, the error is taken to fall at least half as fast as it has.
    falls = natural_log(space.problem.size / goal) / natural_log(space.problem.size / visible)
    return Bracket(space.degree, (space.degree + space.step) * 2 * falls)


def _extrapolated(degrees: Sequence[int], logs: Sequence[float], goal: float) -> float | None:
    """The n at which the curve a - b n^c through three points falls to the goal; None if no c fits."""
    from scipy.optimize import brentq

    if not logs[0] > logs[1] > logs[2]:
        return None
    first, second = degrees[0] / degrees[2], degrees[1] / degrees[2]
    bend = (logs[1] - logs[2]) / (logs[0] - logs[1])

    def misfit(exponent: float) -> float:
        return float((1 - second**exponent) / (second**exponent - first**exponent) - bend)

    least, most = _EXPONENTS
    if misfit(most) < 0:
        return None
    exponent = least if misfit(least) > 0 else brentq(misfit, least, most)
    rate = (logs[1] - logs[2]) / (1 - second**exponent)
    return degrees[2] * math.exp(min(math.log1p((logs[2] - goal) / rate) / exponent, _LARGEST_LOG))
