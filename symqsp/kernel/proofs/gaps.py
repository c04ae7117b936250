"""The step with a gap round 1/2, as an aim: the error of a polynomial, and a floor under every rival's."""

from functools import cached_property
from itertools import pairwise
from typing import Annotated, overload

from flint import ctx, fmpq, fmpq_poly

from ..arithmetic import balls
from ..arithmetic.intervals import SYMMETRIC, UNIT, Interval
from ..arithmetic.numbers import HALF
from ..arithmetic.poly import Poly
from ..arithmetic.values import values_at
from ..classes import QSP, Class, Condition, P, at_least, at_most
from ..errors import Refusal, require
from ..exact.constants import Real, text_of
from ..exact.polynomials import RealPoly, in_basis, polynomial_with
from ..exact.regions import region_between
from ..records import Bits, Record
from .floors import Rivals
from .signs import SignProof, is_symmetric

FORMS = {"probability": P, "sign": QSP}
_SPARE_BITS = 64  # so that taking the extremes of many balls widens them by next to nothing


def error_scale(form: str) -> int:
    """The sign form jumps by 2, so its errors are twice those of the probability form."""
    return 2 if form == "sign" else 1


def covering(value: Real, stated: fmpq | None, name: str) -> fmpq:
    """A rational that is at least the number. A proof must state one if the number is irrational."""
    if stated is None:
        if not isinstance(value, fmpq):
            raise Refusal(f"{name} is irrational, so the proof must state an upper bound on it")
        return value
    require(value <= stated, f"the proof's upper bound on {name} is below it")
    return stated


def _rescaled(p: RealPoly, old: Interval, new: Interval, factor: fmpq, shift: fmpq) -> RealPoly:
    """factor p + shift, with the interval `old` stretched onto `new`."""
    series = in_basis(p, old)
    if isinstance(series, Poly):
        return Poly(series.terms * factor + shift, new)
    first, *others = (c * factor for c in series.coefficients())
    return polynomial_with([first + shift, *others], new)


@overload
def in_form(p: Poly, form: str) -> Poly: ...
@overload
def in_form(p: RealPoly, form: str) -> RealPoly: ...
def in_form(p: RealPoly, form: str) -> RealPoly:
    """p itself, or its sign form s(t) = 2 p((1 + t)/2) - 1."""
    return _rescaled(p, UNIT, SYMMETRIC, fmpq(2), fmpq(-1)) if form == "sign" else p


def _rational_polynomial(p: RealPoly) -> Poly:
    if not isinstance(p, Poly):
        raise Refusal("here the step must have rational coefficients")
    return p


class Formed(Record):
    """A polynomial in one of the two forms. Every proof below is about its probability form.

    Its coefficients may be irrational. Then `rational` and `probability` refuse.
    """

    form: str
    class_: Class
    polynomial: RealPoly

    def __post_init__(self) -> None:
        require(FORMS.get(self.form) == self.class_, "the forms are probability, in P, and sign, in qsp")

    @cached_property
    def exact_probability(self) -> RealPoly:
        s = self.polynomial
        if self.form != "sign":
            return s
        if isinstance(s, Poly) and s.span is None:
            return Poly((s.substitute(fmpq_poly([-1, 2])) + 1) / 2)
        return _rescaled(s, SYMMETRIC, UNIT, HALF, HALF)

    @property
    def rational(self) -> Poly:
        return _rational_polynomial(self.polynomial)

    @property
    def probability(self) -> Poly:
        return _rational_polynomial(self.exact_probability)


class Gap(Record):
    """The step is 0 up to 1/2 - eps, and 1 from 1/2 + eps.

    If eps is irrational, an error is proved on slightly longer bands, and a floor from points of these.
    """

    step: Annotated[Formed, ""]
    eps: Real
    above_edge: Annotated[fmpq | None, "proof.above_edge"] = None

    def __post_init__(self) -> None:
        require(0 < self.eps < HALF, "eps must lie between 0 and 1/2")
        require(self.edge < HALF, "the bands of the proof must leave a gap")

    @property
    def edge(self) -> fmpq:
        """1/2 - eps, or a rational above it."""
        return covering(HALF - self.eps, self.above_edge, "1/2 - eps")

    def bands(self) -> tuple[Interval, Interval]:
        """They cover the true ones."""
        return Interval(fmpq(0), self.edge), Interval(1 - self.edge, fmpq(1))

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
            return f"against sign(x) for {text_of(self.eps * 2)} <= |x| <= 1"
        low = region_between(fmpq(0), HALF - self.eps)
        high = region_between(HALF + self.eps, fmpq(1))
        return f"against the step on {low} and {high}"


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

    def floor(self, p: Poly, eps: Real) -> fmpq:
        """No member of P of degree up to 4l + 4 has a smaller error. The proof is in docs/optimality.md."""
        points = self.points
        require(len(points) % 2 == 0 and p.degree <= self.degree, "too few alternation points")
        in_order = all(a < b for a, b in pairwise(points)) and points[0] >= 0 and points[-1] <= HALF - eps
        require(in_order, "the alternation points must increase within [0, 1/2 - eps]")
        require(is_symmetric(p), "the alternation bound needs p(x) + p(1 - x) = 1")
        values = values_at(p, tuple(points), self.bits)
        with ctx.workprec(self.bits + _SPARE_BITS):
            low, high = balls.greatest(values[0::2]), min(HALF, balls.least(values[1::2]))
        return (high - low) / (1 - 2 * low) if low < high else fmpq(0)


class Rival(Record):
    """A polynomial in probability form, and the points where it alternates."""

    polynomial: Poly
    alternation: Annotated[Alternation, ""]
