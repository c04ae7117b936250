"""Subdivision trees, which prove local models nonnegative: one from a document, or one from the guide."""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpz_poly

from .. import guides
from ..errors import Refusal, require
from ..limits import afford
from ..progress import track
from ..records import Record
from .intervals import Interval
from .pieces import Piece

# A root on the boundary of two pieces leaves one or two of them unsettled at every precision, and the
# negative values lie just beyond those. So the work goes on past a few.
MOST_UNSETTLED = 8


class Tree(Record):
    """A move for each piece, depth first, and a point for each test of convexity."""

    tree: str
    anchors: list[fmpq]

    def replay(self, pieces: Sequence[Piece], window: Interval) -> None:
        """Verify that the function which `pieces` model is nonnegative wherever they meet `window`."""
        self._follow(track(pieces, "replaying"), window)

    def _follow(self, pieces: Iterable[Piece], window: Interval) -> None:
        moves, anchors = iter(self.tree), iter(self.anchors)
        for root in pieces:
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


def decide(pieces: Iterable[Piece], window: Interval) -> bool | fmpq:
    """True if the modelled function is nonnegative in `window`, by the tests that the guide proposes.

    Otherwise it is a point that the guide suspects, or False if there is none. Neither proves anything.
    """
    unsettled = 0
    for piece in pieces:
        if piece.dominant_bound() >= 0:  # as most are, which then need no tree
            continue
        copy = piece._replace(model=fmpz_poly(piece.model))  # a polynomial can be changed in place
        proposal = guides.propose(copy, window)
        if isinstance(proposal, fmpq):
            return proposal
        if proposal is None:
            unsettled += 1
            if unsettled > MOST_UNSETTLED:
                break
        else:
            Tree._follow(proposal, [piece], window)
    return unsettled == 0
