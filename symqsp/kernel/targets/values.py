"""Evaluates an expression, operation by operation, on a ball or on a power series of balls."""

import operator
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce

from flint import arb, ctx

from ..limits import within
from . import functions
from .expressions import Node
from .functions import Singular, Value
from .roots import ROOT_OF, real_root
from .table import CONSTANTS, FOLDING

_FOLDING = {"sum": operator.add, "product": operator.mul, **FOLDING}
_UNARY = {"negate": operator.neg, "invert": functions.invert}


@contextmanager
def series_length(length: int) -> Iterator[None]:
    """FLINT cuts every series at a global length."""
    before, ctx.cap = ctx.cap, length
    try:
        yield
    finally:
        ctx.cap = before


def whole_exponent(node: Node) -> int | None:
    if node.operation != "power":
        return None
    last = node.arguments[-1]
    return int(last.value) if last.operation == "number" and last.value.q == 1 else None


def is_continuous(node: Node) -> bool:
    """Whether the node's own operation is, wherever it is defined."""
    function = node.function
    return function is None or function.is_continuous


def evaluate(node: Node, x: Value) -> Value:
    if node.operation == ROOT_OF:
        return real_root((c.value for c in node.arguments), int(node.value))
    if node.arguments:
        return apply(node, [evaluate(argument, x) for argument in node.arguments])
    if node.operation in CONSTANTS:
        return CONSTANTS[node.operation]()
    return x if node.operation == "x" else arb(node.value)


def apply(node: Node, values: Sequence[Value]) -> Value:
    """The node's own operation, on these values of its arguments."""
    operation, (first, *others) = node.operation, values
    count = whole_exponent(node) if operation == "power" else None
    if operation in _FOLDING:
        result = reduce(_FOLDING[operation], others, first)
    elif operation in _UNARY:
        result = _UNARY[operation](first)
    elif operation == "T":
        result = functions.chebyshev_t(first, int(node.value))
    elif operation == ROOT_OF:
        result = evaluate(node, first)
    elif function := node.function:
        result = function.real(first)
    elif count is not None:
        within("exponent", abs(count), "an exponent")
        result = functions.whole_power(first, count)
    else:
        result = functions.power(first, others[0])
    if not functions.head(result).is_finite():
        raise Singular
    return result
