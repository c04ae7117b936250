"""How far rounding for another tool moves a polynomial as it is written. No document stores this claim."""

from flint import fmpq

from ..arithmetic.circle import AnyPoly
from ..arithmetic.intervals import Interval
from ..arithmetic.numbers import upward
from ..circuits.roundings import rational_on, rational_on_circle
from ..errors import Refusal, require
from ..exact.circles import ComplexPoly
from ..exact.polynomials import RealPoly
from ..exact.regions import AnyRegion, covers
from ..judgements import Cited, Lemma
from ..records import Claim, Judgement, WrittenPoly
from ..wording import Wording
from .exports import RoundingShift


def rational_near(p: WrittenPoly, on: Interval | None, bits: int) -> tuple[AnyPoly, fmpq]:
    """A rational polynomial, and a bound on its distance from p on the interval, or else on the circle."""
    if isinstance(p, RealPoly) and on is not None:
        return rational_on(p, on, bits)
    if isinstance(p, ComplexPoly) and on is None:
        return rational_on_circle(p, bits)
    raise Refusal("a real polynomial needs an interval, and a complex one the unit circle")


class WrittenShift(Claim):
    """Each polynomial that `shift` has rounded is within `error` of this one, which may hold constants.

    The shift starts from the `rational_near` it, on an interval that covers `on`, and the two distances add.
    """

    polynomial: WrittenPoly
    on: Interval | AnyRegion | None  # None for the unit circle
    bits: int
    shift: RoundingShift
    error: fmpq

    def check_keys(self) -> None:
        on, cover = self.on, self.shift.on
        is_covered = on is cover if on is None or cover is None else covers(cover, on)
        require(is_covered, "the shift is bounded on too small a set")

    def judgements(self) -> list[Judgement]:
        return [*self.shift.judgements(), Cited(Lemma.COEFFICIENTS, self._distances_add_up)]

    def _distances_add_up(self) -> None:
        near, distance = rational_near(self.polynomial, self.shift.on, self.bits)
        require(near == self.shift.polynomial, "the shift starts from another polynomial")
        require(distance + self.shift.error <= self.error, "rounding may move the values further")

    def wording(self) -> Wording:
        where = "the unit circle" if self.on is None else self.on
        return [f"rounding moves the values on {where} by up to {upward(self.error)}"]
