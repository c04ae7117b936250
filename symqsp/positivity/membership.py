"""Proves lists of conditions, and so decides membership in a class.

A real class is a list of conditions. A bound on a modulus becomes one too, through the kernel's `margins`:
real Chebyshev series that are nonnegative on [-1, 1] only if the bound holds on the unit circle.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from flint import fmpq

from ..kernel.arithmetic.circle import AnyPoly, CirclePoly
from ..kernel.arithmetic.grid import LONG, ROUGH_BITS
from ..kernel.arithmetic.intervals import SYMMETRIC, Region
from ..kernel.arithmetic.moduli import margins
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.membership import Member, NonMember
from ..kernel.classes import Condition, PolynomialClass, at_least, parity_breaker
from ..kernel.errors import LimitExceeded, Refusal, Undecided
from ..kernel.proofs.bounds import ModulusProof, Point, Proofs
from ..kernel.proofs.signs import ByTurns, Mirror, OnGrid, SignProof
from ..kernel.proofs.witnesses import AnyWitness, ModulusBreach, WrongParity
from ..numeric.rationals import approximately
from .circles import rounding_bits, sampled_extreme, worse_point_over
from .signs import LONG_TAIL, prove_condition
from .turning_points import find_turning_points
from .witnesses import OnCircle, OnLine, obvious_failure

Kind = TypeVar("Kind", bound=AnyPoly)

_NARROW = 16  # a width up to which exact margins are as cheap as rounded ones
_LEAST_CLEARANCE = fmpq(1, 2**40)  # a modulus from doubles is not trusted any nearer to 1
_FINE_CLEARANCE = fmpq(1, 2**128)  # what the last attempt before exact margins resolves
_CLEARLY_INSIDE = fmpq(99, 100)  # a modulus from doubles below this needs no second look in balls


class Failure(NamedTuple):
    """The condition does not hold at x."""

    condition: Condition
    x: fmpq


def decide_conditions(
    p: Poly,
    conditions: Sequence[Condition],
    method: str = "auto",
    bits: int = ROUGH_BITS,
    turning_points: ByTurns | None = None,
) -> list[SignProof] | Failure:
    """A proof for each condition, or a point where one fails. `bits` and `turning_points` say where to start.

    The method `tails` is for a polynomial that is not expected to have all its turning points on its domain.
    The method `turns` is for points so near the turning points that they may prove bounded regions too.
    """
    for condition in conditions:
        x = obvious_failure(*condition.on_values(p))
        if x is not None:
            return Failure(condition, x)
    tries_turning_points = method not in ("sturm", "tails") and p.degree > LONG_TAIL
    proofs: list[SignProof] = []
    for index, condition in enumerate(conditions):
        outcome: SignProof | fmpq | None = _by_symmetry(p, condition, conditions[:index])
        f, on_values = condition.on_values(p)
        is_tail = len(condition.region.ends()) == 1
        if outcome is None and (method == "turns" or (is_tail and tries_turning_points)):
            turning_points = turning_points or find_turning_points(f, bits)
            outcome = _by_turning_points(f, on_values, turning_points)
        if outcome is None:
            outcome = prove_condition(f, on_values, "auto" if method == "turns" else method, bits)
        if isinstance(outcome, fmpq):
            return Failure(condition, outcome)
        if isinstance(outcome, OnGrid):
            bits = outcome.bits  # so that the next condition starts on the same grid
        proofs.append(outcome)
    return proofs


def decide_modulus(p: CirclePoly, side: int, bound: fmpq, bits: int | None) -> ModulusProof | Point:
    """A proof that side (|P| - bound) >= 0, or a point where P, rounded to `bits` if given, breaks that."""
    proofs = []
    for margin in margins(p, side, bound, bits):
        outcome = decide_conditions(margin, [at_least(0, SYMMETRIC)])
        if isinstance(outcome, Failure):
            return worse_point_over(p, side, bound, outcome.x, bits)
        proofs += outcome
    return ModulusProof(bits, proofs)


def prove_conditions(
    p: Poly, conditions: Sequence[Condition], bits: int = ROUGH_BITS, turns: ByTurns | None = None
) -> list[SignProof]:
    """Proofs for conditions that a search expects to hold. `turns` is tried first for each."""
    outcome = decide_conditions(p, conditions, "turns" if turns else "auto", bits, turns)
    if isinstance(outcome, Failure):
        raise fell_short(outcome)
    return outcome


def fell_short(failure: Failure) -> Undecided:
    """The error for a condition that a search expected to hold."""
    return Undecided(f"the search fell short: {failure.condition} fails at x = {approximately(failure.x)}")


def _by_turning_points(p: Poly, condition: Condition, proof: ByTurns | None) -> ByTurns | None:
    """The proof, if there is one and it serves for this condition."""
    if proof is None:
        return None
    try:
        proof.replay(p, condition)
    except Refusal:
        return None
    return proof


def _by_symmetry(p: Poly, condition: Condition, earlier: Sequence[Condition]) -> Mirror | None:
    """A proof that the condition is the mirror image of an earlier one, if it is."""
    if p.doubles and p.degree > LONG:
        return None  # for packed doubles a second look at the grid is cheaper than exact arithmetic
    for index, original in enumerate(earlier):
        total = _reflection_total(condition.region, original.region)
        if total is None:
            continue
        is_cheap = p.span is None or p.degree <= LONG or 2 * p.span.centre == total  # no long change of basis
        mirror = Mirror(index, total)
        if is_cheap and mirror.holds(p, condition, earlier):
            return mirror
    return None


def _reflection_total(first: Region, second: Region) -> fmpq | None:
    """The only s for which x -> s - x could take one region to the other."""
    for end, opposite in ((first.lower, second.upper), (first.upper, second.lower)):
        if end is not None and opposite is not None:
            return end + opposite
    return None


def _wrong_parity(p: Poly, class_: PolynomialClass) -> WrongParity | None:
    index = parity_breaker(p) if class_.has_parity else None
    return None if index is None else WrongParity(index)


def meets(p: Poly, conditions: Sequence[Condition]) -> bool:
    return not isinstance(decide_conditions(p, conditions), Failure)


def is_member(p: Poly, class_: PolynomialClass) -> bool:
    return _wrong_parity(p, class_) is None and meets(p, class_.conditions())


def member_proof(p: Kind, class_: PolynomialClass, method: str = "tails") -> Member[Kind] | None:
    """For a polynomial that a search has made, and which needs no witness if it fails."""
    outcome: Proofs | Failure | Point
    if not isinstance(p, Poly):
        outcome = bound_modulus(p, class_.ceiling)
    elif _wrong_parity(p, class_):
        return None
    else:
        outcome = decide_conditions(p, class_.conditions(), method if p.degree > LONG_TAIL else "auto")
    return None if isinstance(outcome, Failure | Point) else Member(class_, p, outcome)


def verdict(
    p: Kind,
    class_: PolynomialClass,
    method: str = "auto",
    bits: int = ROUGH_BITS,
    turning_points: ByTurns | None = None,
) -> Member[Kind] | NonMember[Kind]:
    """That p is in the class, with a proof, or that it is not, with a witness."""
    if isinstance(p, Poly):
        outcome = _decide_on_line(p, class_, method, bits, turning_points)
    else:
        outcome = _decide_on_circle(p, class_.ceiling)
    if isinstance(outcome, Sequence | ModulusProof):
        return Member(class_, p, outcome)
    return NonMember(class_, p, outcome)


def _decide_on_line(
    p: Poly, class_: PolynomialClass, method: str, bits: int, turning_points: ByTurns | None
) -> Proofs | AnyWitness:
    if wrong_parity := _wrong_parity(p, class_):
        return wrong_parity
    outcome = decide_conditions(p, class_.conditions(), method, bits, turning_points)
    return OnLine(p, outcome.condition).breach(outcome.x) if isinstance(outcome, Failure) else outcome


def _decide_on_circle(p: CirclePoly, ceiling: fmpq) -> Proofs | AnyWitness:
    outcome = bound_modulus(p, ceiling)
    return ModulusBreach(*OnCircle(p, ceiling).witness(outcome)) if isinstance(outcome, Point) else outcome


def bound_modulus(p: CirclePoly, ceiling: fmpq) -> ModulusProof | Point:
    """A proof that |P| <= ceiling, or a point where it is not. Rounded margins are tried first."""
    suspect, modulus = sampled_extreme(p, 1)
    greatest = modulus / ceiling
    precisions: list[int | None] = [None]
    if p.width > _NARROW:
        clearance = max(1 - greatest, _LEAST_CLEARANCE)
        precisions = [rounding_bits(p, clearance), rounding_bits(p, _FINE_CLEARANCE), None]
    for bits in precisions:
        is_rough = bits is not None and bits == precisions[0]
        if not is_rough or greatest > _CLEARLY_INSIDE:
            # Where |P| is at its bound, the exact value may be too long. The margins then decide.
            with suppress(LimitExceeded):
                if OnCircle(p, ceiling).margin(suspect) < 0:
                    return suspect
        outcome = decide_modulus(p, -1, ceiling, bits)
        if isinstance(outcome, ModulusProof):
            return outcome
        suspect = outcome
    return suspect  # from exact margins, so it fails
