"""Local models of a polynomial's error against a target."""

from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..arithmetic.intervals import Interval
from ..arithmetic.local import LocalModels
from ..arithmetic.pieces import Piece
from ..arithmetic.poly import Poly
from ..arithmetic.trees import Tree, grow_tree
from ..limits import afford, within
from ..memory import remembered
from ..progress import track
from .models import Target, bits_on


class Stretch(NamedTuple):
    """The target has `order` Taylor coefficients on `span`, and the margins are scaled by 2^scale."""

    span: Interval
    order: int
    scale: int


class ErrorModels:
    """Models of error/W - (p - f) and error/W + (p - f), for the target f and the weight W."""

    def __init__(self, p: Poly, target: Target, weight: Target, bits: int) -> None:
        self._target, self._allowance, self._bits = target, weight.reciprocal(), bits
        self._local, self._identity = LocalModels(p), (p.span, p, vars(target), vars(weight), bits)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ErrorModels) and self._identity == other._identity

    def is_defined_on(self, span: Interval) -> bool:
        with ctx.workprec(bits_on(span, self._bits)):
            return self._target.is_defined_on(span) & self._allowance.is_defined_on(span)

    def pieces(self, span: Interval, order: int, scale: int, error: fmpq) -> list[Piece]:
        bits = bits_on(span, self._bits)
        within("precision", abs(scale) // 8, "the scale of a model")
        afford(order + 1, bits + abs(scale), "the model of the error")
        with ctx.workprec(bits):
            (f, f_rest), (room, room_rest) = (g.model(span, order) for g in (self._target, self._allowance))
        p, p_rest = self._local.on(span, bits, scale)
        afford(len(p), bits + abs(scale), "the model of the error")
        with ctx.workprec(bits + 3 * len(p)):
            miss, unit = p - f, arb(2) ** scale
            rest = (p_rest + f_rest + room_rest * abs(error)) * unit + 1
            margins = ((room * arb(error) + miss * side) * unit for side in (-1, 1))
            return [Piece.from_balls(margin.coeffs(), rest, span) for margin in margins]


@remembered
def doubts(models: ErrorModels, stretches: list[Stretch], error: fmpq) -> list[tuple[Interval, fmpq | None]]:
    """The stretches where the error is not shown to hold, each with a point that fails if one is seen."""
    return [
        (stretch.span, outcome)
        for stretch in track(stretches, "bounding the error")
        for piece in models.pieces(*stretch, error)
        if not isinstance(outcome := grow_tree([piece], stretch.span, 1), Tree)
    ]
