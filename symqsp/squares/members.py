"""A rational member near a given one, for the searches that complete and strip.

Rounding alone may leave the class, if the member touches a bound. So the rounded polynomial is mixed with a
little of a member that is strictly inside. The classes are convex, and that room absorbs the rounding.
That member also has a large top coefficient, which draws the roots of the mixture near to the interval.
"""

from flint import fmpq_poly

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ..kernel.arithmetic.numbers import power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.circuits.roundings import rational_on, rational_on_circle
from ..kernel.classes import PolynomialClass
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.polynomials import RealPoly
from ..numeric.members import interior_member, part_of_parity, with_end_values
from ..numeric.polynomials import rounded_to
from ..numeric.rationals import bits_for


def _has_far_roots(p: Poly, places: int) -> bool:
    """Whether a long member of P or Q has roots so far from [0, 1] that a mixture's are cheaper to find.

    That is so if its top Chebyshev coefficient is far below the accuracy wanted, as for a high power of x.
    """
    return p.degree > LONG and abs(p.on(UNIT).terms[p.degree]) < power_of_two(-2 * bits_for(places))


def rational_member(p: RealPoly, class_: PolynomialClass, places: int) -> Poly:
    """A member of the same degree, within a few times 10^-places of p. It is p, if that will serve."""
    if isinstance(p, Poly) and not (class_.has_tails and _has_far_roots(p, places)):
        return p
    bits = bits_for(places)
    if class_.has_tails:
        # The error e of the rounding is made to vanish at 0 and 1. By Markov's inequality it then grows no
        # faster from there than 32 (degree + 1)^3 e times the interior member's margins do.
        length = (p.degree + 1).bit_length()
        fine = bits + 3 * length + 6
        near, _ = rational_on(p, UNIT, fine)
        near = rounded_to(near.on(UNIT), power_of_two(-fine - length))
        near, inside = with_end_values(near, class_), interior_member(class_, p.degree)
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
