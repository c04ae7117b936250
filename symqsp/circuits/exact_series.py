"""Polynomials in z with exact coefficients, which stand in for FLINT's in the rows of a product."""

from collections.abc import Callable, Iterable
from typing import Any

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.poly import pack
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import polynomial_with
from ..numeric.reals import exact_product, exact_sum


class ExactSeries:
    """It has those operations of an `fmpq_poly` that a `Row` uses."""

    def __init__(self, coefficients: Iterable[Real | int]) -> None:
        self._p = polynomial_with(fmpq(c) if isinstance(c, int) else c for c in coefficients)

    def coeffs(self) -> list[Real]:
        return list(self._p.coefficients())

    def __len__(self) -> int:
        return len(self.coeffs())

    def left_shift(self, places: int) -> "ExactSeries":
        return ExactSeries([*[0] * places, *self.coeffs()])

    def __add__(self, other: "ExactSeries") -> "ExactSeries":
        return ExactSeries(exact_sum(self._p, other._p).coefficients())

    def __neg__(self) -> "ExactSeries":
        return self / -1

    def __sub__(self, other: "ExactSeries") -> "ExactSeries":
        return self + -other

    def __mul__(self, other: "ExactSeries") -> "ExactSeries":
        return ExactSeries(exact_product(self._p, other._p).coefficients())

    def __truediv__(self, divisor: int) -> "ExactSeries":
        return ExactSeries(c / divisor for c in self.coeffs())


def series_type(numbers: Iterable[Real]) -> Callable[[list[Any]], fmpq_poly | ExactSeries]:
    """What makes a polynomial from a list of coefficients that are built from these numbers."""
    return pack if all(isinstance(number, fmpq) for number in numbers) else ExactSeries
