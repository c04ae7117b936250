"""The polynomial of Sarkar and Yoder's Lemma 3.3: its peaks, its coefficients, and the verdict on it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from flint import arb, fmpq

from ..arithmetic import balls
from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.interpolant import BallInterpolant, ball_interpolant, chebyshev_series, peak_heights
from ..arithmetic.intervals import UNIT, Interval, ValueBounds
from ..arithmetic.numbers import HALF, round_down, round_up, upward
from ..arithmetic.poly import Poly
from ..classes import at_most
from ..errors import require
from ..exact.constants import Real, sign, text_of
from ..exact.polynomials import RealPoly, value_at
from ..judgements import Cited, Lemma
from ..proofs.double_zeros import in_balls, is_interpolant
from ..proofs.gaps import error_scale, in_form
from ..proofs.roundings import Factors
from ..records import Bits, Claim, Count, Document, Judgement, Record
from ..wording import Wording
from .bernstein import EnclosedBernstein
from .membership import Verdict
from .true_steps import TrueError, TrueNonMember, TrueStep


class Zeros(TrueStep):
    """They fix the true polynomial. The one that is listed may only enclose it."""

    degree: Count
    zeros: list[Real]
    bits: Annotated[Bits, "proof.bits"]

    def __post_init__(self) -> None:
        zeros, listed = self.zeros, self.step.polynomial
        in_order = bool(zeros) and all(a < b for a, b in self.gaps) and zeros[-1] < HALF
        require(in_order, "zeros must increase in (0, 1/2)")
        require(self.degree == 4 * len(zeros) + 1 >= listed.degree, "the degree is not 4l + 1")

    @property
    def gaps(self) -> Iterator[tuple[Real, Real]]:
        return pairwise([fmpq(0), *self.zeros])

    @cached_property
    def true(self) -> BallInterpolant:
        return ball_interpolant(in_balls(self.zeros, self.bits))

    def value(self, x: fmpq) -> arb:
        return self.true.value(x)

    @cached_property
    def lists_true(self) -> bool:
        """Whether the listed polynomial is shown to meet the conditions that, by the lemma, determine it."""
        return is_interpolant(self.step.exact_probability, self.zeros)


class PeakBox(Record):
    x: ValueBounds
    value: ValueBounds

    def sentence(self) -> str:
        place = ValueBounds(round_down(self.x.lower, 8), round_up(self.x.upper, 8))
        return f"the probability form's peak in {place} has height in {self.value}"


def highest(peaks: Sequence[PeakBox]) -> ValueBounds:
    return ValueBounds(max(peak.value.lower for peak in peaks), max(peak.value.upper for peak in peaks))


def changes_sign(f: RealPoly, bracket: Interval) -> bool:
    return sign(value_at(f, bracket.lower)) != sign(value_at(f, bracket.upper))


class Peaks(Claim):
    """Balls cannot show that a peak is exactly 1. A root of a `square` that divides 1 - p does."""

    given: Annotated[Zeros, ""]
    peaks: list[PeakBox]
    ripple: ValueBounds
    square: Annotated[RealPoly | None, "proof.peaks_at_one"] = None

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.INTERPOLANT, self._encloses_peaks)]

    def _encloses_peaks(self) -> None:
        given = self.given
        require(len(self.peaks) == len(given.zeros), "there must be one peak for each zero")
        for (a, b), peak in zip(given.gaps, self.peaks, strict=True):
            require(a < peak.x.lower < peak.x.upper < b, "a peak must lie between neighbouring zeros")
        if self.square is not None:
            require(given.lists_true, "only the true polynomial shows that a peak is exactly 1")
            Factors(square=self.square).cofactor(given.step.exact_probability, at_most(1, UNIT))
        heights = peak_heights(given.true.zeros, [peak.x for peak in self.peaks])
        for peak, height in zip(self.peaks, heights, strict=True):
            is_enclosed = height is not None and (peak.value.covers(height) or self._is_one(peak))
            require(is_enclosed, "a peak is not enclosed")
        require(self.ripple.covers(highest(self.peaks)), "ripple does not enclose the highest peak")

    def _is_one(self, peak: PeakBox) -> bool:
        """At the square's root p is 1 and p' is 0. By the lemma, the only root of p' there is the peak."""
        return self.square is not None and peak.value.holds(fmpq(1)) and changes_sign(self.square, peak.x)

    def wording(self) -> Wording:
        whose = " of the probability form" if self.given.step.form == "sign" else ""
        where = f"[0, {text_of(self.given.zeros[-1])}]"
        return [f"the true polynomial's highest peak{whose} on {where} is in {self.ripple}"]


class ExactInterpolant(Claim):
    given: Annotated[Zeros, ""]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.DOUBLE_ZEROS, self._has_double_zeros)]

    def _has_double_zeros(self) -> None:
        failure = "p(x) + p(1 - x) is not 1, or p(0) is not 0, or a zero is not a double zero"
        require(self.given.lists_true, failure)

    def wording(self) -> Wording:
        return [f"p is the true polynomial, from Lemma 3.3 and the zeros, in {self.given.step.form} form"]


class EnclosedInterpolant(Claim):
    given: Annotated[Zeros, ""]
    radius: Annotated[fmpq, "polynomial.radius"]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.INTERPOLANT, self._is_within_radius)]

    def _is_within_radius(self) -> None:
        (centre, spread), step = chebyshev_series(self.given.true.zeros), self.given.step
        centre = in_form(centre, step.form)
        require(step.rational.span == centre.span, "enclosed coefficients must be in the form's own basis")
        distance = max(map(abs, (step.rational - centre).coefficients()))
        require(
            distance + spread * error_scale(step.form) <= self.radius, "a coefficient is not within radius"
        )

    def wording(self) -> Wording:
        true = f"the true polynomial, from Lemma 3.3 and the zeros, in {self.given.step.form} form"
        return [f"each coefficient is within {upward(self.radius)} of {true}"]


Enclosed = EnclosedInterpolant | EnclosedBernstein


class StandIn(Claim):
    """On its domain, an exact polynomial is within `error` of the true one. No document stores this claim."""

    enclosed: Enclosed
    polynomial: Poly
    error: fmpq

    def judgements(self) -> list[Judgement]:
        return [*self.enclosed.judgements(), Cited(Lemma.COEFFICIENTS, self._is_near_true)]

    def _is_near_true(self) -> None:
        distance = distance_from_true(self.polynomial, self.enclosed)
        require(distance <= self.error, "the polynomial may be further from the true one")

    def wording(self) -> Wording:
        closeness = f"within {upward(self.error)} of the true one on {self.polynomial.span}"
        return [f"p is an exact polynomial {closeness}"]


def distance_from_true(p: Poly, enclosed: Enclosed) -> fmpq:
    """No Chebyshev polynomial exceeds 1 on its domain, so the coefficients' errors add."""
    listed = enclosed.given.step.rational
    require(p.span == listed.span, "the polynomial must be in the form's own basis")
    return l1_norm((p - listed).terms) + (enclosed.given.degree + 1) * enclosed.radius


class TrueMember(Claim):
    """By the lemma, only a peak above 1 can keep the true polynomial out of its class."""

    TAG = {"member": True}
    proved: Annotated[Peaks, ""]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.INTERPOLANT, self._has_low_peaks)]

    def _has_low_peaks(self) -> None:
        require(highest(self.proved.peaks).upper <= 1, "a peak may be above 1")

    def wording(self) -> Wording:
        return [f"the true polynomial is in {self.proved.given.step.class_}"]


class InterpolantNonMember(TrueNonMember):
    LEMMA = Lemma.INTERPOLANT
    given: Annotated[Zeros, ""]


class InterpolantError(TrueError):
    """It is largest at a peak, or at the edge of the gap."""

    LEMMA = Lemma.INTERPOLANT
    proved: Annotated[Peaks, ""]

    @staticmethod
    def bound(proved: Peaks, edge: fmpq) -> fmpq:
        reached = [peak.value.upper for peak in proved.peaks if peak.x.lower <= edge]
        return max([balls.upper(proved.given.value(edge)), *reached])

    def stays_below(self, level: fmpq) -> bool:
        return self.bound(self.proved, self.gap.edge) <= level


def read_interpolant(document: Document) -> Iterator[Claim]:
    if "polynomial.radius" in document:
        yield from map(document.read, (EnclosedInterpolant, Peaks, TrueMember | InterpolantNonMember))
    else:
        yield from map(document.read, (ExactInterpolant, Peaks, Verdict))
    if "eps" in document:
        yield document.read(InterpolantError)
