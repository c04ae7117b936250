"""Reads a family: an expression, or a list of coefficients, that holds named parameters."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..kernel.errors import InputError
from ..kernel.exact.constants import Real, real_of
from ..kernel.families.parameters import divisors_in, parameter, parse_with
from ..kernel.records import WrittenPoly
from ..kernel.targets.complexes import split
from ..kernel.targets.expressions import COMPLEX, ON_CIRCLE, REAL, Node, names, spelt_out
from ..messages import Message, Option
from ..numeric.constants import format_real, to_real
from ..numeric.hints import hints
from ..numeric.regions import to_domain
from ..numeric.symbolic import is_sympy, sympy_node
from .constant_cells import in_our_spelling
from .data import Data
from .entries import entries_of
from .files import decode, read_bytes
from .formulas import from_cosine
from .laurent import from_circle, laurent_of
from .objects import from_polynomial
from .reading import ReadOptions, as_polynomial, names_a_file
from .records import parse_record
from .series import polynomial_of
from .spellings import content_lines

_Z = re.compile(r"(?<![A-Za-z_])z\b")
_PARTS = ("real", "imag")


class ReadFamily(NamedTuple):
    """The polynomial, and all that its text divides by. That may have cancelled, but must still not be 0."""

    polynomial: WrittenPoly
    denominators: list[Real]
    notes: tuple[str, ...]


def read_family(
    source: Any, declared: Sequence[str], options: ReadOptions, on_circle: bool | None
) -> ReadFamily:
    for name in ("select", "doubles"):
        if options.get(name):
            raise InputError(Message("{} does not apply to a family", Option(name)))
    reader = FamilyReader(declared, bool(on_circle) or options.get("basis") == "circle")
    data = reader.data(contents_of(getattr(source, "document", source)), options.get("basis"))
    p, data = as_polynomial(data, options, on_circle)
    return ReadFamily(p, list(map(real_of, dict.fromkeys(reader.divisors))), (*reader.notes, *data.notes))


def contents_of(source: Any) -> Any:
    """A record, a list of entries, or one expression."""
    if isinstance(source, os.PathLike) or (isinstance(source, str) and names_a_file(source)):
        source = decode(read_bytes(source))
    if not isinstance(source, str):
        return source
    text = "\n".join(line.text for line in content_lines(source)[0]).strip()
    if re.match(r'\{\s*"', text):
        return parse_record(text)
    return entries_of(text[1:-1]) if text[:1] + text[-1:] in ("[]", "{}") else text


@hints()
def node_with(item: Any, declared: Sequence[str], symbols: Mapping[str, str]) -> Node:
    """Text, a number or a sympy expression, which may hold the declared names."""
    if is_sympy(item):
        return sympy_node(item, {name: parameter(name, declared) for name in declared})
    text = in_our_spelling(item) if isinstance(item, str) else format_real(to_real(item))
    return parse_with(text, declared, symbols)


class FamilyReader:
    """It gathers the divisors and the notes of all that it reads."""

    def __init__(self, declared: Sequence[str], is_on_circle: bool = False) -> None:
        self._declared, self._is_on_circle = declared, is_on_circle
        self.divisors: list[Node] = []
        self.notes: list[str] = []

    def node(self, item: Any, symbols: Mapping[str, str]) -> Node:
        node = node_with(item, self._declared, symbols)
        if isinstance(item, str) and not self.notes:
            spelt = spelt_out(text := in_our_spelling(item), self._declared)
            if spelt.count("(") > text.count("("):
                self.notes.append(f"an expression was read from left to right, as {spelt[:160]}")
        self.divisors += divisors_in(node)
        return node

    def data(self, contents: Any, basis: str | None) -> Data:
        if isinstance(contents, Mapping):
            return self._record(contents)
        if isinstance(contents, Iterable) and not isinstance(contents, str):
            return self._entries(list(contents))
        is_in_z = bool(_Z.search(str(contents))) and "z" not in self._declared
        if not (is_in_z or self._is_on_circle):
            return from_polynomial(polynomial_of(self.node(contents, REAL), basis))
        if is_in_z:
            return from_circle(laurent_of(self.node(contents, ON_CIRCLE)))
        return from_cosine(self.node(contents, COMPLEX))

    def _entries(self, items: list[Any]) -> Data:
        if not items:
            raise InputError("the input holds no numbers")
        nodes = [self.node(item, {"i": "i", "j": "i", "I": "i"}) for item in items]
        real, imag = (list(map(real_of, part)) for part in zip(*map(split, nodes), strict=True))
        if not any("i" in names(node) for node in nodes):
            return Data(real)
        if not self._is_on_circle:
            raise InputError("a complex coefficient belongs to the class gqsp")
        return Data(real, imag=imag)

    def _record(self, record: Mapping[str, Any]) -> Data:
        """Our own document, or an object like its `polynomial`."""
        self.divisors += [
            self.node(text, {}) for text in _list(record, "denominators") if "polynomial" in record
        ]
        stored = record.get("polynomial", record)
        if not isinstance(stored, Mapping) or stored.keys() - {
            "basis",
            "domain",
            "coefficients",
            "lowest_power",
            *_PARTS,
        }:
            raise InputError('a family in JSON has "coefficients", and may have "basis" and "domain"')
        if stored.get("basis") == "circle":
            self._is_on_circle = True
        if "coefficients" in stored:
            data = self._entries(_list(stored, "coefficients"))
        else:
            real, imag = (self._entries(_list(stored, key)).values for key in _PARTS)
            data = Data(real, imag=imag)
        domain = to_domain(stored["domain"]) if "domain" in stored else None
        return data._replace(
            basis=stored.get("basis"), domain=domain, lowest_power=stored.get("lowest_power")
        )


def _list(record: Mapping[str, Any], key: str) -> list[Any]:
    if not isinstance(value := record.get(key, []), list):
        raise InputError(f'"{key}" must be a list')
    return value
