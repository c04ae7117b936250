"""Replays a subdivision tree over local models."""

from collections.abc import Sequence

from ..core.document import Fields
from ..core.intervals import Interval
from ..core.limits import afford
from ..core.numbers import approximately
from ..core.pieces import Piece
from ..core.progress import track
from .refusal import Refusal, require


def replay_tree(pieces: Sequence[Piece], window: Interval, proof: Fields) -> None:
    """Verify that the function which `pieces` model is nonnegative wherever they meet `window`."""
    moves, anchors = iter(proof.text("tree")), iter(proof.numbers("anchors"))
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
            elif move == "c" and (anchor := next(anchors, None)) is not None:
                bound = piece.convex_bound(anchor)
                holds = bound is not None and bound >= 0
            else:
                raise Refusal("the subdivision tree is incomplete")
            if not holds:
                raise Refusal(f"leaf {move!r} fails on the piece at {approximately(piece.span.centre)}")
    require(next(moves, None) is None and next(anchors, None) is None, "the subdivision tree is too long")
