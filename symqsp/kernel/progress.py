"""Tells a front end how long work is getting on. The listener cannot alter what is iterated over."""

from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
# It takes a label and the number of steps, if that is known, and gives a function to call after each step.
Listener = Callable[[str, int | None], AbstractContextManager[Callable[[], object]]]

listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def track(items: Iterable[T], label: str) -> Iterator[T]:
    if (watch := listener.get()) is None:
        yield from items
        return
    with watch(label, len(items) if isinstance(items, Sized) else None) as advance:
        for item in items:
            yield item
            advance()
