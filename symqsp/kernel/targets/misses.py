"""Local models of a polynomial's error against a target."""

from flint import arb, arb_poly, ctx, fmpq

from ..arithmetic.intervals import Interval
from ..arithmetic.pieces import Piece
from ..arithmetic.poly import Poly
from ..limits import afford, within
from .models import Target, bits_on


class ErrorModels:
    """Models of error/W - (p - f) and error/W + (p - f), for the target f and the weight W."""

    def __init__(self, p: Poly, target: Target, weight: Target, bits: int) -> None:
        self._target, self._allowance, self._bits = target, weight.reciprocal(), bits
        self._own = p.span
        self._monomials = p.local_monomials()

    def is_defined_on(self, span: Interval) -> bool:
        with ctx.workprec(bits_on(span, self._bits)):
            return self._target.is_defined_on(span) & self._allowance.is_defined_on(span)

    def pieces(self, span: Interval, order: int, scale: int, error: fmpq) -> list[Piece]:
        bits, degree = bits_on(span, self._bits), max(self._monomials.degree(), 0)
        within("precision", abs(scale) // 8, "the scale of a model")
        afford(degree + order + 1, bits + 3 * degree + abs(scale), "the model of the error")
        with ctx.workprec(bits):
            (f, f_rest), (room, room_rest) = (g.model(span, order) for g in (self._target, self._allowance))
        local = Interval(*map(self._own.local, span)) if self._own else span
        with ctx.workprec(bits + 3 * degree):  # the monomial coefficients cancel
            p = arb_poly(self._monomials.numer())(arb_poly([arb(local.centre), arb(local.radius)]))
            miss, unit = p * (1 / arb(self._monomials.denom())) - f, arb(2) ** scale
            rest = (f_rest + room_rest * abs(error)) * unit + 1
            margins = ((room * arb(error) + miss * side) * unit for side in (-1, 1))
            return [Piece.from_balls(margin.coeffs(), rest, span) for margin in margins]
