"""Finds the peaks of a polynomial's error on arrays of doubles, and hands each on to be refined in balls."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import arb, ctx, fmpq

from ..helpers.rationals import to_float, to_rational
from ..helpers.sampling import Series, Vector, extrema
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.memory import remembered
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import ONE
from .problem import Problem

VISIBLE = 2.0**14  # how far above the noise an error must be, for doubles to place its peaks


class Summit(NamedTuple):
    """A peak, its height in the scanner's `error_unit`, and points close by on each side."""

    x: fmpq
    height: float
    bracket: list[fmpq]


class Scanner:
    """A problem in doubles: places are in the window's own coordinate, and values are over `unit`."""

    def __init__(self, problem: Problem, window: Interval) -> None:
        self.problem, self.window = problem, window
        self.error_unit, self._room_unit = (power_of_two(log2(v)) for v in (problem.size, problem.least_room))
        self.unit = self.error_unit * self._room_unit
        self._grids: dict[tuple[Interval, int, int], tuple[Vector, Vector, Vector]] = {}

    def places(self, xs: Sequence[fmpq]) -> Vector:
        centre, radius = self.window.centre, self.window.radius
        return np.array([to_float((x - centre) / radius) for x in xs])

    def point(self, t: float, part: Interval) -> fmpq:
        return min(max(self.window.at(fmpq(*t.as_integer_ratio())), part.lower), part.upper)

    def band(self, ts: Vector, part: Interval) -> tuple[Vector, Vector]:
        """The target, and the room that an error of `error_unit` leaves."""
        problem, (first, last) = self.problem, self.places(part).tolist()
        values, rooms = np.empty(len(ts)), np.ones(len(ts))
        with ctx.workprec(192):
            centre, radius, per_unit = map(arb, (self.window.centre, self.window.radius, 1 / self.unit))
            for k, t in enumerate(ts.tolist()):
                try:
                    if problem.weight is not ONE or not first < t < last:
                        raise Singular
                    value = problem.target(centre + radius * t)
                except Singular:
                    value, room = problem.enclose(
                        part[t > first] if not first < t < last else self.point(t, part)
                    )
                    rooms[k] = float(room / self._room_unit)
                values[k] = float(value * per_unit)
        return values, rooms

    def _grid(self, part: Interval, degree: int) -> tuple[Vector, Vector, Vector]:
        """Fixed points to sample at, so that the target's values there serve every round."""
        count, landmarks = 4 << (degree + 4).bit_length(), self.problem.landmarks
        if (key := (part, count, len(landmarks))) not in self._grids:
            first, last = self.places(part)
            even = np.concatenate([extrema(count), self.places(list(filter(part.holds, landmarks)))])
            even = np.union1d(even, first + (last - first) * (1 + extrema(64)) / 2)
            ts = np.concatenate([[first], even[(first < even) & (even < last)], [last]])
            self._grids[key] = ts, *self.band(ts, part)
        return self._grids[key]

    def error_peaks(
        self, p: Series, part: Interval, knots: Vector, tolerance: float, share: float = 0
    ) -> Iterator[tuple[int, Summit]]:
        """The peaks of |W (p - f)| that reach about `share` of the highest, each with the sign of p - f."""

        def error(side: int, ts: Vector) -> Vector:
            values, rooms = self.band(ts, part)
            return side * (p(ts) - values) / rooms

        ts, values, rooms = self._grid(part, len(p.terms))
        errors = (p(ts) - values) / rooms
        knots = np.union1d(knots[(ts[0] < knots) & (knots < ts[-1])], ts[[0, -1]])
        crowded = np.diff(np.searchsorted(ts, knots)) < 3  # ripples that the fixed points would miss
        extra = np.setdiff1d(knots[:-1][crowded] + np.diff(knots)[crowded] * np.arange(5)[:, None] / 5, ts)
        order = np.argsort(ts := np.concatenate([ts, extra]))
        ts, errors = ts[order], np.concatenate([errors, error(1, extra)])[order]
        for side in (1, -1):
            climbed = _climbed(
                partial(error, side), ts, side * errors, share * np.abs(errors).max(), tolerance
            )
            yield from ((side, summit) for summit in self._summits(ts, climbed, part))

    def bound_peaks(
        self, p: Series, part: Interval, side: int, bound: fmpq, floor: float
    ) -> Iterator[Summit]:
        """The peaks of side (p - bound) that are above `floor`."""
        level, (first, last), ts = to_float(bound / self.unit), self.places(part), extrema(p.cells)[::-1]
        inside = (first < ts) & (ts < last)
        ts, ends = np.concatenate([[first], ts[inside], [last]]), p(np.array([first, last]))
        values = side * (np.concatenate([ends[:1], p.samples[::-1][inside], ends[1:]]) - level)
        dip = np.abs(p.samples).max() / 32  # how far a sample can be below its peak
        found = _climbed(lambda t: side * (p(t) - level), ts, values, floor - dip, p.noise)
        return self._summits(ts, found[:, found[2] > floor], part)

    def _summits(self, ts: Vector, climbed: Vector, part: Interval) -> Iterator[Summit]:
        for index, t, height in climbed.T.tolist():
            if (k := int(index)) in (0, len(ts) - 1):
                yield Summit(part[k > 0], height, [])
            else:
                x, step = self.point(t, part), self.window.radius * to_rational(ts[k + 1] - ts[k - 1]) / 64
                bracket = [max(x - step, part.lower), x, min(x + step, part.upper)]
                yield Summit(x, height, bracket if part.lower < x < part.upper else [])


def scanner_for(problem: Problem, window: Interval) -> Scanner:
    """One scanner serves every degree that is tried."""
    return _scanner(Same(problem), window)


class Same(NamedTuple):
    """A problem as a key, by identity."""

    problem: Problem

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and self.problem is other.problem


@remembered
def _scanner(same: Same, window: Interval) -> Scanner:
    return Scanner(same.problem, window)


def _climbed(
    function: Callable[[Vector], Vector], ts: Vector, values: Vector, floor: float, tolerance: float
) -> Vector:
    """The index, place and height of each local maximum, by parabolas through its three highest points."""
    padded = np.pad(values, 1, constant_values=-np.inf)
    indices = np.flatnonzero((values > padded[:-2]) & (values >= padded[2:]) & (values >= floor))
    nearby = np.clip(indices + np.array([[-1], [1], [0]]), 0, len(ts) - 1)
    places, heights = ts[nearby], values[nearby]
    left, right, active = places[0].copy(), places[1].copy(), np.flatnonzero(np.ptp(nearby, axis=0) == 2)
    for _ in range(8):
        (a, b, c), (fa, fb, fc) = places[:, active], heights[:, active]
        with np.errstate(all="ignore"):
            near = (fc - fb) / (c - b)
            bend = (near - (fb - fa) / (b - a)) / (c - a)
            move = -(near + bend * (c - b)) / (2 * bend)
            gains = (-bend * move * move > tolerance) & (left[active] < c + move) & (c + move < right[active])
        active, trials = active[gains], (c + move)[gains]
        both = [
            np.vstack([old[:, active], new]) for old, new in ((places, trials), (heights, function(trials)))
        ]
        highest = np.argsort(both[1], axis=0, kind="stable")[1:]
        places[:, active], heights[:, active] = (np.take_along_axis(rows, highest, 0) for rows in both)
    return np.array([indices, places[2], heights[2]])
