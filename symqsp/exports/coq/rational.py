"""Rationals in place of a claim's irrational ends and bounds, with a note that says so.

Coq proves each statement afresh, so any rationals would be sound. These keep it near the claim.
"""

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from ...kernel.arithmetic.intervals import Interval
from ...kernel.arithmetic.poly import Poly
from ...kernel.classes import AnyCondition, Condition, PolynomialClass
from ...kernel.exact.constants import Constant
from ...kernel.exact.regions import ExactRegion
from ...kernel.proofs.intervals import WrittenIntervals, finite_ends
from ...numeric.reals import beside, rounded_region
from ...positivity.membership import meets
from .targets import NotCovered

DIGITS = 30  # more than a search gives its points and its ends, so those stay on their side

Notes = tuple[str, ...]


def bands_inside(parts: WrittenIntervals) -> tuple[list[Interval], Notes]:
    """Irrational ends are rounded inward, since the target may stop at one."""
    bands = [Interval(beside(a, 1, DIGITS), beside(b, -1, DIGITS)) for a, b in map(finite_ends, parts)]
    exact = [part for part in parts if isinstance(part, ExactRegion)]
    if not exact:
        return bands, ()
    if any(band.lower >= band.upper for band in bands):
        raise NotCovered
    names = " and ".join(map(str, exact))
    return bands, (f"the theorems have the irrational ends of {names} rounded inward, to {DIGITS} digits",)


def tightened(p: Poly, conditions: Sequence[AnyCondition]) -> tuple[list[Condition], Notes]:
    """Rational conditions that p meets, and that imply these."""
    rational = [
        Condition(side, beside(bound, side, DIGITS), rounded_region(region, 1, DIGITS), quantity)
        for side, bound, region, quantity in conditions
    ]
    if all(isinstance(condition, Condition) for condition in conditions):
        return rational, ()
    if not meets(p, rational):
        raise NotCovered
    return rational, (
        f"the theorem on p has each irrational bound and end rounded to {DIGITS} digits, "
        "on the side that makes it stronger",
    )


def loosened(class_: PolynomialClass) -> tuple[PolynomialClass, Notes]:
    """A class with a rational bound that holds every member of this one."""
    if not isinstance(class_.bound, Constant):
        return class_, ()
    note = (
        f"the rivals have the bound {class_.bound} rounded up to {DIGITS} digits, which admits more of them"
    )
    return replace(class_, bound=min(beside(class_.bound, 1, DIGITS), fmpq(1))), (note,)
