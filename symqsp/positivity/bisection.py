"""Descartes' method: cuts a region into parts on which Descartes' test shows a polynomial to be positive.

Halving gains only one bit on a cluster of roots at each step. Seen from outside a cluster, g/g' is nearly a
line through its centre. So a secant finds that centre, and the cuts close in on it at a growing rate.
"""

from itertools import count, pairwise

from flint import fmpq

from ..kernel.arithmetic.intervals import Interval, Region
from ..kernel.arithmetic.numbers import HALF, log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import passes_descartes
from ..kernel.progress import track
from ..numeric.rationals import round_to

_LEAST_GAIN = 4  # bits, without which closing in is no better than halving
_WIDE = 16  # a ratio of the ends, past which a part is cut by magnitude


def positive_parts(g: Poly, region: Region) -> list[Region] | fmpq:
    """Parts of the region that pass Descartes' test, in order, or else a cut where g is not positive.

    g must have no multiple root in the region, and none at its ends. Each step at least halves a part, so
    in the end it is too short to be near a complex root, or a cut falls where g is negative.
    """
    g = g.on(None)  # once, and not for each part
    slope = g.derivative()
    done, waiting = [], [region]
    for _ in track(count(), "bisecting"):
        if not waiting:
            break
        part = waiting.pop()
        if passes_descartes(g, part):
            done.append(part)
            continue
        interval = part.bounded()
        cuts = sorted({_middle(part), *(_around_cluster(g, slope, interval) if interval else [])})
        for cut in cuts:
            if g(cut) <= 0:
                return cut
        ends: list[fmpq | None] = [part.lower, *cuts, part.upper]
        waiting += reversed([Region(*pair) for pair in pairwise(ends)])
    return done


def _around_cluster(g: Poly, slope: Poly, part: Interval) -> list[fmpq]:
    """Cuts on either side of a cluster, if two secants of g/g' agree on its place."""
    xs = [part.at(y) for y in (-HALF, fmpq(0), HALF)]
    slopes = list(map(slope, xs))
    if not all(slopes):
        return []
    samples = [(x, g(x) / rate) for x, rate in zip(xs, slopes, strict=True)]
    centres = [a - u * (b - a) / (v - u) for (a, u), (b, v) in pairwise(samples) if u != v]
    if len(set(centres)) < 2:
        return []
    # A cluster of radius r bends the line by about r^2 over the part's radius.
    gain = log2(part.radius / (centres[0] - centres[1])) // 2 - 2
    if gain < _LEAST_GAIN:
        return []
    reach = power_of_two(log2(part.radius) - gain)
    centre = round_to(centres[0], reach / 2)
    return [x for x in (centre - reach, centre + reach) if part.lower < x < part.upper]


def _middle(region: Region) -> fmpq:
    """Where to halve: by magnitude first, so that 10^30 is reached in a few steps."""
    lower, upper = region
    if lower is None and upper is None:
        return fmpq(0)
    if lower is None or (upper is not None and upper <= 0):
        return -_middle(region.reflected(fmpq(0)))
    if upper is None:
        if lower < 0:
            return fmpq(0)
        return fmpq(1) if lower < 1 else max(fmpq(2), lower) ** 2
    if lower > 0 and upper > _WIDE * lower:
        return power_of_two((log2(lower) + log2(upper)) // 2)
    return (lower + upper) / 2
