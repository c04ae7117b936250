"""Changes the kernel's limits, and who hears of its progress, inside a `with` block."""

import operator
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import DEFAULTS, in_force, within
from ..kernel.progress import Listener, listener
from ..messages import Message, Option

LIMIT_NAMES = f"the limits are {', '.join(DEFAULTS)}"


def limits(**changes: int) -> AbstractContextManager[None]:
    """Change limits inside a `with` block. The names are listed in docs/limits.md.

    >>> import symqsp
    >>> with symqsp.limits(degree=3):
    ...     symqsp.certify("x^5")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    symqsp.kernel.errors.LimitExceeded: the degree is 5, past the limit degree=3; ...
    """
    for name, value in changes.items():
        if name not in DEFAULTS:
            raise TypeError(f"limits() got an unexpected keyword argument {name!r}; {LIMIT_NAMES}")
        if not isinstance(value, int) or value < 1:
            raise InputError(f"the limit {name} must be a positive integer")
    return _changed(changes)


@contextmanager
def _changed(changes: dict[str, int]) -> Iterator[None]:
    token = in_force.set({**in_force.get(), **changes})
    try:
        yield
    finally:
        in_force.reset(token)


@contextmanager
def reporting_to(watcher: Listener | None) -> Iterator[None]:
    """Send progress to this listener, or for None to nobody."""
    token = listener.set(watcher)
    try:
        yield
    finally:
        listener.reset(token)


def whole_number(value: Any, option: str, least: int) -> int:
    """A count, within the limit of the same name."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(Message("{} must be a whole number, not {}", Option(option), excerpt(value)))
    count = operator.index(value)
    if count < least:
        raise InputError(Message("{} must be at least {}", Option(option), least))
    return within(option, count, Option(option)) if option in ("degree", "digits") else count
