"""Finds points that show all the turning points of a polynomial, which then prove its tails.

If the values rise and fall often enough to account for every root of p', then p is monotone beyond them.
"""

import math
from collections.abc import Iterable, Sequence

from flint import fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.grid import FINEST_BITS, grid_of
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import power_of_ten, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.proofs.signs import ByTurns, is_symmetric
from ..numeric.rationals import round_to, to_rational

_ROUNDS = 5  # of looking closer, each with twice as many points to an interval
# The turning points of T_n are 1 apart, in units of pi/n. A spacing outside these may hide some.
_CROWDED, _SPARSE = 0.55, 1.5
_STRETCH = 8  # of those spacings; so long a rise is no ripple


def find_turning_points(p: Poly, bits: int) -> ByTurns | None:
    """Start from the grid's samples, and look closer wherever the extremes seem crowded or far apart."""
    if p.span is None or bits > FINEST_BITS or _is_mostly_monotone(p):
        return None
    import numpy as np

    grid, span = grid_of(p, bits), p.span
    samples = grid.samples[grid.stencil.reach : -grid.stencil.reach]
    if grid.stride == 2:  # the grid holds one half of a symmetric range
        samples = samples + samples[-2::-1]
    samples = samples[::-1]  # in the order of increasing x
    cells = len(samples) - 1
    noise = 8 * grid.slack
    wanted = p.degree - 1
    if span == UNIT and is_symmetric(p):  # then the turning points below 1/2 show the others
        wanted //= 2
        samples = samples[: cells // 2 + 1]
    extremes = _local_extremes(list(enumerate(samples)), noise)
    if 2 * len(extremes) < wanted:
        return None

    def points(places: Iterable[float]) -> list[fmpq]:
        """The short x at each of these fractional indices of the samples."""
        unit = power_of_ten(-2 * len(str(cells)) - 6)  # near an end, neighbours are about 1/cells^2 apart
        shares = (to_rational(math.sin(math.pi * j / (2 * cells)) ** 2) for j in places)
        return [span.at(2 * round_to(share, unit) - 1) for share in shares]

    for attempt in range(_ROUNDS):
        if len(extremes) - 2 >= wanted:  # the two ends do not count
            break
        places = np.array([j for j, _ in extremes], dtype=float)
        widths = np.diff(places) * p.degree / cells
        is_irregular = (widths < _CROWDED) | (widths > _SPARSE)
        is_suspect = np.convolve(is_irregular, [1, 1, 1], "same") > 0  # the neighbours too
        count = 32 << attempt
        if is_suspect.sum() * count > 8 * p.degree + 10**4:  # too many values to be worth it
            return None
        # Extremes crowd towards a wide gap, so the new points crowd towards the ends of each interval.
        shares = np.sin(np.linspace(0, np.pi / 2, count)[1:-1]) ** 2
        added = (places[:-1, None] + np.diff(places)[:, None] * shares)[is_suspect].ravel().tolist()
        scale = power_of_two(grid.scale)
        values = [int((balls.midpoint(value) * scale).floor()) for value in grid.values(points(added))]
        extremes = _local_extremes(sorted([*extremes, *zip(added, values, strict=True)]), noise)
    if len(extremes) - 2 < wanted:
        return None
    return ByTurns(sorted(set(points(j for j, _ in extremes))), bits - 16)


def _is_mostly_monotone(p: Poly) -> bool:
    """Whether doubles already show p rising or falling for so long that many of its turns must be missing."""
    import numpy as np

    from ..numeric.sampling import Series, as_vector

    series = Series(as_vector(p, power_of_two(p.top_bit())), oversampling=2)
    changes = np.diff(series.samples)
    directions = np.sign(changes) * (np.abs(changes) > 8 * series.noise)
    window = _STRETCH * series.cells // p.degree
    is_steady = np.abs(np.convolve(directions, np.ones(window), "valid")) == window
    return bool(is_steady.mean() > 1 / 2)


def _local_extremes(samples: Sequence[tuple[float, int]], noise: int) -> list[tuple[float, int]]:
    """The first and last samples, and between them the local extremes that stand clear of the noise."""
    kept, direction = [samples[0]], 0
    for sample in samples[1:]:
        change = sample[1] - kept[-1][1]
        if change * direction > 0:
            kept[-1] = sample
        elif abs(change) > noise:
            kept.append(sample)
            direction = 1 if change > 0 else -1
    return kept
