"""Reading a file within the size limit, decoding it, and replacing one atomically."""

import json
import os
import shutil
import sys
from pathlib import Path

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import in_force, within

PathLike = str | os.PathLike[str]

# One code page stands for all of Windows' single-byte ones, which agree on digits, signs and the degree mark.
_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")


def read_bytes(path: PathLike) -> bytes:
    """The contents of a file, or of standard input for "-"."""
    most = in_force.get()["file"] + 1
    try:
        if path == "-":
            data = sys.stdin.buffer.read(most)
        else:
            within("file", os.stat(path).st_size, "the size of the file in bytes")
            with open(path, "rb") as file:
                data = file.read(most)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {excerpt(path, 200)}: {getattr(error, 'strerror', error)}") from None
    within("file", len(data), "the size of the input in bytes")
    return data


def decode(data: bytes) -> str:
    """The text of a file. A byte that means nothing becomes U+FFFD, which no number can hold."""
    import chardet

    encoding = chardet.detect(data, include_encodings=_ENCODINGS, max_bytes=len(data) + 1)["encoding"]
    return _text(data, encoding)


def decode_document(data: bytes) -> str:
    """The text of a document. JSON is Unicode, whose forms `json` tells apart with no models to load."""
    return _text(data, json.detect_encoding(data))


def _text(data: bytes, encoding: str | None) -> str:
    if encoding is None or "\0" in (text := data.decode(encoding, errors="replace")):
        raise InputError("the file is binary; give text, JSON or a .npy array")
    return text


def check_writable(path: PathLike) -> None:
    """Say before the work starts if its result could not be saved."""
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise InputError(f"cannot write {excerpt(path, 200)}: it is a directory")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {excerpt(path, 200)}: its directory does not exist")


def write_atomically(path: PathLike, data: bytes) -> None:
    """Write beside the target and rename, so that an existing file is either whole or replaced."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            Path(path).write_bytes(data)
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".symqsp-{os.urandom(8).hex()}.tmp")
        try:
            with open(draft, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {excerpt(path, 200)}: {error.strerror}") from None
