"""What a reader found, before the user's options are applied to it."""

from array import array
from collections.abc import Iterable
from typing import Any, NamedTuple

from flint import fmpq

from ..helpers.rationals import to_rational
from ..kernel.arithmetic.intervals import Interval
from ..kernel.errors import InputError
from ..kernel.limits import afford, within


class Data(NamedTuple):
    """A list of numbers, and whatever its source said about them."""

    values: "list[fmpq] | array[float]"  # an array of doubles stays packed, since it may be very long
    basis: str | None = None
    domain: Interval | None = None
    ordered: bool = False  # the source fixes each number's degree
    literal: bool = True  # the numbers are as written, not worked out from an expression
    convention: str | None = None  # of phases
    class_: str | None = None  # that a document of ours speaks of
    notes: tuple[str, ...] = ()
    radius: fmpq | None = None  # how far each phase may be from the one that was written
    names: tuple[str, ...] = ()  # of the source's arrays or columns
    selected: bool = False  # the name asked for was among them

    def rationals(self) -> list[fmpq]:
        return self.values if isinstance(self.values, list) else list(map(to_rational, self.values))


def read_values(items: Iterable[Any], what: str = "entry") -> list[fmpq]:
    """Convert items exactly, naming the place of a bad one."""
    return read_placed((f"{what} {k}", item) for k, item in enumerate(items))


def read_placed(items: Iterable[tuple[str, Any]]) -> list[fmpq]:
    values: list[fmpq] = []
    bits = 0
    for place, item in items:
        within("degree", len(values), "the degree")
        try:
            values.append(to_rational(item))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        bits += values[-1].height_bits()
        afford(1, bits + 512 * len(values), "the list of numbers")  # with Python's share
    if not values:
        raise InputError("the input holds no numbers")
    return values
