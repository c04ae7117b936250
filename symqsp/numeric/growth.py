"""Grows the subdivision trees that the kernel replays.

Each piece is halved until one of the kernel's tests passes on it, or until its model is seen to be negative.
"""

from collections.abc import Iterable

from flint import arb, arb_poly, ctx, fmpq, fmpz

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import power_of_two
from ..kernel.arithmetic.pieces import Piece
from ..kernel.arithmetic.trees import MOST_UNSETTLED, Tree
from .rationals import round_to

# A stored leaf must pass with this many times its slack to spare, so that a checker whose models round
# differently accepts it too.
SAFETY = 8
# Descartes' test is dear, and pays only on growth through many orders of magnitude: this many bits.
_STEEP_BITS = 300


class TooDeep(Exception):
    """A tree would need a shorter piece than its caller allows."""


def convex_anchor(piece: Piece, tolerance: fmpz | None = None) -> fmpq | None:
    """A short point near the bottom of a clearly convex model, by Newton's method; None if not convex.

    The model there is within `tolerance` of its minimum, or by default within a quarter of its own size.
    """
    model = piece.model
    if model[2] <= piece.slack:
        return None
    curvature = piece.curvature()
    if 8 * curvature <= model[2]:
        return None
    finest = (curvature.bit_length() - piece.slack.bit_length()) // 2 + 8
    with ctx.workprec(piece.bits):
        value = arb_poly(model)
        first = value.derivative()
        second, y = first.derivative(), fmpq(0)
        for step in range(finest.bit_length() + 8):
            slope = first(arb(y)).mid()
            allowed = arb(tolerance) if tolerance else (abs(value(arb(y)).mid()) / 4).max(arb(piece.slack))
            if slope * slope <= allowed * 2 * curvature or (abs(y) == 1 and slope * y <= 0):
                break
            unit = power_of_two(-min(8 << step, finest))
            y = round_to(y - balls.midpoint(slope / second(arb(y)).mid()), unit)
            y = max(fmpq(-1), min(fmpq(1), y))
    return y


def grow_tree(
    pieces: Iterable[Piece], window: Interval, safety: int = SAFETY, shortest: fmpq | int = 0
) -> Tree | fmpq | None:
    """A tree proving the modelled function positive in `window`, or a point where it is negative.

    None means that the models are too coarse to tell. No piece is halved whose radius is below `shortest`.
    """
    moves: list[str] = []
    anchors: list[fmpq] = []
    unsettled = 0
    for root in pieces:
        waiting = [root]
        while waiting:
            piece = waiting.pop()
            spare, centre = safety * piece.slack, piece.model[0]
            if _clearly_outside(piece, window):
                moves.append("o")
                continue
            swing = piece.swing()
            if centre - swing > spare:
                moves.append("d")
                continue
            if centre < -spare and window.holds(piece.span.centre):
                return piece.span.centre
            if centre > spare << _STEEP_BITS and piece.passes_descartes(spare):
                moves.append("b")
                continue
            anchor, is_unresolved = convex_anchor(piece), swing <= spare
            if anchor is not None:
                if (piece.convex_bound(anchor) or 0) > spare:
                    moves.append("c")
                    anchors.append(anchor)
                    continue
                if window.holds(piece.span.at(anchor)):
                    bottom = balls.midpoint(piece.value(anchor))
                    if bottom < -spare:
                        return piece.span.at(anchor)
                    is_unresolved |= bottom <= spare  # halving cannot tell this dip from 0 either
            if is_unresolved:
                unsettled += 1
                if unsettled > MOST_UNSETTLED:
                    return None
                continue
            if piece.span.radius < shortest:
                raise TooDeep
            moves.append("s")
            waiting.extend(reversed(piece.halves()))
    return None if unsettled else Tree("".join(moves), anchors)


def _clearly_outside(piece: Piece, window: Interval) -> bool:
    if not piece.outside(window):
        return False
    spare = piece.span.radius / 64
    return piece.outside(Interval(window.lower - spare, window.upper + spare))
