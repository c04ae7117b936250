"""What a long search has found so far, to be told if a limit or a timeout ends it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..kernel.errors import Undecided
from ..kernel.progress import watchers


@contextmanager
def watching(watcher: Callable[[str], None]) -> Iterator[None]:
    """Tell the watcher of each milestone, as well as those who already watch."""
    token = watchers.set((*watchers.get(), watcher))
    try:
        yield
    finally:
        watchers.reset(token)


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
