"""A Chebyshev series at any precision, for searches that need its value at thousands of points."""

import math

from flint import arb, arb_poly, ctx, fmpq_poly

from ..kernel.arithmetic.cells import Layout, cell_models
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ..kernel.arithmetic.poly import Poly

_CANCELLED = 1.3  # bits for each degree, by which the monomial coefficients exceed the values
_GUARD = 32  # bits


class PreciseSeries:
    """Its values on [-1, 1] are good to about 2^-bits of its size, and beyond that of its growth."""

    def __init__(self, terms: fmpq_poly, bits: int) -> None:
        self._terms, self._bits = terms, bits + _GUARD
        self._degree = max(terms.degree(), 0)
        layout = Layout.choose(terms, bits)
        self._cells = layout.cells if self._degree > layout.order else 0  # or else monomials are as short
        if self._cells:
            self._bits += 3 * self._degree // self._cells  # the terms of a cell's model cancel
            with ctx.workprec(self._bits):
                unit = arb(2) ** -layout.scale
                self._models = [arb_poly(piece.model) * unit for piece in cell_models(terms, layout, UNIT)]
                self._per_angle = 2 * self._cells / arb.pi()
                self._outer = arb_poly(terms)
        else:
            self._bits += math.ceil(_CANCELLED * self._degree)
            with ctx.workprec(self._bits):
                self._monomials = arb_poly(Poly(terms, SYMMETRIC).monomials())

    def __call__(self, u: arb) -> arb:
        """The value at the ball's midpoint."""
        u, before, ctx.prec = u.mid(), ctx.prec, self._bits  # `workprec` would take a third of the time
        try:
            return self._value(u).mid()
        finally:
            ctx.prec = before

    def _value(self, u: arb) -> arb:
        if not self._cells:
            return self._monomials(u)
        if -1 <= u <= 1:
            position = (u.acos() * self._per_angle).mid()
            cell = round(float(position) / 2)
            return self._models[cell](position - 2 * cell)
        w = u + (u * u - 1).sqrt() * u.sgn()  # T_k(u) is the mean of w^k and w^-k
        return (self._outer(w) + self._outer(1 / w)) / 2
