"""Finds the peaks at which a member comes near a constraint, at any precision.

A scan samples every ripple, and climbs to each peak roughly. Once the reference hardly moves, the peaks are
only followed, each by one step of Newton's method, which doubles the digits of its place.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from flint import arb, fmpq

from ...kernel.arithmetic.intervals import Interval
from ...kernel.arithmetic.numbers import log2, power_of_two
from ...kernel.targets.functions import Singular
from ...kernel.targets.models import ONE
from ...numeric.rationals import round_to, to_float
from ..precise_maxima import climbed
from ..precise_series import PreciseSeries
from ..problem import rational_midpoint
from .precise_levelling import PreciseLevelling
from .spaces import Constraint, Space

_SAMPLES = 4  # between neighbouring points of a reference, or in a ripple
_SHARE_BITS = 8  # of a sample's place between its neighbours
_NARROW = 1e-6  # an angle within which samples are spread evenly, as doubles would lose it
_END_BITS = 16  # a top at the end of a part is compared with the point this many bits of a step inside
_PEAK_SHARE = 64  # a peak far past its constraint is climbed to within this share of its height
_MOST_SHIFTS = 8  # of a bracket that its peak has left
_STEP_BITS = 4  # by which the step of a difference is shorter than the move that is expected
_PLACE_BITS = 12  # in a peak's place, below the error that Newton's step leaves
_ONE = arb(1)


class WatchedPeak(NamedTuple):
    """`excess` is in the unit of the level. The samples within `reach` of it lay about `drop` lower."""

    constraint: Constraint
    x: fmpq
    excess: arb
    reach: fmpq
    drop: arb


class Scanned(NamedTuple):
    """Points of one constraint, with their u, and how far the member is past it at each."""

    constraint: Constraint
    xs: list[fmpq]
    places: list[float]
    heights: list[arb]


class _MemberValue(NamedTuple):
    """The member's value at a point, whose u is about `place`."""

    x: fmpq
    place: float
    value: arb


class PeakFinder:
    """For the member that has the free part `r`, at the current precision. `unit` is about its error's size.

    The constraints are those of a `levelling`, with the bounds drawn in by `margin` times its level. With
    none, the level is 0.
    """

    def __init__(
        self,
        space: Space,
        r: PreciseSeries,
        unit: arb,
        levelling: PreciseLevelling | None = None,
        margin: fmpq | int = 0,
    ) -> None:
        self._space, self._problem, self._r, self._levelling = space, space.problem, r, levelling
        self._level, self._unit = levelling.level.mid() if levelling else arb(0), unit
        self._margin = self._level * margin
        self.scanned: list[Scanned] = []  # the samples and the peaks of a scan
        self._per_bound = 1 / arb(self._problem.least_inverse_weight)
        self._centre, self._radius = space.window.centre, space.window.radius
        problem = self._problem
        self._is_plain = problem.weight is ONE and not problem.ends and not problem.exact_limits

    def _sample(self, x: fmpq) -> _MemberValue:
        space = self._space
        t = arb((x - self._centre) / self._radius)
        if space.has_tails:
            return _MemberValue(x, float(t), space.slope * x + space.factor(x) * self._r(t))
        u = t if space.parity is None else 2 * t * t - 1
        value = self._r(u)
        return _MemberValue(x, float(u), value * t if space.parity else value)

    def _error(self, sample: _MemberValue) -> arb:
        if self._is_plain:
            try:  # which saves a third of the time
                return sample.value - self._problem.target(arb(sample.x))
            except Singular:
                pass
        f, inverse_weight = self._problem.enclose(sample.x)
        return (sample.value - f) / inverse_weight

    def _height(self, constraint: Constraint, sample: _MemberValue, error: arb | None = None) -> arb:
        if constraint.bound is None:
            return (constraint.side * (self._error(sample) if error is None else error) - self._level).mid()
        past = (sample.value - constraint.bound) * self._per_bound * constraint.side
        return (past / self._space.leverage(sample.x) if self._space.has_tails else past).mid()

    def _height_at(self, constraint: Constraint, x: fmpq) -> arb:
        return self._height(constraint, self._sample(x))

    def _scale(self, constraint: Constraint, x: fmpq) -> arb:
        if constraint.on_target or self._levelling is None:
            return _ONE
        return self._levelling.scale(self._space.u(x))

    def _peak(self, constraint: Constraint, x: fmpq, height: arb, reach: fmpq, drop: arb) -> WatchedPeak:
        if not constraint.on_target:
            height = height / self._scale(constraint, x) + self._margin
        return WatchedPeak(constraint, x, height.mid(), reach, drop)

    def scan(self, constraints: list[Constraint], knots: list[fmpq], share: fmpq) -> Iterator[WatchedPeak]:
        """The peaks past or near a constraint, to this share of the error. `knots` are the reference's."""
        space = self._space
        xs = _places(space, constraints, knots)
        samples = list(map(self._sample, xs))
        errors: dict[Interval, list[arb]] = {}
        for constraint in constraints:
            lower, upper = part = constraint.part
            if space.parity is not None and lower < 0:
                mirrored = samples[bisect_left(xs, -upper) : bisect_right(xs, -lower)][::-1]
                held = [_MemberValue(-x, u, value * (-1) ** space.parity) for x, u, value in mirrored]
            else:
                held = samples[bisect_left(xs, lower) : bisect_right(xs, upper)]
            if constraint.on_target:
                errors[part] = errors.get(part) or list(map(self._error, held))
                heights = list(map(partial(self._height, constraint), held, errors[part]))
            else:
                heights = [self._height(constraint, sample) for sample in held]
            points = [sample.x for sample in held]
            self.scanned.append(Scanned(constraint, points, [sample.place for sample in held], heights))
            yield from self._climb(constraint, points, heights, share)

    def _climb(
        self, constraint: Constraint, xs: list[fmpq], heights: list[arb], share: fmpq
    ) -> Iterator[WatchedPeak]:
        function, last = partial(self._height_at, constraint), len(xs) - 1
        for k, height in enumerate(heights):
            before, after = max(k - 1, 0), min(k + 1, last)
            if not (height >= heights[after] and (k == 0 or height > heights[before])):
                continue
            drop = (2 * height - heights[before] - heights[after]).mid()
            unit = self._unit * self._scale(constraint, xs[k])
            floor = -unit / 2
            if height + drop < floor:  # a peak is above its sample by less than the drop
                continue
            bracket = [(xs[j], heights[j]) for j in (before, k, after)]
            tolerance = (unit * share).max(height / _PEAK_SHARE if self._levelling else 0)
            x, top = _top(function, bracket, tolerance, floor)
            self.scanned.append(Scanned(constraint, [x], [to_float(self._space.u(x))], [top]))
            if top > floor:
                yield self._peak(constraint, x, top, max(xs[k] - xs[before], xs[after] - xs[k]), drop)

    def follow(self, peak: WatchedPeak, expected: arb, tolerance: arb) -> WatchedPeak:
        """The peak where it has moved to, which is `expected` to raise it by about that much."""
        constraint, x, _, reach, drop = peak
        function, scale = partial(self._height_at, constraint), self._scale(constraint, x)
        kinks, (lower, upper) = self._problem.kinks, constraint.part
        if drop > 0 and bisect_left(kinks, x - reach) == bisect_right(kinks, x + reach):
            # A height is of second order in the place.
            bits = max(log2(rational_midpoint(drop / (expected * scale))), 0) // 2 + _STEP_BITS
            room = min(reach / 4, x - lower, upper - x)
            if moved := _newton_step(function, x, power_of_two(log2(reach) - bits), bits, room):
                return self._peak(constraint, *moved, reach, drop)
        for _ in range(_MOST_SHIFTS):
            bracket = [(y, function(y)) for y in (max(x - reach, lower), x, min(x + reach, upper))]
            x, top = max([bracket[1], *bracket], key=lambda pair: pair[1])
            if x == bracket[1][0]:
                x, top = _top(function, bracket, tolerance * scale, None)
                break
        return self._peak(constraint, x, top, reach, drop)


def _newton_step(
    function: Callable[[fmpq], arb], x: fmpq, step: fmpq, bits: int, room: fmpq
) -> tuple[fmpq, arb] | None:
    """The top of the parabola through three close points, to `bits` of the step, if it is within `room`."""
    if step > room:
        return None
    low, middle, high = function(x - step), function(x), function(x + step)
    slope, bend = (high - low) / 2, (low + high - 2 * middle).mid()
    if not bend < 0:
        return None
    steps = -slope / bend
    moved = round_to(x + rational_midpoint(steps) * step, step * power_of_two(-bits - _PLACE_BITS))
    return (moved, middle + slope * steps / 2) if abs(moved - x) < room else None


def _top(
    function: Callable[[fmpq], arb], bracket: list[tuple[fmpq, arb]], tolerance: arb, floor: arb | None
) -> tuple[fmpq, arb]:
    """At the end of a part the middle of the bracket is that end, and the top may still lie just inside."""
    left, middle, right = bracket
    if left[0] < middle[0] < right[0]:
        return climbed(function, bracket, tolerance, floor)
    x = middle[0] + (left[0] + right[0] - 2 * middle[0]) * power_of_two(-_END_BITS)
    if (height := function(x)) > middle[1] + tolerance * power_of_two(-_END_BITS):
        return climbed(function, [left, (x, height), right], tolerance, floor)
    return middle


def _places(space: Space, constraints: list[Constraint], knots: list[fmpq]) -> list[fmpq]:
    """Increasing points at which to look for violations. With a parity, none is negative."""
    problem, window = space.problem, space.window
    ends = [end for constraint in constraints for end in constraint.part]
    knots = _folded(space, [*knots, *ends, *problem.kinks, *space.roots, *window])
    xs, parts = [], set(_folded_parts(space, constraints))
    for a, b in pairwise(knots):
        if any(lower <= a and b <= upper for lower, upper in parts):
            xs += _between(space, a, b) if window.holds(a) and window.holds(b) else _in_tail(a, b)
    if space.has_tails:
        step = power_of_two(-2 * space.dimension.bit_length() - 6)
        tails = {constraint.part for constraint in constraints if not window.covers(constraint.part)}
        xs += [x for tail in tails for x in _outward(tail, step)]
    return _folded(space, [x for x in (*xs, *knots, *problem.landmarks) if x not in space.roots])


def _folded_parts(space: Space, constraints: list[Constraint]) -> Iterator[Interval]:
    for lower, upper in (constraint.part for constraint in constraints):
        yield Interval(-upper, -lower) if space.parity is not None and lower < 0 else Interval(lower, upper)


def _folded(space: Space, xs: list[fmpq]) -> list[fmpq]:
    """In order, and each once."""
    xs = sorted(xs if space.parity is None else map(abs, xs))
    return [x for x, before in zip(xs, [None, *xs], strict=False) if before is None or x != before]


def _between(space: Space, a: fmpq, b: fmpq) -> list[fmpq]:
    """Points at equal angles, no further apart than a part of a ripple."""
    first, last = (math.acos(to_float(space.window.local(x))) for x in (a, b))
    count = max(round((first - last) * space.degree * _SAMPLES / math.pi), _SAMPLES)
    shares = [k / count for k in range(1, count)]
    if first - last > _NARROW:
        heights = [math.cos(first + (last - first) * share) - math.cos(first) for share in (*shares, 1)]
        shares = [height / heights[-1] for height in heights[:-1]]
    bits = _SHARE_BITS + 2 * count.bit_length()
    unit = power_of_two(log2(b - a) - bits)
    start, length = (a / unit).floor(), to_float((b - a) / unit)
    return [(start + round(share * length)) * unit for share in shares]


def _in_tail(a: fmpq, b: fmpq) -> list[fmpq]:
    unit = power_of_two(log2(b - a) - _SHARE_BITS)
    return [round_to(a + (b - a) * k / _SAMPLES, unit) for k in range(1, _SAMPLES)]


def _outward(tail: Interval, step: fmpq) -> Iterator[fmpq]:
    """Points of a tail, from its near end out by ever longer steps."""
    while step < 2 * tail.radius:
        yield tail.lower + step if tail.upper > 1 else tail.upper - step
        step = round_to(step * (fmpq(5, 4) if step < 16 else 2), power_of_two(log2(step) - 4))
