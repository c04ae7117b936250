"""Encloses an expression around a point c where a part of it, such as x log(x), only tends to 0.

With t = |x - c| and l = -1/log(t), the modulus of each part is kept as t^a l^b u, for some u in a ball.
See docs/document.md, under "Limits and tangencies".
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from flint import arb, fmpq

from . import functions
from .expressions import Node
from .functions import Singular
from .germs import Neighbourhood
from .values import apply, evaluate, is_continuous

_ZERO = fmpq(0)


class Size(NamedTuple):
    a: fmpq
    b: fmpq
    u: arb


class Subterm(NamedTuple):
    """`value` is given only if the part has a limit at c, and encloses that too."""

    value: arb | None
    size: Size


def enclose(node: Node, near: Neighbourhood) -> arb:
    value = _part(node, near).value
    if value is None or not value.is_finite():
        raise Singular
    return value


def _part(node: Node, near: Neighbourhood) -> Subterm:
    with suppress(Singular):
        order, _, (g, *_) = near.germ(node).without_zeros()
        value = g * functions.whole_power(near.offset, order) if order >= 0 else None
        return Subterm(value, Size(fmpq(order), _ZERO, abs(g)))
    if not node.arguments:  # the number 0, whose zeros never end
        value = evaluate(node, near.ball)
        return Subterm(value, Size(_ZERO, _ZERO, abs(value)))
    parts, reach = [_part(argument, near) for argument in node.arguments], near.offset.abs_upper()
    try:
        return _combine(node, parts, reach)
    except Singular:
        if node.operation != "power":
            raise
    exponent = _combine(Node("product"), [parts[1], _combine(Node("log"), parts[:1], reach)], reach)
    return _combine(Node("exp"), [exponent], reach)


def _combine(node: Node, parts: Sequence[Subterm], reach: arb) -> Subterm:
    value = None
    if is_continuous(node) and all(part.value is not None for part in parts):
        with suppress(Singular):
            value = apply(node, [part.value for part in parts])
    try:
        size = _size(node, [part.size for part in parts], reach)
    except Singular:
        if value is None:
            raise
        size = Size(_ZERO, _ZERO, abs(value))
    if value is None and size[:2] > (_ZERO, _ZERO):
        value = size.u * _within(size.a, size.b, reach)
    return Subterm(value, size)


def _size(node: Node, sizes: Sequence[Size], reach: arb) -> Size:
    operation, (a, b, u) = node.operation, sizes[0]
    function = node.function
    if operation == "negate":
        return sizes[0]
    if operation == "product":
        a, b = sum((s.a for s in sizes), _ZERO), sum((s.b for s in sizes), _ZERO)
        return Size(a, b, math.prod((s.u for s in sizes), start=arb(1)))
    if operation == "sum":
        (a, b, u), *smaller = sorted(sizes, key=lambda size: size[:2])
        return Size(a, b, abs(sum((s.u * _within(s.a - a, s.b - b, reach) for s in smaller), u)))
    if function and function.log_of_base and a and not b and u > 0:
        factor = abs(u.log() * _within(_ZERO, fmpq(1), reach) - a)
        return Size(_ZERO, fmpq(-1), factor / function.log_of_base())
    if operation == "invert":
        return Size(-a, -b, apply(node, [u]))
    if function and function.modulus_power is not None:
        power = function.modulus_power
        return Size(a * power, b * power, apply(node, [u]))
    if operation == "power" and node.arguments[1].operation == "number":
        power = node.arguments[1].value
        return Size(a * power, b * power, apply(node, [u, arb(power)]))
    raise Singular


def _within(a: fmpq, b: fmpq, reach: arb) -> arb:
    """A ball that holds t^a l^b and its negative, for 0 < t <= reach. It needs (a, b) >= (0, 0)."""
    if a == b == 0 or reach.is_zero():
        return arb(0, int(a == b == 0))
    log = -reach.log()
    if not (log > 0 and a * log + b > 0):  # so that t^a l^b increases all the way
        raise Singular
    return arb(0, ((-a * log).exp() * log ** arb(-b)).abs_upper())
