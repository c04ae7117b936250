"""What every result shares: a checked document, read through attributes and printed as a table."""

import html
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Generic, NoReturn, TypeVar

from ..core.document import Fields, Json
from ..core.intervals import Interval
from ..core.numbers import (
    Number,
    to_fraction,
    to_rational,
)
from ..formats.files import PathLike, write_atomically
from .display import Row, at_least, at_most

T = TypeVar("T")


@dataclass(frozen=True)
class Enclosure:
    """The true value lies between `lower` and `upper`."""

    lower: Fraction
    upper: Fraction

    def __contains__(self, value: Number) -> bool:
        return self.lower <= to_fraction(to_rational(value)) <= self.upper

    def __float__(self) -> float:
        return float((self.lower + self.upper) / 2)

    def __str__(self) -> str:
        return f"[{at_least(self.lower)}, {at_most(self.upper)}]"


def as_enclosure(interval: Interval) -> Enclosure:
    return Enclosure(*map(to_fraction, interval))


def fraction(document: Fields, key: str) -> Fraction:
    return to_fraction(document.number(key))


def fractions(document: Fields, key: str) -> tuple[Fraction, ...]:
    return tuple(map(to_fraction, document.numbers(key)))


def enclosure(document: Fields, key: str) -> Enclosure:
    return as_enclosure(document.enclosure(key))


def optional(read: Callable[[Fields, str], T]) -> Callable[[Fields, str], T | None]:
    return lambda document, key: read(document, key) if key in document else None


class Claim(Generic[T]):
    """An attribute that reads the document's key of the same name, on first use."""

    def __init__(self, read: Callable[[Fields, str], T]) -> None:
        self._read = read

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: "Result", owner: type) -> T:
        if result is None:
            return self
        if self._name not in vars(result):
            vars(result)[self._name] = self._read(result._fields, self._name.rstrip("_"))
        value: T = vars(result)[self._name]
        return value

    def __set__(self, result: "Result", value: T) -> NoReturn:
        raise AttributeError("a result is frozen")


@dataclass(frozen=True, repr=False)
class Result:
    """A document that the checker has accepted. `notes` are remarks on the run, and are not part of it."""

    _text: str
    notes: tuple[str, ...] = ()

    polynomial = Claim(Fields.polynomial)

    @property
    def document(self) -> Json:
        """A new copy of the document, as `json.load` would return it."""
        document: Json = json.loads(self._text)
        return document

    @cached_property
    def _fields(self) -> Fields:
        return Fields(self.document)

    @property
    def estimates(self) -> dict[str, Fraction]:
        """Figures that are not proved."""
        stored = self._fields.fields("estimates").as_numbers() if "estimates" in self._fields else {}
        return {name: to_fraction(value) for name, value in stored.items()}

    @property
    def refuted(self) -> bool:
        """Whether the answer is no. The command then exits with code 1."""
        return False

    def to_json(self) -> str:
        return self._text

    def save(self, path: PathLike) -> None:
        """Write the document, atomically."""
        write_atomically(path, self._text.encode())

    def __bool__(self) -> bool:
        return not self.refuted

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._text, self.notes)

    def _title(self) -> str:
        raise NotImplementedError

    def _rows(self) -> Iterator[Row]:
        raise NotImplementedError

    def _table(self) -> list[Row]:
        return [*self._rows(), *(("note", note) for note in self.notes)]

    def __str__(self) -> str:
        return "\n".join([self._title(), *(f"  {status:<9}{text}" for status, text in self._table())])

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._title()}>"

    def _repr_html_(self) -> str:
        cell = '<td style="text-align: left">{}</td>'.format
        rows = "".join(f"<tr>{cell(status)}{cell(html.escape(text))}</tr>" for status, text in self._table())
        return f"<p><b>{html.escape(self._title())}</b></p><table>{rows}</table>"
