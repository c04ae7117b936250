"""Enclosures of a real polynomial's least and greatest values, or of a complex one's modulus."""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic.circle import AnyPoly
from ..arithmetic.intervals import Interval, Region, ValueBounds
from ..arithmetic.numbers import abbreviate
from ..classes import Condition, on_modulus
from ..errors import require
from ..records import Claim, Document
from ..wording import Wording
from .bounds import ModulusProof, Place, Point, reaches, replay_bounds
from .signs import SignProof

BoundProof = SignProof | ModulusProof


def replay_extreme(
    p: AnyPoly, on: Interval | None, side: int, enclosure: ValueBounds, at: Place, bound: BoundProof
) -> None:
    """Verify that `enclosure` holds the maximum (side 1) or the minimum (side -1), and the value `at` too.

    With no interval, these are of the modulus on the unit circle.
    """
    require(reaches(p, at, on, enclosure), "p does not reach the enclosure at the point given")
    outer = enclosure.upper if side > 0 else enclosure.lower
    condition = on_modulus(-side, outer) if on is None else Condition(-side, outer, Region(*on))
    replay_bounds(p, [condition], bound if isinstance(bound, ModulusProof) else [bound])


def _wording(extreme: str, on: Interval | None, enclosure: ValueBounds, at: Place) -> Wording:
    if isinstance(at, Point):
        return [f"the {extreme} of |P| on the unit circle is in {enclosure}, and so is |P({at})|"]
    return [f"the {extreme} on {on} is in {enclosure}, and so is p({abbreviate(at)})"]


class Minimum(Claim):
    on: Interval | None
    minimum: ValueBounds
    minimum_at: Place
    polynomial: AnyPoly
    bound: Annotated[BoundProof, "proof.minimum.bound"]

    def replay(self) -> None:
        replay_extreme(self.polynomial, self.on, -1, self.minimum, self.minimum_at, self.bound)

    def wording(self) -> Wording:
        return _wording("minimum", self.on, self.minimum, self.minimum_at)


class Maximum(Claim):
    on: Interval | None
    maximum: ValueBounds
    maximum_at: Place
    polynomial: AnyPoly
    bound: Annotated[BoundProof, "proof.maximum.bound"]

    def replay(self) -> None:
        replay_extreme(self.polynomial, self.on, 1, self.maximum, self.maximum_at, self.bound)

    def wording(self) -> Wording:
        return _wording("maximum", self.on, self.maximum, self.maximum_at)


def norm_of(minimum: Interval, maximum: Interval) -> ValueBounds:
    """Enclose the largest modulus, given enclosures of the least and the greatest value."""
    return ValueBounds(max(maximum.lower, -minimum.upper), max(maximum.upper, -minimum.lower))


class Norm(Claim):
    """It follows from the other two, which every range claims as well. On the circle it is the maximum."""

    low: Annotated[Minimum, ""]
    high: Annotated[Maximum, ""]
    norm: ValueBounds
    norm_at: fmpq | None

    def replay(self) -> None:
        p, on, at = self.low.polynomial, self.low.on, self.norm_at
        if at is None:
            require(on is None and self.norm == self.high.maximum, "with no norm_at, norm is the maximum")
            return
        require(self.norm.covers(norm_of(self.low.minimum, self.high.maximum)), "norm does not follow")
        lower, upper = max(self.norm.lower, fmpq(0)), self.norm.upper
        is_reached = reaches(p, at, on, Interval(lower, upper), Interval(-upper, -lower))
        require(is_reached, "|p| does not reach norm at the point given")

    def wording(self) -> Wording:
        if self.norm_at is None:
            return []
        return [f"the norm on {self.low.on} is in {self.norm}, and so is |p({abbreviate(self.norm_at)})|"]


def read_range(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (Minimum, Maximum, Norm))
