"""The outer factor b by Fourier transforms in doubles: the Weiss algorithm, and then Newton's method.

log |b| on the circle determines log b, which is a power series since b has no root inside.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_LARGEST_TRANSFORM = 2**25  # half a gigabyte for each array of complex doubles
_LEAST_SQUARE = 1e-11  # below this |b|^2 has too few correct digits for its logarithm
_LARGEST_ALIAS = 1e-5  # relative to the least |b|^2: from there Newton's method converges at once
_NOISE, _WORST_NOISE = 2e-15, 5e-14  # what rounding leaves in |b|^2 <= 1: usually, and at most


class Circle(NamedTuple):
    """The roots of unity of this order. For real coefficients, half of them tell the rest."""

    size: int
    is_complex: bool

    def values(self, terms: Array) -> Array:
        return np.fft.fft(terms, self.size) if self.is_complex else np.fft.rfft(terms, self.size)

    def terms(self, values: Array) -> Array:
        """The inverse of `values`."""
        return np.fft.ifft(values) if self.is_complex else np.fft.irfft(values, self.size)

    def real_values(self, terms: Array) -> Array:
        """Of a function that is real on the circle, given its coefficients from the constant up."""
        if self.is_complex:
            return np.fft.hfft(terms, self.size)
        return np.asarray(2 * self.values(terms).real - terms[0])

    def analytic(self, real_part: Array) -> Array:
        """The values of the power series that has half of this real part."""
        terms = (np.fft.ihfft(real_part) if self.is_complex else self.terms(real_part))[: self.size // 2]
        terms[0] /= 2
        return self.values(terms)


class SampledComplement(NamedTuple):
    """|b|^2, and roughly b, on the circle; and the coefficients of that b."""

    circle: Circle
    squared: Array
    values: Array
    terms: Array

    def correction(self, residual: Array) -> Array:
        """The coefficients of the change in b that adds these values to |b|^2, to first order."""
        change = self.values * self.circle.analytic(residual / self.squared)
        return self.circle.terms(change)[: len(self.terms)]


def first_guess(squared_terms: Array) -> SampledComplement | None:
    """From the coefficients of |b|^2. None if it comes too near to 0 for a transform of any fair length."""
    degree = len(squared_terms) - 1
    size = 8 << degree.bit_length()
    while size <= min(_LARGEST_TRANSFORM, max(512 * (degree + 1), 2**16)):
        circle = Circle(size, np.iscomplexobj(squared_terms))
        squared = circle.real_values(squared_terms)
        if squared.min() < _LEAST_SQUARE:
            return None
        values = np.exp(circle.analytic(np.log(squared)))
        terms = circle.terms(values)
        if np.abs(terms[degree + 1 :]).sum() < _LARGEST_ALIAS * squared.min():
            return SampledComplement(circle, squared, values, terms[: degree + 1].copy())
        size *= 2
    return None


def complement(a: Array) -> Array | None:
    """The outer b with |a|^2 + |b|^2 = 1, as far as doubles go. None if |a| comes too near to 1."""
    unaliased = Circle(2 << (len(a) - 1).bit_length(), np.iscomplexobj(a))

    def squared_modulus(terms: Array) -> Array:
        """Its coefficients from the constant up."""
        values = unaliased.values(terms)
        return unaliased.terms(values.real**2 + values.imag**2)[: len(a)]

    wanted = -squared_modulus(a)
    wanted[0] += 1
    guess = first_guess(wanted)
    if guess is None:
        return None
    b, previous = guess.terms, np.inf
    while True:
        residual = wanted - squared_modulus(b)
        largest = np.abs(unaliased.real_values(residual)).max()
        if largest < _NOISE or not largest < previous / 4:
            return b if largest < _WORST_NOISE else None
        b = b + guess.correction(guess.circle.real_values(residual))
        previous = largest
