"""Subdivision trees, which prove local models nonnegative: replaying one, and growing one."""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpz

from ..errors import Refusal, require
from ..limits import afford
from ..progress import track
from ..records import Record
from .intervals import Interval
from .numbers import HALF, power_of_two
from .pieces import Piece


class Tree(Record):
    """A move for each piece, depth first, and a point for each test of convexity."""

    tree: str
    anchors: list[fmpq]

    def replay(self, pieces: Sequence[Piece], window: Interval) -> None:
        """Verify that the function which `pieces` model is nonnegative wherever they meet `window`."""
        moves, anchors = iter(self.tree), iter(self.anchors)
        for root in track(pieces, "replaying"):
            waiting = [root]
            while waiting:
                piece, move = waiting.pop(), next(moves, None)
                if move == "s":
                    afford(len(waiting), len(waiting), "the subdivision tree")
                    waiting.extend(reversed(piece.halves()))
                    continue
                if move == "o":
                    holds = piece.outside(window)
                elif move == "d":
                    holds = piece.dominant_bound() >= 0
                elif move == "b":
                    holds = piece.passes_descartes(piece.slack)
                elif move == "c":
                    anchor = next(anchors, None)
                    if anchor is None:
                        raise Refusal("the subdivision tree is incomplete")
                    bound = piece.convex_bound(anchor)
                    holds = bound is not None and bound >= 0
                else:
                    raise Refusal("the subdivision tree is incomplete")
                require(holds, f"a leaf {move!r} of the subdivision tree fails")
        require(next(moves, None) is None and next(anchors, None) is None, "the subdivision tree is too long")


# A stored leaf must pass with this many times its slack to spare, so that a checker whose models round
# differently accepts it too.
SAFETY = 8
# Descartes' test is dear, and pays only on growth through many orders of magnitude: this many bits.
_STEEP_BITS = 300
# A root on the boundary of two pieces leaves one or two of them unsettled at every precision, and the
# negative values lie just beyond those. So the search goes on past a few.
_MOST_UNSETTLED = 8


def convex_anchor(piece: Piece, tolerance: fmpz | None = None) -> fmpq | None:
    """A short point near the bottom of a clearly convex model, by Newton's method; None if not convex.

    The model there is within `tolerance` of its minimum, or by default within a quarter of its own size.
    """
    model = piece.model
    if model[2] <= piece.slack:
        return None
    curvature = piece.curvature()
    if 8 * curvature <= model[2]:
        return None
    first = model.derivative()
    second, y = first.derivative(), fmpq(0)
    finest = (curvature.bit_length() - piece.slack.bit_length()) // 2 + 8
    for step in range(finest.bit_length() + 8):
        slope = first(y)
        allowed = tolerance or max(abs(model(y)) / 4, fmpq(piece.slack))
        if slope * slope <= 2 * curvature * allowed or (abs(y) == 1 and y * slope <= 0):
            break
        unit = power_of_two(-min(8 << step, finest))
        y = ((y - slope / second(y)) / unit + HALF).floor() * unit
        y = max(fmpq(-1), min(fmpq(1), y))
    return y


def grow_tree(pieces: Iterable[Piece], window: Interval, safety: int = SAFETY) -> Tree | fmpq | None:
    """A tree proving the modelled function positive in `window`, or a point where it is negative.

    None means that the models are too coarse to tell.
    """
    moves: list[str] = []
    anchors: list[fmpq] = []
    unsettled = 0
    for root in pieces:
        waiting = [root]
        while waiting:
            piece = waiting.pop()
            spare, centre = safety * piece.slack, piece.model[0]
            if _clearly_outside(piece, window):
                moves.append("o")
                continue
            swing = piece.swing()
            if centre - swing > spare:
                moves.append("d")
                continue
            if centre < -spare and window.holds(piece.span.centre):
                return piece.span.centre
            if centre > spare << _STEEP_BITS and piece.passes_descartes(spare):
                moves.append("b")
                continue
            anchor = convex_anchor(piece)
            if anchor is not None:
                if (piece.convex_bound(anchor) or 0) > spare:
                    moves.append("c")
                    anchors.append(anchor)
                    continue
                if piece.model(anchor) < -spare and window.holds(piece.span.at(anchor)):
                    return piece.span.at(anchor)
            if swing <= spare:
                unsettled += 1
                if unsettled > _MOST_UNSETTLED:
                    return None
                continue
            moves.append("s")
            waiting.extend(reversed(piece.halves()))
    return None if unsettled else Tree("".join(moves), anchors)


def _clearly_outside(piece: Piece, window: Interval) -> bool:
    if not piece.outside(window):
        return False
    spare = piece.span.radius / 64
    return piece.outside(Interval(window.lower - spare, window.upper + spare))
