"""Estimates where a polynomial is furthest from the target, and how far. Nothing here is proved."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from flint import arb, ctx, fmpq

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.grid import FINEST_BITS, LONG, grid_of
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_ten, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import Evaluator, grid_bits, value_ball
from ..kernel.progress import track
from ..numeric.pairs import Pairs
from ..numeric.rationals import bits_for, to_float, to_rational
from ..numeric.sampling import Series, Vector, as_vector, extrema
from .expansions import Expansion, expansion_of
from .maxima import climbed, local_maxima
from .panels import panels_of
from .precise_maxima import Peak, chebyshev_points, refined, sampled_maxima
from .problem import Problem, rational_midpoint

_VISIBLE = 2.0**10  # how far above the noise an error must be, for doubles to place its peaks
_SHARE = 0.8  # a peak whose samples are below this share of the highest cannot be the highest
_NOISE_MARGIN = 16  # peaks within this many times the noise of each other cannot be ranked in doubles
_GUARD = 48  # bits
_SAMPLES = 5  # in each ripple, when every sample is in balls
_NOISE_BITS = 30  # this far below the expected error the samples are noise, which is not worth climbing
_BRACKET = 16  # how much narrower than its samples a peak's bracket in balls is


class Worst(NamedTuple):
    x: fmpq
    error: fmpq


class _Top(NamedTuple):
    height: float
    x: fmpq
    bracket: list[fmpq]


def expansion_for(problem: Problem, p: Poly, digits: int, expected: fmpq) -> Expansion | None:
    """The target's series in p's basis, if that is the way to bound an error of about this size."""
    if p.degree <= LONG or not (p.span and p.span.covers(problem.widened(problem.hull))):
        return None
    tolerance = expected * power_of_ten(-digits) / 128  # what `prove_error` allows a model
    is_too_fine = grid_bits(log2(problem.size / tolerance)) > FINEST_BITS
    return expansion_of(problem, p.span, tolerance, 4 * p.degree, is_too_fine)


def error_size(problem: Problem, p: Poly) -> fmpq:
    """About the largest that the error could be."""
    return max(problem.size, l1_norm(p.terms) / problem.least_inverse_weight)


def bits_to_see(problem: Problem, p: Poly, digits: int, expected: fmpq) -> int:
    return max(log2(error_size(problem, p) / expected), 0) + bits_for(digits) + _GUARD


def error_function(problem: Problem, p: Poly, bits: int, is_rare: bool = False) -> Callable[[fmpq], arb]:
    """x -> W |p - f|, to about 2^-bits of the size of p. If its use `is_rare`, no table is built first."""
    is_long = p.span and p.span.covers(problem.hull) and p.degree > LONG
    evaluator = cache(lambda: Evaluator(p, bits))

    def evaluate(x: fmpq) -> arb:
        if is_long and is_rare:
            return value_ball(p, x, bits)
        if is_long and grid_bits(bits) <= FINEST_BITS:
            return grid_of(p, grid_bits(bits)).values([x])[0]
        return evaluator()(x)

    @cache
    def error(x: fmpq) -> arb:
        with ctx.workprec(bits):
            f, inverse_weight = problem.at(x)
            return (abs(evaluate(x) - f) / inverse_weight).mid()

    return error


def worst_point(problem: Problem, p: Poly, digits: int, expected: fmpq) -> Worst:
    """The error is good to `digits` if it is not far below `expected`."""
    bits = bits_to_see(problem, p, digits, expected)
    share = power_of_ten(-digits - 2)  # of the error, to which its top is wanted
    error = error_function(problem, p, bits)
    with ctx.workprec(bits):
        with np.errstate(all="ignore"):
            tops, noise, unit = _tops_in_doubles(problem, p, digits, expected)
        if not (tops and _VISIBLE * noise < tops[0].height < np.inf):
            found = _tops_in_balls(problem, p.degree, error, expected, share)
        elif _NOISE_MARGIN * noise < tops[0].height * to_float(share):
            return Worst(tops[0].x, to_rational(tops[0].height) * unit)
        else:
            tolerance = arb(unit * share) * tops[0].height
            found = [
                refined(error, top.x, top.bracket, tolerance) for top in track(tops, "sampling the error")
            ]
        x, height = max(found, key=lambda top: top[1])
        return Worst(x, rational_midpoint(height))


def _tops_in_balls(
    problem: Problem, degree: int, error: Callable[[fmpq], arb], expected: fmpq, share: fmpq
) -> list[Peak]:
    """The peaks that could be the highest, each to this share of its height."""
    grids = [
        sorted({*chebyshev_points(part, _SAMPLES * degree + 8), *filter(part.holds, problem.landmarks)})
        for part in problem.intervals
    ]
    highest = max(error(x) for grid in grids for x in track(grid, "sampling the error"))
    tolerance = (highest * share).max(arb(expected * share * power_of_two(-_NOISE_BITS)))
    return [top for grid in grids for top in sampled_maxima(error, grid, tolerance, (highest * _SHARE).mid())]


def _tops_in_doubles(
    problem: Problem, p: Poly, digits: int, expected: fmpq
) -> tuple[list[_Top], float, fmpq]:
    """The peaks that could be the highest, highest first; their noise; and the unit of both."""
    span = p.span
    if p.degree <= LONG or not (span and span.covers(problem.hull)):
        return [], 0, fmpq(1)
    if expansion := expansion_for(problem, p, digits, expected):
        difference = p - expansion.series
        unit = power_of_two(difference.top_bit())
        series = Series(as_vector(difference, unit), oversampling=4)
        noise, places = series.rounding, np.empty(0)

        def error(ts: Pairs) -> Vector:
            return np.abs(series(ts))

        grid, heights = extrema(series.cells)[::-1], np.abs(series.samples[::-1])
    else:
        panels = panels_of(problem, span)
        series, unit = Series(as_vector(p, panels.unit), oversampling=4), panels.error_unit
        noise, places = panels.noise + series.rounding * 2, panels.fine_points().ravel()

        def error(ts: Pairs) -> Vector:
            values, inverse_weights = panels(ts)
            return np.asarray(np.abs(series(ts) - values) / inverse_weights)

        grid, heights = extrema(series.cells)[::-1], None
    tops = [
        top for part in problem.intervals for top in _tops(error, grid, heights, places, span, part, noise)
    ]
    tops.sort(key=lambda top: -top.height)
    return [top for top in tops if top.height >= tops[0].height - _NOISE_MARGIN * noise], noise, unit


def _tops(
    error: Callable[[Pairs], Vector],
    grid: Vector,
    known: Vector | None,
    extra: Vector,
    span: Interval,
    part: Interval,
    noise: float,
) -> Iterator[_Top]:
    """The highest peaks on one interval. `known` has the error on the grid, if that is at hand."""
    ends = Pairs.of([span.local(end) for end in part])
    first, last = ends.heads.tolist()
    # Ripples crowd towards the ends of an interval.
    shares = (1 + extrema(64 + 8 * int(len(grid) ** 0.5))) / 2
    extra = np.concatenate([extra, first + (last - first) * shares])
    extra = extra[(first < extra) & (extra < last)]
    inside = (first < grid) & (grid < last)
    on_grid = error(Pairs.exact(grid[inside])) if known is None else known[inside]
    ts = np.concatenate([[first], extra, grid[inside], [last]])
    at_ends = error(ends)
    heights = np.concatenate([at_ends[:1], error(Pairs.exact(extra)), on_grid, at_ends[1:]])
    ts, order = np.unique(ts, return_index=True)
    _, brackets = local_maxima(ts, heights[order], np.zeros(len(ts), int))
    brackets = brackets.take(brackets.heights[2] >= _SHARE * heights.max())
    tolerances = np.full(len(brackets.widths), noise / 4)
    places, heights = climbed(lambda _, trials: error(Pairs.exact(trials)), brackets, tolerances)
    chosen = heights >= np.max(heights, initial=0) - _NOISE_MARGIN * noise
    for t, height, width in zip(
        places[chosen].tolist(), heights[chosen].tolist(), brackets.widths[chosen].tolist(), strict=True
    ):
        if not first < t < last:
            yield _Top(height, part.upper if t > first else part.lower, [])
            continue
        x = min(max(span.at(to_rational(t)), part.lower), part.upper)
        reach = span.radius * to_rational(width or last - first) / _BRACKET
        step = min(reach, x - part.lower, part.upper - x)
        yield _Top(height, x, [x - step, x, x + step] if step else [])
