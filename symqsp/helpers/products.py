"""Balanced products, and the passage from balls to fixed-point integers."""

import operator
from collections.abc import Callable, Sequence
from typing import TypeVar

from flint import arb, fmpz_poly

from ..kernel.errors import Undecided

T = TypeVar("T")


def interleaved_product(factors: Sequence[T], multiply: Callable[[T, T], T] = operator.mul) -> T:
    """The product of polynomials sorted by their roots.

    Every partial product takes roots from all along the list, so its coefficients barely cancel later.
    """
    if len(factors) == 1:
        return factors[0]
    return multiply(
        interleaved_product(factors[0::2], multiply), interleaved_product(factors[1::2], multiply)
    )


def fixed_point(values: Sequence[arb], bits: int) -> fmpz_poly:
    """The integers nearest to 2^bits times the balls' midpoints: a guess, with no bound attached."""
    if not all(value.mid().is_finite() for value in values):
        raise Undecided("ball arithmetic lost all accuracy")
    scale = arb(2) ** bits
    return fmpz_poly([(value.mid() * scale + 0.5).mid().floor().mid().fmpz() for value in values])
