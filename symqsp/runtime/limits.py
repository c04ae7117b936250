"""Changes the kernel's limits, and who hears of its progress, inside a `with` block."""

import operator
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from contextvars import ContextVar
from numbers import Real
from typing import TYPE_CHECKING, Any

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import DEFAULTS, in_force, within
from ..kernel.progress import Listener, listener
from ..messages import Message, Option
from ..numeric.rationals import scalar_of
from .contexts import Reusable, setting

if TYPE_CHECKING:
    from .engine.timed_calls import Timeout

LIMIT_NAMES = f"the limits are {', '.join(DEFAULTS)}"
_LONGEST_TIMEOUT = 1e6  # seconds, or nearly twelve days

timeout_in_force: ContextVar["Timeout | None"] = ContextVar("timeout", default=None)


def limits(*, timeout: float | None = None, **changes: int) -> AbstractContextManager[None]:
    """Change limits inside a `with` block. The names are listed in docs/limits.md.

    With a `timeout`, each call in the block that takes more seconds than that ends with `Undecided`.

    >>> import symqsp
    >>> with symqsp.limits(degree=3):
    ...     symqsp.certify("x^5")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    symqsp.kernel.errors.LimitExceeded: the degree is 5, past the limit degree=3; ...
    """
    for name, value in changes.items():
        if name not in DEFAULTS:
            raise TypeError(f"limits() got an unexpected keyword argument {name!r}; {LIMIT_NAMES}, timeout")
        if not isinstance(value, int) or value < 1:
            raise InputError(f"the limit {name} must be a positive integer")
    seconds = None if timeout is None else seconds_allowed(timeout)
    return Reusable(lambda: _changed(changes, seconds))


def seconds_allowed(timeout: Any) -> float:
    if (
        isinstance(timeout, bool)
        or not isinstance(timeout, Real)
        or not 0 < float(timeout) < _LONGEST_TIMEOUT
    ):
        raise InputError(Message("{--timeout} must be a positive number of seconds, under a million"))
    return float(timeout)


@contextmanager
def _changed(changes: dict[str, int], seconds: float | None) -> Iterator[None]:
    with setting(in_force, {**in_force.get(), **changes}), ExitStack() as stack:
        if seconds is not None:
            from .engine.timed_calls import Timeout  # brings loky

            timeout = stack.enter_context(closing(Timeout(seconds)))
            stack.enter_context(setting(timeout_in_force, timeout))
        yield


def reporting_to(watcher: Listener | None) -> AbstractContextManager[None]:
    """Send progress to this listener, or for None to nobody."""
    return setting(listener, watcher)


def whole_number(value: Any, option: str, least: int) -> int:
    """A count, within the limit of the same name."""
    value = scalar_of(value)
    if isinstance(value, bool) or not hasattr(value, "__index__") or getattr(value, "ndim", 0) > 0:
        raise InputError(Message("{} must be a whole number, not {}", Option(option), excerpt(value)))
    count = operator.index(value)
    if count < least:
        raise InputError(Message("{} must be at least {}", Option(option), least))
    return within(option, count, Option(option)) if option in ("degree", "digits") else count
