"""A repair: a member that is close to an original."""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic.numbers import is_double, upward
from ..arithmetic.poly import Poly
from ..classes import Class, closeness
from ..errors import require
from ..records import Claim, Document
from ..wording import Wording
from .membership import read_membership
from .signs import SignProof, replay_conditions


class Distance(Claim):
    class_: Class
    error: fmpq
    polynomial: Poly
    original: Poly
    proofs: Annotated[list[SignProof], "proof.error"]

    def replay(self) -> None:
        replay_conditions(
            self.polynomial - self.original, closeness(self.error, self.class_.home()), self.proofs
        )

    def wording(self) -> Wording:
        return [f"p is within {upward(self.error)} of the original on {self.class_.home()}"]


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
    yield from map(document.read, (Distance, InDoubles))
