"""Exact squares for a long polynomial that is positive on an interval, in that interval's Chebyshev basis.

A little of the sum of the T_j^2 is set aside. The rest is nearly u^2 + (1 - t^2) v^2, by Fejer and Riesz's
factorisation, and what was set aside absorbs the residual, irrational parts included.
"""

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.intervals import SYMMETRIC, Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.exact.neighbours import rounded_polynomial
from ..kernel.exact.polynomials import RealPoly, in_basis, polynomial_with
from ..kernel.proofs.decompositions import Summand
from ..numeric.polynomials import rounded_to
from ..numeric.reals import collected, exact_sum, top_bit
from ..numeric.searching import doubling
from .exact import absorbed, sum_of_basis_squares
from .slack import least_value, squares_on_interval

_FIRST_BITS = 64  # of a rounding, below the coefficients
_SHARE = fmpq(1, 16)  # of the multiple that is set aside, that each of two errors may add up to


def long_squares(g: RealPoly, on: Interval) -> list[Summand]:
    """Terms that add up to g, which is positive on the interval."""
    series, half = in_basis(g, on), (g.degree + 1) // 2
    near, aside = _rounded(series, half)
    u, v, _ = squares_on_interval(near - Poly(sum_of_basis_squares(half) * aside, SYMMETRIC), aside * _SHARE)
    u, v = Poly(u.terms, on), Poly(v.terms, on)
    ends = Poly(fmpq_poly([1, 0, -1], 2), on)  # 1 - t^2
    left = exact_sum(series, (u * u + v * v * ends) * -1)
    terms = absorbed(left.coefficients())
    assert terms is not None
    weights = collected(polynomial_with(weight for weight, _ in terms)).coefficients()
    others = [Summand(w, Poly(s, on)) for w, (_, s) in zip(weights, terms, strict=False)]
    return [Summand(fmpq(1), u), Summand(1 / on.radius**2, v, True, True), *others]


def _rounded(series: RealPoly, half: int) -> tuple[Poly, fmpq]:
    """A short rational series near this one, on [-1, 1], and the multiple that can be set aside from it."""
    for bits in doubling(_FIRST_BITS):  # the series is positive, so its least value shows in the end
        places = bits - top_bit(series)
        unit = power_of_two(-places)
        near = rounded_to(Poly(rounded_polynomial(series, places).polynomial.terms, SYMMETRIC), unit)
        least, error = least_value(near, unit), 2 * (series.degree + 1) * unit
        aside = power_of_two(log2(least / (half + 1)) - 3)
        if least > 0 and error <= aside * _SHARE:
            break
    return near, aside
