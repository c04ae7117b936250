"""The table of classes. Each is defined by a short list of inequalities, and a few facts that follow.

Everything that depends on a class reads it from a field of this table, and never from its name.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Literal, NamedTuple, TypeVar

from flint import fmpq

from .arithmetic.intervals import SYMMETRIC, UNIT, Interval, Region
from .arithmetic.poly import Poly, X
from .errors import Refusal, excerpt, require
from .exact.constants import Constant, Real, text_of
from .exact.regions import AnyRegion, ExactRegion
from .records import Record

T = TypeVar("T")


class Quantity(NamedTuple):
    """What a condition bounds. `of` gives it for a real polynomial."""

    name: str
    of: Callable[[Poly], Poly]


def _no_modulus(_: Poly) -> Poly:
    raise Refusal("only a complex polynomial has a modulus on the unit circle")


VALUE = Quantity("p", lambda p: p)
MODULUS = Quantity("|P|", _no_modulus)  # its region is that of x = Re z


class Condition(NamedTuple):
    """The quantity is at least `bound` on the region if `side` is 1, and at most that if it is -1."""

    side: int
    bound: fmpq
    region: Region
    quantity: Quantity = VALUE

    def margin(self, p: Poly) -> Poly:
        """The polynomial that is nonnegative on the region exactly when p meets the condition."""
        return (self.quantity.of(p) - self.bound) * self.side

    def on_values(self, p: Poly) -> tuple[Poly, "Condition"]:
        """The quantity as a polynomial, and the same condition on the values of that."""
        return self.quantity.of(p), self._replace(quantity=VALUE)

    def broken_by(self, x: fmpq, value: fmpq) -> bool:
        return self.region.holds(x) and self.side * (value - self.bound) < 0

    def __str__(self) -> str:
        return _in_words(self)


class ExactCondition(NamedTuple):
    """Like a Condition, with a bound or an end that is a `Constant`. `condition_with` makes either."""

    side: int
    bound: Real
    region: AnyRegion
    quantity: Quantity = VALUE

    def broken_by(self, x: fmpq, value: fmpq) -> bool:
        return self.region.holds(x) and (value - self.bound) * self.side < 0

    def __str__(self) -> str:
        return _in_words(self)


AnyCondition = Condition | ExactCondition


def _in_words(condition: AnyCondition) -> str:
    side, bound, region, quantity = condition
    inequality = f"{'>=' if side > 0 else '<='} {text_of(bound)}"
    if quantity is MODULUS:
        return f"{quantity.name} {inequality} on the unit circle"
    return f"{quantity.name}(x) {inequality} on {region}"


def condition_with(side: int, bound: Real, region: AnyRegion, quantity: Quantity = VALUE) -> AnyCondition:
    if isinstance(bound, fmpq) and isinstance(region, Region):
        return Condition(side, bound, region, quantity)
    return ExactCondition(side, bound, region, quantity)


def at_least(bound: fmpq | int, where: Region | Interval) -> Condition:
    return Condition(1, fmpq(bound), Region(*where))


def at_most(bound: fmpq | int, where: Region | Interval) -> Condition:
    return Condition(-1, fmpq(bound), Region(*where))


def closeness(bound: fmpq, where: Region | Interval) -> list[Condition]:
    """|p| <= bound."""
    return [at_most(bound, where), at_least(-bound, where)]


def on_modulus(side: int, bound: fmpq) -> Condition:
    """side (|P| - bound) >= 0 on the unit circle."""
    return Condition(side, bound, Region(*SYMMETRIC), MODULUS)


class ForcedEnds(NamedTuple):
    """What the conditions of P or Q force at 0 and 1, and so far out. Every member is 0 at 0.

    p and 1 - p are the two `divisors` times polynomials that are nonnegative everywhere, exactly when p is a
    member.
    """

    at_one: int
    degree_parity: int  # of every member but 0
    divisors: tuple[Poly, Poly]


class Definition(NamedTuple):
    """A row of the table. The `conditions` may depend on the class's `parameter`, and the first says where
    the values matter. A `phrase` completes "p is"; that of a `member` may say more."""

    conditions: Callable[["PolynomialClass"], Sequence[AnyCondition]]
    parameter: Literal["bound", "on"] | None = None
    has_parity: bool = False  # a member must be even or odd as well
    ends: ForcedEnds | None = None
    phrase: str = "in {class_}"
    member: str | None = None


def _probability(beyond_one: Callable[[int, Region], Condition], level: int) -> list[Condition]:
    left, right = Region(None, fmpq(0)), Region(fmpq(1), None)
    return [at_least(0, UNIT), at_most(1, UNIT), at_most(0, left), beyond_one(level, right)]


def _amplitude(class_: "PolynomialClass") -> list[AnyCondition]:
    return [condition_with(side, class_.exact_ceiling * -side, Region(*SYMMETRIC)) for side in (-1, 1)]


def _nonnegative(class_: "PolynomialClass") -> list[AnyCondition]:
    assert class_.region is not None
    return [condition_with(1, fmpq(0), class_.region)]


DEFINITIONS: Mapping[str, Definition] = {
    "P": Definition(lambda _: _probability(at_least, 1), ends=ForcedEnds(1, 1, (X, 1 - X))),
    "Q": Definition(lambda _: _probability(at_most, 0), ends=ForcedEnds(0, 0, (X - X * X, X * 0 + 1))),
    "bounded": Definition(_amplitude, "bound", phrase="bounded by {ceiling} on [-1, 1]"),
    "qsp": Definition(_amplitude, "bound", has_parity=True),
    "nonnegative": Definition(_nonnegative, "on", phrase="{class_}"),
    "gqsp": Definition(
        lambda class_: [condition_with(-1, class_.exact_ceiling, Region(*SYMMETRIC), MODULUS)],
        "bound",
        member="in gqsp: |P| <= {ceiling} on the unit circle",
    ),
    "any": Definition(lambda _: [], phrase="a polynomial"),
}


def _rational(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise Refusal("here the class must have a rational bound and rational ends")
    return value


class PolynomialClass(Record):
    """A row of the table by its name, with the value of its parameter.

    That may be irrational. What is called `exact` then gives it, and all else refuses.
    """

    name: Annotated[str, "class"]
    region: Annotated[AnyRegion | None, "on"] = None
    bound: Real | None = None

    def __post_init__(self) -> None:
        require(self.name in DEFINITIONS, f"there is no class {excerpt(self.name)}")
        parameter = self.definition.parameter
        require((parameter == "on") == bool(self.region), "nonnegative has a region, and no other class")
        require(self.bound is None or parameter == "bound", f"the class {self.name} takes no bound")
        require(0 < self.exact_ceiling <= 1, "bound must be positive, and at most 1")

    @property
    def definition(self) -> Definition:
        return DEFINITIONS[self.name]

    def exact_conditions(self) -> list[AnyCondition]:
        return list(self.definition.conditions(self))

    def conditions(self) -> list[Condition]:
        return [_rational(condition, Condition) for condition in self.exact_conditions()]

    @property
    def is_rational(self) -> bool:
        return not (isinstance(self.bound, Constant) or isinstance(self.region, ExactRegion))

    @property
    def exact_ceiling(self) -> Real:
        """The `bound` that is stated, or else 1."""
        return fmpq(1) if self.bound is None else self.bound

    @property
    def ceiling(self) -> fmpq:
        return _rational(self.exact_ceiling, fmpq)

    @property
    def on(self) -> Region:
        """The region of a class that has one."""
        return _rational(self.region, Region)

    @property
    def ends(self) -> ForcedEnds:
        """Those of a class that `has_tails`."""
        assert self.definition.ends is not None
        return self.definition.ends

    @property
    def has_parity(self) -> bool:
        """Whether each member is even or odd."""
        return self.definition.has_parity

    @property
    def has_tails(self) -> bool:
        """Whether it has conditions on both sides of [0, 1], which fix the values at 0 and 1."""
        return self.definition.ends is not None

    @property
    def is_bounded(self) -> bool:
        """Whether its inequalities are |p| <= `ceiling` on [-1, 1]."""
        return self.definition.conditions is _amplitude

    @property
    def is_free(self) -> bool:
        """Whether it has no condition at all."""
        return not self.exact_conditions()

    @property
    def is_on_circle(self) -> bool:
        """Whether its members are complex polynomials on the unit circle."""
        return any(condition.quantity is MODULUS for condition in self.exact_conditions())

    @property
    def degree_step(self) -> int:
        """How far apart the degrees lie that it offers."""
        return 2 if self.has_parity or self.has_tails else 1

    def home(self) -> Region:
        """Where the class bounds the values, and so where distances are measured."""
        return _rational(self.exact_conditions()[0].region, Region)

    def nearness(self, error: fmpq) -> list[Condition]:
        """The conditions that a difference of two polynomials is within `error` of 0 there."""
        return [on_modulus(-1, error)] if self.is_on_circle else closeness(error, self.home())

    def as_bounded(self) -> "PolynomialClass":
        """The class bounded, with the same bound."""
        return replace(self, name=BOUNDED.name)

    @property
    def letter(self) -> str:
        """The name of a member in a sentence."""
        return "P" if self.is_on_circle else "p"

    def belonging(self, of_member: bool = False) -> str:
        """The words after "p is", or "p is not"."""
        phrase = (self.definition.member if of_member else None) or self.definition.phrase
        return phrase.format(class_=self, ceiling=text_of(self.exact_ceiling))

    def __str__(self) -> str:
        if self.region is not None:
            return f"{self.name} on {self.region}"
        if self.bound is not None:
            return f"{self.name} (|{self.letter}| <= {text_of(self.bound)})"
        return self.name


Class = Annotated[PolynomialClass, ""]
P, Q, QSP, BOUNDED, GQSP, ANY = map(PolynomialClass, ("P", "Q", "qsp", "bounded", "gqsp", "any"))


def centred_form(p: Poly) -> Poly:
    """p in a basis of even and odd polynomials: its own, unless its domain is off centre."""
    return p.on(None) if p.span and p.span.centre else p


def parity_breaker(p: Poly) -> int | None:
    """The highest index of a nonzero coefficient of the centred form whose parity is not the degree's."""
    return centred_form(p).last_of_parity(1 - p.degree % 2)
