"""Tells a front end how long work is getting on. The listener cannot alter what is iterated over."""

from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
# It takes a label and the number of steps, if that is known, and gives a function to call after each step.
Listener = Callable[[str, int | None], AbstractContextManager[Callable[[], object]]]

listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
watchers: ContextVar[tuple[Callable[[str], None], ...]] = ContextVar("watchers", default=())


def track(items: Iterable[T], label: str) -> Iterator[T]:
    watch = listener.get()
    if watch is None:
        yield from items
        return
    with watch(label, len(items) if isinstance(items, Sized) else None) as advance:
        for item in items:
            yield item
            advance()


@contextmanager
def labelled(label: str) -> Iterator[None]:
    """Show the label on the progress line while the block runs."""
    for _ in track([label], label):
        yield


def reached(sentence: str) -> None:
    """Say what a search has found so far. Each sentence replaces the last, and says whether it is proved."""
    for watcher in watchers.get():
        watcher(sentence)
