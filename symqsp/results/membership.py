"""The verdict on a class, which most results carry."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..kernel.arithmetic import intervals
from ..kernel.classes import PolynomialClass
from ..kernel.documents import read_claims
from ..kernel.proofs.bounds import Point
from ..kernel.proofs.witnesses import AnyWitness, Breach, Contact, FarBreach, ModulusBreach, WrongParity
from ..numeric.rationals import to_rational
from ..polynomial import ComplexNumber, Exact, Polynomial, to_exact, unwrap, wrap
from .base import Enclosure, Key, P_co, Result, opened, public
from .display import Row
from .squares import SquareSums, WeightedSquares, public_sums, public_weighted_squares, sum_rows
from .working import SturmWorking, public_working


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


def public_witness(witness: Contact | AnyWitness, class_: PolynomialClass) -> Witness:
    if isinstance(witness, ModulusBreach):
        return Witness(str(class_.exact_conditions()[0]), value=public(witness.value), z=public(witness.z))
    if isinstance(witness, WrongParity):
        return Witness("p even or odd", index=witness.index)
    if isinstance(witness, FarBreach):
        return Witness(witness.condition, public(witness.x), exponent=witness.exponent)
    factor = wrap(witness.factor) if isinstance(witness, Contact) else None
    return Witness(witness.condition, public(witness.x), public(witness.value), factor=factor)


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

    @cached_property
    def sums(self) -> SquareSums | None:
        """For each exact sum of squares, its terms w m s^2 as (w, m, s), with the ends' factors in m."""
        return public_sums(self._document)

    @cached_property
    def weighted_squares(self) -> WeightedSquares | None:
        """The pairs (w, s) of the same sums, if they hold on the whole line, as the two of P or Q do."""
        return public_weighted_squares(self._document)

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
        return None if stored is None else public_witness(stored, self._polynomial_class)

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
        yield from sum_rows(self._document)
        if self.working is not None:
            yield from self.working.rows


def working_in(result: Result) -> SturmWorking | None:
    """The working of a proof of membership by Sturm's theorem alone, or None for any other document."""
    from ..exports.working import working_of

    document = opened(result)
    steps = working_of(read_claims(document)[0]) if document.read(str, "kind") == "membership" else None
    return None if steps is None else public_working(steps)


def with_working(result: Membership) -> Membership:
    return replace(result, working=working_in(result))
