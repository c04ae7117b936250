"""Exact numbers and polynomials in them: simplified, combined, and rounded for the searches."""

import itertools
from collections.abc import Iterable, Sequence
from fractions import Fraction

from flint import fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import SYMMETRIC, Region
from ..kernel.arithmetic.poly import Poly
from ..kernel.errors import InputError, excerpt
from ..kernel.exact import terms
from ..kernel.exact.constants import Constant, Real, digits_of, from_node, is_shown_zero, node_of
from ..kernel.exact.enclosures import FIRST_BITS, ball_of, balls_of, size_bits
from ..kernel.exact.polynomials import Expanded, RealPoly, expanded, in_basis, nodes_in, polynomial_with
from ..kernel.exact.regions import AnyRegion, ExactRegion
from ..kernel.exact.rings import Ring
from ..kernel.exact.text import write
from ..kernel.limits import afford
from ..kernel.memory import remembered
from .rationals import nearest_double

_SAMPLE = 200  # too low a guess of the size only costs some precision
_SIMPLE = 10**6  # the largest denominator of a rational that a constant is suspected to be


def simplest(value: Real) -> Real:
    """The rational that a constant is, as for cos(pi/3), if that is a short one. Else the number itself."""
    if isinstance(value, fmpq):
        return value
    ball = ball_of(value.node, FIRST_BITS)
    if not abs(ball) < 2**53:
        return value
    near = fmpq(*Fraction(float(ball)).limit_denominator(_SIMPLE).as_integer_ratio())
    return near if balls.enclosure(ball).holds(near) and is_shown_zero(value - near) else value


def trimmed(p: RealPoly) -> RealPoly:
    """Without its last coefficients that are shown to be 0, and rational if they are all shown to be."""
    if isinstance(p, Poly):
        return p
    coefficients = p.coefficients()
    while len(coefficients) > 1 and is_shown_zero(coefficients[-1]):
        coefficients.pop()
    # One coefficient alone is not replaced, since that could hide a square from `factor_squarefree`.
    if all(isinstance(simplest(c), fmpq) for c in coefficients):
        coefficients = list(map(simplest, coefficients))
    return polynomial_with(coefficients, p.span)


def beside(value: Real, side: int, digits: int) -> fmpq:
    """A rational as it is. A constant is rounded up (side 1) or down (side -1), to so many digits."""
    return value if isinstance(value, fmpq) else digits_of(value, digits)[side > 0]


def rounded_region(region: AnyRegion, side: int, digits: int) -> Region:
    """Outward for the side 1, or inward for -1, where the ends may cross."""
    lower, upper = region
    return Region(
        None if lower is None else beside(lower, -side, digits),
        None if upper is None else beside(upper, side, digits),
    )


@remembered
def top_bit(p: RealPoly) -> int:
    """About the binary logarithm of the largest coefficient. Of many constants, only a sample is seen."""
    if isinstance(p, Poly):
        return p.top_bit()
    values = [c for c in p.coefficients() if isinstance(c, Constant) or c]
    nodes = list(map(node_of, values[:: len(values) // _SAMPLE + 1]))
    return max((size_bits(ball) for ball in balls_of(nodes, FIRST_BITS) if abs(ball) > 0), default=0)


def total_of(numbers: Iterable[Real]) -> Real:
    """Their sum, in one step, since adding constants one by one takes quadratic time."""
    return from_node(terms.total(*map(node_of, numbers)))


def exact_sum(p: RealPoly, q: RealPoly) -> RealPoly:
    """In the basis of p."""
    if isinstance(p, Poly) and isinstance(q, Poly):
        return p + q
    pairs = itertools.zip_longest(p.coefficients(), in_basis(q, p.span).coefficients(), fillvalue=fmpq(0))
    return collected(polynomial_with((a + b for a, b in pairs), p.span))


def exact_product(p: RealPoly, q: RealPoly) -> RealPoly:
    """In the basis of p."""
    if isinstance(p, Poly) and isinstance(q, Poly):
        return p * q
    if q.degree == 0:
        return collected(polynomial_with((c * q.coefficients()[0] for c in p.coefficients()), p.span))
    ring = Ring(terms.atoms_of(nodes_in(p, q)))
    f, g = expanded(p, ring), expanded(q, ring)
    return in_basis(Expanded(ring.convolution(f.tops, g.tops), f.bottom * g.bottom).polynomial(ring), p.span)


def collected(p: RealPoly) -> RealPoly:
    """With the like terms of each coefficient added up."""
    ring = Ring(terms.atoms_of(nodes_in(p)))
    return trimmed(expanded(p, ring, p.span).polynomial(ring, p.span))


def exact_derivative(p: RealPoly) -> RealPoly:
    if isinstance(p, Poly):
        return p.derivative()
    slopes = [c * k for k, c in enumerate(in_basis(p, None).coefficients())]
    return in_basis(polynomial_with(slopes[1:]), p.span)


def approximant(value: Real, bits: int) -> fmpq:
    """A rational itself, or one that agrees with a constant to so many bits. It is 0 for one shown to be."""
    if isinstance(value, fmpq) or is_shown_zero(value):
        return value if isinstance(value, fmpq) else fmpq(0)
    return digits_of(value, bits // 3 + 2).centre


def only_rational(p: RealPoly) -> Poly:
    """For a use that takes no irrational coefficient."""
    if not isinstance(p, Poly):
        raise InputError(
            f"here the coefficients must be rational, but one is {excerpt(write(nodes_in(p)[0]))}"
        )
    return p


def from_exact_domain(coefficients: Sequence[Real], domain: ExactRegion) -> RealPoly:
    """A Chebyshev series on an interval with an irrational end, in powers of x."""
    lower, upper = domain.ends()
    t = polynomial_with([(lower + upper) / (lower - upper), 2 / (upper - lower)])
    series = polynomial_with(coefficients, SYMMETRIC)
    ring = Ring(terms.atoms_of(nodes_in(series, t)))
    (inner, below), (outer, bottom) = expanded(t, ring), expanded(series, ring)
    afford(len(outer) ** 3, 0, "a series on an irrational domain")
    tops, scale = outer[-1:], ring.one
    for c in outer[-2::-1]:  # Horner's rule
        scale = ring.times(scale, below)
        first, *others = ring.convolution(tops, inner)
        tops = [first + ring.times(c, scale), *others]
    return trimmed(Expanded(tops, ring.times(bottom, scale)).polynomial(ring))


def as_double(value: Real) -> fmpq:
    """The nearest double, unless a constant lies within 2^-128 of halfway between two."""
    return nearest_double(approximant(value, FIRST_BITS))
