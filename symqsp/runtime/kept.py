"""A folder of kept documents, for solvers and tables alike. No document in it is ever deleted."""

import itertools
import os
import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..formats.files import PathLike, decode_document, read_bytes, write_atomically
from ..kernel.errors import InputError, Refusal, SymqspError, excerpt
from ..messages import Message

T = TypeVar("T")

_SLUG_LENGTH = 40  # characters; file systems limit the length of a name


class Kept(NamedTuple):
    """What lies under a name: unchecked `text`, or an `objection` to what is there, or neither."""

    text: str | None = None
    objection: str | None = None


def replayed_or_solved(
    kept: Kept, answered_by: Callable[[str], T], solve: Callable[[], T]
) -> tuple[T, bool, str | None]:
    """The answer, whether it is new, and any objection to what was kept.

    `answered_by` replays the kept text, and refuses one that answers another question. Any other error,
    such as a limit or one from the user's callback, says nothing against the document, and is passed on.
    """
    text, objection = kept
    if text is not None:
        try:
            return answered_by(text), False, None
        except (Refusal, InputError) as error:
            objection = Message("{}", error)
    return solve(), True, objection


def slug(text: str) -> str:
    """The words and numbers of the text, as part of a file's name."""
    return "-".join(re.findall(r"[A-Za-z0-9]+(?:\.[0-9]+)?", text))[:_SLUG_LENGTH]


class Folder:
    """It is made if need be. InputError, before any work starts, if it cannot be written to."""

    def __init__(self, path: PathLike) -> None:
        if not isinstance(path, str | os.PathLike) or not os.fspath(path):
            raise InputError(Message("{--keep} takes the name of a folder, not {}", excerpt(path)))
        self._path = Path(path)
        problem = f"cannot keep documents in {excerpt(path, 200)}"
        try:
            self._path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self._path).close()
        except FileExistsError:
            raise InputError(f"{problem}: it is not a folder") from None
        except (OSError, ValueError) as error:
            raise InputError(f"{problem}: {getattr(error, 'strerror', error)}") from None

    def read(self, name: str) -> Kept:
        file = self._path / name
        if not os.path.lexists(file):
            return Kept()
        if not os.path.isfile(file):
            return Kept(objection="it is not a file")
        try:
            return Kept(decode_document(read_bytes(file)))
        except SymqspError as error:
            return Kept(objection=Message("{}", error))

    def overwrite(self, name: str, text: str) -> None:
        """Write a file that is no document."""
        write_atomically(self._path / name, text.encode())

    def store(self, name: str, text: str, objection: str | None) -> list[str]:
        """Write a document. Anything else under its name is moved aside, with a note on the `objection`."""
        file, data = self._path / name, text.encode()
        if _holds(file, data):
            return []
        if not os.path.lexists(file):
            write_atomically(file, data)
            return []
        aside = _move_aside(file)
        try:
            write_atomically(file, data)
        except InputError:
            with suppress(OSError):  # no note will say where it went
                aside.rename(file)
            raise
        why = objection or "it appeared during the run"
        return [Message("{} was not reused, and is now {}: {}", file, aside.name, why)]


def _holds(file: Path, data: bytes) -> bool:
    with suppress(OSError):
        return file.is_file() and file.stat().st_size == len(data) and file.read_bytes() == data
    return False


def _move_aside(file: Path) -> Path:
    candidates = (file.with_name(f"{file.name}.rejected{count}") for count in itertools.count(1))
    aside = next(candidate for candidate in candidates if not os.path.lexists(candidate))
    try:
        file.rename(aside)
    except OSError as error:
        raise InputError(f"cannot move {excerpt(file, 200)} aside: {error.strerror}") from None
    return aside
