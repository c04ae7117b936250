"""A member of gqsp near a complex function of x = cos(theta), proved through its real and imaginary parts."""

from functools import cached_property
from typing import Annotated, Literal

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.gaussian import flipped
from ..arithmetic.intervals import SYMMETRIC, Interval
from ..arithmetic.numbers import upward
from ..arithmetic.poly import Poly
from ..errors import require
from ..limits import afford, within
from ..records import ON_CIRCLE, Claim, Count, Record
from ..targets.complexes import split
from ..targets.expressions import COMPLEX, parse
from ..targets.models import ONE, Target
from ..wording import Wording
from .approximations import Aim, ErrorBound, ErrorProof, scaled

ComplexPart = Literal["real", "imag"]
PARTS: tuple[ComplexPart, ComplexPart] = ("real", "imag")


class PartAim(Aim):
    """The real (0) or imaginary (1) part of the target."""

    index: int = 0

    @cached_property
    def functions(self) -> tuple[Target, Target]:
        part = split(parse(self.target, COMPLEX))[self.index]
        return Target(scaled(part, self.factor), self.limits_at), ONE


class ComplexAim(Record):
    """The error of P is the largest |target(x) - P(z)/scale|, for |z| = 1 and x = Re z in an interval."""

    MARK = ON_CIRCLE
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

    def wording(self, subject: str = "the polynomial") -> Wording:
        proviso = [] if self.defined else [", each root and logarithm being real"]
        return [*self.part(0).wording(subject), *proviso]


class PartBound(Record):
    error: fmpq
    proof: ErrorProof | None


class ComplexError(Claim):
    MARK = ON_CIRCLE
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
        return [f"with x = Re z, the error of P is at most {upward(self.error)} ", *self.aim.wording("P")]
