"""Bernstein steps: monotone, and in P only when the degree is 1 modulo 4.

A short one is exact, and is proved like any other polynomial. A long one is enclosed, and rests on Sarkar
and Yoder's Lemma 3.1.
"""

from itertools import takewhile

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.bernstein import bernstein_coefficients, bernstein_value
from ..kernel.arithmetic.intervals import UNIT, ValueBounds
from ..kernel.arithmetic.numbers import HALF, log2, power_of_ten, round_down, round_up
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.claims.bernstein import (
    Bernstein,
    BernsteinError,
    BernsteinMember,
    BernsteinNonMember,
    EnclosedBernstein,
)
from ..kernel.claims.steps import Goal, StepLabels, bernstein_step
from ..kernel.classes import P
from ..kernel.exact.constants import Real
from ..kernel.limits import afford, in_force, within
from ..kernel.proofs.gaps import error_scale
from ..kernel.proofs.witnesses import Breach
from ..kernel.records import Claim
from ..numeric.rationals import convergents, round_to
from ..numeric.reals import beside
from ..positivity.membership import verdict
from .bands import LowerBand, band_for, bits_written
from .claims import error_claims, formed, with_goal
from .optimal import fewest_ripples

# The degrees up to which exact coefficients are proved in a few seconds.
_CHEAP_EXACT_DEGREE = {"probability": 2500, "sign": 1024}
_FURTHER_DIGITS = 22  # of a coefficient, so that the default 8 digits give the 30 of given zeros
_GUARD_BITS = 96  # for a power as high as the degree, and a recurrence as long
_TURN = fmpq(-20_710_678_118_654_752, 10**17)  # (1 - sqrt 2)/2, where |4x(1 - x)| passes 1
_READABLE_VALUE = 10**6  # a witness's value is within this factor of 1


def is_cheap_exactly(degree: int, form: str) -> bool:
    return degree <= _CHEAP_EXACT_DEGREE[form]


def coefficient_radius(digits: int) -> fmpq:
    """How far an enclosed coefficient of the probability form may be from the true one."""
    return power_of_ten(-digits - _FURTHER_DIGITS)


def smallest_error() -> fmpq:
    """The least power of ten that a document can hold."""
    return power_of_ten(-in_force.get()["exponent"])


def bernstein_claims(
    degree: int, band: LowerBand, form: str, digits: int, exact: bool | None, goal: Real | None = None
) -> list[Claim]:
    """The step of this odd degree. Unless `exact` says otherwise, it is exact while that is cheap."""
    if exact is None:
        exact = is_cheap_exactly(degree, form)
    reached = None if goal is None else _below(goal, band.eps, digits)
    if exact:
        p = bernstein_step(degree)
        step = formed(p, form)
        labels = StepLabels("bernstein", degree, step)
        error = p(band.outer)
        if not isinstance(band.eps, fmpq):  # then that is only a bound, and is not worth its length
            error = round_up(error * (1 + power_of_ten(-digits - 2)), digits + 3)
            error = error if reached is None else min(error, reached / error_scale(form))
        claims = error_claims(band.gap(step), error, labels, verdict(step.rational, step.class_))
        return claims if goal is None else with_goal(claims, goal)
    enclosed = enclose(degree, form, coefficient_radius(digits))
    given, error = enclosed.given, _error_bound(enclosed.given, band.outer, digits)
    if reached is not None:
        error = min(error, reached)  # rounding up may have passed it
    is_member = form == "sign" or degree % 4 == 1
    decided = BernsteinMember(given) if is_member else BernsteinNonMember(given, _witness(given, digits))
    claims = [enclosed, decided, BernsteinError(band.gap(given.step), error, given)]
    return claims if goal is None else [*claims, Goal(error, goal)]


def _deciding_digits(goal: Real, eps: Real, digits: int) -> int:
    """Enough to tell the goal from an error, unless they were made to agree. A digit is over 3 bits."""
    return digits + _FURTHER_DIGITS + (bits_written(goal) + bits_written(eps)) // 3


def _below(goal: Real, eps: Real, digits: int) -> fmpq:
    return beside(goal, -1, _deciding_digits(goal, eps, digits))


def least_bernstein_claims(eps: Real, goal: Real, form: str, digits: int, exact: bool | None) -> list[Claim]:
    """The first Bernstein step in P whose error is at most `goal`. The error falls with the degree."""
    band = band_for(eps, _deciding_digits(goal, eps, digits))
    edge, wanted = band.outer, _below(goal, eps, digits) / error_scale(form)
    bits = _bits_for_radius(coefficient_radius(digits))

    def reaches_goal(ripples: int) -> bool:
        degree = 4 * ripples + 1
        value = bernstein_value(degree, edge, bits)
        with ctx.workprec(bits):
            if value.overlaps(arb(wanted)) and exact is not False and is_cheap_exactly(degree, form):
                return bernstein_step(degree)(edge) <= wanted
            return value <= arb(wanted)

    return bernstein_claims(4 * fewest_ripples(reaches_goal, 0) + 1, band, form, digits, exact, goal)


def enclose(degree: int, form: str, unit: fmpq) -> EnclosedBernstein:
    """The Chebyshev series in multiples of `unit`. It stops where the coefficients round to 0."""
    bits = _bits_for_radius(unit)
    true = bernstein_coefficients(within("degree", degree, "the degree"), bits)
    terms = [HALF]
    for coefficient in takewhile(bool, (round_to(balls.midpoint(c) / 2, unit) for c in true)):
        terms += [coefficient, fmpq(0)]
        afford(len(terms), bits, f"the Bernstein step of degree {degree}")
    step = formed(Poly(pack(terms), UNIT), form)
    return EnclosedBernstein(Bernstein(step, degree, bits), unit * error_scale(form))


def _bits_for_radius(radius: fmpq) -> int:
    return _GUARD_BITS - log2(radius)


def _error_bound(given: Bernstein, edge: fmpq, digits: int) -> fmpq:
    """A short number just above the error, or `smallest_error` if that is larger."""
    with ctx.workprec(given.bits):
        error = given.value(edge) * error_scale(given.step.form) * (1 + power_of_ten(-digits - 2))
        if error < arb(smallest_error()):
            return smallest_error()
    return round_up(balls.upper(error), digits + 3)


def _witness(given: Bernstein, digits: int) -> Breach:
    """A simple point below 0. The step is positive at all of them, but of a readable size only near _TURN."""
    values = ((x, given.value(x)) for x in convergents(_TURN))
    x, value = next((x, y) for x, y in values if y < _READABLE_VALUE and y * _READABLE_VALUE > 1)
    spare = power_of_ten(-digits - 2)
    lower = round_down(balls.lower(value) * (1 - spare), digits + 3)
    upper = round_up(balls.upper(value) * (1 + spare), digits + 3)
    condition = next(c for c in P.conditions() if c.broken_by(x, lower))
    return Breach(str(condition), x, ValueBounds(lower, upper))
