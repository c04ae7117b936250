"""Shares numpy's work among as many threads as FLINT has. The pieces never depend on that number."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from flint import ctx

T = TypeVar("T")
U = TypeVar("U")


def in_threads(function: Callable[[T], U], items: Sequence[T]) -> Iterator[U]:
    """The results in order. A caller that stops early cancels the rest.

    The function must not use balls, whose precision all threads share.
    """
    if ctx.threads < 2 or len(items) < 2:
        yield from map(function, items)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(ctx.threads) as pool:
        yield from pool.map(function, items)
