"""Finds local maxima one at a time in balls, by successive parabolas, where doubles have too few digits."""

import math
from collections.abc import Callable, Sequence

from flint import arb, fmpq

from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..numeric.rationals import round_to, to_rational
from .problem import rational_midpoint

Peak = tuple[fmpq, arb]

_MOST_STEPS = 60  # plain cuts alone then shrink a bracket by a factor of 10^12
_CUT = fmpq(3, 8)  # about the golden section
_DOUBT = 256  # times the gain that a parabola foretells, which the true gain is taken to stay below
_SPARE_BITS = 12  # in a place, below the error that its parabola leaves


def chebyshev_points(part: Interval, count: int) -> list[fmpq]:
    """`count` + 1 increasing short points that crowd towards the ends, and include them."""
    unit = power_of_two(-2 * count.bit_length() - 8)
    return [part.at(round_to(to_rational(-math.cos(math.pi * k / count)), unit)) for k in range(count + 1)]


def sampled_maxima(
    function: Callable[[fmpq], arb], points: Sequence[fmpq], tolerance: arb, floor: arb
) -> list[Peak]:
    """The local maxima whose samples reach `floor`, each refined to within about `tolerance` of its top."""
    samples = [(x, function(x).mid()) for x in points]
    found = []
    for k, (_, value) in enumerate(samples):
        neighbours = samples[max(k - 1, 0) : k + 2]
        is_top = value >= neighbours[-1][1] and (k == 0 or value > neighbours[0][1])
        if is_top and value >= floor:
            found.append(climbed(function, neighbours, tolerance) if len(neighbours) == 3 else samples[k])
    return found


def refined(function: Callable[[fmpq], arb], x: fmpq, bracket: Sequence[fmpq], tolerance: arb) -> Peak:
    """The top of a peak that doubles placed at x. At the end of an interval there is no bracket."""
    if not bracket:
        return x, function(x).mid()
    samples = [(y, function(y).mid()) for y in bracket]
    return max([climbed(function, samples, tolerance), *samples], key=_height)


def climbed(
    function: Callable[[fmpq], arb], bracket: list[Peak], tolerance: arb, floor: arb | None = None
) -> Peak:
    """Parabolas through the three highest points; where one leaves the bracket, a plain cut of it.

    A peak that will plainly stay below the `floor` is left unfinished.
    """
    (left, _), top, (right, _) = bracket
    first_width = right - left
    highest = sorted(bracket, key=_height)
    for step in range(_MOST_STEPS):
        (a, fa), (b, fb), (c, fc) = highest
        chord = (fc - fb) / (c - b)
        bend = (chord - (fb - fa) / (b - a)) / (c - a)
        slope = chord + bend * (c - b)
        is_flat = fc - fa < tolerance
        x = None
        if bend.mid() < 0:
            gain = (slope * slope / (-4 * bend.mid())).mid()
            gains_little = gain <= tolerance or (
                floor is not None and step > 1 and fc + _DOUBT * gain < floor
            )
            if gains_little and (step > 0 or is_flat):  # the first parabola is too wide to be trusted
                break
            if move := rational_midpoint(-slope / (2 * bend)):
                x = round_to(c + move, power_of_two(2 * log2(move) - log2(first_width) - _SPARE_BITS))
        elif is_flat:
            break
        if x is None or not left < x < right or x in (a, b, c, top[0]):
            far = left if top[0] - left > right - top[0] else right
            x = top[0] + (far - top[0]) * _CUT
        trial = (x, function(x).mid())
        top, beaten = (trial, top) if trial[1] > top[1] else (top, trial)
        if beaten[0] < top[0]:
            left = beaten[0]
        else:
            right = beaten[0]
        highest = sorted([*highest[1:], trial], key=_height)
    return top


def _height(peak: Peak) -> arb:
    return peak[1]
