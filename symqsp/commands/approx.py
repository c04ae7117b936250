"""The `approx` command."""

from functools import partial
from typing import Any, Literal, overload

from flint import fmpq

from ..approximation.best import parities
from ..approximation.best.advice import PARITIES, bound_notes, parity_notes
from ..approximation.best.estimates import estimate_degree
from ..approximation.best.least import least_degree
from ..approximation.best.members import BestMembers, best, bracketed_darlington
from ..approximation.circles import circle_claims, estimate_circle_degree
from ..approximation.degrees import Method, reaching_degree
from ..approximation.density.stages import density
from ..approximation.inspection import looks_even, parity_obstacle
from ..approximation.nonnegative.direct import jackson, square_root
from ..approximation.nonnegative.fejer import fejer
from ..approximation.problem import Problem
from ..approximation.relative import multiplied_back, quotient_parity
from ..approximation.series import interpolate, truncate
from ..approximation.solution import Solution, all_claims, with_error
from ..formats.formulas import reading_notes
from ..formats.objects import is_sympy
from ..kernel.arithmetic.numbers import abbreviate, power_of_ten, round_up
from ..kernel.classes import PolynomialClass, degree_step
from ..kernel.errors import InputError, Undecided
from ..kernel.targets.expressions import spelt_out
from ..numeric.rationals import Number, approximately
from ..polynomial import Polynomial
from ..results import Approximation
from ..results.estimates import DegreeEstimate
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from ..runtime.milestones import noting_what_was_reached
from .options import circle_notes, deliver, one_of, positive_number, rounding_notes
from .targets import pose, pose_parts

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
_BEST = "best"


@overload
def approx(
    target: Any,
    class_: str | None = ...,
    *,
    degree: int | None = ...,
    error: Number | None = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    estimate: Literal[False] = ...,
) -> Approximation: ...


@overload
def approx(
    target: Any,
    class_: str | None = ...,
    *,
    degree: int | None = ...,
    error: Number | None = ...,
    on: Any = ...,
    method: str = ...,
    weight: Any = ...,
    digits: int = ...,
    parity: str | None = ...,
    nodes: str | None = ...,
    seed: int | None = ...,
    estimate: Literal[True],
) -> DegreeEstimate: ...


@exclusively
@noting_what_was_reached()
def approx(
    target: Any,
    class_: str | None = None,
    *,
    degree: int | None = None,
    error: Number | None = None,
    on: Any = None,
    method: str = "best",
    weight: Any = None,
    digits: int = 8,
    parity: str | None = None,
    nodes: str | None = None,
    seed: int | None = None,
    estimate: bool = False,
) -> Approximation | DegreeEstimate:
    """Approximate a function inside a class: P, Q, qsp, bounded, nonnegative, gqsp, or by default any.

    The target and the `weight` are expressions in x, as text or from sympy. A plain function serves as a
    target too, but its error is only estimated. `on` is an interval or a list of them. Give the `degree`,
    or an `error` to search for it; in qsp, bounded and any a `parity` can be set: even, odd or best. Ends
    and `error` may be constant expressions, such as pi/4. With `estimate`, it only estimates the degree.

    The method best also proves `best_possible`, and brings it within `digits` of `error`. The others are
    density for P and Q; jackson, square-root and fejer (cold-started if given a `seed`) for nonnegative;
    and interpolate (at `nodes` of the first or second kind), truncate and darlington for any.

    In gqsp the target is a complex expression in x = cos(theta), and P has the powers -degree to degree of
    z = exp(i theta). Only `degree`, `error` and `on` apply, and no lower bound is proved.

    >>> result = approx("sqrt(x)", "P", degree=9, digits=5)
    >>> f"{float(result.best_possible):.5f} {float(result.error):.5f}"
    '0.02510 0.02510'
    """
    notes: tuple[str, ...] = ("no class was given, so it is any: p need not be bounded",) * (class_ is None)
    class_ = one_of("any" if class_ is None else class_, "class", list(METHODS))
    method = one_of(method, f"method for the class {class_}", METHODS[class_])
    digits = whole_number(digits, "digits", 1)
    if (degree is None) == (error is None) or (method == "density" and error is None):
        raise InputError("give --error" if method == "density" else "give either --degree or --error")
    for option, value, owner in (("nodes", nodes, "interpolate"), ("seed", seed, "fejer")):
        if value is not None and method != owner:
            raise InputError(f"--{option} belongs to --method {owner}")
    if estimate and (error is None or method != "best"):
        raise InputError("--estimate gives the degree that --error needs, with the method best")
    if class_ == "gqsp":
        circle_notes(class_, weight=weight, parity=parity, digits=digits != 8)
        return _on_circle(target, degree, error, on, estimate)
    parity = None if parity is None else one_of(parity, "parity", [*PARITIES, _BEST])
    if parity is not None and (class_ not in _WITH_PARITY or method == "darlington"):
        raise InputError(
            "--parity belongs to the classes qsp, bounded and any, and not to --method darlington"
        )
    if parity == _BEST and method != "best":
        raise InputError("--parity best belongs to --method best")
    goal = None if error is None else positive_number(error, "error")
    asked = None if degree is None else whole_number(degree, "degree", 1 if class_ == "P" else 0)
    problem = pose(target, class_, on, weight, digits, method == "best" and class_ in _WITH_PARITY)
    notes += problem.notes + rounding_notes(error=error)
    notes += tuple(note for text in problem.texts or () if text for note in reading_notes(text))
    wanted = PARITIES.index(parity) if parity in PARITIES else None
    if parity == _BEST:
        wanted = _better_parity(problem, asked, goal)
        if asked is not None and asked % 2 != wanted:
            notes += (f"degree {asked - 1} is used in place of {asked}, for its parity",)
            asked -= 1
    if problem.zeros:
        return _relative(problem, PolynomialClass(class_), asked, goal, wanted, digits, notes, estimate)
    problem.parity = None if class_ == "qsp" else wanted
    if problem.parity is not None and method != "best" and problem.hull.centre:
        raise InputError(f"with --parity, --method {method} needs an interval -A:A; best takes any")
    if len(problem.intervals) > 1 and method not in ("best", "density"):
        raise InputError(f"--method {method} needs a single interval; best takes several")
    if goal is not None and method == "density":
        solution = density(problem, goal)
        used = solution.polynomial.degree
    else:
        solve = _method(method, nodes, seed)
        step = 2 if method in ("jackson", "square-root") or wanted is not None else degree_step(class_)
        first = _first_degree(problem, asked, wanted)
        if goal is not None and estimate:
            return _estimated(estimate_degree(problem, goal, first), problem, class_, goal, notes)
        if goal is not None and method == "best":
            used, solution = least_degree(BestMembers(problem, first, digits), goal, first, step)
        elif goal is not None:
            used, solution = reaching_degree(problem, solve, goal, first, step, digits)
        else:
            assert asked is not None
            solution = solve(problem, used := asked - (asked - first) % step, digits)
            if used != asked:
                whose = f"members of {class_} have" if method == "best" else f"the method {method} gives"
                whose = whose if problem.parity is None else "--parity asks for"
                notes += (f"degree {used} is used in place of {asked}: {whose} {PARITIES[first]} degree",)
    solution = with_error(problem, solution, digits)
    notes += solution.notes
    if method == "best":
        notes += _gap_notes(solution, digits) + bound_notes(problem, used, solution, goal or solution.error)
    if class_ == "qsp" and parity is None:
        notes += parity_notes(problem, used, goal or solution.error)
    return deliver(Approximation, "approximation", all_claims(problem, solution, method, used, goal), notes)


def _better_parity(problem: Problem, degree: int | None, goal: fmpq | None) -> int:
    """That of the polynomial. Where zeros are divided out, the problem is that of the quotient."""
    obstacles, shift = [parity_obstacle(problem, parity) for parity in (0, 1)], len(problem.zeros)
    if None not in obstacles:
        raise InputError("the target has neither --parity: " + "; ".join(map(str, obstacles)))
    if degree is not None and degree <= shift:
        return degree % 2
    if any(obstacles):
        chosen = obstacles.index(None)
    elif degree is not None:
        chosen = parities.for_degree(problem, degree - shift)
    else:
        assert goal is not None
        chosen = parities.for_goal(problem, goal)
    return (chosen + shift) % 2


def _estimated(
    degree: int | None,
    problem: Problem,
    class_: str,
    goal: fmpq,
    notes: tuple[str, ...],
    text: str | None = None,
) -> DegreeEstimate:
    if degree is None:
        raise Undecided("the error shows no trend at the degrees that an estimate can try, so there is none")
    text = text or (problem.texts and problem.texts[0])
    target = spelt_out(text) if text else "a Python function"
    intervals = " and ".join(map(str, problem.intervals))
    job = f"Approximation of {target} in {class_} on {intervals}, to an error of {approximately(goal)}"
    return DegreeEstimate(degree, job, notes)


def _on_circle(
    target: Any, degree: int | None, error: Number | None, on: Any, estimate: bool
) -> Approximation | DegreeEstimate:
    if callable(target) and not (is_sympy(target) or isinstance(target, Polynomial)):
        raise InputError("in the class gqsp the target must be an expression in x, not a Python function")
    goal = None if error is None else positive_number(error, "error")
    asked = None if degree is None else whole_number(degree, "degree", 0)
    text, problems = pose_parts(target, on)
    notes = (
        *dict.fromkeys(note for each in problems for note in each.notes),
        *rounding_notes(error=error),
        *reading_notes(text),
    )
    if goal is not None and estimate:
        return _estimated(estimate_circle_degree(problems, goal), problems[0], "gqsp", goal, notes, text)
    return deliver(Approximation, "approximation", circle_claims(problems, text, asked, goal), notes)


def _relative(
    problem: Problem,
    class_: PolynomialClass,
    asked: int | None,
    goal: fmpq | None,
    parity: int | None,
    digits: int,
    notes: tuple[str, ...],
    estimate: bool,
) -> Approximation | DegreeEstimate:
    """The best polynomial with the target's zeros, from the `problem` of its quotient."""
    count, is_qsp = len(problem.zeros), class_.name == "qsp"
    if is_qsp and parity is None:
        parity = (count + (not looks_even(problem)) if asked is None else asked) % 2
    problem.parity = quotient_parity(problem, parity)
    first, step = problem.parity or 0, 1 if parity is None else 2
    if parity is not None and parity_obstacle(problem, first):
        raise InputError(f"the target is not {PARITIES[parity]}")
    if asked is None:
        assert goal is not None
        if estimate:
            found = estimate_degree(problem, goal, first)
            return _estimated(None if found is None else found + count, problem, class_.name, goal, notes)
        used, solution = least_degree(BestMembers(problem, first, digits), goal, first, step)
    elif asked < count + first:
        raise InputError(f"p must vanish where the weight is unbounded, which needs degree {count + first}")
    else:
        solution = best(problem, used := asked - count - (asked - count - first) % step, digits)
        notes += (f"degree {used + count} is used in place of {asked}, for its parity",) * (
            used + count != asked
        )
    problem, solution = multiplied_back(problem, with_error(problem, solution, digits), class_, parity)
    claims = all_claims(problem, solution, "best", used + count, goal)
    return deliver(
        Approximation, "approximation", claims, notes + solution.notes + _gap_notes(solution, digits)
    )


def _method(name: str, nodes: str | None, seed: int | None) -> Method:
    methods: dict[str, Method] = {
        "best": best,
        "jackson": jackson,
        "square-root": square_root,
        "fejer": partial(fejer, seed=None if seed is None else whole_number(seed, "seed", 0)),
        "interpolate": partial(interpolate, nodes=one_of(nodes or "second", "nodes", ["first", "second"])),
        "truncate": truncate,
        "darlington": bracketed_darlington,
    }
    return methods[name]


def _first_degree(problem: Problem, degree: int | None, parity: int | None) -> int:
    """The lowest degree on offer: 1 if the polynomial is to be odd, and otherwise 0."""
    if problem.class_.name != "qsp":
        if parity is None:
            return int(problem.class_.name == "P")
        if parity and degree == 0:
            raise InputError("--parity odd needs a degree of at least 1")
        if obstacle := parity_obstacle(problem, parity):
            raise InputError(f"the target does not have this --parity: {obstacle}")
        return parity
    if degree is not None:
        if parity not in (None, degree % 2):
            raise InputError(f"the parity follows the degree, and {degree} is not {PARITIES[1 - degree % 2]}")
        choices = [degree % 2]
    else:
        choices = [parity] if parity is not None else [0, 1] if looks_even(problem) else [1, 0]
    obstacles = [parity_obstacle(problem, choice) for choice in choices]
    if None in obstacles:
        return choices[obstacles.index(None)]
    if parity_obstacle(problem, 1 - choices[0]) is None:
        raise InputError(f"the target needs an {('odd', 'even')[choices[0]]} degree: {obstacles[0]}")
    raise InputError("the target is outside the closure of qsp: " + "; ".join(map(str, obstacles)))


def _gap_notes(solution: Solution, digits: int) -> tuple[str, ...]:
    if solution.floor is None:
        return ()
    error, floor = solution.error, solution.floor.value
    if error <= floor * (1 + power_of_ten(-digits)):
        return ()
    if not floor:
        return ("no positive lower bound was proved: the best error may be 0",)
    ratio = abbreviate(round_up(error / floor, 3 if error > floor * fmpq(11, 10) else digits + 2))
    return (f"the gap is not closed to {digits} digits: error is at most {ratio} times best_possible",)
