"""An error for each interval. A search sees only a weight, under which the goal is 1.

Its polynomial's error is then proved again on each interval, under the user's own weight.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.circle import AnyPoly, CirclePoly
from ..kernel.arithmetic.numbers import power_of_ten
from ..kernel.claims.approximations import ApproximationLabels, ErrorBound
from ..kernel.claims.bands import (
    BandDegreeFloor,
    BandErrors,
    BandLabels,
    BandLeastDegree,
    BandProof,
    Goals,
    band_weight,
)
from ..kernel.claims.degrees import DegreeFloor, Floor, LeastDegree
from ..kernel.claims.steps import Goal
from ..kernel.classes import ANY
from ..kernel.errors import Undecided
from ..kernel.exact.constants import Real
from ..kernel.exact.regions import AnyRegion, region_between
from ..kernel.proofs.aims import Aim, complex_functions, scaled
from ..kernel.proofs.intervals import finite_ends
from ..kernel.records import Claim
from ..kernel.targets.expressions import Node, parse
from ..kernel.targets.models import ONE, Target
from ..numeric.reals import beside
from .approximant import unscaled_error
from .circles.error_bounds import by_segments
from .circles.found import ModulusBound
from .circles.problem import CircleProblem
from .error_bounds import bound_error, nearly_zero
from .inspection import inspect_on
from .methods import Answer, gap_notes
from .problem import Problem

AnyProblem = Problem | CircleProblem

_PARTING = power_of_ten(-12)  # of an interval's length, by which a search keeps clear of one that it meets
_DIGITS = 30  # of an irrational goal or end
_TIE_DIGITS = 3  # that are added when an error is within its last digit of the goal


class Bands(NamedTuple):
    """The intervals in order, which may meet but do not overlap; the goal of each; and the user's weight."""

    intervals: list[AnyRegion]
    goals: list[Real]
    weight: str | None

    def search_weight(self, variable: str) -> str:
        return band_weight(self.weight, self.intervals, self.goals, variable)

    def search_intervals(self) -> list[AnyRegion]:
        """They stop just short of where two meet, since the weight jumps there."""
        ends = [list(finite_ends(part)) for part in self.intervals]
        for first, second in pairwise(ends):
            if first[1] == second[0]:
                gap = _PARTING * min(beside(upper - lower, -1, 1) for lower, upper in (first, second))
                first[1], second[0] = beside(first[1] - gap, -1, _DIGITS), beside(second[0] + gap, 1, _DIGITS)
        return [region_between(*pair) for pair in ends]

    def each_problem(self, problem: AnyProblem, digits: int) -> Iterator[AnyProblem]:
        """The search's problem on each interval alone, under the user's weight."""
        for part in self.intervals:
            if isinstance(problem, Problem):
                assert problem.texts is not None
                weight = None if self.weight is None else parse(self.weight)
                found = [_with_functions(problem, parse(problem.texts[0]), weight)]
            else:
                nodes, weight = complex_functions(problem.text, self.weight, [part])
                found = [_with_functions(*pair, weight) for pair in zip(problem.parts, nodes, strict=True)]
            inspect_on(found, [part], digits)
            yield (
                found[0]
                if isinstance(problem, Problem)
                else replace(problem, weight=self.weight, parts=found)
            )

    def errors(self, problems: list[AnyProblem], whole: ErrorBound[AnyPoly], digits: int) -> BandErrors:
        """From the problems of the intervals, and the claim under the search's weight."""
        bounds = []
        for problem, exact_goal in zip(problems, self.goals, strict=True):
            goal = beside(exact_goal, -1, _DIGITS)
            expected = goal * (whole.error or 1)
            bound = _bound(problem, whole.polynomial, digits, expected)
            if bound.error > goal * whole.error:
                bound = _bound(problem, whole.polynomial, digits + _TIE_DIGITS, expected)
            if bound.error > goal:
                raise Undecided(
                    "the error on one interval is too near its goal to tell; change that a little"
                )
            bounds.append(bound)
        aim = self.aim(whole.aim, all(bound.defined for bound in bounds))
        proofs = [BandProof(bound.proof) for bound in bounds]
        return BandErrors(aim, [bound.error for bound in bounds], whole.polynomial, proofs)

    def aim(self, searched: Aim, is_defined: bool) -> Aim:
        return replace(searched, weight=self.weight, intervals=self.intervals, defined=is_defined)

    def others(self, claims: list[Claim], aim: Aim) -> Iterator[Claim]:
        """The search's claims but those of an error, restated."""
        for claim in claims:
            if isinstance(claim, ApproximationLabels):
                yield BandLabels(**{**vars(claim), "intervals": self.intervals})
            elif isinstance(claim, LeastDegree):
                yield BandLeastDegree(aim, claim.field, self.goals, claim.least, claim.proof, claim.degree)
            elif isinstance(claim, DegreeFloor):
                yield BandDegreeFloor(aim, claim.field, self.goals, claim.least, claim.proof)
            elif not isinstance(claim, ErrorBound | Floor | Goal):
                yield claim

    def restated(self, problem: AnyProblem, answer: Answer, digits: int) -> Answer:
        """A search's approximation under the weight, with an error for each interval.

        Its advice is left out, since the errors in that are under the search's weight.
        """
        whole = next(claim for claim in answer.claims if isinstance(claim, ErrorBound))
        errors = self.errors(list(self.each_problem(problem, digits)), whole, digits)
        labels, *others = self.others(answer.claims, errors.aim)
        floors = (claim.best_possible for claim in answer.claims if isinstance(claim, Floor))
        on_floor = [note for floor in floors for note in gap_notes(whole.error, floor, digits)]
        notes = tuple(note for note in answer.notes if note not in on_floor)
        return Answer([labels, errors, Goals(errors.errors, self.goals), *others], notes, ())


def _with_functions(problem: Problem, target: Node, weight: Node | None) -> Problem:
    limits_at = problem.exact_limits
    return Problem(
        Target(scaled(target, problem.scale), limits_at),
        [],
        ANY,
        ONE if weight is None else Target(weight, limits_at),
        scale=problem.scale,
    )


def _bound(problem: AnyProblem, p: AnyPoly, digits: int, expected: fmpq) -> ModulusBound:
    """That and the `expected` error are in the units of the target as written."""
    if isinstance(problem, CircleProblem):
        assert isinstance(p, CirclePoly)
        return by_segments(problem, p, digits, expected * problem.scale).bound
    assert not isinstance(p, CirclePoly)
    bound = bound_error(problem, p, digits, expected * problem.scale)
    if not bound.error and problem.weight is not ONE:  # an error of 0 is claimed with no weight
        bound = nearly_zero(problem, p, digits, expected * problem.scale)
    return ModulusBound(unscaled_error(bound.error, problem.scale, digits), bound.defined, bound.proof)
