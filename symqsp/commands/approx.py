"""The `approx` command."""

from typing import Any, Literal, overload

from flint import fmpq

from ..approximation.circles import circle_claims, class_of_whole, estimate_circle_degree
from ..approximation.goals import goal_for_search, with_goal
from ..approximation.methods import approximate, estimated_degree
from ..approximation.problem import PARITIES, Problem
from ..approximation.requests import BEST, Request
from ..formats.formulas import reading_notes
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.classes import DEFINITIONS, GQSP, PolynomialClass
from ..kernel.errors import InputError, Undecided
from ..kernel.exact.constants import Real
from ..kernel.records import Claim
from ..kernel.targets.expressions import spelt_out
from ..messages import Message
from ..numeric.rationals import approximately
from ..polynomial import ComplexPolynomial, Given, Polynomial
from ..results import Approximation
from ..results.estimates import DegreeEstimate
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from ..runtime.milestones import noting_what_was_reached
from .classes import RealClass, refuse_on_circle
from .options import deliver, one_of, positive_real
from .targets import exact_polynomial, is_plain_function, pose, pose_parts

METHODS = {
    "P": ("best", "density"),
    "Q": ("best", "density"),
    "qsp": ("best",),
    "bounded": ("best",),
    "gqsp": ("best",),
    "nonnegative": ("best", "jackson", "square-root", "fejer"),
    "any": ("best", "interpolate", "truncate", "darlington"),
}

_WITH_PARITY = ("qsp", "bounded", "any")
_DIGITS = 8


@overload
def approx(
    target: Any,
    class_: RealClass | Literal["any"] | None = ...,
    *,
    degree: int | None = ...,
    error: "Given | None" = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    estimate: Literal[False] = ...,
) -> Approximation[Polynomial]: ...


@overload
def approx(
    target: Any,
    class_: Literal["gqsp"],
    *,
    degree: int | None = ...,
    error: "Given | None" = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    estimate: Literal[False] = ...,
) -> Approximation[ComplexPolynomial]: ...


@overload
def approx(
    target: Any,
    class_: str | None = ...,
    *,
    degree: int | None = ...,
    error: "Given | None" = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    estimate: Literal[True],
) -> DegreeEstimate: ...


@overload
def approx(
    target: Any,
    class_: str | None = ...,
    *,
    degree: int | None = ...,
    error: "Given | None" = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    estimate: Literal[False] = ...,
) -> Approximation: ...


@exclusively
@noting_what_was_reached()
def approx(
    target: Any,
    class_: str | None = None,
    *,
    degree: int | None = None,
    error: "Given | None" = None,
    on: Any = None,
    method: str = "best",
    weight: Any = None,
    digits: int = _DIGITS,
    parity: str | None = None,
    nodes: str | None = None,
    seed: int | None = None,
    bound: "Given | None" = None,
    peak: "Given | None" = None,
    estimate: bool = False,
) -> Approximation | DegreeEstimate:
    """Approximate a function inside a class: P, Q, qsp, bounded, nonnegative, gqsp, or by default any.

    The target and the `weight` are expressions in x, as text or from sympy. A plain function serves as a
    target too, but its error is only estimated. `on` is an interval or a list of them. Give the `degree`,
    or an `error` to search for it; in qsp, bounded and any a `parity` can be set: even, odd or best. Ends,
    `error`, `bound` and `peak` may be exact numbers, such as pi/4. With `estimate`, it only estimates the
    degree.

    The method best also proves `best_possible`, and brings it within `digits` of `error`. The others are
    density for P and Q; jackson, square-root and fejer (cold-started if given a `seed`) for nonnegative;
    and interpolate (at `nodes` of the first or second kind), truncate and darlington for any.

    In bounded, qsp and gqsp, a `bound` of at most 1 takes the place of 1 in |p| <= 1. With `peak`, the target
    is multiplied by the result's `scale`, which takes its largest modulus to that height or up to 1% less.
    Every error is then that of p/scale, against the target as written.

    In gqsp the target is a complex expression in x = cos(theta), and P has the powers -degree to degree of
    z = exp(i theta). It takes no `weight` or `parity`, and only the default `digits`. With `error`, it
    proves `degree_at_least`.

    >>> result = approx("sqrt(x)", "P", degree=9, digits=5)
    >>> f"{float(result.best_possible):.5f} {float(result.error):.5f}"
    '0.02510 0.02510'
    """
    notes: tuple[str, ...] = ()
    if class_ is None:
        class_, notes = "any", ("no class was given, so it is any: p need not be bounded",)
    class_ = one_of(class_, "class", list(METHODS))
    method = one_of(method, "method", METHODS[class_], f" for the class {class_}")
    digits = whole_number(digits, "digits", 1)
    _require_options_of(method, degree, error, nodes, seed, estimate)
    if estimate and digits != _DIGITS:
        raise InputError(Message("{--estimate:True} gives only a degree, so it takes no {--digits}"))
    if class_ == GQSP.name:
        refuse_on_circle(weight=weight, parity=parity, digits=digits != _DIGITS)
        return _on_circle(target, degree, error, on, estimate, bound, peak)
    parity = _checked_parity(parity, class_, method)
    goal = None if error is None else positive_real(error, "error")
    if degree is not None:
        ends = DEFINITIONS[class_].ends
        degree = whole_number(degree, "degree", ends.degree_parity if ends else 0)
    if seed is not None:
        seed = whole_number(seed, "seed", 0)
    nodes = one_of(nodes or "second", "nodes", ["first", "second"])

    may_divide = method == BEST and class_ in _WITH_PARITY
    problem = pose(target, class_, on, weight, digits, may_divide, bound, peak)
    problem.itself = exact_polynomial(problem)
    for text in filter(None, problem.texts or ()):
        notes += reading_notes(text)
    aimed_at = None if goal is None else goal_for_search(goal, digits)
    request = Request(problem.asked_class, method, degree, aimed_at, parity, digits, nodes, seed)
    if goal is not None and estimate:
        target_text = problem.texts[0] if problem.texts else None
        job = _job(target_text, problem.asked_class, problem, goal)
        return _estimate(estimated_degree(problem, request), job, notes)
    found = approximate(problem, request)
    return _delivered(found.claims, goal, notes + found.notes + found.advice)


def _delivered(claims: list[Claim], goal: Real | None, notes: tuple[str, ...]) -> Approximation:
    return deliver(Approximation, "approximation", claims if goal is None else with_goal(claims, goal), notes)


def _require_options_of(
    method: str,
    degree: int | None,
    error: "Given | None",
    nodes: str | None,
    seed: int | None,
    estimate: bool,
) -> None:
    if method == "density" and (error is None or degree is not None):
        raise InputError(Message("give {--error}"))
    if (degree is None) == (error is None):
        raise InputError(Message("give either {--degree} or {--error}"))
    if nodes is not None and method != "interpolate":
        raise InputError(Message("{--nodes} belongs to {--method:interpolate}"))
    if seed is not None and method != "fejer":
        raise InputError(Message("{--seed} belongs to {--method:fejer}"))
    if estimate and (error is None or method != BEST):
        raise InputError(
            Message("{--estimate:True} gives the degree that {--error} needs, with the method best")
        )


def _checked_parity(parity: str | None, class_: str, method: str) -> str | None:
    if parity is None:
        return None
    parity = one_of(parity, "parity", [*PARITIES, BEST])
    if class_ not in _WITH_PARITY or method == "darlington":
        raise InputError(
            Message(
                "{--parity} belongs to the classes qsp, bounded and any, and not to {--method:darlington}"
            )
        )
    if parity == BEST and method != BEST:
        raise InputError(Message("{--parity:best} belongs to {--method:best}"))
    return parity


def _job(target_text: str | None, class_: PolynomialClass, problem: Problem, goal: Real) -> str:
    """What was asked, in words."""
    target = spelt_out(target_text) if target_text else "a Python function"
    intervals = " and ".join(map(str, problem.written))
    name = class_.name if class_.region else class_  # its region is that of the intervals
    error = approximately(goal) if isinstance(goal, fmpq) else goal
    job = f"Approximation of {target} in {name} on {intervals}, to an error of {error}"
    if problem.scale == 1:
        return job
    return f"{job}, once the polynomial is divided by the scale {abbreviate(problem.scale)}"


def _estimate(degree: int | None, job: str, notes: tuple[str, ...]) -> DegreeEstimate:
    if degree is None:
        raise Undecided(
            Message(
                "no estimate within 10% can be given for this job; leave out {--estimate:True} to solve it"
            )
        )
    return DegreeEstimate(degree, job, notes)


def _on_circle(
    target: Any, degree: int | None, error: "Given | None", on: Any, estimate: bool, bound: Any, peak: Any
) -> Approximation | DegreeEstimate:
    if is_plain_function(target):
        raise InputError("in the class gqsp the target must be an expression in x, not a Python function")
    goal = None if error is None else positive_real(error, "error")
    if degree is not None:
        degree = whole_number(degree, "degree", 0)
    text, parts = pose_parts(target, on, bound, peak)
    notes = reading_notes(text)
    aimed_at = None if goal is None else goal_for_search(goal, _DIGITS)
    if goal is not None and aimed_at is not None and estimate:
        job = _job(text, class_of_whole(parts[0]), parts[0], goal)
        return _estimate(estimate_circle_degree(parts, aimed_at), job, notes)
    return _delivered(circle_claims(parts, text, degree, aimed_at), goal, notes)
