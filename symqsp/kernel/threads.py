"""Shares numpy's work among as many threads as FLINT has. The pieces never depend on that number."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from flint import ctx

T = TypeVar("T")
U = TypeVar("U")


def in_threads(function: Callable[[T], U], items: Sequence[T]) -> list[U]:
    """The results in order. The function must not use balls, whose precision all threads share."""
    if ctx.threads < 2 or len(items) < 2:
        return list(map(function, items))
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(ctx.threads) as pool:
        return list(pool.map(function, items))
