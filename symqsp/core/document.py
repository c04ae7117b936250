"""The result document: writing its parts, and reading them strictly. Specified in docs/document.md."""

import itertools
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from flint import fmpq

from .errors import InputError, excerpt
from .intervals import Interval, Region, to_region
from .limits import afford, within, working_bits
from .numbers import format_number, parse_number
from .polynomial import BASES, Polynomial, coefficient_list, span_of

FORMAT, VERSION = "symqsp", 1

Json = dict[str, Any]
T = TypeVar("T")


def encode_numbers(values: Iterable[fmpq]) -> list[str]:
    return [format_number(value) for value in values]


def encode_polynomial(p: Polynomial) -> Json:
    span = span_of(p)
    domain = {} if span is None else {"domain": span.encode()}
    return {"basis": p.basis, **domain, "coefficients": encode_numbers(coefficient_list(p))}


def encode_enclosure(enclosure: Interval) -> Json:
    return {"lower": format_number(enclosure.lower), "upper": format_number(enclosure.upper)}


def merge(*parts: Json) -> Json:
    """Join groups of claims; their `proof` and `estimates` objects are joined too, and come last."""
    shared = ("estimates", "proof")
    merged = {key: value for part in parts for key, value in part.items() if key not in shared}
    for key in shared:
        if entries := {name: value for part in parts for name, value in part.get(key, {}).items()}:
            merged[key] = entries
    return merged


def new_document(kind: str, *parts: Json) -> Json:
    return merge({"format": FORMAT, "version": VERSION, "kind": kind}, *parts)


def load_json(text: str, **hooks: Any) -> Any:
    """Parse JSON, refusing a repeated key: a person and a parser might read different values."""

    def unique(pairs: list[tuple[str, Any]]) -> Json:
        if len(entries := dict(pairs)) < len(pairs):
            keys = sorted(key for key, _ in pairs)
            repeated = next(key for key, following in itertools.pairwise(keys) if key == following)
            raise InputError(f"the key {excerpt(repeated)} is given twice")
        return entries

    within("file", len(text), "the size of the input in bytes")
    afford(text.count(","), 0, "the parsed input")
    try:
        return json.loads(text, object_pairs_hook=unique, **hooks)
    except InputError:
        raise
    except RecursionError:
        raise InputError("not usable JSON: it is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"not valid JSON: {error}") from None


def open_document(raw: Any) -> "Fields":
    """Begin reading a document of a version that this release knows."""
    if not isinstance(raw, dict) or raw.get("format") != FORMAT:
        raise InputError('not a symqsp document: it lacks "format": "symqsp"')
    document = Fields(raw)
    document.text("format")
    if (version := document.count("version", least=1)) > VERSION:
        raise InputError(f"the document has version {version}, newer than this symqsp reads; upgrade symqsp")
    return document


class Fields:
    """A JSON object read through typed getters. It remembers what was read, so nothing goes unnoticed."""

    def __init__(self, raw: Any, place: str = "") -> None:
        if not isinstance(raw, dict):
            raise InputError(f"{place} must be an object")
        self._raw, self._place = raw, place
        self._read: set[str] = set()
        self._children: dict[str, list[Fields]] = {}

    def __contains__(self, key: str) -> bool:
        return key in self._raw

    def _name(self, key: str) -> str:
        return f"{self._place}.{key}" if self._place else key

    def _get(self, key: str, kind: type[T], described: str) -> T:
        if key not in self._raw:
            raise InputError(f"{self._name(key)} is missing")
        self._read.add(key)
        if type(value := self._raw[key]) is not kind:
            raise InputError(f"{self._name(key)} must be {described}")
        return value

    def _number(self, value: Any, name: str) -> fmpq:
        if not isinstance(value, str):
            raise InputError(f"{name} must be a number written as a string")
        try:
            return parse_number(value)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    def text(self, key: str) -> str:
        return self._get(key, str, "a string")

    def choice(self, key: str, choices: Sequence[str]) -> str:
        if (value := self.text(key)) not in choices:
            raise InputError(f"{self._name(key)} is {excerpt(value)}, not one of {', '.join(choices)}")
        return value

    def flag(self, key: str) -> bool:
        return self._get(key, bool, "true or false")

    def integer(self, key: str) -> int:
        if abs(value := self._get(key, int, "an integer")) >= 10**18:
            raise InputError(f"{self._name(key)} is absurdly large")
        return value

    def count(self, key: str, least: int = 0) -> int:
        if (value := self.integer(key)) < least:
            raise InputError(f"{self._name(key)} must be at least {least}")
        return value

    def bits(self, key: str) -> int:
        return working_bits(self.count(key, least=2))

    def number(self, key: str) -> fmpq:
        return self._number(self.text(key), self._name(key))

    def numbers(self, key: str) -> list[fmpq]:
        values, total = [], 0
        for k, text in enumerate(self._get(key, list, "a list")):
            values.append(self._number(text, f"{self._name(key)}[{k}]"))
            total += values[-1].height_bits()  # a short exponent can stand for a long number
            afford(1, total, self._name(key))
        return values

    def region(self, key: str) -> Region:
        return self._region(self._get(key, list, "a pair of numbers"), key)

    def _region(self, ends: Any, key: str) -> Region:
        if type(ends) is not list or len(ends) != 2 or not all(isinstance(end, str) for end in ends):
            raise InputError(f"{self._name(key)} must hold pairs of numbers written as strings")
        return to_region(ends)

    def _bounded(self, region: Region, key: str) -> Interval:
        if (interval := region.bounded()) is None:
            raise InputError(f"{self._name(key)} must have finite ends")
        return interval

    def interval(self, key: str) -> Interval:
        return self._bounded(self.region(key), key)

    def intervals(self, key: str) -> list[Interval]:
        return [self._bounded(self._region(ends, key), key) for ends in self._get(key, list, "a list")]

    def fields(self, key: str) -> "Fields":
        raw = self._get(key, dict, "an object")
        return self._children.setdefault(key, [Fields(raw, self._name(key))])[0]

    def records(self, key: str) -> list["Fields"]:
        raw = self._get(key, list, "a list")
        if key not in self._children:
            self._children[key] = [Fields(item, f"{self._name(key)}[{k}]") for k, item in enumerate(raw)]
        return self._children[key]

    def as_enclosure(self) -> Interval:
        return Interval(self.number("lower"), self.number("upper"))

    def enclosure(self, key: str) -> Interval:
        return self.fields(key).as_enclosure()

    def as_polynomial(self) -> Polynomial:
        basis = self.choice("basis", BASES)
        within("degree", len(self._get("coefficients", list, "a list")) - 1, "the degree")
        if not (coefficients := self.numbers("coefficients")):
            raise InputError(f"{self._name('coefficients')} is empty")
        domain = self.interval("domain") if basis == "chebyshev" and "domain" in self else None
        return Polynomial(coefficients, basis, domain)

    def polynomial(self, key: str) -> Polynomial:
        return self.fields(key).as_polynomial()

    def as_numbers(self) -> dict[str, fmpq]:
        return {key: self.number(key) for key in self._raw}

    def unread(self) -> Iterator[str]:
        yield from (self._name(str(key)) for key in self._raw if key not in self._read)
        for children in self._children.values():
            for child in children:
                yield from child.unread()
