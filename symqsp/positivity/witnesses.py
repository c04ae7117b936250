"""Turns a point where a sign fails into one that a person can check at a glance."""

from flint import fmpq

from ..helpers.rationals import convergents
from ..kernel.arithmetic.intervals import Region
from ..kernel.arithmetic.numbers import HALF
from ..kernel.arithmetic.poly import Poly
from .charts import Chart

# Past this precision, looking for the worst violation costs more than the verdict did.
_WORST_POINT_BITS = 2000


def obvious_failure(f: Poly, region: Region) -> fmpq | None:
    """One of a few plain points where f < 0, if there is one."""
    points = [*region.ends(), region.inner_point(), *map(fmpq, (0, 1, -1, 2, -2)), HALF, -HALF]
    return next((x for x in dict.fromkeys(points) if region.holds(x) and f(x) < 0), None)


def simple_failure(f: Poly, region: Region, x: fmpq) -> fmpq:
    """A simple point where f is at least half as negative as at x, or as anywhere on a bounded region."""
    value = f(x)
    if interval := region.bounded():
        chart = Chart(f, interval)
        if chart.bits_to_resolve(-value / 8) <= _WORST_POINT_BITS:
            value, x = min((value, x), (f(worst := chart.lowest(-value / 8)), worst))
    return simplest_below(f, region, x, value * 5 / 8)


def simplest_below(f: Poly, region: Region, x: fmpq, level: fmpq) -> fmpq:
    """An early convergent of x in the region at which f <= level, or else x."""
    next_index = 0
    for index, candidate in enumerate(convergents(x)):
        if index >= next_index:
            next_index += 1 + index // 8  # exact values are dear, so try ever fewer of the long ones
            if region.holds(candidate) and f(candidate) <= level:
                return candidate
    return x
