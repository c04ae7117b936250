"""Proves lists of conditions, and so decides membership in a class."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..helpers.rationals import approximately
from ..kernel.arithmetic.intervals import Region
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.membership import Breach, Member, NonMember, WrongParity
from ..kernel.claims.signs import Mirror, SignProof
from ..kernel.classes import QSP, Condition, PolynomialClass, parity_breaker
from ..kernel.errors import Undecided
from .signs import prove_nonnegative
from .witnesses import obvious_failure, simple_failure


class Failure(NamedTuple):
    condition: Condition
    x: fmpq


def decide_conditions(
    p: Poly, conditions: Sequence[Condition], method: str = "auto"
) -> list[SignProof] | Failure:
    """A proof for each condition, or a point where one fails."""
    problems = [(condition.margin(p), condition.region) for condition in conditions]
    for condition, problem in zip(conditions, problems, strict=True):
        if (x := obvious_failure(*problem)) is not None:
            return Failure(condition, x)
    proofs = []
    for index, problem in enumerate(problems):
        outcome = _mirror(*problem, problems[:index]) or prove_nonnegative(*problem, method)
        if isinstance(outcome, fmpq):
            return Failure(conditions[index], outcome)
        proofs.append(outcome)
    return proofs


def prove_conditions(p: Poly, conditions: Sequence[Condition]) -> list[SignProof]:
    """Proofs for conditions that a search expects to hold."""
    outcome = decide_conditions(p, conditions)
    if isinstance(outcome, Failure):
        raise Undecided(f"the search fell short: {outcome.condition} fails at x = {approximately(outcome.x)}")
    return outcome


def _mirror(f: Poly, region: Region, earlier: Sequence[tuple[Poly, Region]]) -> Mirror | None:
    for index, (original, (lower, upper)) in enumerate(earlier):
        pairs = [(region.lower, upper), (region.upper, lower)]
        for total in [a + b for a, b in pairs if a is not None and b is not None][:1]:
            same_region = Region(lower, upper).reflected(total) == region
            # One value rules out most pairs before the whole polynomial is reflected.
            x = region.ends()[0]
            if same_region and f(x) == original(total - x) and original.reflected(total) == f:
                return Mirror(index, total)
    return None


def meets(p: Poly, conditions: Sequence[Condition]) -> bool:
    return not isinstance(decide_conditions(p, conditions), Failure)


def is_member(p: Poly, class_: PolynomialClass) -> bool:
    return (class_.name != "qsp" or parity_breaker(p) is None) and meets(p, class_.conditions())


def verdict(p: Poly, class_: PolynomialClass, method: str = "auto") -> Member | NonMember:
    if class_ == QSP and (index := parity_breaker(p)) is not None:
        return NonMember(class_, p, WrongParity(index))
    outcome = decide_conditions(p, class_.conditions(), method)
    if not isinstance(outcome, Failure):
        return Member(class_, p, outcome)
    condition = outcome.condition
    x = simple_failure(condition.margin(p), condition.region, outcome.x)
    return NonMember(class_, p, Breach(str(condition), x, p(x)))
