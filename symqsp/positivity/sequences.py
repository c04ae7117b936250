"""Chooses the Sturm sequence that a proof with exact numbers shows: the exact one, wherever that is short."""

from dataclasses import replace

from ..kernel.classes import AnyCondition
from ..kernel.errors import Refusal, Undecided
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.remainders import sturm_sequence
from ..kernel.proofs.roundings import ByRounding

HIGHEST = 20  # a degree past which no exact sequence is short
_LONGEST = 20_000  # characters in a whole sequence, which then takes well under a second


def short_sequence(g: RealPoly) -> list[RealPoly] | None:
    """The Sturm sequence, unless it is long. Undecided if a sign in it hangs on an unknown relation."""
    if g.degree > HIGHEST:
        return None
    terms, length = [], 0
    for term in sturm_sequence(g):
        terms.append(term)
        length += sum(len(str(c)) for c in term.coefficients())
        if length > _LONGEST:
            return None
    return terms


def with_exact_sequence(p: RealPoly, condition: AnyCondition, proof: ByRounding) -> ByRounding:
    """The proof, which also counts the roots of the cofactor itself if that is quick."""
    try:
        if not short_sequence(proof.cofactor(p, condition)):
            return proof
        proof.exact_working(p, condition)
    except (Refusal, Undecided):  # the rounded polynomial proves the condition all the same
        return proof
    return replace(proof, exact_sequence=True)
