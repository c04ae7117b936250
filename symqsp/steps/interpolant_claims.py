"""Writes the claims about the step with given double zeros. It is in P if no peak is above 1.

Balls decide that unless the highest peak is 1 itself. Then only the exact polynomial does.
"""

from collections.abc import Sequence
from contextlib import suppress

from flint import fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import UNIT, ValueBounds
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.interpolants import (
    EnclosedInterpolant,
    ExactInterpolant,
    InterpolantError,
    InterpolantNonMember,
    PeakBox,
    Peaks,
    TrueMember,
    Zeros,
    changes_sign,
    highest,
)
from ..kernel.classes import at_most
from ..kernel.errors import Undecided
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.proofs.double_zeros import all_rational, is_interpolant
from ..kernel.proofs.gaps import FORMS, error_scale
from ..kernel.proofs.witnesses import Breach
from ..kernel.records import Claim
from ..messages import Message
from ..numeric.rationals import convergents
from ..positivity.exact_verdicts import exact_verdict
from ..positivity.membership import verdict
from ..positivity.tangencies import Tangencies
from .bands import band_for, bits_written
from .claims import formed
from .double_zeros import FREE_DEPTH, SolvedInterpolant, solve
from .exact_interpolants import are_algebraic, exact_interpolant, is_shorter, recognised

_CHEAP_HEIGHT = 16_000  # bits a coefficient, up to which the coefficients are exact by default
_DEPTH_BUDGET = 12_000_000  # the coefficients resolve a peak while its depth times l^2 is below this
_RECOGNISING_DIGITS = 30  # which show a fraction whose denominator has up to 12 digits
_ONE = fmpq(1)

_Claims = tuple[Claim, Peaks, Claim]  # what the listed polynomial is, the peaks, and the verdict


def interpolant_claims(
    zeros: Sequence[Real], eps: Real | None, digits: int, exact: bool | None, form: str
) -> list[Claim]:
    """The claims about the polynomial with these zeros, which is `exact`, or else enclosed to `digits`.

    By default it is exact if that is cheap, or if nothing else decides its verdict.
    """
    deepest = max(FREE_DEPTH, _DEPTH_BUDGET // len(zeros) ** 2)
    solved = solve(zeros, digits, deepest)
    p = None if exact is False else _short_polynomial(zeros, solved, digits, deepest)
    claims = None
    if p is not None:
        with suppress(Undecided):  # by an unknown relation between the constants, which balls may not need
            claims = _exact_claims(p, zeros, solved, form)
    if claims is None and not exact:
        longest = max(map(bits_written, zeros)) // 3  # the digits that a zero may have been given to
        for finer in (2 * digits + 20, 8 * digits + 200, 8 * digits + 200 + 2 * longest):
            if _is_tie(solved):
                solved = solve(zeros, finer, deepest)
        if exact is False or not _is_tie(solved):
            claims = _enclosed_claims(zeros, solved, digits, form)
    if claims is None:
        claims = _exact_claims(exact_interpolant(zeros) if p is None else p, zeros, solved, form)
    if eps is None:
        return list(claims)
    listed, peaks, decided = claims
    return [listed, peaks, _error(peaks, eps, digits), decided]


def _is_tie(solved: SolvedInterpolant) -> bool:
    return highest(solved.peaks).holds(_ONE)


def _short_polynomial(
    zeros: Sequence[Real], solved: SolvedInterpolant, digits: int, deepest: int
) -> RealPoly | None:
    """The exact polynomial if it is short, as it may be for many zeros if it is rational."""
    if all_rational(zeros) is None:
        if digits < _RECOGNISING_DIGITS and _is_tie(solved):
            solved = solve(zeros, _RECOGNISING_DIGITS, deepest)
        guess = recognised(solved.rounded, solved.radius)
        if guess is not None and are_algebraic(zeros) and is_interpolant(guess, zeros):
            return guess
    return exact_interpolant(zeros) if is_shorter(zeros, _CHEAP_HEIGHT) else None


def _exact_claims(p: RealPoly, zeros: Sequence[Real], solved: SolvedInterpolant, form: str) -> _Claims:
    step = formed(p, form)
    given = Zeros(step, 4 * len(zeros) + 1, list(zeros), solved.true.bits)
    listed = step.polynomial
    decided = verdict(listed, step.class_) if isinstance(listed, Poly) else exact_verdict(listed, step.class_)
    return ExactInterpolant(given), _peaks_with_ones(given, p, solved.peaks), decided


def _peaks_with_ones(given: Zeros, p: RealPoly, peaks: list[PeakBox]) -> Peaks:
    """The peaks, with the enclosure [1, 1] for each that is at a double root of 1 - p."""
    square = None
    if any(peak.value.holds(_ONE) for peak in peaks):
        with suppress(Undecided):  # the enclosures hold all the same
            for factors in Tangencies(p, at_most(1, UNIT)).factorings():
                square = factors.square or square
    ones = [square is not None and peak.value.holds(_ONE) and changes_sign(square, peak.x) for peak in peaks]
    exactly = ValueBounds(_ONE, _ONE)
    peaks = [PeakBox(peak.x, exactly) if is_one else peak for peak, is_one in zip(peaks, ones, strict=True)]
    return Peaks(given, peaks, highest(peaks), square if any(ones) else None)


def _enclosed_claims(zeros: Sequence[Real], solved: SolvedInterpolant, digits: int, form: str) -> _Claims:
    given = Zeros(formed(solved.rounded, form), 4 * len(zeros) + 1, list(zeros), solved.true.bits)
    peaks = Peaks(given, solved.peaks, highest(solved.peaks))
    enclosed = EnclosedInterpolant(given, solved.radius * error_scale(form))
    if peaks.ripple.upper <= 1:
        return enclosed, peaks, TrueMember(peaks)
    return enclosed, peaks, InterpolantNonMember(given, _witness(solved, peaks.ripple, digits, form))


def _error(peaks: Peaks, eps: Real, digits: int) -> InterpolantError:
    step = peaks.given.step
    gap = band_for(eps, digits).gap(step)
    bound = InterpolantError.bound(peaks, gap.edge) * error_scale(step.form)
    return InterpolantError(gap, round_up(bound * (1 + power_of_ten(-digits - 2)), digits + 3), peaks)


def _witness(solved: SolvedInterpolant, ripple: ValueBounds, digits: int, form: str) -> Breach:
    """A simple point near the highest peak, where the true polynomial exceeds 1."""
    if ripple.lower <= 1:
        raise Undecided(Message("the highest peak cannot be told from 1; {--exact:True} decides it"))
    top = max(solved.peaks, key=lambda peak: peak.value.lower).x.lower
    level = (1 + ripple.lower) / 2
    x = next(x for x in convergents(top) if 0 < x < 1 and balls.lower(solved.true.value(x)) > level)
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
