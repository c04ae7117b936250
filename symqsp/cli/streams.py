"""The standard streams, wrapped so that a write that fails is never taken for a verdict."""

import errno
import io
import os
import sys
from typing import Any, TextIO

from .running import BAD_INPUT


class _Outlet(io.RawIOBase):
    """Ends the process on the first write that fails, whoever makes it: a command, or click for the help.

    `raw` is None for a stream that was closed before the process began.
    """

    def __init__(self, raw: io.RawIOBase | None, is_output: bool) -> None:
        self._raw = raw
        self._is_output = is_output
        self._has_failed = False

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._raw is not None and self._raw.isatty()

    def fileno(self) -> int:
        return super().fileno() if self._raw is None else self._raw.fileno()

    def write(self, data: Any) -> int:
        if self._has_failed:  # Python flushes once more as it exits
            return len(data)
        try:
            return self._written(data)
        except OSError as error:
            self._has_failed = True
            if self._is_output:
                print(f"error: cannot write to standard output: {error.strerror}", file=sys.stderr)
            sys.exit(BAD_INPUT)  # as for a file that cannot be written

    def _written(self, data: Any) -> int:
        if self._raw is None:
            raise OSError(errno.EBADF, "it is closed")
        count = self._raw.write(data)
        if count is None:  # a full pipe that was set not to wait
            raise OSError(errno.EAGAIN, os.strerror(errno.EAGAIN))
        return count


def guard_standard_streams() -> None:
    if sys.stdin is None:  # it was closed, and so holds nothing
        sys.stdin = open(os.devnull)  # noqa: SIM115
    sys.stdout = _guarded(sys.stdout, is_output=True)
    sys.stderr = _guarded(sys.stderr, is_output=False)


def _guarded(stream: TextIO | None, is_output: bool) -> TextIO:
    if stream is None:
        raw, encoding = None, "utf-8"
    elif isinstance(stream, io.TextIOWrapper):
        raw, encoding = getattr(stream.buffer, "raw", stream.buffer), stream.encoding
    else:  # a host such as a notebook has its own
        return stream
    # Even under `python -u` there is a buffer, since only a buffer finishes a write that was cut short.
    buffer = io.BufferedWriter(_Outlet(raw, is_output))
    # A file's name may have letters that the console lacks.
    return io.TextIOWrapper(buffer, encoding, errors="backslashreplace", line_buffering=True)
