"""Shares work among child processes, one for each thread of a pool or of a Dask worker.

In a child, nothing that FLINT does can silence a Dask worker's heartbeat or harm the item in the next thread.
"""

import os
import pickle
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from typing import Any

from .child import Child
from .scheduling import Workers


class Children:
    """A child for each thread that asks, which is replaced if it is lost."""

    def __init__(self) -> None:
        self._by_thread: dict[tuple[int, int], Child] = {}  # and by process, as a fork may not share them

    def own(self) -> Child:
        """That of the calling thread."""
        thread = os.getpid(), threading.get_ident()
        if thread not in self._by_thread or self._by_thread[thread].exit_code is not None:
            self._by_thread[thread] = Child()
        return self._by_thread[thread]

    def run(self, task: bytes, is_cancelled: Callable[[], bool]) -> Any:
        """As `Child.run`, for a task that this package has pickled."""
        return self.own().run(partial(_run_pickled, task), is_cancelled)

    def close(self) -> None:
        for (process, _), child in self._by_thread.items():
            if process == os.getpid():
                child.close()


def _run_pickled(task: bytes) -> Any:
    os.dup2(2, 1)  # FLINT prints its last words on standard output, where the table goes
    return pickle.loads(task)()


@contextmanager
def processes(count: int) -> Iterator[Workers]:
    """That many threads, each with a child. Leaving the block kills any child that is still at work."""
    over = threading.Event()
    with closing(Children()) as children, ThreadPoolExecutor(count) as pool:
        try:
            yield Workers(
                lambda task: pool.submit(children.run, pickle.dumps(task), over.is_set), lambda: 2 * count
            )
        finally:
            over.set()
