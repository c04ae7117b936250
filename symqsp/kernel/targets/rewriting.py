"""Writes Bessel functions and their kin so that a root or a quotient does not hide that they are entire.

See docs/expressions.md, under "Roots", and docs/arguments.md, under "Quotients".
"""

import math

from flint import fmpq

from .expressions import Node, afford_nodes, names
from .table import HYP0F1
from .values import is_continuous

_X = Node("x")


def _number(value: fmpq | int) -> Node:
    return Node("number", value=fmpq(value))


def _product(*factors: Node) -> Node:
    return Node("product", factors)


def _power(base: Node, exponent: int) -> Node:
    return Node("power", (base, _number(exponent)))


def _factors(node: Node) -> list[Node]:
    """Nodes whose product is this one. None is a product, a negation, or the inverse of either."""
    if node.operation == "product":
        return [factor for argument in node.arguments for factor in _factors(argument)]
    if node.operation == "negate":
        return [_number(-1), *_factors(node.arguments[0])]
    if node.operation == "invert" or (node.operation == "power" and node.arguments[1] == _number(-1)):
        return [Node("invert", (factor,)) for factor in _factors(node.arguments[0])]
    return [node]


def _is_root(node: Node) -> bool:
    """Whether it is the square root of something that varies."""
    is_half_power = node.operation == "power" and node.arguments[1] == _number(fmpq(1, 2))
    return (node.operation == "sqrt" or is_half_power) and "x" in names(node)


def rewritten(node: Node, has_limit_at_zero: bool) -> Node:
    """The same function. Rewriting it again changes nothing, so a search and the checker agree."""
    node = _without_roots(node)
    if has_limit_at_zero and _has_no_jump(node):  # so the limit of a part gives the limit of the whole
        return _without_quotients(node)
    return node


def _has_no_jump(node: Node) -> bool:
    return is_continuous(node) and all(map(_has_no_jump, node.arguments))


def _without_roots(node: Node) -> Node:
    """An even function of c sqrt(u) becomes its power series in c^2 u, which holds for u < 0 too."""
    node = node._replace(arguments=tuple(map(_without_roots, node.arguments)))
    form = node.function.form if node.function else None
    if form is None or form.n % 2 or not any(map(_is_root, factors := _factors(node.arguments[0]))):
        return node
    squares = [factor.arguments[0] if _is_root(factor) else _power(factor, 2) for factor in factors]
    n, b, sign, is_negated = form
    assert not is_negated  # the even orders n and -n agree
    series = Node(HYP0F1, (_product(_number(fmpq(sign, 4)), *squares),), b)
    if n == 0:
        return series
    afford_nodes([series, *squares], "the series of a Bessel function")  # it holds its argument twice
    return _product(_number(fmpq(1, 2**n * math.factorial(n))), _power(_product(*squares), n // 2), series)


def _without_quotients(node: Node) -> Node:
    """J_n(c x)/x becomes c (J_(n-1) + J_(n+1))(c x)/2n, and likewise I_n. Only the value at 0 is new."""
    node = node._replace(arguments=tuple(map(_without_quotients, node.arguments)))
    if node.operation != "product":
        return node
    factors, over_x = _factors(node), Node("invert", (_X,))
    functions = list(filter(_vanishes_with_x, factors))[: factors.count(over_x)]
    for function in functions:
        factors.remove(function)
        factors.remove(over_x)
        factors += _over_x(function)
    return _product(*factors) if functions else node


def _over_x(function: Node) -> list[Node]:
    """The factors of J_n(c x)/x or I_n(c x)/x."""
    n, rate = function.value, _factors(function.arguments[0])
    rate.remove(_X)
    below, above = function._replace(value=n - 1), function._replace(value=n + 1)
    if _recurrence(function) == -1:
        above = Node("negate", (above,))
    return [*rate, _number(1 / (2 * n)), Node("sum", (below, above))]


def _recurrence(node: Node) -> int | None:
    return node.function.recurrence if node.function else None


def _vanishes_with_x(node: Node) -> bool:
    """Whether it is a Bessel function of a constant times x, whose order is not 0."""
    if _recurrence(node) is None or node.value == 0:
        return False
    return [factor for factor in _factors(node.arguments[0]) if "x" in names(factor)] == [_X]
