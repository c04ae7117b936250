"""The immutable exact polynomial."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from . import chebyshev
from .errors import InputError, excerpt
from .intervals import SYMMETRIC, Interval, to_interval
from .limits import afford, within
from .numbers import Number, abbreviate, format_number, nearest_double, to_float, to_fraction, to_rational

BASES = ("monomial", "chebyshev")


class Polynomial:
    """A polynomial in x with rational coefficients, lowest degree first.

    In the Chebyshev basis it is sum c_k T_k(t), where t runs over [-1, 1] as x runs over `domain`.
    Arithmetic is exact, and polynomials are equal when they are the same function, whatever the basis.

    >>> p = Polynomial([0, 0, 3, -2])
    >>> p("1/4")
    Fraction(5, 32)
    >>> print(p.to_chebyshev((0, 1)))
    1/2 + 9/16 T_1(2x - 1) - 1/16 T_3(2x - 1)
    >>> p.to_chebyshev() == p
    True
    """

    __slots__ = ("_series", "_span")
    _series: fmpq_poly
    _span: Interval | None

    def __init__(
        self, coefficients: Iterable[Number] | fmpq_poly, basis: str = "monomial", domain: Any = None
    ) -> None:
        if basis not in BASES:
            raise InputError(f"unknown basis {excerpt(basis)}; choose monomial or chebyshev")
        if basis == "monomial" and domain is not None:
            raise InputError("a domain belongs to the Chebyshev basis only")
        series = coefficients if isinstance(coefficients, fmpq_poly) else pack(coefficients)
        span = None if basis == "monomial" else SYMMETRIC if domain is None else to_interval(domain)
        object.__setattr__(self, "_series", fmpq_poly(series))
        object.__setattr__(self, "_span", span)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Polynomial is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Polynomial is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return Polynomial, (self._series.coeffs(), self.basis, self._span)

    @property
    def basis(self) -> str:
        return "monomial" if self._span is None else "chebyshev"

    @property
    def domain(self) -> tuple[Fraction, Fraction] | None:
        """The interval of the Chebyshev basis; None in the monomial basis."""
        return None if self._span is None else (to_fraction(self._span.lower), to_fraction(self._span.upper))

    @property
    def coefficients(self) -> tuple[Fraction, ...]:
        return tuple(map(to_fraction, coefficient_list(self)))

    @property
    def degree(self) -> int:
        """The degree; 0 for every constant, zero included."""
        return max(self._series.degree(), 0)

    def __call__(self, x: Number) -> Fraction:
        """The exact value at x."""
        if getattr(x, "shape", ()):
            raise InputError("a Polynomial takes one number at a time; for an array, use to_numpy()")
        return to_fraction(value_at(self, to_rational(x)))

    def derivative(self) -> "Polynomial":
        if self._span is None:
            return Polynomial(self._series.derivative())
        return on_span(chebyshev.derivative(self._series) / self._span.radius, self._span)

    def to_monomial(self) -> "Polynomial":
        return Polynomial(self.to_flint())

    def to_chebyshev(self, domain: Any = None) -> "Polynomial":
        """The same function in the Chebyshev basis of `domain`, by default [-1, 1]."""
        span = SYMMETRIC if domain is None else to_interval(domain)
        if span == self._span:
            return self
        local = substitute(self, fmpq_poly([span.centre, span.radius]))
        return on_span(chebyshev.from_monomials(local), span)

    def to_flint(self) -> fmpq_poly:
        """The monomial coefficients, as a new fmpq_poly."""
        return fmpq_poly(self._series) if self._span is None else substitute(self, fmpq_poly([0, 1]))

    def to_sympy(self) -> Any:
        """An exact `sympy.Poly` in the symbol x."""
        import sympy

        coefficients = [sympy.Rational(int(c.p), int(c.q)) for c in self.to_flint().coeffs()]
        return sympy.Poly(coefficients[::-1] or [0], sympy.Symbol("x"), domain="QQ")

    def to_mpmath(self) -> list[Any]:
        """The coefficients in this basis, lowest first, rounded to mpmath's current precision."""
        import mpmath

        return [mpmath.fdiv(int(c.p), int(c.q)) for c in coefficient_list(self)]

    def to_numpy(self) -> Any:
        """A `numpy.polynomial` series in this basis, rounded to doubles: no proof carries over."""
        from numpy import polynomial

        doubles = [to_float(c) for c in coefficient_list(self)]
        if self._span is None:
            return polynomial.Polynomial(doubles)
        return polynomial.Chebyshev(doubles, domain=[to_float(end) for end in self._span])

    def _aligned(self, other: "Polynomial | Number") -> fmpq_poly:
        """The coefficients of `other` in this polynomial's basis."""
        if not isinstance(other, Polynomial):
            return fmpq_poly([to_rational(other)])
        return other.to_flint() if self._span is None else other.to_chebyshev(self._span)._series

    def __add__(self, other: "Polynomial | Number") -> "Polynomial":
        return on_span(self._series + self._aligned(other), self._span)

    __radd__ = __add__

    def __neg__(self) -> "Polynomial":
        return on_span(-self._series, self._span)

    def __sub__(self, other: "Polynomial | Number") -> "Polynomial":
        return on_span(self._series - self._aligned(other), self._span)

    def __rsub__(self, other: Number) -> "Polynomial":
        return -self + other

    def __mul__(self, other: "Polynomial | Number") -> "Polynomial":
        left, right = self._series, self._aligned(other)
        afford(len(left) + len(right), chebyshev.height(left) + chebyshev.height(right), "a product")
        if self._span is None or right.degree() <= 0:
            return on_span(left * right, self._span)
        product = chebyshev.to_palindrome(left) * chebyshev.to_palindrome(right)
        return on_span(chebyshev.from_palindrome(product), self._span)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Number) -> "Polynomial":
        return on_span(self._series / to_rational(divisor), self._span)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        return self.degree == other.degree and self._series == self._aligned(other)

    def __hash__(self) -> int:
        return hash((self.degree, value_at(self, fmpq(0))))

    def __bool__(self) -> bool:
        return not self._series.is_zero()

    def __repr__(self) -> str:
        where = "" if self._span is None else f", 'chebyshev', {tuple(self._span.encode())}"
        if self.degree > 12 or chebyshev.height(self._series) > 800:
            return f"<Polynomial of degree {self.degree}{where}>"
        return f"Polynomial({[format_number(c) for c in coefficient_list(self)]}{where})"

    def __str__(self) -> str:
        """The polynomial as an expression that symqsp reads back."""
        if self._span is None:
            names = ["", "x", *(f"x^{k}" for k in range(2, self.degree + 1))]
        else:
            t = local_variable(self._span)
            inner = _terms([(t[1], "x"), (t[0], "")])
            names = ["", *(f"T_{k}({inner})" for k in range(1, self.degree + 1))]
        return _terms(zip(self._series.coeffs(), names, strict=False))


def _terms(terms: Iterable[tuple[fmpq, str]]) -> str:
    text = ""
    for c, name in terms:
        if c:
            size = str(abs(c)) if 1 < c.q < 1000 and c.height_bits() < 14 else abbreviate(abs(c))
            gap = " " if name.startswith("T") or (name and not size.isdigit()) else ""
            text += (" - " if c < 0 else " + ") + (name if name and size == "1" else size + gap + name)
    return ("-" * text.startswith(" -") + text[3:]) or "0"


def pack(coefficients: Iterable[Number]) -> fmpq_poly:
    """Put coefficients over one denominator, after asking whether they fit that way."""
    if isinstance(coefficients, str | bytes):
        raise InputError("give a list of coefficients, or use read_polynomial for an expression")
    values = [to_rational(c) for c in coefficients]
    within("degree", len(values) - 1, "the degree")
    denominator, count = fmpz(1), sum(map(bool, values))
    for q in {c.q for c in values}:
        denominator = denominator.lcm(q)
        afford(count, denominator.bit_length(), "the polynomial")
    return fmpq_poly(fmpz_poly([c.p * (denominator // c.q) if c else 0 for c in values]), denominator)


def on_span(series: fmpq_poly, span: Interval | None) -> Polynomial:
    """The Chebyshev series on `span`; with no span, the monomial one."""
    return Polynomial(series) if span is None else Polynomial(series, "chebyshev", span)


def series_of(p: Polynomial) -> fmpq_poly:
    """A copy of the coefficients in p's own basis."""
    return fmpq_poly(p._series)


def span_of(p: Polynomial) -> Interval | None:
    return p._span


def coefficient_list(p: Polynomial) -> list[fmpq]:
    return p._series.coeffs() or [fmpq(0)]


def rounded_to(p: Polynomial, unit: fmpq) -> Polynomial:
    """p with each coefficient moved to the nearest multiple of `unit`."""
    scaled = p._series / unit
    doubled = 2 * scaled.numer() + scaled.denom() * fmpz_poly([1] * len(scaled))
    return on_span(fmpq_poly(doubled // (2 * scaled.denom())) * unit, p._span)


def in_doubles(p: Polynomial) -> Polynomial:
    """p with each coefficient moved to the nearest double."""
    return on_span(pack(map(nearest_double, coefficient_list(p))), p._span)


def local_variable(span: Interval) -> fmpq_poly:
    return fmpq_poly([-span.centre, 1]) / span.radius


def value_at(p: Polynomial, x: fmpq) -> fmpq:
    t = x if p._span is None else p._span.local(x)
    within("length", p.degree * (t.height_bits() - 1) // 4, "the length of an exact value")
    return p._series(t) if p._span is None else chebyshev.evaluate(p._series, t)


def substitute(p: Polynomial, variable: fmpq_poly) -> fmpq_poly:
    """The monomial coefficients of p(variable)."""
    if p._span is not None:
        return chebyshev.expand(p._series, local_variable(p._span)(variable))
    bits = chebyshev.height(p._series) + int(p.degree * chebyshev.growth(variable))
    afford(p.degree * max(variable.degree(), 0) + 1, bits, "a substitution")
    return p._series(variable)


def reflect(p: Polynomial, total: fmpq) -> Polynomial:
    """The polynomial x -> p(total - x)."""
    if p._span is None:
        return Polynomial(substitute(p, fmpq_poly([total, -1])))
    return on_span(chebyshev.alternate(p._series), Interval(total - p._span.upper, total - p._span.lower))


def divide(p: Polynomial, divisor: Polynomial) -> Polynomial | None:
    """p / divisor in p's basis, or None if that is not a polynomial."""
    top, bottom = p._series, p._aligned(divisor)
    if bottom.degree() <= 0:
        return p / bottom[0] if bottom else None
    if p._span is not None:
        top, bottom = chebyshev.to_palindrome(top), chebyshev.to_palindrome(bottom)
    # Through the gcd, because the quotient of an inexact long division can be enormous.
    if top.gcd(bottom).degree() != bottom.degree():
        return None
    quotient = top // bottom
    return on_span(quotient if p._span is None else chebyshev.from_palindrome(quotient), p._span)


X = Polynomial([0, 1])
