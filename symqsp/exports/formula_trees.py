"""An expression's tree in LaTeX, with amsmath alone. A parameter's name stays a mere name."""

import re
from collections.abc import Callable

from flint import fmpq

from ..kernel.exact.text import PARAMETER, divisor_of, polynomial_node
from ..kernel.targets.expressions import Node
from ..kernel.targets.roots import ROOT_OF

_OWN_COMMAND = {"exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth"}
_NAMES = {
    "pi": r"\pi",
    "e": "e",
    "x": "x",
    "i": "i",
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "log2": r"\log_{2}",
    "log10": r"\log_{10}",
    "min": r"\min",
    "max": r"\max",
}
_WITH_INDEX = {"T": "T", "besselj": "J", "besseli": "I"}
_COMPOUND = ("sum", "product", "negate", "invert", "power", "sqrt")
_LONGEST_STACKED = 160  # characters of LaTeX; a stacked fraction cannot break across lines
_SMALL = 1000  # a denominator below this goes under the bar with the other divisors
_ONE = Node("number", value=fmpq(1))
_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega"
    "|Gamma|Delta|Theta|Lambda|Xi|Sigma|Phi|Psi|Omega"
)
_OWN_LETTERS = ("p", "P", "T", "C", "S")  # the section's own, so a parameter of that name is set apart


class TreeSetter:
    """`rational` sets a rational number."""

    def __init__(self, rational: Callable[[fmpq], str]) -> None:
        self._rational = rational

    def __call__(self, node: Node) -> str:
        operation, parts = node.operation, node.arguments
        if operation == "number":
            return self._rational(node.value)
        if operation == "sum":
            first, *others = map(self, parts)
            return first + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in others)
        if operation in ("product", "negate") or divisor_of(node):
            return self._quotient(node)
        if operation == "power":
            return self._power(*parts)
        if operation == "sqrt":
            return rf"\sqrt{{{self(parts[0])}}}"
        if operation == ROOT_OF:
            return rf"\operatorname{{CRootOf}}({self(polynomial_node(parts))}, {node.value})"
        return _name(node) + (f"({', '.join(map(self, parts))})" if parts else "")

    def factor(self, node: Node) -> str:
        """As one factor of a product."""
        return f"({self(node)})" if node.operation == "sum" else self(node)

    def _power(self, base: Node, exponent: Node) -> str:
        is_whole = base.operation == "number" and self(base).isdigit()
        is_bare = is_whole or base.operation not in ("number", *_COMPOUND)
        if exponent.operation == "number" and exponent.value.p == 1 and exponent.value.q > 1:
            order = "" if exponent.value.q == 2 else f"[{exponent.value.q}]"
            return rf"\sqrt{order}{{{self(base)}}}"
        raised = self(exponent).replace(r"\tfrac", r"\frac")
        return f"{self(base) if is_bare else f'({self(base)})'}^{{{raised}}}"

    def _quotient(self, node: Node) -> str:
        is_negative, waiting = False, [node]
        above: list[Node] = []
        below: list[Node] = []
        while waiting:
            factor = waiting.pop()
            if factor.operation in ("product", "negate"):
                is_negative ^= factor.operation == "negate"
                waiting += reversed(factor.arguments)
            elif factor.operation == "number":
                is_negative ^= factor.value < 0
                size = abs(factor.value)
                bottom = fmpq(size.q if size.q < _SMALL else 1)
                above.append(Node("number", value=size * bottom))
                below.insert(0, Node("number", value=bottom))
            elif divisor := divisor_of(factor):
                below.append(divisor)
            else:
                above.append(factor)
        above, below = ([f for f in part if f != _ONE] for part in (above, below))
        sign = "-" if is_negative else ""
        if not below:
            return sign + self._product(above)
        top, under = (self(part[0]) if len(part) == 1 else self._product(part) for part in (above, below))
        if len(top) + len(under) > _LONGEST_STACKED:
            return f"{sign}(({top})/({under}))"  # the outer brackets keep a later factor above the bar
        return rf"{sign}\tfrac{{{top}}}{{{under}}}"

    def _product(self, factors: list[Node]) -> str:
        first, *others = list(map(self.factor, factors)) or ["1"]
        return first + "".join((r" \cdot " if text[0].isdigit() else r"\,") + text for text in others)


def latex_name(name: str) -> str:
    """For maths mode. The kernel allows only letters, digits and underscores in a name."""
    stem, _, index = name.partition("_")
    if index.isalnum():
        return f"{latex_name(stem)}_{{{index}}}"
    if _GREEK.fullmatch(name):
        return rf"{{\{name}}}"
    if len(name) == 1:
        return rf"\mathtt{{{name}}}" if name in _OWN_LETTERS else name
    return r"\mathit{" + name.replace("_", r"\_") + "}"


def _name(node: Node) -> str:
    operation = node.operation
    if operation.startswith(PARAMETER):
        return latex_name(operation.removeprefix(PARAMETER))
    if operation in _WITH_INDEX:
        return f"{_WITH_INDEX[operation]}_{{{node.value}}}"
    if operation in _OWN_COMMAND:
        return f"\\{operation}"
    return _NAMES.get(operation, rf"\operatorname{{{operation}}}")
