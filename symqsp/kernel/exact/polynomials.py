"""Polynomials whose coefficients are exact numbers."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..arithmetic.circle import CirclePoly
from ..arithmetic.intervals import Interval
from ..arithmetic.poly import Poly, pack
from ..limits import afford, within
from ..memory import Sealed
from ..targets.expressions import Node
from . import terms
from .constants import Constant, Real, from_node, is_shown_zero, node_of
from .rings import Ring


class ExactPoly(Sealed):
    """Like a Poly, with at least one coefficient that is a `Constant`. `polynomial_with` makes either.

    Its last coefficient may be a constant that is 0, so the `degree` is only an upper bound.
    """

    def __init__(self, coefficients: Sequence[Real], span: Interval | None) -> None:
        self._coefficients, self.span = tuple(coefficients), span
        self.degree = within("degree", len(coefficients) - 1, "the degree")
        self._seal()

    def coefficients(self) -> list[Real]:
        return list(self._coefficients)

    def __eq__(self, other: object) -> bool:
        """Whether they are written alike. Equal functions may not be."""
        if not isinstance(other, ExactPoly) or (self.span, self.degree) != (other.span, other.degree):
            return False
        pairs = zip(self._coefficients, other._coefficients, strict=True)
        return all(a is b or node_of(a) == node_of(b) for a, b in pairs)


RealPoly = Poly | ExactPoly
Columns = dict[tuple[int, ...], fmpq_poly]


class ExactCirclePoly(NamedTuple):
    """Like a CirclePoly, with at least one part that is an `ExactPoly`."""

    real: RealPoly
    imag: RealPoly
    lowest_power: int = 0

    @property
    def width(self) -> int:
        return max(self.real.degree, self.imag.degree)


def polynomial_with(coefficients: Iterable[Real], span: Interval | None = None) -> RealPoly:
    values = list(coefficients)
    while len(values) > 1 and isinstance(values[-1], fmpq) and not values[-1]:
        values.pop()
    rationals = [c for c in values if isinstance(c, fmpq)]
    return Poly(pack(rationals), span) if len(rationals) == len(values) else ExactPoly(values, span)


def with_parts(real: RealPoly, imag: RealPoly, lowest_power: int = 0) -> CirclePoly | ExactCirclePoly:
    if isinstance(real, Poly) and isinstance(imag, Poly):
        return CirclePoly(real, imag, lowest_power)
    return ExactCirclePoly(real, imag, lowest_power)


def nodes_in(*polynomials: RealPoly) -> list[Node]:
    """The coefficients that are constants."""
    exact = (p for p in polynomials if isinstance(p, ExactPoly))
    return [c.node for p in exact for c in p.coefficients() if isinstance(c, Constant)]


class Expanded(NamedTuple):
    """The coefficients tops[k]/bottom, lowest first. These belong to one ring."""

    tops: list[fmpq_mpoly]
    bottom: fmpq_mpoly

    def polynomial(self, ring: Ring, span: Interval | None = None) -> RealPoly:
        return polynomial_with([from_node(ring.node(top, self.bottom)) for top in self.tops], span)


def expanded(p: RealPoly, ring: Ring, span: Interval | None = None) -> Expanded:
    """p in powers of x, or in the basis of a span. The ring must have the atoms of `nodes_in`."""
    if isinstance(p, Poly):
        return Expanded([ring.one * c if c else ring.zero for c in p.on(span).coefficients()], ring.one)
    if p.span != span:
        afford(p.degree, p.degree, "a change of basis")
    tops, bottom = ring.over_one_bottom([ring.of(node_of(c)) for c in p.coefficients()])
    if p.span == span:
        return Expanded(tops, bottom)
    columns = columns_of(tops)
    afford(len(columns) * p.degree, p.degree, "a change of basis")
    changed = {monomial: Poly(f, p.span).on(span).terms for monomial, f in columns.items()}
    return Expanded(rows_of(changed, len(tops), ring), bottom)


def columns_of(tops: Sequence[fmpq_mpoly]) -> Columns:
    """The same coefficients as a rational polynomial for each monomial in the atoms, for FLINT to work on."""
    parts: dict[tuple[int, ...], dict[int, fmpq]] = {}
    for k, top in enumerate(tops):
        for monomial, c in top.terms():
            parts.setdefault(monomial, {})[k] = c
    return {monomial: pack(part.get(k, 0) for k in range(max(part) + 1)) for monomial, part in parts.items()}


def rows_of(columns: Columns, count: int, ring: Ring) -> list[fmpq_mpoly]:
    """The inverse of `columns_of`, with so many coefficients."""
    rows = ({monomial: c for monomial, f in columns.items() if (c := f[k])} for k in range(count))
    return list(map(ring.context.from_dict, rows))


def in_basis(p: RealPoly, span: Interval | None) -> RealPoly:
    """The same function in the basis of `span`."""
    if isinstance(p, Poly) or p.span == span:
        return p.on(span) if isinstance(p, Poly) else p
    ring = Ring(terms.atoms_of(nodes_in(p)))
    return expanded(p, ring, span).polynomial(ring, span)


def value_at(p: RealPoly, x: Real) -> Real:
    """p(x) exactly, as an expression that may be long."""
    if isinstance(p, Poly) and isinstance(x, fmpq):
        return p(x)
    t = node_of((x - p.span.centre) / p.span.radius if p.span else x)
    afford(p.degree, p.degree if terms.is_number(t) else 0, "an exact value")
    parts = (
        terms.product(node_of(c), terms.chebyshev(k, t) if p.span else terms.power(t, k))
        for k, c in enumerate(p.coefficients())
        if isinstance(c, Constant) or c
    )
    return from_node(terms.total(*parts))


def centred_coefficients(p: RealPoly) -> list[Real]:
    """In a basis of even and odd polynomials: p's own, unless its domain is off centre."""
    return list((in_basis(p, None) if p.span and p.span.centre else p).coefficients())


def is_even_or_odd(p: RealPoly) -> bool:
    """True only if it is."""
    coefficients = centred_coefficients(p)
    return any(all(map(is_shown_zero, coefficients[start::2])) for start in (0, 1))
