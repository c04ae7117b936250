"""The claims of the two kinds of document that have a target: an approximation, and a design."""

from collections.abc import Iterator, Mapping

from ..records import ON_CIRCLE, Claim, Document
from .approximations import ApproximationLabels, ErrorBound, ScaleLabel
from .bands import BandDegreeFloor, BandDesign, BandErrors, BandLabels, BandLeastDegree, Goals
from .degrees import DegreeFloor, Floor, HasParity, LeastDegree
from .designs import DesignError, ResponseError
from .membership import Member, MemberBySquares
from .steps import Goal

_ON_DEGREE: Mapping[str, type[Claim]] = {"least_degree": LeastDegree, "degree_at_least": DegreeFloor}
_ON_BANDS: Mapping[str, type[Claim]] = {
    "goals": Goals,
    "parity": HasParity,
    "least_degree": BandLeastDegree,
    "degree_at_least": BandDegreeFloor,
}


def _optional(document: Document, claims: Mapping[str, type[Claim]]) -> Iterator[Claim]:
    return (document.read(claim) for key, claim in claims.items() if key in document)


def read_approximation(document: Document) -> Iterator[Claim]:
    if "errors" in document:
        yield from map(document.read, (BandLabels, MemberBySquares | Member))
        yield from document.read(BandErrors).each()
        yield from _optional(document, _ON_BANDS)
        return
    yield from map(document.read, (ApproximationLabels, MemberBySquares | Member))
    if "target" in document or ON_CIRCLE in document:
        yield document.read(ErrorBound)
        yield from _optional(document, {"parity": HasParity, "best_possible": Floor, "goal": Goal})
        yield from _optional(document, _ON_DEGREE)
    elif "scale" in document:
        yield document.read(ScaleLabel)


def read_design(document: Document) -> Iterator[Claim]:
    if "errors" in document:
        designs: list[DesignError] = list(document.read(BandDesign).each())
        yield from (document.read(BandLabels), *designs, *_optional(document, _ON_BANDS))
    else:
        designs = [document.read(DesignError)]
        yield from (document.read(ApproximationLabels), *designs)
        yield from _optional(
            document, {"goal": Goal, **_ON_DEGREE, "best_possible": Floor, "parity": HasParity}
        )
    yield from (document.read(Member), *(design.approximation for design in designs))
    yield document.read(ResponseError)
