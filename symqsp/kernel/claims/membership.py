"""The verdict on a class: proofs for a member, and a witness for any other polynomial."""

from collections.abc import Iterator
from typing import Annotated

from flint import arb, ctx, fmpq

from ..arithmetic.intervals import Enclosure
from ..arithmetic.numbers import HALF, abbreviate, parse_number, round_down, round_up
from ..arithmetic.poly import Poly, X
from ..arithmetic.values import BALL_BITS, has_value_in, value_ball
from ..classes import Class, PolynomialClass, centred_form, parity_breaker
from ..errors import Refusal, require
from ..records import Claim, Count, Document, Record
from ..wording import Wording
from .signs import SignProof, SumOfSquares, replay_conditions

# What it is to break each kind of condition.
_BEYOND = {"<=": (">=", "+", 1), ">=": ("<=", "-", -1)}


def belonging(class_: PolynomialClass) -> str:
    """What a member is, in words."""
    phrases = {
        "bounded": f"bounded by {abbreviate(class_.ceiling)} on [-1, 1]",
        "nonnegative": str(class_),
        "any": "a polynomial",
    }
    return phrases.get(class_.name, f"in {class_}")


class Member(Claim):
    TAG = {"member": True}
    class_: Class
    polynomial: Poly
    proofs: Annotated[list[SignProof], "proof.member"]

    def replay(self) -> None:
        require(
            not self.class_.is_qsp or parity_breaker(self.polynomial) is None, "p is neither even nor odd"
        )
        replay_conditions(self.polynomial, self.class_.conditions(), self.proofs)

    def wording(self) -> Wording:
        return [f"p is {belonging(self.class_)}"]


def whole_line_factors(p: Poly, name: str) -> list[Poly] | None:
    """Two polynomials that are nonnegative everywhere exactly when p is in P, or Q.

    For P they are p/x and (1 - p)/(1 - x); for Q, p/(x(1 - x)) and 1 - p. None if one is no polynomial.
    """
    first, second = (
        (p.quotient(X), (1 - p).quotient(1 - X)) if name == "P" else (p.quotient(X - X * X), 1 - p)
    )
    return None if first is None or second is None else [first, second]


class MemberBySquares(Claim):
    TAG, MARK = {"member": True}, "weighted_squares"
    class_: Class
    polynomial: Poly
    weighted_squares: list[SumOfSquares]

    def replay(self) -> None:
        name, sums = self.class_.name, self.weighted_squares
        require(self.class_.has_tails and len(sums) == 2, "two weighted sums prove membership of P or Q only")
        factors = whole_line_factors(self.polynomial, name)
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
        require(class_.is_qsp, f"{class_} asks for no parity")
        centred, breaks = centred_form(p), (p.degree - self.index) % 2 == 1
        require(
            breaks and self.index < p.degree and centred.numerators()[0][self.index] != 0,
            "that index breaks no parity",
        )

    def reason(self) -> str:
        return (
            f"it needs p even or odd, but it is neither: centred on 0, coefficient {self.index} is not zero"
        )


class Breach(Record):
    """p(x) is `value`, or lies in it, and so breaks the `condition`."""

    condition: str
    x: fmpq
    value: fmpq | Enclosure

    def enclosure(self) -> Enclosure:
        return self.value if isinstance(self.value, Enclosure) else Enclosure(self.value, self.value)

    def require_broken(self, class_: PolynomialClass) -> None:
        broken = [
            str(c) for c in class_.conditions() if all(c.broken_by(self.x, y) for y in self.enclosure())
        ]
        require(self.condition in broken, "the witness does not break the condition that it names")

    def replay(self, p: Poly, class_: PolynomialClass) -> None:
        require(has_value_in(p, self.x, self.enclosure()), "the witness's value is not p(x)")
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
        return f"it needs {condition}, but {name}({x}) {value}"


class FarBreach(Record):
    """Far out, p(x) is too large to write. It breaks the `condition` by more than 10^`exponent`."""

    MARK = "exponent"
    condition: str
    x: fmpq
    exponent: Count

    def replay(self, p: Poly, class_: PolynomialClass) -> None:
        named = [c for c in class_.conditions() if str(c) == self.condition and c.region.holds(self.x)]
        require(bool(named), "the witness does not lie in the region of a condition of this name")
        require(p.span is not None, "only a Chebyshev series has such a witness")
        (side, bound, _), *_ = named
        with ctx.workprec(64):
            least = arb(10) ** self.exponent
            excesses = (side * (bound - value_ball(p, self.x, bits)) for bits in BALL_BITS)
            require(any(excess > least for excess in excesses), "p(x) is not shown to be that far out")

    def reason(self) -> str:
        x = abbreviate(self.x) if self.x.q == 1 else self.x
        return f"it needs {self.condition}, but p({x}) misses that by more than 1e{self.exponent}"


class NonMember(Claim):
    TAG = {"member": False}
    class_: Class
    polynomial: Poly
    witness: WrongParity | FarBreach | Breach

    def replay(self) -> None:
        self.witness.replay(self.polynomial, self.class_)

    def wording(self) -> Wording:
        return [f"p is not {belonging(self.class_)}: {self.witness.reason()}"]


Verdict = MemberBySquares | Member | NonMember


def read_membership(document: Document) -> Iterator[Claim]:
    verdict = document.read(Verdict)
    require(not verdict.class_.is_free, "only an approximation may have the class any")
    yield verdict
