"""An expression at exact points, where a ball cannot show that a value or a derivative is 0."""

from functools import lru_cache

from flint import arb, ctx, fmpq

from ..errors import InputError, Undecided
from ..exact import terms
from ..exact.constants import Real, is_shown_zero, real_of
from ..exact.enclosures import ball_of
from ..exact.polynomials import RealPoly, value_at
from ..limits import afford
from .expressions import Node, afford_nodes, names, parse
from .values import whole_exponent

_ball_of = lru_cache(maxsize=256)(ball_of)  # a point is asked for at every value of its target


def ball_around(c: Real) -> arb:
    """At the current precision. It is NaN if that is too low, which every use of it then refuses."""
    return arb(c) if isinstance(c, fmpq) else _ball_of(c.node, ctx.prec)


def substituted(node: Node, inner: Node) -> Node:
    """The expression with `inner` in place of x."""
    if node.operation == "x":
        return inner
    return node._replace(arguments=tuple(substituted(argument, inner) for argument in node.arguments))


def derivative(node: Node) -> Node:
    """By the chain rule, wherever each operation is analytic. InputError if the table lacks a formula."""
    if "x" not in names(node):
        return terms.number(0)
    operation, arguments, function = node.operation, node.arguments, node.function
    slopes = list(map(derivative, arguments))
    match operation:
        case "x":
            return terms.number(1)
        case "sum" | "negate":
            return terms.rebuilt(node, slopes)
        case "product":
            varied = (terms.product(*arguments[:k], s, *arguments[k + 1 :]) for k, s in enumerate(slopes))
            return terms.total(*varied)
        case "invert":
            return terms.product(terms.number(-1), slopes[0], node, node)
        case "power":
            base, exponent = arguments
            lowered = terms.call("power", base, terms.total(exponent, terms.number(-1)))
            by_exponent = terms.product(slopes[1], node, terms.call("log", base))
            return terms.total(terms.product(slopes[0], exponent, lowered), by_exponent)
    if function is None or function.slope is None:
        raise InputError(f"no derivative of {operation} is known")
    return terms.product(slopes[0], substituted(parse(function.slope), arguments[0]))


@lru_cache(maxsize=1024)
def is_zero_at(node: Node, c: Node, order: int) -> bool:
    """True only if the expression is defined at c, and its derivative of this order is 0 there."""
    try:
        value = real_of(substituted(node, c))
        for _ in range(order):
            node = derivative(node)
            afford_nodes([node], "a derivative")
        return is_shown_zero(real_of(substituted(node, c)) if order else value)
    except (InputError, Undecided):
        return False


def degree_bound(node: Node) -> int | None:
    """At least the degree, if x occurs only in sums, products, whole powers and Chebyshev polynomials."""
    if "x" not in names(node):
        return 0
    found = list(map(degree_bound, node.arguments))
    degrees = [degree for degree in found if degree is not None]
    if len(degrees) < len(found):
        return None
    if node.operation in ("x", "sum", "negate"):
        return max(degrees, default=1)
    if node.operation == "product":
        return sum(degrees)
    times = int(node.value) if node.operation == "T" else whole_exponent(node)
    return None if times is None or times < 0 else times * degrees[0]


def is_polynomial(node: Node, p: RealPoly) -> bool:
    """True only if the expression is p. Two polynomials that agree at enough points are equal."""
    bound = degree_bound(node)
    if bound is None:
        return False
    count = max(bound, p.degree) + 1
    afford(count**2, count, "the comparison of two polynomials with exact numbers")
    try:
        values = ((real_of(substituted(node, terms.number(x))), fmpq(x)) for x in range(count))
        return all(is_shown_zero(value - value_at(p, x)) for value, x in values)
    except InputError:  # a constant is undefined
        return False
