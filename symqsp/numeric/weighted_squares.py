"""The shape in which a weighted sum of squares is shown to a person."""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.poly import Poly
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import Expanded, RealPoly, expanded, nodes_in, polynomial_with
from ..kernel.exact.quotients import without_zero_top
from ..kernel.exact.remainders import rationaliser
from ..kernel.exact.towers import Tower
from ..kernel.proofs.signs import Square
from .reals import simplest, trimmed

Term = tuple[fmpq, fmpq_poly]  # w and s, for w s^2


def reduced(p: RealPoly) -> RealPoly:
    """In powers of x, with each coefficient expanded and reduced by the equations of its constants."""
    if isinstance(p, Poly):
        return p.on(None)
    tower = Tower(nodes_in(p))
    ring = tower.ring
    tops, bottom = expanded(p, ring)
    multiplier = rationaliser(bottom, tower)  # or else denominators multiply up, and never cancel
    *tops, bottom = (ring.reduced(c * multiplier) for c in (*without_zero_top(tops, tower), bottom))
    return trimmed(Expanded(tops, bottom).polynomial(ring))


def tidied(value: Real) -> Real:
    """The number, or its expanded form if that is no longer."""
    if isinstance(value, fmpq):
        return value
    (other,) = reduced(polynomial_with([value])).coefficients()
    return min(simplest(other), value, key=lambda each: len(str(each)))


def length_of(terms: Iterable[Term]) -> int:
    """Roughly the bits that it takes to write the terms, with a charge for each number."""
    numbers: list[fmpq] = [c for w, s in terms for c in (w, *s.coeffs()) if c]
    sizes: list[int] = [c.p.bit_length() + c.q.bit_length() + 8 for c in numbers]
    return sum(sizes)


def factored(squares: Sequence[Square], most_bits: int) -> tuple[fmpq_poly, list[Term]] | None:
    """h and monic s_i, in monomials, such that the sum is h^2 sum w_i s_i^2; None past `most_bits`."""
    if any(square.polynomial.degree > most_bits // 10 for square in squares):  # spare a long change of basis
        return None
    terms = [(t.weight, t.polynomial.monomials()) for t in squares if t.weight and t.polynomial]
    common = fmpq_poly()
    for _, s in terms:
        common = common.gcd(s)
    common = fmpq_poly(common.numer())
    cofactors = [(w, s // common) for w, s in terms]
    terms = [(w * s.leading_coefficient() ** 2, s / s.leading_coefficient()) for w, s in cofactors]
    return (common, terms) if length_of([(fmpq(0), common), *terms]) <= most_bits else None
