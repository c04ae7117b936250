"""Taylor models of a polynomial's error against a target, on one segment at a time.

The weighted error is at most e where |p - f| <= e/W. A segment with few ripples of p gets one model of each
margin. One with many is handed to `arcs.py`. See docs/rounding.md, under "Models in x" and "Long segments".
"""

from functools import cached_property
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq

from ..arithmetic import balls
from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.grid import FINEST_BITS
from ..arithmetic.intervals import Interval
from ..arithmetic.local import LocalModels
from ..arithmetic.numbers import log2
from ..arithmetic.pieces import Piece
from ..arithmetic.poly import Poly
from ..arithmetic.trees import decide
from ..exact.constants import Real
from ..limits import afford, within
from ..memory import remembered
from ..progress import track
from .arcs import Arc, Band
from .models import Target, bits_on

_WORTH_DOUBLES = 2000  # a degree past which a grid in integers takes a noticeable time
_DOUBLE_SCALE = 56  # beside the size of p; a search's scale has about 18 bits to spare, and doubles hold 40
_SPARE_BITS = 4  # for the growth of a model just beyond its segment, where the stencil samples it


class Stretch(NamedTuple):
    """The target has `order` Taylor coefficients on `span`, and the margins are scaled by 2^scale."""

    span: Interval
    order: int
    scale: int
    tightened: bool = False  # see `Target.taylor`


class ErrorModels:
    """Models of error/W - (p - f) and error/W + (p - f), for the target f and the weight W."""

    def __init__(self, p: Poly, target: Target, weight: Target, bits: int) -> None:
        self._target, self._bits = target, bits
        self._inverse_weight = weight.reciprocal()
        self._local, self._in_doubles = LocalModels(p), LocalModels(p, in_doubles=True)
        self._identity = (p.span, p, vars(target), vars(weight), bits)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ErrorModels) and self._identity == other._identity

    def is_defined_on(self, span: Interval, within: tuple[Real, Real]) -> bool:
        with ctx.workprec(bits_on(span, self._bits)):
            return self._target.is_defined_on(span, within) & self._inverse_weight.is_defined_on(span, within)

    def pieces(self, stretch: Stretch, error: fmpq, local: LocalModels | None = None) -> list[Piece]:
        span, order, scale, tightened = stretch
        bits = bits_on(span, self._bits)
        within("precision", abs(scale) // 8, "the scale of a model")
        afford(order + 1, bits + abs(scale), "the model of the error")
        with ctx.workprec(bits):
            f, f_remainder = self._target.model(span, order, tightened)
            inverse_weight, weight_remainder = self._inverse_weight.model(span, order, tightened)
        p, p_remainder = (local or self._local).on(span, bits, scale)
        afford(len(p), bits + abs(scale), "the model of the error")
        with ctx.workprec(bits + 3 * len(p)):
            residual, unit = p - f, arb(2) ** scale
            remainder = (p_remainder + f_remainder + weight_remainder * abs(error)) * unit + 1
            margins = ((inverse_weight * arb(error) + residual * side) * unit for side in (-1, 1))
            return [Piece.from_balls(margin.coeffs(), remainder, span) for margin in margins]

    def _locals(self, stretch: Stretch) -> list[LocalModels]:
        """Those to try in turn. Doubles come first if they are likely to do; any guess is valid."""
        if self._local.p.degree > _WORTH_DOUBLES and stretch.scale + self._size_bits <= _DOUBLE_SCALE:
            return [self._in_doubles, self._local]
        return [self._local]

    @cached_property
    def _size_bits(self) -> int:
        return log2(l1_norm(self._local.p.terms))

    def failures(self, stretch: Stretch, error: fmpq) -> list[fmpq | None]:
        """Nothing if the error holds; otherwise points where it fails, or None if the models cannot tell."""
        for local in self._locals(stretch):
            found = self._failures(stretch, error, local)
            if all(point is not None for point in found):
                break
        return found

    def _failures(self, stretch: Stretch, error: fmpq, local: LocalModels) -> list[fmpq | None]:
        with ctx.workprec(bits_on(stretch.span, self._bits)):
            along_arc = self._along_arc(stretch, error, local)
            if along_arc:
                arc, band, bits = along_arc
                return list(arc.failures(band, bits))
        outcomes = (decide([piece], stretch.span) for piece in self.pieces(stretch, error, local))
        return [each if isinstance(each, fmpq) else None for each in outcomes if each is not True]

    def is_long(self, stretch: Stretch, error: fmpq) -> bool:
        """Whether the stretch is settled cell by cell, so that it may hold any number of p's ripples."""
        with ctx.workprec(bits_on(stretch.span, self._bits)):
            return self._along_arc(stretch, error, self._locals(stretch)[0]) is not None

    def _along_arc(self, stretch: Stretch, error: fmpq, local: LocalModels) -> tuple[Arc, Band, int] | None:
        span, order, scale, tightened = stretch
        within("precision", abs(scale) // 8, "the scale of a model")
        afford(order + 1, ctx.prec, "the model of the error")
        grid = local.grid_for(span, scale)
        if grid is None:
            return None
        arc = Arc(grid, span, self._bits)
        bits = max(scale + grid.peak.bit_length() - grid.scale, 0)
        if not arc.is_long_for(order, bits):
            return None
        f, f_remainder = self._target.model(span, order, tightened)
        inverse_weight, weight_remainder = self._inverse_weight.model(span, order, tightened)
        half_width = inverse_weight * arb(error)
        terms = [*f.coeffs(), *half_width.coeffs()]
        # Only the midpoints are kept, so the radii join the remainder.
        remainder = sum((term.rad() for term in terms), f_remainder + weight_remainder * abs(error))
        bits = max(bits, scale + log2(balls.upper(sum(map(abs, terms), arb(0))))) + _SPARE_BITS
        if bits > FINEST_BITS or not arc.is_long_for(order, bits):
            return None
        return arc, Band(_midpoints(f), _midpoints(half_width), remainder), bits


def _midpoints(f: arb_poly) -> arb_poly:
    return arb_poly([term.mid() for term in f.coeffs()])


@remembered
def unproved_segments(
    models: ErrorModels, stretches: list[Stretch], error: fmpq
) -> list[tuple[Interval, fmpq | None]]:
    """The stretches where the error is not shown to hold, each with a point that fails if one is seen."""
    return [
        (stretch.span, point)
        for stretch in track(stretches, "bounding the error")
        for point in models.failures(stretch, error)
    ]
