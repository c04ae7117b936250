"""The step with given double zeros: its peaks, its coefficients, and the verdict.

It is the Hermite interpolant of Sarkar and Yoder's Lemma 3.3. Its exact coefficients are very long, so it is
solved in balls first. It is a member of P if no peak, the local maximum between two zeros, is above 1.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.interpolant import (
    BLOCK,
    BallInterpolant,
    ball_interpolant,
    chebyshev_series,
    cofactor,
)
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.numbers import (
    HALF,
    floor_log10,
    log2,
    power_of_ten,
    power_of_two,
    round_down,
    round_up,
)
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.claims.interpolants import (
    EnclosedInterpolant,
    ExactInterpolant,
    PeakBox,
    Peaks,
    TrueError,
    TrueMember,
    TrueNonMember,
    Zeros,
    highest,
)
from ..kernel.errors import Undecided
from ..kernel.limits import afford
from ..kernel.proofs.gaps import FORMS, Gap, error_scale
from ..kernel.proofs.witnesses import Breach
from ..kernel.records import Claim
from ..messages import Message
from ..numeric.rationals import bits_for, convergents, round_to
from ..positivity.membership import verdict
from .claims import formed
from .lifting import Draft
from .peaks import estimate_peaks, find_peaks

_GUARD_BITS = 40 + 2 * BLOCK  # for long recurrences, and for what cancels within a block of zeros
# The depth is how many bits the lowest peak lies below the largest value. The coefficients always resolve
# a depth of _FREE_DEPTH, and more while the depth times the square of the number of zeros is small.
_FREE_DEPTH = 48
_DEPTH_BUDGET = 12_000_000
_MOST_LOSS = 8  # times the length of the exact coefficients; no cancellation explains a need for more bits


class SolvedInterpolant(NamedTuple):
    """The true polynomial in balls, its peaks, and a rounded copy."""

    true: BallInterpolant
    peaks: list[PeakBox]
    rounded: Poly
    radius: fmpq  # bounds the error of each coefficient of `rounded`


def exact_height(zeros: Sequence[fmpq]) -> int:
    """About how many bits each exact coefficient takes."""
    return 4 * len(zeros) * sum(a.height_bits() for a in zeros)


def exact_interpolant(zeros: Sequence[fmpq]) -> Poly:
    """The polynomial with its exact rational coefficients.

    >>> exact_interpolant([fmpq(1, 4)]).coefficients()
    [0, 11/3, -328/9, 1072/9, -1280/9, 512/9]
    """
    afford(4 * len(zeros) + 2, exact_height(zeros), "the exact polynomial")
    vanishing = math.prod((fmpq_poly([-a, 1]) for a in zeros), start=fmpq_poly([1]))
    rest = cofactor(zeros, fmpq, fmpq_poly)(fmpq_poly([HALF, -1]))
    return Poly((vanishing * vanishing * rest).left_shift(1))


def solve(zeros: list[fmpq], digits: int, deepest: int | None = None) -> SolvedInterpolant:
    """Raise the precision until the peaks have `digits` digits, and the coefficients resolve them as well.

    With `deepest`, the coefficients resolve no peak that is more bits than that below the largest value.
    """
    bits = bits_for(digits) + _GUARD_BITS + _FREE_DEPTH
    estimates = estimate_peaks(zeros, ball_interpolant(zeros, bits))
    most_bits = _MOST_LOSS * (bits + exact_height(zeros))
    while bits <= most_bits:
        true = ball_interpolant(zeros, bits)
        peaks = find_peaks(zeros, true, estimates, digits)
        if peaks is None:
            bits *= 2
            continue
        heights = [fmpq(1), *(peak.value.lower for peak in peaks)]
        lowest, largest = min(heights), max(heights)
        if deepest is not None:
            lowest = max(lowest, largest * power_of_two(-deepest))
        unit = power_of_ten(floor_log10(lowest) - digits - 2)
        centre, radius = chebyshev_series(zeros, bits)
        if 4 * radius <= unit:  # which leaves room for the rounding, and for another checker's balls
            rounded = pack(round_to(c, unit) for c in centre.coefficients())
            return SolvedInterpolant(true, peaks, Poly(rounded, centre.span), unit)
        # Radii shrink in step with the precision, so the shortfall says how much is missing.
        bits += log2(radius / unit) + bits // 8
        estimates = [peak.x.centre for peak in peaks]
    raise Undecided("the peaks between these zeros could not be located, and more precision does not help")


def solve_for_lifting(zeros: list[fmpq], digits: int, edge: list[fmpq]) -> tuple[SolvedInterpolant, Draft]:
    """An interpolant fine enough for `lift` to keep `digits`, and its draft, which may end at an `edge`."""
    solved = solve(zeros, digits + 3 + (len(zeros).bit_length() - log2(zeros[0])) // 3)
    knots = [fmpq(0)]
    for peak, zero in zip(solved.peaks, zeros, strict=True):
        knots += [peak.x.centre, zero]
    return solved, Draft(solved.rounded, knots + edge, min(peak.value.centre for peak in solved.peaks))


def interpolant_claims(
    zeros: list[fmpq], eps: fmpq | None, digits: int, exact: bool, form: str
) -> list[Claim]:
    """The claims about the polynomial with these zeros: `exact`, or else enclosed to `digits`."""
    deepest = max(_FREE_DEPTH, _DEPTH_BUDGET // len(zeros) ** 2)
    solved = solve(zeros, digits, deepest)
    if not exact:  # the verdict then rests on telling the highest peak from 1
        for finer in (2 * digits + 20, 8 * digits + 200):
            if highest(solved.peaks).holds(fmpq(1)):
                solved = solve(zeros, finer, deepest)
    step = formed(exact_interpolant(zeros) if exact else solved.rounded, form)
    given = Zeros(step, 4 * len(zeros) + 1, zeros, solved.true.bits)
    peaks = Peaks(given, solved.peaks, highest(solved.peaks))
    claims: list[Claim] = [peaks]
    if eps is not None:
        bound = TrueError.bound(peaks, HALF - eps) * (1 + power_of_ten(-digits - 2))
        claims.append(TrueError(peaks, Gap(step, eps), round_up(bound, digits + 3)))
    if exact:
        return [ExactInterpolant(given), *claims, verdict(step.polynomial, step.class_)]
    enclosed = EnclosedInterpolant(given, solved.radius * error_scale(form))
    if peaks.ripple.upper <= 1:
        return [enclosed, *claims, TrueMember(peaks)]
    return [enclosed, *claims, TrueNonMember(given, _witness(solved, peaks.ripple, digits, form))]


def _witness(solved: SolvedInterpolant, ripple: ValueBounds, digits: int, form: str) -> Breach:
    """A simple point near the highest peak, where the true polynomial exceeds 1."""
    if ripple.lower <= 1:
        raise Undecided(Message("the highest peak cannot be told from 1; {--exact:True} decides it"))
    top = max(solved.peaks, key=lambda peak: peak.value.lower).x.lower
    level = (1 + ripple.lower) / 2
    x = next(x for x in convergents(top) if 0 < x < 1 and solved.true.value(x) > level)
    ball = solved.true.value(x)
    places = digits + max(0, -floor_log10(level - 1)) + 3
    spare = (level - 1) * power_of_ten(-digits - 2)
    value = ValueBounds(
        round_down(balls.lower(ball) - spare, places), round_up(balls.upper(ball) + spare, places)
    )
    if form == "sign":
        x, value = 2 * x - 1, ValueBounds(2 * value.lower - 1, 2 * value.upper - 1)
    condition = next(c for c in FORMS[form].conditions() if c.broken_by(x, value.lower))
    return Breach(str(condition), x, value)
