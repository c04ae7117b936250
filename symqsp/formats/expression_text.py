"""Writes an expression's tree as text."""

from ..kernel.targets.expressions import Node
from ..kernel.targets.table import WITH_ORDER


def write(node: Node) -> str:
    """Text that `parse` reads as the same function.

    >>> from symqsp.kernel.targets.expressions import parse
    >>> write(parse("2 sin(pi x)^2 - 1/3"))
    '2*sin(pi*x)^2 + (-1)*(1/3)'
    """

    def factor(part: Node) -> str:
        is_plain = part.operation not in ("sum", "product", "negate", "invert", "power")
        return write(part) if is_plain and part.value >= 0 and part.value.q == 1 else f"({write(part)})"

    operation, parts = node.operation, node.arguments
    if not parts:
        return str(node.value) if operation == "number" else operation
    if operation == "sum":
        return " + ".join(map(write, parts))
    if operation == "product":
        return "*".join(write(part) if part.operation == "power" else factor(part) for part in parts)
    if operation in ("negate", "invert"):
        return ("-" if operation == "negate" else "1/") + factor(parts[0])
    if operation == "power":
        return "^".join(map(factor, parts))
    if operation in WITH_ORDER:
        return f"{operation}({node.value}, {write(parts[0])})"
    return f"{f'T_{node.value}' if operation == 'T' else operation}({', '.join(map(write, parts))})"
