"""Options that take several numbers."""

from typing import Any

from ..formats.entries import entries_of


def listed(values: Any) -> list[Any]:
    """The items of a collection, or of text with commas outside its brackets. A lone value is one item.

    >>> listed("1/4, CRootOf(x^3 + 3x - 1, 0)"), listed(5)
    (['1/4', 'CRootOf(x^3 + 3x - 1, 0)'], [5])
    """
    if isinstance(values, str):
        return entries_of(values)
    try:
        items = iter(values)
    except TypeError:
        return [values]
    return list(items)
