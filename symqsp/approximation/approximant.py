"""What a method hands back, and the claims that are then made about it."""

from typing import NamedTuple

from flint import arb, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.numbers import round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.approximations import ApproximationLabels, ErrorBound, ScaleLabel
from ..kernel.claims.degrees import DegreeFloor, Field, Floor, LeastDegree
from ..kernel.claims.membership import Member
from ..kernel.claims.steps import Goal
from ..kernel.documents import Estimates
from ..kernel.errors import Undecided
from ..kernel.exact.polynomials import RealPoly
from ..kernel.proofs.aims import Aim
from ..kernel.proofs.floors import FloorProof
from ..kernel.records import Claim
from ..numeric.rationals import round_nearest
from .error_bounds import Bound, bound_error
from .membership import proved_member
from .problem import PARITIES, Problem

_SPARE_RADII = 16
_QUOTIENT_DIGITS = 3  # beyond those asked for, so that rounding a bound over the scale costs next to nothing
_ESTIMATE_DIGITS = 6  # of a sampled error


class LowerBound(NamedTuple):
    value: fmpq
    proof: FloorProof | None = None


def safe_floor(ball: arb, proof: FloorProof) -> LowerBound:
    """A bound a few radii below the proof's ball, for a checker whose balls round differently."""
    value = balls.lower(ball) - _SPARE_RADII * balls.upper(ball.rad())
    return LowerBound(value, proof) if value > 0 else LowerBound(fmpq(0))


class Approximant(NamedTuple):
    """A polynomial, about how large its error is, and whatever the method has already proved."""

    polynomial: Poly
    expected: fmpq
    bound: Bound | None = None
    floor: LowerBound | None = None  # on every member of this degree
    floor_below: LowerBound | None = None  # above the goal, on every member of lower degree
    member: Member[RealPoly] | None = None
    eigenvalue: fmpq | None = None
    notes: tuple[str, ...] = ()
    degree_floor: tuple[int, FloorProof] | None = None  # where the least degree is not known
    stated: RealPoly | None = None  # what the claims are about, if that is not the polynomial of the search

    @property
    def error(self) -> fmpq:
        """The bound, once `with_error` has supplied it."""
        assert self.bound is not None
        return self.bound.error


def with_error(problem: Problem, approximant: Approximant, digits: int) -> Approximant:
    """The same, with its error bounded if the method has not done that."""
    if approximant.bound is not None:
        return approximant
    bound = bound_error(problem, approximant.polynomial, digits, approximant.expected)
    return approximant._replace(bound=bound)


def unscaled_error(error: fmpq, scale: fmpq, digits: int, goal: fmpq | None = None) -> fmpq:
    """A short bound on error/scale. If that quotient meets the `goal`, so does the bound."""
    if scale == 1:
        return error
    rounded = round_up(error / scale, digits + _QUOTIENT_DIGITS)
    return goal if goal is not None and error / scale <= goal < rounded else rounded


def unscaled(problem: Problem, approximant: Approximant, digits: int, goal: fmpq | None) -> Approximant:
    """The same, with its bounds in the units of the target as written. So is the `goal`."""
    scale = problem.scale
    if scale == 1:
        return approximant
    bound, floor, eigenvalue = approximant.bound, approximant.floor, approximant.eigenvalue
    assert bound is not None
    if problem.is_proved:
        bound = bound._replace(error=unscaled_error(bound.error, scale, digits, goal))
    else:
        bound = bound._replace(error=round_nearest(bound.error / scale, _ESTIMATE_DIGITS))
    if floor is not None:
        floor = floor._replace(value=round_down(floor.value / scale, digits + _QUOTIENT_DIGITS))
    if eigenvalue is not None:
        eigenvalue = round_nearest(eigenvalue / scale, digits + _QUOTIENT_DIGITS)
    return approximant._replace(bound=bound, floor=floor, eigenvalue=eigenvalue)


def aim_of(problem: Problem, bound: Bound) -> Aim:
    """The problem as the kernel reads it, for claims that come with this bound on the error."""
    assert problem.texts is not None
    target, weight = problem.texts
    zeros = problem.zeros or None
    if not bound.error:  # it is 0 under any weight
        weight = zeros = None
    return Aim(
        target, weight, problem.written, bound.defined, problem.exact_limits, zeros, problem.stated_scale
    )


def all_claims(
    problem: Problem, approximant: Approximant, method: str, degree: int, goal: fmpq | None
) -> list[Claim]:
    """Those of an approximation's document, from an approximant that is `unscaled`."""
    p = approximant.polynomial if approximant.stated is None else approximant.stated
    bound, class_ = approximant.bound, problem.class_
    assert bound is not None
    if (member := approximant.member or proved_member(p, class_)) is None:
        raise Undecided(f"the polynomial found is not in {class_}")
    claims: list[Claim] = [ApproximationLabels(method, degree, class_, problem.written, p), member]
    if approximant.eigenvalue is not None:
        claims.append(Estimates({"eigenvalue": approximant.eigenvalue}))
    if problem.texts is None:
        if problem.stated_scale is not None:
            claims.append(ScaleLabel(problem.stated_scale))
        return [*claims, Estimates({"error": bound.error})]
    aim = aim_of(problem, bound)
    claims.append(ErrorBound(aim, bound.error, p, bound.proof))
    states_parity = problem.parity is not None and not class_.has_parity  # in qsp the degree says it
    field = Field(class_, PARITIES[problem.parity or 0] if states_parity else None)
    if approximant.floor is not None:
        claims.append(Floor(aim, field, degree, *approximant.floor))
    if goal is not None:
        claims.append(Goal(bound.error, goal))
        if approximant.floor_below is not None:
            claims.append(LeastDegree(aim, field, goal, degree, approximant.floor_below.proof, degree))
        elif approximant.degree_floor is not None:
            claims.append(DegreeFloor(aim, field, goal, *approximant.degree_floor))
    return claims
