"""Hands items to workers, gathers their outcomes, and retries those whose worker died."""

import math
import queue
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from ...kernel.errors import Undecided
from ...kernel.limits import in_force
from ..contexts import setting
from ..limits import timeout_in_force
from .clocks import Clock

T = TypeVar("T")
Task = Callable[[], Any]

_POLL_SECONDS = 0.5  # how often, while nothing finishes, we ask whether the workers are still there
# What it means when a task answers None, which no `work` does.
_WRONG_VERSION = Undecided(
    "a worker that joined later lacks this version of symqsp; install it on every worker"
)


@dataclass(frozen=True)
class Workers:
    """`capacity` is how many tasks to hand over at once. It raises Undecided if no workers are left."""

    submit: Callable[[Task], Future[Any]]
    capacity: Callable[[], int]
    deaths: tuple[type[Exception], ...] = (BrokenExecutor, CancelledError)


def outcomes(
    work: Callable[[Any], T], items: Sequence[Any], fetch: Callable[[Any], Any], workers: Workers | None
) -> Generator[tuple[int, T | Exception], None, None]:
    """Each item's index, with `work(fetch(item))` or the error in its place, as soon as it is done.

    `fetch` runs here, where the files are, and only when there is room for the item. `work` runs on the
    workers, under the limits in force here. Closing the generator cancels what is left. A timeout is for all
    the items together, and is raised.
    """
    own_limits = dict(in_force.get())
    timeout = timeout_in_force.get()
    clock = Clock(timeout.seconds if timeout else math.inf)

    def task(index: int) -> Task:
        return partial(_attempt, own_limits, work, fetch(items[index]))

    def in_turn(item: Any) -> T:
        fetched = fetch(item)
        return work(fetched) if timeout is None else timeout.run(partial(work, fetched), clock)

    if workers is None:
        for index, item in enumerate(items):
            outcome = _attempt(own_limits, in_turn, item)
            if isinstance(outcome, Undecided) and outcome.limit == "timeout":
                raise outcome
            yield index, outcome
        return
    waiting = deque(range(len(items)))
    suspects: deque[int] = deque()  # items whose worker died
    running: dict[Future[Any], int] = {}
    finished: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
    is_retrying = False
    try:
        while waiting or running or suspects:
            if clock.is_out():
                raise clock.error()
            if not (waiting or running):
                # A death may have been a neighbour's doing, so each suspect is run again by itself.
                is_retrying = True
                waiting.append(suspects.popleft())
            try:
                capacity = workers.capacity() if finished.empty() else 0
            except Undecided as gone:
                yield from ((index, gone) for index in [*running.values(), *waiting, *suspects])
                return
            while waiting and len(running) < capacity and finished.empty():
                index = waiting.popleft()
                try:
                    future = workers.submit(task(index))
                except Exception as error:
                    future = Future()
                    future.set_exception(error)
                running[future] = index
                future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            index = running.pop(future)
            try:
                answer = future.result()
            except workers.deaths as death:
                if not is_retrying:
                    suspects.append(index)
                    continue
                was_cancelled = isinstance(death, CancelledError)
                answer = Undecided("the work was cancelled" if was_cancelled else "the worker process died")
            except Exception as error:
                answer = error
            yield index, _WRONG_VERSION if answer is None else answer
    finally:
        for future in running:
            future.cancel()


def _attempt(limits: dict[str, int], work: Callable[[Any], T], item: Any) -> T | Exception:
    try:
        with setting(in_force, limits):
            return work(item)
    except Exception as error:
        return error
