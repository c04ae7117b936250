"""Encloses the least or greatest value of a polynomial: locate it, then prove a bound just beyond."""

from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.grid import ROUGH_BITS
from ..kernel.arithmetic.intervals import Enclosure, Interval, Region
from ..kernel.arithmetic.numbers import floor_log10, log2, power_of_ten, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import grid_bits, is_short_at
from ..kernel.claims.extremes import Maximum, Minimum, Norm, norm_of
from ..kernel.claims.signs import SignProof
from ..kernel.classes import Condition, at_least, at_most
from ..kernel.records import Claim
from ..numeric.rationals import round_to
from .charts import Chart
from .membership import meets, prove_conditions


class Extreme(NamedTuple):
    enclosure: Enclosure
    at: fmpq
    bound: SignProof


def locate_minimum(
    chart: Chart, side: int, digits: int, offset: fmpq | None = None
) -> tuple[fmpq, fmpq, fmpq]:
    """Estimate (x, f(x), tolerance) for f = side p, with f(x) within the tolerance of the minimum.

    The tolerance is relative to the minimum, down to a floor, since a minimum of 0 has no digits to find.
    Nearly level data dips no lower than its own last digit, so that sets the floor. With an `offset`, f is
    side p + offset, and its minimum is known not to be 0.
    """
    on, accuracy = chart.part, power_of_ten(-digits - 1)
    resolution = min(power_of_ten(-30), power_of_two(-min(chart.resolution, 4000)))
    scale, floor = (
        chart.size / (2 if chart.rough else 100),
        chart.size * accuracy * resolution * (offset is None),
    )

    def f(x: fmpq) -> fmpq:
        return side * chart.value(x, scale * accuracy) + (offset or 0)

    while True:
        value = f(x := chart.lowest(side, scale * accuracy / 4))
        if abs(value) >= scale or scale <= floor:
            break
        is_resolved = abs(value) > scale * accuracy
        scale = max(floor, abs(value) / 2 if is_resolved else scale * min(accuracy, scale / chart.size))
    tolerance = max(abs(value), scale) * accuracy
    # Shorten x, which the checker will evaluate and a person will read.
    spacing = on.radius / chart.p.degree if chart.rough else on.radius
    unit = power_of_ten(floor_log10(spacing) - digits // 2 - 2)
    while not (on.holds(short := round_to(x, unit)) and f(short) <= value + tolerance / 8):
        if x in on:
            return x, value, tolerance
        unit *= power_of_ten(-4)
    return short, f(short), tolerance


def enclose_extreme(p: Poly, on: Interval, side: int, digits: int) -> Extreme:
    """The maximum (side 1) or minimum (side -1) of p, to `digits` significant digits."""
    bits = ROUGH_BITS
    if p.degree == 0:
        x, near = on.lower, p(on.lower) * -side
        far = near
    else:
        x, value, tolerance = locate_minimum(chart := Chart(p, on), -side, digits)
        spare = 0 if is_short_at(p, x) else tolerance / 1000
        far, near = round_down(value - tolerance, digits + 3), round_up(value + spare, digits + 3)
        is_simple = value.height_bits() < 64 and p.degree <= 200 and not spare
        if is_simple and meets(p, [Condition(-side, -side * value, Region(*on))]):
            far = near = value  # reached exactly, as at an end or at a double root
        bits = grid_bits(chart.local.top_bit() - log2(tolerance / 8))
    condition = at_most(-far, on) if side > 0 else at_least(far, on)
    enclosure = Enclosure(-near, -far) if side > 0 else Enclosure(far, near)
    return Extreme(enclosure, x, prove_conditions(p, [condition], bits)[0])


def estimate_norm(p: Poly, on: Interval, digits: int) -> fmpq:
    """The largest modulus of p, short of it by less than 10^-digits of itself."""
    if p.degree == 0:
        return abs(p(on.lower))
    chart = Chart(p.on(on), on)
    # The norm is over half the largest coefficient.
    tolerance = power_of_two(chart.local.top_bit() - 2) * power_of_ten(-digits)
    return max(abs(chart.value(chart.lowest(side, tolerance), tolerance)) for side in (1, -1))


def range_claims(p: Poly, on: Interval, digits: int) -> list[Claim]:
    low, high = (enclose_extreme(p, on, side, digits) for side in (-1, 1))
    farthest = high if high.enclosure.lower >= -low.enclosure.upper else low
    least, greatest = (
        Minimum(on, low.enclosure, low.at, p, low.bound),
        Maximum(on, high.enclosure, high.at, p, high.bound),
    )
    return [least, greatest, Norm(least, greatest, norm_of(low.enclosure, high.enclosure), farthest.at)]
