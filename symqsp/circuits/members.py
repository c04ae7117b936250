"""A rational member near one with exact coefficients, for the searches that complete and strip.

Rounding alone may leave the class, if the member touches a bound. So the rounded polynomial is mixed with a
little of a member that is strictly inside. The classes are convex, and that room absorbs the rounding.
"""

from flint import fmpq_poly

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ..kernel.arithmetic.numbers import power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.circuits.roundings import rational_on, rational_on_circle
from ..kernel.classes import PolynomialClass
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.polynomials import RealPoly
from ..numeric.members import interior_member, part_of_parity, with_end_values
from ..numeric.rationals import bits_for


def rational_member(p: RealPoly, class_: PolynomialClass, places: int) -> Poly:
    """A member of the same degree, within a few times 10^-places of p. A rational member is its own."""
    if isinstance(p, Poly):
        return p
    bits = bits_for(places)
    if class_.has_tails:
        # The error e of the rounding is made to vanish at 0 and 1. By Markov's inequality it then grows no
        # faster from there than 32 (degree + 1)^3 e times the interior member's margins do.
        near, _ = rational_on(p, UNIT, bits + 3 * (p.degree + 1).bit_length() + 5)
        near, inside = with_end_values(near.on(UNIT), class_), interior_member(class_, p.degree)
    else:
        near, _ = rational_on(p, SYMMETRIC, bits + 1)
        near, inside = near.on(SYMMETRIC), Poly(_half_of_top(p.degree), SYMMETRIC)
        if class_.has_parity:
            near = part_of_parity(near, p.degree % 2)
    share = power_of_two(-bits)
    return near * (1 - share) + inside * share


def rational_circle_member(p: ComplexPoly, places: int) -> CirclePoly:
    """The same in the class gqsp."""
    if isinstance(p, CirclePoly):
        return p
    bits = bits_for(places)
    (real, imag, lowest_power), _ = rational_on_circle(p, bits + 1)
    share = power_of_two(-bits)
    inside = Poly(_half_of_top(p.width))
    return CirclePoly(real * (1 - share) + inside * share, imag * (1 - share), lowest_power)


def _half_of_top(degree: int) -> fmpq_poly:
    """Half of the highest member of a basis. It keeps the degree, even if the last coefficient is tiny."""
    return fmpq_poly([1], 2).left_shift(degree)
