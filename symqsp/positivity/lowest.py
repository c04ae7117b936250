"""Searches local models for their lowest point."""

import heapq
from collections.abc import Iterable
from itertools import count

from flint import fmpq, fmpz

from ..kernel.arithmetic.grid import Grid
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import power_of_two
from ..kernel.arithmetic.pieces import Piece
from ..kernel.arithmetic.trees import convex_anchor
from ..kernel.progress import track


def lowest_point(
    pieces: Iterable[Piece], window: Interval, tolerance: fmpz, best: tuple[fmpq, fmpq] | None = None
) -> tuple[fmpq, fmpq] | None:
    """Estimate (value, place) of the least model value in `window`, to `tolerance`, by branch and bound."""
    order = count()
    queue = [(piece.dominant_bound(), next(order), piece) for piece in pieces]
    heapq.heapify(queue)
    for _ in track(count(), "locating the extreme"):
        if not queue or (best is not None and queue[0][0] >= best[0] - tolerance):
            break
        piece = heapq.heappop(queue)[2]
        if piece.outside(window):
            continue
        anchor = convex_anchor(piece, tolerance // 4)
        y = fmpq(0) if anchor is None else anchor
        if window.holds(place := piece.span.at(y)) and (best is None or piece.model(y) < best[0]):
            best = piece.model(y), place
        bound = None if anchor is None else piece.convex_bound(anchor)
        settled = best is not None and bound is not None and bound >= best[0] - tolerance
        if not settled and piece.swing() > piece.slack:
            for half in piece.halves():
                heapq.heappush(queue, (half.dominant_bound(), next(order), half))
    return best


def lowest_on_grid(grid: Grid, side: int, window: Interval, tolerance: fmpq) -> fmpq | None:
    """Estimate the place where side G is least. Cells are tried from the lowest floor up."""
    scaled = (tolerance * power_of_two(grid.scale)).floor()
    first, last = grid.cell_at(window.lower), grid.cell_at(window.upper)
    inner = grid.samples[first + grid.stencil.reach + 1 : last + grid.stencil.reach]
    level = side * grid.peak
    if len(inner):
        level = int(
            side * min(side * v for v in inner) if isinstance(inner, tuple) else side * (side * inner).min()
        )
    cells = sorted(grid.low_cells(side, level, window), key=lambda cell: cell[1])
    best, start = None, 0
    while start < len(cells) and (best is None or int(cells[start][1]) + grid.slack < best[0] - scaled):
        batch, start = [j for j, _ in cells[start : 2 * start + 4]], 2 * start + 4
        best = lowest_point(grid.pieces(batch, side, level), window, scaled, best)
    return best and best[1]
