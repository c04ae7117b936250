"""Completes a member to the top row of a unitary, whose phases can then be stripped off."""

from flint import fmpq_poly

from ..kernel.arithmetic.chebyshev import alternate, scaled_integers, to_palindrome
from ..kernel.arithmetic.circuits import Row
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.squares import of_root
from .outer import OuterFactor
from .squares import Amplitudes


def _centred(series: fmpq_poly, degree: int) -> fmpq_poly:
    """z^degree times the series at (z + 1/z)/2."""
    return to_palindrome(series).left_shift(degree - series.degree()) if series else series


class ProbabilityCompletion:
    """For the convention zy: the squares of p give Im a and Im b, and those of 1 - p the real parts."""

    def __init__(self, p: Poly, name: str) -> None:
        self._amplitudes, self._degree = Amplitudes(p, name), p.degree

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
        f = f.on(SYMMETRIC)
        self._degree, self._outer = f.degree, OuterFactor.of_series(of_root(1 - f * f))
        doubled = to_palindrome(f.terms)
        self._target = fmpq_poly(doubled.numer().coeffs()[::2], doubled.denom())

    def to(self, bits: int) -> Row:
        return Row(scaled_integers(self._target, bits), self._outer.to(bits), self._degree)
