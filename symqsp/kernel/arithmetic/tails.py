"""Models of a Chebyshev series beyond its span, with no change to monomials.

Put t = (w + 1/w)/2, with 0 < w <= 1. Then 2 w^n times the series is the sum of c_k (w^(n-k) + w^(n+k)), which
has the sign of the series on t >= 1, and whose coefficients are no larger than the c_k. It is cut at
1 - w = 1/2, 1/4, ..., so that each piece is short beside its distance from 1.
"""

from collections.abc import Iterator

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ..limits import afford, working_bits
from ..memory import remembered
from ..progress import track
from . import chebyshev
from .intervals import UNIT, Interval
from .numbers import log2, power_of_two
from .pieces import Piece
from .poly import Poly
from .trees import grow_tree


@remembered
def decide_tail(series: Poly, bits: int) -> bool | fmpq:
    """True if the series is positive on t >= 1; else a w where it is not, or False if unsure."""
    outcome = grow_tree(_models(series.terms, bits), UNIT, 1)
    return outcome if isinstance(outcome, fmpq) else outcome is not None


def _models(series: fmpq_poly, bits: int) -> Iterator[Piece]:
    """Pieces in w that cover [0, 1], good to about 2^-bits of the sum of the coefficients' moduli."""
    palindrome = chebyshev.to_palindrome(series)
    norm, degree = chebyshev.l1_norm(palindrome), max(palindrome.degree(), 1)
    afford(degree, 2 * working_bits(bits), "the models of a tail")
    cuts = [1 - power_of_two(-k) for k in range(degree.bit_length() + 1)]
    for lower, upper in track(list(zip(cuts, [*cuts[1:], fmpq(1)], strict=True)), "following a tail"):
        with ctx.workprec(bits + degree.bit_length() + 32):
            scaled = arb_poly(palindrome.numer()) * (arb(2) ** (bits - log2(norm)) / palindrome.denom())
            piece = _model(scaled, norm * power_of_two(bits - log2(norm)), Interval(lower, upper))
        yield piece


def _model(f: arb_poly, norm: fmpq, span: Interval) -> Piece:
    """Taylor's polynomial, to within about 1. `norm` bounds the sum of the moduli of f's coefficients."""
    centre, radius, degree = arb(span.centre), arb(span.radius), max(f.degree(), 0)
    if span.upper < 1:
        # |f| <= norm on the unit disc, so by Cauchy's estimate coefficient j is at most norm ratio^j.
        ratio = span.radius / (1 - span.centre)
        rests = (norm * arb(ratio) ** order / (1 - ratio) for order in range(degree + 1))
        # From the power `length` on, the terms add up to at most norm upper^length.
        length = min(int((log2(norm) + 2) / (1 - span.upper)) + 1, degree + 1)
        dropped = norm * arb(span.upper) ** length if length <= degree else arb(0)
        f = f.truncate(length)
    else:
        # On [0, 1] derivative j is at most norm degree^j, which gives Lagrange's remainder.
        rests = (norm * (degree * radius) ** order / arb.fac_ui(order) for order in range(degree + 1))
        dropped = arb(0)
    coefficients: list[arb] = []
    for order, rest in enumerate(rests):
        if rest < 1:
            return Piece.from_balls(coefficients, rest + dropped, span)
        coefficients.append(f(centre) * radius**order / arb.fac_ui(order))
        f = f.derivative()
    return Piece.from_balls(coefficients, dropped, span)
