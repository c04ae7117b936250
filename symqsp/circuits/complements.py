"""The complementary polynomial of a member P of gqsp: a Q with |P|^2 + |Q|^2 = 1 on the unit circle."""

from collections.abc import Callable, Iterator

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.gaussian import Gaussian, by_parts, flipped
from ..kernel.arithmetic.numbers import power_of_ten, power_of_two, round_up
from ..kernel.claims.squares import Complement, defect
from ..kernel.exact.circles import ComplexPoly
from ..numeric.rationals import bits_for, nearest_double, round_to
from ..squares.attempts import attempts
from ..squares.members import rational_circle_member
from ..squares.outer import OuterFactor
from .phases import DOUBLE_DIGITS, places_for

_SHORT = 20  # a degree up to which twice the bits cost nothing; they give Q itself where |P| touches 1
_SPARE_BITS = 32  # below the last decimal place, so that rounding to it is nearly all of the defect


def outer_complement(a: Gaussian, degree: int) -> OuterFactor:
    """The one with no root inside the circle, for a member whose powers lie from 0 to `degree`."""
    squared, one = a * flipped(a, degree), fmpq_poly([1]).left_shift(degree)
    return OuterFactor(Gaussian(one - squared.real, -squared.imag), degree)


def complement(p: ComplexPoly, digits: int) -> Complement:
    """Q has the powers of P, and a defect of at most 10^-digits. It is in doubles, if those suffice."""
    places = places_for(digits, 2 * p.width + 2)
    bits = bits_for(places)
    for q in _candidates(p, places, digits < DOUBLE_DIGITS):
        residual = round_up(defect(p, q, bits), 2)
        if residual <= power_of_ten(-digits):
            break
    return Complement(residual, q, p, None if isinstance(p, CirclePoly) else bits)


def _candidates(p: ComplexPoly, places: int, may_be_doubles: bool) -> Iterator[CirclePoly]:
    """Reversed, the outer factor has the largest leading coefficient of all complements.

    So a toolkit that strips the angles from the highest power down, as Qualtran does, stays accurate.
    """
    member, unit = rational_circle_member(p, places), power_of_ten(-places)
    outer = outer_complement(member.terms(p.lowest_power), p.width)
    least_bits = bits_for(places) * (2 if p.width <= _SHORT else 1) + _SPARE_BITS
    for bits in attempts(least_bits, p.width, "complement"):
        b = by_parts(fmpq_poly, _with_positive_constant(outer.to(bits)))
        q = flipped(b, p.width) * power_of_two(-bits)
        decimals = _rounded(q, lambda c: round_to(c, unit))
        if may_be_doubles:
            yield CirclePoly.of(_rounded(decimals, nearest_double), p.lowest_power)
        yield CirclePoly.of(decimals, p.lowest_power)


def _with_positive_constant(b: Gaussian) -> Gaussian:
    """In fixed point, b times a constant phase."""
    real, imag = b.real[0], b.imag[0]
    modulus = (real * real + imag * imag).isqrt()
    return b * Gaussian(real, -imag) // modulus if modulus else b


def _rounded(q: Gaussian, rounding: Callable[[fmpq], fmpq]) -> Gaussian:
    return Gaussian(*(fmpq_poly(list(map(rounding, part.coeffs()))) for part in (q.real, q.imag)))
