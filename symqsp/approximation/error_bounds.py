"""Bounds a polynomial's error against the target: estimate it by sampling, then prove a bound just above."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_ten, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.trees import Tree
from ..kernel.arithmetic.values import grid_bits
from ..kernel.errors import Undecided
from ..kernel.progress import track
from ..kernel.proofs.intervals import finite_ends
from ..kernel.proofs.nearness import BySegments, ErrorProof, ProvedSegment
from ..kernel.targets.error_models import ErrorModels, Stretch, unproved_segments
from ..kernel.targets.models import ONE, Target
from ..messages import Message
from ..numeric.growth import grow_tree
from ..numeric.rationals import round_nearest
from .precise_maxima import chebyshev_points
from .problem import Problem, rational_midpoint
from .segments import Segment, model_bits, segments
from .worst import Worst, bits_to_see, error_function, error_size, expansion_for, worst_point

_RIPPLES = 8  # of p, which a short polynomial can follow
_TREE_BITS = 12  # that a segment has to spare for stored trees
_MOST_ATTEMPTS = 40  # at a proof; each failure adds landmarks where the error is higher than was thought
_EXACT_ATTEMPTS = 8  # after which each attempt doubles the distance from the estimate to the bound
_LOOK_AGAIN = 16  # new landmarks on a segment whose proof failed
# How far below the expected error a sampled one keeps its digits. A series has few to spare.
_SERIES_RANGE, _SAMPLING_RANGE = 16, 2**20
_LEAST_FALL = 2**64  # in the expected error, when the samples showed only noise
_TINY_SHARE = fmpq(1, 2**20)  # of the goal, that is claimed under a weight for an error of 0


class Bound(NamedTuple):
    """A proved error; or, if the target is a plain function, an estimate."""

    error: fmpq
    defined: bool = True
    proof: ErrorProof | None = None


def estimate_worst(problem: Problem, p: Poly, digits: int, expected: fmpq) -> Worst:
    """The largest error that sampling finds. `expected` sets the precision, and is corrected if far out."""
    floor = problem.size / 2 ** problem.finest_bits(p.degree, digits)
    while True:
        found = worst_point(problem, p, digits, expected)
        is_by_series = expansion_for(problem, p, digits, expected) is not None
        if found.error > expected / (_SERIES_RANGE if is_by_series else _SAMPLING_RANGE):
            return found
        if expected <= floor:
            return found._replace(error=fmpq(0))
        twice_the_digits = expected * min(expected / error_size(problem, p), fmpq(1))  # so it always falls
        expected = max(floor, found.error, twice_the_digits / _LEAST_FALL)


def estimate_error(problem: Problem, p: Poly, digits: int, expected: fmpq) -> fmpq:
    return estimate_worst(problem, p, digits, expected).error


def bound_error(problem: Problem, p: Poly, digits: int, expected: fmpq) -> Bound:
    """A bound that is above the truth by under 10^-digits / 2 of it."""
    if isinstance(problem.target, Target) and problem.target.as_polynomial() == p:
        return Bound(fmpq(0))
    for attempt in range(_MOST_ATTEMPTS):
        expected = estimate_error(problem, p, digits, expected) or problem.negligible(digits)
        if not problem.is_proved:
            return Bound(round_nearest(expected, 6))
        if attempt > 1:  # doubles may not tell the landmarks apart
            expected = max(expected, _at_landmarks(problem, p, digits, expected))
        caution = 2 ** max(attempt - _EXACT_ATTEMPTS, 0)
        if bound := prove_error(problem, p, digits, expected, caution):
            return bound
    raise Undecided(Message("no bound on the error could be proved; try fewer {--digits}"))


def nearly_zero(problem: Problem, p: Poly, digits: int, goal: fmpq) -> Bound:
    """For p that is the target itself: a bound far below the goal, whose proof takes in the weight."""
    bound = prove_error(problem, p, digits, goal * _TINY_SHARE)
    if bound is None:
        raise Undecided("no bound on the error could be proved under this weight")
    return bound


def _at_landmarks(problem: Problem, p: Poly, digits: int, expected: fmpq) -> fmpq:
    error = error_function(problem, p, bits_to_see(problem, p, digits, expected))
    return rational_midpoint(max(map(error, problem.landmarks)))


def prove_error(problem: Problem, p: Poly, digits: int, expected: fmpq, caution: int = 1) -> Bound | None:
    """A bound just above `expected`. If it fails, the places to look at are added to the landmarks."""
    assert isinstance(problem.target, Target)
    spare = power_of_ten(-digits) / 4
    error = round_up(expected * (1 + spare * caution), digits + 2)
    tolerance = error * spare / 32  # of the models, which must leave nearly all of the spare to the proof
    if expansion := expansion_for(problem, p, digits, expected):
        proof = expansion.proof(grid_bits((p - expansion.series).top_bit() - log2(tolerance)))
        return Bound(error, True, proof) if proof.holds(p, problem.target, problem.written, error) else None
    cancelled_bits = max(0, log2(l1_norm(p.terms) / problem.size / problem.least_inverse_weight))
    bits = model_bits(problem, tolerance) + cancelled_bits
    models = ErrorModels(p, problem.target, problem.weight, bits)
    is_long, covering = p.degree > LONG, list(map(problem.widened, problem.intervals))
    if is_long:
        found = _long_cut(problem, covering, p, models, tolerance, error)
    else:
        found = segments(problem, tolerance, error, covering)
    cut = [segment.stretch for segment in found]
    if (needed := max(segment.bits for segment in found) + cancelled_bits) > bits:
        bits, models = needed, ErrorModels(p, problem.target, problem.weight, needed)
    if is_long:  # the trees would be longer than the polynomial, and save the checker little
        proved = [_proved(stretch, None, None) for stretch in cut]
        failures = unproved_segments(models, cut, error)
    else:
        proved, failures = _with_trees(models, cut, error)
    for span, x in failures:
        problem.landmarks.update(filter(problem.holds, chebyshev_points(span, _LOOK_AGAIN)))
        if x is not None and problem.holds(x):
            problem.landmarks.add(x)
    if failures:
        return None
    is_defined = all(
        models.is_defined_on(stretch.span, finite_ends(written))
        for part, written in zip(covering, problem.written, strict=True)
        for stretch in cut
        if part.covers(stretch.span)
    )
    return Bound(error, is_defined, BySegments(bits, proved))


def _proved(stretch: Stretch, above: Tree | None, below: Tree | None) -> ProvedSegment:
    span, order, scale, tightened = stretch
    return ProvedSegment(span, order, scale, above, below, tightened or None)


def _long_cut(
    problem: Problem, covering: list[Interval], p: Poly, models: ErrorModels, tolerance: fmpq, error: fmpq
) -> list[Segment]:
    """Segments that are long enough to be settled cell by cell, or else hold only a few of p's ripples."""

    def without_trees(segment: Segment) -> Segment:
        return segment._replace(stretch=segment.stretch._replace(scale=segment.stretch.scale - _TREE_BITS))

    cuts = chebyshev_points(p.span, p.degree // _RIPPLES) if p.span else []
    kept: list[Segment] = []
    whole: list[Segment] = []
    parts: list[Interval] = []
    if problem.oscillates and problem.weight is not ONE:  # its segments are never long
        parts = [part for span in covering for part in _split(span, cuts)]
    else:
        whole = segments(problem, tolerance, error, covering)
    for each in map(without_trees, whole):
        pieces = list(_split(each.stretch.span, cuts))
        if len(pieces) <= 1 or models.is_long(each.stretch, error):
            kept.append(each)
        else:
            parts += pieces
    return sorted([*kept, *map(without_trees, segments(problem, tolerance, error, parts))])


def _split(span: Interval, cuts: list[fmpq]) -> Iterator[Interval]:
    inner = cuts[bisect_right(cuts, span.lower) : bisect_left(cuts, span.upper)]
    return (Interval(*ends) for ends in pairwise([span.lower, *inner, span.upper]))


def _with_trees(
    models: ErrorModels, cut: list[Stretch], error: fmpq
) -> tuple[list[ProvedSegment], list[tuple[Interval, fmpq | None]]]:
    proved, failures = [], []
    for stretch in track(cut, "bounding the error"):
        above, below = (grow_tree([piece], stretch.span) for piece in models.pieces(stretch, error))
        if isinstance(above, Tree) and isinstance(below, Tree):
            proved.append(_proved(stretch, above, below))
        failures += [(stretch.span, outcome) for outcome in (above, below) if not isinstance(outcome, Tree)]
    return proved, failures
