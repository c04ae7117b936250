"""An approximation: its error against a target, and the bound on every rival."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from flint import fmpq

from ..arithmetic import balls
from ..arithmetic.intervals import Interval
from ..arithmetic.numbers import downward, upward
from ..arithmetic.poly import Poly
from ..arithmetic.trees import Tree
from ..classes import QSP, Class, PolynomialClass, degree_step
from ..errors import require
from ..progress import track
from ..records import Bits, Claim, Count, Document, Record
from ..targets.expressions import parse, spelt_out
from ..targets.misses import ErrorModels
from ..targets.models import ONE, Target
from .floors import Reference
from .membership import Member, MemberBySquares
from .steps import Goal


class ApproximationLabels(Claim):
    method: str
    degree: Count
    class_: Class
    intervals: list[Interval]
    polynomial: Poly

    def replay(self) -> None:
        p, intervals = self.polynomial, self.intervals
        require(self.method.replace("-", "").isalpha(), "method must be one word")
        require(
            bool(intervals) and all(a.upper < b.lower for a, b in pairwise(intervals)),
            "the intervals must increase",
        )
        require(p.degree <= self.degree, "the polynomial is above the degree")
        require(
            self.class_ != QSP or not p or (self.degree - p.degree) % 2 == 0, "the degree's parity is wrong"
        )


class Aim(Record):
    """The error of p is the largest weight |target - p| on the intervals."""

    target: str
    weight: str | None
    intervals: list[Interval]
    defined: bool

    @cached_property
    def functions(self) -> tuple[Target, Target]:
        return Target(parse(self.target)), ONE if self.weight is None else Target(parse(self.weight))

    def floor(self, reference: Reference | None, class_: PolynomialClass, degree: int) -> fmpq:
        if reference is None:
            return fmpq(0)
        for point in reference.points:
            inside = any(part.holds(point.x) for part in self.intervals)
            require(inside or not point.on_target, "a point is off the target")
        return balls.lower(reference.floor(*self.functions, class_, degree))

    def __str__(self) -> str:
        weight = "" if self.weight is None else f", with the weight {spelt_out(self.weight)}"
        proviso = "" if self.defined else ", if the target and the weight are defined throughout"
        return (
            f"against {spelt_out(self.target)} on {' and '.join(map(str, self.intervals))}{weight}{proviso}"
        )


class ProvedSegment(Record):
    span: Interval
    order: Count
    scale: int
    above: Tree
    below: Tree


class BySegments(Record):
    bits: Bits
    segments: list[ProvedSegment]

    def replay(self, p: Poly, aim: Aim, error: fmpq) -> None:
        """With error > 0, the two models being nonnegative also shows that the weight is positive."""
        models = ErrorModels(p, *aim.functions, self.bits)
        covered: list[Interval] = []
        for span in (segment.span for segment in self.segments):
            joins = bool(covered) and covered[-1].upper == span.lower
            covered.append(Interval(covered.pop().lower, span.upper) if joins else span)
        require(covered == aim.intervals, "the segments do not cover the intervals")
        for segment in track(self.segments, "replaying"):
            span = segment.span
            require(models.is_defined_on(span) or not aim.defined, f"the target may be undefined on {span}")
            above, below = models.pieces(span, segment.order, segment.scale, error)
            segment.above.replay([above], span)
            segment.below.replay([below], span)


class ErrorBound(Claim):
    aim: Annotated[Aim, ""]
    error: fmpq
    polynomial: Poly
    proof: Annotated[BySegments | None, "proof.error"]

    def replay(self) -> None:
        if self.proof is None:
            is_itself = self.aim.weight is None and self.aim.functions[0].as_polynomial() == self.polynomial
            require(is_itself and self.error == 0, "the error needs a proof, unless p is the target itself")
        else:
            require(self.error > 0, "an error that has a proof must be positive")
            self.proof.replay(self.polynomial, self.aim, self.error)

    def sentence(self) -> str:
        return f"the error is at most {upward(self.error)} {self.aim}"


def _rivals(class_: PolynomialClass, degree: int) -> str:
    parity = ("even ", "odd ")[degree % 2] if class_ == QSP else ""
    return "polynomial" if class_.name == "any" else f"{parity}member of {class_}"


class Floor(Claim):
    aim: Annotated[Aim, ""]
    class_: Class
    degree: Count
    best_possible: fmpq
    proof: Annotated[Reference | None, "proof.best_possible"]

    def replay(self) -> None:
        floor = self.aim.floor(self.proof, self.class_, self.degree)
        require(self.best_possible <= max(floor, fmpq(0)), "best_possible is too high")

    def sentence(self) -> str:
        rivals = f"{_rivals(self.class_, self.degree)} of degree at most {self.degree}"
        return f"no {rivals} has error below {downward(self.best_possible)} {self.aim}"


class LeastDegree(Claim):
    aim: Annotated[Aim, ""]
    class_: Class
    degree: Count
    goal: fmpq
    least_degree: Count
    proof: Annotated[Reference | None, "proof.least_degree"]

    def replay(self) -> None:
        name, degree = self.class_.name, self.degree
        require(self.least_degree == degree, "least_degree is not the degree")
        require(degree % 2 == {"P": 1, "Q": 0}.get(name, degree % 2), "the degree has the wrong parity")
        require((name, degree) != ("qsp", 1), "0 is odd too, and is not ruled out")
        if (below := degree - degree_step(name)) >= 0:
            require(
                self.aim.floor(self.proof, self.class_, below) > self.goal, "a lower degree is not ruled out"
            )

    def sentence(self) -> str:
        rivals = f"{_rivals(self.class_, self.degree)} of degree below {self.degree}"
        return f"no {rivals} has error at most {downward(self.goal)} {self.aim}"


def read_approximation(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (ApproximationLabels, MemberBySquares | Member))
    if "target" in document:
        optional = {"best_possible": Floor, "goal": Goal, "least_degree": LeastDegree}
        yield from map(
            document.read, [ErrorBound, *(claim for key, claim in optional.items() if key in document)]
        )
