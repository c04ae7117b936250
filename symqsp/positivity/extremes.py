"""Encloses the least or greatest value of a polynomial: locate it, then prove a bound just beyond."""

from typing import NamedTuple

from flint import fmpq

from ..core.chebyshev import height
from ..core.classes import at_least, at_most
from ..core.document import Json, encode_enclosure
from ..core.intervals import Interval, norm_of
from ..core.numbers import (
    floor_log10,
    format_number,
    power_of_ten,
    power_of_two,
    round_down,
    round_to,
    round_up,
)
from ..core.polynomial import Polynomial, coefficient_list, series_of, value_at
from .charts import Chart
from .membership import meets, prove_conditions


class Extreme(NamedTuple):
    enclosure: Interval
    at: fmpq
    proof: Json


def locate_minimum(
    f: Polynomial, on: Interval, digits: int, nonzero: bool = False
) -> tuple[fmpq, fmpq, fmpq]:
    """Estimate (x, f(x), tolerance), with f(x) within the tolerance of the minimum.

    The tolerance is relative to the minimum, down to a floor, since a minimum of 0 has no digits to find.
    Nearly level data dips no lower than its own last digit, so that sets the floor, unless `nonzero`.
    """
    chart, accuracy = Chart(f, on), power_of_ten(-digits - 1)
    resolution = power_of_two(-min(height(series_of(f)), 4000))
    scale, floor = (
        chart.size / 100,
        chart.size * accuracy * min(power_of_ten(-30), resolution) * (not nonzero),
    )
    while True:
        x = chart.lowest(scale * accuracy / 4)
        value = value_at(f, x)
        if abs(value) >= scale or scale <= floor:
            break
        is_resolved = abs(value) > scale * accuracy
        scale = max(floor, abs(value) / 2 if is_resolved else scale * min(accuracy, scale / chart.size))
    tolerance = max(abs(value), scale) * accuracy
    # Shorten x, which the checker will evaluate exactly and a person will read.
    unit = power_of_ten(floor_log10(on.radius) - digits // 2 - 2)
    while not (on.holds(short := round_to(x, unit)) and value_at(f, short) <= value + tolerance / 8):
        if x in on:
            return x, value, tolerance
        unit *= power_of_ten(-4)
    return short, value_at(f, short), tolerance


def enclose_extreme(p: Polynomial, on: Interval, side: int, digits: int, nonzero: bool = False) -> Extreme:
    """The maximum (side 1) or minimum (side -1) of p, to `digits` significant digits."""
    if p.degree == 0:
        x, near = on.lower, value_at(p, on.lower) * -side
        far = near
    else:
        x, value, tolerance = locate_minimum(f := p * -side, on, digits, nonzero)
        far, near = round_down(value - tolerance, digits + 3), round_up(value, digits + 3)
        if value.height_bits() < 64 and p.degree <= 200 and meets(f, [at_least(value, on)]):
            far = near = value  # reached exactly, as at an end or at a double root
    condition = at_most(-far, on) if side > 0 else at_least(far, on)
    enclosure = Interval(-near, -far) if side > 0 else Interval(far, near)
    return Extreme(enclosure, x, {"bound": prove_conditions(p, [condition])[0]})


def estimate_norm(p: Polynomial, on: Interval, digits: int) -> fmpq:
    """The largest modulus of p, short of it by less than 10^-digits of itself."""
    if p.degree == 0:
        return abs(value_at(p, on.lower))
    local = p.to_chebyshev(on)
    tolerance = (
        max(map(abs, coefficient_list(local))) * power_of_ten(-digits) / 2
    )  # the norm is over half that
    return max(abs(value_at(p, Chart(local * side, on).lowest(tolerance))) for side in (1, -1))


def range_claims(p: Polynomial, on: Interval, digits: int) -> Json:
    low, high = (enclose_extreme(p, on, side, digits) for side in (-1, 1))
    farthest = high if high.enclosure.lower >= -low.enclosure.upper else low
    found = {
        "minimum": low,
        "maximum": high,
        "norm": farthest._replace(enclosure=norm_of(low.enclosure, high.enclosure)),
    }
    claims: Json = {"on": on.encode()}
    for name, (enclosure, at, _) in found.items():
        claims |= {name: encode_enclosure(enclosure), f"{name}_at": format_number(at)}
    return claims | {"proof": {"minimum": low.proof, "maximum": high.proof}}
