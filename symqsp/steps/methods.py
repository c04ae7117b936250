"""Chooses among the methods for a step, by what was asked for. The arguments are already validated."""

from functools import partial
from typing import NamedTuple

from flint import fmpq

from ..kernel.claims.bernstein import BernsteinError
from ..kernel.claims.steps import StepLabels
from ..kernel.errors import InputError
from ..kernel.exact.constants import Real
from ..kernel.records import Claim
from ..messages import Message
from . import algorithm1, bernstein, optimal
from .bands import band_for
from .claims import LiftedStep, ending_at, guard_for_tilt
from .equiripple import equiripple
from .interpolant_claims import interpolant_claims

# Why the degree that was asked for may not be the one used.
_DEGREE_OF_ZEROS = "l double zeros make degree 4l + 1"
_DEGREE_IN_P = "members of P have odd degree, and 4l + 3 gains nothing over 4l + 1, so nothing is lost"
_DEGREE_OF_SIGN_FORM = (
    "this is the sign form of a member of P, where 4l + 3 gains nothing; in qsp it can: see approx"
)


class Settings(NamedTuple):
    """How a step is to be found and written. With no method it is equiripple, or fixed by its zeros."""

    method: str | None
    form: str
    digits: int
    kappa: fmpq  # the smallest move of Algorithm 1
    exact: bool | None = None  # whether the coefficients are exact or enclosed; None leaves it to the cost


class FoundStep(NamedTuple):
    """The claims for a document of this kind, with notes for the user."""

    claims: list[Claim]
    notes: tuple[str, ...] = ()
    kind: str = "step"


def step_at_degree(degree: int, eps: Real, settings: Settings) -> FoundStep:
    """The least error that the method reaches outside the gap, at this degree or a little below."""
    method, form, digits, kappa, _ = settings
    if method == "bernstein":
        return _bernstein_at_degree(degree, eps, settings)
    if method == "algorithm1":
        claims = algorithm1.claims_with_gap(degree, eps, kappa, digits, form)
        reason = _DEGREE_OF_ZEROS
    else:
        claims = optimal.optimal_step(degree, eps, digits, form)
        reason = _DEGREE_OF_SIGN_FORM if form == "sign" else _DEGREE_IN_P
    return FoundStep(claims, _degree_notes(claims, degree, reason))


def step_to_goal(eps: Real, goal: Real, settings: Settings) -> FoundStep:
    """The least degree at which the method's error outside the gap is at most `goal`."""
    method, form, digits, kappa, exact = settings
    if method == "bernstein":
        return FoundStep(bernstein.least_bernstein_claims(eps, goal, form, digits, exact))
    if method == "algorithm1":
        return FoundStep(algorithm1.claims_with_goal(eps, goal, kappa, digits, form))
    return FoundStep(optimal.least_degree_step(eps, goal, digits, form))


def step_to_last_zero(degree: int, last_zero: Real, settings: Settings) -> FoundStep:
    """Level ripples up to this double zero."""
    method, form, digits, kappa, _ = settings
    ripples = (degree - 1) // 4
    if method == "bernstein":
        raise InputError(Message("a Bernstein step has no zero but 0; give {--eps} instead of {--last-zero}"))
    if method == "algorithm1":
        start = partial(algorithm1.chebyshev_zeros, ripples)
        claims = algorithm1.claims_with_last_zero(start, last_zero, kappa, digits, form)
    else:
        step = ending_at(last_zero, digits, partial(_level_up_to, ripples, digits))
        claims = step.claims_with_last_zero("equiripple", form, last_zero)
    return FoundStep(claims, _degree_notes(claims, degree, _DEGREE_OF_ZEROS))


def _level_up_to(ripples: int, digits: int, last_zero: fmpq) -> LiftedStep:
    guard = guard_for_tilt(ripples, last_zero)
    return LiftedStep(equiripple(ripples, last_zero, end_is_zero=True, digits=digits + guard), digits, guard)


def step_from_zeros(zeros: list[Real], eps: Real | None, settings: Settings) -> FoundStep:
    """The polynomial with these double zeros, or else what Algorithm 1 makes of them."""
    method, form, digits, kappa, exact = settings
    if method == "algorithm1":
        return FoundStep(algorithm1.claims_from(zeros, eps, kappa, digits, form))
    return FoundStep(interpolant_claims(zeros, eps, digits, exact, form), kind="interpolant")


def _bernstein_at_degree(degree: int, eps: Real, settings: Settings) -> FoundStep:
    odd_degree = degree if degree % 2 else degree - 1
    band = band_for(eps, settings.digits)
    claims = bernstein.bernstein_claims(odd_degree, band, settings.form, settings.digits, settings.exact)
    notes: tuple[str, ...] = ()
    if odd_degree != degree:
        notes += (f"degree {odd_degree} is used in place of {degree}: a Bernstein step has odd degree",)
    if any(
        isinstance(claim, BernsteinError) and claim.error == bernstein.smallest_error() for claim in claims
    ):
        notes += ("the error is smaller still, but the limit on exponents allows no smaller number",)
    return FoundStep(claims, notes)


def _degree_notes(claims: list[Claim], asked: int, reason: str) -> tuple[str, ...]:
    used = next(claim.degree for claim in claims if isinstance(claim, StepLabels))
    if used == asked:
        return ()
    return (f"degree {used} is used in place of {asked}: {reason}",)
