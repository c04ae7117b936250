"""Runs one whole process under a time cap, and reports its time and peak memory."""

import os
import resource
import signal
import subprocess
import sys
import tempfile
import threading
import time
from typing import NamedTuple


class Run(NamedTuple):
    seconds: float
    megabytes: float
    code: int | None  # None past the cap
    output: str
    cpu_seconds: float


def measure(command, folder, cap):
    """The fastest of three runs for a command that takes under two seconds; otherwise a single run."""
    runs = [once(command, folder, cap)]
    if runs[0].seconds < 2:
        runs += [once(command, folder, cap) for _ in range(2)]
    return min(runs, key=lambda run: run.seconds)


def once(command, folder, cap, by_cpu=False):
    """The cap is on the time that passes, or else on the CPU time."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
        timer = threading.Timer(cap, os.killpg, (process.pid, signal.SIGKILL))
        if by_cpu:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (cap, cap))
        else:
            timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        output.seek(0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(
            seconds,
            megabytes,
            None if process.returncode == -signal.SIGKILL else process.returncode,
            output.read().decode(errors="replace"),
            usage.ru_utime + usage.ru_stime,
        )
