"""The verdict on a class, which most results carry."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass
from fractions import Fraction

from ..helpers.rationals import to_fraction, to_rational
from ..kernel.arithmetic import intervals
from ..kernel.claims.membership import Breach, WrongParity
from ..kernel.claims.signs import Square, SumOfSquares
from ..kernel.classes import PolynomialClass
from ..polynomial import Polynomial
from .base import Enclosure, Key, Result, public
from .display import Row, written

_FACTORS = {"P": ("p/x", "(1 - p)/(1 - x)"), "Q": ("p/(x(1 - x))", "1 - p")}


@dataclass(frozen=True)
class Witness:
    """Why a polynomial is not a member: p(x) = `value` breaks `condition`, or `index` breaks parity."""

    condition: str
    x: Fraction | None = None
    value: Fraction | Enclosure | None = None
    index: int | None = None

    def __str__(self) -> str:
        if self.x is None or self.value is None:
            return WrongParity(self.index or 0).reason()
        x, value = to_rational(self.x), self.value
        if isinstance(value, Enclosure):
            return Breach(self.condition, x, intervals.Enclosure(*map(to_rational, astuple(value)))).reason()
        return Breach(self.condition, x, to_rational(value)).reason()


def _witness(witness: WrongParity | Breach) -> Witness:
    if isinstance(witness, WrongParity):
        return Witness("p even or odd", index=witness.index)
    return Witness(witness.condition, to_fraction(witness.x), public(witness.value))


WeightedSquares = tuple[tuple[tuple[Fraction, Polynomial], ...], ...]


def _weighted_squares(sums: list[SumOfSquares]) -> WeightedSquares:
    return tuple(public([(term.weight, term.polynomial) for term in total.terms]) for total in sums)


class Membership(Result):
    """The verdict on a polynomial and a class. It is true exactly when the polynomial is a member."""

    class_ = Key[str](str)
    member = Key[bool](bool)
    witness = Key[Witness | None](WrongParity | Breach, _witness)
    weighted_squares = Key[WeightedSquares | None](list[SumOfSquares], _weighted_squares)

    @property
    def refuted(self) -> bool:
        return not self.member

    def _class(self) -> str:
        return str(self._document.read(PolynomialClass))

    def _title(self) -> str:
        verdict = "Member" if self.member else "Not a member"
        return f"{verdict} of {self._class()}, degree {self.polynomial.degree}"

    def _remark_rows(self) -> Iterator[Row]:
        sums = self._document.read(list[SumOfSquares] | None, "weighted_squares") or ()
        for name, total in zip(_FACTORS.get(self.class_, ()), sums, strict=False):
            yield "where", f"{name} = {_written(total.terms)}"


def _written(terms: list[Square]) -> str:
    numbers = [c for term in terms for c in (term.weight, *term.polynomial.coefficients())]
    if sum(c.height_bits() + 8 for c in numbers) >= 200:
        return f"a weighted sum of {len(terms)} rational squares"
    roots = (written(dict(enumerate(t.polynomial.coefficients())), t.polynomial.span) for t in terms)
    weighted = (f"({t.weight}) " * (t.weight != 1) + f"({s})^2" for t, s in zip(terms, roots, strict=True))
    return " + ".join(weighted) or "0"
