"""Bounds a polynomial's error against the target: estimate it by sampling, then prove a bound just above."""

from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..helpers.rationals import bits_for, round_nearest
from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.numbers import log2, power_of_ten, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.trees import Tree, grow_tree
from ..kernel.arithmetic.values import Evaluator
from ..kernel.claims.approximations import BySegments, ProvedSegment
from ..kernel.errors import Undecided
from ..kernel.progress import track
from ..kernel.targets.misses import ErrorModels
from ..kernel.targets.models import Target
from .peaks import chebyshev_points, peaks
from .problem import Problem, short
from .segments import Segment, model_bits, segments


class Bound(NamedTuple):
    """A proved error; or, if the target is a plain function, an estimate."""

    error: fmpq
    defined: bool = True
    proof: BySegments | None = None


def estimate_error(problem: Problem, p: Poly, digits: int, expected: fmpq) -> fmpq:
    """The largest error that sampling finds. `expected` sets the precision, and is corrected if far out."""
    floor = problem.size / 2 ** problem.finest_bits(p.degree, digits)
    while True:
        size = max(problem.size, l1_norm(p.terms) / problem.least_room)
        bits = max(log2(size / expected), 0) + bits_for(digits) + 48
        with ctx.workprec(bits):
            found = _largest(problem, Evaluator(p, bits), p.degree, digits)
        if found > expected / 2**20:
            return found
        if expected <= floor:
            return fmpq(0)
        expected = max(floor, found, expected * expected / size / 2**64)


def _largest(problem: Problem, evaluate: Evaluator, degree: int, digits: int) -> fmpq:
    known: dict[fmpq, arb] = {}

    def error(x: fmpq) -> arb:
        if x not in known:
            f, room = problem.at(x)
            known[x] = (abs(evaluate(x) - f) / room).mid()
        return known[x]

    grids = [
        sorted({*chebyshev_points(part, 5 * degree + 8), *filter(part.holds, problem.landmarks)})
        for part in problem.intervals
    ]
    sampled = max(error(x) for grid in grids for x in track(grid, "sampling the error"))
    tolerance = sampled * power_of_ten(-digits - 2)
    tops = [value for grid in grids for _, value in peaks(error, grid, tolerance, sampled * 0.8)]
    return short(max([sampled, *tops]))


def bound_error(problem: Problem, p: Poly, digits: int, expected: fmpq) -> Bound:
    """A bound that is above the truth by under 10^-digits / 2 of it."""
    if isinstance(problem.target, Target) and problem.target.as_polynomial() == p:
        return Bound(fmpq(0))
    spare = power_of_ten(-digits) / 4
    for attempt in range(40):
        expected = estimate_error(problem, p, digits, expected) or problem.negligible(digits)
        if not problem.is_proved:
            return Bound(round_nearest(expected, 6))
        error = round_up(expected * (1 + spare * 2 ** max(attempt - 8, 0)), digits + 2)
        tolerance = error * spare / 32
        bits = model_bits(problem, tolerance) + max(
            0, log2(l1_norm(p.terms) / problem.size / problem.least_room)
        )
        assert isinstance(problem.target, Target)
        models = ErrorModels(p, problem.target, problem.weight, bits)
        cut = segments(problem, tolerance, error)
        outcomes = [_prove(models, segment, error) for segment in track(cut, "bounding the error")]
        missed = [x for outcome in outcomes if isinstance(outcome, list) for x in outcome]
        if not missed:
            defined = all(models.is_defined_on(segment.span) for segment in cut)
            return Bound(error, defined, BySegments(bits, [s for s in outcomes if not isinstance(s, list)]))
        problem.landmarks.update(missed)
    raise Undecided("no bound on the error could be proved; try fewer --digits")


def _prove(models: ErrorModels, segment: Segment, error: fmpq) -> ProvedSegment | list[fmpq]:
    """The segment's proof, or points to look at because the bound fails near them."""
    span, order, scale = segment
    trees = []
    for piece in models.pieces(span, order, scale, error):
        if not isinstance(outcome := grow_tree([piece], span), Tree):
            return [*chebyshev_points(span, 16), *([] if outcome is None else [outcome])]
        trees.append(outcome)
    return ProvedSegment(span, order, scale, *trees)
