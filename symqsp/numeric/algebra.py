"""Powers, composition and long division of exact polynomials."""

from flint import fmpq

from ..kernel.arithmetic import chebyshev
from ..kernel.arithmetic.poly import Poly
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly, in_basis, polynomial_with
from ..kernel.limits import afford, within
from .reals import collected, exact_product, exact_sum


def power(p: RealPoly, exponent: int) -> RealPoly:
    """By repeated squaring, in the basis of p."""
    within("degree", p.degree * exponent, "the degree")
    within("exponent", 0 if p.degree else exponent, "an exponent")
    result = polynomial_with([fmpq(1)], p.span)
    for bit in f"{exponent:b}":
        result = exact_product(result, result)
        if bit == "1":
            result = exact_product(result, p)
    return result


def composition(p: RealPoly, q: RealPoly) -> RealPoly:
    """p(q(x)), in the basis of q."""
    within("degree", p.degree * q.degree, "the degree")
    if isinstance(p, Poly) and isinstance(q, Poly):
        return Poly(p.substitute(q.monomials())).on(q.span)
    inner, result = in_basis(q, None), polynomial_with([fmpq(0)])
    for c in reversed(in_basis(p, None).coefficients()):  # Horner's rule
        result = exact_sum(exact_product(inner, result), polynomial_with([c]))
    return in_basis(result, q.span)


def division(p: RealPoly, divisor: RealPoly) -> tuple[RealPoly, RealPoly]:
    """The quotient and the remainder, in the basis of p. The divisor must not be 0."""
    top, bottom = in_basis(p, None), in_basis(divisor, None)
    steps = max(top.degree - bottom.degree + 1, 0)
    quotient: RealPoly
    remainder: RealPoly
    if isinstance(top, Poly) and isinstance(bottom, Poly):
        growth = chebyshev.height(bottom.terms) * (steps if bottom.degree else 1)
        afford(top.degree + 1, chebyshev.height(top.terms) + growth, "a quotient")
        quotient, remainder = map(Poly, divmod(top.terms, bottom.terms))
    else:
        afford(steps**2 * (bottom.degree + 1), steps, "a quotient")
        quotient, remainder = _long_division([*top.coefficients()], [*bottom.coefficients()])
    return in_basis(quotient, p.span), in_basis(remainder, p.span)


def _long_division(top: list[Real], bottom: list[Real]) -> tuple[RealPoly, RealPoly]:
    *lower, leading = bottom
    quotient: list[Real] = []
    while len(top) > len(lower):
        (c,) = collected(polynomial_with([top.pop() / leading])).coefficients()
        quotient.append(c)
        for k, b in enumerate(lower, len(top) - len(lower)):
            top[k] -= c * b
    return collected(polynomial_with(quotient[::-1])), collected(polynomial_with(top))
