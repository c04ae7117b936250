"""Polynomials with complex coefficients, with as much of FLINT's interface as a product of phases needs."""

from collections.abc import Callable
from typing import Any

from flint import fmpq_poly

from .chebyshev import reverse


class Gaussian:
    """real + i imag, for two polynomials or two integers. A plain one serves wherever `imag` would be 0."""

    __slots__ = ("imag", "real")

    def __init__(self, real: Any, imag: Any) -> None:
        self.real, self.imag = real, imag

    def __add__(self, other: "Gaussian") -> "Gaussian":
        return Gaussian(self.real + other.real, self.imag + other.imag)

    def __sub__(self, other: "Gaussian") -> "Gaussian":
        return Gaussian(self.real - other.real, self.imag - other.imag)

    def __mul__(self, other: Any) -> "Gaussian":
        a, b = self.real, self.imag
        if not isinstance(other, Gaussian):
            return Gaussian(a * other, b * other)
        first, second = a * other.real, b * other.imag
        return Gaussian(first - second, (a + b) * (other.real + other.imag) - first - second)

    def __floordiv__(self, divisor: Any) -> "Gaussian":
        return Gaussian(self.real // divisor, self.imag // divisor)

    def __lshift__(self, bits: int) -> "Gaussian":
        return Gaussian(self.real << bits, self.imag << bits)

    def mul_low(self, other: "Gaussian", length: int) -> "Gaussian":
        return (self * other).truncate(length)

    def truncate(self, length: int) -> "Gaussian":
        return Gaussian(self.real.truncate(length), self.imag.truncate(length))

    def left_shift(self, places: int) -> "Gaussian":
        return Gaussian(self.real.left_shift(places), self.imag.left_shift(places))

    def right_shift(self, places: int) -> "Gaussian":
        return Gaussian(self.real.right_shift(places), self.imag.right_shift(places))

    def height_bits(self) -> int:
        return int(max(self.real.height_bits(), self.imag.height_bits()))


def parts(f: Any) -> list[Any]:
    return [f.real, f.imag] if isinstance(f, Gaussian) else [f]


def by_parts(function: Callable[[Any], Any], f: Any) -> Any:
    return Gaussian(function(f.real), function(f.imag)) if isinstance(f, Gaussian) else function(f)


def conjugate(f: Any) -> Any:
    return Gaussian(f.real, -f.imag) if isinstance(f, Gaussian) else f


def flipped(f: Any, degree: int) -> Any:
    """z^degree times the conjugate of f, on the unit circle."""
    if isinstance(f, Gaussian):
        return Gaussian(flipped(f.real, degree), -flipped(f.imag, degree))
    if isinstance(f, fmpq_poly):
        return reverse(f, degree) if f else f
    return type(f)(f.coeffs()[::-1]).left_shift(degree + 1 - len(f))
