"""Writes an expression's tree as text, with no more brackets than it needs."""

from flint import fmpq

from ..arithmetic.numbers import abbreviate
from ..targets.expressions import Node
from ..targets.roots import ROOT_OF
from ..targets.table import WITH_ORDER
from ..targets.values import whole_exponent

PARAMETER = "$"  # before its name, as the operation of a parameter's node
_SMALL = 1000  # a denominator below this reads better than a decimal does


def write(node: Node) -> str:
    """Text that `parse` reads as the same function.

    >>> from symqsp.kernel.targets.expressions import parse
    >>> write(parse("2 sin(pi x)^2 - 1/3"))
    '2*sin(pi*x)^2 - 1/3'
    """
    operation, parts = node.operation, node.arguments
    if operation == "sum":
        first, *others = map(write, parts)
        return first + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in others)
    if operation in ("number", "product", "negate", "invert") or divisor_of(node):
        return _quotient(node)
    if operation == "power":
        return "^".join(map(_bracketed, parts))
    if operation == ROOT_OF:
        return f"{operation}({write(polynomial_node(parts))}, {node.value})"
    if operation in WITH_ORDER:
        return f"{operation}({node.value}, {write(parts[0])})"
    name = f"T_{node.value}" if operation == "T" else operation.removeprefix(PARAMETER)
    return f"{name}({', '.join(map(write, parts))})" if parts else name


def _bracketed(node: Node) -> str:
    """As a base or an exponent."""
    text = write(node)
    is_compound = node.operation in ("sum", "product", "negate", "invert", "power", "number")
    return f"({text})" if is_compound and not text.isdigit() else text


def divisor_of(node: Node) -> Node | None:
    """What a factor divides by, if it does."""
    if node.operation == "invert":
        return node.arguments[0]
    exponent = whole_exponent(node)
    if exponent is None or exponent >= 0:
        return None
    base = node.arguments[0]
    return base if exponent == -1 else Node("power", (base, Node("number", value=fmpq(-exponent))))


def _quotient(node: Node) -> str:
    """A product: its sign, its factors, and then each of its divisors."""
    sign, above, below, waiting = 1, [], [], [node]
    while waiting:
        factor = waiting.pop()
        if factor.operation in ("product", "negate"):
            sign *= -1 if factor.operation == "negate" else 1
            waiting += reversed(factor.arguments)
        elif factor.operation == "number":
            sign *= -1 if factor.value < 0 else 1
            is_small = 1 < factor.value.q < _SMALL
            top, _, bottom = (str if is_small else abbreviate)(abs(factor.value)).partition("/")
            above += [top] if top != "1" else []
            below += [bottom] if bottom else []
        elif divisor := divisor_of(factor):
            is_plain_power = divisor.operation == "power" and not divisor_of(divisor)
            below.append(write(divisor) if is_plain_power else _bracketed(divisor))
        else:
            above.append(f"({write(factor)})" if factor.operation == "sum" else write(factor))
    return ("-" if sign < 0 else "") + "/".join(["*".join(above) or "1", *below])


def polynomial_node(coefficients: tuple[Node, ...]) -> Node:
    def term(k: int) -> Node:
        power = Node("power", (Node("x"), Node("number", value=fmpq(k)))) if k > 1 else Node("x")
        return Node("product", (coefficients[k], power)) if k else coefficients[0]

    return Node("sum", tuple(term(k) for k in reversed(range(len(coefficients))) if coefficients[k].value))
