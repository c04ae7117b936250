"""The scale that brings a target's largest modulus to a wanted peak.

The modulus is found by sampling, and by climbing the highest samples. No claim rests on it: the kernel takes
any positive scale.
"""

from collections.abc import Sequence

from flint import arb, ctx, fmpq

from ..kernel.arithmetic.numbers import log2, power_of_ten, power_of_two, round_down
from ..kernel.errors import InputError
from ..messages import Message
from ..numeric.rationals import convergents, to_rational
from ..numeric.sampling import Series, as_vector
from .expansions import expansion_of
from .maxima import highest
from .precise_maxima import sampled_maxima
from .problem import Problem, rational_midpoint

_BITS = 256
_CLIMBED_BITS = 120  # to which the height of a peak is found
_MOST_CLIMBED = 32  # of the highest samples
_DIGITS = 3  # of the scale; rounding down to so many takes off less than 1%
_SHORT_BITS = 20  # of a fraction that is kept as it is
_SAME = power_of_ten(-32)  # a relative difference that is only the error of climbing a peak
_LONGEST_SERIES = 2**17  # terms; up to here a series shows every wave within about a second
_SERIES_DOUBT = power_of_ten(-6)  # more than the relative error of a height that it shows


def scale_for(parts: Sequence[Problem], peak: fmpq) -> fmpq:
    """A short number that takes the target's largest modulus to `peak`, or to within 1% below it.

    The problems are inspected, and have no weight. There is one, or one for each part of a complex target.
    """
    with ctx.workprec(_BITS):
        largest = _largest_sampled(parts)
    if not largest:
        raise InputError(
            Message("the target seems to be 0 on its intervals, so no scale gives it this {--peak}")
        )
    # Landmarks do not follow many waves, so a spike may hide among them. Only a series shows it.
    by_series = max(map(_largest_by_series, parts))
    if by_series > largest * (1 + _SERIES_DOUBT):
        largest = by_series
    return _short_below(peak / largest)


def _short_below(ratio: fmpq) -> fmpq:
    """The simple fraction that the ratio seems to be, which gives the peak exactly; or else a decimal."""
    fraction = next(c for c in convergents(ratio) if abs(c - ratio) <= ratio * _SAME)
    return fraction if fraction.height_bits() <= _SHORT_BITS else round_down(ratio * (1 + _SAME), _DIGITS)


def _largest_by_series(problem: Problem) -> fmpq:
    """About the largest modulus of a target with many waves. It is 0 for any other, or if that takes long."""
    largest, unit = 0.0, power_of_two(log2(problem.size))
    for interval in problem.intervals if problem.has_many_waves else ():
        expansion = expansion_of(problem, interval, problem.size * _SERIES_DOUBT / 10, _LONGEST_SERIES)
        if expansion is not None:
            terms = as_vector(expansion.series, unit)
            largest = max(largest, highest(Series(terms, oversampling=4)))
    return to_rational(largest) * unit


def _largest_sampled(parts: Sequence[Problem]) -> fmpq:
    def squared_modulus(x: fmpq) -> arb:
        values = [part.at(x)[0] for part in parts]
        return sum((value * value for value in values), arb(0))

    landmarks = set().union(*(part.landmarks for part in parts))
    largest = arb(0)
    for interval in parts[0].intervals:
        points = sorted({*interval, *filter(interval.holds, landmarks)})
        values = [squared_modulus(x).mid() for x in points]
        tops = sorted(b for a, b, c in zip(values, values[1:], values[2:], strict=False) if a < b >= c)
        floor = tops[-_MOST_CLIMBED] if len(tops) > _MOST_CLIMBED else arb(0)
        tolerance = max(values) * arb(2) ** -_CLIMBED_BITS
        peaks = sampled_maxima(squared_modulus, points, tolerance, floor)
        largest = max(largest, *values, *(height for _, height in peaks))
    if not any(abs(part.at(x)[0]) > 0 for part in parts for x in landmarks):
        return fmpq(0)  # what was seen is only the rounding of balls
    return rational_midpoint(largest.sqrt())
