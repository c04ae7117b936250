"""A member of gqsp near a complex function of x = cos(theta), proved through its real and imaginary parts."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Literal

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.gaussian import flipped
from ..arithmetic.intervals import SYMMETRIC, Interval
from ..arithmetic.numbers import downward, upward
from ..arithmetic.poly import Poly
from ..classes import PolynomialClass, name_with_bound
from ..errors import require
from ..limits import afford, within
from ..records import Claim, Count, Document, Positive, Record
from ..targets.complexes import split
from ..targets.expressions import COMPLEX, parse
from ..targets.models import ONE, Target
from ..wording import Wording, joined
from .approximations import Aim, ErrorBound, ErrorProof, scaled
from .circles import CircleMember
from .floors import FloorProof, Rivals
from .steps import Goal

Part = Literal["real", "imag"]
PARTS: tuple[Part, Part] = ("real", "imag")


class PartAim(Aim):
    """The real (0) or imaginary (1) part of the target."""

    index: int = 0

    @cached_property
    def functions(self) -> tuple[Target, Target]:
        part = split(parse(self.target, COMPLEX))[self.index]
        return Target(scaled(part, self.factor), self.limits_at), ONE


class ComplexAim(Record):
    """The error of P is the largest |target(x) - P(z)/scale|, for |z| = 1 and x = Re z in an interval."""

    target: str
    intervals: list[Interval]
    defined: bool
    limits_at: list[fmpq] | None = None
    scale: fmpq | None = None

    def part(self, index: int) -> PartAim:
        require(
            bool(self.intervals) and all(map(SYMMETRIC.covers, self.intervals)), "cos(theta) is in [-1, 1]"
        )
        return PartAim(
            self.target, None, self.intervals, self.defined, self.limits_at, scale=self.scale, index=index
        )

    def words(self, subject: str) -> str:
        proviso = "" if self.defined else ", each root and logarithm being real"
        return joined(self.part(0).wording(subject)) + proviso


class PartBound(Record):
    error: fmpq
    proof: ErrorProof | None


class ComplexError(Claim):
    aim: Annotated[ComplexAim, ""]
    degree: Count
    error: fmpq
    polynomial: CirclePoly
    parts: Annotated[list[PartBound], "proof.error"]

    def replay(self) -> None:
        p, n = self.polynomial, within("degree", self.degree, "the degree")
        afford(2 * n, 0, "the polynomial")
        require(p.lowest_power == -n and p.width <= 2 * n, "the powers must lie between -degree and degree")
        require(len(self.parts) == 2, "the real and the imaginary part each need a bound")
        require(
            self.error >= 0 and sum(part.error**2 for part in self.parts) <= self.error**2, "error is too low"
        )
        for index, part in enumerate(self.parts):
            ErrorBound(self.aim.part(index), part.error, self.series(index), part.proof).replay()

    def series(self, index: int) -> Poly:
        """The real (0) or imaginary (1) part of P, as a polynomial in x."""
        terms, n = (self.polynomial.real, self.polynomial.imag)[index].terms, self.degree
        require(flipped(terms, 2 * n) == terms, "P must be a function of cos(theta)")
        return Poly(2 * terms.right_shift(n) - terms[n], SYMMETRIC)

    def wording(self) -> Wording:
        return [f"with x = Re z, the error of P is at most {upward(self.error)} {self.aim.words('P')}"]


class _NoneNarrower(Claim):
    """No member of gqsp with the powers -N to N reaches the goal, for any N below some degree.

    Take such a P, and average its values at theta and -theta. The real part of that is a polynomial of
    degree N in x = cos(theta). It keeps the bound of the class, and its error against the real part of the
    target is no larger than that of P. So a lower bound for the class bounded holds for P too. The same goes
    for the imaginary part.
    """

    aim: Annotated[ComplexAim, ""]
    bound: fmpq | None
    goal: fmpq
    part: Annotated[Part, "proof.part"]

    def _rule_out(self, degree: int, proof: FloorProof) -> None:
        rivals = Rivals(PolynomialClass("bounded", bound=self.bound), degree - 1, None)
        floor = self.aim.part(PARTS.index(self.part)).floor(proof, rivals)
        require(floor > self.goal, "a lower degree is not ruled out")

    def _wording(self, degree: int) -> Wording:
        rivals = f"member of {name_with_bound('gqsp', self.bound)} with powers {1 - degree} to {degree - 1}"
        return [f"no {rivals} has error at most {downward(self.goal)} {self.aim.words('the polynomial')}"]


class CircleLeastDegree(_NoneNarrower):
    degree: Count
    least_degree: Positive
    proof: Annotated[FloorProof, "proof.least_degree"]

    def replay(self) -> None:
        require(self.least_degree == self.degree, "least_degree is not the degree")
        self._rule_out(self.least_degree, self.proof)

    def wording(self) -> Wording:
        return self._wording(self.least_degree)


class CircleDegreeFloor(_NoneNarrower):
    degree_at_least: Positive
    proof: Annotated[FloorProof, "proof.degree_at_least"]

    def replay(self) -> None:
        self._rule_out(self.degree_at_least, self.proof)

    def wording(self) -> Wording:
        return self._wording(self.degree_at_least)


def read_circle_approximation(document: Document) -> Iterator[Claim]:
    optional = {"goal": Goal, "least_degree": CircleLeastDegree, "degree_at_least": CircleDegreeFloor}
    yield from map(document.read, (CircleMember, ComplexError))
    yield from (document.read(claim) for key, claim in optional.items() if key in document)
