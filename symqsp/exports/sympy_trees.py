"""An expression's tree as text for sympy. It holds only integers, symbols and known functions.

A decimal would be read as a float, so there is none.
"""

from ..kernel.exact.text import PARAMETER, divisor_of, polynomial_node
from ..kernel.targets.expressions import Node
from ..kernel.targets.roots import ROOT_OF
from ..kernel.targets.table import WITH_ORDER

# What sympy spells in another way, with a place for the arguments.
_SPELLINGS = {
    "e": "E",
    "i": "I",
    "abs": "Abs({})",
    "min": "Min({})",
    "max": "Max({})",
    "expm1": "(exp({}) - 1)",
    "log1p": "log(1 + {})",
    "log2": "log({}, 2)",
    "log10": "log({}, 10)",
}
_COMPOUND = ("number", "sum", "product", "negate", "invert", "power")


def sympy_text(node: Node) -> str:
    """Text that `sympy.sympify` reads as the same function.

    >>> from symqsp.kernel.targets.expressions import parse
    >>> sympy_text(parse("0.1 e^2/pi - T_3(log2(3))"))
    '1/10*E**2/pi - chebyshevt(3, log(3, 2))'
    """
    operation, parts = node.operation, node.arguments
    if operation == "number":
        return str(node.value)
    if operation == "sum":
        first, *others = map(sympy_text, parts)
        return first + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in others)
    if operation == "negate":
        return f"-{_factor(parts[0])}"
    if operation == "product" or divisor_of(node):
        return _product(parts if operation == "product" else (node,))
    if operation == "power":
        return "**".join(map(_operand, parts))
    if operation == ROOT_OF:
        return f"{ROOT_OF}({sympy_text(polynomial_node(parts))}, {node.value})"
    if operation.startswith(PARAMETER):
        return _sympy_name(operation.removeprefix(PARAMETER))
    arguments = ", ".join(map(sympy_text, parts))
    if operation == "T" or operation in WITH_ORDER:
        return f"{'chebyshevt' if operation == 'T' else operation}({node.value}, {arguments})"
    if operation in _SPELLINGS:
        return _SPELLINGS[operation].format(arguments)
    return f"{operation}({arguments})" if parts else operation


def _sympy_name(name: str) -> str:
    """To sympy many words are functions, such as gamma and S, but no single small letter is."""
    return name if len(name) == 1 and name.islower() else f"Symbol('{name}')"


def _product(factors: tuple[Node, ...]) -> str:
    text = "1"
    for factor in factors:
        if divisor := divisor_of(factor):
            text += f"/{_operand(divisor)}"
        elif text == "1" and factor.operation == "number":
            text = str(factor.value)
        elif text in ("1", "-1"):
            text = text[:-1] + _factor(factor)
        else:
            text += f"*{_factor(factor)}"
    return text


def _factor(node: Node) -> str:
    text = sympy_text(node)
    return f"({text})" if node.operation == "sum" or text.startswith("-") else text


def _operand(node: Node) -> str:
    """As a base, an exponent or a divisor."""
    text = sympy_text(node)
    return f"({text})" if node.operation in _COMPOUND and not text.isdigit() else text
