"""The outer factor b by Fourier transforms in doubles: the Weiss algorithm, and then Newton's method.

log |b| on the circle determines log b, which is a power series since b has no root inside.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_LARGEST_TRANSFORM = 2**25  # half a gigabyte for each array of complex doubles
_LEAST_SQUARE = 1e-11  # below this |b|^2 has too few correct digits for its logarithm
_LARGEST_ALIAS = 1e-5  # relative to the least |b|^2: from there Newton's method converges at once
_NOISE, _WORST_NOISE = 2e-15, 5e-14  # what rounding leaves in |b|^2 <= 1: usually, and at most


class SampledComplement(NamedTuple):
    """|b|^2, and roughly b, at the roots of unity."""

    squared: Array
    values: Array

    def correction(self, residual: Array) -> Array:
        """The values of the change in b that adds `residual` to |b|^2, to first order."""
        change: Array = self.values * _analytic(residual / self.squared)
        return change


def first_guess(squared_at: Callable[[int], Array], degree: int) -> SampledComplement | None:
    """`squared_at(n)` is |b|^2 at the n-th roots of unity. None if it comes too near to 0 for any fair n."""
    size = 8 << degree.bit_length()
    while size <= min(_LARGEST_TRANSFORM, max(512 * (degree + 1), 2**16)):
        squared = squared_at(size)
        if squared.min() < _LEAST_SQUARE:
            return None
        values = np.exp(_analytic(np.log(squared)))
        if np.abs(np.fft.fft(values)[degree + 1 :]).sum() < _LARGEST_ALIAS * size * squared.min():
            return SampledComplement(squared, values)
        size *= 2
    return None


def _analytic(real_part: Array) -> Array:
    """The values of the power series that has half of this real part."""
    size = len(real_part)
    terms = np.fft.rfft(real_part)[: size // 2]
    terms[0] /= 2
    return np.fft.ifft(terms, size)


def coefficients(values: Array, degree: int, is_complex: bool) -> Array:
    """Of the polynomial with these values at the roots of unity."""
    terms = np.fft.fft(values, norm="forward")[: degree + 1]
    return terms if is_complex else terms.real


def on_circle(terms: Array, size: int) -> Array:
    """The values at the roots of unity of a real function, given its coefficients from the constant up."""
    return np.fft.irfft(terms, size, norm="forward")


def complement(a: Array) -> Array | None:
    """The outer b with |a|^2 + |b|^2 = 1, as far as doubles go. None if |a| comes too near to 1."""
    degree, is_complex = len(a) - 1, np.iscomplexobj(a)

    def squared_modulus(terms: Array) -> Array:
        """Its coefficients from the constant up. The transform is long enough that none is aliased."""
        values = np.fft.ifft(terms, 2 << degree.bit_length(), norm="forward")
        return coefficients(values.real**2 + values.imag**2, degree, is_complex)

    wanted = -squared_modulus(a)
    wanted[0] += 1
    guess = first_guess(lambda size: on_circle(wanted, size), degree)
    if guess is None:
        return None
    b = coefficients(guess.values, degree, is_complex)
    previous = np.inf
    while True:
        residual = on_circle(wanted - squared_modulus(b), len(guess.values))
        largest = np.abs(residual).max()
        if largest < _NOISE or not largest < previous / 4:
            return b if largest < _WORST_NOISE else None
        b = b + coefficients(guess.correction(residual), degree, is_complex)
        previous = largest
