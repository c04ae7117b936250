"""The identities of Sarkar and Yoder's Lemmas 1.4 and 1.5, exact sums of squares, and complements in gqsp."""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq, fmpq_poly

from ..arithmetic.chebyshev import height, l1_norm
from ..arithmetic.circle import CirclePoly
from ..arithmetic.gaussian import flipped
from ..arithmetic.intervals import SYMMETRIC, UNIT, Region
from ..arithmetic.numbers import upward
from ..arithmetic.poly import Poly, X
from ..classes import Class, PolynomialClass, parity_breaker
from ..errors import require
from ..exact.circles import ComplexPoly, rounded_on_circle
from ..exact.neighbours import rounded_polynomial
from ..exact.polynomials import RealPoly
from ..judgements import Cited, Lemma
from ..limits import afford
from ..proofs.decompositions import Decomposition, nonnegative_parts
from ..records import Claim, Document, Judgement, Record
from ..wording import Wording
from .membership import Member, Verdict

# The identities and their arguments, by the parity of the degree: even for Q, and odd for P.
_IDENTITIES = (
    "p(x) = x (1 - x) ([c(u)]^2 + [d(u)]^2) and 1 - p(x) = [a(u)]^2 + [b(u)]^2",
    "p(x) = [c(u)]^2 + [d(u)]^2 and 1 - p(x) = [a(v)]^2 + [b(v)]^2",
)
_PARTS = ("p/(x(1 - x)) and 1 - p", "p/x and (1 - p)/(1 - x)")
_ARGUMENTS = ("u = sqrt(x)", "u = sqrt(x) and v = sqrt(1 - x)")


def of_root(even: Poly) -> Poly:
    """x -> even(sqrt x). In the Chebyshev bases of [-1, 1] and [0, 1], T_2k(y) is T_k(2y^2 - 1)."""
    terms = even.on(SYMMETRIC).terms
    return Poly(fmpq_poly(terms.numer().coeffs()[::2], terms.denom()), UNIT)


class FourSquares(Record):
    a: Poly
    b: Poly
    c: Poly
    d: Poly

    def residual(self, exact: RealPoly, class_: PolynomialClass, places: int = 0) -> fmpq:
        """A bound on [0, 1] for the residuals of both identities. Constants are rounded, at a cost."""
        near = rounded_polynomial(exact, places)
        cost, _ = near.error_on(Region(*UNIT))
        a, b, c, d = four = [f.on(SYMMETRIC) for f in (self.a, self.b, self.c, self.d)]
        parity = class_.ends.degree_parity
        for f in filter(None, four):
            require(f.degree % 2 == parity and parity_breaker(f) is None, "a square has the wrong parity")
        rest, part, p = of_root(a * a + b * b), of_root(c * c + d * d), near.polynomial.on(UNIT)
        if parity:  # the squares of odd polynomials bring the divisors x and 1 - x with them
            rest = rest.reflected(fmpq(1))
        else:
            part *= X - X * X
        return cost + max(l1_norm(residual.terms) for residual in (p - part, 1 - p - rest))


class Identities(Claim):
    class_: Class
    residual: fmpq
    squares: FourSquares
    polynomial: RealPoly
    places: Annotated[int | None, "proof.places"] = None

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.EXPANSION, self._has_small_residual)]

    def _has_small_residual(self) -> None:
        bound = self.squares.residual(self.polynomial, self.class_, self.places or 0)
        require(bound <= self.residual, "the residual is not that small")

    def wording(self) -> Wording:
        parity = self.class_.ends.degree_parity
        return [
            f"{_IDENTITIES[parity]}, to within {upward(self.residual)} for x in [0, 1], "
            f"where the four polynomials are evaluated at {_ARGUMENTS[parity]}"
        ]


class Sums(Claim):
    """Each of the class's `nonnegative_parts` is exactly a sum of squares, times factors of the ends."""

    class_: Class
    sums: list[Decomposition]
    polynomial: RealPoly

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.EXPANSION, self._are_identities)]

    def _are_identities(self) -> None:
        parts = nonnegative_parts(self.polynomial, self.class_)
        require(len(parts) == len(self.sums), f"{len(parts)} sums are needed, not {len(self.sums)}")
        for (f, region), total in zip(parts, self.sums, strict=True):
            total.replay(f, region)

    def wording(self) -> Wording:
        subject = "p is" if len(self.sums) == 1 else "each margin is"
        if self.class_.has_tails:
            subject = f"{_PARTS[self.class_.ends.degree_parity]} are each"
        has_ends = not self.class_.has_tails and self.class_.exact_conditions()[0].region.ends()
        ends = ", times factors of the ends" if has_ends else ""
        return [f"{subject} exactly a sum of squares with nonnegative weights{ends}"]


def defect(exact: ComplexPoly, q: CirclePoly, places: int) -> fmpq:
    """A bound on the unit circle for |P|^2 + |Q|^2 - 1. Constants are rounded, at a cost."""
    p, slack = rounded_on_circle(exact, places)
    width = max(p.width, q.width, 0)
    a, b = (f.terms(f.lowest_power) for f in (p, q))  # a power of z does not change the modulus
    afford(4 * width, 2 * max(map(height, (a.real, a.imag, b.real, b.imag))), "the squared moduli")
    total = a * flipped(a, width) + b * flipped(b, width)
    residual = l1_norm(total.real - fmpq_poly([1]).left_shift(width)) + l1_norm(total.imag)
    return residual + slack * (2 * p.l1_norm() + slack)


class Complement(Claim):
    """For a member P of gqsp, 1 - |P|^2 is nearly the squared modulus of another polynomial."""

    residual: fmpq
    complement: CirclePoly
    polynomial: ComplexPoly
    places: Annotated[int | None, "proof.places"] = None

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.EXPANSION, self._has_small_defect)]

    def _has_small_defect(self) -> None:
        bound = defect(self.polynomial, self.complement, self.places or 0)
        require(bound <= self.residual, "the residual is not that small")

    def wording(self) -> Wording:
        return [f"|P|^2 + |Q|^2 is within {upward(self.residual)} of 1 on the unit circle"]


def read_sums(document: Document) -> Iterator[Claim]:
    if "sums" in document:
        yield document.read(Sums)


def read_squares(document: Document) -> Iterator[Claim]:
    verdict = document.read(Verdict)
    class_ = verdict.class_
    has_squares = class_.has_tails or class_.is_on_circle or class_.region is not None
    require(has_squares, "these squares are for P, Q, gqsp and nonnegative")
    yield verdict
    if isinstance(verdict, Member) and class_.is_on_circle:
        yield document.read(Complement)
    elif isinstance(verdict, Member):
        is_rounded = class_.has_tails and "sums" not in document
        yield document.read(Identities if is_rounded else Sums)
