"""What a saved result says about its polynomial. That stands in for each option that the user leaves out."""

from typing import NamedTuple

from ..formats.data import Data
from ..kernel.arithmetic.intervals import UNIT, Region
from ..kernel.classes import BOUNDED, QSP, PolynomialClass
from ..kernel.conventions import PHASE_CONVENTIONS
from ..kernel.errors import Refusal, RefusedDocument
from ..kernel.exact.regions import AnyRegion, region_between
from ..kernel.records import Document


class Stated(NamedTuple):
    """The class, its strictness, and the interval where the values matter. Any may be absent."""

    class_: PolynomialClass | None = None
    region: AnyRegion | None = None
    strict: bool = False


def stated_in(source: Data) -> Stated:
    """Only the question is read. No claim is relied on, so the document is not replayed."""
    if source.document is None:
        return Stated()
    try:
        return _stated(Document(dict(source.document)))
    except Refusal as refusal:
        raise RefusedDocument(f"the document is damaged: {refusal}") from None


def _stated(document: Document) -> Stated:
    if "class" not in document:
        return _implied(document)
    class_ = document.read(PolynomialClass)
    if class_.is_free:
        return Stated(region=_hull(document))
    return Stated(class_, class_.exact_conditions()[0].region, bool(document.read(bool | None, "strict")))


def _implied(document: Document) -> Stated:
    """A range names only an interval. A response or a verification has the class of its convention."""
    convention = PHASE_CONVENTIONS.get(document.read(str | None, "convention"))
    if convention is None:
        return Stated(region=document.read(AnyRegion | None, "on"))
    if convention.is_probability:  # the degree decides between P and Q
        return Stated(region=Region(*UNIT))
    class_ = BOUNDED if "parts" in document else QSP
    return Stated(class_, class_.home())


def _hull(document: Document) -> AnyRegion | None:
    """Of the intervals of an approximation."""
    intervals = document.read(list[AnyRegion] | None, "intervals")
    return region_between(intervals[0].lower, intervals[-1].upper) if intervals else None
