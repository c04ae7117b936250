"""Reading a file within the size limit, decoding it, and replacing one atomically."""

import codecs
import os
import shutil
import sys
from pathlib import Path

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import in_force, within

PathLike = str | os.PathLike[str]

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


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
    """Text in UTF-8, UTF-16 or UTF-32; failing those, in Windows' code page."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8-sig":
            raise InputError(f"the file is damaged {encoding} at byte {error.start}") from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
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
