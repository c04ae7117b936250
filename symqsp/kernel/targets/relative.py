"""Divides the target's zeros out of an error whose weight is unbounded at them.

With Z the product of x - c over the zeros, |W| |f - Z q| = |Z W| |f/Z - q|.
See docs/document.md, under "Relative error".
"""

import math
from collections.abc import Sequence

from flint import fmpq

from ..arithmetic.poly import Poly, X
from ..exact.constants import Real, node_of
from ..exact.polynomials import RealPoly, polynomial_with
from ..exact.quotients import quotient
from .expressions import Node


def linear_factor(zero: Real) -> RealPoly:
    coefficients: list[Real] = [-zero, fmpq(1)]
    return polynomial_with(coefficients)


def without_zeros(p: RealPoly, zeros: Sequence[Real]) -> Poly | None:
    """p/Z in the basis of p. None unless that is shown to be a polynomial with rational coefficients."""
    rationals = [c for c in zeros if isinstance(c, fmpq)]
    if isinstance(p, Poly) and len(rationals) == len(zeros):
        return p.quotient(math.prod((X - c for c in rationals[1:]), start=X - rationals[0]))
    q = quotient(p, tuple(map(linear_factor, zeros)))
    return q.on(p.span) if isinstance(q, Poly) else None


def divided(target: Node, weight: Node, zeros: Sequence[Real]) -> tuple[Node, Node]:
    """f/Z and |Z W|."""
    factors = tuple(Node("sum", (Node("x"), node_of(-c))) for c in zeros)
    over_zeros = Node("product", (target, *(Node("invert", (factor,)) for factor in factors)))
    return over_zeros, Node("abs", (Node("product", (unsigned(weight), *factors)),))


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
