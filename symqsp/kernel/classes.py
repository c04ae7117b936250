"""The classes of polynomials, each defined by a short list of inequalities."""

from typing import Annotated, NamedTuple

from flint import fmpq

from .arithmetic.intervals import SYMMETRIC, UNIT, Interval, Region
from .arithmetic.numbers import abbreviate
from .arithmetic.poly import Poly
from .errors import excerpt, require
from .records import Record

CLASSES = ("P", "Q", "bounded", "qsp", "nonnegative")


class Condition(NamedTuple):
    """p >= bound on the region if `side` is 1, and p <= bound if it is -1."""

    side: int
    bound: fmpq
    region: Region

    def margin(self, p: Poly) -> Poly:
        """The polynomial that is nonnegative on the region exactly when p meets the condition."""
        return (p - self.bound) * self.side

    def broken_by(self, x: fmpq, value: fmpq) -> bool:
        return self.region.holds(x) and self.side * (value - self.bound) < 0

    def __str__(self) -> str:
        return f"p(x) {'>=' if self.side > 0 else '<='} {abbreviate(self.bound)} on {self.region}"


def at_least(bound: fmpq | int, where: Region | Interval) -> Condition:
    return Condition(1, fmpq(bound), Region(*where))


def at_most(bound: fmpq | int, where: Region | Interval) -> Condition:
    return Condition(-1, fmpq(bound), Region(*where))


def closeness(bound: fmpq, where: Region | Interval) -> list[Condition]:
    """|p| <= bound."""
    return [at_most(bound, where), at_least(-bound, where)]


def ceiling_of(bound: fmpq | None) -> fmpq:
    """The greatest modulus of a member of bounded, qsp or gqsp: the `bound` that is stated, or else 1."""
    require(bound is None or 0 < bound <= 1, "bound must be positive, and at most 1")
    return fmpq(1) if bound is None else bound


def name_with_bound(name: str, bound: fmpq | None) -> str:
    """A class as a sentence names it, such as `qsp (|p| <= 0.99)`."""
    letter = "P" if name == "gqsp" else "p"
    return name if bound is None else f"{name} (|{letter}| <= {abbreviate(bound)})"


class PolynomialClass(Record):
    """A class by name. Only `nonnegative` has a region, and only `bounded` and `qsp` may have a bound."""

    name: Annotated[str, "class"]
    region: Annotated[Region | None, "on"] = None
    bound: fmpq | None = None

    def __post_init__(self) -> None:
        require(self.name in (*CLASSES, "any"), f"there is no class {excerpt(self.name)}")
        require(
            (self.name == "nonnegative") == bool(self.region), "nonnegative has a region, and no other class"
        )
        require(self.bound is None or self.is_bounded, f"the class {self.name} takes no bound")
        ceiling_of(self.bound)  # refuses one that is out of range

    @property
    def ceiling(self) -> fmpq:
        """The greatest modulus that a member may have, if the class `is_bounded`."""
        return ceiling_of(self.bound)

    @property
    def is_qsp(self) -> bool:
        """Whether it is qsp, with any bound. Its members are then even or odd."""
        return self.name == "qsp"

    @property
    def has_tails(self) -> bool:
        """Whether it is P or Q, which also have conditions beyond [0, 1]."""
        return self.name in ("P", "Q")

    @property
    def is_bounded(self) -> bool:
        """Whether its inequalities are |p| <= `ceiling` on [-1, 1]."""
        return self.name in ("bounded", "qsp")

    @property
    def is_free(self) -> bool:
        """Whether it has no condition at all."""
        return self.name == "any"

    def conditions(self) -> list[Condition]:
        """The defining inequalities. Class qsp asks for a definite parity as well."""
        if self.is_free:
            return []
        if self.region is not None:
            return [at_least(0, self.region)]
        if self.is_bounded:
            return closeness(self.ceiling, SYMMETRIC)
        left, right = Region(None, fmpq(0)), Region(fmpq(1), None)
        beyond_one = at_least(1, right) if self.name == "P" else at_most(0, right)
        return [at_least(0, UNIT), at_most(1, UNIT), at_most(0, left), beyond_one]

    def home(self) -> Region:
        """Where the class bounds the values, and so where distances are measured."""
        return self.conditions()[0].region

    def __str__(self) -> str:
        if self.region is not None:
            return f"{self.name} on {self.region}"
        return name_with_bound(self.name, self.bound)


Class = Annotated[PolynomialClass, ""]
P, Q, QSP, BOUNDED, ANY = map(PolynomialClass, ("P", "Q", "qsp", "bounded", "any"))


def degree_step(name: str) -> int:
    """How far apart the degrees lie that a class offers."""
    return 2 if name in ("P", "Q", "qsp") else 1


def centred_form(p: Poly) -> Poly:
    """p in a basis of even and odd polynomials: its own, unless its domain is off centre."""
    return p.on(None) if p.span and p.span.centre else p


def parity_breaker(p: Poly) -> int | None:
    """The highest index of a nonzero coefficient of the centred form whose parity is not the degree's."""
    return centred_form(p).last_of_parity(1 - p.degree % 2)
