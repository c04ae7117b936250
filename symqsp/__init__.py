"""Proofs about the polynomials of quantum signal processing.

>>> import symqsp
>>> symqsp.certify("x (3 - 4x)^2").member
True

The public names are listed in __init__.pyi. They are imported on first use, so that the checker can
run without any search code loaded.
"""

import lazy_loader

from .kernel import guides as _guides

__version__ = "0.4.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def _propose_tree(piece, window):
    """The kernel's guide. Its trees are replayed on the very same pieces, so they need nothing to spare."""
    from .numeric.growth import grow_tree

    return grow_tree([piece], window, safety=1)


_guides.propose = _propose_tree
