"""Ways into a class: its end values, its parity, and a member strictly inside to mix with."""

from flint import fmpq, fmpq_poly

from .chebyshev import alternate
from .intervals import UNIT
from .polynomial import Polynomial, X, on_span, series_of, span_of, value_at


def end_value(name: str) -> int:
    """What members of P, or of Q, are at 1."""
    return 1 if name == "P" else 0


def with_end_values(p: Polynomial, name: str) -> Polynomial:
    """p plus the line that gives it the values of P, or of Q, at 0 and 1."""
    return p + ((X - 1) * value_at(p, fmpq(0)) + X * (end_value(name) - value_at(p, fmpq(1))))


def part_of_parity(p: Polynomial, parity: int) -> Polynomial:
    """The even (0) or odd (1) part of p, in p's basis."""
    span = span_of(p)
    if span and span.centre:
        return part_of_parity(p.to_monomial(), parity).to_chebyshev(span)
    series = series_of(p)
    mirrored = alternate(series)
    return on_span((series - mirrored if parity else series + mirrored) / 2, span)


def interior_member(name: str, degree: int) -> Polynomial:
    """A member of P or Q, of this odd or even degree, that meets no bound but at 0 and 1.

    Its Chebyshev term outgrows any bounded polynomial of the same degree beyond [0, 1].
    """
    touching = (1 - on_span(fmpq_poly([(-1) ** degree]).left_shift(degree), UNIT)) / 2
    return (touching + (X if name == "P" else X * (1 - X) * min(degree, 2))) / 2
