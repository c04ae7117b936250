"""The verdict on a class: proofs for a member, and a witness for any other polynomial."""

from collections.abc import Iterator
from typing import Annotated, Generic

from flint import arb, ctx, fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.intervals import ValueBounds
from ..arithmetic.numbers import HALF, abbreviate, parse_number, round_down, round_up
from ..arithmetic.poly import Poly
from ..arithmetic.values import BALL_BITS, has_value_in, value_ball
from ..classes import Class, Condition, PolynomialClass, centred_form, on_modulus, parity_breaker
from ..errors import Refusal, require
from ..records import Claim, Count, Document, Kind, Record
from ..wording import Wording
from .bounds import Point, Proofs, replay_bounds
from .signs import SumOfSquares

# What it is to break each kind of condition.
_BEYOND = {"<=": (">=", "+", 1), ">=": ("<=", "-", -1)}


class Member(Claim, Generic[Kind]):
    TAG = {"member": True}
    class_: Class
    polynomial: Kind
    proofs: Annotated[Proofs, "proof.member"]

    def replay(self) -> None:
        p = self.polynomial
        if self.class_.has_parity:
            require(isinstance(p, Poly) and parity_breaker(p) is None, "p is neither even nor odd")
        replay_bounds(p, self.class_.conditions(), self.proofs)

    @property
    def is_trivial(self) -> bool:
        return self.class_.is_free

    def wording(self) -> Wording:
        return [f"{self.class_.letter} is {self.class_.belonging(of_member=True)}"]


def whole_line_factors(p: Poly, class_: PolynomialClass) -> list[Poly] | None:
    """Two polynomials that are nonnegative everywhere exactly when p is in P, or Q.

    For P they are p/x and (1 - p)/(1 - x); for Q, p/(x(1 - x)) and 1 - p. None if one is no polynomial.
    """
    first, second = (f.quotient(divisor) for f, divisor in zip((p, 1 - p), class_.ends.divisors, strict=True))
    return None if first is None or second is None else [first, second]


class MemberBySquares(Claim):
    TAG, MARK = {"member": True}, "weighted_squares"
    class_: Class
    polynomial: Poly
    weighted_squares: list[SumOfSquares]

    def replay(self) -> None:
        sums = self.weighted_squares
        require(self.class_.has_tails and len(sums) == 2, "two weighted sums prove membership of P or Q only")
        factors = whole_line_factors(self.polynomial, self.class_)
        if factors is None:
            raise Refusal("p has the wrong value at 0 or at 1")
        for factor, squares in zip(factors, sums, strict=True):
            squares.replay(factor)

    def wording(self) -> Wording:
        return [f"p is in {self.class_}, by sums of squares"]


class WrongParity(Record):
    MARK = "index"
    index: Count

    def replay(self, p: Poly, class_: PolynomialClass) -> None:
        require(class_.has_parity, f"{class_} asks for no parity")
        centred, breaks = centred_form(p), (p.degree - self.index) % 2 == 1
        require(
            breaks and self.index < p.degree and centred.numerators()[0][self.index] != 0,
            "that index breaks no parity",
        )

    def reason(self) -> str:
        return (
            f"it needs p even or odd, but it is neither: centred on 0, coefficient {self.index} is not zero"
        )


def _enclosure(value: fmpq | ValueBounds) -> ValueBounds:
    return value if isinstance(value, ValueBounds) else ValueBounds(value, value)


def condition_named(name: str, class_: PolynomialClass) -> Condition:
    for condition in class_.conditions():
        if str(condition) == name:
            return condition
    raise Refusal("the class has no condition of the name that the witness gives")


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

    def replay(self, p: Poly, class_: PolynomialClass) -> None:
        f = condition_named(self.condition, class_).quantity.of(p)
        require(has_value_in(f, self.x, self.enclosure()), "the witness's value is not p(x)")
        self.require_broken(class_)

    def reason(self, name: str = "p") -> str:
        """A long value is rounded towards the bound, and written so that a tiny excess over it shows."""
        _, comparison, bound_text, *_ = self.condition.split()
        relation, sign, side = _BEYOND[comparison]
        lower, upper = self.enclosure()
        nearest = lower if side > 0 else upper
        bound = parse_number(bound_text)
        level = fmpq((nearest + HALF).floor()) if bound.q == 1 else bound
        excess = side * (nearest - level)
        if lower == upper and (lower.height_bits() < 20 or round_up(lower, 8) == lower):
            value = f"= {lower if lower.height_bits() < 20 else abbreviate(lower)}"
        elif 0 < excess < min(abs(level), fmpq(1)) / 10**4:
            value = f"{relation} {abbreviate(level)} {sign} {abbreviate(round_down(excess, 4))}"
        else:
            value = f"{relation} {abbreviate(side * round_down(side * nearest, 8))}"
        condition = name + self.condition.removeprefix("p")
        x = abbreviate(self.x) if self.x.q == 1 else self.x
        return f"it needs {condition}, but {_quantity_in(condition)}({x}) {value}"


def _quantity_in(condition: str) -> str:
    return condition.partition("(x)")[0]


class FarBreach(Record):
    """Far out, p(x) is too large to write. It breaks the `condition` by more than 10^`exponent`."""

    MARK = "exponent"
    condition: str
    x: fmpq
    exponent: Count

    def replay(self, p: Poly, class_: PolynomialClass) -> None:
        f, (side, bound, region, _) = condition_named(self.condition, class_).on_values(p)
        require(region.holds(self.x), "the witness does not lie in the region of its condition")
        require(f.span is not None, "only a Chebyshev series has such a witness")
        with ctx.workprec(64):
            least = arb(10) ** self.exponent
            excesses = (side * (bound - value_ball(f, self.x, bits)) for bits in BALL_BITS)
            require(any(excess > least for excess in excesses), "p(x) is not shown to be that far out")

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

    def replay(self, p: CirclePoly, class_: PolynomialClass) -> None:
        require(class_.is_on_circle, f"{class_} does not bound the modulus on the circle")
        require(self.enclosure().lower > class_.ceiling**2, "the witness does not exceed the bound")
        require(self.z.has_square_in(p, self.enclosure()), "the witness is not |P(z)|^2 on the circle")

    def reason(self, ceiling: fmpq) -> str:
        excess = round_down(self.enclosure().lower - ceiling**2, 4)
        value = f"{abbreviate(ceiling**2)} + {abbreviate(excess)}"
        return f"it needs {on_modulus(-1, ceiling)}, but |P(z)|^2 >= {value} at z = {self.z}"


AnyWitness = WrongParity | FarBreach | ModulusBreach | Breach


class Refutation(Claim):
    @property
    def is_refutation(self) -> bool:
        return True


class NonMember(Refutation, Generic[Kind]):
    TAG = {"member": False}
    class_: Class
    polynomial: Kind
    witness: AnyWitness

    def replay(self) -> None:
        match self.polynomial, self.witness:
            case CirclePoly() as on_circle, ModulusBreach() as at_point:
                at_point.replay(on_circle, self.class_)
            case Poly() as p, (WrongParity() | FarBreach() | Breach()) as witness:
                witness.replay(p, self.class_)
            case _:
                raise Refusal("the witness is for another kind of polynomial")

    def wording(self) -> Wording:
        class_, witness = self.class_, self.witness
        reason = witness.reason(class_.ceiling) if isinstance(witness, ModulusBreach) else witness.reason()
        return [f"{class_.letter} is not {class_.belonging()}: {reason}"]


Verdict = MemberBySquares | Member | NonMember


def read_membership(document: Document) -> Iterator[Claim]:
    verdict = document.read(Verdict)
    require(not verdict.class_.is_free, "only an approximation may have the class any")
    yield verdict
