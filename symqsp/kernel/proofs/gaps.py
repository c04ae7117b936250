"""The step with a gap round 1/2, as an aim: the error of a polynomial, and a floor under every rival's."""

from functools import cached_property
from itertools import pairwise
from typing import Annotated

from flint import fmpq, fmpq_poly

from ..arithmetic import balls
from ..arithmetic.intervals import SYMMETRIC, UNIT, Interval
from ..arithmetic.numbers import HALF, abbreviate
from ..arithmetic.poly import Poly
from ..arithmetic.values import values_at
from ..classes import QSP, Class, Condition, P, at_least, at_most
from ..errors import require
from ..records import Bits, Record
from .floors import Rivals
from .signs import SignProof, is_symmetric

FORMS = {"probability": P, "sign": QSP}


def error_scale(form: str) -> int:
    """The sign form jumps by 2, so its errors are twice those of the probability form."""
    return 2 if form == "sign" else 1


def in_form(p: Poly, form: str) -> Poly:
    """p itself, or its sign form s(t) = 2 p((1 + t)/2) - 1."""
    return Poly(2 * p.on(UNIT).terms - 1, SYMMETRIC) if form == "sign" else p


class Formed(Record):
    """A polynomial in one of the two forms. Every proof below is about its probability form."""

    form: str
    class_: Class
    polynomial: Poly

    def __post_init__(self) -> None:
        require(FORMS.get(self.form) == self.class_, "the forms are probability, in P, and sign, in qsp")

    @cached_property
    def probability(self) -> Poly:
        s = self.polynomial
        if self.form != "sign":
            return s
        if s.span is None:
            return Poly((s.substitute(fmpq_poly([-1, 2])) + 1) / 2)
        return Poly((s.on(SYMMETRIC).terms + 1) / 2, UNIT)


class Gap(Record):
    """The step is 0 up to 1/2 - eps, and 1 from 1/2 + eps."""

    step: Annotated[Formed, ""]
    eps: fmpq

    def __post_init__(self) -> None:
        require(0 < self.eps < HALF, "eps must lie between 0 and 1/2")

    def bands(self) -> tuple[Interval, Interval]:
        return Interval(fmpq(0), HALF - self.eps), Interval(HALF + self.eps, fmpq(1))

    def conditions(self, error: fmpq, member: bool) -> list[Condition]:
        """|p - step| <= error on the bands. A member lies in [0, 1], which settles two of the four sides."""
        (low, high), e = self.bands(), error / error_scale(self.step.form)
        conditions = [at_most(e, low), at_least(1 - e, high)]
        return conditions if member else [*conditions, at_least(-e, low), at_most(1 + e, high)]

    def floor(self, rival: "Rival", rivals: Rivals) -> fmpq:
        """A number that no rival's error is below. A member of P competes in the step's form."""
        require(rivals.class_ in (P, self.step.class_), "the alternation bound is for P and its sign form")
        beyond = 3 if rivals.class_.has_tails else 1  # qsp has no tails to rule out degree 4l + 3
        require(rivals.degree <= rival.alternation.degree + beyond, "no proof covers rivals of that degree")
        return error_scale(self.step.form) * rival.alternation.floor(rival.polynomial, self.eps)

    def __str__(self) -> str:
        if self.step.form == "sign":
            return f"against sign(x) for {abbreviate(2 * self.eps)} <= |x| <= 1"
        return "against the step on {} and {}".format(*self.bands())


class OnBands(Record):
    """A proof for each of the `Gap.conditions`. If `member` is true, another claim must prove that."""

    member: bool
    proofs: list[SignProof]


class Alternation(Record):
    """2l + 2 points at which a symmetric polynomial of degree 4l + 1 is low and high in turn."""

    points: list[fmpq]
    bits: Bits

    @property
    def degree(self) -> int:
        return 2 * len(self.points) - 3

    def floor(self, p: Poly, eps: fmpq) -> fmpq:
        """No member of P of degree up to 4l + 4 has a smaller error. The proof is in docs/optimality.md."""
        points = self.points
        require(len(points) % 2 == 0 and p.degree <= self.degree, "too few alternation points")
        in_order = all(a < b for a, b in pairwise(points)) and points[0] >= 0 and points[-1] <= HALF - eps
        require(in_order, "the alternation points must increase within [0, 1/2 - eps]")
        require(is_symmetric(p), "the alternation bound needs p(x) + p(1 - x) = 1")
        values = values_at(p, tuple(points), self.bits)
        low = max(map(balls.upper, values[0::2]))
        high = min(HALF, *map(balls.lower, values[1::2]))
        return (high - low) / (1 - 2 * low) if low < high else fmpq(0)


class Rival(Record):
    """A polynomial in probability form, and the points where it alternates."""

    polynomial: Poly
    alternation: Annotated[Alternation, ""]
