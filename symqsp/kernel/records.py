"""Typed records, and reading them strictly from a document. docs/document.md is the specification.

A record is a frozen dataclass. Each field is read from the key of its name, or from the dotted path that
`Annotated` gives it; the empty path means the record's own object. A field that allows None is optional.
"""

import base64
import sys
from array import array
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cache, reduce
from operator import or_
from types import NoneType, UnionType
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    ClassVar,
    Literal,
    TypeVar,
    Union,
    final,
    get_args,
    get_origin,
)

from flint import fmpq

from .arithmetic.circle import AnyPoly, CirclePoly
from .arithmetic.intervals import SYMMETRIC, Interval, Region, ValueBounds
from .arithmetic.numbers import parse_number
from .arithmetic.poly import DoublePoly, Poly
from .errors import InputError, Refusal, require
from .exact.constants import Real, read_real
from .exact.polynomials import ExactCirclePoly, ExactPoly, RealPoly, polynomial_with, with_parts
from .exact.regions import AnyRegion, region_between
from .limits import afford, in_force, within
from .wording import Wording, joined

Json = dict[str, Any]
Bits = Annotated[int, range(2, 10**18)]
Count = Annotated[int, range(10**18)]
Positive = Annotated[int, range(1, 10**18)]
ON_CIRCLE = "polynomial.lowest_power"  # as a MARK: only a document about a complex polynomial has this key

_PLAIN = {str: "a string", bool: "true or false", int: "an integer", list: "a list", dict: "an object"}

WrittenPoly = AnyPoly | ExactPoly | ExactCirclePoly
_POLYNOMIALS = {
    WrittenPoly: "a polynomial",
    AnyPoly: "a polynomial with rational coefficients",
    RealPoly: "a real polynomial",
    Poly: "a real polynomial with rational coefficients",
    CirclePoly | ExactCirclePoly: "a polynomial on the circle",
    CirclePoly: "a polynomial on the circle, with rational parts",
}


if TYPE_CHECKING:
    import typing_extensions
    from typing_extensions import dataclass_transform

    # The polynomial of a record that takes any kind. To a type checker it is a Poly unless it is named.
    Kind = typing_extensions.TypeVar("Kind", bound=WrittenPoly, default=Poly, covariant=True)
    Doubles = array[float]  # in base64
else:  # only type checkers need those, and Python 3.10 lacks them
    Doubles = array
    Kind = TypeVar("Kind", bound=WrittenPoly, covariant=True)
    dataclass_transform = lambda **_: lambda cls: cls  # noqa: E731


@dataclass_transform(frozen_default=True)
class Record:
    """Where a field allows several records, the first is read whose `TAG` and `MARK` the object has."""

    TAG: ClassVar[Mapping[str, object]] = {}  # keys with fixed values
    MARK: ClassVar[str] = ""  # a key that only this record has

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        dataclass(frozen=True, eq=False, repr=False)(cls)

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    @classmethod
    @cache
    def layout(cls) -> tuple[tuple[str, str, Any], ...]:
        """Each field's name, path and type."""
        found = []
        for field in fields(cls):  # type: ignore[arg-type]
            paths = [note for note in getattr(field.type, "__metadata__", ()) if isinstance(note, str)]
            found.append((field.name, paths[0] if paths else field.name.rstrip("_"), field.type))
        return tuple(found)


class Judgement(Record):
    """One of the few statements in `judgements.py`, with its proof."""

    def replay(self) -> None:
        """Raise Refusal unless the statement is true, given the document's other claims."""
        raise NotImplementedError


class Claim(Record):
    """What some keys of a document say: a short list of judgements, and a sentence."""

    NAME: ClassVar[str] = ""  # under which it may be exported as a theorem

    def check_keys(self) -> None:
        """Refuse unless the keys agree with each other, so that the judgements give the sentence."""

    def judgements(self) -> list[Judgement]:
        """Mere labels have none."""
        return []

    @final
    def replay(self) -> None:
        """Raise Refusal unless the claim is true, given the document's other claims."""
        self.check_keys()
        for judgement in self.judgements():
            judgement.replay()

    def wording(self) -> Wording:
        """The whole statement in words, with bounds rounded outward. Mere labels have none."""
        return []

    @property
    def is_refutation(self) -> bool:
        """Whether it answers the user's question with no."""
        return False

    @property
    def is_trivial(self) -> bool:
        """Whether its sentence would hold of any polynomial, and so is not worth showing."""
        return False

    def sentence(self) -> str:
        return joined(self.wording())


class _Ends(Record):
    lower: fmpq
    upper: fmpq


class _Basis(Record):
    basis: Literal["monomial", "chebyshev"]
    domain: Interval | None

    def span(self) -> Interval | None:
        require(self.basis == "chebyshev" or not self.domain, "only the Chebyshev basis has a domain")
        return self.domain or SYMMETRIC if self.basis == "chebyshev" else None


class _Listed(_Basis):
    coefficients: list[Real]

    def polynomial(self) -> RealPoly:
        require(bool(self.coefficients), "a polynomial needs a coefficient")
        return polynomial_with(self.coefficients, self.span())


class _Packed(_Basis):
    MARK = "float64"
    float64: str

    def polynomial(self) -> Poly:
        return DoublePoly(_unpacked(self.float64), self.span())


class _OnCircle(Record):
    TAG = {"basis": "circle"}
    real: list[Real] | None
    imag: list[Real] | None
    float64: str | None
    lowest_power: int

    def polynomial(self) -> CirclePoly | ExactCirclePoly:
        real, imag, start = self.real, self.imag, self.lowest_power
        if self.float64 is not None and real is imag is None:
            require(len(doubles := _unpacked(self.float64, 2)) % 2 == 0, "float64 must hold whole pairs")
            return CirclePoly(DoublePoly(doubles[::2], None), DoublePoly(doubles[1::2], None), start)
        if not (real and imag and len(real) == len(imag) and self.float64 is None):
            raise Refusal("a polynomial on the circle has real and imag of one length, or else float64")
        return with_parts(polynomial_with(real), polynomial_with(imag), start)


def _unpacked(text: str, parts: int = 1) -> "array[float]":
    within("degree", len(text) * 3 // 4 // (8 * parts) - 1, "the degree")  # base64 has 3 bytes in 4 letters
    try:
        doubles = array("d", base64.b64decode(text, validate=True))
    except ValueError:
        raise Refusal("float64 must be whole doubles, in base64") from None
    if sys.byteorder == "big":
        doubles.byteswap()
    return doubles


class Document:
    """Parsed JSON. It remembers which keys were read, so that no other goes unnoticed."""

    def __init__(self, raw: Json) -> None:
        self._raw = raw
        self._seen: set[tuple[str, str]] = set()
        self._known: dict[tuple[str, Any], Any] = {}
        self._lists: dict[
            tuple[int, Any], tuple[list[Any], list[Any]]
        ] = {}  # the last of each length and kind

    def __contains__(self, path: str) -> bool:
        return _has(self._raw, path)

    def read(self, kind: Any, path: str = "") -> Any:
        return self._follow(self._raw, "", path, kind)

    def unread(self) -> Iterator[str]:
        waiting: list[tuple[Any, str]] = [(self._raw, "")]
        while waiting:
            value, place = waiting.pop()
            if isinstance(value, dict):
                yield from (f"{place}.{key}"[1:] for key in value if (place, key) not in self._seen)
                waiting += [(item, f"{place}.{key}") for key, item in value.items()]
            elif isinstance(value, list) and value and not isinstance(value[0], str):
                waiting += [(item, f"{place}[{k}]") for k, item in enumerate(value)]

    def _follow(self, value: Any, place: str, path: str, kind: Any) -> Any:
        kind = (
            kind.__origin__
            if get_origin(kind) is Annotated and isinstance(kind.__metadata__[0], str)
            else kind
        )
        if isinstance(kind, TypeVar):
            kind = kind.__bound__
        if NoneType in get_args(kind) and not _has(value, path):
            return None
        for key in filter(None, path.split(".")):
            require(key in _plain(value, dict, place), f"{place}.{key} is missing"[1:])
            self._seen.add((place, key))
            value, place = value[key], f"{place}.{key}"
        if (place, kind) not in self._known:
            self._known[place, kind] = self._convert(value, place, kind)
        return self._known[place, kind]

    def _convert(self, value: Any, place: str, kind: Any) -> Any:
        if kind is fmpq or kind == Real:
            return _numbers([value], place, kind)[0]
        if kind in _PLAIN and kind is not int:
            return _plain(value, kind, place)
        if kind is array:
            return _unpacked(_plain(value, str, place))
        if kind == WrittenPoly:
            return self._convert(value, place, _OnCircle | _Packed | _Listed).polynomial()
        if kind in _POLYNOMIALS:
            polynomial = self._follow(value, place, "", WrittenPoly)  # so that it is converted only once
            require(isinstance(polynomial, kind), f"{place[1:]} must be {_POLYNOMIALS[kind]}")
            return polynomial
        if kind in (Interval, Region, AnyRegion):
            return _region(_plain(value, list, place), place, kind)
        origin, options = get_origin(kind), get_args(kind)
        if isinstance(origin, type) and issubclass(origin, Record):  # its parameter is for type checkers
            return self._convert(value, place, origin)
        if origin in (Union, UnionType):
            if NoneType in options:
                return self._convert(
                    value, place, reduce(or_, (each for each in options if each is not NoneType))
                )
            fitting = [option for option in options if _fits(value, option)]
            require(bool(fitting), f"{place[1:] or 'the verdict'} is of no known kind")
            return self._convert(value, place, fitting[0])
        if origin is Annotated or kind is int:
            allowed = options[1] if options else range(-(10**18), 10**18)
            require(_plain(value, int, place) in allowed, f"{place[1:]} is out of range")
            return value
        if origin is Literal:
            require(_plain(value, str, place) in options, f"{place[1:]} must be one of {', '.join(options)}")
            return value
        if origin is dict:
            return self._mapping(value, place, options[1])
        if kind in (list[fmpq], list[Real]):
            return self._list_of_numbers(_plain(value, list, place), place, options[0])
        if origin in (list, Sequence):
            items = enumerate(_plain(value, list, place))
            return [self._convert(item, f"{place}[{k}]", options[0]) for k, item in items]
        if kind is ValueBounds:
            ends = self._convert(value, place, _Ends)
            require(ends.lower <= ends.upper, f"the ends of {place[1:]} are out of order")
            return ValueBounds(ends.lower, ends.upper)
        require(_fits(value, kind), f"{place[1:] or 'the document'} must have {dict(kind.TAG)}")
        self._seen.update((place, key) for key in kind.TAG)
        return kind(**{name: self._follow(value, place, path, of) for name, path, of in kind.layout()})

    def _list_of_numbers(self, texts: list[Any], place: str, kind: Any) -> list[Any]:
        """Several proofs may hold the same long list of points, which is then converted once."""
        key = len(texts), kind
        if key not in self._lists or self._lists[key][0] != texts:
            self._lists[key] = texts, _numbers(texts, place, kind)
        return list(self._lists[key][1])

    def _mapping(self, value: Any, place: str, kind: Any) -> dict[str, Any]:
        self._seen.update((place, key) for key in _plain(value, dict, place))
        return {key: self._convert(item, f"{place}.{key}", kind) for key, item in value.items()}


def _has(value: Any, path: str) -> bool:
    key, _, rest = path.partition(".")
    return not key or (isinstance(value, dict) and key in value and _has(value[key], rest))


def _fits(value: Any, kind: Any) -> bool:
    if get_origin(kind) in (list, Sequence):
        return isinstance(value, list)
    kind = get_origin(kind) or kind
    if not issubclass(kind, Record):
        return isinstance(value, str) == (kind is fmpq)
    tags = (
        _has(value, key) and type(value[key]) is type(tag) and value[key] == tag
        for key, tag in kind.TAG.items()
    )
    return all(tags) and _has(value, kind.MARK)


def _plain(value: Any, kind: type, place: str) -> Any:
    if type(value) is not kind:
        raise Refusal(f"{place[1:]} must be {_PLAIN[kind]}")
    return value


def _numbers(texts: list[Any], place: str, kind: Any) -> list[Any]:
    """Rationals, or if the kind is Real, any exact numbers."""
    within("degree", len(texts) - 2, f"the length of {place[1:]}")
    require(set(map(type, texts)) <= {str}, f"{place[1:]} must be {_PLAIN[str]}")
    known: dict[str, Real] = {}
    bits, most_bits = 0, 8 * in_force.get()["size"]
    for text, count in Counter(texts).items():
        try:
            number = known[text] = parse_number(text) if kind is fmpq else read_real(text)
        except InputError as error:
            raise Refusal(f"{place[1:]}: {error}") from None
        bits += count * (number.height_bits() if isinstance(number, fmpq) else 8 * len(text))
        if bits > most_bits:  # a short exponent can hide a long number
            afford(1, bits, place[1:])
    return list(map(known.__getitem__, texts))


def _region(texts: list[Any], place: str, kind: Any) -> Any:
    require(len(texts) == 2, f"{place[1:]} must be a pair of numbers")
    number = Real if kind == AnyRegion else fmpq
    lower, upper = (
        None if kind is not Interval and text == infinite else _numbers([text], place, number)[0]
        for text, infinite in zip(texts, ("-inf", "inf"), strict=True)
    )
    require(lower is None or upper is None or lower < upper, f"the ends of {place[1:]} must increase")
    return Interval(lower, upper) if kind is Interval else region_between(lower, upper)  # type: ignore[arg-type]
