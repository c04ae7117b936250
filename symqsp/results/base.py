"""What every result shares: a checked document, read through attributes and printed as a table."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NoReturn, TypeVar, cast

from flint import arb, ctx, fmpq

from ..formats.files import PathLike, write_atomically
from ..kernel.arithmetic import intervals
from ..kernel.documents import is_on_circle, open_document, read_claims
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.proofs.bounds import Point
from ..kernel.records import Document, Json, WrittenPoly
from ..numeric.constants import to_real
from ..numeric.rationals import format_number, to_float, to_fraction, to_rational
from ..polynomial import ComplexNumber, ComplexPolynomial, Given, Polynomial, to_exact, wrap, wrap_complex
from .display import Row, claim_row, html_summary, polynomial_row, summary

T = TypeVar("T")
EitherPolynomial = Polynomial | ComplexPolynomial

# The type of a result's polynomial. Only type checkers need its default, which Python 3.10 lacks.
if TYPE_CHECKING:
    import typing_extensions

    P_co = typing_extensions.TypeVar("P_co", bound=EitherPolynomial, default=EitherPolynomial, covariant=True)
else:
    P_co = TypeVar("P_co", bound=EitherPolynomial, covariant=True)


@dataclass(frozen=True)
class Enclosure:
    """The true value lies between `lower` and `upper`. It prints both exactly; `float()` gives the middle.

    >>> print(Enclosure(Fraction("0.33333333333333333333"), Fraction(1, 3)))
    [0.33333333333333333333, 1/3]
    """

    lower: Fraction
    upper: Fraction

    def __contains__(self, value: Given) -> bool:
        return to_rational(self.lower) <= to_real(value) <= to_rational(self.upper)

    def __float__(self) -> float:
        return to_float(to_rational(self.lower + self.upper) / 2)

    def to_ball(self) -> arb:
        """A ball of python-flint's that holds all of it, and is hardly wider, whatever the precision."""
        ends = intervals.Interval(to_rational(self.lower), to_rational(self.upper))
        with ctx.workprec(ctx.prec + sum(end.height_bits() for end in ends)):
            return arb(ends.centre, arb(ends.radius).abs_upper())

    def __str__(self) -> str:
        return f"[{format_number(to_rational(self.lower))}, {format_number(to_rational(self.upper))}]"

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(str(self))


def public(value: Any) -> Any:
    """One of the kernel's values, as a user sees it."""
    if isinstance(value, Real):
        return to_exact(value)
    if isinstance(value, RealPoly):
        return wrap(value)
    if isinstance(value, ComplexPoly):
        return wrap_complex(value)
    if isinstance(value, Point):
        return ComplexNumber(to_fraction(value.real), to_fraction(value.imag))
    if isinstance(value, intervals.ValueBounds):
        return Enclosure(*map(to_fraction, value))
    return tuple(map(public, value)) if isinstance(value, list | tuple) else value


class Key(Generic[T]):
    """An attribute that reads the document's key of the same name, on first use. None if there is none."""

    def __init__(self, kind: Any, convert: Callable[[Any], T] = public, path: str = "") -> None:
        self._kind = kind
        self._convert = convert
        self._path = path

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: "Result", owner: type) -> T:
        if result is None:
            return self
        if self._name not in vars(result):
            document = result._document
            path = self._path or self._name.rstrip("_")
            is_there = path in document
            vars(result)[self._name] = self._convert(document.read(self._kind, path)) if is_there else None
        value: T = vars(result)[self._name]
        return value

    def __set__(self, result: "Result", value: T) -> NoReturn:
        raise AttributeError("a result is frozen")


@dataclass(frozen=True, repr=False)
class Result(Generic[P_co]):
    """A document that the checker has accepted. `notes` are remarks on the run, and are not part of it."""

    _text: str
    notes: tuple[str, ...] = ()
    _opened: Document | None = field(default=None, compare=False)  # so that the text is not parsed again

    _polynomial = Key[EitherPolynomial](WrittenPoly, path="polynomial")

    @property
    def polynomial(self) -> P_co:
        """A Polynomial, or in the class gqsp a ComplexPolynomial."""
        return cast(P_co, self._polynomial)

    @property
    def document(self) -> Json:
        """A new copy of the document, as `json.load` would return it."""
        document: Json = json.loads(self._text)
        return document

    @cached_property
    def _document(self) -> Document:
        return self._opened or open_document(self.document)

    @property
    def _is_on_circle(self) -> bool:
        return is_on_circle(self._document)

    def _degree(self) -> str:
        p = self._polynomial
        if isinstance(p, ComplexPolynomial) and p.lowest_power < 0:
            return f"powers {p.lowest_power} to {p.degree}"
        return f"degree {p.degree}"

    @property
    def estimates(self) -> dict[str, Fraction]:
        """Figures that are not proved."""
        stored = self._document.read(dict[str, fmpq] | None, "estimates") or {}
        return {name: to_fraction(value) for name, value in stored.items()}

    @property
    def refuted(self) -> bool:
        """Whether the answer is no. The command then exits with code 1."""
        return False

    def to_json(self) -> str:
        """The document as text."""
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

    def _data_rows(self) -> Iterator[Row]:
        """What the claims are about."""
        yield polynomial_row(self._document.read(WrittenPoly, "polynomial"))

    def _remark_rows(self) -> Iterator[Row]:
        """Details, estimates and warnings."""
        yield from ()

    def _table(self) -> list[Row]:
        claims = filter(None, map(claim_row, read_claims(self._document)))
        return [*self._data_rows(), *claims, *self._remark_rows(), *(("note", note) for note in self.notes)]

    def __str__(self) -> str:
        return summary(self._title(), self._table())

    def __repr__(self) -> str:
        """A refutation gives its witness, since this is what pytest shows of a failed assertion."""
        claims = read_claims(self._document) if self.refuted else []
        reasons = [claim.sentence() for claim in claims if claim.is_refutation]
        return f"<{type(self).__name__}: {'; '.join([self._title(), *reasons])}>"

    def _repr_html_(self) -> str:
        return html_summary(self._title(), self._table())


def opened(result: Result) -> Document:
    """The result's document as the kernel reads it, for the package's own use."""
    return result._document


def title_of(result: Result) -> str:
    """The first line of the result's summary."""
    return result._title()
