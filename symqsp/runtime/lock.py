"""FLINT has one precision for the whole process, so calls from several threads run one at a time."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import ParamSpec, TypeVar

from flint import ctx

from ..kernel.memory import memory
from ..numeric.blas import one_blas_thread
from .contexts import setting
from .progress import watched
from .signatures import refuse_unknown_keywords

Parameters = ParamSpec("Parameters")
T = TypeVar("T")

_STARTING_BITS = 53  # python-flint's own default
_lock = threading.RLock()
# FLINT shares its longest products among these. Their number is fixed, so no answer depends on the cores.
_threads: int | None = 2


def _after_fork() -> None:
    """The thread that held the lock does not exist in the child, and nor do FLINT's own."""
    global _lock, _threads
    _lock, _threads = threading.RLock(), None


@contextmanager
def _flint_threads() -> Iterator[None]:
    if _threads is None or ctx.threads > 1:  # then a caller has chosen
        yield
        return
    ctx.threads = _threads
    try:
        yield
    finally:
        ctx.threads = 1


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def exclusively(function: Callable[Parameters, T]) -> Callable[Parameters, T]:
    """Run alone, from a fixed precision and an empty memory, so that only the arguments matter.

    This is the boundary of a public function, so no unknown keyword enters it.
    """

    @wraps(function)
    def call(*args: Parameters.args, **kwargs: Parameters.kwargs) -> T:
        refuse_unknown_keywords(function, kwargs)
        with (
            _lock,
            ctx.workprec(_STARTING_BITS),
            _flint_threads(),
            one_blas_thread(),
            setting(memory, {}),
            watched(),
        ):
            return function(*args, **kwargs)

    return call
