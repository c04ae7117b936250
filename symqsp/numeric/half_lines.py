"""Carries a region with a finite end to the half-line t >= 0, and squares on that back again.

With t = u/v, where u and v are the factors of the ends, a polynomial of degree n is v^n F(t) over a positive
constant. If F is a sum of squares and of t times squares, that gives the form of Markov and Lukacs.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.poly import Poly
from ..kernel.exact.constants import Constant, Real
from ..kernel.exact.polynomials import RealPoly, polynomial_with
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.decompositions import Summand
from ..kernel.proofs.roundings import end_factor
from .polynomials import constant
from .reals import exact_product
from .weighted_squares import reduced, tidied


class OnHalfLine(NamedTuple):
    """weight t^power s(t)^2, where the power is 0 or 1."""

    weight: Real
    power: int
    s: fmpq_poly


def even_parts(squares: Iterable[tuple[fmpq, Poly]]) -> list[OnHalfLine]:
    """The terms of F, from squares in y that add up to F(y^2). The odd powers of y must cancel."""
    return [
        OnHalfLine(weight, power, fmpq_poly(s.monomials().coeffs()[power::2]))
        for weight, s in squares
        for power in (0, 1)
    ]


class HalfLine:
    """For polynomials of one degree. F is the kernel's half-line form."""

    def __init__(self, region: AnyRegion, degree: int) -> None:
        self._region, self._degree = region, degree
        self._is_bounded = len(region.ends()) == 2
        self._u = end_factor(region, 0 if region.upper is None else 1)
        self._v = end_factor(region, 0) if self._is_bounded else constant(1)
        self._bases: dict[int, list[RealPoly]] = {}

    def form(self, g: RealPoly) -> RealPoly:
        """F, for a g in powers of x."""
        ends = self._region.ends()
        if self._is_bounded:
            top, bottom = polynomial_with(ends[::-1]), polynomial_with([fmpq(1), fmpq(1)])
        else:
            top, bottom = polynomial_with([*ends, fmpq(1 if self._region.upper is None else -1)]), constant(1)
        return _combination(g.coefficients(), _basis(top, bottom, self._degree))

    def folded(self, terms: Iterable[OnHalfLine]) -> list[Summand]:
        """The terms of g, from those of F. Like terms are added up, and most squares are monic."""
        weights: dict[tuple[int, tuple[fmpq, ...]], Real] = {}
        for weight, power, s in terms:
            if s and (isinstance(weight, Constant) or weight):
                lead = s.leading_coefficient()
                key = power, tuple((s / lead).coeffs())
                weights[key] = weights.get(key, fmpq(0)) + weight * lead**2
        ends = self._region.ends()
        scale = tidied(ends[1] - ends[0]) ** -self._degree if self._is_bounded else fmpq(1)
        return [self._summand(weight * scale, *key) for key, weight in weights.items()]

    def _summand(self, weight: Real, power: int, coefficients: Sequence[fmpq]) -> Summand:
        half, spare = divmod(self._degree - power, 2)
        if half not in self._bases:
            self._bases[half] = _basis(self._u, self._v, half)
        s = _combination(coefficients, self._bases[half])
        lead = s.coefficients()[-1]
        if isinstance(lead, fmpq):
            weight, s = weight * lead**2, exact_product(s, constant(1 / lead))
        has_u, has_v = bool(power) or None, bool(spare and self._is_bounded) or None
        at_lower, at_upper = (has_u, None) if self._region.upper is None else (has_v, has_u)
        return Summand(tidied(weight), s, at_lower, at_upper)


def _basis(u: RealPoly, v: RealPoly, degree: int) -> list[RealPoly]:
    """The products u^k v^(degree - k)."""

    def powers(f: RealPoly) -> list[RealPoly]:
        found: list[RealPoly] = [constant(1)]
        for _ in range(degree):
            found.append(_times(found[-1], f))
        return found

    return list(map(_times, powers(u), powers(v)[::-1]))


def _times(f: RealPoly, g: RealPoly) -> RealPoly:
    product = exact_product(f, g)
    return product if isinstance(product, Poly) else reduced(product)


def _combination(coefficients: Sequence[Real], basis: Sequence[RealPoly]) -> RealPoly:
    rational, others = fmpq_poly(), []
    for c, f in zip(coefficients, basis, strict=False):
        if isinstance(c, fmpq) and isinstance(f, Poly):
            rational += f.terms * c
        else:
            others.append((c, f.coefficients()))
    if not others:
        return Poly(rational)
    total: list[Real] = [rational[k] for k in range(1 + max(f.degree for f in basis))]
    for c, column in others:
        for k, entry in enumerate(column):
            total[k] += c * entry
    return reduced(polynomial_with(total))
