"""The least value of a polynomial whose turning points are all real, from points near those.

The values at the points rise and fall often enough to account for every root of p'. Then log |p'| is concave
between its roots, and that bounds each dip by the value and the slope at one point. docs/document.md has the
proof.
"""

from collections.abc import Sequence
from itertools import pairwise

from flint import arb, ctx, fmpq

from ..errors import require
from ..limits import working_bits
from . import balls
from .intervals import Interval
from .numbers import log2
from .poly import Poly
from .values import exact_value, is_short_at, value_ball, values_at

_RELATIVE_BITS = 64  # a difference is rounded relative to itself, so it needs no more


def meets_by_turns(
    p: Poly, side: int, bound: fmpq, part: Interval, points: Sequence[fmpq], bits: int
) -> bool:
    """True only if side (p - bound) >= 0 on `part`. Its least value is at an end, or at a dip inside."""
    with ctx.workprec(working_bits(bits) + _RELATIVE_BITS):
        level = arb(side * bound)

    def holds_at(x: fmpq) -> bool:
        if not is_short_at(p, x):
            with ctx.workprec(bits + _RELATIVE_BITS):
                return side * value_ball(p, x, bits) >= level
        return side * (exact_value(p, x) - bound) >= 0

    return all(floor >= level for floor in _dip_floors(p, side, part, points, bits)) and all(
        map(holds_at, part)
    )


def _dip_floors(p: Poly, side: int, part: Interval, points: Sequence[fmpq], bits: int) -> list[arb]:
    """For each local minimum of side p that may lie inside `part`, a ball that holds a lower bound on it.

    The points increase. If p is a constant plus an odd series, they may stop at the centre of its span.
    """
    xs, values = list(points), values_at(p, tuple(points), bits)
    with ctx.workprec(_RELATIVE_BITS):
        rises = [b - a for a, b in pairwise(values)]
    require(all(rise > 0 or rise < 0 for rise in rises), "a rise or fall between the points is not certain")
    # A slope counts by its square, over the size of a ripple. So it needs only half of the remaining bits.
    depth = max(p.top_bit() - log2(balls.midpoint(min(rise.abs_lower() for rise in rises))), 0)
    slopes = values_at(p.derivative(), tuple(xs), min(bits, (bits + depth) // 2) + 2 * p.degree.bit_length())

    with ctx.workprec(bits + _RELATIVE_BITS):
        images = [(xs, values, slopes, rises)]
        if p.span and xs[-1] <= p.span.centre and not p.last_of_parity(0):
            across, above = 2 * p.span.centre, arb(2 * p.terms[0])
            images.append(
                ([across - x for x in xs[::-1]], [above - v for v in values[::-1]], slopes[::-1], rises[::-1])
            )
        turns = [[k for k in range(1, len(xs) - 1) if each[k - 1] * each[k] < 0] for *_, each in images]
        require(sum(map(len, turns)) >= p.degree - 1, "too few turns are shown")
        floors = []
        for (xs, values, slopes, rises), indices in zip(images, turns, strict=True):
            for k in indices:
                before, x, after = xs[k - 1 : k + 2]
                slope = side * slopes[k]
                first, last = x if slope < 0 else before, x if slope > 0 else after  # the turn is between
                if side * rises[k] < 0 or last <= part.lower or first >= part.upper:
                    continue
                chord = (abs(rises[k - 1]) / (x - before)).min(abs(rises[k]) / (after - x))
                require(slope.abs_upper() < chord, "a point is too far from its turn")
                floors.append(side * values[k] - slope * slope * (after - before) / chord)
    return floors
