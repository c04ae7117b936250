"""Changes the kernel's limits, and who hears of its progress, inside a `with` block."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import DEFAULTS, in_force
from ..kernel.progress import Listener, listener


@contextmanager
def limits(**changes: int) -> Iterator[None]:
    """Change limits inside a `with` block. The names are listed in docs/limits.md.

    >>> import symqsp
    >>> with symqsp.limits(degree=3):
    ...     symqsp.certify("x^5")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    symqsp.kernel.errors.LimitExceeded: the degree is 5, past the limit degree=3; ...
    """
    for name, value in changes.items():
        if name not in DEFAULTS:
            raise InputError(f"there is no limit {excerpt(name)}; the limits are {', '.join(DEFAULTS)}")
        if not isinstance(value, int) or value < 1:
            raise InputError(f"the limit {name} must be a positive integer")
    token = in_force.set({**in_force.get(), **changes})
    try:
        yield
    finally:
        in_force.reset(token)


def limits_in_force() -> dict[str, int]:
    return dict(in_force.get())


@contextmanager
def reporting_to(watcher: Listener | None) -> Iterator[None]:
    token = listener.set(watcher)
    try:
        yield
    finally:
        listener.reset(token)
