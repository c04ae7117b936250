"""Says when the question is the costly part: the parity that was taken, or the bound of the class."""

from flint import arb, ctx, fmpq

from ...kernel.claims.floors import Reference
from ...numeric.rationals import approximately, round_nearest
from ..inspection import parity_obstacle
from ..problem import Problem
from ..solution import Solution
from .estimates import quick_estimate
from .ladder import Ladder
from .spaces import Space

PARITIES = ("even", "odd")
_WORTHWHILE = fmpq(9, 10)  # of the degree
_COSTLY = 10  # a factor in the error
_LONGEST_SOLVED = 600  # a degree up to which the error without the bound is solved for
_SMALLEST = fmpq(1, 2**42)  # beside the target's size; doubles cannot compare smaller errors


def _is_comparable(problem: Problem, error: fmpq) -> bool:
    return problem.size * _SMALLEST < error < problem.size / 2


def parity_notes(problem: Problem, degree: int, error: fmpq) -> tuple[str, ...]:
    """For a member of qsp. On intervals that lie on one side of 0, either parity may serve."""
    other, hull = 1 - degree % 2, problem.hull
    if hull.lower < 0 < hull.upper or not _is_comparable(problem, error) or parity_obstacle(problem, other):
        return ()
    needed = quick_estimate(problem, error, other, degree)
    if needed is None or needed > degree * _WORTHWHILE:
        return ()
    return (
        f"an {PARITIES[other]} member would reach this error at about degree {needed}; "
        f"if your circuit can use either parity, give --parity best",
    )


def bound_notes(problem: Problem, degree: int, solution: Solution, error: fmpq) -> tuple[str, ...]:
    """`error` is the goal, or else the solution's own error."""
    reference = solution.floor and solution.floor.proof
    if problem.class_.name not in ("qsp", "bounded") or not _is_comparable(problem, error):
        return ()
    if not isinstance(reference, Reference) or all(point.on_target for point in reference.points):
        return ()
    free, first = problem.with_bound(None), degree % Space(problem, degree).step
    if degree <= _LONGEST_SOLVED:
        ladder = Ladder(free, degree, announces=False)
        outcome = ladder.solve(degree, 0.002) or ladder.best_below(degree)
        unbounded = outcome and ladder.error(max(outcome.fit.level, outcome.fit.noise) + outcome.excess)
        if outcome is None or not unbounded or unbounded * _COSTLY > solution.error:
            return ()
        relation = "about" if outcome.degree == degree and outcome.is_visible else "below about"
        without = f"without it the error would be {relation} {approximately(round_nearest(unbounded, 2))}"
    else:
        needed = quick_estimate(free, solution.error / _COSTLY, first, degree)
        if needed is None or needed > degree:
            return ()
        without = f"without it about degree {needed} would have a tenth of this error"
    smaller = what_scaling_saves(problem, error, first, degree)
    return (
        f"the bound |p| <= 1 costs a factor of ten or more: {without}" + (f"; {smaller}" if smaller else ""),
    )


def _highest(problem: Problem) -> tuple[fmpq, arb]:
    with ctx.workprec(128):
        return max(
            ((x, abs(problem.at(x)[0]).mid()) for x in sorted(problem.landmarks)), key=lambda top: top[1]
        )


def what_scaling_saves(problem: Problem, error: fmpq, first: int, degree: int) -> str:
    """The degree that a smaller target needs for the same error. Scaling it down is widening the bound."""
    x, height = _highest(problem)
    factor = fmpq(9, 10) if height > 0.95 else fmpq(1, 2)
    needed = quick_estimate(problem.with_bound(1 / factor), error / factor, first, degree)
    if needed is None:
        return ""
    touches = (
        f"the target touches 1 at x = {approximately(round_nearest(x, 6))}; " if height > 1 - 1e-9 else ""
    )
    subject = "it" if touches else "the target"
    return f"{touches}{approximately(factor)} times {subject} would need about degree {needed}"


def touches_bound(problem: Problem) -> bool:
    return problem.class_.name in ("qsp", "bounded") and _highest(problem)[1] > 1 - 1e-9
