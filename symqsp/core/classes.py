"""The classes of polynomials, each defined by a short list of inequalities."""

from typing import NamedTuple

from flint import fmpq

from .errors import InputError, excerpt
from .intervals import SYMMETRIC, UNIT, Interval, Region
from .numbers import abbreviate
from .polynomial import Polynomial, coefficient_list, span_of

CLASSES = ("P", "Q", "bounded", "qsp", "nonnegative")


class Condition(NamedTuple):
    """p >= bound on the region if `side` is 1, and p <= bound if it is -1."""

    side: int
    bound: fmpq
    region: Region

    def margin(self, p: Polynomial) -> Polynomial:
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


class PolynomialClass(NamedTuple):
    """A class by name. Only `nonnegative` has a region of its own."""

    name: str
    region: Region | None = None

    def conditions(self) -> list[Condition]:
        """The defining inequalities. Class qsp asks for a definite parity as well."""
        if self.name == "any":
            return []
        if self.region is not None:
            return [at_least(0, self.region)]
        if self.name in ("bounded", "qsp"):
            return closeness(fmpq(1), SYMMETRIC)
        left, right = Region(None, fmpq(0)), Region(fmpq(1), None)
        beyond_one = at_least(1, right) if self.name == "P" else at_most(0, right)
        return [at_least(0, UNIT), at_most(1, UNIT), at_most(0, left), beyond_one]

    def home(self) -> Region:
        """Where the class bounds the values, and so where distances are measured."""
        return self.conditions()[0].region

    def __str__(self) -> str:
        return self.name if self.region is None else f"{self.name} on {self.region}"


P, QSP = PolynomialClass("P"), PolynomialClass("qsp")


def named_class(name: str, region: Region | None = None) -> PolynomialClass:
    if name not in CLASSES:
        raise InputError(f"unknown class {excerpt(name)}; choose from {', '.join(CLASSES)}")
    if name == "nonnegative":
        return PolynomialClass(name, region or Region(*SYMMETRIC))
    if region is not None:
        raise InputError(f"--on applies to the class nonnegative; {name} fixes its own interval")
    return PolynomialClass(name)


def degree_step(name: str) -> int:
    """How far apart the degrees lie that a class offers."""
    return 2 if name in ("P", "Q", "qsp") else 1


def parity_breakers(p: Polynomial) -> list[int]:
    """The indices of nonzero coefficients whose parity is not the degree's.

    They count in p's own basis, unless its domain is off centre: then in the monomial basis.
    """
    span = span_of(p)
    coefficients = coefficient_list(p.to_monomial() if span and span.centre else p)
    return [k for k in range(p.degree - 1, -1, -2) if coefficients[k]]
