"""The way into this package: the claims of a design, for a real target or for one in gqsp."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from flint import fmpq

from ..approximation.bands import AnyProblem
from ..approximation.circles.claims import approximate_on_circle
from ..approximation.circles.problem import CircleProblem
from ..approximation.error_bounds import bound_error, nearly_zero
from ..approximation.inspection import inspect_target
from ..approximation.methods import approximate, estimated_degree
from ..approximation.problem import PARITIES, Problem
from ..approximation.requests import BEST, Request
from ..kernel.arithmetic.numbers import power_of_two
from ..kernel.claims.approximations import ApproximationLabels, ErrorBound
from ..kernel.claims.degrees import DegreeClaim, Floor
from ..kernel.claims.designs import DesignError, PolynomialError
from ..kernel.claims.membership import Member
from ..kernel.claims.steps import Goal
from ..kernel.classes import ANY
from ..kernel.errors import Undecided
from ..kernel.proofs.nearness import WeightBound
from ..kernel.records import Claim
from ..kernel.targets.models import ONE, Target
from ..numeric.polynomials import constant
from .rounding import DOUBLE_BITS, AngleFormat
from .sharing import Approximated, meeting_goal, rounding_estimates, with_circuit
from .steps import step_claims, step_in

C = TypeVar("C", bound=Claim)

DIGITS = 3  # of a polynomial's error; a search adds more if the goal lies within those
_CLEAR = 1.1  # a ratio of two estimated degrees that settles which class is the better


class Designed(NamedTuple):
    claims: list[Claim]
    notes: tuple[str, ...] = ()


def request_for(
    problem: Problem, goal: fmpq | None, parity: str | None, degree: int | None = None
) -> Request:
    return Request(problem.class_, BEST, degree, goal, parity, DIGITS, "second", None)


def real_design(
    problems: Sequence[Problem],
    degree: int | None,
    goal: fmpq | None,
    parity: str | None,
    rounding: AngleFormat,
) -> Designed:
    """For a degree or a goal. The problems differ only in their class, and the best of them is taken."""
    if goal is not None:
        problems = _promising(problems, goal)
    attempts = [(each, *_approximated(each, degree, goal, parity)) for each in problems]
    problem, first, advice = min(
        attempts, key=lambda each: each[1].error.error if goal is None else each[1].degree
    )
    if problem.class_.has_parity:  # the bound on lower degrees is for this parity
        parity = PARITIES[first.degree % 2]
    claims = _designed(
        problem, first, lambda less: _approximated(problem, None, less, parity)[0], goal, rounding
    )
    return Designed(claims, advice)


def circle_design(
    problem: CircleProblem, degree: int | None, goal: fmpq | None, rounding: AngleFormat
) -> Designed:
    """For a degree or a goal."""

    def approximated(error: fmpq | None) -> tuple[Approximated, tuple[str, ...]]:
        claims, notes, _ = approximate_on_circle(problem, degree, error, DIGITS)
        return _among(claims, _the(ErrorBound, claims)), notes

    first, notes = approximated(goal)
    return Designed(_designed(problem, first, lambda less: approximated(less)[0], goal, rounding), notes)


def _designed(
    problem: AnyProblem,
    first: Approximated,
    approximated: Callable[[fmpq], Approximated],
    goal: fmpq | None,
    rounding: AngleFormat,
) -> list[Claim]:
    """The claims, from the polynomial for the whole goal, and a way to find one for a smaller error."""
    weight, is_weight_defined = weight_bound(problem)
    gain = (fmpq(1) if weight is None else weight.largest) / problem.scale
    if goal is None:
        found, response, error = with_circuit(first, rounding, gain)
    else:
        found, response, error = meeting_goal(first, approximated, goal, rounding, gain)
    aim = replace(found.error.aim, defined=found.error.aim.defined and is_weight_defined)
    approximation = PolynomialError(aim, found.error.error, found.error.polynomial, found.error.proof)
    claims: list[Claim] = [DesignError(found.class_, found.degree, error, response, approximation, weight)]
    if goal is not None:
        claims.append(Goal(error, goal))
    return [
        *claims,
        *filter(None, [found.floor]),
        *found.others,
        *rounding_estimates(response, rounding, gain),
    ]


def _promising(problems: Sequence[Problem], goal: fmpq) -> Sequence[Problem]:
    """Those that are worth solving: all, unless estimates show that one needs a clearly lower degree."""
    if len(problems) == 1:
        return problems
    degrees = [estimated_degree(each, request_for(each, goal, None)) for each in problems]
    least = min((degree for degree in degrees if degree is not None), default=None)
    if least is None:
        return problems
    pairs = zip(problems, degrees, strict=True)
    return [each for each, degree in pairs if degree is not None and degree <= _CLEAR * least + 2]


def _approximated(
    problem: Problem, degree: int | None, goal: fmpq | None, parity: str | None
) -> tuple[Approximated, tuple[str, ...]]:
    """The best member of the degree, or of the least that reaches the goal; and advice on the question."""
    step = step_in(problem, goal) if goal is not None and parity in (None, "odd") else None
    if step is None or goal is None:
        claims, _, advice = approximate(problem, request_for(problem, goal, parity, degree))
    else:
        claims, advice = step_claims(problem, step, goal), ()
    negligible = goal or problem.size * power_of_two(-DOUBLE_BITS) / problem.scale
    return _among(claims, _with_weight(problem, _the(ErrorBound, claims), negligible)), advice


def _among(claims: list[Claim], error: ErrorBound) -> Approximated:
    """What a design needs of an approximation's claims. With no goal, that includes best_possible."""
    labels = _the(ApproximationLabels, claims)
    floor = next((claim for claim in claims if isinstance(claim, DegreeClaim)), None)
    others: list[Claim] = [labels, _the(Member, claims)]
    if not any(isinstance(claim, Goal) for claim in claims):
        others += [claim for claim in claims if isinstance(claim, Floor)]
    return Approximated(labels.degree, labels.class_, error, floor, others)


def _the(kind: type[C], claims: list[Claim]) -> C:
    return next(claim for claim in claims if isinstance(claim, kind))


def _with_weight(problem: Problem, claim: ErrorBound, goal: fmpq) -> ErrorBound:
    """An error of 0 is claimed with no weight. A circuit's error is not 0, so the weight has to stay."""
    if problem.weight is ONE or claim.error:
        return claim
    assert problem.texts is not None
    bound = nearly_zero(problem, claim.polynomial, DIGITS, goal * problem.scale)
    aim = replace(claim.aim, weight=problem.texts[1], defined=bound.defined)
    return ErrorBound(aim, bound.error / problem.scale, claim.polynomial, bound.proof)


def weight_bound(posed: AnyProblem) -> tuple[WeightBound | None, bool]:
    """A bound on the weight if there is one, and whether its proof shows that the weight is defined."""
    problem = posed.parts[0] if isinstance(posed, CircleProblem) else posed
    if problem.weight is ONE:
        return None, True
    unity = Problem(
        Target(ONE.node, problem.exact_limits), problem.intervals, ANY, problem.weight, problem.ends
    )
    inspect_target(unity)
    if unity.exact_limits != problem.exact_limits:
        raise Undecided("the weight cannot be bounded apart from the target; simplify it")
    bound = bound_error(unity, constant(0), DIGITS, 1 / unity.least_inverse_weight)
    assert bound.proof is not None
    return WeightBound(bound.error, bound.proof), bound.defined
