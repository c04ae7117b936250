"""Within one command, the replay need not compute again what the kernel just computed for the search."""

from collections import deque
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

memory: ContextVar[dict[object, deque[tuple[Any, Any]]] | None] = ContextVar("memory", default=None)


def remembered(function: F) -> F:
    """Keep the last few results of a pure function, while a command has set `memory`."""

    def call(*arguments: Any) -> Any:
        if (store := memory.get()) is None:
            return function(*arguments)
        # Spans come first, because comparing polynomials in different bases is dear.
        key = [getattr(argument, "span", None) for argument in arguments], arguments
        recent = store.setdefault(function, deque(maxlen=4))
        for known, result in recent:
            if known == key:
                return result
        recent.append((key, result := function(*arguments)))
        return result

    return cast(F, call)
