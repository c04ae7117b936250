"""Makes a public call in a child process, so that its timeout holds even inside FLINT.

The child is given the caller's folder, modules and limits. Its answer or error, its warnings and its progress
come back as if the call had been made here.
"""

import math
import os
import pickle
import sys
import traceback
import warnings
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from ...kernel.errors import InputError, SymqspError
from ...kernel.limits import in_force
from ..contexts import NoteWarning, setting, warn_caller
from ..progress import is_watched, progress
from .child import tell_parent
from .children import Children
from .clocks import Clock
from .parcels import packed
from .timeouts import run_against

T = TypeVar("T")


class Timeout:
    """The `seconds` that each call in a `with` block may take. One child serves call after call."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._children = Children()

    def run(self, call: partial[T], clock: Clock | None = None) -> T:
        """The call's answer. The parts of one longer call share a `clock`."""
        try:
            parcel = packed(call)
        except (TypeError, pickle.PicklingError) as error:
            problem = "under a timeout the arguments go to another process, and one of them cannot"
            raise InputError(f"{problem}: {error}") from None
        caller = _Caller(os.getcwd(), list(sys.path), dict(in_force.get()), is_watched())
        child, task = self._children.own(), partial(_in_child, caller, parcel)
        run_against(Clock(math.inf), child, partial(_load, call.func.__module__))  # as here, before the call
        ending: _Ending = pickle.loads(run_against(clock or Clock(self.seconds), child, task))
        for warning, file, line in ending.warnings:
            if isinstance(warning, NoteWarning):
                warn_caller(*warning.args)
            else:
                warnings.warn_explicit(warning, type(warning), file, line)
        if ending.error is not None:
            raise ending.error from ending.cause
        answer: T = ending.answer
        return answer

    def close(self) -> None:
        self._children.close()


class _Caller(NamedTuple):
    """What a call depends on, besides its arguments."""

    folder: str
    module_path: list[str]
    limits: dict[str, int]
    is_watched: bool


class _Ending(NamedTuple):
    """An `answer` or an `error`; and each warning, with its file and line."""

    answer: Any
    error: Exception | None
    cause: Exception | None
    warnings: list[tuple[Any, str, int]]


class ChildTraceback(Exception):
    """Where an unforeseen error was raised, as in a user's own function. Pickling drops a traceback."""


def _load(module: str) -> None:
    import_module(module)


def _in_child(caller: _Caller, parcel: bytes) -> bytes:
    os.chdir(caller.folder)
    sys.path[:] = caller.module_path
    with suppress(OSError):  # multiprocessing has put the null device there
        sys.stdin = open(0, closefd=False)  # noqa: SIM115
    error: Exception | None = None
    answer = cause = None
    with (
        setting(in_force, caller.limits),
        progress(tell_parent if caller.is_watched else None),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("default")  # the caller's own filters judge them later
        try:
            answer = pickle.loads(parcel)()
        except SymqspError as raised:
            error = raised
        except Exception as raised:
            error, cause = raised, ChildTraceback(traceback.format_exc())
    return packed(
        _Ending(answer, error, cause, [(each.message, each.filename, each.lineno) for each in caught])
    )
