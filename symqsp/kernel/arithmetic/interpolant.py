"""The polynomial of Sarkar and Yoder's Lemma 3.3, by Hermite interpolation without a matrix.

With t = 1 - 2x and u = t^2 it is p = (1 - t g(u))/2, where g interpolates u^(-1/2) once at u = 1 and
twice at each zero's u.
"""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ..limits import afford, within, working_bits
from ..progress import track
from . import balls, chebyshev
from .intervals import UNIT, Interval
from .poly import Poly


def hermite(zeros: Sequence[fmpq], number: Callable[[Any], Any], ring: Callable[[Any], Any]) -> Any:
    """g, by divided differences in the arithmetic of `number`."""
    roots = [fmpq(1), *(1 - 2 * a for a in zeros for _ in range(2))]
    nodes = [t * t for t in roots]
    # The first divided difference of 1/t in u is -1/(t t' (t + t')), at repeated nodes too.
    table = [number(-1 / (t * s * (t + s))) for t, s in itertools.pairwise(roots)]
    leading = [number(1), table[0]]
    for gap in track(range(2, len(nodes)), "divided differences"):
        table = [(table[k + 1] - table[k]) / (nodes[k + gap] - nodes[k]) for k in range(len(table) - 1)]
        leading.append(table[0])
    g = ring([])
    for node, coefficient in zip(reversed(nodes), reversed(leading), strict=True):
        g = g * ring([-node.p, node.q]) * number(fmpq(1, node.q)) + ring([coefficient])
    return g


class BallInterpolant:
    """The same polynomial in balls, at a fixed precision."""

    def __init__(self, zeros: Sequence[fmpq], bits: int) -> None:
        afford(within("degree", 4 * len(zeros) + 1, "the degree"), working_bits(bits), "the interpolant")
        self.bits = bits
        with ctx.workprec(bits):
            self._g: arb_poly = hermite(zeros, arb, arb_poly)
            self._slope = self._g + self._g.derivative().left_shift(1) * 2
            self._bend = self._slope.derivative() * -4

    def _at(self, f: arb_poly, x: fmpq) -> arb:
        return f(arb((1 - 2 * x) ** 2))

    def value(self, x: fmpq) -> arb:
        with ctx.workprec(self.bits):
            return (1 - self._at(self._g, x) * (1 - 2 * x)) / 2

    def slope(self, x: fmpq) -> arb:
        with ctx.workprec(self.bits):
            return self._at(self._slope, x)

    def bend(self, x: fmpq) -> arb:
        with ctx.workprec(self.bits):
            return self._at(self._bend, x) * (1 - 2 * x)

    def peak_height(self, bracket: Interval) -> Interval | None:
        """Enclose the peak in `bracket`, which lies between two neighbouring zeros; None if unproved.

        All roots of p' are real and simple, so p'' changes sign at most once between a zero and the
        next peak. If p'' < 0 at the bracket's lower end, p stays under its tangent up to the peak.
        """
        rise = self.slope(bracket.lower)
        if not (rise > 0 and self.slope(bracket.upper) < 0 and self.bend(bracket.lower) < 0):
            return None
        value = self.value(bracket.lower)
        return Interval(balls.lower(value), balls.upper(value) + balls.upper(rise) * 2 * bracket.radius)

    def rounded(self) -> tuple[Poly, fmpq]:
        """A Chebyshev series on [0, 1], and a bound on the sum of its coefficients' errors."""
        coefficients = self._g.coeffs()
        # A power of t has nonnegative Chebyshev coefficients that add up to 1.
        radius = sum((balls.upper(c.rad()) for c in coefficients), fmpq(0))
        odd = fmpq_poly([term for c in coefficients for term in (fmpq(0), balls.midpoint(c))])
        return Poly((1 + chebyshev.from_monomials(odd)) / 2, UNIT), radius
