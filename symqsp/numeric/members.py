"""Ways into a class: its end values, its parity, and a member strictly inside to mix with."""

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import alternate
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Region
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.classes import CLASSES, PolynomialClass
from ..kernel.errors import InputError, excerpt


def end_value(name: str) -> int:
    """What members of P, or of Q, are at 1."""
    return 1 if name == "P" else 0


def with_end_values(p: Poly, name: str) -> Poly:
    """p plus the line that gives it the values of P, or of Q, at 0 and 1."""
    return p + ((X - 1) * p(fmpq(0)) + X * (end_value(name) - p(fmpq(1))))


def part_of_parity(p: Poly, parity: int) -> Poly:
    """The even (0) or odd (1) part of p, in p's basis."""
    span = p.span
    if span and span.centre:
        return part_of_parity(p.on(None), parity).on(span)
    series = p.terms
    mirrored = alternate(series)
    return Poly((series - mirrored if parity else series + mirrored) / 2, span)


def interior_member(name: str, degree: int) -> Poly:
    """A member of P or Q, of this odd or even degree, that meets no bound but at 0 and 1.

    Its Chebyshev term outgrows any bounded polynomial of the same degree beyond [0, 1].
    """
    touching = (1 - Poly(fmpq_poly([(-1) ** degree]).left_shift(degree), UNIT)) / 2
    # At degree 0 the only member of Q is 0.
    inside = X if name == "P" else X * (1 - X) * min(degree, 2)
    return (touching + inside) / 2


def named_class(name: str, region: Region | None = None) -> PolynomialClass:
    """The class that a user names. The region is that of `nonnegative`, by default [-1, 1]."""
    if name not in CLASSES:
        raise InputError(f"unknown class {excerpt(name)}; choose from {', '.join(CLASSES)}")
    if name == "nonnegative":
        return PolynomialClass(name, region or Region(*SYMMETRIC))
    if region is not None:
        raise InputError(f"--on applies to the class nonnegative; {name} fixes its own interval")
    return PolynomialClass(name)
