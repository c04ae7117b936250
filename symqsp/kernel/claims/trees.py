"""A subdivision tree, which proves local models nonnegative."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from ..arithmetic.intervals import Interval
from ..arithmetic.pieces import Piece
from ..errors import Refusal, require
from ..limits import afford
from ..progress import track
from ..records import Record


@dataclass(frozen=True)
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
                elif move == "c" and (anchor := next(anchors, None)) is not None:
                    bound = piece.convex_bound(anchor)
                    holds = bound is not None and bound >= 0
                else:
                    raise Refusal("the subdivision tree is incomplete")
                require(holds, f"a leaf {move!r} of the subdivision tree fails")
        require(next(moves, None) is None and next(anchors, None) is None, "the subdivision tree is too long")
