"""Searches local models for their lowest point, by best-first branch and bound.

The piece with the lowest bound is halved until no piece could beat the best value by more than the tolerance.
"""

import heapq
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpz

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.grid import Grid
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import power_of_two
from ..kernel.arithmetic.pieces import Piece
from ..kernel.progress import track
from ..numeric.growth import convex_anchor


class Sample(NamedTuple):
    """A model's value at a place."""

    value: fmpq
    place: fmpq


def lowest_point(
    pieces: Iterable[Piece], window: Interval, tolerance: fmpz, best: Sample | None = None
) -> Sample | None:
    """Estimate the least model value in `window`, to `tolerance`. `best` is the least that is known."""
    order = count()  # breaks ties, since pieces cannot be compared
    queue = [(piece.dominant_bound(), next(order), piece) for piece in pieces]
    heapq.heapify(queue)
    for _ in track(count(), "locating the extreme"):
        if not queue or (best is not None and queue[0][0] >= best.value - tolerance):
            break
        piece = heapq.heappop(queue)[2]
        if piece.outside(window):
            continue
        anchor = convex_anchor(piece, tolerance // 4)
        y = fmpq(0) if anchor is None else anchor
        place = piece.span.at(y)
        if window.holds(place):
            value = balls.midpoint(piece.value(y))
            if best is None or value < best.value:
                best = Sample(value, place)
        bound = None if anchor is None else piece.convex_bound(anchor)
        settled = best is not None and bound is not None and bound >= best.value - tolerance
        if not settled and piece.swing() > piece.slack:
            for half in piece.halves():
                heapq.heappush(queue, (half.dominant_bound(), next(order), half))
    return best


def lowest_on_grid(grid: Grid, side: int, window: Interval, tolerance: fmpq) -> fmpq | None:
    """Estimate where side * G is least, for the grid's function G and a side of 1 or -1.

    Cells are tried in the order of their floors, which estimate from below how low they reach.
    """
    scaled = (tolerance * power_of_two(grid.scale)).floor()
    first, last = grid.cell_at(window.lower), grid.cell_at(window.upper)
    inner = grid.samples[first + grid.stencil.reach + 1 : last + grid.stencil.reach]
    level = side * grid.peak
    if len(inner):  # the samples are a tuple of integers or a numpy array
        least = min(side * v for v in inner) if isinstance(inner, tuple) else (side * inner).min()
        level = int(side * least)
    cells = sorted(grid.low_cells(side, level, window), key=lambda cell: cell[1])
    best: Sample | None = None
    start = 0
    while start < len(cells):
        floor = int(cells[start][1]) + grid.slack  # `best` is a model's value, with no slack taken off
        if best is not None and floor >= best.value - scaled:
            break
        stop = 2 * start + 4  # the batches double, as the first few cells usually settle it
        batch = [index for index, _ in cells[start:stop]]
        best = lowest_point(grid.pieces(batch, side, level), window, scaled, best)
        start = stop
    return None if best is None else best.place
