"""The least and greatest values of a real polynomial, or of a complex one's modulus."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from flint import fmpq

from ..arithmetic.intervals import Region, ValueBounds
from ..arithmetic.numbers import abbreviate
from ..errors import require
from ..exact.constants import Real, text_of
from ..exact.polynomials import RealPoly, polynomial_with, value_at
from ..exact.regions import AnyRegion, holds
from ..judgements import Cited, Lemma, Meets, Value
from ..proofs.bounds import ConditionProof, Point
from ..proofs.extremes import BoundProof, Place, Where, norm_of, not_beyond, outer_bound
from ..records import Claim, Document, Judgement, WrittenPoly
from ..wording import Wording
from .target_ranges import TargetMaximum, TargetMinimum, TargetNorm

NAMES = {-1: "minimum", 1: "maximum"}  # by side

_ZERO = ValueBounds(fmpq(0), fmpq(0))


def _where(on: AnyRegion | None) -> Where:
    """An Interval, if it can be one."""
    return on.bounded() or on if isinstance(on, Region) else on


def _number_in(number: Real, enclosure: ValueBounds) -> Value:
    """That it lies there, as the value of a constant polynomial."""
    return Value(polynomial_with([number]), fmpq(0), Region(None, None), enclosure)


def extreme(
    p: WrittenPoly, on: Where, side: int, enclosure: ValueBounds, at: Place, bound: BoundProof
) -> list[Judgement]:
    """That `enclosure` holds the maximum (side 1) or the minimum (side -1), and the value `at` too.

    With no interval, these are of the modulus on the unit circle.
    """
    condition, proofs = outer_bound(on, side, enclosure, bound)
    return [Value(p, at, on, enclosure), Meets(p, [condition], proofs)]


class _Enclosed(Claim):
    SIDE: ClassVar[int]
    on: AnyRegion | None
    enclosure: ValueBounds
    at: Place
    polynomial: WrittenPoly
    bound: BoundProof

    def judgements(self) -> list[Judgement]:
        return extreme(self.polynomial, _where(self.on), self.SIDE, self.enclosure, self.at, self.bound)

    def wording(self) -> Wording:
        name, enclosure, at = self.NAME, self.enclosure, self.at
        if isinstance(at, Point):
            return [f"the {name} of |P| on the unit circle is in {enclosure}, and so is |P({at})|"]
        return [f"the {name} on {self.on} is in {enclosure}, and so is p({abbreviate(at)})"]


class Minimum(_Enclosed):
    NAME, SIDE = "minimum", -1
    enclosure: Annotated[ValueBounds, "minimum"]
    at: Annotated[Place, "minimum_at"]
    bound: Annotated[BoundProof, "proof.minimum.bound"]


class Maximum(_Enclosed):
    NAME, SIDE = "maximum", 1
    enclosure: Annotated[ValueBounds, "maximum"]
    at: Annotated[Place, "maximum_at"]
    bound: Annotated[BoundProof, "proof.maximum.bound"]


class _Attained(Claim):
    """The extreme is exactly `value`: p takes that at a point, and nowhere goes beyond it."""

    SIDE: ClassVar[int]
    on: AnyRegion
    value: Real
    at: Real
    polynomial: RealPoly
    bound: ConditionProof

    def check_keys(self) -> None:
        require(holds(self.on, self.at), f"the point of the exact {NAMES[self.SIDE]} is outside {self.on}")

    def judgements(self) -> list[Judgement]:
        p, condition = self.polynomial, not_beyond(self.on, self.SIDE, self.value)
        return [_number_in(value_at(p, self.at) - self.value, _ZERO), Meets(p, [condition], [self.bound])]

    def wording(self) -> Wording:
        value, at = text_of(self.value), text_of(self.at)
        return [f"the {NAMES[self.SIDE]} on {self.on} is exactly {value}, at x = {at}"]


class ExactMinimum(_Attained):
    NAME, SIDE = "exact_minimum", -1
    value: Annotated[Real, "exact_minimum"]
    at: Annotated[Real, "exact_minimum_at"]
    bound: Annotated[ConditionProof, "proof.exact_minimum.bound"]


class ExactMaximum(_Attained):
    NAME, SIDE = "exact_maximum", 1
    value: Annotated[Real, "exact_maximum"]
    at: Annotated[Real, "exact_maximum_at"]
    bound: Annotated[ConditionProof, "proof.exact_maximum.bound"]


def escape(on: AnyRegion, side: int, degree: int, leading_sign: int) -> str | None:
    """An infinite end at which a polynomial tends to inf (side 1) or to -inf (side -1), if there is one."""
    if degree > 0 and on.upper is None and leading_sign == side:
        return "inf"
    if degree > 0 and on.lower is None and leading_sign * (-1) ** degree == side:
        return "-inf"
    return None


class _Unbounded(Claim):
    """`leading` holds the last coefficient. In either basis its sign is that of the leading term."""

    SIDE: ClassVar[int]
    on: AnyRegion
    limit: str
    polynomial: RealPoly
    leading: ValueBounds

    def _end(self) -> str | None:
        leading_sign = (self.leading.lower > 0) - (self.leading.upper < 0)
        return escape(self.on, self.SIDE, self.polynomial.degree, leading_sign)

    def check_keys(self) -> None:
        require(self._end() is not None, f"the leading term does not tend to {self.limit} on {self.on}")

    def judgements(self) -> list[Judgement]:
        return [_number_in(self.polynomial.coefficients()[-1], self.leading)]

    def wording(self) -> Wording:
        name = NAMES[self.SIDE]
        return [f"there is no {name} on {self.on}: p(x) tends to {self.limit} as x tends to {self._end()}"]


class NoMinimum(_Unbounded):
    NAME, SIDE = "minimum", -1
    limit: Annotated[Literal["-inf"], "minimum"]
    leading: Annotated[ValueBounds, "proof.minimum.leading"]


class NoMaximum(_Unbounded):
    NAME, SIDE = "maximum", 1
    limit: Annotated[Literal["inf"], "maximum"]
    leading: Annotated[ValueBounds, "proof.maximum.leading"]


class Norm(Claim):
    """It follows from the other two, which every range claims as well. On the circle it is the maximum."""

    NAME = "norm"
    low: Annotated[Minimum, ""]
    high: Annotated[Maximum, ""]
    norm: ValueBounds
    norm_at: fmpq | None

    def check_keys(self) -> None:
        is_maximum = self.low.on is None and self.norm == self.high.enclosure
        require(self.norm_at is not None or is_maximum, "with no norm_at, norm is the maximum")

    def judgements(self) -> list[Judgement]:
        if self.norm_at is None:
            return []
        reached = Value(self.low.polynomial, self.norm_at, _where(self.low.on), self.norm, is_modulus=True)
        return [Cited(Lemma.NORM, self._covers_extremes), reached]

    def _covers_extremes(self) -> None:
        require(self.norm.covers(norm_of(self.low.enclosure, self.high.enclosure)), "norm does not follow")

    def wording(self) -> Wording:
        if self.norm_at is None:
            return []
        return [f"the norm on {self.low.on} is in {self.norm}, and so is |p({abbreviate(self.norm_at)})|"]


class InfiniteNorm(Claim):
    """It follows from the claim that there is no minimum, or no maximum."""

    NAME = "norm"
    on: AnyRegion
    norm: Literal["inf"]
    below: Annotated[ValueBounds | None, "proof.minimum.leading"]
    above: Annotated[ValueBounds | None, "proof.maximum.leading"]

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.NORM, self._lacks_an_extreme)]

    def _lacks_an_extreme(self) -> None:
        require(bool(self.below or self.above), "the norm is finite")

    def wording(self) -> Wording:
        return [f"the norm on {self.on} is inf"]


def read_range(document: Document) -> Iterator[Claim]:
    if "target" in document:
        yield from map(document.read, (TargetMinimum, TargetMaximum, TargetNorm))
        return
    for enclosed, exact, missing in ((Minimum, ExactMinimum, NoMinimum), (Maximum, ExactMaximum, NoMaximum)):
        yield document.read(missing if f"proof.{missing.NAME}.leading" in document else enclosed)
        if exact.NAME in document:
            yield document.read(exact)
    yield document.read(Norm if "norm.upper" in document else InfiniteNorm)
