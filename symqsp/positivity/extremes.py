"""Encloses the least or greatest value of a polynomial: locate it, then prove a bound just beyond."""

from typing import NamedTuple

from flint import fmpq

from ..helpers.rationals import round_to
from ..kernel.arithmetic.chebyshev import height
from ..kernel.arithmetic.intervals import Enclosure, Interval
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.extremes import Maximum, Minimum, Norm, norm_of
from ..kernel.claims.signs import SignProof
from ..kernel.classes import at_least, at_most
from ..kernel.records import Claim
from .charts import Chart
from .membership import meets, prove_conditions


class Extreme(NamedTuple):
    enclosure: Enclosure
    at: fmpq
    bound: SignProof


def locate_minimum(f: Poly, on: Interval, digits: int, nonzero: bool = False) -> tuple[fmpq, fmpq, fmpq]:
    """Estimate (x, f(x), tolerance), with f(x) within the tolerance of the minimum.

    The tolerance is relative to the minimum, down to a floor, since a minimum of 0 has no digits to find.
    Nearly level data dips no lower than its own last digit, so that sets the floor, unless `nonzero`.
    """
    chart, accuracy = Chart(f, on), power_of_ten(-digits - 1)
    resolution = power_of_two(-min(height(f.terms), 4000))
    scale, floor = (
        chart.size / 100,
        chart.size * accuracy * min(power_of_ten(-30), resolution) * (not nonzero),
    )
    while True:
        x = chart.lowest(scale * accuracy / 4)
        value = f(x)
        if abs(value) >= scale or scale <= floor:
            break
        is_resolved = abs(value) > scale * accuracy
        scale = max(floor, abs(value) / 2 if is_resolved else scale * min(accuracy, scale / chart.size))
    tolerance = max(abs(value), scale) * accuracy
    # Shorten x, which the checker will evaluate exactly and a person will read.
    unit = power_of_ten(floor_log10(on.radius) - digits // 2 - 2)
    while not (on.holds(short := round_to(x, unit)) and f(short) <= value + tolerance / 8):
        if x in on:
            return x, value, tolerance
        unit *= power_of_ten(-4)
    return short, f(short), tolerance


def enclose_extreme(p: Poly, on: Interval, side: int, digits: int, nonzero: bool = False) -> Extreme:
    """The maximum (side 1) or minimum (side -1) of p, to `digits` significant digits."""
    if p.degree == 0:
        x, near = on.lower, p(on.lower) * -side
        far = near
    else:
        x, value, tolerance = locate_minimum(f := p * -side, on, digits, nonzero)
        far, near = round_down(value - tolerance, digits + 3), round_up(value, digits + 3)
        if value.height_bits() < 64 and p.degree <= 200 and meets(f, [at_least(value, on)]):
            far = near = value  # reached exactly, as at an end or at a double root
    condition = at_most(-far, on) if side > 0 else at_least(far, on)
    enclosure = Enclosure(-near, -far) if side > 0 else Enclosure(far, near)
    return Extreme(enclosure, x, prove_conditions(p, [condition])[0])


def estimate_norm(p: Poly, on: Interval, digits: int) -> fmpq:
    """The largest modulus of p, short of it by less than 10^-digits of itself."""
    if p.degree == 0:
        return abs(p(on.lower))
    local = p.on(on)
    tolerance = max(map(abs, local.coefficients())) * power_of_ten(-digits) / 2  # the norm is over half that
    return max(abs(p(Chart(local * side, on).lowest(tolerance))) for side in (1, -1))


def range_claims(p: Poly, on: Interval, digits: int) -> list[Claim]:
    low, high = (enclose_extreme(p, on, side, digits) for side in (-1, 1))
    farthest = high if high.enclosure.lower >= -low.enclosure.upper else low
    least, greatest = (
        Minimum(on, low.enclosure, low.at, p, low.bound),
        Maximum(on, high.enclosure, high.at, p, high.bound),
    )
    return [least, greatest, Norm(least, greatest, norm_of(low.enclosure, high.enclosure), farthest.at)]
