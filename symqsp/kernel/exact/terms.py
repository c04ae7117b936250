"""Builds expressions in one normal shape: flat sums and products, with their rationals worked out.

There is no negation, which is a product with -1, and no inversion, which is a power.
"""

import math
from collections.abc import Iterable, Iterator

from flint import fmpq, fmpz

from ..targets.expressions import Node, expand
from ..targets.values import whole_exponent

VARIABLE, PI, E = Node("x"), Node("pi"), Node("e")


def number(value: fmpq | fmpz | int) -> Node:
    return Node("number", value=fmpq(value))


def is_number(node: Node) -> bool:
    return node.operation == "number"


def call(name: str, *arguments: Node) -> Node:
    return Node(name, arguments)


def operands(operation: str, *nodes: Node) -> list[Node]:
    """The terms of a sum, or the factors of a product."""
    return [part for node in nodes for part in (node.arguments if node.operation == operation else [node])]


def total(*terms: Node) -> Node:
    parts = operands("sum", *terms)
    rational = sum((part.value for part in parts if is_number(part)), fmpq(0))
    others = [part for part in parts if not is_number(part)]
    if rational or not others:
        others.insert(0 if parts and is_number(parts[0]) else len(others), number(rational))
    return others[0] if len(others) == 1 else Node("sum", tuple(others))


def product(*factors: Node) -> Node:
    """Every factor must be defined, since a factor 0 drops the others."""
    parts = operands("product", *factors)
    rational = math.prod((part.value for part in parts if is_number(part)), start=fmpq(1))
    others = [part for part in parts if rational and not is_number(part)]
    if rational != 1 or not others:
        others.insert(0, number(rational))
    return others[0] if len(others) == 1 else Node("product", tuple(others))


def negated(node: Node) -> Node:
    return product(number(-1), node)


def power(base: Node, exponent: fmpq | int) -> Node:
    if exponent == 0:
        return number(1)
    if exponent == 1:
        return base
    node = Node("power", (base, number(exponent)))
    return number(expand(node)[0]) if is_number(base) and exponent.denominator == 1 else node


def chebyshev(degree: int, argument: Node) -> Node:
    if degree <= 1:
        return power(argument, degree)
    node = Node("T", (argument,), fmpq(degree))
    return number(expand(node)[0]) if is_number(argument) else node


def is_arithmetic(node: Node) -> bool:
    """Whether its own operation keeps to the field of its arguments."""
    return node.operation in ("number", "sum", "product", "T") or whole_exponent(node) is not None


def rebuilt(node: Node, arguments: Iterable[Node]) -> Node:
    """The same operation on other arguments, in the normal shape."""
    operation, parts = node.operation, tuple(arguments)
    if operation in ("sum", "product"):
        return total(*parts) if operation == "sum" else product(*parts)
    if operation in ("negate", "invert"):
        return negated(parts[0]) if operation == "negate" else power(parts[0], -1)
    if operation == "power" and is_number(parts[1]):
        return power(parts[0], parts[1].value)
    return chebyshev(int(node.value), parts[0]) if operation == "T" else node._replace(arguments=parts)


def atoms_of(nodes: Iterable[Node]) -> list[Node]:
    """The distinct parts from which arithmetic alone builds these expressions."""

    def within(node: Node) -> Iterator[Node]:
        if not is_arithmetic(node):
            yield node
            return
        for argument in node.arguments:
            yield from within(argument)

    occurrences = {id(atom): atom for node in nodes for atom in within(node)}  # hashing a tree is dear
    return list(dict.fromkeys(occurrences.values()))
