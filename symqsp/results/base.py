"""The result of any command, and the verdict that most results carry."""

import html
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Generic, TypeVar

from flint import fmpq, fmpq_poly

from ..core.document import Fields, Json
from ..core.intervals import Interval
from ..core.numbers import (
    Number,
    abbreviate,
    approximately,
    round_down,
    round_nearest,
    round_up,
    to_fraction,
    to_rational,
)
from ..core.polynomial import Polynomial, coefficient_list, on_span, span_of
from ..formats.files import PathLike, write_atomically

T = TypeVar("T")
Row = tuple[str, str]  # a status such as "proved" or "estimate", and a statement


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


@dataclass(frozen=True)
class Witness:
    """Why a polynomial is not a member: p(x) = `value` breaks `condition`, or `index` breaks parity."""

    condition: str
    x: Fraction | None = None
    value: Fraction | Enclosure | None = None
    index: int | None = None

    def __str__(self) -> str:
        if self.x is None or self.value is None:
            return f"it needs {self.condition}, but coefficient {self.index} is not zero"
        x = to_rational(self.x)
        place = str(x) if x.height_bits() < 400 and x.q != 1 else approximately(x, 60)
        if isinstance(self.value, Enclosure):
            return f"it needs {self.condition}, but p({place}) is in {self.value}"
        return f"it needs {self.condition}, but p({place}) = {near_bound(to_rational(self.value))}"


def near_bound(value: fmpq) -> str:
    """A value, written so that a tiny excess over 1 or -1 shows."""
    if value.height_bits() < 20:
        return str(value)
    whole = 1 if value > 0 else -1
    if abs(excess := value - whole) < fmpq(1, 10**4):
        return f"{whole} {'+' if excess > 0 else '-'} {approximately(abs(excess), 4)}"
    return approximately(value)


def at_most(value: Fraction) -> str:
    """An upper bound for a person: as it stands if it is short, otherwise rounded up."""
    return _bound(to_rational(value), round_up)


def at_least(value: Fraction) -> str:
    return _bound(to_rational(value), round_down)


def _bound(value: fmpq, outward: Callable[[fmpq, int], fmpq]) -> str:
    is_short = value.height_bits() < 40 or outward(value, 110) == value
    return abbreviate(value if is_short else outward(value, 15))


def shown(value: Fraction) -> str:
    return approximately(to_rational(value), 20)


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
        value = vars(result)[self._name] = self._read(result._fields, self._name.rstrip("_"))
        return value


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
        stored = self.document.get("estimates", {})
        return {name: to_fraction(to_rational(value)) for name, value in stored.items()}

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


def polynomial_row(p: Polynomial, name: str = "p") -> Row:
    """The polynomial if it is short, otherwise its first terms, rounded."""
    coefficients = coefficient_list(p)
    kept = [k for k, c in enumerate(coefficients) if c]
    if sum(coefficients[k].height_bits() + 20 for k in kept) < 400 and len(text := str(p)) <= 160:
        return f"{name} =", text
    first = [round_nearest(c, 6) for c in coefficients[: kept[:3][-1] + 1]]
    more = " + ..." * (len(kept) > 3)
    return f"{name} ~", f"{on_span(fmpq_poly(first), span_of(p))}{more} (in full with --json or -o FILE)"


def _witness(document: Fields, key: str) -> Witness:
    fields = document.fields(key)
    if "index" in fields:
        return Witness("p even or odd", index=fields.count("index"))
    read = enclosure if "radius" in document.fields("polynomial") else fraction
    return Witness(fields.text("condition"), fraction(fields, "x"), read(fields, "value"))


class Membership(Result):
    """The verdict on a polynomial and a class. It is true exactly when the polynomial is a member."""

    class_ = Claim(Fields.text)
    member = Claim(Fields.flag)
    witness = Claim(optional(_witness))

    @property
    def refuted(self) -> bool:
        return not self.member

    def _class(self) -> str:
        return self.class_ + (f" on {self._fields.region('on')}" if self.class_ == "nonnegative" else "")

    def _in_class(self) -> str:
        return {"bounded": "bounded by 1", "nonnegative": self._class()}.get(self.class_, f"in {self.class_}")

    def _verdict(self) -> Row:
        if self.member:
            return "proved", f"p is {self._in_class()}"
        return "refuted", f"p is not {self._in_class()}: {self.witness}"

    def _title(self) -> str:
        verdict = "Member" if self.member else "Not a member"
        return f"{verdict} of {self._class()}, degree {self.polynomial.degree}"

    def _rows(self) -> Iterator[Row]:
        yield polynomial_row(self.polynomial)
        yield self._verdict()
