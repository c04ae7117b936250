"""Bounds the modulus of a complex error: find its peak on the kernel's models, and prove just more."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly

from ...kernel.arithmetic import balls, chebyshev
from ...kernel.arithmetic.circle import CirclePoly
from ...kernel.arithmetic.intervals import SYMMETRIC, Interval
from ...kernel.arithmetic.numbers import log2, power_of_ten, power_of_two, round_up
from ...kernel.arithmetic.values import grid_bits
from ...kernel.errors import Undecided
from ...kernel.proofs.aims import part_in_x
from ...kernel.proofs.complex_errors import (
    ByComplexSegments,
    ByComplexSeries,
    ComplexSegment,
    Order,
    Residual,
)
from ...messages import Message
from ...numeric.rationals import round_nearest, to_float, to_rational
from ...numeric.sampling import Series, Vector, as_vector, extrema
from ..expansions import Expansion
from ..precise_maxima import chebyshev_points
from ..segments import Segment, segments
from .found import ModulusBound
from .problem import CircleProblem
from .samples import peaks

MOST_DIGITS = 11  # of an error, since its peak is found in doubles

_RIPPLES = 8  # of P in x, which a short polynomial can follow
_REACH_BITS = 4  # in the angle, P's fastest wave turns by at most 2^this radians on a segment
_GUARD = 96  # bits, for what a long series loses to rounding
_SAMPLES = 48  # on each segment
_NEAR = 8  # a factor by which the expected error may be off
_DEEPEST = power_of_two(-200)  # of the expected error; a smaller one is not looked for
_ATTEMPTS = 12  # each quadruples the distance from the estimate to the bound
_HIGHEST_PEAKS = 256  # of a long series, that are climbed


class Measured(NamedTuple):
    """A bound, and a rational point of the intervals at which the error is about as large."""

    bound: ModulusBound
    place: fmpq


def by_segments(problem: CircleProblem, p: CirclePoly, digits: int, expected: fmpq) -> Measured:
    """A bound within 10^-digits of the truth, relatively. `expected` is about it, in the units of P."""
    digits = min(digits, MOST_DIGITS)
    spare, least, aim = power_of_ten(-digits) / 4, expected * _DEEPEST, problem.aim(False)
    while True:  # the error is measured to the tolerance, so it is soon near the expected one, or the least
        tolerance = expected * spare / (32 * _NEAR)
        proof = _proof(problem, p, tolerance, expected)
        ratio, place = _highest(proof.residuals_for(p, aim), expected)
        seen = max(expected * ratio + tolerance, least)
        if expected / _NEAR <= seen <= expected * _NEAR:
            break
        expected = seen
    for attempt in range(_ATTEMPTS):
        error = round_up(seen * (1 + spare * 4**attempt) / problem.scale, digits + 2)
        if proof.holds_for(p, aim, error):
            return Measured(
                ModulusBound(error, proof.is_defined(aim), proof),
                _inside(problem, round_nearest(place, digits + 6)),
            )
    raise Undecided(Message("no bound on the error could be proved; try fewer {--digits}"))


def _inside(problem: CircleProblem, x: fmpq) -> fmpq:
    parts = map(problem.parts[0].narrowed, problem.parts[0].intervals)
    return min((min(max(x, part.lower), part.upper) for part in parts), key=lambda y: abs(y - x))


def _first_cut(problem: CircleProblem, p: CirclePoly) -> list[Interval]:
    """Spans that hold only a few of P's ripples."""
    first, frequency = problem.parts[0], max(-p.lowest_power, p.lowest_power + p.width, 1)
    if problem.is_in_angle:
        step = power_of_two(_REACH_BITS - (frequency - 1).bit_length())
        cuts = [k * step for k in range((first.hull.lower / step).floor(), (first.hull.upper / step).ceil())]
    else:
        cuts = chebyshev_points(SYMMETRIC, frequency // _RIPPLES + 1)
    spans: list[Interval] = []
    for part in map(first.widened, first.intervals):
        ends = [part.lower, *(x for x in cuts if part.lower < x < part.upper), part.upper]
        spans += map(Interval, ends, ends[1:])
    return spans


def _proof(problem: CircleProblem, p: CirclePoly, tolerance: fmpq, error: fmpq) -> ByComplexSegments:
    """The segments of the real part, cut further wherever the imaginary part needs that."""
    real, imag = problem.parts
    coarse = segments(real, tolerance, error, _first_cut(problem, p))
    fine = segments(imag, tolerance, error, [segment.stretch.span for segment in coarse])
    starts, pieces = [segment.stretch.span.lower for segment in coarse], []
    for segment in fine:
        outer = coarse[bisect_right(starts, segment.stretch.span.lower) - 1]
        scale = max(segment.stretch.scale, outer.stretch.scale)
        pieces.append(ComplexSegment(segment.stretch.span, scale, _order(outer), _order(segment)))
    for_p = _GUARD + max(log2(p.l1_norm() or fmpq(1)) + max(piece.scale for piece in pieces), 0)
    return ByComplexSegments(max(for_p, *(segment.bits for segment in (*coarse, *fine))), pieces)


def _order(segment: Segment) -> Order:
    return Order(segment.stretch.order, segment.stretch.tightened or None)


def _highest(residuals: Sequence[Residual], expected: fmpq) -> tuple[fmpq, fmpq]:
    """About the largest error over the expected one, and its place."""
    rows = []
    for real, imag, inverse_weight, _ in residuals:
        with ctx.workprec(_GUARD):
            allowed = [balls.midpoint(term * arb(expected)) for term in inverse_weight.coeffs()]
        models = [chebyshev.from_monomials(fmpq_poly(each)) for each in (real.model, imag.model, allowed)]
        rows.append([[to_float(term / models[2][0]) for term in model.coeffs()] for model in models])
    table = np.zeros((3, len(rows), max(len(terms) for row in rows for terms in row)))
    for index, row in enumerate(rows):
        for part, terms in enumerate(row):
            table[part, index, : len(terms)] = terms

    def height(places: Vector) -> Vector:
        """Segment k has the places from 2k to 2k + 1, which stand for the angles from 0 to pi."""
        index = (places // 2).astype(int)
        cosines = np.cos(np.outer(np.pi * (places - 2 * index), np.arange(table.shape[2])))
        real, imag, allowed = (np.einsum("jk,jk->j", part[index], cosines) for part in table)
        return np.asarray(np.hypot(real, imag) / allowed)

    best = 0.0, 0.0
    for start in range(0, len(rows), _HIGHEST_PEAKS):  # in batches, to bound the memory
        stretches = np.repeat(np.arange(start, min(start + _HIGHEST_PEAKS, len(rows))), _SAMPLES)
        grid = np.resize(np.linspace(0, 1, _SAMPLES), len(stretches)) + 2 * stretches.astype(float)
        places, heights = peaks(height, grid, stretches)
        best = max(best, (float(heights.max()), float(places[heights.argmax()])))
    ratio, place = best
    return to_rational(ratio), residuals[int(place // 2)].real.span.at(to_rational(math.cos(math.pi * place)))


def by_series(
    problem: CircleProblem, p: CirclePoly, expansions: Sequence[Expansion], digits: int, expected: fmpq
) -> ModulusBound | None:
    """The same, from a series for each part of a target in x. None if those are too coarse."""
    unit, spare = power_of_two(log2(expected)), power_of_ten(-digits) / 4
    differences = [part_in_x(p, index) - each.series for index, each in enumerate(expansions)]
    vectors = [as_vector(difference, unit) for difference in differences]
    size = max(map(len, vectors))
    terms = np.array([np.pad(vector, (0, size - len(vector))) for vector in vectors])
    # The last terms add up to little, and the proof leaves them out.
    tails = np.cumsum(np.abs(terms).sum(axis=0)[::-1])[::-1]
    length = max(int(np.count_nonzero(tails > to_float(spare) / 256)), 1)
    real, imag = (Series(row[:length], oversampling=4) for row in terms)

    def height(xs: Vector) -> Vector:
        return np.asarray(np.hypot(real(xs), imag(xs)))

    grid, heights, seen = extrema(real.cells)[::-1], np.hypot(real.samples, imag.samples)[::-1], 0.0
    for part in problem.parts[0].intervals:
        ends = np.array([to_float(end) for end in part])
        inside = np.flatnonzero((ends[0] < grid) & (grid < ends[1]))
        tops = inside[heights[inside].argsort()[-_HIGHEST_PEAKS:]]
        nearby = np.clip(np.concatenate([tops - 1, tops, tops + 1]), 0, len(grid) - 1)
        places = np.union1d(np.clip(grid[nearby], *ends), ends)
        seen = max(seen, peaks(height, places, np.zeros(len(places), int))[1].max())
    estimate = to_rational(float(seen)) * unit
    if estimate * spare < 4 * max(each.tolerance for each in expansions):
        return None
    scale = length.bit_length() + 6 - log2(estimate * spare)
    proofs = [each.proof(grid_bits(2 * length.bit_length() - log2(spare))) for each in expansions]
    proof = ByComplexSeries(proofs[0], proofs[1], length, scale)
    for attempt in range(4):
        error = round_up(estimate * (1 + 2 * spare * 2**attempt) / problem.scale, digits + 1)
        if proof.holds_for(p, problem.aim(True), error):
            return ModulusBound(error, True, proof)
    return None
