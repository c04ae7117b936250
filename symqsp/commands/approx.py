"""The `approx` command."""

from functools import partial
from typing import Any

from ..approximation.best.members import best, bracketed_darlington
from ..approximation.degrees import Method, least_degree
from ..approximation.density.stages import density
from ..approximation.nonnegative.direct import jackson, square_root
from ..approximation.nonnegative.fejer import fejer
from ..approximation.problem import Problem
from ..approximation.series import interpolate, truncate
from ..approximation.solution import Solution, all_claims, with_error
from ..approximation.survey import looks_even, parity_obstacle
from ..formats.formulas import reading_notes
from ..helpers.rationals import Number, approximately
from ..helpers.turns import in_turn
from ..kernel.arithmetic.numbers import power_of_ten
from ..kernel.classes import degree_step
from ..kernel.errors import InputError
from ..results import Approximation
from .options import deliver, one_of, positive_number, whole_number
from .targets import pose

METHODS = {
    "P": ("best", "density"),
    "Q": ("best", "density"),
    "qsp": ("best",),
    "bounded": ("best",),
    "nonnegative": ("best", "jackson", "square-root", "fejer"),
    "any": ("best", "interpolate", "truncate", "darlington"),
}


@in_turn
def approx(
    target: Any,
    class_: str,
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
) -> Approximation:
    """Approximate a function inside a class: P, Q, qsp, bounded, nonnegative, or any.

    The target and the `weight` are expressions in x, as text or from sympy. A plain function serves as a
    target too, but its error is only estimated. `on` is an interval or a list of them. Give the `degree`,
    or an `error` to search for it; in qsp the `parity` of that search can be set.

    The method best also proves `best_possible`, and brings it within `digits` of `error`. The others are
    density for P and Q; jackson, square-root and fejer (cold-started if given a `seed`) for nonnegative;
    and interpolate (at `nodes` of the first or second kind), truncate and darlington for any.

    >>> result = approx("sqrt(x)", "P", degree=9, digits=5)
    >>> f"{float(result.best_possible):.5f} {float(result.error):.5f}"
    '0.02510 0.02510'
    """
    one_of(method, f"method for the class {one_of(class_, 'class', list(METHODS))}", METHODS[class_])
    digits = whole_number(digits, "digits", 1)
    if (degree is None) == (error is None) or (method == "density" and error is None):
        raise InputError("give --error" if method == "density" else "give either --degree or --error")
    for option, value, owner in (("nodes", nodes, "interpolate"), ("seed", seed, "fejer")):
        if value is not None and method != owner:
            raise InputError(f"--{option} belongs to --method {owner}")
    if parity is not None and class_ != "qsp":
        raise InputError("--parity belongs to --class qsp")
    goal = None if error is None else positive_number(error, "error")
    asked = None if degree is None else whole_number(degree, "degree", 1 if class_ == "P" else 0)
    problem = pose(target, class_, on, weight)
    if len(problem.intervals) > 1 and method not in ("best", "density"):
        raise InputError(f"--method {method} needs a single interval; best takes several")
    notes = tuple(note for text in problem.texts or () if text for note in reading_notes(text))
    if goal is not None and method == "density":
        solution = density(problem, goal)
        used = solution.polynomial.degree
    else:
        solve = _method(method, nodes, seed)
        step = 2 if method in ("jackson", "square-root") else degree_step(class_)
        first = _first_degree(problem, asked, parity)
        if goal is not None:
            used, solution = least_degree(problem, solve, goal, first, step, digits)
        else:
            assert asked is not None
            solution = solve(problem, used := asked - (asked - first) % step, digits)
            if used != asked:
                whose = f"members of {class_} have" if method == "best" else f"the method {method} gives"
                notes += (
                    f"degree {used} is used in place of {asked}: {whose} {('even', 'odd')[first]} degree",
                )
    solution = with_error(problem, solution, digits)
    notes += solution.notes + (_gap_notes(solution, digits) if method == "best" else ())
    return deliver(Approximation, "approximation", all_claims(problem, solution, method, used, goal), notes)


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


def _first_degree(problem: Problem, degree: int | None, parity: str | None) -> int:
    """The lowest degree on offer: 1 if the polynomial is to be odd, and otherwise 0."""
    if problem.class_.name != "qsp":
        return int(problem.class_.name == "P")
    choices = [0, 1] if looks_even(problem) else [1, 0]
    if parity is not None:
        choices = [["even", "odd"].index(one_of(parity, "parity", ["even", "odd"]))]
    if degree is not None:
        if degree % 2 not in choices:
            raise InputError(f"the parity follows the degree, and {degree} is not {parity}")
        choices = [degree % 2]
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
    ratio = approximately(error / floor, digits + 2)
    return (f"the gap is not closed to {digits} digits: error is {ratio} times best_possible",)
