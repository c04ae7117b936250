"""Rounding and writing the kernel's polynomials."""

from array import array
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.arithmetic.poly import DoublePoly, Poly, Scalar
from ..kernel.errors import InputError, excerpt
from ..kernel.limits import within
from .rationals import to_rational
from .regions import to_interval

LONGEST_LISTED = 100_000  # a degree past which a document packs its doubles
BASES = ("monomial", "chebyshev")


def basis_of(p: Poly) -> str:
    return BASES[p.span is not None]


def basis_span(basis: str, domain: Any) -> Interval | None:
    """The span that a user's basis and domain stand for."""
    if basis not in BASES:
        raise InputError(f"unknown basis {excerpt(basis)}; choose monomial or chebyshev")
    if basis == "monomial" and domain is not None:
        raise InputError("a domain belongs to the Chebyshev basis only")
    return None if basis == "monomial" else SYMMETRIC if domain is None else to_interval(domain)


def constant(value: Scalar) -> Poly:
    return Poly(fmpq_poly([value]))


def local_variable(span: Interval) -> fmpq_poly:
    return fmpq_poly([-span.centre, 1]) / span.radius


def rounded_to(p: Poly, unit: fmpq) -> Poly:
    """p with each coefficient moved to a multiple of `unit`, by less than a unit."""
    scaled = p.terms / unit
    doubled = 2 * scaled.numer() + scaled.denom() * fmpz_poly([1] * len(scaled))
    return Poly(fmpq_poly(doubled // (2 * scaled.denom())) * unit, p.span)


def in_doubles(p: Poly) -> DoublePoly:
    """p with each coefficient moved to the nearest double."""
    if isinstance(p, DoublePoly):
        return p
    numerators, denominator = p.terms.numer().coeffs(), int(p.terms.denom())
    try:
        return DoublePoly(array("d", [int(c) / denominator for c in numerators] or [0]), p.span)
    except OverflowError:
        raise InputError("a coefficient is too large for a double") from None


def exact_doubles(p: Poly) -> "array[float] | None":
    """The coefficients, if they are all doubles."""
    if not p.doubles and int(p.terms.denom()).bit_count() == 1:
        with suppress(InputError):
            return rounded.doubles if (rounded := in_doubles(p)) == p else None
    return p.doubles


def of_square(f: Poly) -> Poly:
    """y -> f(y^2). In the Chebyshev bases of [0, 1] and [-1, 1], T_k(2y^2 - 1) is T_2k(y)."""
    return Poly(f.on(UNIT).terms(fmpq_poly([0, 0, 1])), SYMMETRIC)


def coefficient(p: Poly, index: int) -> fmpq:
    return to_rational(p.doubles[index]) if p.doubles else p.terms[index]


def polynomial_text(p: Poly) -> str:
    """An expression that symqsp reads back."""
    return terms_text(dict(enumerate(p.coefficients())), p.span)


def terms_text(terms: Mapping[int, fmpq], span: Interval | None) -> str:
    t = local_variable(span or SYMMETRIC)
    inner = _terms([(t[1], "x"), (t[0], "")])

    def name(k: int) -> str:
        return "" if k == 0 else f"T_{k}({inner})" if span else "x" if k == 1 else f"x^{k}"

    return _terms((c, name(k)) for k, c in terms.items() if c)


def complex_terms_text(terms: Mapping[int, tuple[fmpq, fmpq]]) -> str:
    """An expression in z that symqsp reads back, from each power's real and imaginary part."""

    def term(k: int, a: fmpq, b: fmpq) -> tuple[fmpq, str]:
        power = "" if k == 0 else "z" if k == 1 else f"z^{k}"
        if a and b:
            return fmpq(1), f"({_terms([(a, ''), (b, 'i')])}) {power}".strip()
        return a + b, f"{'i' * bool(b)} {power}".strip()

    return _terms(term(k, *c) for k, c in terms.items())


def _terms(terms: Iterable[tuple[fmpq, str]]) -> str:
    text = ""
    for c, name in terms:
        if c:
            size = str(abs(c)) if 1 < c.q < 1000 and c.height_bits() < 14 else abbreviate(abs(c))
            gap = " " if name.startswith("T") or (name and not size.isdigit()) else ""
            text += (" - " if c < 0 else " + ") + (name if name and size == "1" else size + gap + name)
    return ("-" * text.startswith(" -") + text[3:]) or "0"


def padded_parts(p: CirclePoly) -> list[list[fmpq]]:
    """The real and the imaginary coefficients, in lists of one length."""
    return [part.coefficients() + [fmpq(0)] * (p.width - part.degree) for part in (p.real, p.imag)]


def complex_array(p: CirclePoly) -> Any:
    """The coefficients, rounded to numpy's complex doubles."""
    import numpy as np

    values = np.zeros(p.width + 1, dtype=complex)
    for column, part in ((values.real, p.real), (values.imag, p.imag)):
        doubles = in_doubles(part).doubles
        column[: len(doubles)] = doubles
    return values


def power_of_z(value: Any) -> int:
    """A power of z, within the limit on the degree."""
    if (power := to_rational(value)).q != 1:
        raise InputError(f"a power of z must be a whole number, not {excerpt(value)}")
    within("degree", abs(int(power.p)), "a power of z")
    return int(power.p)
