"""Says when the question is the costly part: the parity that was taken, or the bound of the class."""

import numpy as np
from flint import arb, ctx, fmpq

from ...kernel.exact.constants import text_of
from ...kernel.proofs.floors import FloorProof, Reference, Winding
from ...messages import Message
from ...numeric.rationals import approximately, round_nearest, to_float
from ..approximant import Approximant
from ..inspection import parity_obstacle
from ..problem import PARITIES, Problem
from .continuation import Continuation
from .estimates import quick_estimate
from .scaled import series_at_hand
from .spaces import Space
from .trends import SMALLEST

_WORTHWHILE = fmpq(9, 10)  # of the degree
_COSTLY = 10  # a factor in the error
_LONGEST_SOLVED = 600  # a degree up to which the error without the bound is solved for
_TOLERANCE = 0.002  # of an error that is shown to two digits
_NEARLY_ONE = 0.95  # a higher target gains much from shrinking by a tenth; a lower one is halved
_TOUCHING = 1 - 1e-9


def _is_comparable(problem: Problem, error: fmpq) -> bool:
    return problem.size * SMALLEST < error < problem.size / 2


def parity_notes(problem: Problem, degree: int, error: fmpq) -> tuple[str, ...]:
    """For a member of qsp. On intervals that lie on one side of 0, either parity may serve."""
    other = 1 - degree % 2
    is_two_sided = problem.hull.lower < 0 < problem.hull.upper
    if is_two_sided or not _is_comparable(problem, error) or parity_obstacle(problem, other):
        return ()
    needed = quick_estimate(problem, error, other, degree)
    if needed is None or needed > degree * _WORTHWHILE:
        return ()
    return (
        Message(
            "an {} member would reach this error at about degree {}; give {--parity:best} if either "
            "parity will do, as it does for a positive semidefinite matrix",
            PARITIES[other],
            needed,
        ),
    )


def bound_notes(problem: Problem, degree: int, approximant: Approximant, error: fmpq) -> tuple[str, ...]:
    """Say so if the bound on |p| costs a factor of ten. `error` is the goal, or else the proved one."""
    reference = approximant.floor.proof if approximant.floor else None
    if not problem.class_.is_bounded or not _is_comparable(problem, error):
        return ()
    if not _rests_on_bound(reference):
        return ()
    space = Space(problem, degree)
    if _is_out_of_reach(space, approximant.error / _COSTLY):
        return ()
    first = degree % space.step
    free = problem.with_bound(None)
    if degree <= _LONGEST_SOLVED:
        without = _error_without_bound(free, degree, approximant.error)
    else:
        without = _degree_without_bound(free, first, degree, approximant.error)
    if without is None:
        return ()
    ceiling = text_of(problem.class_.exact_ceiling)
    note = f"the bound |p| <= {ceiling} costs a factor of ten or more: without it {without}"
    smaller = what_scaling_saves(problem, error, first, degree)
    return (f"{note}; {smaller}" if smaller else note,)


def _rests_on_bound(proof: FloorProof | None) -> bool:
    if isinstance(proof, Winding):
        return "c" in proof.limits
    return isinstance(proof, Reference) and not all(point.on_target for point in proof.points)


def _is_out_of_reach(space: Space, error: fmpq) -> bool:
    """Whether the target's series shows that even without the bound this degree cannot have this error."""
    if (expansion := series_at_hand(space, error / 16)) is None:
        return False
    mean_square = np.sum(expansion.terms[space.degree + 1 :] ** 2) / 2  # of the tail; no error is less
    return bool(mean_square > to_float(error) ** 2)


def _error_without_bound(free: Problem, degree: int, error: fmpq) -> str | None:
    """None unless it is far below `error`."""
    continuation = Continuation(free, degree, announces=False)
    outcome = continuation.solve(degree, _TOLERANCE) or continuation.best_below(degree)
    if outcome is None:
        return None
    free_error = continuation.error(max(outcome.fit.level, outcome.fit.noise) + outcome.excess)
    if not free_error or free_error * _COSTLY > error:
        return None
    relation = "about" if outcome.degree == degree and outcome.is_visible else "below about"
    return f"the error would be {relation} {approximately(round_nearest(free_error / free.scale, 2))}"


def _degree_without_bound(free: Problem, first: int, degree: int, error: fmpq) -> str | None:
    """None unless this degree, or a lower one, would be far below `error`."""
    needed = quick_estimate(free, error / _COSTLY, first, degree)
    if needed is None or needed > degree:
        return None
    return f"about degree {needed} would have a tenth of this error"


def _highest(problem: Problem) -> tuple[fmpq, arb]:
    """Where the target's modulus is largest among the landmarks, and its share of the bound there."""
    ceiling = problem.ceiling
    with ctx.workprec(128):
        heights = [(x, abs(problem.at(x)[0] / ceiling).mid()) for x in sorted(problem.landmarks)]
    return max(heights, key=lambda pair: pair[1])


def what_scaling_saves(problem: Problem, error: fmpq, first: int, degree: int) -> str:
    """The degree that a smaller target needs for the same error. Scaling it down is widening the bound."""
    x, height = _highest(problem)
    factor = fmpq(9, 10) if height > _NEARLY_ONE else fmpq(1, 2)
    needed = quick_estimate(problem.with_bound(1 / factor), error / factor, first, degree)
    if needed is None:
        return ""
    saving = f"would need about degree {needed}"
    name = "the target" if problem.scale == 1 else "the scaled target"
    if not height > _TOUCHING:
        return f"{approximately(factor)} times {name} {saving}"
    ceiling = text_of(problem.class_.exact_ceiling)
    place = approximately(round_nearest(x, 6))
    return f"{name} touches {ceiling} at x = {place}; {approximately(factor)} times it {saving}"


def touches_bound(problem: Problem) -> bool:
    return problem.class_.is_bounded and _highest(problem)[1] > _TOUCHING
