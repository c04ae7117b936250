"""Within one command, the replay need not compute again what the kernel just computed for the search.

The memory shares nothing that can change with its callers. It keeps copies of the arguments and of the
result, and hands out copies. So a search that alters a list or a polynomial in place cannot alter a proof.
"""

from array import array
from collections import deque
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from functools import cached_property
from typing import Any, TypeVar, cast

from flint import acb, arb, arb_poly, fmpq, fmpq_poly, fmpz, fmpz_poly

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")
U = TypeVar("U")

_KEPT = 4  # results of each function: enough for a polynomial, its rival and their lower bounds
_UNCHANGING = frozenset({type(None), bool, int, float, str, fmpz, fmpq, arb, acb})
_POLYNOMIALS = frozenset({fmpz_poly, fmpq_poly, arb_poly})

Store = dict[object, Any]

memory: ContextVar[Store | None] = ContextVar("memory", default=None)


class Sealed:
    """An object that is too large to copy. Once sealed it is read only, and so must its attributes be."""

    _is_sealed = False

    def _seal(self) -> None:
        self._is_sealed = True

    def __setattr__(self, name: str, value: object) -> None:
        if self._is_sealed:
            raise AttributeError(f"a {type(self).__name__} is read only")
        super().__setattr__(name, value)


def detached(value: T) -> T:
    """An equal value that shares nothing changeable with this one. FLINT's types defeat `copy.deepcopy`."""
    kind: Any = type(value)
    item: Any = value
    if kind in _UNCHANGING or isinstance(value, Sealed):
        return value
    if kind in _POLYNOMIALS:
        copy = kind(item)
    elif kind is array:
        copy = item[:]
    elif kind is dict:
        copy = {key: detached(entry) for key, entry in item.items()}
    elif kind in (list, tuple):
        copy = kind(item if _UNCHANGING.issuperset(map(type, item)) else map(detached, item))
    elif isinstance(value, tuple):  # a NamedTuple
        copy = kind(*map(detached, value))
    else:
        copy = object.__new__(kind)
        for name, entry in vars(value).items():
            if not isinstance(getattr(kind, name, None), cached_property):  # which the copy can work out
                vars(copy)[name] = detached(entry)
    return cast(T, copy)


def _span(argument: Any) -> Any:
    """Spans are compared first, because comparing polynomials in different bases is dear."""
    return getattr(argument, "span", None)


def _own_copy(argument: Any, store: Store) -> Any:
    """Copies of arguments are never handed out, so one copy of a polynomial serves every function."""
    if not hasattr(argument, "span"):
        return detached(argument)
    recent = store.setdefault(_own_copy, deque(maxlen=_KEPT))
    for span, copy in recent:
        if span == _span(argument) and copy == argument:
            return copy
    copy = detached(argument)
    recent.append((_span(argument), copy))
    return copy


def remembered(function: F) -> F:
    """Keep the last few results of a pure function, while a command has set `memory`."""

    def call(*arguments: Any) -> Any:
        store = memory.get()
        if store is None:
            return function(*arguments)
        spans = list(map(_span, arguments))
        recent = store.setdefault(function, deque(maxlen=_KEPT))
        for known, result in recent:
            if known == (spans, arguments):
                return detached(result)
        result = function(*arguments)
        copies = tuple(_own_copy(argument, store) for argument in arguments)
        recent.append(((spans, copies), detached(result)))
        return result

    return cast(F, call)


def remembered_table(function: object) -> dict[Any, Any]:
    """A function's own table for all its results, which must never change. Outside a command it is empty."""
    store = memory.get()
    return {} if store is None else cast(dict[Any, Any], store.setdefault(function, {}))


def map_once(function: Callable[[list[T]], list[U]], items: Sequence[T]) -> list[U]:
    """What an elementwise function of lists gives, computed only once for an object that is repeated.

    A symmetric list holds each object twice. `items` keeps them alive, so no two share an identity.
    """
    identities = list(map(id, items))
    distinct = dict(zip(identities, items, strict=True))
    results = dict(zip(distinct, function(list(distinct.values())), strict=True))
    return list(map(results.__getitem__, identities))
