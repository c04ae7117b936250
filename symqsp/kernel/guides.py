"""The guide, which proposes the subdivision trees that a document leaves out.

It is not trusted: `arithmetic.trees.decide` replays each tree, just as if a document had held it. The
kernel's own proposes nothing, and `symqsp/__init__.py` puts a better one in its place.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from flint import fmpq

    from .arithmetic.intervals import Interval
    from .arithmetic.pieces import Piece
    from .arithmetic.trees import Tree

# For a piece and a window, it gives a tree, or a point where the model is negative, or None if unsure.
propose: "Callable[[Piece, Interval], Tree | fmpq | None]" = lambda piece, window: None  # noqa: E731
