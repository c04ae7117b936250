"""The step with given double zeros, in balls: its peaks and its coefficients.

It is the Hermite interpolant of Sarkar and Yoder's Lemma 3.3. Its exact coefficients are very long, so it is
solved in balls first. A peak is the local maximum between two zeros.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.interpolant import BLOCK, BallInterpolant, ball_interpolant, chebyshev_series
from ..kernel.arithmetic.numbers import floor_log10, log2, power_of_ten, power_of_two
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.claims.interpolants import PeakBox
from ..kernel.errors import Undecided
from ..kernel.exact.constants import Real
from ..kernel.proofs.double_zeros import in_balls
from ..numeric.rationals import bits_for, round_to
from ..numeric.reals import beside
from .exact_interpolants import exact_height
from .lifting import Draft
from .peaks import estimate_peaks, find_peaks

_GUARD_BITS = 40 + 2 * BLOCK  # for long recurrences, and for what cancels within a block of zeros
# The depth is how many bits the lowest peak lies below the largest value. This much is always resolved.
FREE_DEPTH = 48
_MOST_LOSS = 8  # times the length of the exact coefficients; no cancellation explains a need for more bits


class SolvedInterpolant(NamedTuple):
    """The true polynomial in balls, its peaks, and a rounded copy."""

    true: BallInterpolant
    peaks: list[PeakBox]
    rounded: Poly
    radius: fmpq  # bounds the error of each coefficient of `rounded`


def solve(zeros: Sequence[Real], digits: int, deepest: int | None = None) -> SolvedInterpolant:
    """Raise the precision until the peaks have `digits` digits, and the coefficients resolve them as well.

    With `deepest`, the coefficients resolve no peak that is more bits than that below the largest value.
    """
    bits = bits_for(digits) + _GUARD_BITS + FREE_DEPTH
    true = ball_interpolant(in_balls(zeros, bits))
    estimates = estimate_peaks(true)
    most_bits = _MOST_LOSS * (bits + exact_height(true.zeros.centres))
    while bits <= most_bits:
        if true.bits != bits:
            true = ball_interpolant(in_balls(zeros, bits))
        peaks = find_peaks(true, estimates, digits)
        if peaks is None:
            bits *= 2
            continue
        heights = [fmpq(1), *(peak.value.lower for peak in peaks)]
        lowest, largest = min(heights), max(heights)
        if deepest is not None:
            lowest = max(lowest, largest * power_of_two(-deepest))
        unit = power_of_ten(floor_log10(lowest) - digits - 2)
        centre, radius = chebyshev_series(true.zeros)
        if 4 * radius <= unit:  # which leaves room for the rounding, and for another checker's balls
            rounded = pack(round_to(c, unit) for c in centre.coefficients())
            return SolvedInterpolant(true, peaks, Poly(rounded, centre.span), unit)
        # Radii shrink in step with the precision, so the shortfall says how much is missing.
        bits += log2(radius / unit) + bits // 8
        estimates = [peak.x.centre for peak in peaks]
    raise Undecided("the peaks between these zeros could not be located, and more precision does not help")


def solve_for_lifting(
    zeros: Sequence[Real], digits: int, edge: list[fmpq]
) -> tuple[SolvedInterpolant, Draft]:
    """An interpolant fine enough for `lift` to keep `digits`, and its draft, which may end at an `edge`."""
    solved = solve(zeros, digits + 3 + (len(zeros).bit_length() - log2(beside(zeros[0], -1, 1))) // 3)
    knots = [fmpq(0)]
    for peak, zero in zip(solved.peaks, solved.true.zeros.centres, strict=True):
        knots += [peak.x.centre, zero]
    return solved, Draft(solved.rounded, knots + edge, min(peak.value.centre for peak in solved.peaks))
