"""A hook through which long work reports progress. Silent unless a front end listens."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
Tracker = Callable[[Iterable[Any], str], Iterable[Any]]

_tracker: ContextVar[Tracker | None] = ContextVar("tracker", default=None)


def track(items: Iterable[T], label: str) -> Iterable[T]:
    """Iterate over `items`, telling the listener if there is one."""
    tracker = _tracker.get()
    return items if tracker is None else tracker(items, label)


@contextmanager
def reporting_to(tracker: Tracker | None) -> Iterator[None]:
    token = _tracker.set(tracker)
    try:
        yield
    finally:
        _tracker.reset(token)
