"""Replays the claims of a step polynomial: its error, and that nothing of its degree does better."""

from collections.abc import Iterator
from itertools import pairwise

from flint import fmpq

from ..core import steps
from ..core.document import Fields
from ..core.intervals import Interval
from ..core.numbers import HALF, approximately
from ..core.polynomial import Polynomial, reflect, value_at
from .extremes import replay_extreme
from .membership import read_class, replay_verdict
from .refusal import require
from .signs import replay_conditions


def read_form(document: Fields) -> str:
    form = document.choice("form", list(steps.FORMS))
    class_ = steps.FORMS[form]
    require(read_class(document) == class_, f"the {form} form belongs to the class {class_}")
    return form


def replay_step(document: Fields) -> Iterator[str]:
    form, given = read_form(document), document.polynomial("polynomial")
    require(document.count("degree") == given.degree, "degree is not the polynomial's degree")
    yield replay_verdict(document, given, steps.FORMS[form])
    p = steps.from_form(given, form)
    is_bernstein = document.choice("method", ["equiripple", "algorithm1", "bernstein"]) == "bernstein"
    if is_bernstein:
        require(p.degree % 2 == 1 and p == steps.bernstein_step(p.degree), "p is not the Bernstein step")
    elif "zeros" in document:
        document.numbers("zeros")  # estimates: rounding has moved the double zeros off the axis
    if "last_zero" in document:
        last_zero, ripple = document.number("last_zero"), document.enclosure("ripple")
        require(0 < last_zero < HALF, "last_zero must lie between 0 and 1/2")
        proof = document.fields("proof").fields("ripple")
        replay_extreme(p, Interval(fmpq(0), last_zero), 1, ripple, proof.number("at"), proof)
        yield f"the probability form's maximum on [0, {approximately(last_zero)}] is within ripple"
    else:
        yield from _replay_errors(document, p, form, is_bernstein)


def _replay_errors(document: Fields, p: Polynomial, form: str, is_bernstein: bool) -> Iterator[str]:
    eps, error, proof = document.number("eps"), document.number("error"), document.fields("proof")
    scale = steps.error_scale(form)
    require(0 < eps < HALF and error >= 0, "eps must lie between 0 and 1/2, and error cannot be negative")
    conditions = steps.error_conditions(eps, error / scale, document.flag("member"))
    replay_conditions(p, conditions, proof.records("error"))
    require(not is_bernstein or error == scale * value_at(p, HALF - eps), "the error is not exact")
    yield f"the error is at most {approximately(error, 12)}"

    if "best_possible" in document:
        best, covered = document.number("best_possible"), document.count("best_possible_degree")
        bound, degree = _alternation(p, eps, proof.fields("best_possible"))
        # Class qsp has no tails to rule out degree 4l + 3.
        require(covered <= degree + (1 if form == "sign" else 3), "best_possible_degree is wrong")
        require(best <= scale * bound, "best_possible is above the alternation bound")
        class_ = steps.FORMS[form]
        yield f"no member of {class_} of degree at most {covered} has error below {approximately(best, 12)}"

    if "goal" in document:
        goal = document.number("goal")
        require(error <= goal, "the error is above the goal")
        if "least_degree" in document:
            require(document.count("least_degree") == p.degree, "least_degree is not the degree")
            if p.degree > 1:  # P has no member of degree 0
                rival = proof.fields("least_degree")
                bound, degree = _alternation(rival.polynomial("polynomial"), eps, rival)
                require(degree + 4 >= p.degree and scale * bound > goal, "a lower degree is not ruled out")
            yield f"in {form} form, no member of P of degree below {p.degree} reaches {approximately(goal)}"


def _alternation(p: Polynomial, eps: fmpq, proof: Fields) -> tuple[fmpq, int]:
    """A lower bound on the error, and the degree 4l + 1 that the points speak for."""
    points = proof.numbers("points")
    degree = 2 * len(points) - 3
    require(len(points) % 2 == 0 and p.degree <= degree, "too few alternation points")
    require(
        points[0] >= 0 and points[-1] <= HALF - eps and all(a < b for a, b in pairwise(points)),
        "the alternation points must increase within [0, 1/2 - eps]",
    )
    require(reflect(p, fmpq(1)) == 1 - p, "the alternation bound needs p(x) + p(1 - x) = 1")
    return steps.alternation_bound(p, points, proof.bits("bits")), degree
