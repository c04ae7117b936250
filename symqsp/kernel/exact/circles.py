"""The modulus on the unit circle of a polynomial whose coefficients, or whose bound, may be irrational."""

import math

from flint import arb, ctx, fmpq, fmpq_mpoly

from ..arithmetic.circle import CirclePoly
from ..arithmetic.gaussian import Gaussian
from ..arithmetic.intervals import SYMMETRIC, Region
from ..arithmetic.moduli import squared_ball
from ..arithmetic.numbers import HALF
from ..limits import afford, working_bits
from ..memory import remembered
from ..targets.expressions import Node
from . import terms
from .constants import Constant, Real, from_node, node_of
from .neighbours import rounded_polynomial
from .polynomials import ExactCirclePoly, Expanded, RealPoly, polynomial_with
from .rings import Ring, height_of
from .towers import Tower

ComplexPoly = CirclePoly | ExactCirclePoly


def parts_of(p: ComplexPoly) -> list[list[Real]]:
    """The real and the imaginary coefficients, in lists of one length."""
    return [[*part.coefficients(), *[fmpq(0)] * (p.width - part.degree)] for part in (p.real, p.imag)]


def rounded_on_circle(p: ComplexPoly, places: int) -> tuple[CirclePoly, fmpq]:
    """Each constant is moved by at most 2^-places. That moves P by at most the second result."""
    real, imag = (rounded_polynomial(part, places) for part in (p.real, p.imag))
    return CirclePoly(real.polynomial, imag.polynomial, p.lowest_power), real.slack + imag.slack


def tightened_modulus(p: ComplexPoly, side: int, bound: Real, places: int) -> tuple[CirclePoly, fmpq]:
    """A rational Q and b such that side (|P| - bound) >= side (|Q| - b) on the circle."""
    near, slack = rounded_on_circle(p, places)
    level = rounded_polynomial(polynomial_with([bound]), places)
    return near, level.polynomial.terms[0] + side * (slack + level.slack)


def squared_within(p: ComplexPoly, x: fmpq, y: fmpq, places: int) -> arb:
    """Enclose |P(x + iy)|^2 on the circle, to about 2^-places."""
    near, _ = rounded_on_circle(p, 0)
    size = max(near.real.top_bit(), near.imag.top_bit(), 0) + p.width.bit_length() + 2  # at least log2 |P|
    bits = max(places + 2 * size, 0)
    near, slack = rounded_on_circle(p, bits)
    square = squared_ball(near, x, y, bits)
    with ctx.workprec(working_bits(bits + 32)):
        return square + arb(0, 1) * slack * (2 * square.abs_upper().sqrt() + slack)


def exact_square(p: ComplexPoly, x: fmpq, y: fmpq) -> Real:
    """|P(x + iy)|^2 on the circle, as an expression that may be long."""
    if isinstance(p, CirclePoly):
        return p.squared_at(x, y)
    afford(4 * p.width, p.width * x.height_bits(), "an exact value")
    power, real, imag = Gaussian(fmpq(1), fmpq(0)), [], []
    for a, b in zip(*parts_of(p), strict=True):
        real += [a * power.real, b * -power.imag]
        imag += [a * power.imag, b * power.real]
        power *= Gaussian(x, y)
    squares = (terms.power(terms.total(*map(node_of, part)), 2) for part in (real, imag))
    return from_node(terms.total(*squares))


def real_margin(p: ComplexPoly, side: int, bound: Real) -> tuple[RealPoly, Region]:
    """A real polynomial, nonnegative on the region exactly when side (|P|^2 - bound^2) is on the circle.

    Up to a positive factor that margin is the real part of a polynomial H in z^g, for the largest such g.
    As z^g goes round the circle too, g is dropped. If H is real, its real part is a Chebyshev series in
    cos(theta). Otherwise z = (1 + it)/(1 - it) makes it one in t, which reaches every z but -1.
    """
    return _real_margin(p, side, node_of(bound))  # comparing nodes, unlike constants, cannot be undecided


@remembered
def _real_margin(p: ComplexPoly, side: int, bound: Node) -> tuple[RealPoly, Region]:
    numbers = _by_half_phases([bound, *(node_of(c) for part in parts_of(p) for c in part)])
    tower = Tower(numbers)
    ring = tower.ring
    real, imag = (
        [ring.zero if tower.vanishes(c) else side * ring.reduced(c) for c in part]
        for part in _half_of_margin(numbers, ring)
    )
    powers = [k for k in range(len(real)) if not (real[k].is_zero() and imag[k].is_zero())]
    kept = slice(0, max(powers, default=0) + 1, math.gcd(*powers) or 1)
    if all(c.is_zero() for c in imag):
        return Expanded(real[kept], ring.one).polynomial(ring, SYMMETRIC), Region(*SYMMETRIC)
    # With u = it, the real part of (a + ib) u^k is a multiple of a for an even k, and of b for an odd one.
    in_u = [_by_half_angle(part[kept], ring) for part in (real, imag)]
    in_t = [in_u[k % 2][k] * (-1) ** ((k + 1) // 2) for k in range(len(in_u[0]))]
    while len(in_t) > 1 and tower.vanishes(in_t[-1]):
        in_t.pop()
    return Expanded(in_t, ring.one).polynomial(ring), Region(None, None)


def _by_half_phases(numbers: list[Node]) -> list[Node]:
    """The same numbers, written so that |exp(iu)| = 1 needs no equation, even for a transcendental phase.

    With C + iS = exp(iu/2), the cosine and the sine of u are (C^2 - S^2)/(C^2 + S^2) and 2CS/(C^2 + S^2).
    """
    atoms, meanings = terms.atoms_of(numbers), {}
    for cosine in (atom for atom in atoms if atom.operation == "cos"):
        sine = cosine._replace(operation="sin")
        if sine in atoms and not _is_algebraic(cosine):
            half = terms.product(terms.number(HALF), *cosine.arguments)
            c, s = (Constant(terms.call(name, half)) for name in ("cos", "sin"))
            norm = Constant(terms.power(node_of(c**2 + s**2), -1))
            meanings[cosine], meanings[sine] = node_of((c**2 - s**2) * norm), node_of(2 * c * s * norm)

    def substituted(node: Node) -> Node:
        if terms.is_arithmetic(node):
            return terms.rebuilt(node, map(substituted, node.arguments))
        return meanings.get(node, node)

    return list(map(substituted, numbers)) if meanings else numbers


def _is_algebraic(atom: Node) -> bool:
    tower = Tower([atom])
    return not tower.transcendentals(*tower.ring.of(atom))


def _half_of_margin(numbers: list[Node], ring: Ring) -> list[list[fmpq_mpoly]]:
    """Both parts of each coefficient of H, from the bound and then all the real and imaginary parts of P.

    The square of a common denominator is left out.
    """
    (level, *tops), _ = ring.over_one_bottom(list(map(ring.of, numbers)))
    n = len(tops) // 2 - 1
    a, b = tops[: n + 1], tops[n + 1 :]
    count = sum(map(len, tops))
    afford(count**2, 2 * max(map(height_of, tops)) + 8 * len(ring.variables), "the squared modulus")
    f = Gaussian(ring.joined(a), ring.joined(b))
    square = f * Gaussian(ring.joined(a[::-1]), -ring.joined(b[::-1])) * 2  # 2 z^n |P|^2
    real, imag = (ring.separated(part, 2 * n)[n:] for part in (square.real, square.imag))
    real[0] = real[0] / 2 - ring.times(level, level)
    return [real, imag]


def _by_half_angle(f: list[fmpq_mpoly], ring: Ring) -> list[fmpq_mpoly]:
    """The coefficients in u of (1 - u^2)^n f(z), where z = (1 + u)/(1 - u) and f has the degree n."""
    n = len(f) - 1
    afford(2 * n * sum(map(len, f)), 4 * n + max(map(height_of, f)), "the half-angle substitution")
    # That is w^2n F(2/w - 1), for F = z^n f and w = 1 - u.
    shifted = ring.joined([ring.zero] * n + f)
    *atoms, w = shifted.context().gens()
    reverse = ring.separated(shifted.compose(*atoms, 2 * w - 1), 2 * n)[::-1]
    return ring.separated(ring.joined(reverse).compose(*atoms, 1 - w), 2 * n)
