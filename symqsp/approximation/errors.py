"""Bounds a polynomial's error against the target: estimate it by sampling, then prove a bound just above."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import arb, ctx, fmpq

from ..helpers.rationals import bits_for, round_nearest
from ..helpers.sampling import Series, as_vector
from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_ten, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.trees import Tree, grow_tree
from ..kernel.arithmetic.values import Evaluator
from ..kernel.claims.approximations import BySegments, ProvedSegment
from ..kernel.errors import Undecided
from ..kernel.progress import track
from ..kernel.targets.misses import ErrorModels, Stretch, doubts
from ..kernel.targets.models import Target
from .peaks import chebyshev_points, peaks, refined
from .problem import Problem, short
from .scans import VISIBLE, Summit, scanner_for
from .segments import model_bits, segments

_RIPPLES = 8


class Bound(NamedTuple):
    """A proved error; or, if the target is a plain function, an estimate."""

    error: fmpq
    defined: bool = True
    proof: BySegments | None = None


def estimate_error(problem: Problem, p: Poly, digits: int, expected: fmpq) -> fmpq:
    """The largest error that sampling finds. `expected` sets the precision, and is corrected if far out."""
    floor = problem.size / 2 ** problem.finest_bits(p.degree, digits)
    while True:
        with ctx.workprec(bits := _bits(problem, p, digits, expected)):
            found = _largest(problem, p, bits, digits)
        if found > expected / 2**20:
            return found
        if expected <= floor:
            return fmpq(0)
        expected = max(floor, found, expected * expected / _size(problem, p) / 2**64)


def _size(problem: Problem, p: Poly) -> fmpq:
    return max(problem.size, l1_norm(p.terms) / problem.least_room)


def _bits(problem: Problem, p: Poly, digits: int, expected: fmpq) -> int:
    return max(log2(_size(problem, p) / expected), 0) + bits_for(digits) + 48


def _largest(problem: Problem, p: Poly, bits: int, digits: int) -> fmpq:
    evaluate, degree = Evaluator(p, bits), p.degree
    known: dict[fmpq, arb] = {}

    def error(x: fmpq) -> arb:
        if x not in known:
            f, room = problem.at(x)
            known[x] = (abs(evaluate(x) - f) / room).mid()
        return known[x]

    if summits := error_summits(problem, p, digits):
        tolerance = (
            arb(scanner_for(problem, p.span or problem.hull).error_unit)
            * summits[0].height
            * power_of_ten(-digits - 2)
        )
        return short(
            max(
                refined(error, top.x, top.bracket, tolerance)[1]
                for top in track(summits, "sampling the error")
            )
        )
    grids = [
        sorted({*chebyshev_points(part, 5 * degree + 8), *filter(part.holds, problem.landmarks)})
        for part in problem.intervals
    ]
    sampled = max(error(x) for grid in grids for x in track(grid, "sampling the error"))
    tolerance = sampled * power_of_ten(-digits - 2)
    tops = [value for grid in grids for _, value in peaks(error, grid, tolerance, sampled * 0.8)]
    return short(max([sampled, *tops]))


def error_summits(problem: Problem, p: Poly, digits: int) -> list[Summit]:
    """The peaks of the error that could be the highest, if the degree is high and doubles can see them."""
    if p.degree <= LONG or not (p.span and p.span.covers(problem.hull)):
        return []
    scanner = scanner_for(problem, p.span)
    with np.errstate(all="ignore"):
        series = Series(as_vector(p, scanner.unit))
        found = (
            scanner.error_peaks(series, part, np.empty(0), series.noise, 0.8) for part in problem.intervals
        )
        summits = sorted((top for tops in found for _, top in tops), key=lambda top: -top.height)
    if not (summits and VISIBLE * series.noise < summits[0].height < np.inf):
        return []
    is_resolved = 64 * series.noise < summits[0].height * 10.0 ** (-digits - 2)
    return (
        summits[:1]
        if is_resolved
        else [top for top in summits if top.height > summits[0].height - 64 * series.noise]
    )


def bound_error(problem: Problem, p: Poly, digits: int, expected: fmpq) -> Bound:
    """A bound that is above the truth by under 10^-digits / 2 of it."""
    if isinstance(problem.target, Target) and problem.target.as_polynomial() == p:
        return Bound(fmpq(0))
    for attempt in range(40):
        expected = estimate_error(problem, p, digits, expected) or problem.negligible(digits)
        if not problem.is_proved:
            return Bound(round_nearest(expected, 6))
        if attempt > 1:  # doubles may not tell the landmarks apart
            expected = max(expected, _at_landmarks(problem, p, digits, expected))
        if bound := prove_error(problem, p, digits, expected, 2 ** max(attempt - 8, 0)):
            return bound
    raise Undecided("no bound on the error could be proved; try fewer --digits")


def _at_landmarks(problem: Problem, p: Poly, digits: int, expected: fmpq) -> fmpq:
    with ctx.workprec(bits := _bits(problem, p, digits, expected)):
        evaluate = Evaluator(p, bits)
        bands = ((x, *problem.at(x)) for x in problem.landmarks)
        return short(max((abs(evaluate(x) - f) / room).mid() for x, f, room in bands))


def prove_error(problem: Problem, p: Poly, digits: int, expected: fmpq, caution: int = 1) -> Bound | None:
    """A bound just above `expected`. If it fails, the places to look at are added to the landmarks."""
    spare = power_of_ten(-digits) / 4
    error = round_up(expected * (1 + spare * caution), digits + 2)
    tolerance = error * spare / 32
    bits = model_bits(problem, tolerance) + max(0, log2(l1_norm(p.terms) / problem.size / problem.least_room))
    assert isinstance(problem.target, Target)
    models = ErrorModels(p, problem.target, problem.weight, bits)
    cut = [
        Stretch(*segment)
        for segment in segments(problem, tolerance, error, parts=list(_first_cut(problem, p)))
    ]
    if p.degree > LONG:  # the trees would be longer than the polynomial, and save the checker little
        cut = [
            stretch._replace(scale=stretch.scale - 12) for stretch in cut
        ]  # no bits spare for stored trees
        proved, failures = (
            [ProvedSegment(*stretch, None, None) for stretch in cut],
            doubts(models, cut, error),
        )
    else:
        proved, failures = _with_trees(models, cut, error)
    for span, x in failures:
        problem.landmarks.update(chebyshev_points(span, 16), [] if x is None else [x])
    if failures:
        return None
    return Bound(error, all(models.is_defined_on(stretch.span) for stretch in cut), BySegments(bits, proved))


def _first_cut(problem: Problem, p: Poly) -> Iterator[Interval]:
    """Parts with a few of p's ripples each, on which a short polynomial can stand for it."""
    cuts = chebyshev_points(p.span, p.degree // _RIPPLES) if p.span and p.degree > LONG else []
    for a, b in problem.intervals:
        yield from (Interval(*ends) for ends in pairwise([a, *(x for x in cuts if a < x < b), b]))


def _with_trees(
    models: ErrorModels, cut: list[Stretch], error: fmpq
) -> tuple[list[ProvedSegment], list[tuple[Interval, fmpq | None]]]:
    proved, failures = [], []
    for stretch in track(cut, "bounding the error"):
        above, below = (grow_tree([piece], stretch.span) for piece in models.pieces(*stretch, error))
        if isinstance(above, Tree) and isinstance(below, Tree):
            proved.append(ProvedSegment(*stretch, above, below))
        failures += [(stretch.span, outcome) for outcome in (above, below) if not isinstance(outcome, Tree)]
    return proved, failures
