"""Rationals in place of the constants of a circuit and of its polynomial, and what that costs."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from ..arithmetic.circle import CirclePoly
from ..arithmetic.intervals import Interval, Region
from ..arithmetic.numbers import log2, power_of_two
from ..arithmetic.poly import Poly
from ..exact.circles import ComplexPoly, rounded_on_circle
from ..exact.constants import Constant, Real, rounded
from ..exact.neighbours import Neighbour, rounded_polynomial
from ..exact.polynomials import RealPoly
from ..limits import afford, working_bits


def rational_angles(angles: Sequence[Real], bits: int) -> tuple[list[fmpq], fmpq]:
    """Each constant moves by at most 2^-bits. The second result bounds the sum of those moves."""
    constants = [angle for angle in angles if isinstance(angle, Constant)]
    afford(len(constants), working_bits(bits), "the rounded angles")
    multiples, unit = iter(rounded(constants, bits)), power_of_two(-bits)
    rationals = [angle if isinstance(angle, fmpq) else next(multiples) * unit for angle in angles]
    return rationals, len(constants) * unit


def rational_on(p: RealPoly, window: Interval, bits: int) -> tuple[Poly, fmpq]:
    """A polynomial in the basis of p, and a bound of at most 2^-bits on its distance from p on the window."""
    if isinstance(p, Poly):
        return p, fmpq(0)
    region = Region(*window)
    # Outside their domain, Chebyshev polynomials magnify the errors of the coefficients.
    growth, _ = Neighbour(Poly(fmpq_poly(), p.span), fmpq(p.degree + 1), p.degree).error_on(region)
    near = rounded_polynomial(p, bits + log2(growth) + 2)
    return near.polynomial, near.error_on(region)[0]


def rational_on_circle(p: ComplexPoly, bits: int) -> tuple[CirclePoly, fmpq]:
    """The same on the unit circle, where each power of z has the modulus 1."""
    return rounded_on_circle(p, bits + (2 * p.width + 2).bit_length())
