"""Ways into a class: its end values, its parity, and a member strictly inside to mix with."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import alternate
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.classes import Condition, P, PolynomialClass, Q


def with_end_values(p: Poly, class_: PolynomialClass) -> Poly:
    """p plus the line that gives it the values of P, or of Q, at 0 and 1."""
    return p + ((X - 1) * p(fmpq(0)) + X * (class_.ends.at_one - p(fmpq(1))))


def part_of_parity(p: Poly, parity: int) -> Poly:
    """The even (0) or odd (1) part of p, in p's basis."""
    span = p.span
    if span and span.centre:
        return part_of_parity(p.on(None), parity).on(span)
    series = p.terms
    mirrored = alternate(series)
    return Poly((series - mirrored if parity else series + mirrored) / 2, span)


def interior_member(class_: PolynomialClass, degree: int) -> Poly:
    """A member of P or Q, of this odd or even degree, that meets no bound but at 0 and 1.

    Its Chebyshev term outgrows any bounded polynomial of the same degree beyond [0, 1].
    """
    touching = (1 - Poly(fmpq_poly([(-1) ** degree]).left_shift(degree), UNIT)) / 2
    # At degree 0 the only member of Q is 0.
    inside = X if class_.ends.at_one else X * (1 - X) * min(degree, 2)
    return (touching + inside) / 2


def class_with_tails(conditions: Sequence[Condition]) -> PolynomialClass | None:
    """The one of P and Q that has exactly these conditions."""
    return next((class_ for class_ in (P, Q) if class_.conditions() == list(conditions)), None)
