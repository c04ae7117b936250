"""Cheap lower bounds on the degree that an error needs, for a problem whose best member is not wanted.

They serve the real and the imaginary part of a complex target. Each is the divided-difference bound of
docs/optimality.md, on points that take little work to find.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2
from ..kernel.classes import ANY
from ..kernel.proofs.floors import ChebyshevReference, FloorProof, Rivals
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import ONE, Target
from ..numeric.searching import first_true
from .approximant import LowerBound, safe_floor
from .best.least import ruled_out_below, search_degree
from .best.members import BestMembers
from .best.scaled import scaled_series
from .best.spaces import Space
from .degrees import first_to_reach
from .problem import Problem

_DIGITS = 3  # of an error that is only compared with the goal
_GUARD = 64  # bits, for the roundings of a long sum


class RuledOut(NamedTuple):
    """The proof shows that no degree below `at_least` reaches the goal."""

    at_least: int
    proof: FloorProof


def _above(floor: LowerBound | None, degree: int, goal: fmpq) -> RuledOut | None:
    """What a lower bound at this degree shows, if it is above the goal."""
    if floor is None or floor.proof is None or floor.value <= goal:
        return None
    return RuledOut(degree + 1, floor.proof)


def by_search(members: BestMembers, goal: fmpq, known: int) -> RuledOut | None:
    """A degree above `known`, from exchanges that have already been run for a nearby goal."""
    if members.error_beside(known, goal) <= goal:
        return None
    found = ruled_out_below(members, goal, search_degree(members, goal, 0, 1), known, 1)
    return None if found is None else _above(found[1], found[0], goal)


def by_doubles(problem: Problem, goal: fmpq, known: int, highest: int) -> RuledOut | None:
    """A degree above `known` and up to `highest`, from new exchanges. They stop where doubles fail."""
    members = BestMembers(problem, 0, _DIGITS)
    continuation = members.continuation

    def level(degree: int) -> fmpq:
        outcome = continuation.solve(degree) if degree < highest else None
        return fmpq(0) if outcome is None else continuation.error(outcome.fit.level)

    if level(known) > goal:
        first_to_reach(level, goal, known)
    missing = [degree for degree in continuation.settled if degree >= known and level(degree) > goal]
    return _above(members.floor(max(missing)), max(missing), goal) if missing else None


def by_extrema(problem: Problem, goal: fmpq, known: int, highest: int) -> RuledOut | None:
    """A degree above `known` and up to `highest`, from Chebyshev extrema on the longest interval."""
    span = max(problem.intervals, key=lambda part: part.radius)
    if problem.oscillates:  # each trial is then dear, and the series says where to begin
        alone = problem if problem.intervals == [span] else replace(problem, intervals=[span], class_=ANY)
        if series := scaled_series(Space(alone, 0), _DIGITS, goal=goal):
            highest = min(highest, series.least_needed(goal))

    @cache
    def at_order(order: int) -> RuledOut | None:
        return _at_extrema(problem, span, order, goal) if order > known else None

    def near(steps: int) -> RuledOut | None:
        """Two orders are tried, since an even or an odd target shows at only one of them."""
        return at_order(highest - steps) or at_order(highest - steps - 1)

    return near(first_true(lambda steps: highest - steps <= known or near(steps) is not None, 0))


def _at_extrema(problem: Problem, span: Interval, order: int, goal: fmpq) -> RuledOut | None:
    assert isinstance(problem.target, Target)
    bits = _GUARD + order.bit_length() + max(log2(problem.size / goal), 0)
    reference = ChebyshevReference(bits, problem.narrowed(span), order, mirrored=False)
    with suppress(Singular):
        ball = reference.floor(problem.target, ONE, Rivals(problem.class_, order - 1, None))
        return _above(safe_floor(ball, reference), order - 1, goal)
    return None
