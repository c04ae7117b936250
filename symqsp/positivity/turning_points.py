"""Finds points that show all the turns of a polynomial, which then prove its tails."""

import math
from collections.abc import Iterable, Sequence

from flint import fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.grid import FINEST_BITS, grid_of
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import power_of_ten, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.signs import ByTurns, is_symmetric
from ..numeric.rationals import round_to, to_rational

_ROUNDS = 5


def find_turns(p: Poly, bits: int) -> ByTurns | None:
    """Start from the grid's samples, and look closer wherever the turns seem crowded or far apart."""
    if p.span is None or bits > FINEST_BITS:
        return None
    import numpy as np

    grid, span = grid_of(p, bits), p.span
    samples = grid.samples[grid.stencil.reach : -grid.stencil.reach]
    samples = (samples + samples[-2::-1] if grid.stride == 2 else samples)[::-1]
    cells, noise = len(samples) - 1, 8 * grid.slack
    is_halved = span == UNIT and is_symmetric(p)  # then the turns below 1/2 show the others
    wanted = (p.degree - 1) // 2 if is_halved else p.degree - 1
    turns = _turns(list(enumerate(samples[: cells // 2 + 1] if is_halved else samples)), noise)
    if 2 * len(turns) < wanted:
        return None

    def points(places: Iterable[float]) -> list[fmpq]:
        unit = power_of_ten(-2 * len(str(cells)) - 6)
        return [
            span.at(2 * round_to(to_rational(math.sin(math.pi * j / (2 * cells)) ** 2), unit) - 1)
            for j in places
        ]

    for attempt in range(_ROUNDS):
        if len(turns) - 2 >= wanted:
            break
        places = np.array([j for j, _ in turns], dtype=float)
        widths = np.diff(places) * p.degree / cells
        is_odd = np.convolve((widths < 0.55) | (widths > 1.5), [1, 1, 1], "same") > 0
        if is_odd.sum() * (32 << attempt) > 8 * p.degree + 10**4:
            return None
        # Turns crowd towards a wide gap, so the new points crowd towards the ends of each interval.
        shares = np.sin(np.linspace(0, np.pi / 2, 32 << attempt)[1:-1]) ** 2
        added = (places[:-1, None] + np.diff(places)[:, None] * shares)[is_odd].ravel().tolist()
        scale = power_of_two(grid.scale)
        values = [int((balls.midpoint(value) * scale).floor()) for value in grid.values(points(added))]
        turns = _turns(sorted([*turns, *zip(added, values, strict=True)]), noise)
    if len(turns) - 2 < wanted:
        return None
    return ByTurns(sorted(set(points(j for j, _ in turns))), bits - 16)


def _turns(samples: Sequence[tuple[float, int]], noise: int) -> list[tuple[float, int]]:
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
