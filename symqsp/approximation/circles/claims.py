"""The way into this package: chooses a search for a complex target, and states what it found.

The cone programme gives the best member. A real target is left to the real exchange, which does too. A series
serves where the cone programme is out of reach, and on the whole circle, where it is near the best and quick.
"""

from contextlib import suppress

from flint import fmpq

from ...kernel.claims.approximations import ApproximationLabels, ErrorBound
from ...kernel.claims.degrees import DegreeFloor, Field, Floor, LeastDegree
from ...kernel.claims.steps import Goal
from ...kernel.errors import InputError, LimitExceeded, Undecided
from ...kernel.limits import Limit, in_force
from ...kernel.records import Claim
from ...messages import Message
from ...numeric.blas import one_blas_thread
from ...numeric.rationals import approximately
from ..methods import Answer, gap_notes
from .found import ErrorFloor, Found
from .members import ConeMembers, reach
from .parts import designs, estimate_by_parts, is_polynomial, member_by_parts, only_part, real_member
from .problem import CircleProblem
from .windows import windowed_member

# On the whole circle, the cone programme is spent only on degrees that take it a few seconds.
_QUICK = 128
_WORTH_IT = 400  # if the series' degree is not `_CLOSE` to its lower bound
_CLOSE = fmpq(11, 10)
_TOO_FINE = "the best has an error below what doubles resolve"


@one_blas_thread("scipy.linalg")
def approximate_on_circle(
    problem: CircleProblem, degree: int | None, goal: fmpq | None, digits: int
) -> Answer:
    """From either a degree or a goal. That and the claims are in the units of the target as written."""
    problem.require_in_disc()
    if degree is not None and degree < problem.first_degree:
        raise InputError(Message("{--degree} must be at least {--lowest-power}"))
    if (index := only_part(problem)) is not None:
        found = real_member(problem, index, degree, goal, digits)
    elif degree is not None:
        found = _for_degree(problem, degree, digits)
    else:
        assert goal is not None
        found = _for_goal(problem, goal, digits)
    return Answer(_claims(problem, found, goal), found.notes, ())


@one_blas_thread("scipy.linalg")
def estimate_circle_degree(problem: CircleProblem, goal: fmpq) -> int | None:
    """About the least degree that reaches the goal; None if that cannot be told."""
    problem.require_in_disc()
    if only_part(problem) is not None:
        return estimate_by_parts(problem, goal)
    by_parts = estimate_by_parts(problem, goal) if problem.is_whole and not problem.is_in_angle else None
    if by_parts is not None and by_parts > (_QUICK if problem.oscillates else _WORTH_IT):
        return by_parts
    by_cones = None if problem.has_many_waves else ConeMembers(problem).least_degree(goal)
    return by_parts if by_cones is None else by_cones


def _by_series(problem: CircleProblem, degree: int | None, goal: fmpq | None) -> Found:
    separate = designs(problem)
    if separate is None:
        found = windowed_member(problem, degree, goal)
    else:
        found = member_by_parts(problem, separate, degree, goal)
    if goal is not None and found.bound.error > goal:
        raise Undecided(f"a series gives the error {approximately(found.bound.error)}")
    return found


def _for_degree(problem: CircleProblem, degree: int, digits: int) -> Found:
    if is_polynomial(problem, degree) and not (found := _by_series(problem, degree, None)).bound.error:
        return found
    if problem.is_whole and degree > _QUICK:
        return _not_best(
            _by_series(problem, degree, None), f"past degree {_QUICK} a series serves the whole circle"
        )
    series = None
    if degree > reach(problem, has_symmetry=False):
        with suppress(Undecided):
            series = _by_series(problem, degree, None)
    if series and degree > reach(problem) and problem.has_many_waves:
        return _not_best(series, _past_the_limit())
    cones = ConeMembers(problem, degree)
    reason = _past_the_limit() if degree > cones.reach else _TOO_FINE
    if series and degree > cones.reach and not cones.may_beat(series.bound.error):
        return _not_best(series, reason)
    best = cones.for_degree(degree, digits)
    if best.floor and cones.resolves(best.bound.error):
        return best._replace(notes=gap_notes(best.bound.error, best.floor.value, digits))
    with suppress(Undecided):
        series = series or _by_series(problem, degree, None)
    if series and series.bound.error < best.bound.error:
        best = series
    return _not_best(best, reason)


def _for_goal(problem: CircleProblem, goal: fmpq, digits: int) -> Found:
    series = None
    if problem.is_whole or problem.has_many_waves or is_polynomial(problem, None):
        with suppress(Undecided):
            series = _by_series(problem, None, goal)
    if series and not problem.is_in_angle and series.degree == series.at_least:
        return series
    if series and series.at_least > reach(problem):
        return _not_least(series, _past_the_limit())
    is_close = series is not None and series.degree <= _CLOSE * series.at_least
    is_kept = series is not None and problem.is_whole and series.degree > (_QUICK if is_close else _WORTH_IT)
    if series and is_kept and series.floor:
        return _not_least(series, "a series serves the whole circle")

    cones = ConeMembers(problem)
    if is_kept:
        cones.rule_out(goal)
        reason = "a series serves the whole circle"
    elif best := cones.for_goal(goal, digits):
        if series and (series.degree, series.bound.error) < (best.degree, best.bound.error):
            best = series._replace(floor=best.floor)
        return _not_least(best, "")
    else:
        reason = _past_the_limit() if cones.resolves(goal) else _TOO_FINE
    try:
        series = series or _by_series(problem, None, goal)
    except Undecided as error:
        raise LimitExceeded(Message("{}, and {}", reason, error)) from None
    floors = filter(None, (series.floor, cones.floor_above(goal)))
    return _not_least(
        series._replace(floor=max(floors, key=lambda floor: floor.degree, default=None)), reason
    )


def _past_the_limit() -> str:
    count = in_force.get()["cone"]
    return Message(
        "the best needs more unknowns than the limit cone={} (raise it with {})", count, Limit("cone")
    )


def _not_best(found: Found, reason: str) -> Found:
    return found._replace(notes=(Message("this member is not the best: {}", reason),))


def _not_least(found: Found, reason: str) -> Found:
    """With a note, unless the degree is proved to be the least."""
    if found.degree == found.at_least or found.degree <= max(found.member.polynomial.lowest_power, 0):
        return found
    between = f"the least degree is not proved, but it lies between {found.at_least} and {found.degree}"
    return found._replace(notes=(*(_not_best(found, reason).notes if reason else ()), between))


def _claims(problem: CircleProblem, found: Found, goal: fmpq | None) -> list[Claim]:
    degree, member, (error, is_defined, proof), floor, _ = found
    p, aim = member.polynomial, problem.aim(is_defined)
    labels = ApproximationLabels(None, degree, member.class_, aim.intervals, p, problem.lowest_power)
    claims = [labels, member, ErrorBound(aim, error, p, proof)]
    field = Field(member.class_, None, floor.part if floor else None)
    if goal is None:
        floor = floor or ErrorFloor(degree, fmpq(0))
        return [*claims, Floor(aim, field, degree, floor.value, floor.proof)]
    claims.append(Goal(error, goal))
    if floor is None or floor.proof is None:
        return claims
    if found.at_least == degree:
        return [*claims, LeastDegree(aim, field, goal, degree, floor.proof, degree)]
    return [*claims, DegreeFloor(aim, field, goal, found.at_least, floor.proof)]
