"""What is still true of numbers that were rounded for another tool. No document stores these claims."""

from flint import fmpq

from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.circle import AnyPoly, CirclePoly
from ..arithmetic.intervals import Interval
from ..arithmetic.numbers import upward
from ..arithmetic.poly import Poly
from ..circuits.gqsp import shifted_name
from ..classes import PolynomialClass
from ..errors import Refusal, require
from ..exact.circles import ComplexPoly
from ..judgements import Cited, Lemma
from ..memory import remembered
from ..records import Claim, Judgement
from ..wording import Wording
from .circuits import Fit
from .membership import Member


@remembered
def coefficient_distance(p: AnyPoly, q: AnyPoly, on: Interval | None) -> fmpq:
    """A bound on |p - q| on an interval, or for None on the unit circle.

    It adds the moduli of the coefficients of p - q, in a basis whose members have modulus at most 1 there.
    """
    if isinstance(p, Poly) and isinstance(q, Poly) and on is not None:
        return l1_norm((q - p).on(on).terms)
    if isinstance(p, CirclePoly) and isinstance(q, CirclePoly) and on is None:
        return (q - p).l1_norm()
    raise Refusal("real polynomials are compared on an interval, and complex ones on the unit circle")


class RoundingShift(Claim):
    """Each of the `rounded` polynomials is within `error` of the exact one."""

    polynomial: AnyPoly
    rounded: list[AnyPoly]
    on: Interval | None  # None for the unit circle
    error: fmpq

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.COEFFICIENTS, self._are_near)]

    def _are_near(self) -> None:
        for q in self.rounded:
            distance = coefficient_distance(self.polynomial, q, self.on)
            require(distance <= self.error, "rounding may move the values further")

    def wording(self) -> Wording:
        where = "the unit circle" if self.on is None else self.on
        return [f"rounding moves the values on {where} by up to {upward(self.error)}"]


class StillMember(Claim):
    """Each of the `rounded` polynomials is in the class."""

    class_: PolynomialClass
    rounded: list[AnyPoly]
    members: list[Member[AnyPoly]]

    def check_keys(self) -> None:
        require(all(each.class_ == self.class_ for each in self.members), "a proof is about another class")
        proved = [member.polynomial for member in self.members]
        require(all(q in proved for q in self.rounded), "a rounded polynomial has no proof")

    def judgements(self) -> list[Judgement]:
        return [judgement for member in self.members for judgement in member.judgements()]

    def wording(self) -> Wording:
        return [f"the doubles are still in {self.class_}"]


class WrittenAngles(Claim):
    """One list of angles, with a fit for each way of reading its digits. The worst fit gives the bound."""

    fits: list[Fit]

    def check_keys(self) -> None:
        require(len(set(map(_subject, self.fits))) == 1, "the fits must say the same thing")
        for fit in self.fits:
            require(fit.circuit.polynomial == self.fits[0].circuit.polynomial, "the fits must share p")

    def judgements(self) -> list[Judgement]:
        return [judgement for fit in self.fits for judgement in fit.judgements()]

    def wording(self) -> Wording:
        error = max(fit.error for fit in self.fits)
        return [f"as written, {_subject(self.fits[0])} to within {upward(error)}"]


def _subject(fit: Fit) -> str:
    p = fit.circuit.polynomial
    if isinstance(p, ComplexPoly):
        return f"these {fit.convention} angles realise {shifted_name(p)}"
    return f"these {fit.convention} phases realise p"
