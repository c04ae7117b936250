"""Searches over local models: a tree that proves them nonnegative, or their lowest point."""

import heapq
from collections.abc import Sequence
from itertools import count

from flint import fmpq, fmpz

from ..helpers.rationals import round_to
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import power_of_two
from ..kernel.arithmetic.pieces import Piece
from ..kernel.claims.trees import Tree
from ..kernel.progress import track

# A leaf must pass with this many times its slack to spare, so that a checker whose models round
# differently accepts it too.
SAFETY = 8


def convex_anchor(piece: Piece, tolerance: fmpz | None = None) -> fmpq | None:
    """A short point near the bottom of a clearly convex model, by Newton's method; None if not convex.

    The model there is within `tolerance` of its minimum, or by default within a quarter of its own size.
    """
    model = piece.model
    if model[2] <= piece.slack or 8 * (curvature := piece.curvature()) <= model[2]:
        return None
    first = model.derivative()
    second, y = first.derivative(), fmpq(0)
    finest = (curvature.bit_length() - piece.slack.bit_length()) // 2 + 8
    for step in range(finest.bit_length() + 8):
        slope = first(y)
        allowed = tolerance or max(abs(model(y)) / 4, fmpq(piece.slack))
        if slope * slope <= 2 * curvature * allowed or (abs(y) == 1 and y * slope <= 0):
            break
        y = round_to(y - slope / second(y), power_of_two(-min(8 << step, finest)))
        y = max(fmpq(-1), min(fmpq(1), y))
    return y


def grow_tree(pieces: Sequence[Piece], window: Interval) -> Tree | fmpq | None:
    """A tree proving the modelled function positive in `window`, or a point where it is negative.

    None means that the models are too coarse to tell.
    """
    moves: list[str] = []
    anchors: list[fmpq] = []
    for root in track(pieces, "subdividing"):
        waiting = [root]
        while waiting:
            piece = waiting.pop()
            spare, centre = SAFETY * piece.slack, piece.model[0]
            if _clearly_outside(piece, window):
                moves.append("o")
                continue
            if centre - (swing := piece.swing()) > spare:
                moves.append("d")
                continue
            if centre < -spare and window.holds(piece.span.centre):
                return piece.span.centre
            # Descartes' test is dear, and pays only on growth through many orders of magnitude.
            if centre > spare << 300 and piece.passes_descartes(spare):
                moves.append("b")
                continue
            if (anchor := convex_anchor(piece)) is not None:
                if (piece.convex_bound(anchor) or 0) > spare:
                    moves.append("c")
                    anchors.append(anchor)
                    continue
                if piece.model(anchor) < -spare and window.holds(piece.span.at(anchor)):
                    return piece.span.at(anchor)
            if swing <= spare:
                return None
            moves.append("s")
            waiting.extend(reversed(piece.halves()))
    return Tree("".join(moves), anchors)


def _clearly_outside(piece: Piece, window: Interval) -> bool:
    if not piece.outside(window):
        return False
    spare = piece.span.radius / 64
    return piece.outside(Interval(window.lower - spare, window.upper + spare))


def lowest_point(pieces: Sequence[Piece], window: Interval, tolerance: fmpz) -> tuple[fmpq, fmpq] | None:
    """Estimate (value, place) of the least model value in `window`, to `tolerance`, by branch and bound."""
    order = count()
    queue = [(piece.dominant_bound(), next(order), piece) for piece in pieces]
    heapq.heapify(queue)
    best: tuple[fmpq, fmpq] | None = None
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
