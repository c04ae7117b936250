"""The decorators that give a public function its timeout, and a solver its folder of kept documents."""

import inspect
from collections.abc import Callable
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar, cast

from .limits import timeout_in_force
from .lock import exclusively
from .progress import watched

Parameters = ParamSpec("Parameters")
T = TypeVar("T")

_ON_KEEP = "With `keep`, the document is stored in that folder, and the same call later only replays it."


def command(function: Callable[Parameters, T]) -> Callable[Parameters, T]:
    """Run `exclusively`; under a timeout, in a child process, where the call starts afresh."""
    here = exclusively(function)

    @wraps(function)
    def call(*args: Parameters.args, **kwargs: Parameters.kwargs) -> T:
        timeout = timeout_in_force.get()
        if timeout is None:
            return here(*args, **kwargs)
        with watched():
            return timeout.run(partial(call, *args, **kwargs))

    return call


def keepable(function: Callable[Parameters, T]) -> Callable[Parameters, T]:
    """Obey the function's keyword `keep`, which its body never reads.

    An option at its default is no part of the call, so a release that adds one finds the same documents.
    """

    @wraps(function)
    def call(*args: Parameters.args, **kwargs: Parameters.kwargs) -> T:
        folder: Any = kwargs.pop("keep", None)
        if folder is None:
            return function(*args, **kwargs)
        from .kept_calls import kept_call

        signature = inspect.signature(function)
        given = signature.bind(*args, **kwargs).arguments
        given |= given.pop("reading", {})
        defaults = {name: parameter.default for name, parameter in signature.parameters.items()}
        return cast(T, kept_call(function.__name__, function, given, defaults, folder))

    call.__doc__ = f"{inspect.getdoc(function)}\n\n{_ON_KEEP}"
    return call
