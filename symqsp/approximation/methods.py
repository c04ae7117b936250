"""The way into this package for a real target: runs the method that was asked for, and words its notes."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.numbers import abbreviate, power_of_ten, round_up
from ..kernel.claims.degrees import has_parity
from ..kernel.errors import InputError, Undecided
from ..kernel.records import Claim
from ..kernel.targets.models import ONE
from ..messages import Message
from ..numeric.polynomials import constant
from ..numeric.rationals import approximately, round_nearest
from .approximant import Approximant, LowerBound, all_claims, unscaled, with_error
from .best.advice import bound_notes, parity_notes
from .best.estimates import estimate_degree
from .best.least import least_degree
from .best.members import BestMembers, best, bracketed_darlington
from .degrees import Method, reaching_degree
from .density.stages import density
from .error_bounds import Bound, nearly_zero
from .membership import proved_member
from .nonnegative.direct import jackson, square_root
from .nonnegative.fejer import fejer
from .panels import panels_of
from .problem import Problem
from .relative import multiplied_back
from .requests import BEST, Offer, Request, degrees_on_offer
from .series import interpolate, truncate

_WIDE_GAP = fmpq(11, 10)  # a ratio of the error to its lower bound, past which three digits of it are enough


class Answer(NamedTuple):
    """The claims, `notes` on how they were reached, and `advice` on the question itself."""

    claims: list[Claim]
    notes: tuple[str, ...]
    advice: tuple[str, ...]


def approximate(problem: Problem, request: Request) -> Answer:
    """The claims about a polynomial of the degree asked for, or of the lowest found to reach the goal.

    The goal and the claims are in the units of the target as written.
    """
    for_search = _scaled(request, problem.scale)
    offer = degrees_on_offer(problem, for_search)
    if request.degree is not None and (answer := _as_itself(problem, request, offer, offer.degree)):
        return answer
    degree, found = _solve(problem, for_search, offer)
    found = with_error(problem, found, request.digits)
    is_floor_weighted = problem.weight is not ONE and bool(found.floor_below and found.floor_below.proof)
    if is_floor_weighted and not found.error:
        found = _under_weight(problem, found, for_search)
    elif not is_floor_weighted and (answer := _as_itself(problem, request, offer, degree, found)):
        return answer
    approximant = unscaled(problem, found, request.digits, request.goal)
    notes = offer.notes + approximant.notes
    advice: tuple[str, ...] = ()
    if request.method == BEST and approximant.floor is not None:
        notes += gap_notes(approximant.error, approximant.floor.value, request.digits)
    if problem.zeros:
        degree += len(problem.zeros)
        problem, approximant = multiplied_back(problem, approximant, request.class_, offer.parity)
    elif request.method == BEST:
        error = for_search.goal or found.error
        advice += bound_notes(problem, degree, found, error)
        if request.class_.has_parity and request.parity is None:
            advice += parity_notes(problem, degree, error)
    return Answer(all_claims(problem, approximant, request.method, degree, request.goal), notes, advice)


def _as_itself(
    problem: Problem, request: Request, offer: Offer, degree: int | None, found: Approximant | None = None
) -> Answer | None:
    """The target, if it is a member of this degree on offer. What a search `found` of lower ones stands."""
    p, class_ = problem.itself, request.class_
    if p is None or degree is None or request.method != BEST:
        return None
    degree += len(problem.zeros)
    parity = degree % 2 if class_.has_parity else offer.parity
    if p.degree > degree or (parity is not None and not has_parity(p, parity)):
        return None
    if (member := proved_member(p, class_)) is None:
        return None
    exact = Approximant(constant(0), fmpq(0), Bound(fmpq(0)), LowerBound(fmpq(0)), stated=p)
    if found is not None and not problem.zeros:
        exact = exact._replace(floor_below=found.floor_below, degree_floor=found.degree_floor)
    whole = replace(problem, class_=class_, parity=offer.parity)
    return Answer(
        all_claims(whole, exact._replace(member=member), BEST, degree, request.goal), offer.notes, ()
    )


def _under_weight(problem: Problem, found: Approximant, request: Request) -> Approximant:
    """An error of 0 is claimed with no weight. A bound on lower degrees needs the weight to stay."""
    assert request.goal is not None
    return found._replace(bound=nearly_zero(problem, found.polynomial, request.digits, request.goal))


def estimated_degree(problem: Problem, request: Request) -> int | None:
    """About the least degree that reaches the goal; None if that cannot be told to within 10%."""
    request = _scaled(request, problem.scale)
    assert request.goal is not None
    degree = estimate_degree(problem, request.goal, degrees_on_offer(problem, request).first)
    return None if degree is None else degree + len(problem.zeros)


def _scaled(request: Request, scale: fmpq) -> Request:
    """The request with its goal in the units of p."""
    return request if request.goal is None else request._replace(goal=request.goal * scale)


def _solve(problem: Problem, request: Request, offer: Offer) -> tuple[int, Approximant]:
    goal, digits = request.goal, request.digits
    if goal is None:
        assert offer.degree is not None
        return offer.degree, _method(request)(problem, offer.degree, digits)
    if not problem.is_proved:
        _require_within_sight(problem, goal, digits)
    if request.method == "density":
        approximant = density(problem, goal)
        return approximant.polynomial.degree, approximant
    if request.method == BEST:
        return least_degree(BestMembers(problem, offer.first, digits), goal, offer.first, offer.step)
    return reaching_degree(problem, _method(request), goal, offer.first, offer.step, digits)


def _require_within_sight(problem: Problem, goal: fmpq, digits: int) -> None:
    """Refuse a goal that no degree reaches for a plain function, as the search would try them all."""
    if goal < problem.negligible(digits):
        raise Undecided("the error asked for is below the rounding of a Python function; give an expression")
    if (x := panels_of(problem, problem.window).jump_above(goal)) is not None:
        place = approximately(round_nearest(x, 6))
        raise InputError(
            Message("the target jumps, or is too steep, near x = {}; leave a gap there with {--on}", place)
        )


def _method(request: Request) -> Method:
    methods: dict[str, Method] = {
        BEST: best,
        "jackson": jackson,
        "square-root": square_root,
        "fejer": partial(fejer, seed=request.seed),
        "interpolate": partial(interpolate, nodes=request.nodes),
        "truncate": truncate,
        "darlington": bracketed_darlington,
    }
    return methods[request.method]


def gap_notes(error: fmpq, floor: fmpq, digits: int) -> tuple[str, ...]:
    """Say so if the error and its lower bound do not agree to the digits asked for."""
    if error <= floor * (1 + power_of_ten(-digits)):
        return ()
    if not floor:
        return ("no positive lower bound was proved: the best error may be 0",)
    shown_digits = 3 if error > floor * _WIDE_GAP else digits + 2
    ratio = abbreviate(round_up(error / floor, shown_digits))
    return (f"the gap is not closed to {digits} digits: error is at most {ratio} times best_possible",)
