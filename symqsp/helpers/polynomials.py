"""Rounding and writing the kernel's polynomials."""

from collections.abc import Iterable
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval
from ..kernel.arithmetic.numbers import abbreviate
from ..kernel.arithmetic.poly import Poly, Scalar, pack
from ..kernel.errors import InputError, excerpt
from .rationals import nearest_double
from .regions import to_interval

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


def in_doubles(p: Poly) -> Poly:
    """p with each coefficient moved to the nearest double."""
    return Poly(pack(map(nearest_double, p.coefficients())), p.span)


def of_square(f: Poly) -> Poly:
    """y -> f(y^2). In the Chebyshev bases of [0, 1] and [-1, 1], T_k(2y^2 - 1) is T_2k(y)."""
    return Poly(f.on(UNIT).terms(fmpq_poly([0, 0, 1])), SYMMETRIC)


def polynomial_text(p: Poly) -> str:
    """An expression that symqsp reads back."""
    if p.span is None:
        names = ["", "x", *(f"x^{k}" for k in range(2, p.degree + 1))]
    else:
        t = local_variable(p.span)
        inner = _terms([(t[1], "x"), (t[0], "")])
        names = ["", *(f"T_{k}({inner})" for k in range(1, p.degree + 1))]
    return _terms(zip(p.terms.coeffs(), names, strict=False))


def _terms(terms: Iterable[tuple[fmpq, str]]) -> str:
    text = ""
    for c, name in terms:
        if c:
            size = str(abs(c)) if 1 < c.q < 1000 and c.height_bits() < 14 else abbreviate(abs(c))
            gap = " " if name.startswith("T") or (name and not size.isdigit()) else ""
            text += (" - " if c < 0 else " + ") + (name if name and size == "1" else size + gap + name)
    return ("-" * text.startswith(" -") + text[3:]) or "0"
