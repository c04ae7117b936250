"""A Laurent polynomial as a function of the angle: its Taylor models, and the moments of weighted points."""

import math
from collections.abc import Sequence

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq

from ..errors import require
from ..limits import afford, working_bits
from . import balls
from .circle import CirclePoly
from .intervals import Interval

_LONGEST_REACH = 32  # radians that the fastest wave may turn within a model, whose terms grow as exp of it
_CANCELLED_BITS = 64  # more than that growth takes


class AngleModels:
    """Models of P(exp(i theta)). One transform gives one Taylor coefficient at all of the cells' centres."""

    def __init__(self, p: CirclePoly, bits: int) -> None:
        self._powers = range(p.lowest_power, p.lowest_power + p.width + 1)
        self._frequency = max(abs(self._powers[0]), abs(self._powers[-1]), 1)
        self._cells = 1 << (self._frequency // 2).bit_length()
        self._bits = working_bits(bits + _CANCELLED_BITS + self._frequency.bit_length())
        self._norm = p.l1_norm()
        self._rows: list[list[acb]] = []
        with ctx.workprec(self._bits):
            real, imag = p.real.terms, p.imag.terms
            self._terms = [acb(real[k], imag[k]) for k in range(p.width + 1)]

    def _add_row(self) -> None:
        """Row j has the sum of c_k (ik)^j/j! z^k, at each centre z."""
        afford(2 * self._cells * (len(self._rows) + 1), self._bits, "the Taylor models")
        folded = [acb(0)] * self._cells
        for k, term in zip(self._powers, self._terms, strict=True):
            folded[-k % self._cells] += term  # FLINT's transform has the minus sign
        self._rows.append(acb.dft(folded))
        factor = acb(0, fmpq(1, len(self._rows)))
        self._terms = [term * factor * k for k, term in zip(self._powers, self._terms, strict=True)]

    def on(self, span: Interval, scale: int) -> tuple[acb_poly, arb]:
        """A model in y, where theta = span.at(y), and a bound of about 2^-scale on its error for |y| <= 1."""
        with ctx.workprec(working_bits(self._bits + span.centre.height_bits())):
            step = 2 * arb.pi() / self._cells
            cell = balls.midpoint(span.centre / step + 0.5).floor()
            offset = span.centre - cell * step
            reach = ((abs(offset) + span.radius) * self._frequency).abs_upper()
            require(reach < _LONGEST_REACH, "a segment is too long for the degree")
            # Lagrange's remainder: the derivative of order m is at most frequency^m times the norm.
            order, remainder = 1, self._norm * reach
            while not remainder < arb(2) ** -scale:
                order += 1
                remainder *= reach / order
            while len(self._rows) < order:
                self._add_row()
            about_centre = acb_poly([row[int(cell % self._cells)] for row in self._rows[:order]])
            return about_centre(acb_poly([offset, arb(span.radius)])), remainder


def moments(angles: Sequence[fmpq], weights: Sequence[acb], powers: range) -> list[acb]:
    """The sum of weight times exp(i k angle), for each power k. One matrix product gives them all."""
    stride = math.isqrt(len(powers)) + 1
    afford(4 * stride * (len(angles) + stride), ctx.prec + stride, "the moments of a lower bound")
    # Each multiplication on the circle widens a complex ball by half a bit.
    with ctx.workprec(working_bits(ctx.prec + stride)):
        coarse, fine = [], []
        for angle, weight in zip(angles, weights, strict=True):
            z, far, first = (acb(0, angle * k).exp() for k in (1, stride, powers.start))
            coarse.append(_geometric(weight * first, far, stride))
            fine.append(_geometric(acb(1), z, stride))
        found: list[acb] = (acb_mat(coarse).transpose() * acb_mat(fine)).entries()
    return found[: len(powers)]


def _geometric(first: acb, ratio: acb, count: int) -> list[acb]:
    terms = [first]
    for _ in range(count - 1):
        terms.append(terms[-1] * ratio)
    return terms
