"""Gives a task a limited time. It runs in a child process, since nothing can interrupt FLINT from inside."""

import signal
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import closing
from typing import TypeVar

from ...kernel.errors import Undecided
from ..milestones import noting_what_was_reached
from .child import Child
from .clocks import Clock

T = TypeVar("T")


def within_time(seconds: float, task: Callable[[], T], descriptors: Sequence[int] = ()) -> T:
    """As `run_against`, in a new child. The task may use the open files with these `descriptors`."""
    with closing(Child(descriptors)) as child:
        return run_against(Clock(seconds), child, task)


def run_against(clock: Clock, child: Child, task: Callable[[], T]) -> T:
    """The task's answer or its error. Undecided, with its last milestone, if it is late or its process dies.

    The task is pickled, and takes no context along. The child's own start is not counted.
    """
    with noting_what_was_reached():
        child.wait_for_start()
        try:
            return child.run(task, clock.is_out)
        except CancelledError:
            raise clock.error() from None
        except BrokenExecutor:
            raise Undecided(f"the computation was ended by {_cause(child.exit_code)}") from None


def _cause(exit_code: int | None) -> str:
    signals = {-each.value: each.name for each in signal.Signals}
    return signals.get(exit_code or 0, f"a crash, with the code {exit_code}")
