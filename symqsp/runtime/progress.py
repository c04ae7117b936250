"""Tells a caller, or a notebook, how a long call is getting on."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, Literal, NamedTuple

from ..kernel.errors import InputError, excerpt
from ..kernel.progress import listener, watchers
from .contexts import Reusable, setting

_INTERVAL = 0.1  # seconds between two reports of the same stages; an inner loop may be very quick
_NOTEBOOK_DELAY = 1.0  # seconds; a quicker call leaves no trace in its cell


class Progress(NamedTuple):
    """The `stage` that a call is in, with the steps `done` of any `total`, and words on the `best` so far."""

    stage: str
    done: int
    total: int | None
    best: str | None = None

    def __str__(self) -> str:
        count = f"{self.done}" if self.total is None else f"{self.done} of {self.total}"
        stage = f"{self.stage}: {count}" if self.done else self.stage
        return f"{stage}; so far, {self.best}" if self.best else stage


Callback = Callable[[Progress], object]

_chosen: ContextVar[Callback | Literal["default"] | None] = ContextVar("chosen", default="default")
_reporter: ContextVar["_Reporter | None"] = ContextVar("reporter", default=None)  # of the call under way


def progress(callback: Callback | None) -> AbstractContextManager[None]:
    """Inside a `with` block, pass each call's `Progress` to the callback. None silences a notebook.

    An exception that the callback raises ends the call.

    >>> import symqsp
    >>> reports = []
    >>> with symqsp.progress(reports.append):
    ...     table = symqsp.sweep(degree=[5, 9], eps="1/4")
    >>> reports[0]
    Progress(stage='rows', done=0, total=2, best=None)
    """
    if callback is not None and not callable(callback):
        raise InputError(f"progress takes a function or None, not {excerpt(callback)}")
    return Reusable(lambda: setting(_chosen, callback))


@contextmanager
def watched() -> Iterator[None]:
    """Goes round a public call. One that is inside another leaves the reports to the outer one."""
    with ExitStack() as stack:
        callback = None if is_watched() else _chosen.get()
        if isinstance(callback, str):
            callback = stack.enter_context(_line_in_notebook()) if _is_in_notebook() else None
        if callback is not None:
            reporter = _Reporter(callback)
            stack.enter_context(setting(_reporter, reporter))
            stack.enter_context(setting(listener, reporter.loop))
            stack.enter_context(setting(watchers, (*watchers.get(), reporter.reached)))
        yield


def is_watched() -> bool:
    return _reporter.get() is not None


def pass_on(report: Progress) -> None:
    """Give the caller a report that was made in another process."""
    if reporter := _reporter.get():
        reporter.send(report)


class _Reporter:
    """Turns the loops and milestones of one call into reports. A new stage or milestone is told at once."""

    def __init__(self, callback: Callback) -> None:
        self._callback = callback
        self._stages: set[str] = set()
        self._latest: Progress | None = None
        self._best: str | None = None
        self._due = 0.0

    @contextmanager
    def loop(self, stage: str, total: int | None) -> Iterator[Callable[[], None]]:
        done = 0

        def advance() -> None:
            nonlocal done
            done += 1
            self._offer(Progress(stage, done, total, self._best))

        self._offer(Progress(stage, done, total, self._best))
        yield advance

    def reached(self, sentence: str) -> None:
        self._best = str(sentence)
        self.send((self._latest or Progress("searching", 0, None))._replace(best=self._best))

    def _offer(self, report: Progress) -> None:
        self._latest = report
        if report.stage not in self._stages or time.monotonic() > self._due:
            self.send(report)

    def send(self, report: Progress) -> None:
        self._stages.add(report.stage)
        self._latest = report
        with setting(listener, None), setting(watchers, ()):  # in case the callback calls symqsp
            self._callback(report)
        self._due = time.monotonic() + _INTERVAL


def _is_in_notebook() -> bool:
    """Whether a cell is making this call. IPython is never imported just to ask."""
    if "IPython" not in sys.modules or threading.current_thread() is not threading.main_thread():
        return False
    return hasattr(sys.modules["IPython"].get_ipython(), "kernel")


@contextmanager
def _line_in_notebook() -> Iterator[Callback]:
    """One line of output, which is rewritten by each report and emptied at the end."""
    shown_from = time.monotonic() + _NOTEBOOK_DELAY
    line: Any = None

    def show(report: Progress) -> None:
        nonlocal line
        text = {"text/plain": f"symqsp: {report}"}
        if line is not None:
            line.update(text, raw=True)
        elif time.monotonic() > shown_from:
            line = sys.modules["IPython.display"].display(text, raw=True, display_id=True)

    try:
        yield show
    finally:
        if line is not None:
            line.update({"text/plain": ""}, raw=True)
