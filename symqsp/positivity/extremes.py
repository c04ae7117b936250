"""Encloses the least or greatest value of a polynomial: locate it, then prove a bound just beyond."""

from typing import NamedTuple

from flint import fmpq

from ..core.classes import at_least, at_most
from ..core.document import Json
from ..core.intervals import Interval, Region
from ..core.numbers import floor_log10, power_of_ten, round_down, round_to, round_up
from ..core.polynomial import Polynomial, value_at
from .charts import Chart
from .membership import prove_conditions


class Extreme(NamedTuple):
    enclosure: Interval
    at: fmpq
    proof: Json


def locate_minimum(f: Polynomial, on: Interval, digits: int) -> tuple[fmpq, fmpq, fmpq]:
    """Estimate (x, f(x), tolerance), with f(x) within the tolerance of the minimum.

    The tolerance is relative to the minimum, down to a floor: a minimum of 0 has no digits to find.
    """
    chart, accuracy = Chart(f, on), power_of_ten(-digits - 1)
    scale, floor = chart.size / 100, chart.size * power_of_ten(-2 * digits - 30)
    while True:
        x = chart.lowest(scale * accuracy / 4)
        value = value_at(f, x)
        if abs(value) >= scale or scale <= floor:
            break
        scale = max(floor, abs(value) / 2) if abs(value) > scale * accuracy else floor
    tolerance = max(abs(value), scale) * accuracy
    # Shorten x, which the checker will evaluate exactly and a person will read.
    unit = power_of_ten(floor_log10(on.radius) - digits // 2 - 2)
    while not (on.holds(short := round_to(x, unit)) and value_at(f, short) <= value + tolerance / 8):
        if x in on:
            return x, value, tolerance
        unit *= power_of_ten(-4)
    return short, value_at(f, short), tolerance


def enclose_extreme(p: Polynomial, on: Interval, side: int, digits: int) -> Extreme:
    """The maximum (side 1) or minimum (side -1) of p, to `digits` significant digits."""
    if p.degree == 0:
        x, near = on.lower, value_at(p, on.lower) * -side
        far = near
    else:
        x, value, tolerance = locate_minimum(p * -side, on, digits)
        far, near = round_down(value - tolerance, digits + 3), round_up(value, digits + 3)
    region = Region(*on)
    condition = at_most(-far, region) if side > 0 else at_least(far, region)
    enclosure = Interval(-near, -far) if side > 0 else Interval(far, near)
    return Extreme(enclosure, x, {"bound": prove_conditions(p, [condition])[0]})
