"""Claims about the modulus of a complex polynomial on the unit circle: the class gqsp, a range, a repair."""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic import balls
from ..arithmetic.circle import CirclePoly
from ..arithmetic.intervals import SYMMETRIC, Enclosure, Interval
from ..arithmetic.moduli import margins, squared_ball
from ..arithmetic.numbers import abbreviate, round_down, upward
from ..classes import at_least, ceiling_of, name_with_bound
from ..errors import require
from ..records import Bits, Claim, Document, Record
from ..wording import Wording
from .signs import SignProof, replay_conditions


class Point(Record):
    real: fmpq
    imag: fmpq

    @property
    def is_one(self) -> bool:
        return self.real == 1 and self.imag == 0

    def has_square_in(self, p: CirclePoly, wanted: Interval) -> bool:
        """Whether this is on the circle, with |P|^2 in the interval. Balls are tried first."""
        if self.real**2 + self.imag**2 != 1:
            return False
        for bits in (128, 1024) if wanted.radius else ():
            value = balls.enclosure(squared_ball(p, self.real, self.imag, bits))
            if wanted.covers(value) or value.upper < wanted.lower or wanted.upper < value.lower:
                return wanted.covers(value)
        return wanted.holds(p.squared_at(self.real, self.imag))

    def __str__(self) -> str:
        return (
            f"{self.real} {'-' if self.imag < 0 else '+'} {abs(self.imag)} i" if self.imag else str(self.real)
        )


class ModulusProof(Record):
    """That each of the `margins` is nonnegative. With no `bits`, they are exact."""

    bits: Bits | None
    margins: list[SignProof]

    def replay(self, p: CirclePoly, side: int, bound: fmpq) -> None:
        """Verify that side (|P| - bound) >= 0 on the circle."""
        require(bound > 0 or (bound == 0 and self.bits is None), "the bound must be positive, or an exact 0")
        series = margins(p, side, bound, self.bits) if bound or side < 0 else []
        require(len(series) == len(self.margins), "each margin needs one proof")
        for f, proof in zip(series, self.margins, strict=True):
            replay_conditions(f, [at_least(0, SYMMETRIC)], [proof])


def modulus_condition(bound: fmpq | None) -> str:
    """What the class gqsp asks, in words."""
    return f"|P| <= {abbreviate(ceiling_of(bound))} on the unit circle"


class CircleMember(Claim):
    TAG = {"class": "gqsp", "member": True}
    polynomial: CirclePoly
    proof: Annotated[ModulusProof, "proof.member"]
    bound: fmpq | None = None

    def replay(self) -> None:
        self.proof.replay(self.polynomial, -1, ceiling_of(self.bound))

    def wording(self) -> Wording:
        return [f"P is in gqsp: {modulus_condition(self.bound)}"]


class CircleBreach(Record):
    """|P(z)|^2 is `value`, or lies in it."""

    z: Point
    value: fmpq | Enclosure

    def enclosure(self) -> Enclosure:
        return self.value if isinstance(self.value, Enclosure) else Enclosure(self.value, self.value)

    def reason(self, bound: fmpq | None) -> str:
        square = ceiling_of(bound) ** 2
        excess = round_down(self.enclosure().lower - square, 4)
        value = f"{abbreviate(square)} + {abbreviate(excess)}"
        return f"it needs {modulus_condition(bound)}, but |P(z)|^2 >= {value} at z = {self.z}"


class CircleNonMember(Claim):
    TAG = {"class": "gqsp", "member": False}
    polynomial: CirclePoly
    witness: CircleBreach
    bound: fmpq | None = None

    def replay(self) -> None:
        value = self.witness.enclosure()
        require(value.lower > ceiling_of(self.bound) ** 2, "the witness does not exceed the bound")
        require(
            self.witness.z.has_square_in(self.polynomial, value), "the witness is not |P(z)|^2 on the circle"
        )

    def wording(self) -> Wording:
        return [f"P is not in {name_with_bound('gqsp', self.bound)}: {self.witness.reason(self.bound)}"]


CircleVerdict = CircleMember | CircleNonMember


def replay_modulus(p: CirclePoly, side: int, enclosure: Interval, at: Point, bound: ModulusProof) -> None:
    """Verify that `enclosure` holds the greatest (side 1) or least (side -1) modulus, and |P(at)| too."""
    lower, upper = enclosure
    require(
        lower >= 0 and at.has_square_in(p, Interval(lower**2, upper**2)), "|P| is not that at the point given"
    )
    bound.replay(p, -side, upper if side > 0 else lower)


class ModulusRange(Claim):
    polynomial: CirclePoly
    minimum: Enclosure
    minimum_at: Point
    maximum: Enclosure
    maximum_at: Point
    norm: Enclosure
    below: Annotated[ModulusProof, "proof.minimum.bound"]
    above: Annotated[ModulusProof, "proof.maximum.bound"]

    def replay(self) -> None:
        require(self.norm == self.maximum, "norm is not the maximum")
        replay_modulus(self.polynomial, -1, self.minimum, self.minimum_at, self.below)
        replay_modulus(self.polynomial, 1, self.maximum, self.maximum_at, self.above)

    def wording(self) -> Wording:
        return [
            f"on the unit circle, the least |P| is in {self.minimum} and the greatest is in {self.maximum}"
        ]


class CircleDistance(Claim):
    error: fmpq
    polynomial: CirclePoly
    original: CirclePoly
    proof: Annotated[ModulusProof, "proof.error"]

    def replay(self) -> None:
        self.proof.replay(self.polynomial.minus(self.original), -1, self.error)

    def wording(self) -> Wording:
        return [f"P is within {upward(self.error)} of the original on the unit circle"]


def read_circle_membership(document: Document) -> Iterator[Claim]:
    yield document.read(CircleVerdict)


def read_circle_range(document: Document) -> Iterator[Claim]:
    yield document.read(ModulusRange)


def read_circle_repair(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (CircleMember, CircleDistance))
