"""Two rounded squares and a little slack, which prove a series positive by one expansion.

With s the slack and n the degree made even, f - squares - s (2 + T_n) has coefficients whose moduli add up to
at most s. That suffices, because |T_k| <= 2 + T_n everywhere for k <= n. On [-1, 1] n can be taken as 0.
"""

from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from ..kernel.arithmetic.chebyshev import height, l1_norm
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.arithmetic.numbers import log2, power_of_two, round_down
from ..kernel.arithmetic.poly import Poly, X
from ..numeric.polynomials import rounded_to
from ..positivity.charts import Chart
from ..positivity.extremes import locate_minimum
from .attempts import attempts, deepest_dip
from .outer import OuterFactor
from .roots import Roots
from .two_squares import half_product, root_of_size

_FIRST_DEPTH = 6  # bits by which the first slack on the whole line lies below the least value


class SlackSquares(NamedTuple):
    """The squares are u^2 + v^2 on the whole line, and u^2 + (1 - t^2) v^2 on [-1, 1]."""

    u: Poly
    v: Poly
    slack: fmpq


def least_value(f: Poly, resolution: fmpq | int = 0) -> fmpq:
    """About the least value on [-1, 1]. Unless a `resolution` is given, it must not be 0."""
    return locate_minimum(Chart(f, SYMMETRIC), 1, 1, fmpq(0), resolution)[1] if f.degree else f.terms[0]


def _bits_for(f: Poly, slack: fmpq) -> int:
    return log2(l1_norm(f.terms) / slack) + 2 * f.degree.bit_length() + 32


def _shortened(f: Poly, u: fmpq_poly, v: fmpq_poly, slack: fmpq) -> tuple[Poly, Poly]:
    """Rounded as far as the slack allows."""
    size = l1_norm(u) + l1_norm(v)
    unit = power_of_two(log2(slack / size) - f.degree.bit_length() - 5)
    return rounded_to(Poly(u, SYMMETRIC), unit), rounded_to(Poly(v, SYMMETRIC), unit)


def squares_on_interval(f: Poly, most_slack: fmpq | None = None) -> SlackSquares:
    """For a series that is positive on [-1, 1], by Fejer and Riesz's factorisation.

    With `most_slack`, which f exceeds throughout, the squares come that near to f.
    """
    if most_slack is None:
        slack = round_down(f.terms[0] / 3, 3)
        if l1_norm((f - 3 * slack).terms) <= slack:  # the constant term is enough, with no squares
            return SlackSquares(f * 0, f * 0, slack)
    slack = round_down((most_slack or least_value(f)) / 6, 1)  # so f - 3 slack keeps half its least value
    root = root_of_size(f)
    outer = OuterFactor.of_series((f - 3 * slack) / root**2)
    half = (f.degree + 1) // 2
    precisions = attempts(_bits_for(f, slack), height(f.terms), "pair of squares")
    while True:
        bits = next(precisions)
        b = outer.to(bits)
        # z^-half b(z) has the real part u(t), and the imaginary part sin(theta) v(t).
        u = [b[half], *(b[half + k] + b[half - k] for k in range(1, half + 1))]
        v = [fmpz(0)] * (half + 2)
        for k in range(half, 0, -1):  # sin(k theta)/sin(theta) is 2 T_(k-1) + 2 T_(k-3) + ..., but T_0 once
            v[k - 1] = v[k + 1] + 2 * (b[half + k] - b[half - k])
        v[0] //= 2
        unit = root * power_of_two(-bits)
        first, second = _shortened(f, fmpq_poly(u) * unit, fmpq_poly(v) * unit, slack)
        if l1_norm((f - first * first - second * second * (1 - X * X) - 3 * slack).terms) <= slack:
            return SlackSquares(first, second, slack)


def squares_on_line(f: Poly) -> SlackSquares:
    """For a series that is positive everywhere. Too much slack would make it negative, so that shrinks."""
    if f.degree == 0:
        return squares_on_interval(f)
    root = root_of_size(f)
    ceiling = Poly(fmpq_poly([1]).left_shift(f.degree) + 2, SYMMETRIC)
    most = min(least_value(f), f.terms.leading_coefficient())
    depths = attempts(_FIRST_DEPTH, deepest_dip(f.terms), "pair of squares")
    roots = Roots((f - ceiling * most * power_of_two(-_FIRST_DEPTH)).terms)
    while True:
        slack = round_down(most * power_of_two(-next(depths)), 1)
        rest = (f - ceiling * slack).terms / root**2
        bits = _bits_for(f, slack)
        u, v = half_product(rest, roots.of(rest, bits), bits)
        first, second = _shortened(f, u * root, v * root, slack)
        if l1_norm((f - first * first - second * second - ceiling * slack).terms) <= slack:
            return SlackSquares(first, second, slack)
