"""The command line: options in, text out."""

import gc
import os
import signal

from .commands import symqsp_group
from .running import BAD_INPUT
from .streams import guard_standard_streams

# New objects. Long lists of numbers hold no cycles, and are dear to search for them.
_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    gc.set_threshold(_BETWEEN_COLLECTIONS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and idle threads spin
    # The next two are for the processes that loky starts. One of them tidies up if we are ended by a signal.
    os.environ["PYTHONSAFEPATH"] = "1"  # no file in the current folder stands in for a module
    os.environ["PYTHONWARNINGS"] = f"{os.getenv('PYTHONWARNINGS', '')},ignore:resource_tracker"
    # FLINT's long calls never return to Python's handler, so let the system end the process on Ctrl-C.
    # Files are only ever replaced by a rename, so none is left half written.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    guard_standard_streams(BAD_INPUT)  # as for a file that cannot be written
    # On Windows click would take 2*x for a file pattern, so `check` expands its own arguments instead.
    symqsp_group(prog_name="symqsp", windows_expand_args=False)
