"""A user's target as a `term` of functions.v, and as the real expression that this term denotes.

The expression follows the user's text, so that a reader can compare the two.
"""

from functools import reduce
from typing import NamedTuple

from flint import fmpq

from ...kernel.errors import InputError
from ...kernel.targets.expressions import Node, expand, names
from ...kernel.targets.table import FUNCTIONS

_HIGHEST_POWER = 5000  # Coq's natural numbers are unary
_SUM, _PRODUCT, _NEGATION, _POWER, _APPLICATION, _ATOM = range(6)  # how tightly each binds in Coq
_OPERATORS = {"Plus": ("+", _SUM), "Minus": ("-", _SUM), "Times": ("*", _PRODUCT), "Over": ("/", _PRODUCT)}
_DEFINED_IN_COQ = ("cosh", "sinh", "tanh", "tan")  # in terms of other functions, so with no constructor
_COQ_NAMES = {name.capitalize(): row.coq for name, row in FUNCTIONS.items() if row.coq}
_COQ_NAMES |= {"Min": "Rmin", "Max": "Rmax"}


class NotCovered(Exception):
    """The claim is true, but the checkers in Coq cannot prove it."""


class Term(NamedTuple):
    """A constructor of `term`. `name` is that of a function which Coq defines as this term, such as cosh."""

    constructor: str
    arguments: tuple["Term", ...] = ()
    value: fmpq = fmpq(0)  # of a number, an exponent, or the degree of T_n
    name: tuple[str, "Term"] | None = None


def number(value: fmpq | int) -> Term:
    return Term("Int" if value.denominator == 1 else "Ratio", value=fmpq(value))


def applied(constructor: str, *arguments: Term) -> Term:
    return Term(constructor, arguments)


def term_of(node: Node) -> Term:
    """NotCovered if the expression uses a function that has no model."""
    operation, arguments = node.operation, node.arguments
    if operation == "number":
        return number(node.value)
    if operation in ("x", "pi"):
        return Term(operation.capitalize())
    if operation == "e":
        return applied("Exp", number(1))
    if operation == "sum":
        return reduce(_added, arguments[1:], term_of(arguments[0]))
    if operation == "product":
        return reduce(_multiplied, arguments[1:], term_of(arguments[0]))
    if operation == "power":
        return _power(*arguments)
    terms = list(map(term_of, arguments))
    if operation == "negate":
        return number(-terms[0].value) if terms[0].constructor == "Int" else applied("Opposite", *terms)
    if operation == "T" and node.value <= _HIGHEST_POWER:
        return Term("Cheb", tuple(terms), node.value)
    if operation in ("min", "max"):
        return reduce(lambda a, b: applied(operation.capitalize(), a, b), terms)
    name = node.function.coq if node.function else None
    if name is None:
        raise NotCovered
    if name in _DEFINED_IN_COQ:
        return _defined_in_coq(name, *terms)._replace(name=(name, terms[0]))
    return applied(operation.capitalize(), *terms)


def _added(total: Term, node: Node) -> Term:
    """The parser keeps the sign of a term with its first factor."""
    first, *others = node.arguments if node.operation == "product" else (node,)
    if first.operation != "negate":
        return applied("Plus", total, term_of(node))
    return applied("Minus", total, reduce(_multiplied, others, term_of(first.arguments[0])))


def _multiplied(product: Term, factor: Node) -> Term:
    if factor.operation == "invert":
        return applied("Over", product, term_of(factor.arguments[0]))
    return applied("Times", product, term_of(factor))


def _power(base: Node, exponent: Node) -> Term:
    if base.operation == "e":
        return applied("Exp", term_of(exponent))
    try:
        power = None if "x" in names(exponent) else expand(exponent)[0]
    except InputError:
        power = None
    if power == fmpq(1, 2):
        return applied("Sqrt", term_of(base))
    if power is None or power.q != 1 or abs(power) > _HIGHEST_POWER:
        raise NotCovered
    whole = Term("Power", (term_of(base),), abs(power))
    return whole if power >= 0 else applied("Over", number(1), whole)


def _defined_in_coq(name: str, y: Term) -> Term:
    """Just as the standard library defines it."""
    if name == "tan":
        return applied("Over", applied("Sin", y), applied("Cos", y))
    if name == "tanh":
        return applied("Over", _defined_in_coq("sinh", y), _defined_in_coq("cosh", y))
    rising, falling = applied("Exp", y), applied("Exp", applied("Opposite", y))
    return applied("Over", applied("Plus" if name == "cosh" else "Minus", rising, falling), number(2))


def spelling(term: Term, level: int = _SUM) -> str:
    """The real expression, in brackets if it binds less tightly than `level`."""
    text, own = _spelt(term)
    return text if own >= level else f"({text})"


def _spelt(term: Term) -> tuple[str, int]:
    constructor, arguments, value, name = term
    if name is not None:
        return f"{name[0]} {spelling(name[1], _ATOM)}", _APPLICATION
    if constructor in ("X", "Pi"):
        return ("x" if constructor == "X" else "PI"), _ATOM
    if constructor == "Int":
        return str(value), _NEGATION if value < 0 else _ATOM
    if constructor == "Ratio":
        return f"{value.p} / {value.q}", _PRODUCT
    if constructor in _OPERATORS:
        symbol, level = _OPERATORS[constructor]
        return f"{spelling(arguments[0], level)} {symbol} {spelling(arguments[1], level + 1)}", level
    if constructor == "Opposite":
        return f"- {spelling(arguments[0], _POWER)}", _NEGATION
    if constructor == "Power":
        return f"{spelling(arguments[0], _APPLICATION)} ^ {value}", _POWER
    function = f"T {value}" if constructor == "Cheb" else _COQ_NAMES[constructor]
    return " ".join([function, *(spelling(argument, _ATOM) for argument in arguments)]), _APPLICATION
