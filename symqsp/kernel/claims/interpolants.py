"""The polynomial of Sarkar and Yoder's Lemma 3.3: its peaks, its coefficients, and the verdict on it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from flint import fmpq

from ..arithmetic import balls
from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.interpolant import BallInterpolant, ball_interpolant, chebyshev_series, peak_heights
from ..arithmetic.intervals import Interval, ValueBounds
from ..arithmetic.numbers import HALF, abbreviate, round_down, round_up, upward
from ..arithmetic.poly import Poly
from ..errors import require
from ..judgements import Cited, Lemma
from ..proofs.gaps import Formed, Gap, error_scale, in_form
from ..proofs.signs import is_symmetric
from ..proofs.witnesses import Breach
from ..records import Bits, Claim, Count, Document, Judgement, Record
from ..wording import Wording
from .bernstein import EnclosedBernstein
from .membership import Refutation, Verdict


class Zeros(Record):
    """They fix the true polynomial. The one that is listed may only enclose it."""

    step: Annotated[Formed, ""]
    degree: Count
    zeros: list[fmpq]
    bits: Annotated[Bits, "proof.bits"]

    def __post_init__(self) -> None:
        in_order = all(a < b for a, b in pairwise([fmpq(0), *self.zeros, HALF]))
        require(bool(self.zeros) and in_order, "zeros must increase in (0, 1/2)")
        require(
            self.degree == 4 * len(self.zeros) + 1 >= self.step.polynomial.degree, "the degree is not 4l + 1"
        )

    @cached_property
    def true(self) -> BallInterpolant:
        return ball_interpolant(self.zeros, self.bits)


class PeakBox(Record):
    x: ValueBounds
    value: ValueBounds

    def sentence(self) -> str:
        place = ValueBounds(round_down(self.x.lower, 8), round_up(self.x.upper, 8))
        return f"the probability form's peak in {place} has height in {self.value}"


def highest(peaks: Sequence[PeakBox]) -> ValueBounds:
    return ValueBounds(max(peak.value.lower for peak in peaks), max(peak.value.upper for peak in peaks))


class Peaks(Claim):
    given: Annotated[Zeros, ""]
    peaks: list[PeakBox]
    ripple: ValueBounds

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.INTERPOLANT, self._encloses_peaks)]

    def _encloses_peaks(self) -> None:
        require(len(self.peaks) == len(self.given.zeros), "there must be one peak for each zero")
        for (a, b), peak in zip(pairwise([fmpq(0), *self.given.zeros]), self.peaks, strict=True):
            require(a < peak.x.lower < peak.x.upper < b, "a peak must lie between neighbouring zeros")
        heights = peak_heights(self.given.zeros, self.given.bits, [peak.x for peak in self.peaks])
        for peak, height in zip(self.peaks, heights, strict=True):
            require(height is not None and peak.value.covers(height), "a peak is not enclosed")
        require(self.ripple.covers(highest(self.peaks)), "ripple does not enclose the highest peak")

    def wording(self) -> Wording:
        whose = " of the probability form" if self.given.step.form == "sign" else ""
        where = f"[0, {abbreviate(self.given.zeros[-1])}]"
        return [f"the true polynomial's highest peak{whose} on {where} is in {self.ripple}"]


class ExactInterpolant(Claim):
    given: Annotated[Zeros, ""]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.DOUBLE_ZEROS, self._has_double_zeros)]

    def _has_double_zeros(self) -> None:
        """The lemma says that these conditions determine p."""
        p = self.given.step.probability
        slope = p.derivative()
        require(is_symmetric(p) and p(fmpq(0)) == 0, "p(x) + p(1 - x) is not 1, or p(0) is not 0")
        require(all(p(a) == 0 == slope(a) for a in self.given.zeros), "a zero is not a double zero")

    def wording(self) -> Wording:
        return [f"p is the true polynomial, from Lemma 3.3 and the zeros, in {self.given.step.form} form"]


class EnclosedInterpolant(Claim):
    given: Annotated[Zeros, ""]
    radius: Annotated[fmpq, "polynomial.radius"]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.INTERPOLANT, self._is_within_radius)]

    def _is_within_radius(self) -> None:
        (centre, spread), step = chebyshev_series(self.given.zeros, self.given.bits), self.given.step
        centre = in_form(centre, step.form)
        require(step.polynomial.span == centre.span, "enclosed coefficients must be in the form's own basis")
        distance = max(map(abs, (step.polynomial - centre).coefficients()))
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
    listed = enclosed.given.step.polynomial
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


class TrueNonMember(Refutation):
    TAG = {"member": False}
    given: Annotated[Zeros, ""]
    witness: Breach

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.INTERPOLANT, self._is_broken)]

    def _is_broken(self) -> None:
        x, is_sign = self.witness.x, self.given.step.form == "sign"
        lower, upper = balls.enclosure(self.given.true.value((1 + x) / 2 if is_sign else x))
        value = Interval(2 * lower - 1, 2 * upper - 1) if is_sign else Interval(lower, upper)
        require(self.witness.enclosure().covers(value), "the witness's value is not enclosed")
        self.witness.require_broken(self.given.step.class_)

    def wording(self) -> Wording:
        return [f"the true polynomial f is not in {self.given.step.class_}: {self.witness.reason('f')}"]


class TrueError(Claim):
    """By the lemma, on the band the true polynomial is at least 0, and is largest at a peak or the edge."""

    proved: Annotated[Peaks, ""]
    gap: Annotated[Gap, ""]
    error: fmpq

    @staticmethod
    def bound(proved: Peaks, edge: fmpq) -> fmpq:
        reached = [peak.value.upper for peak in proved.peaks if peak.x.lower <= edge]
        return max([balls.upper(proved.given.true.value(edge)), *reached]) * error_scale(
            proved.given.step.form
        )

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.INTERPOLANT, self._is_small_on_band)]

    def _is_small_on_band(self) -> None:
        require(self.error >= self.bound(self.proved, HALF - self.gap.eps), "the error is not that small")

    def wording(self) -> Wording:
        return [f"the error of the true polynomial is at most {upward(self.error)} {self.gap}"]


def read_interpolant(document: Document) -> Iterator[Claim]:
    if "polynomial.radius" in document:
        yield from map(document.read, (EnclosedInterpolant, Peaks, TrueMember | TrueNonMember))
    else:
        yield from map(document.read, (ExactInterpolant, Peaks, Verdict))
    if "eps" in document:
        yield document.read(TrueError)
