"""Calls a polynomial on another library's number, and returns the value in that library's terms."""

from typing import Any

from flint import acb, arb, fmpq

from ..kernel.errors import InputError, excerpt
from ..kernel.exact.circles import ComplexPoly, parts_of
from ..kernel.exact.constants import Real, node_of
from ..kernel.exact.polynomials import RealPoly, in_basis, value_at
from .constants import to_real
from .evaluation import DOUBLE_BITS, PolynomialValues
from .rationals import to_float, to_rational
from .reals import simplest
from .symbolic import is_sympy, sympy_expression


def is_array(x: Any) -> bool:
    """A list counts as one, and a scalar of numpy's does not."""
    is_scalar = isinstance(x, str) or not hasattr(x, "__len__")
    return isinstance(x, list | tuple) or (hasattr(x, "__array__") and not is_scalar and not is_sympy(x))


def has_own_kind(x: Any) -> bool:
    """Whether `value_like` takes it."""
    is_mpmath = hasattr(x, "context") and (hasattr(x, "_mpf_") or hasattr(x, "_mpc_"))
    return is_mpmath or is_sympy(x) or isinstance(x, arb | acb)


def value_like(p: RealPoly | ComplexPoly, x: Any) -> Any:
    """p(x), for one of sympy's expressions, a ball, or one of mpmath's numbers."""
    if is_sympy(x):
        return _in_sympy(p, x)
    series = PolynomialValues(p)
    if isinstance(x, arb | acb):
        ball = series.over(acb(x))
        return ball.real if series.is_real and isinstance(x, arb) else ball
    parts = series.rounded(to_rational(x.real), to_rational(x.imag), x.context.prec)
    real, imag = (x.context.fdiv(int(part.p), int(part.q)) for part in parts)
    return real if series.is_real and hasattr(x, "_mpf_") else x.context.mpc(real, imag)


def as_complex(series: PolynomialValues, real: Real, imag: Real) -> complex:
    return complex(*map(to_float, series.rounded(real, imag, DOUBLE_BITS)))


def values_on(p: RealPoly | ComplexPoly, points: Any, at_object: Any) -> Any:
    """At each entry. Entries that are not numpy's numbers, such as Fractions, go to `at_object`."""
    import numpy as np

    array = np.asarray(points)
    if array.dtype.kind not in "iufc":
        values = np.vectorize(at_object, otypes=[object if isinstance(p, RealPoly) else complex])(array)
    else:
        values = PolynomialValues(p).on_array(array.astype(complex if array.dtype.kind == "c" else float))
    return np.ma.array(values, mask=points.mask) if np.ma.isMaskedArray(points) else values


def in_powers(p: RealPoly | ComplexPoly, x: Any) -> Any:
    """The sum of p's exact coefficients times the powers of one of sympy's expressions."""
    import sympy

    if isinstance(p, RealPoly):
        coefficients, lowest_power = list(map(_sympy_number, in_basis(p, None).coefficients())), 0
    else:
        pairs = zip(*parts_of(p), strict=True)
        coefficients = [_sympy_number(real) + sympy.I * _sympy_number(imag) for real, imag in pairs]
        lowest_power = p.lowest_power
    return sympy.Add(*(c * x**k for k, c in enumerate(coefficients, lowest_power) if c != 0))


def _sympy_number(value: Real) -> Any:
    return sympy_expression(node_of(value))


def _in_sympy(p: RealPoly | ComplexPoly, x: Any) -> Any:
    import sympy

    if x.is_Poly and isinstance(p, RealPoly):
        return sympy.Poly(in_powers(p, x.as_expr()), *x.gens)
    if not isinstance(x, sympy.Expr) or x.is_Matrix:
        raise InputError(f"a polynomial has no value at {excerpt(x)}, which is not a scalar expression")
    if not x.is_number:
        return in_powers(p, x)
    if not x.is_finite and x.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
        raise InputError(f"{x} is not a finite number")
    if floats := x.atoms(sympy.Float):  # in which the powers would cancel
        bits = max(each._prec for each in floats)
        across, up = map(to_real, x.as_real_imag())
        parts = PolynomialValues(p).rounded(across, up, bits)
        real, imag = (sympy.Float(_sympy_number(part), precision=bits) for part in parts)
        return real + sympy.I * imag if parts[1] else real
    if isinstance(p, RealPoly):
        try:
            point = to_real(x)
        except InputError:  # it is complex, or has a function that only sympy knows
            return sympy.expand(in_powers(p, x))
        return _sympy_number(simplest(value_at(p, point)))
    if x.is_zero:
        PolynomialValues(p).at(fmpq(0), fmpq(0), DOUBLE_BITS)  # refuses a negative power
    return sympy.expand(in_powers(p, x))
