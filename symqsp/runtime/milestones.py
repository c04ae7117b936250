"""What a long search has found so far, to be told if a limit or a timeout ends it."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..kernel.errors import Undecided
from ..kernel.progress import watchers
from ..messages import Message


@contextmanager
def noting_what_was_reached() -> Iterator[None]:
    """A search that ends undecided adds its last milestone to the message."""
    sentences: list[str] = []
    token = watchers.set((*watchers.get(), sentences.append))
    try:
        yield
    except Undecided as error:
        if not sentences:
            raise
        raise type(error)(Message("{}; so far, {}", error, sentences[-1])) from None
    finally:
        watchers.reset(token)
