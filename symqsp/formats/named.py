"""Reads lists whose entries hold names that nobody declared: the zeros of a step, or angles."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..kernel.errors import InputError
from ..kernel.exact.text import write
from ..kernel.families.parameters import parse_with, require_free
from ..kernel.targets.expressions import UnknownName
from ..numeric.symbolic import is_sympy
from .constant_cells import in_our_spelling
from .entries import entries_of
from .families import contents_of, node_with

_MISSING = {"nan", "na", "inf", "infinity", "none", "null", "true", "false"}  # a bad cell, and not a name
_GQSP_KEYS = ("theta", "phi", "lambda")
_MOST_NAMES = 1000  # far more than any expansion could hold


class NamedRows(NamedTuple):
    """Each entry is written as a document holds it."""

    names: list[str]
    rows: list[list[str]]


def named_rows(source: Any) -> NamedRows | None:
    """One list, a list of lists, or an object of theta, phi and lambda. None unless they hold a name."""
    try:
        rows = _rows(contents_of(source))
        names = _names_in(item for row in rows for item in row)
    except InputError:  # the reader of plain numbers says better what is wrong
        return None
    return NamedRows(names, [_texts(row, names) for row in rows]) if names else None


def _texts(row: list[Any], names: list[str]) -> list[str]:
    return [write(node_with(item, names, {})) for item in row]


def _rows(contents: Any) -> list[list[Any]]:
    if isinstance(contents, Mapping):
        return [_row(contents.get(key, [])) for key in _GQSP_KEYS]
    items = _row(contents)
    return list(map(_row, items)) if items and _is_list(items[0]) else [items]


def _is_list(item: Any) -> bool:
    return item.lstrip().startswith("[") if isinstance(item, str) else isinstance(item, list | tuple)


def _row(item: Any) -> list[Any]:
    if isinstance(item, str):
        return entries_of(item.strip()[1:-1] if _is_list(item) else item)
    return list(item) if isinstance(item, Iterable) else [item]


def _names_in(items: Iterable[Any]) -> list[str]:
    names: list[str] = []
    for item in items:
        for name in _new_names(item, names):
            require_free(name)
            if name.lower() in _MISSING or len(names) == _MOST_NAMES:
                return []
            names.append(name)
    return names


def _new_names(item: Any, known: list[str]) -> Iterator[str]:
    """Each must be added to those that are `known` before the next is asked for."""
    if is_sympy(item):
        yield from sorted({str(symbol) for symbol in item.free_symbols}.difference(known))
    while isinstance(item, str):
        try:
            parse_with(in_our_spelling(item), known, {})
            return
        except UnknownName as error:
            if re.search(rf"{re.escape(error.name)}\(", item):  # a misspelt function
                raise
            yield error.name
