"""From a design with double zeros to an exact member of P."""

from flint import fmpq, fmpq_poly

from ..helpers.rationals import round_to
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import HALF, floor_log10, power_of_ten
from ..kernel.arithmetic.poly import Poly, X
from .equiripple import Design


def lift(design: Design, digits: int) -> Poly:
    """Mix in a little of x, which lifts the double zeros clear of the rounding, and round to decimals."""
    p = design.polynomial
    if not design.zeros:
        return p
    weight = min(design.height, fmpq(1)) * power_of_ten(-digits - 1)
    unit = power_of_ten(floor_log10(weight * design.zeros[0] / (8 * p.degree)))
    mixed = (p * (1 - weight) + X * weight).coefficients()
    rounded = [round_to(c, unit) if k % 2 else fmpq(0) for k, c in enumerate(mixed)]
    rounded[0] = HALF
    rounded[1] += 1 - sum(rounded)  # p(1) = 1, and by symmetry p(0) = 0
    return Poly(fmpq_poly(rounded), UNIT)
