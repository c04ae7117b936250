"""Encloses an extreme modulus of a complex polynomial as written, from that of a rational neighbour."""

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.numbers import power_of_ten, round_down, round_up
from ..kernel.errors import Undecided
from ..kernel.exact.circles import ComplexPoly, rounded_on_circle, tightened_modulus
from ..kernel.exact.polynomials import ExactPoly
from ..kernel.proofs.bounds import ModulusProof, Point
from ..numeric.rationals import bits_for
from ..numeric.reals import top_bit
from ..positivity.circles import rounding_bits
from ..positivity.extremes import ExtremeModulus, extreme_modulus
from ..positivity.membership import decide_modulus

_GUARD_BITS = 16  # by which the rounding stays below the last digit of the least modulus that is followed


def enclose_modulus(p: ComplexPoly, side: int, digits: int) -> ExtremeModulus:
    """The greatest (side 1) or least (side -1) modulus on the unit circle."""
    if isinstance(p, CirclePoly):
        return extreme_modulus(p, side, digits)
    size = max(top_bit(part) for part in (p.real, p.imag) if isinstance(part, ExactPoly) or part)
    # A least modulus is followed down to twice the digits, and then has those digits too.
    places = 3 * bits_for(digits + 2) + p.width.bit_length() + _GUARD_BITS - size
    near, slack = rounded_on_circle(p, places)
    (lower, upper), at, _ = extreme_modulus(near, side, digits + 1)
    accuracy = power_of_ten(-digits - 1)
    lower = max(round_down(lower * (1 - accuracy) - slack, digits + 3), fmpq(0))
    enclosure = ValueBounds(lower, round_up(upper * (1 + accuracy) + 2 * slack, digits + 3))
    bound = enclosure.upper if side > 0 else enclosure.lower
    if not bound:
        return ExtremeModulus(enclosure, at, ModulusProof(None, []))  # no modulus is negative
    _, harder = tightened_modulus(p, -side, bound, places)
    outcome = decide_modulus(near, -side, harder, rounding_bits(near, accuracy))
    if isinstance(outcome, Point):
        raise Undecided(f"the search fell short: the modulus at z = {outcome} is beyond its bound")
    return ExtremeModulus(enclosure, at, ModulusProof(outcome.bits, outcome.margins, places))
