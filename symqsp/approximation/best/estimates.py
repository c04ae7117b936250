"""Estimates the least degree for an error, at sizes that nobody will solve. Nothing here is proved.

A small job is solved in doubles. A large one is large because of short waves, or of one narrow place. Either
way it has a small job of the same shape, and the degrees of the two are in a known ratio. A job that fits
none of these gets no estimate: a trend at low degrees says too little about high ones.
"""

import math
from contextlib import suppress

from flint import arb, ctx, fmpq

from ...kernel.errors import InputError, Undecided
from ...kernel.targets.functions import Singular
from ...kernel.targets.models import Target
from ...numeric.rationals import round_nearest, to_float, to_rational
from ..problem import Problem
from .brackets import LONGEST_SERIES, Bracket, by_series, series_order
from .spaces import Space
from .trends import degree_by_solving
from .zooms import ABSURD, LEAST_ZOOM, by_zooming, zoomed

ZOOMED = 400  # about the degree of the small job; its whole steps are then well under 1% of it
_QUICK = 160  # the same, for a note
_REACH = 3  # times the small job's degree, up to which a job is solved
_ZOOMED_SERIES = 8000  # terms; so many waves need hardly more degrees than their frequency
_PROBES = (fmpq(-5, 7), fmpq(1, 11), fmpq(8, 13))  # places in an interval, which no symmetry relates
_SAME_FREQUENCY = 1 + 1e-9


def estimate_degree(problem: Problem, goal: fmpq, first: int, size: int = ZOOMED) -> int | None:
    """A degree like `first` in its parity; None if it might be 10% off. A smaller `size` is quicker."""
    space = Space(problem, first)
    # Waves are hard in many places, so zooming is their last resort. Any other job is zoomed in on first, as
    # it may be too narrow for doubles.
    if problem.oscillates:
        ways = [_of_wave, _of_series, _of_solved, _of_hardest_place]
    else:
        ways = [_of_hardest_place, _of_solved, _of_series]
    answers = (way(space, goal, size) for way in ways)
    return _offered(space, next((found for found in answers if found is not None), None))


def quick_estimate(problem: Problem, goal: fmpq, first: int, degree: int) -> int | None:
    """For a note on a job of this degree. A small job is solved, so that the note gives the very degree."""
    if degree > _REACH * _QUICK:
        return estimate_degree(problem, goal, first, _QUICK)
    space = Space(problem, first)
    return _offered(space, _of_solved(space, goal, degree // 2 + 4))


def _offered(space: Space, degree: float | None) -> int | None:
    """The next degree of the right parity."""
    if degree is None or not degree < ABSURD:
        return None
    return space.degree + space.step * max(math.ceil((degree - space.degree) / space.step), 0)


def _of_solved(space: Space, goal: fmpq, size: int) -> float | None:
    return degree_by_solving(space.problem, goal, space.degree, _REACH * size).estimate()


def _of_hardest_place(space: Space, goal: fmpq, size: int) -> float | None:
    if not space.problem.has_many_waves:
        with suppress(InputError, Undecided):
            return by_zooming(space, goal, size)
    return None


def _of_series(space: Space, goal: fmpq, size: int) -> float | None:
    """From the target's Chebyshev series. One that is too long is bounded below by that of its middle."""
    problem, window = space.problem, space.window
    order, _ = series_order(space, goal) or (0, None)
    if order < LEAST_ZOOM * size:
        return None
    if order <= LONGEST_SERIES:
        bracket = by_series(space, goal)
        return bracket and bracket.estimate()
    scale = round_nearest(fmpq(order, _ZOOMED_SERIES), 4)
    with suppress(InputError, Undecided):
        small = zoomed(problem, window.centre * (1 - 1 / scale), scale, problem.intervals, problem.class_)
        if bracket := by_series(Space(small.with_parity(problem.parity), space.degree), goal):
            return Bracket(min(bracket.lower * to_float(scale), order), order).estimate()
    return None


def _of_wave(space: Space, goal: fmpq, size: int) -> float | None:
    """Past the frequency n of a sine wave, the degrees that an error costs grow as n^(1/3)."""
    problem = space.problem
    if (rate := _frequency(problem)) is None:
        return None
    nearest = min(  # to the window's centre, where a polynomial's ripples are widest
        0 if part.holds(space.window.centre) else min(abs(space.window.local(x)) for x in part)
        for part in problem.intervals
    )
    frequency = rate * to_float(space.window.radius) * math.sqrt(1 - float(nearest) ** 2)
    if frequency < LEAST_ZOOM * size:
        return None
    scale = round_nearest(to_rational(frequency / size), 4)
    with suppress(InputError, Undecided):
        small = zoomed(problem, fmpq(0), scale, problem.intervals, problem.class_)
        small.parity = problem.parity
        if degree := _of_solved(Space(small, space.degree), goal, size):
            return frequency + (degree - frequency / to_float(scale)) * math.pow(to_float(scale), 1 / 3)
    return None


def _frequency(problem: Problem) -> float | None:
    """The a in a target that is a constant plus a multiple of sin(a x + b); None for any other."""
    assert isinstance(problem.target, Target)
    squares = []
    with ctx.workprec(256), suppress(Singular):
        for share in _PROBES:
            terms = problem.target.taylor(arb(problem.intervals[0].at(share)), fmpq(1), 4)
            squares.append(float(-6 * terms[3] / terms[1]))  # the third derivative over the first is -a^2
        if min(squares) > 0 and max(squares) < min(squares) * _SAME_FREQUENCY:
            return math.sqrt(squares[0])
    return None
