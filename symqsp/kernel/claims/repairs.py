"""A repair: a member that is close to an original."""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic.circle import AnyPoly, CirclePoly
from ..arithmetic.numbers import is_double, upward
from ..arithmetic.poly import Poly
from ..classes import Class, PolynomialClass
from ..errors import Refusal, require
from ..records import Claim, Document
from ..wording import Wording
from .bounds import Proofs, replay_bounds
from .membership import read_membership


class Distance(Claim):
    class_: Class
    error: fmpq
    polynomial: AnyPoly
    original: AnyPoly
    proofs: Annotated[Proofs, "proof.error"]

    def replay(self) -> None:
        move = difference(self.polynomial, self.original)
        replay_bounds(move, self.class_.nearness(self.error), self.proofs)

    def wording(self) -> Wording:
        where = "the unit circle" if self.class_.is_on_circle else self.class_.home()
        return [f"{self.class_.letter} is within {upward(self.error)} of the original on {where}"]


def difference(p: AnyPoly, q: AnyPoly) -> AnyPoly:
    if isinstance(p, Poly) and isinstance(q, Poly):
        return p - q
    if isinstance(p, CirclePoly) and isinstance(q, CirclePoly):
        return p - q
    raise Refusal("one polynomial is real, and the other is on the circle")


class InDoubles(Claim):
    doubles: bool
    polynomial: Poly

    def replay(self) -> None:
        p = self.polynomial
        require(
            self.doubles == (bool(p.doubles) or all(map(is_double, p.coefficients()))), "doubles is wrong"
        )

    def wording(self) -> Wording:
        return ["every coefficient of p is a double" if self.doubles else ""]


def read_repair(document: Document) -> Iterator[Claim]:
    require(document.read(bool, "member"), "a repair must be a member")
    yield from read_membership(document)
    yield document.read(Distance)
    if not document.read(PolynomialClass).is_on_circle:
        yield document.read(InDoubles)
