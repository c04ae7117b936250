"""What angles of generalised QSP realise: a bound on their error, or an enclosure of it."""

from collections.abc import Iterator
from typing import Annotated, Literal

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.gqsp import realised_by
from ..arithmetic.numbers import upward
from ..errors import require
from ..records import Bits, Claim, Document, Record
from .circles import CircleVerdict


class Angles(Record):
    theta: list[fmpq]
    phi: list[fmpq]
    lambda_: fmpq

    def miss(self, convention: str, p: CirclePoly, bits: int) -> tuple[CirclePoly, fmpq]:
        """A polynomial near U00 less P, or less z^m P if its lowest power is -m; and how near."""
        require(len(self.theta) == len(self.phi) > 0, "theta and phi must have one length, of at least 1")
        entry, slack = realised_by(self.theta, self.phi, self.lambda_, convention, bits)
        return entry.less(p._replace(lowest_power=max(p.lowest_power, 0))), slack


def aim_of(p: CirclePoly) -> str:
    return f"z^{-p.lowest_power} P" if p.lowest_power < 0 else "P"


class AngleConvention(Claim):
    convention: Literal["gqsp", "gqsp-xz"]

    def replay(self) -> None:
        pass


class AngleFit(Claim):
    convention: Literal["gqsp", "gqsp-xz"]
    error: fmpq
    angles: Angles
    polynomial: CirclePoly
    bits: Annotated[Bits, "proof.bits"]

    def replay(self) -> None:
        miss, slack = self.angles.miss(self.convention, self.polynomial, self.bits)
        require(miss.l1_norm() + slack <= self.error, "the angles are not proved that close")

    def sentence(self) -> str:
        closeness = f"within {upward(self.error)} of {aim_of(self.polynomial)} on the unit circle"
        return f"in the convention {self.convention}, U00 is {closeness}"


def read_angles(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (AngleConvention, CircleVerdict))
    if document.read(bool, "member"):
        yield document.read(AngleFit)
