"""Proofs about the polynomials of quantum signal processing.

>>> import symqsp
>>> symqsp.certify("x (3 - 4x)^2").member
True

The public names are listed in __init__.pyi. They are imported on first use, so that the checker can
run without any search code loaded.
"""

import lazy_loader

__version__ = "0.4.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
