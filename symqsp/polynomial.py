"""The public polynomials: the kernel's, with Python's numbers, conversions and printing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, cast, overload

from flint import acb, arb, fmpq, fmpq_poly

from .kernel.arithmetic import chebyshev
from .kernel.arithmetic.poly import Poly
from .kernel.errors import InputError, excerpt
from .kernel.exact.circles import ComplexPoly, parts_of
from .kernel.exact.constants import Real, node_of
from .kernel.exact.polynomials import RealPoly, in_basis, polynomial_with, value_at, with_parts
from .kernel.proofs.originals import difference
from .numeric.algebra import composition, division, power
from .numeric.calls import as_complex, has_own_kind, in_powers, is_array, value_like, values_on
from .numeric.constants import format_real, to_real
from .numeric.evaluation import PolynomialValues
from .numeric.latex import formula, short_formula
from .numeric.polynomials import (
    basis_of,
    basis_span,
    complex_array,
    complex_terms_text,
    polynomial_text,
    power_of_z,
)
from .numeric.rationals import Number, format_number, is_complex, to_float, to_fraction
from .numeric.reals import (
    approximant,
    exact_derivative,
    exact_product,
    exact_sum,
    only_rational,
    simplest,
    trimmed,
)
from .numeric.symbolic import sympy_expression

if TYPE_CHECKING:
    import mpmath
    import numpy as np
    import sympy
    from numpy.typing import NDArray

Exact: TypeAlias = "Fraction | sympy.Expr"  # a rational is always a Fraction
Given: TypeAlias = "Number | sympy.Expr"  # text may be any constant, such as "sqrt(2)/2"
Domain = str | Sequence[Number]  # "A:B", or the two ends

# A repr shows the coefficients only up to this degree and this many bits, so that it stays readable.
_REPR_DEGREE, _REPR_BITS = 12, 800
_GUARD_BITS = 64  # to which a constant is known beyond the float that it is rounded to


class _Formula:
    """What lets sympy and a notebook take a polynomial for a formula."""

    __slots__ = ()
    _poly: RealPoly | ComplexPoly
    _op_priority = 20.0  # above that of sympy's numbers, so that sqrt(2) * p is left to p

    def _sympy_(self) -> "sympy.Expr":
        import sympy

        return in_powers(self._poly, sympy.Symbol("x" if isinstance(self._poly, RealPoly) else "z"))

    def _latex(self, printer: object) -> str:
        return formula(self._poly)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {short_formula(self._poly)}$"


class Polynomial(_Formula):
    """A polynomial in x with exact coefficients, lowest degree first.

    A coefficient is a Fraction if it is rational, and otherwise one of sympy's numbers.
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
    _poly: RealPoly

    def __init__(
        self,
        coefficients: Iterable[Given] | fmpq_poly,
        basis: str = "monomial",
        domain: Domain | None = None,
    ) -> None:
        span = basis_span(basis, domain)
        if isinstance(coefficients, str | bytes):
            raise InputError("give a list of coefficients, or use read_polynomial for an expression")
        if isinstance(coefficients, fmpq_poly):
            p: RealPoly = Poly(fmpq_poly(coefficients), span)  # a copy, as FLINT's can be altered
        else:
            p = trimmed(polynomial_with(map(to_real, coefficients), span))
        object.__setattr__(self, "_poly", p)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Polynomial is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Polynomial is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return Polynomial, (list(map(format_real, self._poly.coefficients())), self.basis, self.domain)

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
    def coefficients(self) -> tuple[Exact, ...]:
        """In this basis, lowest degree first."""
        return tuple(map(to_exact, self._poly.coefficients()))

    @property
    def degree(self) -> int:
        """The degree; 0 for every constant, zero included."""
        return self._poly.degree

    @overload
    def __call__(self, x: "Polynomial") -> "Polynomial": ...
    @overload
    def __call__(self, x: arb) -> arb: ...
    @overload
    def __call__(self, x: acb) -> acb: ...
    @overload
    def __call__(self, x: Number) -> Exact: ...
    @overload
    def __call__(self, x: "complex | ComplexNumber") -> complex: ...
    @overload
    def __call__(self, x: "list[Any] | tuple[Any, ...] | NDArray[Any]") -> "NDArray[Any]": ...
    @overload
    def __call__(self, x: "sympy.Expr | mpmath.mpf | mpmath.mpc") -> Any: ...
    def __call__(self, x: Any) -> Any:
        """The value at x, which is exact for text and for Python's real numbers.

        A Polynomial, a sympy expression, an array, a complex number, an mpmath number or a ball gives a
        value of its own kind. A ball holds every value on the ball that was given.

        >>> p = Polynomial([0, 0, 3, -2])
        >>> print(p(Polynomial([1, -1])), p(1j), p([0.5, 2]), sep="; ")
        1 - 3x^2 + 2x^3; (-3+2j); [ 0.5 -4. ]
        """
        if isinstance(x, Polynomial):
            return wrap(composition(self._poly, x._poly))
        if is_array(x) or has_own_kind(x) or is_complex(x) or isinstance(x, ComplexNumber):
            return _value(self, x)
        return to_exact(simplest(value_at(self._poly, to_real(x))))

    def derivative(self) -> "Polynomial":
        return wrap(exact_derivative(self._poly))

    def to_monomial(self) -> "Polynomial":
        """The same function in the monomial basis."""
        return wrap(in_basis(self._poly, None))

    def to_chebyshev(self, domain: Domain | None = None) -> "Polynomial":
        """The same function in the Chebyshev basis of `domain`, by default [-1, 1]."""
        return wrap(in_basis(self._poly, basis_span("chebyshev", domain)))

    def to_flint(self) -> fmpq_poly:
        """The monomial coefficients, as a new fmpq_poly. They must be rational."""
        return fmpq_poly(only_rational(self._poly).monomials())

    def to_sympy(self) -> "sympy.Poly":
        """An exact `sympy.Poly` in the symbol x."""
        import sympy

        coefficients = [sympy_expression(node_of(c)) for c in in_basis(self._poly, None).coefficients()]
        return sympy.Poly(
            coefficients[::-1], sympy.Symbol("x"), domain="QQ" if isinstance(self._poly, Poly) else "EX"
        )

    def to_mpmath(self) -> "list[mpmath.mpf]":
        """The coefficients in this basis, lowest first, rounded to mpmath's current precision."""
        import mpmath

        near = (approximant(c, mpmath.mp.prec + _GUARD_BITS) for c in self._poly.coefficients())
        return [mpmath.fdiv(int(c.p), int(c.q)) for c in near]

    def to_numpy(self) -> "np.polynomial.Polynomial | np.polynomial.Chebyshev":
        """A `numpy.polynomial` series in this basis, rounded to doubles: no proof carries over."""
        from numpy import polynomial

        doubles = [to_float(approximant(c, 2 * _GUARD_BITS)) for c in self._poly.coefficients()]
        if self._poly.span is None:
            return polynomial.Polynomial(doubles)
        return polynomial.Chebyshev(doubles, domain=[to_float(end) for end in self._poly.span])

    def __add__(self, other: "Polynomial | Given") -> "Polynomial":
        return wrap(exact_sum(self._poly, _operand(other)))

    __radd__ = __add__

    def __neg__(self) -> "Polynomial":
        return self * -1

    def __sub__(self, other: "Polynomial | Given") -> "Polynomial":
        return self + -wrap(_operand(other))

    def __rsub__(self, other: Given) -> "Polynomial":
        return -self + other

    def __mul__(self, other: "Polynomial | Given") -> "Polynomial":
        return wrap(exact_product(self._poly, _operand(other)))

    __rmul__ = __mul__

    def __truediv__(self, divisor: Given) -> "Polynomial":
        return self * wrap(polynomial_with([1 / to_real(divisor)]))

    def __pow__(self, exponent: int) -> "Polynomial":
        whole = to_real(exponent)
        if not isinstance(whole, fmpq) or whole.q != 1 or whole < 0:
            raise InputError(f"a polynomial's exponent is a whole number from 0 up, not {excerpt(exponent)}")
        return wrap(power(self._poly, int(whole)))

    def __divmod__(self, other: "Polynomial | Given") -> "tuple[Polynomial, Polynomial]":
        divisor = wrap(_operand(other))
        if not divisor:
            raise ZeroDivisionError("division by the zero polynomial")
        quotient, remainder = division(self._poly, divisor._poly)
        return wrap(quotient), wrap(remainder)

    def __floordiv__(self, other: "Polynomial | Given") -> "Polynomial":
        return divmod(self, other)[0]

    def __mod__(self, other: "Polynomial | Given") -> "Polynomial":
        return divmod(self, other)[1]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        if isinstance(self._poly, Poly) and isinstance(other._poly, Poly):
            return self._poly == other._poly
        return not self - other

    def __hash__(self) -> int:
        return hash(self.degree)  # which neither the basis nor the way of writing a constant changes

    def __bool__(self) -> bool:
        return bool(self._poly) if isinstance(self._poly, Poly) else any(self._poly.coefficients())

    def __repr__(self) -> str:
        p = self._poly
        where = "" if p.span is None else f", 'chebyshev', {tuple(map(format_number, p.span))}"
        if p.degree > _REPR_DEGREE or _bits_written(p) > _REPR_BITS:
            return f"<Polynomial of degree {p.degree}{where}>"
        return f"Polynomial({list(map(format_real, p.coefficients()))}{where})"

    def __str__(self) -> str:
        """The polynomial as an expression that symqsp reads back."""
        return polynomial_text(self._poly)


@dataclass(frozen=True)
class ComplexNumber:
    """An exact complex number. Each part is a Fraction, or one of sympy's numbers. `complex()` rounds it."""

    real: Exact
    imag: Exact

    def __complex__(self) -> complex:
        return complex(*(to_float(approximant(to_real(c), 2 * _GUARD_BITS)) for c in (self.real, self.imag)))

    def __str__(self) -> str:
        return complex_terms_text({0: (to_real(self.real), to_real(self.imag))})


class ComplexPolynomial(_Formula):
    """The sum of (real[k] + i imag[k]) z^(lowest_power + k), for z on the unit circle.

    A part is a Fraction if it is rational, and otherwise one of sympy's numbers. Two polynomials are equal
    when they are the same function.

    >>> p = ComplexPolynomial(["1/2", 0, 0], [0, 0, "1/4"], lowest_power=-1)
    >>> print(p)
    1/2 z^-1 + 1/4 i z
    >>> p(1j)
    (-0.25-0.5j)
    """

    __slots__ = ("_poly",)
    _poly: ComplexPoly
    basis = "circle"

    def __init__(self, real: Iterable[Given], imag: Iterable[Given] = (), lowest_power: int = 0) -> None:
        if isinstance(real, str | bytes) or isinstance(imag, str | bytes):
            raise InputError("give lists of coefficients, or use read_polynomial for an expression")
        a, b = (trimmed(polynomial_with(map(to_real, part))) for part in (real, imag))
        object.__setattr__(self, "_poly", with_parts(a, b, power_of_z(lowest_power)))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a ComplexPolynomial is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a ComplexPolynomial is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return ComplexPolynomial, (*self._texts(), self.lowest_power)

    def _texts(self) -> list[list[str]]:
        return [list(map(format_real, part)) for part in parts_of(self._poly)]

    @property
    def real(self) -> tuple[Exact, ...]:
        return tuple(map(to_exact, parts_of(self._poly)[0]))

    @property
    def imag(self) -> tuple[Exact, ...]:
        return tuple(map(to_exact, parts_of(self._poly)[1]))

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
    def __call__(self, z: arb | acb) -> acb: ...
    @overload
    def __call__(self, z: "Sequence[complex] | NDArray[Any]") -> "NDArray[np.complex128]": ...
    @overload
    def __call__(self, z: "sympy.Expr | mpmath.mpf | mpmath.mpc") -> Any: ...
    def __call__(self, z: Any) -> Any:
        """The value at z, as a complex double.

        A sympy expression, an array, an mpmath number or a ball gives a complex value of its own kind.
        """
        return _value(self, z)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ComplexPolynomial):
            return NotImplemented
        return not wrap_complex(cast(ComplexPoly, difference(self._poly, other._poly)))

    def __hash__(self) -> int:
        # The highest power, which neither padding with zeros nor the way of writing a constant changes.
        width = max(trimmed(part).degree for part in (self._poly.real, self._poly.imag))
        return hash(self.lowest_power + width if self else 0)

    def __bool__(self) -> bool:
        return bool(wrap(self._poly.real) or wrap(self._poly.imag))

    def __repr__(self) -> str:
        p = self._poly
        if p.width > _REPR_DEGREE or max(_bits_written(p.real), _bits_written(p.imag)) > _REPR_BITS:
            return f"<ComplexPolynomial with the powers {self.lowest_power} to {self.degree}>"
        real, imag = self._texts()
        return f"ComplexPolynomial({real}, {imag}, {self.lowest_power})"

    def __str__(self) -> str:
        """The polynomial as an expression that symqsp reads back."""
        pairs = zip(*parts_of(self._poly), strict=True)
        return complex_terms_text(dict(enumerate(pairs, self.lowest_power)))


def wrap_complex(p: ComplexPoly) -> ComplexPolynomial:
    """The public form of the kernel's polynomial."""
    public = object.__new__(ComplexPolynomial)
    object.__setattr__(public, "_poly", p)
    return public


def wrap(p: RealPoly) -> Polynomial:
    """The public form of the kernel's polynomial."""
    public = object.__new__(Polynomial)
    object.__setattr__(public, "_poly", p)
    return public


def unwrap(p: Polynomial) -> RealPoly:
    """The kernel's form of a public polynomial."""
    return p._poly


def unwrap_complex(p: ComplexPolynomial) -> ComplexPoly:
    """The kernel's form of a public polynomial."""
    return p._poly


def to_exact(value: Real) -> Exact:
    """The public form of the kernel's number."""
    if isinstance(value, fmpq):
        return to_fraction(value)
    number = sympy_expression(value.node)
    return Fraction(int(number.p), int(number.q)) if number.is_Rational else number


def _value(p: Polynomial | ComplexPolynomial, x: Any) -> Any:
    """Of the same kind as x, or else a complex double."""
    if is_array(x):
        return values_on(p._poly, x, p)
    if has_own_kind(x):
        return value_like(p._poly, x)
    real, imag = (x.real, x.imag) if is_complex(x) or isinstance(x, ComplexNumber) else (x, 0)
    return as_complex(PolynomialValues(p._poly), to_real(real), to_real(imag))


def _operand(other: "Polynomial | Given") -> RealPoly:
    return unwrap(other) if isinstance(other, Polynomial) else polynomial_with([to_real(other)])


def _bits_written(p: RealPoly) -> int:
    """About those of its longest coefficient. A character is a little over 3."""
    return (
        chebyshev.height(p.terms) if isinstance(p, Poly) else 3 * max(len(str(c)) for c in p.coefficients())
    )
