"""The classes P' and Q' of Sarkar and Yoder's Theorems 2.10 and 2.15: strict everywhere but at 0 and 1.

Wherever a member of P or Q takes the value 0 or 1, other than at 0 and 1, it has a local extreme. So it is
strict exactly when p and p - 1 have no other real multiple root. With irrational
coefficients, the proof of membership itself shows that each margin is positive inside its region.
"""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq_poly

from ..arithmetic import chebyshev
from ..arithmetic.intervals import UNIT, Region
from ..arithmetic.poly import Poly, X
from ..arithmetic.signs import count_roots
from ..classes import Class, PolynomialClass
from ..errors import require
from ..exact.polynomials import ExactPoly, RealPoly
from ..judgements import Breaks, Cited, Lemma, Meets
from ..memory import remembered
from ..proofs.witnesses import Breach, Contact, FarBreach
from ..records import Claim, Document, Judgement
from ..wording import Wording
from .membership import Member, MemberBySquares, Refutation, read_membership
from .squares import read_sums


@remembered
def repeated_factor(p: Poly, level: int) -> Poly:
    """The greatest common divisor of p - level and its derivative, without roots at 0 and 1; or 0."""
    f = p - level
    for end in UNIT:
        while f and f(end) == 0:
            f = f.quotient(X - end) or f
    terms = chebyshev.to_palindrome(f.terms) if f.span else f.terms
    if f and terms.gcd(terms.derivative()).degree() == 0:  # the usual case, with no change of basis
        return Poly(fmpq_poly([1]))
    return Poly(f.monomials().gcd(f.monomials().derivative()))


class StrictMember(Claim):
    NAME, TAG = "member", {"strict": True, "member": True}
    member: Annotated[MemberBySquares | Member[RealPoly], ""]

    def judgements(self) -> list[Judgement]:
        return [*self.member.judgements(), Cited(Lemma.STRICTNESS, self._has_no_contact)]

    def _has_no_contact(self) -> None:
        p = self.member.polynomial
        if isinstance(p, ExactPoly):
            (meets,) = self.member.judgements()
            assert isinstance(meets, Meets)
            require(meets.is_strict(), "p may touch 0 or 1")
            return
        for level in (0, 1):
            factor = repeated_factor(p, level)
            require(bool(factor) and count_roots(factor, Region(None, None)) == 0, f"p touches {level}")

    def wording(self) -> Wording:
        return [f"p is in {self.member.class_}': in {self.member.class_}, and never 0 or 1 except at 0 and 1"]


class StrictNonMember(Refutation):
    TAG = {"strict": True, "member": False}
    class_: Class
    polynomial: RealPoly
    witness: Contact | FarBreach | Breach

    def judgements(self) -> list[Judgement]:
        return [Breaks(self.polynomial, self.class_, self.witness)]

    def wording(self) -> Wording:
        return [f"p is not in {self.class_}': {self.witness.reason()}"]


def read_certificate(document: Document) -> Iterator[Claim]:
    if "strict" in document:
        require(document.read(PolynomialClass).has_tails, "only P and Q have a strict form")
        yield document.read(StrictMember | StrictNonMember)
    else:
        yield from read_membership(document)
    yield from read_sums(document)
