"""The classes P' and Q' of Sarkar and Yoder's Theorems 2.10 and 2.15: strict everywhere but at 0 and 1.

Wherever a member of P or Q takes the value 0 or 1, other than at 0 and 1, it has a local extreme. So it is
strict exactly when p and p - 1 have no other real multiple root.
"""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq, fmpq_poly

from ..arithmetic import chebyshev
from ..arithmetic.intervals import UNIT, Region, ValueBounds
from ..arithmetic.poly import Poly, X
from ..arithmetic.signs import SturmCount, sturm_count
from ..classes import Class, PolynomialClass
from ..errors import require
from ..memory import remembered
from ..records import Claim, Document, Record
from ..wording import Wording
from .membership import Breach, FarBreach, Member, MemberBySquares, Refutation, read_membership

STRICTLY_INSIDE = "p(x) != {} unless x is 0 or 1"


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
    TAG = {"strict": True, "member": True}
    member: Annotated[MemberBySquares | Member, ""]

    def replay(self) -> None:
        self.member.replay()
        for level in (0, 1):
            self.working(level)

    def working(self, level: int) -> tuple[Poly, SturmCount]:
        """Verify that the repeated factor has no real root, and return it with that count."""
        factor = repeated_factor(self.member.polynomial, level)
        require(bool(factor), f"p touches {level}")
        count = sturm_count(factor, Region(None, None))
        require(count.roots == 0, f"p touches {level}")
        return factor, count

    def wording(self) -> Wording:
        return [f"p is in {self.member.class_}': in {self.member.class_}, and never 0 or 1 except at 0 and 1"]


class Contact(Record):
    """p equals `value` at a root of `factor`, which is `x` or lies in it."""

    MARK = "factor"
    condition: str
    x: fmpq | ValueBounds
    value: fmpq
    factor: Poly

    def replay(self, p: Poly, _: PolynomialClass) -> None:
        place, h = self.x if isinstance(self.x, ValueBounds) else ValueBounds(self.x, self.x), self.factor
        require(
            self.value in (0, 1) and self.condition == STRICTLY_INSIDE.format(self.value), "wrong condition"
        )
        require(h(place.lower) * h(place.upper) <= 0, "the factor has no root there")
        require(not any(map(place.holds, UNIT)), "the classes allow 0 and 1 at x = 0 and x = 1")
        require((p - self.value).quotient(h) is not None, "the factor does not divide")

    def reason(self) -> str:
        if isinstance(self.x, ValueBounds):
            return f"it needs {self.condition}, but p(x) = {self.value} for an x in {self.x}"
        return f"it needs {self.condition}, but p({self.x}) = {self.value}"


class StrictNonMember(Refutation):
    TAG = {"strict": True, "member": False}
    class_: Class
    polynomial: Poly
    witness: Contact | FarBreach | Breach

    def replay(self) -> None:
        self.witness.replay(self.polynomial, self.class_)

    def wording(self) -> Wording:
        return [f"p is not in {self.class_}': {self.witness.reason()}"]


def read_certificate(document: Document) -> Iterator[Claim]:
    if "strict" not in document:
        yield from read_membership(document)
        return
    require(document.read(PolynomialClass).has_tails, "only P and Q have a strict form")
    yield document.read(StrictMember | StrictNonMember)
