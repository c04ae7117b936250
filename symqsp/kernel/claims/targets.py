"""The claims of the two kinds of document that have a target: an approximation, and a design."""

from collections.abc import Iterator, Mapping

from ..records import ON_CIRCLE, Claim, Document
from .approximations import ApproximationLabels, ErrorBound, ScaleLabel
from .degrees import DegreeFloor, Floor, HasParity, LeastDegree
from .designs import DesignError, PolynomialError, ResponseError
from .membership import Member, MemberBySquares
from .steps import Goal

_ON_DEGREE: Mapping[str, type[Claim]] = {"least_degree": LeastDegree, "degree_at_least": DegreeFloor}


def _optional(document: Document, claims: Mapping[str, type[Claim]]) -> Iterator[Claim]:
    return (document.read(claim) for key, claim in claims.items() if key in document)


def read_approximation(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (ApproximationLabels, MemberBySquares | Member))
    if "target" in document or ON_CIRCLE in document:
        yield document.read(ErrorBound)
        yield from _optional(document, {"parity": HasParity, "best_possible": Floor, "goal": Goal})
        yield from _optional(document, _ON_DEGREE)
    elif "scale" in document:
        yield document.read(ScaleLabel)


def read_design(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (ApproximationLabels, DesignError, Goal))
    yield from _optional(document, {**_ON_DEGREE, "parity": HasParity})
    yield from map(document.read, (Member, PolynomialError, ResponseError))
