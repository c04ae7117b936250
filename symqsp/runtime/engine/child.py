"""A process that works for this one, and never outlives it.

FLINT holds the GIL, has one precision for a process, cannot be interrupted, and aborts when memory runs out.
So work that is shared out, or that may have to be stopped, runs in a child. loky starts it afresh, with no
fork and without running the user's script again. Each child has an executor to itself, because loky gives up
all the workers of an executor when one is lost.
"""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, wait
from multiprocessing import connection, reduction
from typing import Any, TypeVar

import loky  # type: ignore[import-untyped]
from loky.backend.context import LokyContext  # type: ignore[import-untyped]

from ...kernel.progress import reached, watchers
from ..progress import Progress, pass_on

T = TypeVar("T")

_POLL_SECONDS = 0.05  # how soon a cancel is noticed
_PR_SET_PDEATHSIG = 1  # Linux's prctl option for a signal on the parent's death
_ENVIRONMENT = {  # the user's own settings take precedence
    "OPENBLAS_NUM_THREADS": "1",  # our matrices are small, and idle threads spin
    "PYTHONSAFEPATH": "1",  # no file in the current folder stands in for a module
    "PYTHONFAULTHANDLER": "",  # a crash gets one line from us, and no traceback from loky
    "LOKY_MAX_MEMORY_LEAK_SIZE": "1e18",  # a large job after a small one is no leak
}
_lines_to_parent: list[connection.Connection] = []  # one in a child, and none elsewhere


class Child:
    """It is started by the thread that will use it, since Linux ends it when that thread ends.

    Besides the standard streams, it inherits the open files with the given `descriptors`.
    """

    def __init__(self, descriptors: Sequence[int] = ()) -> None:
        # Dask's workers are daemons, which are denied children lest they leave orphans. Ours cannot be left.
        multiprocessing.current_process().daemon = False
        self._context = _Context()
        self._line, self._far_end = multiprocessing.Pipe()  # both stay open, so that reading never fails
        self._executor = loky.ProcessPoolExecutor(
            max_workers=1,
            context=self._context,
            initializer=_attach,
            initargs=(self._far_end, *map(_Inherited, descriptors)),
            env=_ENVIRONMENT | dict(os.environ),
        )
        self._started = self._executor.submit(os.getpid)
        # While loky holds this end too, it waits for ever for the rest of a dead child's answer.
        self._executor._result_queue._writer.close()

    @property
    def exit_code(self) -> int | None:
        """None while it lives. A negative code is the signal that ended it."""
        code: int | None = self._context.process.exitcode
        return code

    def wait_for_start(self) -> None:
        wait([self._started])

    def run(self, task: Callable[[], T], is_cancelled: Callable[[], bool]) -> T:
        """The task's answer; its milestones and progress are told here. After BrokenExecutor it is dead.

        As soon as the task `is_cancelled`, the child is killed, and CancelledError is raised. Ctrl-C kills
        it too.
        """
        try:
            future = self._executor.submit(task)
            while not future.done():
                if is_cancelled():
                    raise CancelledError
                wait([future], _POLL_SECONDS)
                self._relay_news()
            self._relay_news()
            if isinstance(death := future.exception(), BrokenExecutor):
                raise death
        except BaseException:
            self.close()
            raise
        answer: T = future.result()
        return answer

    def _relay_news(self) -> None:
        while self._line.poll():
            news = self._line.recv()
            if isinstance(news, Progress):
                pass_on(news)
            else:
                reached(news)

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


class _Context(LokyContext):  # type: ignore[misc]
    """loky's way to start a process, which keeps hold of the one that it started."""

    def Process(self, **options: Any) -> Any:
        self.process = _Process(daemon=True, **options)  # so that an idle child does not hold up an exit
        return self.process


class _Process(LokyContext.Process):  # type: ignore[misc]
    """With neither psutil nor pgrep, loky warns that it may miss grandchildren, and calls `kill`.

    Its processes lack that method. The warning is idle, since a grandchild ends with its own parent.
    """

    kill = LokyContext.Process.terminate


warnings.filterwarnings("ignore", "Failed to kill subprocesses", module="loky")


class _Inherited:
    """A descriptor that stays open, under the same number, in the process to which this is sent."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    def __reduce__(self) -> tuple[Any, ...]:
        return id, (reduction.DupFd(self._descriptor),)


def _attach(line: connection.Connection, *_inherited: object) -> None:
    """Runs first in the child: it is to end with its parent or on Ctrl-C, and to pass on its milestones."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform == "linux":  # the thread below has to wait for the GIL, and the system does not
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    threading.Thread(target=_exit_when_closed, args=(line,), daemon=True).start()
    _lines_to_parent.append(line)
    watchers.set((tell_parent,))


def tell_parent(news: str | Progress) -> None:
    (line,) = _lines_to_parent
    line.send(news)


def _exit_when_closed(line: connection.Connection) -> None:
    connection.wait([line])  # the parent never writes, so this returns only once it is gone
    os._exit(1)
