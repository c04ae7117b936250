"""The public polynomials: the kernel's, with Python's numbers, conversions and printing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, cast, overload

from flint import fmpq, fmpq_poly

from .kernel.arithmetic import chebyshev
from .kernel.arithmetic.circle import CirclePoly
from .kernel.arithmetic.poly import Poly, pack
from .kernel.errors import InputError
from .numeric.polynomials import (
    basis_of,
    basis_span,
    complex_array,
    complex_terms_text,
    padded_parts,
    polynomial_text,
    power_of_z,
)
from .numeric.rationals import Number, format_number, to_float, to_fraction, to_rational

if TYPE_CHECKING:
    import mpmath
    import numpy as np
    import sympy
    from numpy.typing import NDArray

Domain = str | Sequence[Number]  # "A:B", or the two ends

# A repr shows the coefficients only up to this degree and this many bits, so that it stays readable.
_REPR_DEGREE, _REPR_BITS = 12, 800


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

    __slots__ = ("_poly",)
    _poly: Poly

    def __init__(
        self,
        coefficients: Iterable[Number] | fmpq_poly,
        basis: str = "monomial",
        domain: Domain | None = None,
    ) -> None:
        span = basis_span(basis, domain)
        if isinstance(coefficients, str | bytes):
            raise InputError("give a list of coefficients, or use read_polynomial for an expression")
        terms = coefficients if isinstance(coefficients, fmpq_poly) else pack(map(to_rational, coefficients))
        object.__setattr__(self, "_poly", Poly(fmpq_poly(terms), span))  # a copy, as FLINT's can be altered

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Polynomial is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Polynomial is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return Polynomial, (self._poly.coefficients(), self.basis, self.domain)

    @property
    def basis(self) -> str:
        """Either monomial or chebyshev."""
        return basis_of(self._poly)

    @property
    def domain(self) -> tuple[Fraction, Fraction] | None:
        """The interval of the Chebyshev basis; None in the monomial basis."""
        span = self._poly.span
        return None if span is None else (to_fraction(span.lower), to_fraction(span.upper))

    @property
    def coefficients(self) -> tuple[Fraction, ...]:
        """In this basis, lowest degree first."""
        return tuple(map(to_fraction, self._poly.coefficients()))

    @property
    def degree(self) -> int:
        """The degree; 0 for every constant, zero included."""
        return self._poly.degree

    def __call__(self, x: Number) -> Fraction:
        """The exact value at x."""
        if getattr(x, "shape", ()):
            raise InputError("a Polynomial takes one number at a time; for an array, use to_numpy()")
        return to_fraction(self._poly(to_rational(x)))

    def derivative(self) -> "Polynomial":
        return wrap(self._poly.derivative())

    def to_monomial(self) -> "Polynomial":
        """The same function in the monomial basis."""
        return wrap(self._poly.on(None))

    def to_chebyshev(self, domain: Domain | None = None) -> "Polynomial":
        """The same function in the Chebyshev basis of `domain`, by default [-1, 1]."""
        return wrap(self._poly.on(basis_span("chebyshev", domain)))

    def to_flint(self) -> fmpq_poly:
        """The monomial coefficients, as a new fmpq_poly."""
        return fmpq_poly(self._poly.monomials())

    def to_sympy(self) -> "sympy.Poly":
        """An exact `sympy.Poly` in the symbol x."""
        import sympy

        coefficients = [sympy.Rational(int(c.p), int(c.q)) for c in self.to_flint().coeffs()]
        return sympy.Poly(coefficients[::-1] or [0], sympy.Symbol("x"), domain="QQ")

    def to_mpmath(self) -> "list[mpmath.mpf]":
        """The coefficients in this basis, lowest first, rounded to mpmath's current precision."""
        import mpmath

        return [mpmath.fdiv(int(c.p), int(c.q)) for c in self._poly.coefficients()]

    def to_numpy(self) -> "np.polynomial.Polynomial | np.polynomial.Chebyshev":
        """A `numpy.polynomial` series in this basis, rounded to doubles: no proof carries over."""
        from numpy import polynomial

        doubles = [to_float(c) for c in self._poly.coefficients()]
        if self._poly.span is None:
            return polynomial.Polynomial(doubles)
        return polynomial.Chebyshev(doubles, domain=[to_float(end) for end in self._poly.span])

    def __add__(self, other: "Polynomial | Number") -> "Polynomial":
        return wrap(self._poly + _operand(other))

    __radd__ = __add__

    def __neg__(self) -> "Polynomial":
        return wrap(0 - self._poly)

    def __sub__(self, other: "Polynomial | Number") -> "Polynomial":
        return wrap(self._poly - _operand(other))

    def __rsub__(self, other: Number) -> "Polynomial":
        return -self + other

    def __mul__(self, other: "Polynomial | Number") -> "Polynomial":
        return wrap(self._poly * _operand(other))

    __rmul__ = __mul__

    def __truediv__(self, divisor: Number) -> "Polynomial":
        return wrap(self._poly / to_rational(divisor))

    def __eq__(self, other: object) -> bool:
        return self._poly == other._poly if isinstance(other, Polynomial) else NotImplemented

    def __hash__(self) -> int:
        # Equal polynomials may differ in basis, so only what no basis changes is hashed.
        return hash((self.degree, self._poly(fmpq(0))))

    def __bool__(self) -> bool:
        return bool(self._poly)

    def __repr__(self) -> str:
        p = self._poly
        where = "" if p.span is None else f", 'chebyshev', {tuple(map(format_number, p.span))}"
        if p.degree > _REPR_DEGREE or chebyshev.height(p.terms) > _REPR_BITS:
            return f"<Polynomial of degree {p.degree}{where}>"
        return f"Polynomial({[format_number(c) for c in p.coefficients()]}{where})"

    def __str__(self) -> str:
        """The polynomial as an expression that symqsp reads back."""
        return polynomial_text(self._poly)


@dataclass(frozen=True)
class ComplexNumber:
    """An exact complex number. `complex()` rounds it."""

    real: Fraction
    imag: Fraction

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)

    def __str__(self) -> str:
        return complex_terms_text({0: (to_rational(self.real), to_rational(self.imag))})


class ComplexPolynomial:
    """The sum of (real[k] + i imag[k]) z^(lowest_power + k), with rational parts, for z on the unit circle.

    Two are equal when they are the same function.

    >>> p = ComplexPolynomial(["1/2", 0, 0], [0, 0, "1/4"], lowest_power=-1)
    >>> print(p)
    1/2 z^-1 + 1/4 i z
    >>> p(1j)
    (-0.25-0.5j)
    """

    __slots__ = ("_poly",)
    _poly: CirclePoly
    basis = "circle"

    def __init__(self, real: Iterable[Number], imag: Iterable[Number] = (), lowest_power: int = 0) -> None:
        if isinstance(real, str | bytes) or isinstance(imag, str | bytes):
            raise InputError("give lists of coefficients, or use read_polynomial for an expression")
        a, b = (Poly(pack(map(to_rational, part))) for part in (real, imag))
        object.__setattr__(self, "_poly", CirclePoly(a, b, power_of_z(lowest_power)))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a ComplexPolynomial is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a ComplexPolynomial is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return ComplexPolynomial, (self.real, self.imag, self.lowest_power)

    @property
    def real(self) -> tuple[Fraction, ...]:
        return tuple(map(to_fraction, padded_parts(self._poly)[0]))

    @property
    def imag(self) -> tuple[Fraction, ...]:
        return tuple(map(to_fraction, padded_parts(self._poly)[1]))

    @property
    def coefficients(self) -> tuple[ComplexNumber, ...]:
        """From the lowest power up."""
        return tuple(map(ComplexNumber, self.real, self.imag))

    @property
    def lowest_power(self) -> int:
        return self._poly.lowest_power

    @property
    def degree(self) -> int:
        """The highest power."""
        return self.lowest_power + self._poly.width

    def to_numpy(self) -> "NDArray[np.complex128]":
        """The coefficients from the lowest power up, as complex doubles: no proof carries over."""
        return cast("NDArray[np.complex128]", complex_array(self._poly))

    @overload
    def __call__(self, z: complex | Fraction | ComplexNumber) -> complex: ...
    @overload
    def __call__(self, z: "Sequence[complex] | NDArray[Any]") -> "NDArray[np.complex128]": ...
    def __call__(self, z: Any) -> Any:
        """The value at a number or an array, computed in doubles: no proof carries over."""
        import numpy as np

        z = np.asarray(complex(z) if isinstance(z, ComplexNumber) else z, dtype=complex)
        values = np.polyval(self.to_numpy()[::-1], z) * z**self.lowest_power
        return values if z.ndim else complex(values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ComplexPolynomial):
            return NotImplemented
        difference = self._poly - other._poly
        return not wrap_complex(difference)

    def __hash__(self) -> int:
        # The value at z = 1, which padding with zeros does not change.
        return hash((self._poly.real(fmpq(1)), self._poly.imag(fmpq(1))))

    def __bool__(self) -> bool:
        return bool(self._poly.real or self._poly.imag)

    def __repr__(self) -> str:
        p = self._poly
        height = max(chebyshev.height(p.real.terms), chebyshev.height(p.imag.terms))
        if p.width > _REPR_DEGREE or height > _REPR_BITS:
            return f"<ComplexPolynomial with the powers {self.lowest_power} to {self.degree}>"
        real, imag = (list(map(format_number, part)) for part in padded_parts(p))
        return f"ComplexPolynomial({real}, {imag}, {self.lowest_power})"

    def __str__(self) -> str:
        """The polynomial as an expression that symqsp reads back."""
        pairs = zip(*padded_parts(self._poly), strict=True)
        return complex_terms_text(dict(enumerate(pairs, self.lowest_power)))


def wrap_complex(p: CirclePoly) -> ComplexPolynomial:
    """The public form of the kernel's polynomial."""
    public = object.__new__(ComplexPolynomial)
    object.__setattr__(public, "_poly", p)
    return public


def wrap(p: Poly) -> Polynomial:
    """The public form of the kernel's polynomial."""
    public = object.__new__(Polynomial)
    object.__setattr__(public, "_poly", p)
    return public


def unwrap(p: Polynomial) -> Poly:
    """The kernel's form of a public polynomial."""
    return p._poly


def unwrap_complex(p: ComplexPolynomial) -> CirclePoly:
    """The kernel's form of a public polynomial."""
    return p._poly


def _operand(other: Polynomial | Number) -> Poly | fmpq:
    return unwrap(other) if isinstance(other, Polynomial) else to_rational(other)
