"""What a step polynomial is: its two forms, its error, and the alternation bound on every rival."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly, fmpz

from . import balls
from .cells import Evaluator
from .classes import QSP, Condition, P, PolynomialClass, at_least, at_most
from .intervals import SYMMETRIC, UNIT, Interval
from .limits import afford
from .numbers import HALF
from .polynomial import Polynomial, on_span, series_of, span_of, substitute

FORMS: dict[str, PolynomialClass] = {"probability": P, "sign": QSP}


def error_scale(form: str) -> int:
    """The sign form jumps by 2, so its errors are twice those of the probability form."""
    return 2 if form == "sign" else 1


def in_form(p: Polynomial, form: str) -> Polynomial:
    """p itself, or its sign form s(t) = 2 p((1 + t)/2) - 1."""
    return on_span(2 * series_of(p.to_chebyshev(UNIT)) - 1, SYMMETRIC) if form == "sign" else p


def from_form(s: Polynomial, form: str) -> Polynomial:
    """The inverse of `in_form`."""
    if form != "sign":
        return s
    if span_of(s) is None:
        return Polynomial((substitute(s, fmpq_poly([-1, 2])) + 1) / 2)
    return on_span((series_of(s.to_chebyshev()) + 1) / 2, UNIT)


def error_conditions(eps: fmpq, error: fmpq, member: bool) -> list[Condition]:
    """|p - step| <= error outside the gap. A member lies in [0, 1], which settles two of the four sides."""
    low, high = Interval(fmpq(0), HALF - eps), Interval(HALF + eps, fmpq(1))
    conditions = [at_most(error, low), at_least(1 - error, high)]
    return conditions if member else [*conditions, at_least(-error, low), at_most(1 + error, high)]


def alternation_bound(p: Polynomial, points: Sequence[fmpq], bits: int) -> fmpq:
    """(m - z)/(1 - 2z), where p <= z at the even-numbered points and p >= m at the others; else 0.

    For a symmetric p of degree 4l + 1 and 2l + 2 increasing points of [0, 1/2 - eps], no member of P of
    degree up to 4l + 4 has a smaller error. The proof is in docs/optimality.md.
    """
    values = list(map(Evaluator(p, bits), points))
    z = max(map(balls.upper, values[0::2]))
    m = min(HALF, *map(balls.lower, values[1::2]))
    return (m - z) / (1 - 2 * z) if z < m else fmpq(0)


def bernstein_step(degree: int) -> Polynomial:
    """The step's Bernstein polynomial of odd degree 2n + 1, from B' = (2n + 1) C(2n, n) (x - x^2)^n."""
    n = degree // 2
    afford(degree + 1, 3 * n, f"the Bernstein step of degree {degree}")
    slope = (fmpq_poly([1, -1]) ** n).left_shift(n) * (degree * fmpz.bin_uiui(2 * n, n))
    return Polynomial(slope.integral())
