"""The command line: options in, text out."""

import io
import os
import signal
import sys

from .commands import symqsp_group


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and idle threads spin
    # FLINT's long calls never return to Python's handler, so let the system end the process on Ctrl-C.
    # Files are only ever replaced by a rename, so none is left half written.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a file's name may have letters that the console lacks
            stream.reconfigure(errors="backslashreplace")
    symqsp_group(prog_name="symqsp", windows_expand_args=False)  # 2*x is no file pattern
