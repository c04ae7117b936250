"""Whether a polynomial that a search has made is in its class, where either may hold irrational numbers."""

from typing import TypeVar, cast

from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.membership import Member
from ..kernel.classes import PolynomialClass
from ..kernel.exact.polynomials import RealPoly
from ..positivity.exact_verdicts import exact_verdict
from ..positivity.membership import is_member, member_proof

Kind = TypeVar("Kind", bound=RealPoly)


def proved_member(p: Kind, class_: PolynomialClass) -> Member[Kind] | None:
    """The proof that p is in the class as it is written; None if it is not."""
    if isinstance(p, Poly) and class_.is_rational:
        return cast(Member[Kind] | None, member_proof(p, class_))
    decided = exact_verdict(p, class_)
    return decided if isinstance(decided, Member) else None


def is_in_class(p: RealPoly, class_: PolynomialClass) -> bool:
    if isinstance(p, Poly) and class_.is_rational:
        return is_member(p, class_)
    return proved_member(p, class_) is not None
