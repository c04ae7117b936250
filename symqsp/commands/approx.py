"""The `approx` command."""

from collections.abc import Sequence
from typing import Any, Literal, overload

from flint import fmpq

from ..approximation.bands import AnyProblem
from ..approximation.circles.claims import approximate_on_circle, estimate_circle_degree
from ..approximation.circles.problem import CircleProblem
from ..approximation.goals import goal_for_search, with_goal
from ..approximation.methods import Answer, approximate, estimated_degree
from ..approximation.problem import PARITIES
from ..approximation.requests import BEST, Request
from ..formats.files import PathLike
from ..formats.formulas import reading_notes
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.classes import DEFINITIONS, GQSP
from ..kernel.errors import InputError, Undecided
from ..kernel.targets.expressions import spelt_out
from ..messages import Message
from ..numeric.rationals import approximately
from ..polynomial import ComplexPolynomial, Given, Polynomial
from ..results import Approximation
from ..results.estimates import DegreeEstimate
from ..runtime.calls import command, keepable
from ..runtime.limits import whole_number
from ..runtime.milestones import noting_what_was_reached
from .bands import Wish, read_wish
from .circle_targets import in_its_variable, is_on_circle, pose_on_circle
from .classes import ClassName, RealClass, refuse_on_circle
from .conventions import names_gqsp
from .options import deliver, one_of
from .targets import as_meant, exact_polynomial, expression_text, is_plain_function, pose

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
    error: "Given | Sequence[Given] | None" = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    lowest_power: int | None = ...,
    estimate: Literal[False] = ...,
    keep: PathLike | None = ...,
) -> Approximation[Polynomial]: ...


@overload
def approx(
    target: Any,
    class_: Literal["gqsp"],
    *,
    degree: int | None = ...,
    error: "Given | Sequence[Given] | None" = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    lowest_power: int | None = ...,
    estimate: Literal[False] = ...,
    keep: PathLike | None = ...,
) -> Approximation[ComplexPolynomial]: ...


@overload
def approx(
    target: Any,
    class_: ClassName | Literal["any"] | None = ...,
    *,
    degree: int | None = ...,
    error: "Given | Sequence[Given] | None" = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    lowest_power: int | None = ...,
    estimate: Literal[True],
    keep: PathLike | None = ...,
) -> DegreeEstimate: ...


@overload
def approx(
    target: Any,
    class_: ClassName | Literal["any"] | None = ...,
    *,
    degree: int | None = ...,
    error: "Given | Sequence[Given] | None" = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    bound: "Given | None" = ...,
    peak: "Given | None" = ...,
    lowest_power: int | None = ...,
    estimate: Literal[False] = ...,
    keep: PathLike | None = ...,
) -> Approximation: ...


@command
@keepable
@noting_what_was_reached()
def approx(
    target: Any,
    class_: str | None = None,
    *,
    degree: int | None = None,
    error: "Given | Sequence[Given] | None" = None,
    on: Any = None,
    method: str = "best",
    weight: Any = None,
    digits: int = _DIGITS,
    parity: str | None = None,
    nodes: str | None = None,
    seed: int | None = None,
    bound: "Given | None" = None,
    peak: "Given | None" = None,
    lowest_power: int | None = None,
    estimate: bool = False,
    keep: PathLike | None = None,
) -> Approximation | DegreeEstimate:
    """Approximate a function inside a class: P, Q, qsp, bounded, nonnegative, gqsp, or by default any.

    The target and the `weight` are expressions in x, as text or from sympy. A plain function serves as a
    target too, but its error is only estimated. `on` is an interval or a list of them. Give the `degree`,
    or an `error` to search for it; in qsp, bounded and any a `parity` can be set: even, odd or best. Ends,
    `error`, `bound` and `peak` may be exact numbers, such as pi/4. With `estimate`, it only estimates the
    degree. A list of errors gives one to each interval.

    The method best also proves `best_possible`, and brings it within `digits` of `error`. The others are
    density for P and Q; jackson, square-root and fejer (cold-started if given a `seed`) for nonnegative;
    and interpolate (at `nodes` of the first or second kind), truncate and darlington for any.

    In bounded, qsp and gqsp, a `bound` of at most 1 takes the place of 1 in |p| <= 1. With `peak`, the target
    is multiplied by the result's `scale`, which takes its largest modulus to that height or up to 1% less.
    Every error is then that of p/scale, against the target as written.

    In gqsp the target is a complex expression in x = cos(theta), and P has the powers -degree to degree of
    z = exp(i theta). A target in z or theta is in gqsp by default. Then `on` gives arcs in radians, and the
    powers may start at another `lowest_power`.

    >>> result = approx("sqrt(x)", "P", degree=9, digits=5)
    >>> f"{float(result.best_possible):.5f} {float(result.error):.5f}"
    '0.02510 0.02510'
    """
    target, weight = (as_meant(each, on, names_gqsp(class_)) for each in (target, weight))
    notes: tuple[str, ...] = ()
    if class_ is None and is_on_circle(target, weight):
        class_ = GQSP.name
    if class_ is None:
        class_, notes = "any", ("no class was given, so it is any: p need not be bounded",)
    class_ = one_of(class_, "class", list(METHODS))
    method = one_of(method, "method", METHODS[class_], f" for the class {class_}")
    digits = whole_number(digits, "digits", 1)
    _require_options_of(method, degree, error, nodes, seed, estimate)
    if estimate and digits != _DIGITS:
        raise InputError(Message("{--estimate:True} gives only a degree, so it takes no {--digits}"))
    wish = read_wish(target, error, on, weight)
    goal = wish.goal
    aimed_at = None if goal is None else goal_for_search(goal, digits)
    if degree is not None:
        ends = DEFINITIONS[class_].ends
        degree = whole_number(degree, "degree", ends.degree_parity if ends else 0)
    if class_ == GQSP.name:
        refuse_on_circle(parity=parity)
        on_circle = pose_on_circle(target, wish.on, wish.weight, digits, bound, peak, lowest_power)
        notes += _reading_notes(target, weight)
        with in_its_variable(on_circle.is_in_angle):
            if aimed_at is not None and estimate:
                return _estimate(estimate_circle_degree(on_circle, aimed_at), _job(on_circle, wish), notes)
            found = approximate_on_circle(on_circle, degree, aimed_at, digits)
        return _delivered(on_circle, found, wish, digits, notes)
    if lowest_power is not None:
        raise InputError(Message("{--lowest-power} belongs to a target in z or theta, in {--class:gqsp}"))
    parity = _checked_parity(parity, class_, method)
    if seed is not None:
        seed = whole_number(seed, "seed", 0)
    nodes = one_of(nodes or "second", "nodes", ["first", "second"])

    may_divide = method == BEST and class_ in _WITH_PARITY and wish.bands is None
    problem = pose(target, class_, wish.on, wish.weight, digits, may_divide, bound, peak)
    notes += _reading_notes(target, weight)
    problem.itself = exact_polynomial(problem) if wish.bands is None else None
    request = Request(problem.asked_class, method, degree, aimed_at, parity, digits, nodes, seed)
    if estimate:
        return _estimate(estimated_degree(problem, request), _job(problem, wish), notes)
    return _delivered(problem, approximate(problem, request), wish, digits, notes)


def _reading_notes(*given: Any) -> tuple[str, ...]:
    texts = (expression_text(each) for each in given if each is not None and not is_plain_function(each))
    return tuple(note for text in texts for note in reading_notes(text))


def _delivered(
    problem: AnyProblem, found: Answer, wish: Wish, digits: int, notes: tuple[str, ...]
) -> Approximation:
    if wish.bands is not None:
        found = wish.bands.restated(problem, found, digits)
    claims = found.claims if wish.goal is None else with_goal(found.claims, wish.goal)
    return deliver(Approximation, "approximation", claims, notes + found.notes + found.advice)


def _require_options_of(
    method: str,
    degree: int | None,
    error: Any,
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


def _job(problem: AnyProblem, wish: Wish) -> str:
    """What was asked, in words."""
    if isinstance(problem, CircleProblem):
        target, class_, written = spelt_out(problem.text), problem.class_, problem.parts[0].written
    else:
        target = spelt_out(problem.texts[0]) if problem.texts else "a Python function"
        class_, written = problem.asked_class, problem.written
    intervals = " and ".join(map(str, wish.bands.intervals if wish.bands else written))
    name = class_.name if class_.region else class_  # its region is that of the intervals
    goals = wish.bands.goals if wish.bands else [wish.goal]
    errors = " and ".join(approximately(goal) if isinstance(goal, fmpq) else str(goal) for goal in goals)
    noun = "errors" if wish.bands else "an error"
    job = f"Approximation of {target} in {name} on {intervals}, to {noun} of {errors}"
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
