"""The result of `step`."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..core.document import Fields
from .base import Claim, Enclosure, enclosure, fraction, fractions, optional
from .display import Row, at_least, at_most, polynomial_row, roughly, shown, some_of
from .membership import Membership

_TITLES = {"equiripple": "Equi-ripple step", "algorithm1": "Algorithm 1 step", "bernstein": "Bernstein step"}


@dataclass(frozen=True)
class Peak:
    """Where a local maximum of the probability form is, and how high."""

    x: Enclosure
    value: Enclosure


def _peaks(document: Fields, key: str) -> tuple[Peak, ...]:
    return tuple(Peak(enclosure(peak, "x"), enclosure(peak, "value")) for peak in document.records(key))


class Step(Membership):
    """A step polynomial. An attribute is None where the options asked for do not produce it."""

    method = Claim(optional(Fields.text))
    form = Claim(Fields.text)
    degree = Claim(Fields.integer)
    eps = Claim(optional(fraction))
    error = Claim(optional(fraction))
    best_possible = Claim(optional(fraction))
    best_possible_degree = Claim(optional(Fields.integer))
    goal = Claim(optional(fraction))
    least_degree = Claim(optional(Fields.integer))
    last_zero = Claim(optional(fraction))
    zeros = Claim(optional(fractions))
    ripple = Claim(optional(enclosure))
    peaks = Claim(optional(_peaks))

    @property
    def radius(self) -> Fraction | None:
        """None if `polynomial` is exact. Else the claims are about one whose coefficients are this near."""
        return optional(fraction)(self._fields.fields("polynomial"), "radius")

    def _title(self) -> str:
        title = f"{_TITLES.get(self.method or '', 'Lemma 3.3 step')} of degree {self.degree}"
        if self.eps is not None:
            title += f", eps = {shown(self.eps)}"
        if self.last_zero is not None:
            title += f", last zero {shown(self.last_zero)}"
        return title + ", in sign form" * (self.form == "sign")

    def _rows(self) -> Iterator[Row]:
        yield polynomial_row(self.polynomial)
        if self.radius is None:
            yield self._verdict()
        else:
            yield "proved", f"each coefficient is within {at_most(self.radius)} of the true polynomial's"
            yield self._verdict("the true polynomial")
        yield from self._error_rows()
        whose = " of the probability form" * (self.form == "sign")
        if self.ripple is not None and self.last_zero is not None:
            yield "proved", f"the maximum{whose} on [0, {shown(self.last_zero)}] is in {self.ripple}"
        elif self.ripple is not None:
            yield "proved", f"the highest peak{whose} is in {self.ripple}"
        peaks = self.peaks or ()
        for peak in peaks if len(peaks) <= 6 else ():
            yield "proved", f"a peak{whose} near x = {roughly(peak.x.lower)} has height in {peak.value}"
        yield from self._estimate_rows()

    def _error_rows(self) -> Iterator[Row]:
        if self.eps is None or self.error is None:
            return
        if self.form == "sign":
            target = f"against sign(x) for {shown(2 * self.eps)} <= |x| <= 1"
        else:
            target = f"on [0, {shown(Fraction(1, 2) - self.eps)}] and [{shown(Fraction(1, 2) + self.eps)}, 1]"
        yield "proved", f"error <= {at_most(self.error)} {target}"
        if self.best_possible is not None:
            rivals = f"every member of {self.class_} of degree <= {self.best_possible_degree}"
            yield "proved", f"error >= {at_least(self.best_possible)} for {rivals}"
        if self.least_degree is not None and self.goal is not None:
            rivals = "the sign form of no member" if self.form == "sign" else "no member"
            yield "proved", f"{rivals} of P of lower degree has error <= {shown(self.goal)}"

    def _estimate_rows(self) -> Iterator[Row]:
        if self.zeros and self.peaks is None:
            yield "estimate", f"design zeros {some_of(self.zeros)}"
        estimates = self.estimates
        if estimates.get("asymptotic_error", 1) < Fraction(1, 2):  # the law needs degree * eps large
            yield "estimate", f"the asymptotic law gives {shown(estimates['asymptotic_error'])}"
        if "ripple_ratio" in estimates:
            yield "estimate", f"the highest peak is {shown(estimates['ripple_ratio'])} times the lowest"
