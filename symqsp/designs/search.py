"""The way into this package: the claims of a design, for a real target or for one in gqsp."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from flint import fmpq

from ..approximation.circles import circle_claims
from ..approximation.error_bounds import bound_error, nearly_zero
from ..approximation.inspection import inspect_target
from ..approximation.methods import approximate, estimated_degree
from ..approximation.problem import PARITIES, Problem
from ..approximation.requests import BEST, Request
from ..kernel.claims.approximations import ApproximationLabels, ErrorBound
from ..kernel.claims.degrees import DegreeClaim
from ..kernel.claims.designs import DesignError, PolynomialError
from ..kernel.claims.membership import Member
from ..kernel.claims.steps import Goal
from ..kernel.classes import ANY
from ..kernel.errors import Undecided
from ..kernel.proofs.aims import Aim
from ..kernel.proofs.nearness import WeightBound
from ..kernel.records import Claim
from ..kernel.targets.models import ONE, Target
from ..numeric.polynomials import constant
from .rounding import AngleFormat
from .sharing import Approximated, Shared, meeting_goal, rounding_estimates
from .steps import step_claims, step_in

C = TypeVar("C", bound=Claim)

DIGITS = 3  # of a polynomial's error; a search adds more if the goal lies within those
_CLEAR = 1.1  # a ratio of two estimated degrees that settles which class is the better


class Designed(NamedTuple):
    claims: list[Claim]
    notes: tuple[str, ...] = ()


def request_for(problem: Problem, goal: fmpq, parity: str | None) -> Request:
    return Request(problem.class_, BEST, None, goal, parity, DIGITS, "second", None)


def real_design(
    problems: Sequence[Problem], goal: fmpq, parity: str | None, rounding: AngleFormat
) -> Designed:
    """The problems differ only in their class, and the one that gives the lowest degree is taken."""
    attempts = [(each, *_approximated(each, goal, parity)) for each in _promising(problems, goal)]
    problem, first, advice = min(attempts, key=lambda attempt: attempt[1].degree)
    if problem.class_.has_parity:  # the bound on lower degrees is for this parity
        parity = PARITIES[first.degree % 2]
    weight, is_weight_defined = _weight_bound(problem)
    gain = (fmpq(1) if weight is None else weight.largest) / problem.scale
    shared = meeting_goal(
        first, lambda smaller: _approximated(problem, smaller, parity)[0], goal, rounding, gain
    )
    aim = shared.polynomial.error.aim
    claims = _claims(shared, replace(aim, defined=aim.defined and is_weight_defined), goal, weight)
    return Designed(claims + rounding_estimates(shared.response, rounding, gain), advice)


def circle_design(parts: Sequence[Problem], text: str, goal: fmpq, rounding: AngleFormat) -> Designed:
    """From the problems of the target's real and imaginary parts."""

    def approximated(error: fmpq) -> Approximated:
        claims = circle_claims(parts, text, None, error)
        return _among(claims, _the(ErrorBound, claims))

    gain = 1 / parts[0].scale
    shared = meeting_goal(approximated(goal), approximated, goal, rounding, gain)
    claims = _claims(shared, shared.polynomial.error.aim, goal, None)
    return Designed(claims + rounding_estimates(shared.response, rounding, gain))


def _claims(shared: Shared, aim: Aim, goal: fmpq, weight: WeightBound | None) -> list[Claim]:
    found, response, error = shared
    approximation = PolynomialError(aim, found.error.error, found.error.polynomial, found.error.proof)
    claim = DesignError(found.class_, found.degree, error, response, approximation, weight)
    return [claim, Goal(error, goal), *filter(None, [found.floor]), *found.others]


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


def _approximated(problem: Problem, goal: fmpq, parity: str | None) -> tuple[Approximated, tuple[str, ...]]:
    """The member of least degree that reaches the goal, and advice on the question."""
    step = step_in(problem, goal) if parity in (None, "odd") else None
    if step is None:
        claims, _, advice = approximate(problem, request_for(problem, goal, parity))
    else:
        claims, advice = step_claims(problem, step, goal), ()
    return _among(claims, _with_weight(problem, _the(ErrorBound, claims), goal)), advice


def _among(claims: list[Claim], error: ErrorBound) -> Approximated:
    """What a design needs of an approximation's claims."""
    labels = _the(ApproximationLabels, claims)
    floor = next((claim for claim in claims if isinstance(claim, DegreeClaim)), None)
    return Approximated(labels.degree, labels.class_, error, floor, [labels, _the(Member, claims)])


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


def _weight_bound(problem: Problem) -> tuple[WeightBound | None, bool]:
    """A bound on the weight if there is one, and whether its proof shows that the weight is defined."""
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
