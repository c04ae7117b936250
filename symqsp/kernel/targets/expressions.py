"""Expressions in x: a parser that never evaluates text as Python, and expansion."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..arithmetic import chebyshev
from ..arithmetic.numbers import DECIMAL, parse_number
from ..errors import InputError, LimitExceeded, excerpt
from ..limits import afford, within
from .roots import ROOT_OF, real_root
from .table import ALIASES, CONSTANTS, FOLDING, FUNCTIONS, WITH_ORDER, Function, row_of

_TOKEN = re.compile(rf"\s*({DECIMAL}|[A-Za-z][A-Za-z0-9_]*|\*\*|\S)")
_CHEBYSHEV = re.compile(r"T_?([0-9]{1,18})")
_TYPOGRAPHY = str.maketrans(
    {
        "\N{MINUS SIGN}": "-",
        "\N{MULTIPLICATION SIGN}": "*",
        "\N{MIDDLE DOT}": "*",
        "\N{GREEK SMALL LETTER PI}": " pi ",
        "\N{GREEK SMALL LETTER THETA}": " theta ",
    }
)
_RADICAL_SIGN = re.compile(rf"\N{{SQUARE ROOT}}\s*(?:(?=\()|({DECIMAL}|pi\b|x\b))")  # of one number or name
_ARITHMETIC = {"number", "sum", "product", "negate", "invert", "power"}

HIGHEST_ORDER = 1000  # of a Bessel function, one of whose values then takes milliseconds

# How the variable may be written, and the imaginary unit if it is allowed.
REAL = {"x": "x"}
COMPLEX = {"x": "x", "i": "i", "j": "i", "I": "i"}
ON_CIRCLE = {"z": "x", "i": "i", "j": "i", "I": "i"}
IN_ANGLE = {"theta": "x", "z": "z", "i": "i", "j": "i", "I": "i"}  # z stands for exp(i theta)


class UnknownName(InputError):
    """The text has a `name` that is no function, no constant and none of the `symbols`."""

    def __init__(self, name: str, column: int, symbols: Mapping[str, str]) -> None:
        super().__init__(f"unknown name {excerpt(name)} at character {column}")
        self.name, self.column, self.symbols = name, column, symbols

    def __reduce__(self) -> tuple[object, ...]:
        return UnknownName, (self.name, self.column, self.symbols)


class NotPolynomial(InputError):
    """The expression uses a function or a constant that cannot be expanded."""


class Node(NamedTuple):
    """One operation. `value` is the number itself, the degree of T_n, or an order or an index."""

    operation: str  # number, x, z, i, pi, e, sum, product, negate, invert, power, T, or a function's name
    arguments: tuple["Node", ...] = ()
    value: fmpq = fmpq(0)

    @property
    def function(self) -> Function | None:
        """The operation's row in the table of functions, if it has one."""
        return row_of(self.operation, self.value)


def parse(text: str, symbols: Mapping[str, str] = REAL) -> Node:
    """Parse an expression. Juxtaposition multiplies, and `^` or `**` raises to a power."""
    return _Parser(text, symbols).whole()


def is_in_angle(*texts: str | None) -> bool:
    """Whether any of the expressions names z or theta.

    >>> is_in_angle("1/(2 - z)"), is_in_angle("exp(i x)", None)
    (True, False)
    """
    tokens = (token for text in filter(None, texts) for token in _TOKEN.findall(plainly_typed(text)))
    return any(token in ("z", "theta") for token in tokens)


def names(node: Node) -> set[str]:
    """Every operation that occurs in the expression."""
    return {node.operation}.union(*map(names, node.arguments))


def _size(node: Node) -> int:
    return 1 + sum(map(_size, node.arguments))


def afford_nodes(nodes: Iterable[Node], what: str) -> None:
    """Refuse expressions that rewriting has made too long. Each operation is evaluated thousands of times."""
    afford(1000 * sum(map(_size, nodes)), 0, what)


def node_with_order(name: str, arguments: tuple[Node, ...]) -> Node:
    """A function such as besselj, from its order and its argument as they were written."""
    is_rational = len(arguments) == 2 and names(arguments[0]) <= _ARITHMETIC
    order = None
    with suppress(InputError):  # as for 2^(1/2)
        order = expand(arguments[0])[0] if is_rational else None
    if order is None or order.q != 1:
        raise InputError(
            f"{name} takes a whole number, its order, and then one argument, as in {name}(0, 2x)"
        )
    if abs(order) > HIGHEST_ORDER:
        raise LimitExceeded(f"the order of {name} must lie between -{HIGHEST_ORDER} and {HIGHEST_ORDER}")
    return Node(name, arguments[1:], order)


def root_node(f: fmpq_poly, index: int) -> Node:
    """The real root of f with this index, from 0."""
    within("roots", f.degree(), f"the degree in {ROOT_OF}")
    coefficients = tuple(f.coeffs())
    real_root(coefficients, index)  # refuses an index that has none
    return Node(ROOT_OF, tuple(Node("number", value=c) for c in coefficients), fmpq(index))


def spelt_out(text: str, parameters: Iterable[str] = ()) -> str:
    """The expression on one line, with brackets wherever juxtaposition could be misread.

    >>> spelt_out("1 - 1/20x + 2^3x")
    '1 - (1/20)*x + (2^3)*x'
    """
    parser = _Parser(text, {**COMPLEX, **IN_ANGLE, **dict.fromkeys(parameters, "x")})
    parser.whole()
    return " ".join("".join(parser.spelling).split())


def plainly_typed(text: str) -> str:
    """With the typographic signs of a pasted formula in ASCII."""
    plain = text.translate(_TYPOGRAPHY)
    return _RADICAL_SIGN.sub(lambda sign: f" sqrt({sign[1]})" if sign[1] else " sqrt", plain).rstrip()


class _Parser:
    def __init__(self, text: str, symbols: Mapping[str, str]) -> None:
        self.symbols = symbols
        within("file", len(text), "the length of the expression")
        self.matches = _TOKEN.finditer(plainly_typed(text))
        self.token, self.column, self.depth = "", 0, 0
        self.spelling: list[str] = []  # each token so far, after its white space
        self.advance()

    def advance(self) -> str:
        taken, match = self.token, next(self.matches, None)
        self.spelling.append(match[0] if match else "")
        self.token, self.column = (match[1], match.start(1) + 1) if match else ("", 0)
        return taken

    def fail(self, expected: str) -> InputError:
        found = f"{excerpt(self.token)} at character {self.column}" if self.token else "the end"
        return InputError(f"expected {expected} in the expression, but found {found}")

    def expect(self, token: str) -> None:
        if self.token != token:
            raise self.fail(repr(token))
        self.advance()

    def whole(self) -> Node:
        node = self.sum()
        if self.token:
            raise self.fail("an operator")
        return node

    def sum(self) -> Node:
        terms = [self.product()]
        while self.token in ("+", "-"):
            terms.append(self.product())  # the sign is read as part of the term
        return terms[0] if len(terms) == 1 else Node("sum", tuple(terms))

    def product(self) -> Node:
        start = len(self.spelling) - 1
        factors = [self.signed()]
        while self.token in ("*", "/", "(") or self.token[:1].isalpha():
            operator = self.advance() if self.token in ("*", "/") else ""
            last = factors[-1].arguments[0] if factors[-1].operation == "negate" else factors[-1]
            follows_exponent = last.operation == "power" and self.spelling[-1][0].isalpha()
            if not operator and (factors[-1].operation == "invert" or follows_exponent):
                self.bracket_from(start)
            factor = self.signed()
            factors.append(Node("invert", (factor,)) if operator == "/" else factor)
        return factors[0] if len(factors) == 1 else Node("product", tuple(factors))

    def bracket_from(self, start: int) -> None:
        first = next(k for k in count(start) if self.spelling[k].strip() not in ("+", "-"))
        self.spelling[first] = re.sub(r"^\s*", r"\g<0>(", self.spelling[first])
        self.spelling[-1] = ")*" + self.token

    def signed(self) -> Node:
        self.depth = within("nesting", self.depth + 1, "the nesting of the expression")
        negative = False
        while self.token in ("+", "-"):
            negative ^= self.advance() == "-"
        node = self.atom()
        if self.token in ("^", "**"):
            self.advance()
            node = Node("power", (node, self.signed()))
        self.depth -= 1
        return Node("negate", (node,)) if negative else node

    def atom(self) -> Node:
        if self.token == "(":
            return self.arguments()[0]
        if re.fullmatch(DECIMAL, self.token):
            return Node("number", value=parse_number(self.advance()))
        if self.token in self.symbols:
            return Node(self.symbols[self.advance()])
        if self.token in CONSTANTS:
            follows_digit = re.search(r"[0-9.]e$", "".join(self.spelling[-2:]))
            name = self.advance()
            if follows_digit and self.token not in ("^", "**"):
                raise InputError("an e after a digit could begin an exponent; write 2e-3, or else 2*e")
            return Node(name)
        name = ALIASES.get(self.token, self.token)
        if name in FOLDING:
            self.advance()
            return Node(name, self.arguments(several=True))
        if name in WITH_ORDER:
            self.advance()
            return node_with_order(name, self.any_arguments())
        if name == ROOT_OF:
            return self.root_of()
        if name in FUNCTIONS:
            self.advance()
            arguments = self.any_arguments()
            if len(arguments) != 1:
                raise InputError(f"{name} takes one argument, as in {name}(2x)")
            return Node(name, arguments)
        match = _CHEBYSHEV.fullmatch(self.token)
        if match:
            self.advance()
            return Node("T", self.arguments(), fmpq(within("degree", int(match[1]), "the degree")))
        if self.token[:1].isalpha():
            raise UnknownName(self.token, self.column, self.symbols)
        raise self.fail("a number, x or '('")

    def root_of(self) -> Node:
        """Its polynomial has a variable of its own."""
        self.advance()
        outer, self.symbols = self.symbols, REAL
        arguments = self.any_arguments()
        self.symbols = outer
        if len(arguments) != 2 or arguments[1].operation != "number" or arguments[1].value.q != 1:
            raise InputError(f"{ROOT_OF} takes a polynomial and an index, as in {ROOT_OF}(x^5 - x - 1, 0)")
        return root_node(expand(arguments[0]), int(arguments[1].value))

    def arguments(self, several: bool = False) -> tuple[Node, ...]:
        self.expect("(")
        nodes = [self.sum()]
        while several and (self.token == "," or len(nodes) < 2):
            self.expect(",")
            nodes.append(self.sum())
        self.expect(")")
        return tuple(nodes)

    def any_arguments(self) -> tuple[Node, ...]:
        """However many there are, so that the caller can say how many it needs."""
        self.expect("(")
        nodes = [] if self.token == ")" else [self.sum()]
        while self.token == ",":
            self.advance()
            nodes.append(self.sum())
        self.expect(")")
        return tuple(nodes)


def expand(node: Node) -> fmpq_poly:
    """The polynomial that `node` stands for; InputError if it is not one with rational coefficients.

    >>> expand(parse("(1 - T_3(1 - 2x))/2"))
    16*x^3 + (-24)*x^2 + 9*x
    """
    operation, arguments = node.operation, node.arguments
    if operation == "number":
        return fmpq_poly([node.value])
    if operation == "x":
        return fmpq_poly([0, 1])
    if operation not in _ARITHMETIC and operation != "T":
        raise NotPolynomial(f"not a polynomial with rational coefficients: it uses {operation}")
    if operation in ("sum", "product") and len(arguments) > 2:
        half = len(arguments) // 2  # a balanced tree keeps long sums fast
        arguments = (Node(operation, arguments[:half]), Node(operation, arguments[half:]))
    f, *others = map(expand, arguments)
    if operation == "negate":
        return -f
    if operation == "invert":
        return _power(f, fmpq_poly([-1]))
    if operation == "power":
        return _power(f, others[0])
    if operation == "T":
        within("degree", int(node.value) * f.degree(), "the degree")
        within("length", int(int(node.value) * chebyshev.growth(f) * 0.3), "the length of a coefficient")
        return chebyshev.expand(fmpq_poly([1]).left_shift(int(node.value)), f)
    for g in others:
        length = len(f) + len(g) - 1 if operation == "product" else max(len(f), len(g))
        within("degree", length - 1, "the degree")
        afford(length, chebyshev.height(f) + chebyshev.height(g), "the polynomial")
        f = f * g if operation == "product" else f + g
    return f


def _power(base: fmpq_poly, exponent: fmpq_poly) -> fmpq_poly:
    if exponent.degree() > 0 or exponent[0].q != 1:
        raise InputError("not a polynomial: an exponent is not a whole number")
    times = int(exponent[0])
    if times < 0:
        if base.degree() != 0:
            raise InputError("not a polynomial: it divides by " + ("a term in x" if base else "zero"))
        base, times = fmpq_poly([1 / base[0]]), -times
    degree = within("degree", max(base.degree(), 0) * times, "the degree")
    within("exponent", times if degree == 0 else 0, "an exponent")
    bits = int(times * chebyshev.growth(base))
    within("length", bits * 3 // 10, "the length of a power")
    afford(degree + 1, bits + degree // 64, "a power")  # any use of it will need far longer coefficients
    if base.is_gen():  # FLINT would compute every binomial coefficient first
        return fmpq_poly([1]).left_shift(times)
    return base**times
