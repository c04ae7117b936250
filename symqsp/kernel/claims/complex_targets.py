"""A member of gqsp near a complex function of x = cos(theta), proved through its real and imaginary parts."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.gaussian import flipped
from ..arithmetic.intervals import SYMMETRIC, Interval
from ..arithmetic.numbers import upward
from ..arithmetic.poly import Poly
from ..errors import require
from ..limits import afford, within
from ..records import Claim, Count, Document, Record
from ..targets.complexes import split
from ..targets.expressions import COMPLEX, parse
from ..targets.models import ONE, Target
from ..wording import Wording
from .approximations import Aim, ErrorBound, ErrorProof
from .circles import CircleMember
from .steps import Goal


class PartAim(Aim):
    """The real (0) or imaginary (1) part of the target."""

    index: int = 0

    @cached_property
    def functions(self) -> tuple[Target, Target]:
        return Target(split(parse(self.target, COMPLEX))[self.index], self.limits_at), ONE


class PartBound(Record):
    error: fmpq
    proof: ErrorProof | None


class ComplexError(Claim):
    target: str
    intervals: list[Interval]
    defined: bool
    limits_at: list[fmpq] | None
    degree: Count
    error: fmpq
    polynomial: CirclePoly
    parts: Annotated[list[PartBound], "proof.error"]

    def _aim(self, index: int) -> PartAim:
        return PartAim(self.target, None, self.intervals, self.defined, self.limits_at, None, index)

    def replay(self) -> None:
        p, n = self.polynomial, within("degree", self.degree, "the degree")
        afford(2 * n, 0, "the polynomial")
        require(p.lowest_power == -n and p.width <= 2 * n, "the powers must lie between -degree and degree")
        require(
            bool(self.intervals) and all(map(SYMMETRIC.covers, self.intervals)), "cos(theta) is in [-1, 1]"
        )
        require(len(self.parts) == 2, "the real and the imaginary part each need a bound")
        require(
            self.error >= 0 and sum(part.error**2 for part in self.parts) <= self.error**2, "error is too low"
        )
        for index, (terms, part) in enumerate(zip((p.real.terms, p.imag.terms), self.parts, strict=True)):
            require(flipped(terms, 2 * n) == terms, "P must be a function of cos(theta)")
            series = Poly(2 * terms.right_shift(n) - terms[n], SYMMETRIC)
            ErrorBound(self._aim(index), part.error, series, part.proof).replay()

    def wording(self) -> Wording:
        proviso = "" if self.defined else ", each root and logarithm being real"
        return [f"with x = Re z, the error of P is at most {upward(self.error)} {self._aim(0)}{proviso}"]


def read_circle_approximation(document: Document) -> Iterator[Claim]:
    yield from map(document.read, [CircleMember, ComplexError, *[Goal] * ("goal" in document)])
