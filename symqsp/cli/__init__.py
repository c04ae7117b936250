"""The command line: options in, text out."""

import os
import signal

from .commands import symqsp_group
from .streams import guard_standard_streams


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and idle threads spin
    # FLINT's long calls never return to Python's handler, so let the system end the process on Ctrl-C.
    # Files are only ever replaced by a rename, so none is left half written.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    guard_standard_streams()
    # On Windows click would take 2*x for a file pattern, so `check` expands its own arguments instead.
    symqsp_group(prog_name="symqsp", windows_expand_args=False)
