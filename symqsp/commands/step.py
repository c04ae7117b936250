"""The `step` command."""

from collections.abc import Iterable
from itertools import pairwise

from flint import fmpq

from ..kernel.arithmetic.numbers import HALF
from ..kernel.claims.steps import FORMS, METHODS, StepLabels
from ..kernel.errors import InputError
from ..kernel.limits import within
from ..kernel.records import Claim
from ..numeric.rationals import Number, approximately
from ..results import Step
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from ..steps import algorithm1, bernstein, optimal
from ..steps import double_zeros as lemma
from ..steps.claims import LiftedStep, guard_for_tilt
from ..steps.double_zeros import exact_height
from ..steps.equiripple import equiripple
from .options import deliver, one_of, positive_number, rounding_notes

_CHEAP_EXACT_HEIGHT = 16_000  # bits a coefficient


@exclusively
def step(
    *,
    degree: int | None = None,
    eps: Number | None = None,
    error: Number | None = None,
    last_zero: Number | None = None,
    zeros: Iterable[Number] | str | None = None,
    method: str | None = None,
    form: str = "probability",
    digits: int | None = None,
    exact: bool | None = None,
    kappa: Number | None = None,
) -> Step:
    """A polynomial that steps from 0 to 1 at x = 1/2, with proofs. Give one of:

    - `eps` and `degree`: the least error outside the gap of half-width eps;
    - `eps` and `error`: the least degree that reaches the error;
    - `degree` and `last_zero`: level ripples up to that double zero;
    - `zeros`: the polynomial of Lemma 3.3 with these double zeros, `exact` while that is cheap; with
      `eps`, its error too. For the method algorithm1 they are the zeros to start from.

    `method` is equiripple (the default), bernstein, or algorithm1 with its smallest move `kappa`.
    `form` "sign" gives the odd polynomial on [-1, 1]. `digits` defaults to 8, or 30 with `zeros`.

    >>> result = step(degree=25, eps="1/20")
    >>> f"{float(result.best_possible):.8f} {float(result.error):.8f}"
    '0.03507278 0.03507278'

    See Sarkar and Yoder, "Density theorems with applications in quantum signal processing", Section 3.
    """
    given = {"degree": degree, "eps": eps, "error": error, "last-zero": last_zero, "zeros": zeros}
    names = [name for name, value in given.items() if value is not None]
    if names not in (
        ["degree", "eps"],
        ["eps", "error"],
        ["degree", "last-zero"],
        ["zeros"],
        ["eps", "zeros"],
    ):
        raise InputError(
            (
                f"--{' with --'.join(names)}{' alone' * (len(names) == 1)} does not define a step: "
                if names
                else ""
            )
            + "give --eps with --degree or --error; or --degree with --last-zero; or --zeros"
        )
    form, method = one_of(form, "form", list(FORMS)), method and one_of(method, "method", METHODS)
    digits = whole_number((8 if zeros is None or method else 30) if digits is None else digits, "digits", 1)
    if kappa is not None and method != "algorithm1":
        raise InputError("--kappa belongs to --method algorithm1")
    if zeros is not None and method not in (None, "algorithm1"):
        raise InputError("--zeros fixes the polynomial, so its only --method is algorithm1")
    if exact is False and (zeros is None or method):
        raise InputError("--no-exact belongs to --zeros with no --method; every other step is exact")
    smallest_move = positive_number("1e-4" if kappa is None else kappa, "kappa")
    if zeros is not None:
        points, width = _read_zeros(zeros), None if eps is None else positive_number(eps, "eps", HALF)
        if method:
            return deliver(
                Step,
                "step",
                algorithm1.claims_from(points, width, smallest_move, digits, form),
                rounding_notes(eps=eps),
            )
        exact = exact_height(points) <= _CHEAP_EXACT_HEIGHT if exact is None else exact
        return deliver(
            Step,
            "interpolant",
            lemma.interpolant_claims(points, width, digits, exact, form),
            rounding_notes(eps=eps),
        )
    method = method or "equiripple"
    if degree is None:
        gap, goal = positive_number(eps, "eps", HALF), positive_number(error, "error")
        return deliver(
            Step,
            "step",
            _to_goal(gap, goal, method, smallest_move, digits, form),
            rounding_notes(eps=eps, error=error),
        )
    degree = whole_number(degree, "degree", 1 if eps is not None and method != "algorithm1" else 5)
    if eps is None:
        end = positive_number(last_zero, "last-zero", HALF)
        claims = _to_last_zero((degree - 1) // 4, end, method, smallest_move, digits, form)
    else:
        claims = _at_degree(degree, positive_number(eps, "eps", HALF), method, smallest_move, digits, form)
    used = next(claim.degree for claim in claims if isinstance(claim, StepLabels))
    why = _why_this_degree(method, eps is None, form)
    notes = (f"degree {used} is used in place of {degree}: {why}",) if used != degree else ()
    return deliver(Step, "step", claims, notes + rounding_notes(eps=eps, last_zero=last_zero))


def _at_degree(degree: int, eps: fmpq, method: str, kappa: fmpq, digits: int, form: str) -> list[Claim]:
    if method == "bernstein":
        return bernstein.bernstein_claims(degree - 1 + degree % 2, eps, form)
    if method == "algorithm1":
        return algorithm1.claims_with_gap(degree, eps, kappa, digits, form)
    return optimal.optimal_step(degree, eps, digits, form)


def _to_goal(eps: fmpq, goal: fmpq, method: str, kappa: fmpq, digits: int, form: str) -> list[Claim]:
    if method == "bernstein":
        return bernstein.least_bernstein_claims(eps, goal, form)
    if method == "algorithm1":
        return algorithm1.claims_with_goal(eps, goal, kappa, digits, form)
    return optimal.least_degree_step(eps, goal, digits, form)


def _to_last_zero(
    ripples: int, last_zero: fmpq, method: str, kappa: fmpq, digits: int, form: str
) -> list[Claim]:
    if method == "bernstein":
        raise InputError("a Bernstein step has no zero but 0; give --eps instead of --last-zero")
    if method == "algorithm1":
        return algorithm1.claims_from(
            algorithm1.chebyshev_zeros(ripples, last_zero), None, kappa, digits, form
        )
    guard = guard_for_tilt(ripples, last_zero)
    design = equiripple(ripples, last_zero, True, digits + guard)
    return LiftedStep(design, digits, guard).claims_with_last_zero(method, form)


def _why_this_degree(method: str, has_last_zero: bool, form: str) -> str:
    if method == "bernstein":
        return "a Bernstein step has odd degree"
    if has_last_zero or method == "algorithm1":
        return "l double zeros make degree 4l + 1"
    if form == "sign":
        return "this is the sign form of a member of P, where 4l + 3 gains nothing; in qsp it can: see approx"
    return "members of P have odd degree, and 4l + 3 gains nothing over 4l + 1, so nothing is lost"


def _read_zeros(zeros: Iterable[Number] | str) -> list[fmpq]:
    items = zeros.split(",") if isinstance(zeros, str) else list(zeros)
    if not items:
        raise InputError("--zeros needs at least one zero")
    within("degree", 4 * len(items) + 1, "the degree")
    points = sorted(positive_number(item, "zeros", HALF) for item in items)
    for a, b in pairwise(points):
        if a == b:
            raise InputError(f"--zeros repeats {approximately(a)}; list each double zero once")
    return points
