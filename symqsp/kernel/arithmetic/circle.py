"""Complex Laurent polynomials, taken on the unit circle."""

from typing import NamedTuple

from flint import fmpq

from ..limits import afford
from . import chebyshev
from .gaussian import Gaussian
from .intervals import SYMMETRIC
from .poly import Poly


class CirclePoly(NamedTuple):
    """The sum of (real[k] + i imag[k]) z^(lowest_power + k). Both parts are in the monomial basis."""

    real: Poly
    imag: Poly
    lowest_power: int = 0

    @classmethod
    def of(cls, terms: Gaussian, lowest_power: int = 0) -> "CirclePoly":
        return cls(Poly(terms.real), Poly(terms.imag), lowest_power)

    @property
    def width(self) -> int:
        """The highest power less the lowest."""
        return max(self.real.degree, self.imag.degree)

    def terms(self, start: int) -> Gaussian:
        """The coefficients from the power `start` up, which is at most the lowest."""
        shift = self.lowest_power - start
        afford(shift + self.width, 0, "the polynomial")
        return Gaussian(self.real.terms, self.imag.terms).left_shift(shift)

    def __sub__(self, other: "CirclePoly") -> "CirclePoly":
        start = min(self.lowest_power, other.lowest_power)
        return CirclePoly.of(self.terms(start) - other.terms(start), start)

    def l1_norm(self) -> fmpq:
        return chebyshev.l1_norm(self.real.terms) + chebyshev.l1_norm(self.imag.terms)

    def squared_at(self, x: fmpq, y: fmpq) -> fmpq:
        """|P(x + iy)|^2 on the circle, exactly. For real coefficients, Re z f(z) = x Re f(z) - y Im f(z)."""
        (a, za), (b, zb) = (
            [Poly(part.terms.left_shift(k), SYMMETRIC)(x) for k in (0, 1)] for part in (self.real, self.imag)
        )
        return (a - (x * b - zb) / y) ** 2 + (b + (x * a - za) / y) ** 2 if y else a * a + b * b


AnyPoly = Poly | CirclePoly
