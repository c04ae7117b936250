"""What rounding for another tool does to a document's claims. The kernel replays each note's claim first.

A double is written as its shortest decimal, which is a slightly different number. A reader may take either,
so every note covers both readings.
"""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from flint import fmpq

from ..circuits.phases import fit_claim
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.intervals import SYMMETRIC, Interval
from ..kernel.arithmetic.numbers import round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.circles import CircleNonMember
from ..kernel.claims.exports import RoundingShift, WrittenAngles, coefficient_distance
from ..kernel.claims.gqsp import Angles
from ..kernel.claims.membership import NonMember
from ..kernel.classes import PolynomialClass
from ..kernel.errors import own_proof, require
from ..kernel.records import Claim, Document
from ..positivity.membership import verdict

C = TypeVar("C", bound=Claim)


def angles_note(
    readings: Sequence[list[fmpq] | Angles], convention: str, p: Poly | CirclePoly, digits: int
) -> str:
    """The error with which the angles realise p, in the worst of their readings."""
    fits = [fit_claim(angles, convention, p, digits) for angles in readings]
    return _replayed(WrittenAngles(fits)).sentence()


def coefficient_notes(
    document: Document, p: Poly | CirclePoly, readings: list[Poly | CirclePoly]
) -> Iterator[str]:
    """How far the readings of p are from it, and whether they keep its class. The doubles come first."""
    if all(q == p for q in readings):
        return
    on = _claimed_interval(document, p) if isinstance(p, Poly) else None
    shift = round_up(max(coefficient_distance(p, q, on) for q in readings), 2)
    yield _replayed(RoundingShift(p, readings, on, shift)).sentence()

    class_ = "gqsp" if isinstance(p, CirclePoly) else _real_class(document)
    if class_ is None or not document.read(bool | None, "member"):
        return
    # With a radius, the document's verdict is about a polynomial that is only enclosed, and not about p.
    p_is_proved = "polynomial.radius" not in document
    names = ("the doubles", "the decimals, read exactly,")
    remedies = ("--exact, or `symqsp repair --doubles` first", "--exact")
    for q, name, remedy in zip(readings, names, remedies, strict=False):
        if (p_is_proved and q == p) or _is_member(document, q):
            yield f"{name} are still in {class_}"
        else:
            yield f"WARNING: {name} are NOT in {class_}; use {remedy}"


def _replayed(claim: C) -> C:
    with own_proof():
        claim.replay()
    return claim


def _is_member(document: Document, q: Poly | CirclePoly) -> bool:
    """Whether q is in the document's class. Either answer is proved."""
    class_ = document.read(PolynomialClass) if isinstance(q, Poly) else None
    decided = _replayed(verdict(q, class_))
    with own_proof():
        is_about_q = decided.polynomial == q and getattr(decided, "class_", None) == class_
        require(is_about_q, "the verdict is about something else")
    return not isinstance(decided, NonMember | CircleNonMember)


def _real_class(document: Document) -> PolynomialClass | None:
    """The class, if the document names one that has conditions."""
    if "class" not in document:
        return None
    class_: PolynomialClass = document.read(PolynomialClass)
    return None if class_.is_free else class_


def _claimed_interval(document: Document, p: Poly) -> Interval:
    """Where the document's bounds hold. If that is unbounded or unstated, the polynomial's own domain."""
    if "intervals" in document:
        parts = document.read(list[Interval], "intervals")
        return Interval(parts[0].lower, parts[-1].upper)
    if document.read(str, "kind") in ("verification", "response"):
        return window_of(document.read(str, "convention"))
    class_ = _real_class(document)
    stated = document.read(Interval | None, "on") if class_ is None else class_.home().bounded()
    return stated or p.span or SYMMETRIC
