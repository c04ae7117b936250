"""The verdict on a class, which most results carry."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic import intervals
from ..kernel.classes import PolynomialClass
from ..kernel.proofs.bounds import Point
from ..kernel.proofs.signs import Square, SumOfSquares
from ..kernel.proofs.witnesses import AnyWitness, Breach, Contact, FarBreach, ModulusBreach, WrongParity
from ..numeric.rationals import to_rational
from ..numeric.weighted_squares import factored
from ..polynomial import ComplexNumber, Exact, Polynomial, to_exact, unwrap, wrap
from .base import Enclosure, Key, P_co, Result, public
from .display import Row, written
from .working import SturmWorking

_FACTORS = (("p/(x(1 - x))", "1 - p"), ("p/x", "(1 - p)/(1 - x)"))  # of Q and of P, by the degree's parity
_LONGEST_SUM = 500  # bits, as `factored` counts them, of a sum of squares that is written out


@dataclass(frozen=True)
class Witness:
    """Why a polynomial is not a member: p(x) = `value` breaks `condition`, or `index` breaks parity.

    In a strict class, p may equal `value` at an irrational root of `factor`. Then `x` encloses that root.
    In gqsp, `value` is |P|^2 at the point `z` of the unit circle. For a step whose coefficients are only
    enclosed, it is a value `of_true_polynomial`, and not of the listed one. A value that is too large to
    write is None, and then breaks the condition by more than 10^`exponent`.
    """

    condition: str
    x: Fraction | Enclosure | None = None
    value: Fraction | Enclosure | None = None
    index: int | None = None
    factor: Polynomial | None = None
    z: ComplexNumber | None = None
    of_true_polynomial: bool = False
    exponent: int | None = None

    def __str__(self) -> str:
        if self.z is not None and self.value is not None:
            z = Point(_exact(self.z.real), _exact(self.z.imag))
            return ModulusBreach(z, _exact(self.value)).reason(self.condition)
        if self.x is not None and self.exponent is not None:
            return FarBreach(self.condition, _exact(self.x), self.exponent).reason()
        if self.x is None or self.value is None:
            return WrongParity(self.index or 0).reason()
        x, value = _exact(self.x), _exact(self.value)
        if self.factor is not None:
            return Contact(self.condition, x, value, unwrap(self.factor)).reason()
        if self.of_true_polynomial:
            return "for the true polynomial f, " + Breach(self.condition, x, value).reason("f")
        return Breach(self.condition, x, value).reason()


def _exact(value: Fraction | Enclosure) -> Any:
    if isinstance(value, Enclosure):
        return intervals.ValueBounds(to_rational(value.lower), to_rational(value.upper))
    return to_rational(value)


def _public_witness(witness: Contact | AnyWitness, class_: PolynomialClass) -> Witness:
    if isinstance(witness, ModulusBreach):
        return Witness(str(class_.exact_conditions()[0]), value=public(witness.value), z=public(witness.z))
    if isinstance(witness, WrongParity):
        return Witness("p even or odd", index=witness.index)
    if isinstance(witness, FarBreach):
        return Witness(witness.condition, public(witness.x), exponent=witness.exponent)
    factor = wrap(witness.factor) if isinstance(witness, Contact) else None
    return Witness(witness.condition, public(witness.x), public(witness.value), factor=factor)


WeightedSquares = tuple[tuple[tuple[Fraction, Polynomial], ...], ...]


def _weighted_squares(sums: list[SumOfSquares]) -> WeightedSquares:
    return tuple(public([(term.weight, term.polynomial) for term in total.terms]) for total in sums)


@dataclass(frozen=True, repr=False)
class Membership(Result[P_co]):
    """The verdict on a polynomial and a class. It is true exactly when the polynomial is a member.

    `working` is there if the method sturm was asked for. Like the notes, it is not part of the document,
    from which `sturm_working` derives it again.
    """

    working: SturmWorking | None = field(default=None, compare=False)

    #: The name of the class.
    class_ = Key[str](str)
    #: Whether the polynomial is in the class.
    member = Key[bool](bool)
    #: True if the class is P' or Q'.
    strict = Key[bool | None](bool)
    #: For each of the two sign conditions of P or Q, the pairs of a weight and a polynomial to square.
    weighted_squares = Key[WeightedSquares | None](list[SumOfSquares], _weighted_squares)

    @property
    def _polynomial_class(self) -> PolynomialClass:
        class_: PolynomialClass = self._document.read(PolynomialClass)
        return class_

    @property
    def bound(self) -> "Exact | None":
        """The B of |p| <= B, by default 1. It is None outside the classes bounded, qsp and gqsp."""
        class_ = self._polynomial_class
        return to_exact(class_.exact_ceiling) if class_.definition.parameter == "bound" else None

    @property
    def witness(self) -> Witness | None:
        """Why the polynomial is not a member, or None if it is one."""
        stored = self._document.read(Contact | AnyWitness | None, "witness")
        return None if stored is None else _public_witness(stored, self._polynomial_class)

    @property
    def refuted(self) -> bool:
        return not self.member

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._text, self.notes, None, self.working)

    def _class(self) -> str:
        return f"{self._polynomial_class}'" if self.strict else str(self._polynomial_class)

    def _title(self) -> str:
        verdict = "Member" if self.member else "Not a member"
        return f"{verdict} of {self._class()}, {self._degree()}"

    def _remark_rows(self) -> Iterator[Row]:
        sums = self._document.read(list[SumOfSquares] | None, "weighted_squares") or ()
        names = _FACTORS[self._polynomial_class.ends.degree_parity] if sums else ()
        for name, total in zip(names, sums, strict=True):
            yield "where", f"{name} = {_written(total.terms)}"
        if self.working is not None:
            yield from self.working.rows


def _written(squares: list[Square]) -> str:
    """The sum with its common square in front, if that fits on a line or two."""
    short = factored(squares, _LONGEST_SUM)
    if short is None:
        noun = "square" if len(squares) == 1 else "squares"
        return f"a weighted sum of {len(squares)} rational {noun}"
    common, terms = short
    if len(terms) == 1:
        weight, _ = terms[0]
        return _weighted_square(weight, common)
    total = " + ".join(_weighted_square(weight, s) for weight, s in terms) or "0"
    return f"{_weighted_square(fmpq(1), common)} ({total})" if common.degree() > 0 else total


def _weighted_square(weight: fmpq, s: fmpq_poly) -> str:
    if s.degree() == 0:
        return str(weight)
    powers = {k: s[k] for k in reversed(range(len(s))) if s[k]}
    square = f"({written(powers, None)})^2" if len(powers) > 1 else f"x^{2 * s.degree()}"
    if weight == 1:
        return square
    return f"{weight} {square}" if weight.q == 1 else f"({weight}) {square}"
