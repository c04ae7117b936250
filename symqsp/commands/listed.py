"""Options that take several numbers."""

from typing import Any


def listed(values: Any) -> list[Any]:
    """The items of a collection, or of text with commas outside its brackets. A lone value is one item.

    >>> listed("1/4, CRootOf(x^3 + 3x - 1, 0)"), listed(5)
    (['1/4', ' CRootOf(x^3 + 3x - 1, 0)'], [5])
    """
    if isinstance(values, str):
        return _split(values)
    try:
        items = iter(values)
    except TypeError:
        return [values]
    return list(items)


def _split(text: str) -> list[str]:
    items: list[list[str]] = []
    depth = 0
    for part in text.split(","):
        if depth <= 0:
            items.append([])
        items[-1].append(part)
        depth += part.count("(") - part.count(")")
    return [",".join(parts) for parts in items]
