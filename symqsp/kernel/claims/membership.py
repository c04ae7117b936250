"""The verdict on a class: proofs for a member, and a witness for any other polynomial."""

from collections.abc import Iterator
from typing import Annotated, Generic

from ..arithmetic.poly import Poly
from ..classes import Class
from ..errors import require
from ..judgements import Breaks, Meets
from ..proofs.bounds import ByFactors, Proofs
from ..proofs.signs import SumOfSquares
from ..proofs.witnesses import AnyWitness, ModulusBreach
from ..records import Claim, Document, Judgement, Kind
from ..wording import Wording


class Member(Claim, Generic[Kind]):
    NAME, TAG = "member", {"member": True}
    class_: Class
    polynomial: Kind
    proofs: Annotated[Proofs, "proof.member"]

    def judgements(self) -> list[Judgement]:
        return [Meets(self.polynomial, self.class_.exact_conditions(), self.proofs, self.class_.has_parity)]

    @property
    def is_trivial(self) -> bool:
        return self.class_.is_free

    def wording(self) -> Wording:
        return [f"{self.class_.letter} is {self.class_.belonging(of_member=True)}"]


class MemberBySquares(Claim):
    NAME, TAG, MARK = "member", {"member": True}, "weighted_squares"
    class_: Class
    polynomial: Poly
    weighted_squares: list[SumOfSquares]

    def judgements(self) -> list[Judgement]:
        proof = ByFactors(self.class_, self.weighted_squares)
        return [Meets(self.polynomial, self.class_.conditions(), proof)]

    def wording(self) -> Wording:
        return [f"p is in {self.class_}, by sums of squares"]


class Refutation(Claim):
    NAME = "not_member"

    @property
    def is_refutation(self) -> bool:
        return True


class NonMember(Refutation, Generic[Kind]):
    TAG = {"member": False}
    class_: Class
    polynomial: Kind
    witness: AnyWitness

    def judgements(self) -> list[Judgement]:
        return [Breaks(self.polynomial, self.class_, self.witness)]

    def wording(self) -> Wording:
        class_, witness = self.class_, self.witness
        if isinstance(witness, ModulusBreach):
            reason = witness.reason(str(class_.exact_conditions()[0]))
        else:
            reason = witness.reason()
        return [f"{class_.letter} is not {class_.belonging()}: {reason}"]


Verdict = MemberBySquares | Member | NonMember


def read_membership(document: Document) -> Iterator[Claim]:
    verdict = document.read(Verdict)
    require(not verdict.class_.is_free, "only an approximation may have the class any")
    yield verdict
