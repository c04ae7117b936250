"""Proves lists of conditions, and so decides membership in a class."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.grid import LONG, ROUGH_BITS
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.membership import Member, NonMember, WrongParity
from ..kernel.claims.signs import ByTurns, Mirror, OnGrid, SignProof
from ..kernel.classes import QSP, Condition, PolynomialClass, parity_breaker
from ..kernel.errors import Refusal, Undecided
from ..numeric.rationals import approximately
from .signs import LONG_TAIL, prove_condition
from .turning_points import find_turns
from .witnesses import obvious_failure, simple_breach


class Failure(NamedTuple):
    condition: Condition
    x: fmpq


def decide_conditions(
    p: Poly,
    conditions: Sequence[Condition],
    method: str = "auto",
    bits: int = ROUGH_BITS,
    turns: ByTurns | None = None,
) -> list[SignProof] | Failure:
    """A proof for each condition, or a point where one fails. `bits` and `turns` say where to start.

    The method `tails` is for a polynomial that is not expected to have all its turns on its domain.
    """
    for condition in conditions:
        if (x := obvious_failure(p, condition)) is not None:
            return Failure(condition, x)
    proofs: list[SignProof] = []
    for index, condition in enumerate(conditions):
        outcome: SignProof | fmpq | None = _mirror(p, condition, conditions[:index])
        if (
            outcome is None
            and len(condition.region.ends()) == 1
            and method not in ("sturm", "tails")
            and p.degree > LONG_TAIL
        ):
            outcome = _by_turns(p, condition, turns := turns or find_turns(p, bits))
        if outcome is None:
            outcome = prove_condition(p, condition, method, bits)
        bits = outcome.bits if isinstance(outcome, OnGrid) else bits
        if isinstance(outcome, fmpq):
            return Failure(condition, outcome)
        proofs.append(outcome)
    return proofs


def prove_conditions(p: Poly, conditions: Sequence[Condition], bits: int = ROUGH_BITS) -> list[SignProof]:
    """Proofs for conditions that a search expects to hold."""
    outcome = decide_conditions(p, conditions, bits=bits)
    if isinstance(outcome, Failure):
        raise Undecided(f"the search fell short: {outcome.condition} fails at x = {approximately(outcome.x)}")
    return outcome


def _by_turns(p: Poly, condition: Condition, turns: ByTurns | None) -> ByTurns | None:
    with suppress(Refusal):
        if turns is not None:
            turns.replay(p, condition)
        return turns
    return None


def _mirror(p: Poly, condition: Condition, earlier: Sequence[Condition]) -> Mirror | None:
    """Packed doubles are passed over: for them a second look at the grid is cheaper than exact arithmetic."""
    region = condition.region
    for index, original in enumerate(() if p.doubles and p.degree > LONG else earlier):
        pairs = [(region.lower, original.region.upper), (region.upper, original.region.lower)]
        for total in [a + b for a, b in pairs if a is not None and b is not None][:1]:
            keeps_basis = p.span is None or p.degree <= LONG or 2 * p.span.centre == total
            if keeps_basis and (mirror := Mirror(index, total)).holds(p, condition, earlier):
                return mirror
    return None


def meets(p: Poly, conditions: Sequence[Condition]) -> bool:
    return not isinstance(decide_conditions(p, conditions), Failure)


def is_member(p: Poly, class_: PolynomialClass) -> bool:
    return (class_.name != "qsp" or parity_breaker(p) is None) and meets(p, class_.conditions())


def member_proof(p: Poly, class_: PolynomialClass) -> Member | None:
    """For a polynomial that a search has made, and which needs no witness if it fails."""
    if class_ == QSP and parity_breaker(p) is not None:
        return None
    outcome = decide_conditions(p, class_.conditions(), "tails" if p.degree > LONG_TAIL else "auto")
    return None if isinstance(outcome, Failure) else Member(class_, p, outcome)


def verdict(
    p: Poly,
    class_: PolynomialClass,
    method: str = "auto",
    bits: int = ROUGH_BITS,
    turns: ByTurns | None = None,
) -> Member | NonMember:
    if class_ == QSP and (index := parity_breaker(p)) is not None:
        return NonMember(class_, p, WrongParity(index))
    outcome = decide_conditions(p, class_.conditions(), method, bits, turns)
    if isinstance(outcome, Failure):
        return NonMember(class_, p, simple_breach(p, *outcome))
    return Member(class_, p, outcome)
