"""Balanced products, and the passage between fixed-point integers and balls or doubles."""

import operator
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from flint import arb, fmpq_poly, fmpz, fmpz_poly

from ..kernel.arithmetic.chebyshev import scaled_integers
from ..kernel.arithmetic.gaussian import Gaussian, parts
from ..kernel.errors import Undecided

T = TypeVar("T")

_WIDEST_FLOAT = 1000  # bits in an integer that a double can hold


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


def to_array(f: Any, length: int, bits: int) -> Any:
    """The coefficients of a fixed-point polynomial as doubles, which are complex if it is."""
    import numpy as np

    rows = np.zeros((2, length))
    for row, part in zip(rows, parts(f), strict=False):
        excess = max(part.height_bits() - _WIDEST_FLOAT, 0)
        shortened = part // (fmpz(1) << excess) if excess else part
        row[: len(shortened)] = np.ldexp(np.fromiter(map(int, shortened.coeffs()), float), excess - bits)
    return rows[0] + 1j * rows[1] if isinstance(f, Gaussian) else rows[0]


def from_array(terms: Any, bits: int) -> Any:
    """Doubles of modest size, as a polynomial in fixed point."""
    rows = [terms.real, terms.imag] if terms.dtype.kind == "c" else [terms]
    # 64 bits keep all that a double of size about 1 holds.
    found = [scaled_integers(fmpq_poly(list(map(int, (row * 2.0**64).tolist()))), bits - 64) for row in rows]
    return Gaussian(*found) if len(found) == 2 else found[0]
