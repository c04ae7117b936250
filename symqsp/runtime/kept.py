"""A folder of kept documents. Only the process that the user started touches it, and it deletes nothing."""

import itertools
import os
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..formats.files import PathLike, decode_document, read_bytes, write_atomically
from ..kernel.errors import InputError, SymqspError, excerpt
from ..messages import Message


class Kept(NamedTuple):
    """What lies under a name: unchecked `text`, or an `objection` to what is there, or neither."""

    text: str | None = None
    objection: str | None = None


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
