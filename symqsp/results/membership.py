"""The verdict on a class, which most results carry."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..core.document import Fields
from ..core.numbers import approximately, to_rational
from ..core.polynomial import Polynomial
from .base import Claim, Enclosure, Result, enclosure, fraction, optional
from .display import Row, near_bound, polynomial_row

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
            return f"it needs {self.condition}, but coefficient {self.index} is not zero"
        x = to_rational(self.x)
        place = str(x) if x.height_bits() < 400 and x.q != 1 else approximately(x, 60)
        if isinstance(self.value, Enclosure):
            return f"it needs {self.condition}, but p({place}) is in {self.value}"
        return f"it needs {self.condition}, but p({place}) = {near_bound(to_rational(self.value))}"


def _witness(document: Fields, key: str) -> Witness:
    fields = document.fields(key)
    if "index" in fields:
        return Witness("p even or odd", index=fields.count("index"))
    read = enclosure if "radius" in document.fields("polynomial") else fraction
    return Witness(fields.text("condition"), fraction(fields, "x"), read(fields, "value"))


def _weighted_squares(document: Fields, key: str) -> tuple[tuple[tuple[Fraction, Polynomial], ...], ...]:
    return tuple(
        tuple((fraction(term, "weight"), term.polynomial("polynomial")) for term in total.records("terms"))
        for total in document.records(key)
    )


class Membership(Result):
    """The verdict on a polynomial and a class. It is true exactly when the polynomial is a member."""

    class_ = Claim(Fields.text)
    member = Claim(Fields.flag)
    witness = Claim(optional(_witness))
    weighted_squares = Claim(optional(_weighted_squares))

    @property
    def refuted(self) -> bool:
        return not self.member

    def _class(self) -> str:
        return self.class_ + (f" on {self._fields.region('on')}" if self.class_ == "nonnegative" else "")

    def _in_class(self) -> str:
        return {"bounded": "bounded by 1", "nonnegative": self._class()}.get(self.class_, f"in {self.class_}")

    def _verdict(self, subject: str = "p") -> Row:
        if self.member:
            return "proved", f"{subject} is {self._in_class()}"
        return "refuted", f"{subject} is not {self._in_class()}: {self.witness}"

    def _title(self) -> str:
        verdict = "Member" if self.member else "Not a member"
        return f"{verdict} of {self._class()}, degree {self.polynomial.degree}"

    def _rows(self) -> Iterator[Row]:
        yield polynomial_row(self.polynomial)
        yield self._verdict()
        for name, terms in zip(_FACTORS.get(self.class_, ()), self.weighted_squares or (), strict=False):
            yield "proved", f"{name} = {_written(terms)}"


def _written(terms: tuple[tuple[Fraction, Polynomial], ...]) -> str:
    numbers = [c for weight, s in terms for c in (weight, *s.coefficients)]
    if sum(to_rational(c).height_bits() + 8 for c in numbers) >= 200:
        return f"a weighted sum of {len(terms)} rational squares"
    return " + ".join(f"{weight} " * (weight != 1) + f"({s})^2" for weight, s in terms) or "0"
