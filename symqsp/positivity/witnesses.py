"""Turns a point where a condition fails into a witness that a person can check at a glance."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from flint import fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import Enclosure
from ..kernel.arithmetic.numbers import HALF, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import exact_value, is_short_at, value_ball
from ..kernel.claims.membership import Breach
from ..kernel.classes import Condition
from ..kernel.errors import LimitExceeded
from ..kernel.limits import within
from ..numeric.rationals import convergents, format_number, round_nearest
from ..numeric.searching import doubling
from .charts import Chart

# Past this precision, looking for the worst violation costs more than the verdict did.
_WORST_POINT_BITS = 2000
_VERY_LONG = 100_000


def margin_at(p: Poly, condition: Condition, x: fmpq) -> fmpq:
    """side (p(x) - bound): exact, or else right in its sign and its first digits."""
    for bits in () if is_short_at(p, x) else (128, 1024):
        lower, upper = value = balls.enclosure(value_ball(p, x, bits))
        if abs(value.centre - condition.bound) > 2**30 * (upper - lower):
            return condition.side * (value.centre - condition.bound)
    return condition.side * (exact_value(p, x) - condition.bound)


def obvious_failure(p: Poly, condition: Condition) -> fmpq | None:
    """One of a few plain points where the condition fails. On a long series the grid is quicker."""
    region = condition.region
    points = [*region.ends(), region.inner_point(), *map(fmpq, (0, 1, -1, 2, -2)), HALF, -HALF]
    if p.span and p.degree > 20 * LONG:
        points = [] if region.bounded() else region.ends()
    return next(
        (x for x in dict.fromkeys(points) if region.holds(x) and margin_at(p, condition, x) < 0), None
    )


def breach_near(p: Poly, condition: Condition, suspect: fmpq) -> fmpq:
    """A point where the condition fails, given one at which it fails or does so arbitrarily near."""
    nearby = (suspect + side * power_of_two(-bits) for bits in doubling(1) for side in (1, -1))
    return next(
        x for x in chain([suspect], nearby) if condition.region.holds(x) and margin_at(p, condition, x) < 0
    )


def simple_breach(p: Poly, condition: Condition, x: fmpq) -> Breach:
    """At a simple point that misses at least half as far as x does, or as any point of a bounded region."""
    margin, grid = margin_at(p, condition, x), None
    if interval := condition.region.bounded():
        chart, tolerance = Chart(p, interval), -margin / 8
        if chart.rough and p.degree > _VERY_LONG:  # the worst point is not worth a finer grid
            tolerance = max(tolerance, min(-margin, chart.rough.slack * power_of_two(-chart.rough.scale)))
        if chart.bits_to_resolve(tolerance) <= _WORST_POINT_BITS:
            worst = chart.lowest(condition.side, tolerance)
            margin, x = min((margin, x), (margin_at(p, condition, worst), worst))
            grid = chart.grid_for(tolerance)

    def is_deep(y: fmpq) -> bool:
        if grid and condition.side * (balls.midpoint(grid.values([y])[0]) - condition.bound) > margin / 2:
            return False
        return margin_at(p, condition, y) <= margin * 5 / 8

    x = next((y for y in _early_convergents(x) if condition.region.holds(y) and is_deep(y)), x)
    return Breach(str(condition), x, _value(p, condition, x))


def _early_convergents(x: fmpq) -> Iterator[fmpq]:
    """Values are dear, so this gives ever fewer of the long ones."""
    next_index = 0
    for index, candidate in enumerate(convergents(x)):
        if index >= next_index:
            next_index += 1 + index // 8
            yield candidate


def _value(p: Poly, condition: Condition, x: fmpq) -> fmpq | Enclosure:
    with suppress(LimitExceeded):
        within("length", len(format_number(value := exact_value(p, x))), "the length of an exact value")
        return value
    margin = margin_at(p, condition, x)
    ends = (
        condition.bound + condition.side * round_nearest(margin * (1 + fmpq(k, 10**8)), 10) for k in (1, -1)
    )
    return Enclosure(*sorted(ends))
