"""Completes a member to the top row of a unitary, whose phases can then be stripped off."""

from typing import Any

import numpy as np
from flint import acb_poly, ctx, fmpq_poly, fmpz_poly

from ..helpers.products import fixed_point, interleaved_product
from ..helpers.regions import REAL_LINE
from ..kernel.arithmetic.chebyshev import alternate, l1_norm, scaled_integers, to_palindrome
from ..kernel.arithmetic.circuits import Row, flipped, padded
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.numbers import log2
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.squares import of_root
from ..kernel.progress import track
from ..positivity.signs import split_square
from .graeffe import outer_by_squaring
from .roots import Roots, into_disc
from .squares import Amplitudes

_LARGEST_TRANSFORM = 2**25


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
        self._degree, self._outer = f.degree, OuterFactor(of_root(1 - f * f))
        doubled = to_palindrome(f.terms)
        self._target = fmpq_poly(doubled.numer().coeffs()[::2], doubled.denom())

    def to(self, bits: int) -> Row:
        return Row(scaled_integers(self._target, bits), self._outer.to(bits), self._degree)


class OuterFactor:
    """The real polynomial b with no root inside the circle, whose |b(z)|^2 is a given series at Re z."""

    def __init__(self, series: Poly) -> None:
        self._series = series
        self._by_roots: _OuterByRoots | None = None
        self._is_roomy, self._effort = True, 1

    def to(self, bits: int) -> Any:
        """2^bits b."""
        if self._is_roomy and (b := _outer_by_transform(self._series.terms, bits)) is not None:
            return b
        self._is_roomy, degree = False, self._series.degree
        if degree <= LONG or bits > 4 * degree:  # roots keep exact tangencies, and gain digits quadratically
            self._by_roots = self._by_roots or _OuterByRoots(self._series)
            return self._by_roots.to(bits)
        # A lift below the accuracy asked for moves every root off the circle.
        g = scaled_integers(to_palindrome(self._series.terms), 2 * bits) + fmpz_poly([2**bits]).left_shift(
            degree
        )
        while True:
            b = outer_by_squaring(g, degree, bits, 192 * self._effort, 2 + self._effort)
            if b is not None and (g - b * flipped(b, degree)).height_bits() <= bits + 12:
                return b
            self._effort *= 2


def _outer_by_transform(series: fmpq_poly, bits: int) -> fmpz_poly | None:
    """2^bits b, or None if the series comes too near to 0 for a transform of reasonable length.

    log |b| determines log b. Newton's method then gains digits from exact residuals and double corrections.
    """
    if not series:
        return fmpz_poly()
    degree, wanted = series.degree(), scaled_integers(to_palindrome(series), 2 * bits)

    def on_circle(palindrome: fmpz_poly, shift: int) -> "np.typing.NDArray[np.float64]":
        half = [int(c) / (1 << shift) for c in padded(palindrome, 2 * degree + 1)[degree:]]
        return np.fft.irfft(half, size) * size

    def analytic(real_part: "np.typing.NDArray[np.float64]") -> "np.typing.NDArray[np.complex128]":
        """The values of the power series that has half of this real part."""
        terms = np.fft.rfft(real_part).real[: size // 2] / size
        terms[0] /= 2
        return np.fft.fft(terms, size)

    def integers(values: "np.typing.NDArray[np.complex128]", shift: int) -> fmpz_poly:
        terms = np.fft.ifft(values).real[: degree + 1]
        return scaled_integers(fmpq_poly([int(c * 2.0**64) for c in terms]), shift - 64)

    size = 8 << degree.bit_length()
    while size <= min(_LARGEST_TRANSFORM, 512 * (degree + 1)):
        squared = on_circle(wanted, 2 * bits)
        if squared.min() < 1e-11:
            return None
        values = np.exp(analytic(np.log(squared)))
        if np.abs(np.fft.ifft(values)[degree + 1 :]).sum() < 1e-5 * squared.min():
            break
        size *= 2
    else:
        return None
    b, previous = integers(values, bits), 2 * bits + 8
    for _ in track(range(bits), "completing"):
        residual = wanted - b * flipped(b, degree)
        if (height := residual.height_bits()) <= bits + 8:
            return b
        if height > previous - 4:
            break
        b += integers(values * analytic(on_circle(residual, height) / squared), height - bits)
        previous = height
    return None


class _OuterByRoots:
    """The same b from the roots of the series, however near to the circle they lie."""

    def __init__(self, rest: Poly) -> None:
        root, simple = split_square(rest, REAL_LINE)
        self._exact = to_palindrome(root.terms) if root.degree else fmpq_poly([1])
        self._series = simple.terms
        self._roots = Roots(self._series)

    def to(self, bits: int) -> fmpz_poly:
        extra = max(log2(l1_norm(self._exact)), 0) + 32
        roots = self._roots.to(bits)
        with ctx.workprec(bits + extra + 32):
            inner = sorted(map(into_disc, roots), key=lambda z: z.arg().mid())
            product = interleaved_product([acb_poly([1]), *(acb_poly([1, -z]) for z in inner)])
            terms = [c.real.mid() for c in product.coeffs()]
            # By Parseval, the squares of the coefficients add up to the series' constant term.
            scale = (self._series[0] / sum(c * c for c in terms)).sqrt()
            b = fixed_point([c * scale for c in terms], bits + extra)
        return scaled_integers(self._exact * b, -extra)
