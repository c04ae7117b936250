"""Holds BLAS to one thread, since the order of its sums, and so the guesses of a search, depend on that."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from typing import Any

_HOLDERS = ("numpy", "scipy.linalg")  # each loads a BLAS of its own


@cache
def _controller(loaded: tuple[str, ...]) -> Any:
    """It finds the libraries that are loaded when it is made, so each set of those needs a new one."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def one_blas_thread(*needed: str) -> Iterator[None]:
    """In the libraries that are loaded already, and in those of the modules that will be `needed`."""
    for module in needed:
        import_module(module)
    loaded = tuple(filter(sys.modules.__contains__, _HOLDERS))
    if not loaded:
        yield
        return
    with _controller(loaded).limit(limits=1, user_api="blas"):
        yield
