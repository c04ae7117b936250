"""A repair: a member that is close to an original."""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic.numbers import is_double, upward
from ..arithmetic.poly import Poly
from ..classes import Class, PolynomialClass
from ..errors import require
from ..exact.polynomials import RealPoly
from ..judgements import Cited, Lemma, Near
from ..proofs.bounds import Proofs
from ..proofs.originals import Original
from ..records import Claim, Document, Judgement, WrittenPoly
from ..wording import Wording
from .membership import read_membership


class Distance(Claim):
    class_: Class
    error: fmpq
    polynomial: WrittenPoly
    original: WrittenPoly
    proofs: Annotated[Proofs, "proof.error"]

    def judgements(self) -> list[Judgement]:
        return [Near(self.polynomial, Original(self.original, self.class_), self.error, self.proofs)]

    def wording(self) -> Wording:
        where = "the unit circle" if self.class_.is_on_circle else self.class_.exact_conditions()[0].region
        return [f"{self.class_.letter} is within {upward(self.error)} of the original on {where}"]


class InDoubles(Claim):
    doubles: bool
    polynomial: RealPoly

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.COEFFICIENTS, self._is_right)]

    def _is_right(self) -> None:
        p = self.polynomial
        are_doubles = isinstance(p, Poly) and (bool(p.doubles) or all(map(is_double, p.coefficients())))
        require(self.doubles == are_doubles, "doubles is wrong")

    def wording(self) -> Wording:
        return ["every coefficient of p is a double" if self.doubles else ""]


def read_repair(document: Document) -> Iterator[Claim]:
    require(document.read(bool, "member"), "a repair must be a member")
    yield from read_membership(document)
    yield document.read(Distance)
    if not document.read(PolynomialClass).is_on_circle:
        yield document.read(InDoubles)
