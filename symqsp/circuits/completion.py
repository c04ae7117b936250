"""Completes a member to the top row of a unitary, whose phases can then be stripped off."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from flint import fmpq_poly, fmpz_poly

from ..kernel.arithmetic.chebyshev import alternate, scaled_integers, to_palindrome
from ..kernel.arithmetic.circuits import Row
from ..kernel.arithmetic.gaussian import flipped
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.squares import of_root
from ..kernel.classes import PolynomialClass
from ..numeric.products import from_array, to_array
from ..squares.outer import OuterFactor
from ..squares.two_squares import Amplitudes
from ..squares.weiss import complement
from .stripping import DOUBLES


def _centred(series: fmpq_poly, degree: int) -> fmpq_poly:
    """z^degree times the series at (z + 1/z)/2."""
    return to_palindrome(series).left_shift(degree - series.degree()) if series else series


class ProbabilityCompletion:
    """For the convention zy: the squares of p give Im a and Im b, and those of 1 - p the real parts."""

    def __init__(self, p: Poly, class_: PolynomialClass) -> None:
        self._amplitudes, self._degree = Amplitudes(p, class_), p.degree

    def to(self, bits: int) -> Row:
        d, (imaginary, real) = self._degree, self._amplitudes.to(bits)
        cosine, sine = fmpq_poly([1, 1], 2), fmpq_poly([-1, 1], 2)
        even, odd = (cosine, sine) if d % 2 else (fmpq_poly([1]), cosine * sine)

        def times(factor: fmpq_poly, f: Poly) -> fmpq_poly:  # 2x - 1 is the real part of -z
            return factor * _centred(alternate(f.terms), (d - factor.degree()) // 2)

        a, b = (times(even, re) + times(odd, im) for re, im in zip(real, imaginary, strict=True))
        return Row(scaled_integers(a, bits), scaled_integers(b, bits), d)


class TargetCompletion:
    """For the other conventions: a is the target, and |b|^2 = 1 - a^2 with no root of b inside the circle.

    That choice of b keeps layer stripping stable.
    """

    def __init__(self, f: Poly) -> None:
        self._f = f.on(SYMMETRIC)

    @cached_property
    def _outer(self) -> OuterFactor:
        return OuterFactor.of_series(of_root(1 - self._f * self._f))

    def to(self, bits: int) -> Row:
        degree = self._f.degree
        # T_k is half of w^k + w^-k, and every other power is absent.
        halves = fmpz_poly(self._f.scaled_integers(bits - 1).coeffs()[degree % 2 :: 2])
        a = halves.left_shift((degree + 1) // 2) + flipped(halves, degree // 2)
        return completed(a, degree, bits, lambda: self._outer)


def completed(a: Any, degree: int, bits: int, outer: Callable[[], OuterFactor]) -> Row:
    """The row of a in fixed point. If it is to be stripped in doubles, those may do for b as well."""
    b = complement(to_array(a, degree + 1, bits)) if bits <= DOUBLES else None
    if b is not None:
        return Row(a, from_array(b, bits), degree)
    return Row(a, outer().to(bits), degree)
