"""Exact polynomials, in the monomial basis or the Chebyshev basis of an interval."""

import math
import sys
from array import array
from collections.abc import Iterable, Sequence
from functools import cached_property

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ..errors import Undecided, require
from ..limits import afford, within
from ..memory import remembered
from . import chebyshev
from .intervals import SYMMETRIC, Interval

Scalar = fmpq | fmpz | int

_LONG_CHANGE = 200  # a degree past which a change of basis is worth remembering


def pack(coefficients: Iterable[Scalar]) -> fmpq_poly:
    """Put coefficients over one denominator, after asking whether they fit that way."""
    values = list(coefficients)
    within("degree", len(values) - 1, "the degree")
    denominator, count = fmpz(1), sum(map(bool, values))
    for q in {c.denominator for c in values if c}:
        denominator = denominator.lcm(q)
        afford(count, denominator.bit_length(), "the polynomial")
    scaled = [c.numerator * (denominator // c.denominator) if c else 0 for c in values]
    return fmpq_poly(fmpz_poly(scaled), denominator)


class Poly:
    """With no `span`, the sum of terms[k] x^k. With one, the sum of terms[k] T_k(span.local(x)).

    It is never altered. Arithmetic keeps the basis of its left operand.
    """

    doubles: "array[float] | None" = None

    def __init__(self, terms: fmpq_poly, span: Interval | None = None) -> None:
        self.terms, self.span, self.degree = terms, span, max(terms.degree(), 0)

    def coefficients(self) -> list[fmpq]:
        return self.terms.coeffs() or [fmpq(0)]

    def numerators(self) -> tuple[Sequence[fmpz] | Sequence[float], fmpz]:
        """The coefficients over a common denominator. Arb takes each one exactly."""
        return self.terms.numer().coeffs(), self.terms.denom()

    def top_bit(self) -> int:
        """The binary logarithm of the largest coefficient, to within 1."""
        return self.terms.numer().height_bits() - self.terms.denom().bit_length()

    def scaled_integers(self, bits: int) -> fmpz_poly:
        """2^bits times the coefficients, each moved to an integer by less than 1."""
        return chebyshev.scaled_integers(self.terms, bits)

    def last_of_parity(self, parity: int) -> int | None:
        """The highest even, or odd, index whose coefficient is not 0."""
        wanted = self.terms + chebyshev.alternate(self.terms) * (-1) ** parity
        return wanted.degree() if wanted else None

    def __call__(self, x: fmpq) -> fmpq:
        t = self.span.local(x) if self.span else x
        within("length", self.degree * (t.height_bits() - 1) // 4, "the length of an exact value")
        return chebyshev.evaluate(self.terms, t) if self.span else self.terms(t)

    def substitute(self, variable: fmpq_poly) -> fmpq_poly:
        """The monomial coefficients of p(variable)."""
        if self.span:
            return chebyshev.expand(self.terms, (variable - self.span.centre) / self.span.radius)
        bits = chebyshev.height(self.terms) + int(self.degree * chebyshev.growth(variable))
        afford(self.degree * max(variable.degree(), 0) + 1, bits, "a substitution")
        return self.terms(variable)

    def monomials(self) -> fmpq_poly:
        return self.substitute(fmpq_poly([0, 1])) if self.span else self.terms

    def local_monomials(self) -> fmpq_poly:
        """The monomial coefficients in the span's own coordinate."""
        return Poly(self.terms, self.span and SYMMETRIC).monomials()

    def on(self, span: Interval | None) -> "Poly":
        """The same function in the basis of `span`."""
        if span == self.span:
            return self
        change = _long_in_basis if self.degree > _LONG_CHANGE else _in_basis
        return change(self, span)

    def derivative(self) -> "Poly":
        terms = chebyshev.derivative(self.terms) / self.span.radius if self.span else self.terms.derivative()
        return Poly(terms, self.span)

    def reflected(self, total: fmpq) -> "Poly":
        """The polynomial x -> p(total - x)."""
        if self.span is None:
            return Poly(self.substitute(fmpq_poly([total, -1])))
        return Poly(
            chebyshev.alternate(self.terms), Interval(total - self.span.upper, total - self.span.lower)
        )

    def quotient(self, divisor: "Poly") -> "Poly | None":
        """p / divisor, or None if that is not a polynomial."""
        top, bottom = self.terms, self._aligned(divisor)
        if bottom.degree() <= 0:
            return self / bottom[0] if bottom else None
        if self.span:
            top, bottom = chebyshev.to_palindrome(top), chebyshev.to_palindrome(bottom)
        # Through the gcd, because the quotient of an inexact long division can be enormous.
        if top.gcd(bottom).degree() != bottom.degree():
            return None
        return Poly(chebyshev.from_palindrome(top // bottom) if self.span else top // bottom, self.span)

    def _aligned(self, other: "Poly | Scalar") -> fmpq_poly:
        return other.on(self.span).terms if isinstance(other, Poly) else fmpq_poly([other])

    def __add__(self, other: "Poly | Scalar") -> "Poly":
        return Poly(self.terms + self._aligned(other), self.span)

    def __sub__(self, other: "Poly | Scalar") -> "Poly":
        return Poly(self.terms - self._aligned(other), self.span)

    def __rsub__(self, other: Scalar) -> "Poly":
        return Poly(other - self.terms, self.span)

    def __mul__(self, other: "Poly | Scalar") -> "Poly":
        left, right = self.terms, self._aligned(other)
        afford(len(left) + len(right), chebyshev.height(left) + chebyshev.height(right), "a product")
        if self.span is None or right.degree() <= 0:
            return Poly(left * right, self.span)
        product = chebyshev.to_palindrome(left) * chebyshev.to_palindrome(right)
        return Poly(chebyshev.from_palindrome(product), self.span)

    def __truediv__(self, divisor: Scalar) -> "Poly":
        return Poly(self.terms / divisor, self.span)

    def __eq__(self, other: object) -> bool:
        """Whether they are the same function, whatever the basis."""
        if not isinstance(other, Poly) or self.degree != other.degree:
            return False
        if self.span == other.span:
            if self.doubles and other.doubles:
                return self.doubles == other.doubles
            if self._leading() != other._leading():  # which spares unpacking doubles
                return False
        return self.terms == self._aligned(other)

    def _leading(self) -> fmpq:
        return fmpq(*self.doubles[-1].as_integer_ratio()) if self.doubles else self.terms[self.degree]

    def __bool__(self) -> bool:
        return self.degree > 0 or self.terms[0] != 0


def _in_basis(p: Poly, span: Interval | None) -> Poly:
    if span is None:
        return Poly(p.monomials())
    return Poly(chebyshev.from_monomials(p.substitute(fmpq_poly([span.centre, span.radius]))), span)


_long_in_basis = remembered(_in_basis)


def flushes_subnormals() -> bool:
    """Loading a library that was built with -ffast-math can turn this on, at any time."""
    return not sys.float_info.min / 2


def require_subnormals() -> None:
    if flushes_subnormals():
        raise Undecided("this process flushes tiny doubles to zero, so it cannot read doubles exactly")


class DoublePoly(Poly):
    """Coefficients that are doubles, taken exactly. They stay packed unless arithmetic needs them."""

    def __init__(self, doubles: "array[float]", span: Interval | None) -> None:
        require(bool(doubles) and all(map(math.isfinite, doubles)), "the coefficients must be finite numbers")
        require_subnormals()
        within("degree", len(doubles) - 1, "the degree")
        self.degree = next((k for k in reversed(range(len(doubles))) if doubles[k]), 0)
        self._doubles, self.span = doubles[: self.degree + 1], span

    @property
    def doubles(self) -> "array[float]":  # type: ignore[override]
        require_subnormals()
        return self._doubles

    @cached_property
    def terms(self) -> fmpq_poly:  # type: ignore[override]
        denominator = max(c.as_integer_ratio()[1] for c in self.doubles)  # a power of two, as they all are
        afford(len(self.doubles), denominator.bit_length() + max(self.top_bit(), 0), "the exact polynomial")
        ratios = map(float.as_integer_ratio, self.doubles)
        return fmpq_poly(fmpz_poly([p * (denominator // q) if p else 0 for p, q in ratios]), denominator)

    def numerators(self) -> tuple[Sequence[float], fmpz]:
        return self.doubles, fmpz(1)

    def top_bit(self) -> int:
        return math.frexp(max(map(abs, self.doubles)))[1]

    def scaled_integers(self, bits: int) -> fmpz_poly:
        if self.top_bit() + bits > 1000:
            return super().scaled_integers(bits)
        return fmpz_poly([int(math.ldexp(c, bits)) for c in self.doubles])  # exact, or else far below 1

    def last_of_parity(self, parity: int) -> int | None:
        indices = range(parity, self.degree + 1, 2) if any(self.doubles[parity::2]) else ()
        return next((k for k in reversed(indices) if self._doubles[k]), None)


X = Poly(fmpq_poly([0, 1]))
