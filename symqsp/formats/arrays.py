"""Choosing among named arrays. A reader lists every variable, even one that it cannot read, and `choose`
uses it, names it in a note, or refuses. Only what is chosen is loaded.
"""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple, NoReturn

from flint import fmpq

from ..kernel.errors import InputError, excerpt
from ..kernel.limits import afford, within
from ..messages import Message
from .circles import angle_names, angle_rows
from .data import Data, labelled, with_parts
from .labels import LONGEST_VALUE, UNREADABLE, is_setting, labels_of, may_describe, value_text

# Listing a variable takes about 2 kB, in our objects and in those of the library that reads it.
_BITS_PER_VARIABLE = 16_000
_NAMES_SHOWN = 20


class Array(NamedTuple):
    name: str
    size: int  # 0 if it cannot be read
    load: Callable[[], Data]
    is_element: bool = False  # of a cell or a struct array, where a single number is no setting
    text: Callable[[], str] | None = None  # its value, if that is text


def skipped(name: str, kind: str, text: Callable[[], str] | None = None) -> Array:
    """A variable that we do not read. `kind` completes "it is ..."."""

    def refuse() -> NoReturn:
        raise InputError(f"{excerpt(name)} cannot be read as numbers: it is {kind}")

    return Array(name, 0, refuse, text=text)


def listing(names: Collection[str]) -> str:
    shown = ", ".join(excerpt(name) for name in list(names)[:_NAMES_SHOWN])
    return shown if len(names) <= _NAMES_SHOWN else f"{shown} and {len(names) - _NAMES_SHOWN} more"


def others_note(read: Collection[str], names: Sequence[str], what: str) -> tuple[str, ...]:
    """Name whatever was left beside that which was read."""
    others = [name for name in names if name not in read]
    return unread_notes(others, f"read the {what} {listing(read)}, and passed over")


def unread_notes(names: Sequence[str], opening: str) -> tuple[str, ...]:
    """A setting is named apart from the others, since what it says is not passed over."""
    settings = [name for name in names if is_setting(name)]
    others = [name for name in names if not is_setting(name)]
    notes = [f"{opening} {listing(others)}"] if others else []
    if settings:
        notes.append(f"took {listing(settings)} for a description, and not for data")
    return tuple(notes)


class Budget:
    """Counts a file's variables, since a small file can describe any number of them, to any depth."""

    def __init__(self) -> None:
        self._count = 0

    def open(self, count: int, depth: int) -> None:
        """Call before listing the `count` members of a container."""
        within("nesting", depth, "the nesting of the file's variables")
        self._count += count
        afford(self._count, _BITS_PER_VARIABLE, "the list of the file's variables")


def elements(name: str, shape: Sequence[int], members: list[list[Array]]) -> list[Array]:
    """The arrays in a cell, or in one field of a struct array. A row or column of single numbers is one.

    `members` has the arrays of each element, whose names all begin with `name`.
    """
    if len(members) <= 1:
        return members[0] if members else [skipped(name, "empty")]
    is_vector = max(shape) == len(members)
    if is_vector and all([(each.name, each.size) for each in member] == [(name, 1)] for member in members):
        return [Array(name, len(members), partial(_joined, [member[0] for member in members]))]
    return [
        each._replace(name=f"{name}/{k}{each.name.removeprefix(name)}", is_element=True)
        for k, member in enumerate(members, 1)
        for each in member
    ]


def _joined(scalars: list[Array]) -> Data:
    parts = [scalar.load() for scalar in scalars]
    real = [part.rationals()[0] for part in parts]
    imag = [Data(part.imag).rationals()[0] if part.imag else fmpq(0) for part in parts]
    return with_parts(Data(real), Data(imag))


def choose(arrays: list[Array], select: str | None, for_angles: bool = False) -> Data:
    """The array of that name, or else the only one. Single numbers beside it are taken for settings."""
    names = tuple(array.name for array in arrays)
    chosen = [array for array in arrays if array.name == select]
    if len(chosen) > 1:
        raise InputError(f"the file has {len(chosen)} arrays with the name {excerpt(select)}")
    if not chosen and for_angles:
        chosen = _three_angles(arrays)
    if not chosen:
        chosen = [_only_list(arrays, select)]
    for array in chosen:
        within("degree", array.size - 1, "the degree")
    lists = {array.name for array in arrays if array.size > 1 and not is_setting(array.name)}
    lists.update(array.name for array in chosen)
    unopened = (array.name for array in arrays if not (array.size or array.text or may_describe(array.name)))
    lists.update(name for name in unopened if "/" not in name)
    values = [
        (array.name, _value(array))
        for array in arrays
        if array not in chosen and (array.text or may_describe(array.name, array.name in lists))
    ]
    loaded = [labelled(array.load(), *labels_of(array.name, lists, values)) for array in chosen]
    data = loaded[0] if len(loaded) == 1 else angle_rows(*loaded)
    notes = others_note([array.name for array in chosen], names, "array" if len(chosen) == 1 else "arrays")
    return data._replace(selected=data.selected or select in names, names=names, notes=data.notes + notes)


def _value(array: Array) -> str:
    if array.text:
        return array.text()
    if not 0 < array.size <= LONGEST_VALUE:
        return UNREADABLE
    data = array.load()
    return UNREADABLE if data.imag else value_text(data.values)


def _three_angles(arrays: list[Array]) -> list[Array]:
    """The arrays theta, phi and lambda, if the file has one such set."""
    places = angle_names([array.name.rpartition("/")[2] for array in arrays])
    found = [arrays[k] for k in places or ()]
    if len({array.name.rpartition("/")[0] for array in found}) != 1:
        return []
    # A single theta beside a list phi is a setting.
    return found if found[0].size > 1 or found[1].size == 1 else []


def _only_list(arrays: list[Array], select: str | None) -> Array:
    readable = [array for array in arrays if array.size]
    if any(array.size > 1 and not is_setting(array.name) for array in readable):
        readable = [array for array in readable if not is_setting(array.name)]
    lists = [array for array in readable if array.size > 1 or array.is_element] or readable
    unread = [array for array in arrays if not array.size]
    if unread and all(array.size == 1 for array in lists):
        # The list may be in what we cannot read, so a single number must not stand in for it.
        try:
            unread[0].load()
        except InputError as error:
            others = f"; save it as a plain array, or name one of {listing([a.name for a in lists])}"
            raise InputError(Message("{}{} with {--select}", error, others) if lists else error) from None
    if not lists:
        raise InputError("the file holds no array of numbers")
    if len(lists) > 1:
        missing = "" if select is None else f"there is no array {excerpt(select)}; "
        names = [array.name for array in readable]
        raise InputError(Message("{}name one of the arrays {} with {--select}", missing, listing(names)))
    return lists[0]
