"""The claims of the two kinds of document that have a target: an approximation, and a design."""

from collections.abc import Iterator, Mapping

from ..classes import PolynomialClass
from ..records import Claim, Document
from .approximations import ApproximationLabels, ErrorBound, ScaleLabel
from .complex_targets import ComplexError
from .degrees import DegreeFloor, Floor, HasParity, LeastDegree
from .designs import AnyPolynomialError, DesignError, ResponseError
from .membership import Member, MemberBySquares
from .steps import Goal

_ON_DEGREE: Mapping[str, type[Claim]] = {"least_degree": LeastDegree, "degree_at_least": DegreeFloor}


def _optional(document: Document, claims: Mapping[str, type[Claim]]) -> Iterator[Claim]:
    return (document.read(claim) for key, claim in claims.items() if key in document)


def _has_labels(document: Document) -> bool:
    """In gqsp there is one method, and the claim on the error ties the polynomial to the degree."""
    return not document.read(PolynomialClass).is_on_circle


def read_approximation(document: Document) -> Iterator[Claim]:
    if _has_labels(document):
        yield document.read(ApproximationLabels)
    yield document.read(MemberBySquares | Member)
    if "target" in document or not _has_labels(document):
        yield document.read(ComplexError | ErrorBound)
        yield from _optional(document, {"parity": HasParity, "best_possible": Floor, "goal": Goal})
        yield from _optional(document, _ON_DEGREE)
    elif "scale" in document:
        yield document.read(ScaleLabel)


def read_design(document: Document) -> Iterator[Claim]:
    if _has_labels(document):
        yield document.read(ApproximationLabels)
    yield from map(document.read, (DesignError, Goal))
    yield from _optional(document, {**_ON_DEGREE, "parity": HasParity})
    yield from map(document.read, (Member, AnyPolynomialError, ResponseError))
