"""Models of a Chebyshev series beyond its span, with no change to monomials.

Put t = (w + 1/w)/2, with 0 < w <= 1. Then 2 w^n times the series is the sum of c_k (w^(n-k) + w^(n+k)), which
has the sign of the series on t >= 1, and whose coefficients are no larger than the c_k. It is cut at
1 - w = 1/2, 1/4, ..., so that each piece is short beside its distance from 1.
"""

import math
from collections.abc import Iterator

from flint import arb, arb_mat, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_mat

from ..limits import afford, working_bits
from ..memory import remembered
from ..progress import track
from . import chebyshev
from .intervals import UNIT, Interval
from .numbers import log2, power_of_two
from .pieces import Piece
from .poly import Poly
from .trees import decide

_GUARD = 16  # bits, for the roundings in a long sum
_ABOVE_LOG_2 = fmpq(7, 10)  # so that the terms that are dropped add up to less than 1


@remembered
def decide_tail(series: Poly, bits: int) -> bool | fmpq:
    """True if the series is nonnegative on t >= 1; else a w where it seems not to be, or False if unsure."""
    return decide(_models(series.terms, bits), UNIT)


def _models(series: fmpq_poly, bits: int) -> Iterator[Piece]:
    """Pieces in w that cover [0, 1], good to about 2^-bits of the sum of the coefficients' moduli."""
    palindrome = chebyshev.to_palindrome(series)
    numerators, degree = palindrome.numer().coeffs(), max(palindrome.degree(), 1)
    total = sum(map(abs, numerators), fmpz(0))
    afford(degree, 2 * working_bits(bits), "the models of a tail")
    scale = power_of_two(bits - total.bit_length())
    blocks = _Blocks(numerators)
    cuts = [1 - power_of_two(-k) for k in range(degree.bit_length() + 1)]
    for lower, upper in track(list(zip(cuts, [*cuts[1:], fmpq(1)], strict=True)), "following a tail"):
        span = Interval(lower, upper)
        with ctx.workprec(bits + degree.bit_length() + _GUARD):
            length, order, rest = _size_of_model(total * scale, degree, span)
            model = blocks.taylor(length, span, order) * arb(scale)
            piece = Piece.from_balls(model.coeffs(), rest, span)
        yield piece


def _size_of_model(norm: fmpq, degree: int, span: Interval) -> tuple[int, int, arb]:
    """How many terms to keep at least, how many Taylor coefficients to take, and a bound on what is left.

    `norm` bounds the sum of the moduli of the coefficients.
    """
    length, dropped = degree + 1, arb(0)
    if span.upper < 1:
        # |f| <= norm on the unit disc, so by Cauchy's estimate coefficient j is at most norm ratio^j.
        ratio = span.radius / (1 - span.centre)
        rests = (norm * arb(ratio) ** order / (1 - ratio) for order in range(degree + 1))
        # From any power past `needed` on, the terms add up to at most norm upper^needed.
        needed = int(_ABOVE_LOG_2 * (max(log2(norm), 0) + 2) / (1 - span.upper)) + 1
        if needed <= degree:
            length, dropped = needed, norm * arb(span.upper) ** needed
    else:
        # On [0, 1] derivative j is at most norm degree^j, which gives Lagrange's remainder.
        reach = arb(degree * span.radius)
        rests = (norm * reach**order / arb.fac_ui(order) for order in range(degree + 1))
    order, rest = next(((j, rest) for j, rest in enumerate(rests) if j and rest < 1), (degree + 1, arb(0)))
    return length, order, rest + dropped


class _Blocks:
    """A long polynomial as the sum of w^(k width) f_k(w), for Brent and Kung's composition.

    One product of matrices expands all the short f_k, and Horner's rule then joins them.
    """

    def __init__(self, coefficients: list[fmpz]) -> None:
        self._width = math.isqrt(len(coefficients)) + 1
        self._padded = coefficients + [fmpz(0)] * self._width
        self._rows: tuple[int, arb_mat] | None = None

    def _first_rows(self, count: int) -> arb_mat:
        """The last pieces all take every row, so the latest matrix is kept."""
        if self._rows is None or self._rows[0] != count:
            self._rows = count, arb_mat(fmpz_mat(count, self._width, self._padded[: count * self._width]))
        return self._rows[1]

    def taylor(self, length: int, span: Interval, order: int) -> arb_poly:
        """The first `order` coefficients in y, for w = span.at(y), of at least the first `length` terms."""
        w, powers = arb_poly([span.centre, span.radius]), [arb_poly([1])]
        for _ in range(self._width):
            powers.append((powers[-1] * w).truncate(order))
        stride = powers.pop()
        table = arb_mat([[*power.coeffs(), *[0] * (order - len(power))] for power in powers])
        expanded = self._first_rows((length - 1) // self._width + 1) * table
        total = arb_poly()
        for row in reversed(expanded.tolist()):
            total = (total * stride).truncate(order) + arb_poly(row)
        return total
