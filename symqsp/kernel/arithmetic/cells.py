"""Taylor models of a Chebyshev series in the angle, for all cells at once by a few ball DFTs.

With t = cos(pi s) a series is the cosine sum F(s) = sum c_k cos(pi k s). Cell i is centred on s = i/N
and has radius 1/(2N), so the j-th Taylor coefficients of all cells are one DFT of c_k k^j.
"""

import math
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from ..limits import afford, working_bits
from ..memory import remembered
from ..progress import track
from . import balls
from .chebyshev import l1_norm, scaled_integers
from .intervals import UNIT, Interval
from .numbers import log2, power_of_two
from .pieces import Piece


class Layout(NamedTuple):
    """`cells` + 1 models of 2^scale F, each with `order` Taylor coefficients."""

    cells: int
    order: int
    scale: int

    @classmethod
    def choose(cls, series: fmpq_poly, bits: int) -> "Layout":
        """A layout whose models resolve the series to about 2^-bits of its size."""
        degree = max(series.degree(), 1)
        cells = 1 << (degree * 12 // (bits + 12)).bit_length()
        reach, order, term = math.pi * degree / (2 * cells), 0, 0.0
        while term > -bits:
            order += 1
            term += math.log2(reach / order)
        return cls(cells, order, bits - log2(l1_norm(series)))


def angle_window(domain: Interval, part: Interval, bits: int) -> Interval:
    """An interval of s that holds the angle of every x in `part`, a subinterval of `domain`."""
    first, last = UNIT
    with ctx.workprec(working_bits(bits) + 64 + max(domain.local(end).height_bits() for end in part)):
        if part.upper < domain.upper:
            first = balls.lower(arb(domain.local(part.upper)).acos() / arb.pi())
        if part.lower > domain.lower:
            last = balls.upper(arb(domain.local(part.lower)).acos() / arb.pi())
    return Interval(first, last)


@remembered
def cell_models(series: fmpq_poly, layout: Layout, window: Interval) -> list[Piece]:
    """The models of the cells that meet `window`, in order. All of them together cover 0 <= s <= 1."""
    cells, order, scale = layout
    degree, norm = max(series.degree(), 0), l1_norm(series)
    # The terms of a Taylor series can be e^reach times larger than their sum.
    bits = max(scale + log2(norm), 0) + 3 * degree // cells + 2 * (degree + cells).bit_length() + 32
    working_bits(max(bits, abs(scale) // 8, 4 * order))
    afford((cells + 1) * (order + 16), bits + 256, "the Taylor models")  # with Python's share
    afford(degree + 1, bits + order * degree.bit_length(), "the Taylor models")
    spans = {i: Interval(fmpq(2 * i - 1, 2 * cells), fmpq(2 * i + 1, 2 * cells)) for i in range(cells + 1)}
    rows: dict[int, list[arb]] = {
        i: [] for i, span in spans.items() if span.upper >= window.lower and span.lower <= window.upper
    }
    guard = degree.bit_length() + 1  # rounding the coefficients then costs under 1 in all
    moment = scaled_integers(series, scale + guard)
    with ctx.workprec(bits):
        radius = arb.pi() / (2 * cells)
        factor = arb(power_of_two(-guard))
        for j in track(range(order), "Taylor models"):
            # The DFT gives sum c_k k^j exp(-i k theta); the j-th derivative is Re of (-i)^j times it.
            sums = acb.dft(_folded(moment, 2 * cells))
            signed = -factor if j % 4 >= 2 else factor
            for i, row in rows.items():
                row.append((sums[i].imag if j % 2 else sums[i].real) * signed)
            moment = moment.derivative().left_shift(1)
            factor *= radius / (j + 1)
        # Lagrange's remainder: the derivative of order m is at most sum |c_k| k^m.
        remainder = factor * l1_norm(fmpq_poly(moment)) + 1
        return [Piece.from_balls(row, remainder, spans[i]) for i, row in rows.items()]


def _folded(f: fmpz_poly, period: int) -> list[acb]:
    """The coefficients of f modulo z^period - 1."""
    while len(f) > period:
        cut = -(-len(f) // (2 * period)) * period
        f = f.truncate(cut) + f.right_shift(cut)
    return [*map(acb, f.coeffs()), *[acb(0)] * (period - len(f))]
