"""Proves lists of conditions, and so decides membership in a class."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ..core.classes import Condition, PolynomialClass, parity_breakers
from ..core.document import Json
from ..core.errors import Undecided
from ..core.intervals import Region
from ..core.numbers import approximately, format_number
from ..core.polynomial import Polynomial, reflect, value_at
from .signs import prove_nonnegative
from .witnesses import obvious_failure, simple_failure


class Failure(NamedTuple):
    condition: Condition
    x: fmpq


def decide_conditions(
    p: Polynomial, conditions: Sequence[Condition], method: str = "auto"
) -> list[Json] | Failure:
    """A proof for each condition, or a point where one fails."""
    problems = [(condition.margin(p), condition.region) for condition in conditions]
    for condition, problem in zip(conditions, problems, strict=True):
        if (x := obvious_failure(*problem)) is not None:
            return Failure(condition, x)
    proofs = []
    for index, problem in enumerate(problems):
        outcome = _mirror(*problem, problems[:index]) or prove_nonnegative(*problem, method)
        if not isinstance(outcome, dict):
            return Failure(conditions[index], outcome)
        proofs.append(outcome)
    return proofs


def prove_conditions(p: Polynomial, conditions: Sequence[Condition]) -> list[Json]:
    """Proofs for conditions that a search expects to hold."""
    outcome = decide_conditions(p, conditions)
    if isinstance(outcome, Failure):
        raise Undecided(f"the search fell short: {outcome.condition} fails at x = {approximately(outcome.x)}")
    return outcome


def _mirror(f: Polynomial, region: Region, earlier: Sequence[tuple[Polynomial, Region]]) -> Json | None:
    for index, (original, (lower, upper)) in enumerate(earlier):
        pairs = [(region.lower, upper), (region.upper, lower)]
        for total in [a + b for a, b in pairs if a is not None and b is not None][:1]:
            same_region = Region(lower, upper).reflected(total) == region
            # One value rules out most pairs before the whole polynomial is reflected.
            x = region.ends()[0]
            if (
                same_region
                and value_at(f, x) == value_at(original, total - x)
                and reflect(original, total) == f
            ):
                return {"method": "mirror", "of": index, "total": format_number(total)}
    return None


def meets(p: Polynomial, conditions: Sequence[Condition]) -> bool:
    return not isinstance(decide_conditions(p, conditions), Failure)


def is_member(p: Polynomial, class_: PolynomialClass) -> bool:
    return (class_.name != "qsp" or not parity_breakers(p)) and meets(p, class_.conditions())


def class_claims(class_: PolynomialClass) -> Json:
    return {"class": class_.name} | ({} if class_.region is None else {"on": class_.region.encode()})


def verdict(p: Polynomial, class_: PolynomialClass, method: str = "auto") -> Json:
    """The claims `class` and `member`, with a proof or a witness."""
    claims = class_claims(class_)
    if class_.name == "qsp" and (breakers := parity_breakers(p)):
        return claims | {"member": False, "witness": {"index": breakers[0]}}
    outcome = decide_conditions(p, class_.conditions(), method)
    if not isinstance(outcome, Failure):
        return claims | {"member": True, "proof": {"member": outcome}}
    condition = outcome.condition
    x = simple_failure(condition.margin(p), condition.region, outcome.x)
    witness = {"condition": str(condition), "x": str(x), "value": format_number(value_at(p, x))}
    return claims | {"member": False, "witness": witness}
