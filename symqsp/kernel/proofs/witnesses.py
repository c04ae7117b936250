"""Witnesses that a polynomial is not in a class."""

import math
from collections.abc import Sequence

from flint import arb, ctx, fmpq

from ..arithmetic.intervals import UNIT, ValueBounds
from ..arithmetic.numbers import HALF, abbreviate, round_down, round_up
from ..arithmetic.poly import Poly
from ..arithmetic.values import BALL_BITS
from ..classes import VALUE, AnyCondition, PolynomialClass, at_least, centred_form
from ..errors import Refusal, require
from ..exact.circles import ComplexPoly
from ..exact.constants import Real, balls_within, digits_of, read_real, sign, text_of
from ..exact.neighbours import rounded_polynomial, takes_value_in
from ..exact.polynomials import RealPoly, centred_coefficients, value_at
from ..exact.quotients import quotient
from ..records import Count, Record
from .bounds import Point
from .roundings import exact_margin

STRICTLY_INSIDE = "p(x) != {} unless x is 0 or 1"

# What it is to break each kind of condition.
_BEYOND = {"<=": (">=", "+", 1), ">=": ("<=", "-", -1)}


class WrongParity(Record):
    MARK = "index"
    index: Count

    def replay(self, p: RealPoly, class_: PolynomialClass) -> None:
        require(class_.has_parity, f"{class_} asks for no parity")
        coefficients: Sequence[object] = (
            centred_form(p).numerators()[0] if isinstance(p, Poly) else centred_coefficients(p)
        )
        degree = next((k for k in reversed(range(len(coefficients))) if coefficients[k] != 0), 0)
        has_other_parity = self.index < degree and (degree - self.index) % 2 == 1
        require(has_other_parity and coefficients[self.index] != 0, "that index breaks no parity")

    def reason(self) -> str:
        return (
            f"it needs p even or odd, but it is neither: centred on 0, coefficient {self.index} is not zero"
        )


def _enclosure(value: fmpq | ValueBounds) -> ValueBounds:
    return value if isinstance(value, ValueBounds) else ValueBounds(value, value)


def condition_named(name: str, class_: PolynomialClass) -> AnyCondition:
    for condition in class_.exact_conditions():
        if str(condition) == name:
            return condition
    raise Refusal("the class has no condition of the name that the witness gives")


def _quantity(p: RealPoly, condition: AnyCondition) -> RealPoly:
    if isinstance(p, Poly):
        return condition.quantity.of(p)
    require(condition.quantity is VALUE, "with irrational numbers, a condition must be on the values")
    return p


class Breach(Record):
    """At x, what the `condition` bounds is `value`, or lies in it, and so breaks it."""

    condition: str
    x: fmpq
    value: fmpq | ValueBounds

    def enclosure(self) -> ValueBounds:
        return _enclosure(self.value)

    def require_broken(self, class_: PolynomialClass) -> None:
        condition = condition_named(self.condition, class_)
        is_broken = all(condition.broken_by(self.x, y) for y in self.enclosure())
        require(is_broken, "the witness does not break the condition that it names")

    def replay(self, p: RealPoly, class_: PolynomialClass) -> None:
        f = _quantity(p, condition_named(self.condition, class_))
        require(takes_value_in(f, self.x, self.enclosure()), "the witness's value is not p(x)")
        self.require_broken(class_)

    def reason(self, name: str = "p") -> str:
        """A long value is rounded towards the bound, and written so that a tiny excess over it shows."""
        comparison, bound = _inequality_in(self.condition)
        relation, operator, side = _BEYOND[comparison]
        lower, upper = self.enclosure()
        nearest = lower if side > 0 else upper
        level = fmpq((nearest + HALF).floor()) if isinstance(bound, fmpq) and bound.q == 1 else bound
        excess = digits_of((nearest - level) * side, 4).lower
        if lower == upper and (lower.height_bits() < 20 or round_up(lower, 8) == lower):
            value = f"= {lower if lower.height_bits() < 20 else abbreviate(lower)}"
        elif 0 < excess * 10**4 < min(abs(level), fmpq(1)):
            value = f"{relation} {text_of(level)} {operator} {abbreviate(excess)}"
        else:
            value = f"{relation} {abbreviate(side * round_down(side * nearest, 8))}"
        condition = name + self.condition.removeprefix("p")
        x = abbreviate(self.x) if self.x.q == 1 else self.x
        return f"it needs {condition}, but {_quantity_in(condition)}({x}) {value}"


def _inequality_in(condition: str) -> tuple[str, Real]:
    """The comparison and the bound, from a text such as `p(x) <= 1 on [0, 1]`."""
    _, comparison, bound = condition.partition(" on ")[0].split(" ", 2)
    return comparison, read_real(bound)


def _quantity_in(condition: str) -> str:
    return condition.partition("(x)")[0]


class FarBreach(Record):
    """Far out, p(x) is too large to write. It breaks the `condition` by more than 10^`exponent`."""

    MARK = "exponent"
    condition: str
    x: fmpq
    exponent: Count

    def replay(self, p: RealPoly, class_: PolynomialClass) -> None:
        side, bound, region, _ = condition = condition_named(self.condition, class_)
        f = _quantity(p, condition)
        require(region.holds(self.x), "the witness does not lie in the region of its condition")
        require(f.span is not None, "only a Chebyshev series has such a witness")
        (level,) = balls_within([bound], 0)
        values = (rounded_polynomial(f, bits).ball_at(self.x, bits) for bits in BALL_BITS)
        with ctx.workprec(64):
            least = arb(10) ** self.exponent
            require(any(side * (level - y) > least for y in values), "p(x) is not shown to be that far out")

    def reason(self) -> str:
        x = abbreviate(self.x) if self.x.q == 1 else self.x
        miss = f"{_quantity_in(self.condition)}({x}) misses that by more than 1e{self.exponent}"
        return f"it needs {self.condition}, but {miss}"


class ModulusBreach(Record):
    """|P(z)|^2 is `value`, or lies in it."""

    MARK = "z"
    z: Point
    value: fmpq | ValueBounds

    def enclosure(self) -> ValueBounds:
        return _enclosure(self.value)

    def replay(self, p: ComplexPoly, class_: PolynomialClass) -> None:
        require(class_.is_on_circle, f"{class_} does not bound the modulus on the circle")
        require(self.enclosure().lower > class_.exact_ceiling**2, "the witness does not exceed the bound")
        require(self.z.has_square_in(p, self.enclosure()), "the witness is not |P(z)|^2 on the circle")

    def reason(self, condition: str) -> str:
        square = _inequality_in(condition)[1] ** 2
        excess = digits_of(self.enclosure().lower - square, 4).lower
        value = f"{text_of(square)} + {abbreviate(excess)}"
        return f"it needs {condition}, but |P(z)|^2 >= {value} at z = {self.z}"


class Contact(Record):
    """p equals `value` at a root of `factor`, which is `x` or lies in it. So it is not a strict member."""

    MARK = "factor"
    condition: str
    x: fmpq | ValueBounds
    value: fmpq
    factor: RealPoly

    def replay(self, p: RealPoly, _: PolynomialClass) -> None:
        place, h = self.x if isinstance(self.x, ValueBounds) else ValueBounds(self.x, self.x), self.factor
        require(
            self.value in (0, 1) and self.condition == STRICTLY_INSIDE.format(self.value), "wrong condition"
        )
        require(math.prod(sign(value_at(h, end)) for end in place) <= 0, "the factor has no root there")
        require(not any(map(place.holds, UNIT)), "the classes allow 0 and 1 at x = 0 and x = 1")
        f = exact_margin(p, at_least(self.value, UNIT))
        rest = f.quotient(h) if isinstance(f, Poly) and isinstance(h, Poly) else quotient(f, (h,))
        require(rest is not None, "the factor does not divide")

    def reason(self) -> str:
        if isinstance(self.x, ValueBounds):
            return f"it needs {self.condition}, but p(x) = {self.value} for an x in {self.x}"
        return f"it needs {self.condition}, but p({self.x}) = {self.value}"


AnyWitness = WrongParity | FarBreach | ModulusBreach | Breach
