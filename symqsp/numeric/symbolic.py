"""Expressions to sympy's objects and back, operation by operation. No text is ever evaluated."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.numbers import HALF
from ..kernel.errors import InputError, excerpt
from ..kernel.exact import terms
from ..kernel.exact.text import PARAMETER
from ..kernel.limits import within
from ..kernel.targets.expressions import Node, node_with_order, root_node
from ..kernel.targets.roots import ROOT_OF
from ..kernel.targets.table import ALIASES, FUNCTIONS, WITH_ORDER
from ..messages import Message
from .hints import offer_of_parameter
from .piecewise import Ends, piecewise_node
from .rationals import to_rational

_OPERATIONS = {"Add": "sum", "Mul": "product", "Pow": "power"}
_DOUBLE_BITS = 53


def is_sympy(source: object) -> bool:
    return "sympy" in sys.modules and isinstance(source, sys.modules["sympy"].Basic)


def atoms_in(source: Any, kind: str) -> Iterator[Any]:
    """The Symbols or the Floats in a sympy expression, or in any lists and dictionaries of them."""
    if is_sympy(source):
        yield from source.free_symbols if kind == "Symbol" else source.atoms(sys.modules["sympy"].Float)
    elif isinstance(source, Mapping):
        yield from atoms_in(list(source.items()), kind)
    elif isinstance(source, list | tuple) or getattr(source, "is_Matrix", False):
        for item in source:
            yield from atoms_in(item, kind)


def has_branches(source: Any) -> bool:
    """Whether it is a sympy expression with a Piecewise or a Heaviside."""
    return is_sympy(source) and source.has(sys.modules["sympy"].Piecewise, sys.modules["sympy"].Heaviside)


def with_decimals(expression: Any) -> Any:
    """With each Float that came from a double replaced by the decimal that was typed, as in an option."""
    import sympy

    doubles = (each for each in expression.atoms(sympy.Float) if each._prec == _DOUBLE_BITS)
    decimals = {each: to_rational(repr(float(each))) for each in doubles if each == float(each)}
    return expression.xreplace({each: sympy.Rational(int(c.p), int(c.q)) for each, c in decimals.items()})


def sympy_node(
    expression: Any, parameters: Mapping[str, Node] | None = None, on: Sequence[Ends] | None = None
) -> Node:
    """Translate a sympy expression in one symbol, and in any of these parameters.

    A Piecewise needs the intervals `on` which the translation is to hold.
    """
    expression = expression.as_expr() if getattr(expression, "is_Poly", False) else expression
    others = sorted(
        str(symbol) for symbol in expression.free_symbols if str(symbol) not in (parameters or ())
    )
    if len(others) > 1:
        listed = ", ".join(others)
        raise InputError(
            Message("the expression has more than one symbol: {}; {}", listed, offer_of_parameter())
        )
    return _translated(expression, parameters or {}, on, 0)


def _translated(term: Any, parameters: Mapping[str, Node], on: Sequence[Ends] | None, depth: int) -> Node:
    def translated(part: Any) -> Node:
        return _translated(part, parameters, on, depth + 1)

    within("nesting", depth, "the nesting of the expression")
    name = type(term).__name__
    if term.is_Symbol:
        return parameters.get(str(term), Node("x"))
    if term.is_Rational or term.is_Float:
        return Node("number", value=to_rational(term))
    if name in ("ImaginaryUnit", "Pi"):
        return Node("pi" if name == "Pi" else "i")
    if name == "Exp1":
        return Node("exp", (Node("number", value=fmpq(1)),))
    if name == "ComplexRootOf":
        return root_node(fmpq_poly(list(map(to_rational, term.poly.all_coeffs()[::-1]))), int(term.index))
    if name in ("GoldenRatio", "TribonacciConstant"):
        return translated(term.expand(func=True))
    if name == "AlgebraicNumber":
        return translated(term.as_expr())
    if name == "chebyshevt" and term.args[0].is_Integer:
        degree = within("degree", abs(int(term.args[0])), "the degree")
        return Node("T", (translated(term.args[1]),), fmpq(degree))
    if name == "Heaviside" and term.args[1].is_Rational and to_rational(term.args[1]) == HALF:
        side = Node("sign", (translated(term.args[0]),))
        return terms.product(terms.number(HALF), terms.total(side, terms.number(1)))
    if name == "Heaviside" and on is not None:
        import sympy

        u, at_zero = term.args
        return translated(sympy.Piecewise((0, u < 0), (1, u > 0), (at_zero, True)))
    if name == "Piecewise" and on is not None:
        return piecewise_node(term, on, translated)
    if term.is_Relational:
        raise InputError("give an inequality a >= b as the polynomial a - b, with the class nonnegative")
    if name in ("Heaviside", "Piecewise"):
        raise InputError(f"this {name} can only be a target of approx, design, range or verify_phases")
    operation = (
        _OPERATIONS.get(name) or ALIASES.get(name) or (name if name in (*FUNCTIONS, *WITH_ORDER) else None)
    )
    if operation is None or type(term).__module__ is None or (name in FUNCTIONS and len(term.args) != 1):
        raise InputError(f"cannot read {excerpt(name)} in a sympy expression")
    arguments = tuple(map(translated, term.args))
    return node_with_order(name, arguments) if name in WITH_ORDER else Node(operation, arguments)


def sympy_expression(node: Node) -> Any:
    """The same expression, in the symbol x."""
    import sympy

    if node.operation.startswith(PARAMETER):
        return sympy.Symbol(node.operation.removeprefix(PARAMETER))
    x, value = sympy.Symbol("x"), sympy.Rational(int(node.value.p), int(node.value.q))
    parts = list(map(sympy_expression, node.arguments))
    builders = {
        "number": lambda: value,
        "x": lambda: x,
        "i": lambda: sympy.I,
        "pi": lambda: sympy.pi,
        "e": lambda: sympy.E,
        "sum": sympy.Add,
        "product": sympy.Mul,
        "power": sympy.Pow,
        "negate": lambda u: -u,
        "invert": lambda u: 1 / u,
        "T": lambda u: sympy.chebyshevt(value, u),
        ROOT_OF: lambda *coefficients: sympy.CRootOf(sympy.Poly(coefficients[::-1], x), value),
        "abs": sympy.Abs,
        "min": sympy.Min,
        "max": sympy.Max,
        "expm1": lambda u: sympy.exp(u) - 1,
        "log1p": lambda u: sympy.log(1 + u),
        "log2": lambda u: sympy.log(u, 2),
        "log10": lambda u: sympy.log(u, 10),
    }
    if node.operation in WITH_ORDER:
        parts.insert(0, value)
    return (builders.get(node.operation) or getattr(sympy, node.operation))(*parts)
