"""Numbers and polynomials as a person reads them in a summary. Bounds are only ever rounded outward."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction

from flint import fmpq, fmpq_poly

from ..core.numbers import abbreviate, approximately, round_down, round_nearest, round_up, to_rational
from ..core.polynomial import Polynomial, coefficient_list, on_span, span_of

Row = tuple[str, str]  # a status such as "proved" or "estimate", and a statement


def near_bound(value: fmpq) -> str:
    """A value, written so that a tiny excess over 1 or -1 shows."""
    if value.height_bits() < 20:
        return str(value)
    whole = 1 if value > 0 else -1
    if abs(excess := value - whole) < fmpq(1, 10**4):
        return f"{whole} {'+' if excess > 0 else '-'} {approximately(abs(excess), 4)}"
    return approximately(value)


def at_most(value: Fraction) -> str:
    """An upper bound for a person: as it stands if it is short, otherwise rounded up."""
    return _bound(to_rational(value), round_up)


def at_least(value: Fraction) -> str:
    return _bound(to_rational(value), round_down)


def _bound(value: fmpq, outward: Callable[[fmpq, int], fmpq]) -> str:
    is_short = value.height_bits() < 40 or outward(value, 110) == value
    return abbreviate(value if is_short else outward(value, 15))


def shown(value: Fraction) -> str:
    return approximately(to_rational(value), 20)


def polynomial_row(p: Polynomial, name: str = "p") -> Row:
    """The polynomial if it is short, otherwise its first terms, rounded."""
    coefficients = coefficient_list(p)
    kept = [k for k, c in enumerate(coefficients) if c]
    if sum(coefficients[k].height_bits() + 20 for k in kept) < 400 and len(text := _written(p)) <= 160:
        return f"{name} =", text
    first = [round_nearest(c, 6) for c in coefficients[: kept[:3][-1] + 1]]
    more = " + ..." * (len(kept) > 3)
    return (
        f"{name} ~",
        f"{_written(on_span(fmpq_poly(first), span_of(p)))}{more} (in full with --json or -o FILE)",
    )


def _written(p: Polynomial) -> str:
    """With brackets round a fraction that multiplies, so that (1/20) x is not taken for 1/(20x)."""
    return re.sub(r"([0-9]+/[0-9]+)(?= [xT])", r"(\1)", str(p))


def roughly(value: Fraction) -> str:
    return abbreviate(round_nearest(to_rational(value), 8))


def some_of(values: Sequence[Fraction]) -> str:
    """A list to 8 digits, with the middle of a long one left out."""
    if len(values) <= 6:
        return ", ".join(map(roughly, values))
    return f"{roughly(values[0])}, {roughly(values[1])}, ..., {roughly(values[-1])}"
