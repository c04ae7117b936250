"""Child processes that do the work. Only pickles made by this package pass through their pipes.

With `jobs` or a `scheduler`, each worker thread hands its items to a child process of its own. FLINT holds
the GIL, has one precision for a process, cannot be interrupted, and aborts when memory runs out. In a child,
none of that can silence a Dask worker's heartbeat or harm the item in the next thread.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from .scheduling import Workers

_START = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:]; "
    f"from {__name__} import _serve; _serve()"
)
_PR_SET_PDEATHSIG = 1  # Linux's prctl option for a signal on the parent's death
_POLL_SECONDS = 0.2  # how soon a cancel is noticed
_own = threading.local()


class _Child:
    """A process that works for one thread, and ends with it."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
        )
        self.end = weakref.finalize(self, _end, self.process)


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        getattr(pipe, "raw").close()  # noqa: B009  # past the buffer, since flushing it could raise SIGPIPE


def in_child(task: bytes, is_cancelled: Callable[[], bool]) -> Any:
    """Run a pickled task in this thread's child. BrokenExecutor if that dies, or is ended by a cancel."""
    if not hasattr(_own, "child") or _own.child.process.poll() is not None:
        _own.child = _Child()
    process = _own.child.process
    answers = []

    def exchange() -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump(task, process.stdin)
            process.stdin.flush()
            answers.append(pickle.load(process.stdout))

    talk = threading.Thread(target=exchange, daemon=True)
    with surviving_broken_pipes():
        talk.start()
    while talk.is_alive():
        if is_cancelled():
            process.kill()
        talk.join(_POLL_SECONDS)
    if not answers:
        _own.child.end()
        raise BrokenExecutor
    return pickle.loads(answers[0])


def _serve() -> None:
    """The child's whole life: answer each task, and stop as soon as the parent is gone."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # FLINT prints its last words on standard output
    if sys.platform == "linux":  # the thread below has to wait for the GIL, and the system does not
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            with open(0, "rb", closefd=False) as source:
                while True:
                    tasks.put(pickle.load(source))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        task = pickle.loads(tasks.get())
        pickle.dump(pickle.dumps(task()), answers)
        answers.flush()


@contextmanager
def surviving_broken_pipes() -> Iterator[None]:
    """The command line lets SIGPIPE end it. Threads started in this block get an OSError instead."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def processes(count: int) -> Iterator[Workers]:
    """That many threads, each with a child. Leaving the block kills any child that is still at work."""
    over = threading.Event()
    with ThreadPoolExecutor(count) as pool:
        try:
            yield Workers(
                lambda task: pool.submit(in_child, pickle.dumps(task), over.is_set), lambda: 2 * count
            )
        finally:
            over.set()
