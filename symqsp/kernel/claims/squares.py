"""The two identities of Sarkar and Yoder's Lemmas 1.4 and 1.5."""

from collections.abc import Iterator

from flint import fmpq, fmpq_poly

from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.intervals import SYMMETRIC, UNIT
from ..arithmetic.numbers import upward
from ..arithmetic.poly import Poly, X
from ..classes import Class, PolynomialClass, parity_breaker
from ..errors import require
from ..judgements import Cited, Lemma
from ..records import Claim, Document, Judgement, Record
from ..wording import Wording
from .membership import Member, Verdict

# The identities and their arguments, by the parity of the degree: even for Q, and odd for P.
_IDENTITIES = (
    "p(x) = x (1 - x) ([c(u)]^2 + [d(u)]^2) and 1 - p(x) = [a(u)]^2 + [b(u)]^2",
    "p(x) = [c(u)]^2 + [d(u)]^2 and 1 - p(x) = [a(v)]^2 + [b(v)]^2",
)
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

    def residual(self, p: Poly, class_: PolynomialClass) -> fmpq:
        """A bound on [0, 1] for the residuals of both identities."""
        a, b, c, d = four = [f.on(SYMMETRIC) for f in (self.a, self.b, self.c, self.d)]
        parity = class_.ends.degree_parity
        for f in filter(None, four):
            require(f.degree % 2 == parity and parity_breaker(f) is None, "a square has the wrong parity")
        rest, part, p = of_root(a * a + b * b), of_root(c * c + d * d), p.on(UNIT)
        if parity:  # the squares of odd polynomials bring the divisors x and 1 - x with them
            rest = rest.reflected(fmpq(1))
        else:
            part *= X - X * X
        return max(l1_norm(residual.terms) for residual in (p - part, 1 - p - rest))


class Identities(Claim):
    class_: Class
    residual: fmpq
    squares: FourSquares
    polynomial: Poly

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.EXPANSION, self._has_small_residual)]

    def _has_small_residual(self) -> None:
        bound = self.squares.residual(self.polynomial, self.class_)
        require(bound <= self.residual, "the residual is not that small")

    def wording(self) -> Wording:
        parity = self.class_.ends.degree_parity
        return [
            f"{_IDENTITIES[parity]}, to within {upward(self.residual)} for x in [0, 1], "
            f"where the four polynomials are evaluated at {_ARGUMENTS[parity]}"
        ]


def read_squares(document: Document) -> Iterator[Claim]:
    verdict = document.read(Verdict)
    require(verdict.class_.has_tails, "the lemmas are about P and Q")
    yield verdict
    if isinstance(verdict, Member):
        yield document.read(Identities)
