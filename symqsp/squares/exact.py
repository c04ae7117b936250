"""Exact weighted sums of squares.

After Chevillard, Harrison, Joldes and Lauter, "Efficient and accurate computation of upper bounds of
approximation errors", here in the Chebyshev basis: set aside a small multiple of the sum of the T_j^2,
factor the rest approximately, and absorb the residual in what was set aside. That always
succeeds, but with long numbers, so at low degree it competes with the searches for short squares.
"""

import math
from collections.abc import Sequence
from typing import Any, TypeVar

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import unfolded
from ..kernel.claims.membership import Member, MemberBySquares, NonMember, Verdict
from ..kernel.classes import PolynomialClass
from ..kernel.exact.constants import Real
from ..kernel.limits import afford, working_bits
from ..kernel.proofs.bounds import whole_line_factors
from ..kernel.proofs.signs import BySquares, SignProof, Square, SumOfSquares
from ..numeric.reals import total_of
from ..numeric.regions import REAL_LINE
from ..numeric.weighted_squares import Term, length_of
from ..positivity.membership import verdict
from ..positivity.signs import split_square
from .attempts import attempts, deepest_dip
from .clusters import log_size
from .guesses import is_short
from .roots import Roots
from .short import MAX_DEGREE, short_sums
from .two_squares import half_product

Number = TypeVar("Number", fmpq, Real)

_FIRST_DEPTH = 32  # bits below the leading coefficient, at which the first try sets its multiple aside
_REAL = 1e-6  # a root whose imaginary part is relatively smaller is taken to be on the axis
_GUARD = 16  # bits by which the residual of the two squares is to stay below what was set aside


def verdict_by_squares(p: Poly, class_: PolynomialClass) -> Verdict:
    """Like `verdict`, with sums of squares as the proof of membership."""
    decided = verdict(p, class_)
    if isinstance(decided, NonMember):
        return decided
    if class_.has_tails:
        return MemberBySquares(class_, p, [_sum(f, UNIT) for f in whole_line_factors(p, class_) or []])
    proofs: list[SignProof] = []
    for condition in class_.conditions():
        f = condition.margin(p)
        unfold = condition.region != REAL_LINE
        proofs.append(BySquares(unfold, _sum(unfolded(f, condition.region) if unfold else f, SYMMETRIC)))
    return Member(class_, p, proofs)


def _sum(f: Poly, window: Interval) -> SumOfSquares:
    return SumOfSquares([Square(weight, s.on(f.span)) for weight, s in weighted_squares(f, f.span or window)])


def weighted_squares(f: Poly, span: Interval) -> list[tuple[fmpq, Poly]]:
    """Positive w_i and series s_i on `span` with f = sum w_i s_i^2, for f >= 0 on the whole line."""
    if not f:
        return []
    root, positive = split_square(f, REAL_LINE)
    series = positive.on(span).terms
    afford(f.degree**2, 0, "the sum of squares")
    terms = absorbed(series.coeffs()) or _perturbed(series, span)
    squares = [(weight, Poly(s, span)) for weight, s in terms if weight and s]
    if positive.degree <= MAX_DEGREE:
        general = [(weight, s.monomials()) for weight, s in squares]
        shortest = min([*short_sums(positive.monomials()), general], key=length_of)
        squares = [(weight, Poly(s).on(span)) for weight, s in shortest]
    return [(weight, s * root) for weight, s in squares]


def _perturbed(series: fmpq_poly, span: Interval) -> list[Term]:
    """The two squares of the series less a little, and the squares that absorb what is left."""
    half = series.degree() // 2
    scale = power_of_two(log2(l1_norm(series)))
    series /= scale
    spare = sum_of_basis_squares(half)
    # The degree must not drop, however small the leading coefficient is.
    hidden = max(-log2(series.leading_coefficient()), 0)
    extras = attempts(_FIRST_DEPTH, deepest_dip(series), "sum of squares")
    roots, dip = Roots(series), 0
    while True:
        depth = max(hidden + next(extras), dip + dip // 16 + _GUARD)  # the dip is only an estimate
        bits = depth + 2 * half.bit_length() + _GUARD
        if not is_short(series):  # the conditioning of its roots is not measured, so allow for the worst
            bits += depth
        rest = series - spare * power_of_two(-depth)
        found = roots.of(rest, bits)
        u, v = half_product(rest, found, bits)
        left = Poly(series, span) - Poly(u, span) * Poly(u, span) - Poly(v, span) * Poly(v, span)
        terms = absorbed(left.coefficients())
        if terms:
            return [(weight * scale, s) for weight, s in [(fmpq(1), u), (fmpq(1), v), *terms]]
        # Where the rest went negative it has real roots, and the series has a dip beside them.
        crossings = [t.real for t in found if is_short(series) and abs(t.imag) < _REAL * (1 + abs(t))]
        dip = _depth_of_dips(series, spare, crossings, depth)


def _depth_of_dips(series: fmpq_poly, spare: fmpq_poly, starts: list[arb], depth: int) -> int:
    """The most bits, if over `depth`, by which the series lies below `spare` at its minima near `starts`.

    Newton's method on the slope goes down each dip, for as long as its steps gain much depth.
    """
    if not starts:
        return depth
    monomials, spare_monomials = (Poly(f, SYMMETRIC).monomials() for f in (series, spare))
    for t in starts:
        while True:
            with ctx.workprec(working_bits(2 * depth + 3 * series.degree())):  # monomials cancel so many
                f = arb_poly(monomials)
                slope = f.derivative()
                t = (t - slope(t) / slope.derivative()(t)).mid()
                ratio = f(t) / arb_poly(spare_monomials)(t)
            reached = int(-log_size(ratio) / math.log(2)) if ratio.is_finite() else 0
            is_falling = reached > depth + _GUARD
            depth = max(depth, reached)
            if not is_falling:
                break
    return depth


def sum_of_basis_squares(half: int) -> fmpq_poly:
    """The sum of T_j^2 for j <= half."""
    return fmpq_poly([half + 2, *[0, 1] * half], 2)


def absorbed(series: Sequence[Number]) -> list[tuple[Number, fmpq_poly]] | None:
    """The series as weighted squares of T_j and T_j +- T_(j+1), or None if a weight comes out negative."""
    # T_2j = 2 T_j^2 - T_0^2, and T_(2j+1) = 2 T_j T_(j+1) - T_0 T_1.
    beside: list[Any] = list(series[1::2])
    diagonal: list[Any] = [c * 2 for c in series[::2]]
    diagonal += [fmpq(0)] * (len(beside) + 1 - len(diagonal))
    for row in filter(None, (diagonal, beside)):
        row[0] = (row[0] - total_of(row[1:])) / 2
    terms = []
    for j, c in enumerate(beside):
        side = 1 if c > 0 else -1
        terms.append((c * side, fmpq_poly([1, side]).left_shift(j)))
        diagonal[j] -= c * side
        diagonal[j + 1] -= c * side
    terms += [(weight, fmpq_poly([1]).left_shift(j)) for j, weight in enumerate(diagonal)]
    return terms if all(weight >= 0 for weight in diagonal) else None
