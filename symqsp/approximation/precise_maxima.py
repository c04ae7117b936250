"""Estimates the local maxima of a function from samples, at any precision."""

import math
from collections.abc import Callable, Sequence

from flint import arb, fmpq

from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..numeric.rationals import round_to, to_rational
from .problem import short

Peak = tuple[fmpq, arb]


def chebyshev_points(part: Interval, count: int) -> list[fmpq]:
    """`count` + 1 increasing short points that crowd towards the ends, and include them."""
    unit = power_of_two(-2 * count.bit_length() - 8)
    return [part.at(round_to(to_rational(-math.cos(math.pi * k / count)), unit)) for k in range(count + 1)]


def peaks(function: Callable[[fmpq], arb], points: Sequence[fmpq], tolerance: arb, floor: arb) -> list[Peak]:
    """The local maxima whose samples reach `floor`, each refined to within about `tolerance` of its top."""
    samples = [(x, function(x).mid()) for x in points]
    found = []
    for k, (_, value) in enumerate(samples):
        neighbours = samples[max(k - 1, 0) : k + 2]
        if value >= floor and value >= neighbours[-1][1] and (k == 0 or value > neighbours[0][1]):
            found.append(_climb(function, neighbours, tolerance) if len(neighbours) == 3 else samples[k])
    return found


def refined(function: Callable[[fmpq], arb], x: fmpq, bracket: Sequence[fmpq], tolerance: arb) -> Peak:
    """The top of a peak that doubles placed at x. At the end of an interval there is no bracket."""
    if not bracket:
        return x, function(x).mid()
    samples = [(y, function(y).mid()) for y in bracket]
    return max([_climb(function, samples, tolerance), *samples], key=lambda peak: peak[1])


def _climb(function: Callable[[fmpq], arb], bracket: list[Peak], tolerance: arb) -> Peak:
    """Parabolas through the three highest points; where one leaves the bracket, a plain cut of it."""
    (left, _), top, (right, _) = bracket
    highest = sorted(bracket, key=lambda peak: peak[1])
    for step in range(60):
        (a, fa), (b, fb), (c, fc) = highest
        near = (fc - fb) / (c - b)
        bend = (near - (fb - fa) / (b - a)) / (c - a)
        slope = near + bend * (c - b)
        x = None
        if bend.mid() < 0:
            if (slope * slope).mid() <= (-4 * bend * tolerance).mid() and (step or fc - fa < tolerance):
                break
            if move := short(-slope / (2 * bend)):
                x = round_to(
                    c + move, power_of_two(2 * log2(move) - log2(bracket[2][0] - bracket[0][0]) - 12)
                )
        elif fc - fa < tolerance:
            break
        if x is None or not left < x < right or x in (a, b, c, top[0]):
            far = left if top[0] - left > right - top[0] else right
            x = top[0] + (far - top[0]) * fmpq(3, 8)
        trial = (x, function(x).mid())
        inner, outer = (trial, top) if trial[1] > top[1] else (top, trial)
        left, right = (outer[0], right) if outer[0] < inner[0] else (left, outer[0])
        top, highest = inner, sorted([*highest[1:], trial], key=lambda peak: peak[1])
    return top
