"""The outer factor: the polynomial b with no root inside the circle and a given |b|^2 on it.

This is the Fejer-Riesz spectral factorisation. Fourier transforms serve while |b|^2 stays clear of 0.
Otherwise b comes from the roots of a real series, or from Graeffe's root squaring.
"""

from typing import Any

from flint import acb_poly, ctx, fmpq_poly, fmpz_poly

from ..kernel.arithmetic.chebyshev import from_palindrome, l1_norm, scaled_integers, to_palindrome
from ..kernel.arithmetic.gaussian import Gaussian, by_parts, flipped, parts
from ..kernel.arithmetic.grid import LONG
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.numbers import log2
from ..kernel.arithmetic.poly import Poly
from ..kernel.progress import track
from ..numeric.products import fixed_point, from_array, interleaved_product, to_array
from ..numeric.regions import REAL_LINE
from ..positivity.signs import split_square
from . import weiss
from .aberth import into_disc
from .graeffe import RootSquaring, hermitian
from .roots import Roots


class OuterFactor:
    """For z^degree |b|^2, given with rational coefficients. If they are real, so are b's."""

    def __init__(self, squared: Any, degree: int) -> None:
        self._squared, self._degree = squared, degree
        self._by_roots: _OuterByRoots | None = None
        self._transform_serves = True  # until it has failed once
        self._by_squaring = RootSquaring(degree)

    @classmethod
    def of_series(cls, series: Poly) -> "OuterFactor":
        """|b(z)|^2 is the Chebyshev series at Re z."""
        return cls(to_palindrome(series.terms), series.degree)

    def to(self, bits: int) -> Any:
        """2^bits b."""
        degree = self._degree
        g = hermitian(by_parts(lambda part: scaled_integers(part, 2 * bits), self._squared), degree)
        if not any(parts(self._squared)):
            return g
        if self._transform_serves:
            b = _by_transform(g, degree, bits)
            if b is not None:
                return b
            self._transform_serves = False
        # Roots keep exact tangencies, and gain digits quadratically.
        if not isinstance(g, Gaussian) and (degree <= LONG or bits > 4 * degree):
            self._by_roots = self._by_roots or _OuterByRoots(Poly(from_palindrome(self._squared), SYMMETRIC))
            return self._by_roots.to(bits)
        # A lift below the accuracy asked for moves every root off the circle.
        lift = fmpz_poly([2**bits]).left_shift(degree)
        g += Gaussian(lift, 0 * lift) if isinstance(g, Gaussian) else lift
        return self._by_squaring.outer(g, bits)


def _by_transform(g: Any, degree: int, bits: int) -> Any:
    """2^bits b for |b|^2 = g/4^bits, or None if g comes too near to 0 for a transform of reasonable length.

    Newton's method gains digits from exact residuals and corrections in doubles.
    """

    def terms_of(f: Any, shift: int) -> weiss.Array:
        terms: weiss.Array = to_array(f.right_shift(degree), degree + 1, shift)
        return terms

    guess = weiss.first_guess(terms_of(g, 2 * bits))
    if guess is None:
        return None
    b = from_array(guess.terms, bits)
    previous = 2 * bits + 8
    for _ in track(iter(range(bits)), "completing"):
        residual = g - b * flipped(b, degree)
        height = residual.height_bits()
        if height <= bits + 8:
            return b
        if height > previous - 4:  # it has stopped converging
            break
        b += from_array(guess.correction(guess.circle.real_values(terms_of(residual, height))), height - bits)
        previous = height
    return None


class _OuterByRoots:
    """The same b from the roots of the series, however near to the circle they lie."""

    def __init__(self, rest: Poly) -> None:
        root, simple = split_square(rest, REAL_LINE)
        self._exact = to_palindrome(root.terms) if root.degree else fmpq_poly([1])
        self._series = simple.terms
        self._roots = Roots(self._series)
        self._cancelled = max(log2(l1_norm(self._exact) ** 2 * l1_norm(self._series)), 0)

    def to(self, bits: int) -> fmpz_poly:
        extra = max(log2(l1_norm(self._exact)), 0) + 32
        roots = self._roots.to(bits + self._cancelled)
        with ctx.workprec(bits + self._cancelled + extra + 32):
            inner = sorted(map(into_disc, roots), key=lambda z: z.arg().mid())
            product = interleaved_product([acb_poly([1]), *(acb_poly([1, -z]) for z in inner)])
            terms = [c.real.mid() for c in product.coeffs()]
            # By Parseval, the squares of the coefficients add up to the series' constant term.
            scale = (self._series[0] / sum(c * c for c in terms)).sqrt()
            b = fixed_point([c * scale for c in terms], bits + extra)
        return scaled_integers(self._exact * b, -extra)
