"""The least degree at which a member reaches an error, and the proof that no lower one does."""

from functools import cache
from typing import NamedTuple

from flint import fmpq

from ...kernel.arithmetic.numbers import power_of_ten
from ...kernel.errors import LimitExceeded, Undecided
from ...kernel.limits import in_force
from ...kernel.progress import labelled
from ...kernel.targets.models import Target
from ...messages import Message
from ...numeric.searching import first_true
from ..approximant import Approximant, LowerBound
from ..degrees import MOST_EXTRA, TOO_SMALL, first_to_reach, needed
from ..expansions import least_order
from ..problem import Problem
from .advice import touches_bound, what_scaling_saves
from .estimates import estimate_degree
from .members import BestMembers
from .scaled import LONGEST_EXCHANGED, ScaledSeries, scaled_series
from .spaces import Space

_CLOSE = 1000  # past LONGEST_EXCHANGED, a degree within one part in this of the least will do
_TIE_DIGITS = 3  # that are added when the goal lies within the last digit of the best error
_NEAR_TIE = fmpq(101, 100)  # an error within this factor of the goal was resolved, but not told from it
_WORTH_FORESEEING = 3000  # a degree at which one more trial costs about as much as an estimate
_LONG = 10_000  # a degree at which a search is long enough to be worth a word
_SHARE_OF_TAIL = fmpq(3, 4)  # about the best error of a wave that touches its bound, beside its series' tail
_LARGEST_SHARE = fmpq(2)  # the cut series, moved into its class, has no larger error


def least_degree(members: BestMembers, goal: fmpq, first: int, step: int) -> tuple[int, Approximant]:
    """The best member at the first of the degrees first, first + step, ... that reaches the goal."""
    series = members.series_for(goal)
    is_long = series and series.expansion.order >= LONGEST_EXCHANGED
    if series and is_long and _replaces_exchange(members, cut := _cut(series, goal, first, step)):
        return _by_series(cut, goal, step)
    degree = search_degree(members, goal, first, step)
    # A proved error is above the best one in its last digit, which may be enough to miss the goal.
    if members.error_beside(degree, goal) * (1 + power_of_ten(-members.digits) / 2) > goal:
        if degree > LONGEST_EXCHANGED:
            degree += step
        else:
            members.digits += _TIE_DIGITS
    for _ in range(MOST_EXTRA):
        if (approximant := members.approximant(degree)).error <= goal:
            return _with_floor(members, goal, degree, first, step)
        has_failed = approximant.error > 2 * goal  # no rounding explains that
        if has_failed and series:
            return _by_series(_cut(series, goal, first, step), goal, step)
        degree += step
    if approximant.error < goal * _NEAR_TIE:
        raise Undecided(
            Message("at several degrees the best error is too near the one asked for; give more {--digits}")
        )
    raise Undecided(TOO_SMALL)


def search_degree(members: BestMembers, goal: fmpq, first: int, step: int) -> int:
    """The least degree, as the exchange's estimates give it."""
    problem, near = members.problem, members.degree_near(goal)
    foreseen = None if near is not None else _foreseen(members, goal, first, step)

    @cache
    def estimated() -> int | None:
        return estimate_degree(problem, goal, first)

    def leap(index: int) -> int:
        """Go straight to the estimate, if the degrees on the way would teach the exchange nothing."""
        if first + step * index <= _WORTH_FORESEEING or not members.continuation.scales_exactly:
            return index
        return max(index, ((estimated() or 0) - first) // step)

    @cache
    def foresight() -> str:
        """Refuse a job whose estimate is past the limit; or else give a word on why it will be long."""
        estimate = estimated() or _order_of_waves(problem, goal)
        is_long = estimate is not None and estimate > min(_LONG, in_force.get()["search"])
        advice = what_scaling_saves(problem, goal, first, _LONG) if is_long and touches_bound(problem) else ""
        try:
            needed(estimate or 0)
        except LimitExceeded as error:
            raise LimitExceeded(Message("{}; {}", advice, error)) if advice else error from None
        return f" ({advice})" if advice else ""

    @cache
    def error_at(index: int) -> fmpq:
        degree = first + step * index
        is_dear = (
            near is None and foreseen is None and degree > min(_WORTH_FORESEEING, in_force.get()["search"])
        )
        advice = foresight() if is_dear else ""
        with labelled(f"trying degree {needed(degree)}{advice}"):
            return members.error_beside(degree, goal)

    if near is not None:
        return first + step * first_to_reach(error_at, goal, (near - first) // step)
    if foreseen is not None:
        series, index = foreseen
        # The best error is a share of the series' tail, and that share changes slowly with the degree.
        share = min(error_at(index) / series.tail(first + step * index), _LARGEST_SHARE)
        index = _first_within(series, goal / share, first, step) if share else index
        return first + step * first_true(lambda k: error_at(k) <= goal, index)
    if (_order_of_waves(problem, goal) or 0) > min(in_force.get()["search"], LONGEST_EXCHANGED):
        foresight()  # even sampling it would take long
    start = members.continuation.first_index(error_at, goal)
    return first + step * first_to_reach(error_at, goal, start, leap=leap)


def _foreseen(members: BestMembers, goal: fmpq, first: int, step: int) -> tuple[ScaledSeries, int] | None:
    """The target's series and the index of a degree near the least, if an exchange can begin right there."""
    if (series := members.series_for(goal)) is None:
        return None
    index = _first_within(series, goal / _SHARE_OF_TAIL, first, step)
    degree = first + step * index
    return (
        (series, index)
        if degree < in_force.get()["search"] and members.continuation.starts_cold(degree)
        else None
    )


def _first_within(series: ScaledSeries, tail: fmpq, first: int, step: int) -> int:
    """The index of the first degree past which the series adds up to no more than this."""
    return first_true(lambda k: series.tail(first + step * k) <= tail, 0)


def _order_of_waves(problem: Problem, goal: fmpq) -> int | None:
    """For a target with many waves, a degree at which its interpolant reaches the goal."""
    if not (problem.has_many_waves and isinstance(problem.target, Target)):
        return None
    found = least_order(problem.target, problem.hull, goal)
    return None if found is None else found[0]


def _with_floor(
    members: BestMembers, goal: fmpq, degree: int, first: int, step: int
) -> tuple[int, Approximant]:
    """Rule out the next degree down; or take it, if it does reach the goal; or rule out a lower one."""
    approximant = members.approximant(degree)
    if degree == first:
        # Below degree 1 there is still an odd polynomial: 0.
        is_odd = Space(members.problem, degree).parity == 1
        return degree, approximant if is_odd else approximant._replace(floor_below=LowerBound(goal))
    if not members.problem.is_proved:
        return degree, approximant
    below = degree - step
    is_above = members.error_beside(below, goal) > goal
    floor = members.floor(below) if is_above else None
    if not _rules_out(floor, goal) and degree <= LONGEST_EXCHANGED:
        if members.approximant(below).error <= goal:
            return _with_floor(members, goal, below, first, step)
        floor = members.floor(below)
    if _rules_out(floor, goal):
        return degree, approximant._replace(floor_below=floor)
    if found := ruled_out_below(members, goal, below, first, step):
        below, floor = found
        return degree, _near_least(approximant, degree, below + step, floor)
    note = "the least degree is not proved: a lower one may reach this error, or miss it by very little"
    return degree, approximant._replace(notes=(*approximant.notes, note))


def ruled_out_below(
    members: BestMembers, goal: fmpq, degree: int, first: int, step: int
) -> tuple[int, LowerBound] | None:
    """A degree below this one, and a lower bound there that is above the goal. The strides down double."""
    stride = step
    below = degree - stride
    while below >= first:
        members.error_beside(below, goal)  # sharpens the reference, if the goal is near
        floor = members.floor(below)
        if floor and _rules_out(floor, goal):
            return below, floor
        stride *= 2
        below -= stride
    return None


def _rules_out(floor: LowerBound | None, goal: fmpq) -> bool:
    return floor is not None and floor.value > goal


def _near_least(approximant: Approximant, degree: int, at_least: int, floor: LowerBound) -> Approximant:
    assert floor.proof is not None
    note = f"the least degree is not proved, but it lies between {at_least} and {degree}"
    return approximant._replace(degree_floor=(at_least, floor.proof), notes=(*approximant.notes, note))


class _Cut(NamedTuple):
    """The goal needs the degree `at_least`, and the series reaches it at `degree`."""

    series: ScaledSeries
    at_least: int
    degree: int


def _cut(series: ScaledSeries, goal: fmpq, first: int, step: int) -> _Cut:
    at_least = series.least_needed(goal)
    start = max(at_least - first, 0) // step
    degree = first + step * first_to_reach(cache(lambda k: series.error_at(first + step * k)), goal, start)
    return _Cut(series, min(at_least, degree), degree)


def _replaces_exchange(members: BestMembers, cut: _Cut) -> bool:
    _, at_least, degree = cut
    is_close = _CLOSE * (degree - at_least) <= degree or degree > in_force.get()["search"]
    if degree > LONGEST_EXCHANGED and is_close:
        return True
    # A search by exchanges is in vain if the member at the degree that it finds is cut from the series.
    space = Space(members.problem, at_least)
    return at_least > LONGEST_EXCHANGED and scaled_series(space, members.digits, degree=at_least) is not None


def _by_series(cut: _Cut, goal: fmpq, step: int) -> tuple[int, Approximant]:
    series, at_least, degree = cut
    approximant = series.approximant(degree)
    if approximant.error > goal:
        raise Undecided(TOO_SMALL)
    if at_least > 1 and _rules_out(floor := series.floor(at_least - step), goal):
        if at_least == degree:
            return degree, approximant._replace(floor_below=floor)
        approximant = _near_least(approximant, degree, at_least, floor)
    return degree, approximant
