"""Gives a task a limited time. It runs in a child process, since nothing can interrupt FLINT from inside."""

import signal
import time
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import closing
from typing import TypeVar

from ...kernel.errors import Undecided
from ..milestones import noting_what_was_reached
from .child import Child

T = TypeVar("T")


def within_time(seconds: float, task: Callable[[], T], descriptors: Sequence[int] = ()) -> T:
    """The task's answer or its error. Undecided, with its last milestone, if it is late or its process dies.

    The task is pickled, and takes no context along. It may use the open files with these `descriptors`.
    """
    with closing(Child(descriptors)) as child, noting_what_was_reached():
        child.wait_for_start()
        deadline = time.monotonic() + seconds
        try:
            return child.run(task, lambda: time.monotonic() > deadline)
        except CancelledError:
            raise Undecided(f"no answer within the timeout of {seconds:g} s") from None
        except BrokenExecutor:
            raise Undecided(f"the computation was ended by {_cause(child.exit_code)}") from None


def _cause(exit_code: int | None) -> str:
    signals = {-each.value: each.name for each in signal.Signals}
    return signals.get(exit_code or 0, f"a crash, with the code {exit_code}")
