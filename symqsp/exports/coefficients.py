"""Exports a polynomial as a list of doubles, and proves what is still true of it.

A member is written as a member, or not at all. Text may be read as doubles or as exact decimals, so the
proofs cover both. Where the shortest decimals of the doubles leave the class, every digit is written, and
the two readings are then the same. Constants are rounded in private, and each note is about the polynomial
and the class as they are written.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.circle import AnyPoly, CirclePoly
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.intervals import SYMMETRIC, Interval
from ..kernel.arithmetic.numbers import abbreviate, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.exports import RoundingShift, StillMember, coefficient_distance
from ..kernel.claims.membership import Member
from ..kernel.claims.shifts import WrittenShift, rational_near
from ..kernel.classes import PolynomialClass
from ..kernel.errors import InputError
from ..kernel.exact.polynomials import RealPoly, in_basis
from ..kernel.exact.regions import AnyRegion, covers, region_between
from ..kernel.proofs.intervals import WrittenInterval, finite_ends
from ..kernel.records import Document, WrittenPoly
from ..messages import Message, Option
from ..numeric.reals import beside, top_bit
from ..positivity.exact_verdicts import exact_verdict
from ..positivity.membership import member_proof
from .lists import Spelling, as_decimals, in_full, write_coefficients
from .notes import replayed
from .requests import Written
from .rounding import CONSTANT_BITS, nearest, rational_stand_in, roundings, scaled_roundings

_LARGEST_TOP_BIT = 1022  # coefficients up to about 2^this are doubles, even after a small move
_END_DIGITS = 20  # to which an irrational end is rounded outward; that adds next to nothing to a bound


class WrittenDoubles(NamedTuple):
    """Doubles, how to spell them, and each polynomial that a reader may take them for, with any proof."""

    spelling: Spelling
    readings: list[AnyPoly]  # the doubles come first
    members: list[Member[AnyPoly]]


def export_doubles(document: Document, p: WrittenPoly, to: str) -> Written:
    """The document's polynomial p in the format `to`, in p's basis."""
    rounded = _rounded(document, p, to)
    if rounded is None:
        raise InputError(_refusal(document, p, to))
    doubles = rounded.readings[0]
    count = 1 + (p.degree if isinstance(p, RealPoly) else p.width)
    notes = tuple(_notes(document, p, rounded, to))
    return write_coefficients(doubles, count, to, rounded.spelling), notes


def _rounded(document: Document, p: WrittenPoly, to: str) -> WrittenDoubles | None:
    """The first doubles that keep the document's class. None if there are none near p."""
    near = rational_stand_in(p)
    if _overflows(near):
        return None
    if not _claims_class(document):
        doubles = nearest(near)
        return WrittenDoubles(repr, [doubles] if to == "npy" else [doubles, as_decimals(doubles)], [])
    # With a radius, the document's verdict is about a polynomial that is only enclosed, and not about p.
    is_proved = "polynomial.radius" not in document
    for doubles in _candidates(document, near):
        members = []
        if not (is_proved and doubles == p):
            member = _member(document, doubles)
            if member is None:
                continue
            members.append(member)
        decimals = doubles if to == "npy" else as_decimals(doubles)
        if decimals == doubles or (is_proved and decimals == p):
            return WrittenDoubles(repr, [doubles, decimals], members)
        member = _member(document, decimals)
        if member is None:
            return WrittenDoubles(in_full, [doubles], members)
        return WrittenDoubles(repr, [doubles, decimals], [*members, member])
    return None


def _overflows(p: AnyPoly) -> bool:
    parts = [p] if isinstance(p, Poly) else [p.real, p.imag]
    return any(not part.doubles and part.top_bit() > _LARGEST_TOP_BIT for part in parts)


def _claims_class(document: Document) -> bool:
    """Whether the document proves that its polynomial is in a class that has conditions."""
    return bool(document.read(bool | None, "member")) and not document.read(PolynomialClass).is_free


def _candidates(document: Document, p: AnyPoly) -> Iterator[AnyPoly]:
    class_ = document.read(PolynomialClass)
    if isinstance(p, CirclePoly):
        return scaled_roundings(p, class_.exact_ceiling)
    return roundings(p, class_, _cover(_claimed_interval(document, p), p))


def _member(document: Document, q: AnyPoly) -> Member[AnyPoly] | None:
    """The claim, not yet replayed, that q is in the document's class. None if it is not."""
    class_ = document.read(PolynomialClass)
    if isinstance(q, Poly) and class_.has_tails:
        # Rounding nearly always spoils these two values, which a search would take a fine grid to notice.
        if q(fmpq(0)) != 0 or q(fmpq(1)) != class_.ends.at_one:
            return None
        q = Poly(q.terms, q.span)  # the tails need exact terms anyway, and with those a symmetry is used
    if class_.is_rational:
        return member_proof(q, class_, "auto")
    verdict = exact_verdict(q, class_)
    return verdict if isinstance(verdict, Member) else None


def _notes(document: Document, p: WrittenPoly, rounded: WrittenDoubles, to: str) -> Iterator[str]:
    """How far the readings are from p, and that they keep its class."""
    moved = [q for q in rounded.readings if q != p]
    if moved:
        yield replayed(_shift(document, p, moved)).sentence()
    if rounded.members:
        claim = replayed(StillMember(document.read(PolynomialClass), moved, rounded.members))
        if moved:
            yield claim.sentence()
            if to != "npy":
                yield "so are the decimals, read exactly"
    if rounded.spelling is in_full:
        yield "every digit of the doubles is written, since their shortest decimals would leave the class"


def _shift(document: Document, p: WrittenPoly, moved: list[AnyPoly]) -> WrittenShift:
    """The claim, not yet replayed, of how far these are from p."""
    on, cover = None, None
    if isinstance(p, RealPoly):
        on = _claimed_interval(document, p)
        cover = _cover(on, p)
    parts = [p] if isinstance(p, RealPoly) else [p.real, p.imag]
    sizes = (top_bit(part) for part in parts if not isinstance(part, Poly))
    bits = CONSTANT_BITS - min([0, *sizes])  # so that the bound is small beside a tiny polynomial too
    near, distance = rational_near(p, cover, bits)
    move = max(coefficient_distance(near, q, cover) for q in moved)
    return WrittenShift(p, on, bits, RoundingShift(near, moved, cover, move), round_up(distance + move, 2))


def _refusal(document: Document, p: WrittenPoly, to: str) -> str:
    """Why p cannot be written as doubles, and what can be done instead."""
    if _overflows(rational_stand_in(p)):
        cause = "a coefficient is too large for a double"
    else:
        class_ = document.read(PolynomialClass)
        cause = f"in this basis, no doubles were found that stay in {class_} and near the polynomial"
    remedy = Message("give {--to:json} {--exact:True}") if to == "npy" else Message("give {--exact:True}")
    if isinstance(p, RealPoly):
        on = _cover(_claimed_interval(document, p), p)
        if p.span != on and _rounded(document, in_basis(p, on), to) is not None:
            domain = f"{abbreviate(on.lower)}:{abbreviate(on.upper)}"
            remedy = Message("{}, or for doubles {--basis:chebyshev} {}", remedy, Option("domain", domain))
    return Message("{}; {}", cause, remedy)


def _claimed_interval(document: Document, p: RealPoly) -> WrittenInterval:
    """Where the document's bounds hold. If that is unbounded or unstated, the polynomial's own domain."""
    if "intervals" in document:
        parts = document.read(list[AnyRegion], "intervals")
        return region_between(parts[0].lower, parts[-1].upper)
    if document.read(str, "kind") in ("verification", "response"):
        return window_of(document.read(str, "convention"))
    stated: AnyRegion | None
    if "class" not in document or document.read(PolynomialClass).is_free:
        stated = document.read(AnyRegion | None, "on")
    else:
        stated = document.read(PolynomialClass).exact_conditions()[0].region
    return stated if stated and len(stated.ends()) == 2 else p.span or SYMMETRIC


def _cover(on: WrittenInterval, p: RealPoly) -> Interval:
    """The interval itself; or, if an end is irrational, a rational one that covers it."""
    lower, upper = finite_ends(on)
    is_rational = isinstance(lower, fmpq) and isinstance(upper, fmpq)
    if not is_rational and p.span and covers(p.span, on):  # that needs no change of basis
        return p.span
    return Interval(beside(lower, -1, _END_DIGITS), beside(upper, 1, _END_DIGITS))
