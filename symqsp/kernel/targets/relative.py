"""Divides the target's zeros out of an error whose weight is unbounded at them.

With Z the product of x - c over the zeros, |W| |f - Z q| = |Z W| |f/Z - q|.
See docs/document.md, under "Relative error".
"""

import math
from collections.abc import Sequence

from flint import fmpq

from ..arithmetic.poly import Poly, X
from .expressions import Node


def common_factor(zeros: Sequence[fmpq]) -> Poly:
    return math.prod((X - c for c in zeros[1:]), start=X - zeros[0])


def divided(target: Node, weight: Node, zeros: Sequence[fmpq]) -> tuple[Node, Node]:
    """f/Z and |Z W|."""
    factors = tuple(Node("sum", (Node("x"), Node("number", value=-c))) for c in zeros)
    quotient = Node("product", (target, *(Node("invert", (factor,)) for factor in factors)))
    return quotient, Node("abs", (Node("product", (unsigned(weight), *factors)),))


def unsigned(node: Node) -> Node:
    """An expression of the same modulus, with no `abs` around its factors to hide their zeros."""
    if node.operation == "abs":
        return unsigned(node.arguments[0])
    if node.operation in ("product", "invert"):
        return node._replace(arguments=tuple(map(unsigned, node.arguments)))
    if node.operation == "power" and _is_whole(node.arguments[1]):
        return node._replace(arguments=(unsigned(node.arguments[0]), node.arguments[1]))
    return node


def _is_whole(node: Node) -> bool:
    size = node.arguments[0] if node.operation == "negate" else node
    return size.operation == "number" and size.value.q == 1
