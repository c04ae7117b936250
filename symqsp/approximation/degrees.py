"""Finds the degree that reaches an error."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import count

from flint import arb, ctx, fmpq

from ..helpers.rationals import approximately, round_nearest
from ..kernel.errors import LimitExceeded, Undecided
from ..kernel.limits import within
from ..kernel.progress import track
from .best.exchange import Exchange
from .best.members import best, lower_bound, settle_goal
from .best.scaled import ScaledSeries, touches_often
from .errors import estimate_error
from .problem import Problem
from .solution import LowerBound, Solution, with_error
from .spectra import spectrum_of

Method = Callable[[Problem, int, int], Solution]

_SLOW = 200  # a degree past which a target that touches the bound is worth a word


def least_degree(
    problem: Problem, method: Method, goal: fmpq, first: int, step: int, digits: int
) -> tuple[int, Solution]:
    """The solution at the first of the degrees first, first + step, ... that is found to reach the goal."""
    has_parity = problem.class_.name == "qsp" or problem.parity is not None
    spectrum = spectrum_of(problem, first % 2 if has_parity else None)
    start = max(spectrum.plateau_end(goal) - first, 0) // step if spectrum else 0
    if method is best and spectrum and touches_often(problem, spectrum, goal):
        return _scaled(ScaledSeries(problem, spectrum, goal, digits), goal, first, step, start)
    search = _Search(problem, method, goal, first, step, digits)
    index = search.run(start)
    for extra in range(4):  # the proved bound is a little above the estimate
        degree = first + step * (index + extra)
        solution = with_error(problem, method(problem, degree, digits), digits)
        if solution.error <= goal:
            break
    else:
        raise Undecided("the error asked for is too small to be resolved for this target")
    solution = solution._replace(notes=solution.notes + (search.advice,) * bool(search.advice))
    # Below degree 1 there is still an odd polynomial: 0.
    if method is not best or extra or (has_parity and degree == 1):
        return degree, solution
    if not index:
        return degree, solution._replace(floor_below=LowerBound(goal))
    floor = (below := search.trial(index - 1)[1]) and lower_bound(below)
    return degree, solution._replace(floor_below=floor if floor and floor.value > goal else None)


def _scaled(series: ScaledSeries, goal: fmpq, first: int, step: int, start: int) -> tuple[int, Solution]:
    index = first_to_reach(cache(lambda k: series.error_at(first + step * k)), goal, start, lambda *_: None)
    solution = series.solution(degree := first + step * index)
    if not solution.error <= goal:
        raise Undecided("the error asked for is too small to be resolved for this target")
    needed = series.last_above(goal, degree)
    if needed > 1 and (floor := series.floor(needed - step)).value > goal and floor.proof:
        note = f"the target touches 1 in many ripples, so the degree is within {degree - needed} of the least"
        solution = solution._replace(degree_floor=(needed, floor.proof), notes=(note,))
    return degree, solution


class _Search:
    def __init__(
        self, problem: Problem, method: Method, goal: fmpq, first: int, step: int, digits: int
    ) -> None:
        self.problem, self.method, self.goal = problem, method, goal
        self.first, self.step, self.digits = first, step, digits
        self.trial, self.advice = cache(self._trial), ""

    def run(self, start: int) -> int:
        try:
            return first_to_reach(lambda k: self.trial(k)[0], self.goal, start, self._foresee)
        except LimitExceeded as error:
            raise LimitExceeded("; ".join(filter(None, [self.advice, str(error)]))) from None

    def _degree(self, index: int) -> int:
        degree, what = self.first + self.step * index, "the degree that this error seems to need"
        return within("search", degree, what)

    def _trial(self, index: int) -> tuple[fmpq, Exchange | None]:
        degree = self._degree(index)
        for _ in track([degree], f"trying degree {degree}" + f" ({self.advice})" * bool(self.advice)):
            if self.method is best:
                return settle_goal(self.problem, degree, self.digits, self.goal)
        solution = self.method(self.problem, degree, 3)
        return estimate_error(self.problem, solution.polynomial, 3, solution.expected), None

    def _foresee(self, reached: int, geometric: float, algebraic: float) -> None:
        """Past any plateau the fall seldom quickens, so a degree beyond the limit can be foreseen."""
        if (
            self.method is best
            and not self.advice
            and self._degree(reached) > _SLOW < self.step * algebraic / 4
        ):
            self.advice = self._what_scaling_saves()
        # Where the target meets the bound at an angle, the error falls only as a power of the degree.
        self._degree(int(min(algebraic if self.advice else geometric, 10**15)))

    def _what_scaling_saves(self) -> str:
        problem, target = self.problem, self.problem.target
        if problem.class_.name not in ("qsp", "bounded"):
            return ""
        with ctx.workprec(128):
            x = max(problem.landmarks, key=lambda x: abs(problem.at(x)[0]).mid())
            if abs(problem.at(x)[0]) < 1 - self.goal * problem.at(x)[1]:
                return ""
        smaller = replace(problem, target=lambda x: target(x) * 9 / 10, texts=None, accuracy=200)
        search = _Search(smaller, best, self.goal, self.first, self.step, 2)
        try:
            degree = search._degree(search.run(0))
        except Undecided:
            return ""
        place = approximately(round_nearest(x, 6))
        return f"the target touches 1 at x = {place}; 0.9 times it would need only about degree {degree}"


def first_to_reach(
    error_at: Callable[[int], fmpq], goal: fmpq, start: int, foresee: Callable[[int, float, float], object]
) -> int:
    """The first index whose error is within the goal, which is expected to be past `start`.

    Trials are dear, so they follow the errors' trend.
    """

    def fall(low: int, high: int) -> float | None:
        """How many times the fall in log error from `low` to `high` would take `low` to the goal."""
        before, now = error_at(low), error_at(high)
        return float(arb(before / goal).log() / arb(before / now).log()) if 0 < now < before else None

    low, high = start, start + 4
    while error_at(low) <= goal:
        if not low:
            return 0
        low, high = max(low - 2 * (high - low), 0), low
    while error_at(high) > goal:
        following = 2 * high - start
        if low and (times := fall(low, high)) is not None:
            geometric, algebraic = low + (high - low) * times, low * (high / low) ** min(times, 30)
            if high >= start + 32 and 2 * error_at(low) > 3 * error_at(high):
                foresee(high, geometric, algebraic)
            following = min(following, int((geometric + algebraic) / 2) + 1 + (high - start) // 16)
        low, high = high, following
    for attempt in count(1):
        if high - low == 1:
            break
        share = 0.5 if attempt % 4 == 0 else fall(low, high) or 0.5
        middle = max(low + 1, min(high - 1, math.ceil(low + (high - low) * share)))
        low, high = (low, middle) if error_at(middle) <= goal else (middle, high)
    return high
