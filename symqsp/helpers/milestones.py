"""What a long search has found so far, to be told if a limit or a timeout ends it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..kernel.errors import Undecided
from ..kernel.progress import track

_watchers: ContextVar[tuple[Callable[[str], None], ...]] = ContextVar("watchers", default=())


def reached(sentence: str) -> None:
    """Each sentence replaces the one before. It must say whether it is proved."""
    for watcher in _watchers.get():
        watcher(sentence)


@contextmanager
def watching(watcher: Callable[[str], None]) -> Iterator[None]:
    token = _watchers.set((*_watchers.get(), watcher))
    try:
        yield
    finally:
        _watchers.reset(token)


@contextmanager
def noting_what_was_reached() -> Iterator[None]:
    """A search that ends undecided adds its last milestone to the message."""
    sentences: list[str] = []
    try:
        with watching(sentences.append):
            yield
    except Undecided as error:
        if not sentences:
            raise
        raise type(error)(with_milestone(str(error), sentences[-1])) from None


def with_milestone(message: str, sentence: str) -> str:
    return f"{message}; so far, {sentence}" if sentence else message


@contextmanager
def labelled(label: str) -> Iterator[None]:
    """Show the label on the progress line while the block runs."""
    for _ in track([label], label):
        yield
