"""Refuses a misspelt keyword, which Python itself lets into a function that takes `**reading`."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any


def refuse_unknown_keywords(function: Callable[..., Any], keywords: Iterable[str]) -> None:
    """TypeError unless each keyword is one of the function's own, or one of `read_polynomial`."""
    parameters = inspect.signature(function).parameters
    gathering = [name for name, each in parameters.items() if each.kind is each.VAR_KEYWORD]
    if not gathering:
        return
    from ..formats.reading import ReadOptions  # here, so that `check` loads no reader

    known = (parameters.keys() - gathering) | ReadOptions.__optional_keys__
    for keyword in keywords:
        if keyword not in known:
            raise TypeError(f"{function.__name__}() got an unexpected keyword argument {keyword!r}")
