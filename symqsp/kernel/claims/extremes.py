"""Enclosures of a real polynomial's least and greatest values, or of a complex one's modulus."""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic.circle import AnyPoly
from ..arithmetic.intervals import Interval, ValueBounds
from ..arithmetic.numbers import abbreviate
from ..errors import require
from ..judgements import Cited, Lemma, Meets, Value
from ..proofs.bounds import Point
from ..proofs.extremes import BoundProof, Place, outer_bound
from ..records import Claim, Document, Judgement
from ..wording import Wording


def extreme(
    p: AnyPoly, on: Interval | None, side: int, enclosure: ValueBounds, at: Place, bound: BoundProof
) -> list[Judgement]:
    """That `enclosure` holds the maximum (side 1) or the minimum (side -1), and the value `at` too.

    With no interval, these are of the modulus on the unit circle.
    """
    condition, proofs = outer_bound(on, side, enclosure, bound)
    return [Value(p, at, on, enclosure), Meets(p, [condition], proofs)]


def _wording(name: str, on: Interval | None, enclosure: ValueBounds, at: Place) -> Wording:
    if isinstance(at, Point):
        return [f"the {name} of |P| on the unit circle is in {enclosure}, and so is |P({at})|"]
    return [f"the {name} on {on} is in {enclosure}, and so is p({abbreviate(at)})"]


class Minimum(Claim):
    NAME = "minimum"
    on: Interval | None
    minimum: ValueBounds
    minimum_at: Place
    polynomial: AnyPoly
    bound: Annotated[BoundProof, "proof.minimum.bound"]

    def judgements(self) -> list[Judgement]:
        return extreme(self.polynomial, self.on, -1, self.minimum, self.minimum_at, self.bound)

    def wording(self) -> Wording:
        return _wording("minimum", self.on, self.minimum, self.minimum_at)


class Maximum(Claim):
    NAME = "maximum"
    on: Interval | None
    maximum: ValueBounds
    maximum_at: Place
    polynomial: AnyPoly
    bound: Annotated[BoundProof, "proof.maximum.bound"]

    def judgements(self) -> list[Judgement]:
        return extreme(self.polynomial, self.on, 1, self.maximum, self.maximum_at, self.bound)

    def wording(self) -> Wording:
        return _wording("maximum", self.on, self.maximum, self.maximum_at)


def norm_of(minimum: Interval, maximum: Interval) -> ValueBounds:
    """Enclose the largest modulus, given enclosures of the least and the greatest value."""
    return ValueBounds(max(maximum.lower, -minimum.upper), max(maximum.upper, -minimum.lower))


class Norm(Claim):
    """It follows from the other two, which every range claims as well. On the circle it is the maximum."""

    NAME = "norm"
    low: Annotated[Minimum, ""]
    high: Annotated[Maximum, ""]
    norm: ValueBounds
    norm_at: fmpq | None

    def check_keys(self) -> None:
        is_maximum = self.low.on is None and self.norm == self.high.maximum
        require(self.norm_at is not None or is_maximum, "with no norm_at, norm is the maximum")

    def judgements(self) -> list[Judgement]:
        if self.norm_at is None:
            return []
        reached = Value(self.low.polynomial, self.norm_at, self.low.on, self.norm, is_modulus=True)
        return [Cited(Lemma.NORM, self._covers_extremes), reached]

    def _covers_extremes(self) -> None:
        require(self.norm.covers(norm_of(self.low.minimum, self.high.maximum)), "norm does not follow")

    def wording(self) -> Wording:
        if self.norm_at is None:
            return []
        return [f"the norm on {self.low.on} is in {self.norm}, and so is |p({abbreviate(self.norm_at)})|"]


def read_range(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (Minimum, Maximum, Norm))
