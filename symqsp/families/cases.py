"""The verdict on a family at given values of its parameters."""

from collections.abc import Mapping

from ..kernel.claims.families import Question
from ..kernel.claims.membership import Member, NonMember
from ..kernel.claims.strict import StrictMember, StrictNonMember
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import ExactPoly
from ..kernel.proofs.bounds import Proofs
from ..kernel.proofs.witnesses import AnyWitness, Contact
from ..kernel.records import WrittenPoly
from ..positivity.exact_verdicts import clear_breach
from ..positivity.verdicts import any_verdict

_FINE = 192  # bits

Witness = Contact | AnyWitness


def decided(question: Question, p: WrittenPoly) -> Proofs | Witness:
    """The proofs that p is a member, or a witness that it is not."""
    if isinstance(p, ExactPoly) and (witness := clear_breach(p, question.class_.exact_conditions(), _FINE)):
        return witness  # as nearly always at a critical value, whose field may be far past the limit
    claim = any_verdict(p, question.class_, is_strict=bool(question.strict))
    if isinstance(claim, NonMember | StrictNonMember):
        return claim.witness
    member = claim.member if isinstance(claim, StrictMember) else claim
    assert isinstance(member, Member)
    return member.proofs


def decided_at(question: Question, values: Mapping[str, Real]) -> Proofs | Witness:
    return decided(question, question.family.polynomial.at(values))
