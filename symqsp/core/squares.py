"""The identities of sums of squares: Sarkar and Yoder's Lemmas 1.4 and 1.5, and the exact weighted kind."""

from collections.abc import Mapping

from flint import fmpq, fmpq_poly

from . import chebyshev
from .intervals import SYMMETRIC, UNIT, Region
from .polynomial import Polynomial, X, divide, on_span, reflect, series_of
from .signs import on_half_line

NAMES = ("a", "b", "c", "d")


def whole_line_factors(p: Polynomial, name: str) -> list[Polynomial] | None:
    """Two polynomials that are nonnegative everywhere exactly when p is in P, or Q.

    For P they are p/x and (1 - p)/(1 - x); for Q, p/(x(1 - x)) and 1 - p. None if one is no polynomial.
    """
    low, high = (X, 1 - X) if name == "P" else (X * (1 - X), Polynomial([1]))
    first, second = divide(p, low), divide(1 - p, high)
    return None if first is None or second is None else [first, second]


def unfolded(f: Polynomial, region: Region) -> Polynomial:
    """A polynomial that is nonnegative everywhere exactly when f is on a region with a finite end."""
    return Polynomial(on_half_line(f, region)(fmpq_poly([0, 0, 1])))


def of_square(f: Polynomial) -> Polynomial:
    """y -> f(y^2). In the Chebyshev bases of [0, 1] and [-1, 1], T_k(2y^2 - 1) is T_2k(y)."""
    return on_span(series_of(f.to_chebyshev(UNIT))(fmpq_poly([0, 0, 1])), SYMMETRIC)


def of_root(even: Polynomial) -> Polynomial:
    """x -> even(sqrt x): the inverse of `of_square`."""
    series = series_of(even.to_chebyshev())
    return on_span(fmpq_poly(series.numer().coeffs()[::2], series.denom()), UNIT)


def residual_bound(p: Polynomial, name: str, squares: Mapping[str, Polynomial]) -> fmpq:
    """A bound on [0, 1] for the residuals of the lemma's two identities, for squares of definite parity."""
    a, b, c, d = (squares[key].to_chebyshev() for key in NAMES)
    rest, part, p = of_root(a * a + b * b), of_root(c * c + d * d), p.to_chebyshev(UNIT)
    if name == "P":
        rest = reflect(rest, fmpq(1))
    else:
        part *= X * (1 - X)
    return max(chebyshev.l1_norm(series_of(residual)) for residual in (p - part, 1 - p - rest))
