"""Rounding and writing the kernel's polynomials."""

import re
from array import array
from collections.abc import Iterable, Mapping
from typing import Any, overload

from flint import fmpq, fmpq_poly, fmpz_poly

from ..kernel.arithmetic.chebyshev import to_palindrome
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval
from ..kernel.arithmetic.numbers import HALF, abbreviate
from ..kernel.arithmetic.poly import DoublePoly, Poly, Scalar
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import Constant, Real
from ..kernel.exact.polynomials import RealPoly, polynomial_with, with_parts
from ..kernel.limits import within
from .rationals import to_float, to_rational
from .reals import approximant
from .regions import to_interval

LONGEST_LISTED = 100_000  # a degree past which a document packs its doubles
_DOUBLE_BITS = 128  # to which a constant is known before it is rounded to a double
BASES = ("monomial", "chebyshev")


def basis_of(p: RealPoly) -> str:
    return "monomial" if p.span is None else "chebyshev"


def basis_span(basis: str, domain: Any) -> Interval | None:
    """The span that a user's basis and domain stand for."""
    if basis not in BASES:
        raise InputError(f"unknown basis {excerpt(basis)}; choose monomial or chebyshev")
    if basis == "chebyshev":
        return SYMMETRIC if domain is None else to_interval(domain)
    if domain is not None:
        raise InputError("a domain belongs to the Chebyshev basis only")
    return None


def constant(value: Scalar) -> Poly:
    return Poly(fmpq_poly([value]))


def local_variable(span: Interval) -> fmpq_poly:
    """The t that runs over [-1, 1] as x runs over the span."""
    return fmpq_poly([-span.centre, 1]) / span.radius


def rounded_to(p: Poly, unit: fmpq) -> Poly:
    """p with each coefficient moved to the nearest multiple of `unit`."""
    scaled = p.terms / unit
    ones, denominator = fmpz_poly([1] * len(scaled)), scaled.denom()
    # FLINT's quotient is the floor only where the dividend is not a small negative number, so all are raised.
    raised = 2 * scaled.numer() + denominator * ones
    offset = ones * ((1 << raised.height_bits()) // denominator + 1)
    nearest = (raised + 2 * denominator * offset) // (2 * denominator) - offset
    return Poly(fmpq_poly(nearest) * unit, p.span)


def in_doubles(p: RealPoly) -> DoublePoly:
    """p with each coefficient moved to the nearest double."""
    if isinstance(p, DoublePoly):
        return p
    if not isinstance(p, Poly):
        return DoublePoly(
            array("d", (to_float(approximant(c, _DOUBLE_BITS)) for c in p.coefficients())), p.span
        )
    numerators, denominator = p.terms.numer().coeffs(), int(p.terms.denom())
    try:
        return DoublePoly(array("d", [int(c) / denominator for c in numerators] or [0]), p.span)
    except OverflowError:
        raise InputError("a coefficient is too large for a double") from None


def exact_doubles(p: Poly) -> "array[float] | None":
    """The coefficients, if they are all doubles."""
    if p.doubles:
        return p.doubles
    if int(p.terms.denom()).bit_count() != 1:  # a double's denominator is a power of 2
        return None
    try:
        rounded = in_doubles(p)
    except InputError:
        return None
    return rounded.doubles if rounded == p else None


def of_square(f: Poly) -> Poly:
    """y -> f(y^2). In the Chebyshev bases of [0, 1] and [-1, 1], T_k(2y^2 - 1) is T_2k(y)."""
    return Poly(f.on(UNIT).terms(fmpq_poly([0, 0, 1])), SYMMETRIC)


@overload
def laurent_of_series(real: Poly, imag: Poly, degree: int) -> CirclePoly: ...
@overload
def laurent_of_series(real: RealPoly, imag: RealPoly, degree: int) -> ComplexPoly: ...
def laurent_of_series(real: RealPoly, imag: RealPoly, degree: int) -> ComplexPoly:
    """The powers -degree to degree of z, for these two Chebyshev series in x = (z + 1/z)/2."""
    return with_parts(_palindrome(real, degree), _palindrome(imag, degree), -degree)


def _palindrome(p: RealPoly, degree: int) -> RealPoly:
    """z^degree p((z + 1/z)/2), from T_k(x) = (z^k + z^-k)/2."""
    if isinstance(p, Poly):
        return Poly(to_palindrome(p.terms).left_shift(degree - p.degree))
    first, *others = p.coefficients()
    halves = [c * HALF for c in others]
    return polynomial_with([*[fmpq(0)] * (degree - p.degree), *halves[::-1], first, *halves])


def coefficient(p: Poly, index: int) -> fmpq:
    return to_rational(p.doubles[index]) if p.doubles else p.terms[index]


def polynomial_text(p: RealPoly) -> str:
    """An expression that symqsp reads back."""
    return terms_text(dict(enumerate(p.coefficients())), p.span)


def terms_text(terms: Mapping[int, Real], span: Interval | None) -> str:
    """The sum of these terms, by index, in the basis of the span."""
    t = local_variable(span or SYMMETRIC)
    inner = _terms([(t[1], "x"), (t[0], "")])

    def name(k: int) -> str:
        return f"T_{k}({inner})" if span and k else _power_text("x", k)

    return _terms((c, name(k)) for k, c in terms.items())


def complex_terms_text(terms: Mapping[int, tuple[Real, Real]]) -> str:
    """An expression in z that symqsp reads back, from each power's real and imaginary part."""

    def term(k: int, a: Real, b: Real) -> tuple[Real, str]:
        power = _power_text("z", k)
        if is_written(a) and is_written(b):
            return fmpq(1), f"({_terms([(a, ''), (b, 'i')])}) {power}".strip()
        if is_written(b):
            return b, f"i {power}".strip()
        return a, power

    return _terms(term(k, *c) for k, c in terms.items())


def is_written(c: Real) -> bool:
    """Whether a coefficient has a term. Every constant has, since it may be hard to tell from 0."""
    return isinstance(c, Constant) or bool(c)


def _power_text(variable: str, power: int) -> str:
    if power == 0:
        return ""
    return variable if power == 1 else f"{variable}^{power}"


def _terms(terms: Iterable[tuple[Real, str]]) -> str:
    """The sum of each coefficient times what is named."""
    return signed_sum(
        _constant_term(c, name) if isinstance(c, Constant) else (c, _term(abs(c), name))
        for c, name in terms
        if is_written(c)
    )


def _constant_term(c: Constant, name: str) -> tuple[fmpq, str]:
    """Its sign as it is written, and the text after that. Brackets keep 1/pi x from being misread."""
    is_sum = c.node.operation == "sum"
    is_negated = not is_sum and str(c).startswith("-")
    text = str(c).removeprefix("-") if is_negated else str(c)
    is_bracketed = is_sum or (bool(name) and bool(re.search(r"[/^]", text)))
    return fmpq(-1 if is_negated else 1), f"{f'({text})' if is_bracketed else text} {name}".strip()


def signed_sum(terms: Iterable[tuple[fmpq, str]], gap: str = " ") -> str:
    """The sum of terms, each given as its coefficient and the text of its modulus. `gap` precedes a sign."""
    pieces: list[str] = []
    for c, text in terms:
        if pieces:
            pieces.append(f"{gap}- " if c < 0 else f"{gap}+ ")
        elif c < 0:
            pieces.append("-")
        pieces.append(text)
    return "".join(pieces) or "0"


def _term(c: fmpq, name: str) -> str:
    is_small_fraction = 1 < c.q < 1000 and c.height_bits() < 14  # which reads better than its decimal
    number = str(c) if is_small_fraction else abbreviate(c)
    if not name:
        return number
    if number == "1":
        return name
    if number.isdigit() and not name.startswith("T"):
        return number + name
    return f"{number} {name}"


def complex_array(p: ComplexPoly) -> Any:
    """The coefficients, rounded to numpy's complex doubles."""
    import numpy as np

    values = np.zeros(p.width + 1, dtype=complex)
    for column, part in ((values.real, p.real), (values.imag, p.imag)):
        doubles = in_doubles(part).doubles
        column[: len(doubles)] = doubles
    return values


def power_of_z(value: Any) -> int:
    """A power of z, within the limit on the degree."""
    power = to_rational(value)
    if power.q != 1:
        raise InputError(f"a power of z must be a whole number, not {excerpt(value)}")
    within("degree", abs(int(power.p)), "a power of z")
    return int(power.p)
