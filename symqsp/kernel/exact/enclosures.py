"""Balls round expressions that have no variable, and that are known to be defined."""

from collections.abc import Iterator, Sequence
from typing import cast

from flint import arb, ctx

from ..limits import working_bits
from ..targets.expressions import Node
from ..targets.functions import Singular
from ..targets.roots import ROOT_OF
from ..targets.values import apply, evaluate

FIRST_BITS = 128


def precisions(bits: int = FIRST_BITS) -> Iterator[int]:
    """Ever higher ones. It ends only by LimitExceeded."""
    while True:
        yield working_bits(bits)
        bits *= 2


def balls_of(nodes: Sequence[Node], bits: int) -> list[arb]:
    """At this working precision. A ball is NaN where that is too low to stay clear of a pole."""
    known: dict[int, arb] = {}  # coefficients share their atoms
    found = []
    with ctx.workprec(bits):
        for node in nodes:
            try:
                found.append(_ball(node, known))
            except Singular:
                found.append(arb.nan())
    return found


def _ball(node: Node, known: dict[int, arb]) -> arb:
    if node.operation == "number":
        return arb(node.value)
    if not node.arguments:
        return cast(arb, evaluate(node, arb.nan()))
    if id(node) not in known and node.operation == ROOT_OF:
        known[id(node)] = evaluate(node, arb.nan())
    elif id(node) not in known:
        known[id(node)] = apply(node, [_ball(argument, known) for argument in node.arguments])
    return known[id(node)]


def ball_of(node: Node, bits: int) -> arb:
    return balls_of([node], bits)[0]


def certain_sign(ball: arb) -> int | None:
    if ball > 0:
        return 1
    if ball < 0:
        return -1
    return 0 if ball.is_zero() else None


def size_bits(ball: arb) -> int:
    """About the binary logarithm of its centre; 0 for 0."""
    mantissa, exponent = ball.mid().man_exp()
    return int(exponent) + mantissa.bit_length()
