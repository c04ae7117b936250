"""Enclosures of a polynomial's least and greatest values."""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic.intervals import Enclosure, Interval
from ..arithmetic.numbers import abbreviate
from ..arithmetic.poly import Poly
from ..arithmetic.values import has_value_in
from ..classes import at_least, at_most
from ..errors import require
from ..records import Claim, Document
from ..wording import Wording
from .signs import SignProof, replay_conditions


def replay_extreme(
    p: Poly, on: Interval, side: int, enclosure: Enclosure, at: fmpq, bound: SignProof
) -> None:
    """Verify that `enclosure` holds the maximum (side 1) or the minimum (side -1), and p(at) too."""
    require(on.holds(at), "the point of an extreme is outside the interval")
    require(has_value_in(p, at, enclosure), "p does not reach the enclosure at the point given")
    replay_conditions(
        p, [at_most(enclosure.upper, on) if side > 0 else at_least(enclosure.lower, on)], [bound]
    )


class Minimum(Claim):
    on: Interval
    minimum: Enclosure
    minimum_at: fmpq
    polynomial: Poly
    bound: Annotated[SignProof, "proof.minimum.bound"]

    def replay(self) -> None:
        replay_extreme(self.polynomial, self.on, -1, self.minimum, self.minimum_at, self.bound)

    def wording(self) -> Wording:
        return [f"the minimum on {self.on} is in {self.minimum}, and so is p({abbreviate(self.minimum_at)})"]


class Maximum(Claim):
    on: Interval
    maximum: Enclosure
    maximum_at: fmpq
    polynomial: Poly
    bound: Annotated[SignProof, "proof.maximum.bound"]

    def replay(self) -> None:
        replay_extreme(self.polynomial, self.on, 1, self.maximum, self.maximum_at, self.bound)

    def wording(self) -> Wording:
        return [f"the maximum on {self.on} is in {self.maximum}, and so is p({abbreviate(self.maximum_at)})"]


def norm_of(minimum: Interval, maximum: Interval) -> Enclosure:
    """Enclose the largest modulus, given enclosures of the least and the greatest value."""
    return Enclosure(max(maximum.lower, -minimum.upper), max(maximum.upper, -minimum.lower))


class Norm(Claim):
    """It follows from the other two, which every range claims as well."""

    low: Annotated[Minimum, ""]
    high: Annotated[Maximum, ""]
    norm: Enclosure
    norm_at: fmpq

    def replay(self) -> None:
        p, on, at = self.low.polynomial, self.low.on, self.norm_at
        require(self.norm.covers(norm_of(self.low.minimum, self.high.maximum)), "norm does not follow")
        lower, upper = max(self.norm.lower, fmpq(0)), self.norm.upper
        reached = on.holds(at) and has_value_in(p, at, Interval(lower, upper), Interval(-upper, -lower))
        require(reached, "|p| does not reach norm at the point given")

    def wording(self) -> Wording:
        return [f"the norm on {self.low.on} is in {self.norm}, and so is |p({abbreviate(self.norm_at)})|"]


def read_range(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (Minimum, Maximum, Norm))
