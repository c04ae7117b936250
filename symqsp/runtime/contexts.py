"""What surrounds a call: the values of context variables, and the line of the user's that made it."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ContextDecorator, contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import Any, TypeVar

T = TypeVar("T")

_OURS = ("symqsp.", "contextlib")  # the modules that stand between a caller and a command's body
_entered: ContextVar[tuple[AbstractContextManager[None], ...]] = ContextVar("entered", default=())


@contextmanager
def setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


class Reusable(ContextDecorator, AbstractContextManager[None]):
    """A `with` block that may be kept under a name, and entered again, also from several threads."""

    def __init__(self, make: Callable[[], AbstractContextManager[None]]) -> None:
        self._make = make

    def __enter__(self) -> None:
        block = self._make()
        block.__enter__()
        _entered.set((*_entered.get(), block))

    def __exit__(self, *failure: Any) -> None:
        *outer, block = _entered.get()
        _entered.set(tuple(outer))
        block.__exit__(*failure)


class NoteWarning(UserWarning):
    """A note, from a function whose result has no place for one."""


def warn_caller(note: str) -> None:
    """Warn at the first line outside this package, however many wrappers lie between."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith(_OURS):
        frame = frame.f_back
        level += 1
    warnings.warn(NoteWarning(note), stacklevel=level)
