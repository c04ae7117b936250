"""The standard streams, wrapped so that a write that fails is never taken for a verdict."""

import errno
import io
import os
import signal
import sys
from typing import Any, TextIO

_STANDARD_STREAMS = 3  # input, output and error have the descriptors 0, 1 and 2


class _Outlet(io.RawIOBase):
    """Ends the process on the first write that fails, whoever makes it: a command, or click for the help.

    `raw` is None for a stream that was closed before the process began.
    """

    def __init__(self, raw: io.RawIOBase | None, is_output: bool, exit_code: int) -> None:
        self._raw = raw
        self._is_output = is_output
        self._exit_code = exit_code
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
            if error.errno == errno.EPIPE and sys.platform != "win32":
                # End as other tools do. Until now the signal was ignored, since workers' pipes may break too.
                signal.signal(signal.SIGPIPE, signal.SIG_DFL)
                signal.raise_signal(signal.SIGPIPE)
            if self._is_output:
                print(f"error: cannot write to standard output: {error.strerror}", file=sys.stderr)
            sys.exit(self._exit_code)

    def _written(self, data: Any) -> int:
        if self._raw is None:
            raise OSError(errno.EBADF, "it is closed")
        count = self._raw.write(data)
        if count is None:  # a full pipe that was set not to wait
            raise OSError(errno.EAGAIN, os.strerror(errno.EAGAIN))
        return count


def guard_standard_streams(exit_code: int) -> None:
    """From now on, a write that fails ends the process with that code."""
    _occupy_closed_descriptors()
    if sys.stdin is None:  # it was closed, and so holds nothing
        sys.stdin = open(os.devnull)  # noqa: SIM115
    sys.stdout = _guarded(sys.stdout, exit_code, is_output=True)
    sys.stderr = _guarded(sys.stderr, exit_code, is_output=False)


def _occupy_closed_descriptors() -> None:
    """Otherwise the next file to be opened would take a closed stream's number, and pass for it in a child.

    The stand-in is open only for reading, so a write to it still fails.
    """
    while (descriptor := os.open(os.devnull, os.O_RDONLY)) < _STANDARD_STREAMS:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)


def _guarded(stream: TextIO | None, exit_code: int, is_output: bool) -> TextIO:
    if stream is None:
        raw, encoding = None, "utf-8"
    elif isinstance(stream, io.TextIOWrapper):
        raw, encoding = getattr(stream.buffer, "raw", stream.buffer), stream.encoding
    else:  # a host such as a notebook has its own
        return stream
    # Even under `python -u` there is a buffer, since only a buffer finishes a write that was cut short.
    buffer = io.BufferedWriter(_Outlet(raw, is_output, exit_code))
    # A file's name may have letters that the console lacks.
    return io.TextIOWrapper(buffer, encoding, errors="backslashreplace", line_buffering=True)
