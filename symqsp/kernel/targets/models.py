"""A function given by an expression, and its Taylor models."""

import operator
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import reduce

from flint import arb, arb_poly, arb_series, ctx, fmpq

from ..arithmetic import balls
from ..arithmetic.intervals import Interval
from ..arithmetic.poly import Poly
from ..arithmetic.signs import passes_descartes
from ..classes import Condition, at_least, at_most
from ..errors import InputError
from ..limits import afford, within, working_bits
from . import functions
from .expressions import Node, expand
from .functions import Singular, Value

_FOLDING = {"sum": operator.add, "product": operator.mul, **functions.FOLDING}
_UNARY = {"negate": operator.neg, "invert": functions.invert, **functions.UNARY}


@contextmanager
def series_length(length: int) -> Iterator[None]:
    """FLINT cuts every series at a global length."""
    before, ctx.cap = ctx.cap, length
    try:
        yield
    finally:
        ctx.cap = before


def _folded(node: Node) -> Node:
    """Work out the rational constants, so that the exponent in x^(6/3) is seen to be whole."""
    node = node._replace(arguments=tuple(map(_folded, node.arguments)))
    if node.arguments and all(argument.operation == "number" for argument in node.arguments):
        with suppress(InputError):
            return Node("number", value=expand(node)[0])
    return node


def _whole_exponent(node: Node) -> int | None:
    last = node.arguments[-1]
    is_whole = node.operation == "power" and last.operation == "number" and last.value.q == 1
    return int(last.value) if is_whole else None


def _domain_conditions(node: Node, span: Interval) -> Iterator[tuple[Node, Condition]]:
    """Each argument that must stay within a closed domain, and what that asks of it."""
    for argument in node.arguments:
        yield from _domain_conditions(argument, span)
    if node.operation in functions.EDGES and _whole_exponent(node) is None:
        lower, upper = functions.EDGES[node.operation]
        yield node.arguments[0], at_least(lower, span)
        if upper is not None:
            yield node.arguments[0], at_most(upper, span)


def _evaluate(node: Node, x: Value) -> Value:
    operation = node.operation
    if not node.arguments:
        return x if operation == "x" else arb.pi() if operation == "pi" else arb(node.value)
    first, *others = (_evaluate(argument, x) for argument in node.arguments)
    if operation in _FOLDING:
        result = reduce(_FOLDING[operation], others, first)
    elif operation in _UNARY:
        result = _UNARY[operation](first)
    elif operation == "T":
        result = functions.chebyshev_t(first, int(node.value))
    elif (count := _whole_exponent(node)) is not None:
        within("exponent", abs(count), "an exponent")
        result = functions.whole_power(first, count)
    else:
        result = functions.power(first, others[0])
    if not functions.head(result).is_finite():
        raise Singular
    return result


class Target:
    """Encloses an expression at the current precision. Each method raises Singular where it cannot."""

    def __init__(self, node: Node) -> None:
        self.node = _folded(node)

    def __call__(self, x: arb) -> arb:
        value: arb = _evaluate(self.node, x)
        return value

    def taylor(self, x: arb, step: fmpq, length: int) -> list[arb]:
        """The first coefficients of y -> f(x + step y), for every x in the ball."""
        afford(16 * length, ctx.prec, "a Taylor series and its working space")
        with series_length(length):
            series = _evaluate(self.node, arb_series([x, arb(step)], prec=length))
        if not isinstance(series, arb_series):
            return [series, *[arb(0)] * (length - 1)]
        coefficients = [series[k] for k in range(length)]
        if series.prec < length or not all(c.is_finite() for c in coefficients):
            raise Singular
        return coefficients

    def model(self, span: Interval, order: int) -> tuple[arb_poly, arb]:
        """A polynomial in the span's local coordinate, and a bound on what it leaves out.

        That is Lagrange's remainder. Order 0 is a plain enclosure, which needs no derivative.
        """
        whole = balls.hull(*span)
        if order == 0:
            return arb_poly([self(whole)]), arb(0)
        remainder = self.taylor(whole, span.radius, order + 1)[order]
        return arb_poly(self.taylor(arb(span.centre), span.radius, order)), abs(remainder)

    def is_defined_on(self, span: Interval) -> bool:
        """True only if no argument leaves its domain, so that cutting balls back loses nothing there."""
        for x in (*span, span.centre):
            self(arb(x))
        for node, condition in _domain_conditions(self.node, span):
            argument = Target(node)
            if not (argument(balls.hull(*span)) - condition.bound) * condition.side >= 0:
                f = argument.as_polynomial()
                if f is None or not passes_descartes(condition.margin(f), condition.region):
                    return False
        return True

    def reciprocal(self) -> "Target":
        return Target(Node("invert", (self.node,)))

    def as_polynomial(self) -> Poly | None:
        try:
            return Poly(expand(self.node))
        except InputError:
            return None


ONE = Target(Node("number", value=fmpq(1)))


def bits_on(span: Interval, bits: int) -> int:
    """`bits`, and enough more to tell the points of a short span apart."""
    return working_bits(bits + max(end.height_bits() for end in span))
