"""A real number as it is written. Comparing two is exact: it answers rightly, or raises Undecided."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

from flint import arb, fmpq

from ..arithmetic import balls
from ..arithmetic.intervals import ValueBounds
from ..arithmetic.numbers import (
    DECIMAL,
    HALF,
    NUMBER,
    abbreviate,
    parse_number,
    round_down,
    round_up,
)
from ..errors import InputError, excerpt
from ..limits import within
from ..memory import Sealed, remembered_table
from ..targets.expressions import Node, parse
from ..targets.table import FOLDING, FUNCTIONS
from . import terms
from .enclosures import FIRST_BITS, ball_of, balls_of, certain_sign, precisions, size_bits
from .text import write
from .towers import Tower

FINEST_BITS = 2**15  # at which a number that may be 0 by some unknown relation is given up
_SECOND_BITS = 4 * FIRST_BITS  # which part most numbers that are only close, for less than algebra costs
_GUARD_BITS = 32
# Each inverse function, with its function and the multiples of pi between which it takes its values.
_INVERSES = {"acos": ("cos", fmpq(0), fmpq(1)), "asin": ("sin", -HALF, HALF), "atan": ("tan", -HALF, HALF)}
_SHORT_ANGLE = 120  # the largest denominator of such a multiple that is looked for
# Such as 0.25*sqrt(2), or 17*pi/180.
_MULTIPLE = re.compile(rf"([+-]?{DECIMAL})\*([a-z]+(?:\([\w/*]*\))?)(?:/([1-9]\d{{0,20}}))?", re.ASCII)


class Constant(Sealed):
    """An expression with no variable, which is defined and real. `real_of` makes one.

    It is usually irrational, but need not be. Arithmetic only builds a longer expression.
    """

    def __init__(self, node: Node, source: str | None = None) -> None:
        self.node, self.source = node, source  # the text that it was read from, if any
        self._seal()

    @cached_property
    def _text(self) -> str:
        return write(self.node)

    def __str__(self) -> str:
        return self._text

    __repr__ = __str__

    def __float__(self) -> float:
        return float(ball_of(self.node, FIRST_BITS))

    def __neg__(self) -> "Real":
        return from_node(terms.negated(self.node))

    def __add__(self, other: "Real | int") -> "Real":
        return from_node(terms.total(self.node, node_of(other)))

    def __radd__(self, other: fmpq | int) -> "Real":
        return from_node(terms.total(node_of(other), self.node))

    def __sub__(self, other: "Real | int") -> "Real":
        return self + -other

    def __rsub__(self, other: fmpq | int) -> "Real":
        return other + -self

    def __mul__(self, other: "Real | int") -> "Real":
        return from_node(terms.product(self.node, node_of(other)))

    __rmul__ = __mul__

    def __truediv__(self, other: "Real | int") -> "Real":
        return self * from_node(_raised(node_of(other), terms.number(-1)))

    def __rtruediv__(self, other: fmpq | int) -> "Real":
        return from_node(_raised(self.node, terms.number(-1))) * other

    def __pow__(self, exponent: int) -> "Real":
        return from_node(_raised(self.node, terms.number(exponent)))

    def __abs__(self) -> "Real":
        return self * sign(self)

    def __bool__(self) -> bool:
        return sign(self) != 0

    def _side_of(self, other: "Real | int") -> int:
        return 0 if self.node == node_of(other) else sign(self - other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Constant | fmpq | int) and self._side_of(other) == 0

    def __lt__(self, other: "Real | int") -> bool:
        return self._side_of(other) < 0

    def __le__(self, other: "Real | int") -> bool:
        return self._side_of(other) <= 0

    def __gt__(self, other: "Real | int") -> bool:
        return self._side_of(other) > 0

    def __ge__(self, other: "Real | int") -> bool:
        return self._side_of(other) >= 0


Real = fmpq | Constant


def node_of(value: Real | int) -> Node:
    return value.node if isinstance(value, Constant) else terms.number(value)


def from_node(node: Node) -> Real:
    """For a node that arithmetic has built from those of constants. Any other must go to `real_of`."""
    return node.value if terms.is_number(node) else Constant(node)


def text_of(value: Real) -> str:
    """The number exactly, for a person or for `read_real`."""
    return str(value) if isinstance(value, Constant) else abbreviate(value)


def read_real(text: str) -> Real:
    """A rational as it is written in a document, or any expression with no variable."""
    if NUMBER.fullmatch(text):
        return parse_number(text)
    known = remembered_table(read_real)  # so that a replay does not read a long list again
    if text not in known:
        node = _read_node(text)
        known[text] = node.value if terms.is_number(node) else Constant(node, text)
    value: Real = known[text]
    return value


def _read_node(text: str) -> Node:
    """A long list is mostly rationals times single constants, which are read apart and more quickly."""
    if multiple := _MULTIPLE.fullmatch(text):
        factor = parse_number(multiple[1]) / int(multiple[3] or 1)
        return terms.product(terms.number(factor), _read_single(multiple[2]))
    return _settled(parse(text, {}))


@lru_cache(maxsize=64)
def _read_single(text: str) -> Node:
    name, _, argument = text.removesuffix(")").partition("(")
    if name in FUNCTIONS and NUMBER.fullmatch(argument):
        # The text is its key already, and hashing a rational is dear.
        return _settled_call.__wrapped__(terms.call(name, terms.number(parse_number(argument))))
    return _settled(parse(text, {}))


def real_of(node: Node) -> Real:
    """The number that an expression stands for. InputError if it is undefined, or is not real.

    >>> real_of(parse("3 sqrt(3)/2")) > 2, real_of(parse("sqrt(2 + sqrt(2))")) == read_real("2 cos(pi/8)")
    (True, True)
    """
    return from_node(_settled(node))


def sign(value: Real) -> int:
    """-1, 0 or 1. Undecided if the number may be 0 by a relation that the kernel does not know."""
    if isinstance(value, fmpq):
        return (value > 0) - (value < 0)
    for bits in (FIRST_BITS, _SECOND_BITS):
        found = certain_sign(ball_of(value.node, bits))
        if found is not None:
            return found
    tower = Tower([value.node])
    top = tower.ring.reduced(tower.ring.of(value.node).top)
    if tower.vanishes(top):
        return 0
    is_nonzero = not tower.transcendentals(top)
    for bits in precisions(2 * _SECOND_BITS):
        found = certain_sign(ball_of(value.node, bits))
        if found is not None:
            break
        if bits >= FINEST_BITS and not is_nonzero:
            raise tower.undecided(f"the sign of {excerpt(value)}", top)
    return found or 0


def is_shown_zero(value: Real) -> bool:
    """True only if it is 0. For an algebraic number, False means that it is not."""
    if isinstance(value, fmpq):
        return not value
    if abs(ball_of(value.node, FIRST_BITS)) > 0:
        return False
    tower = Tower([value.node])
    return tower.vanishes(tower.ring.of(value.node).top)


def balls_within(values: Sequence[Real], places: int) -> list[arb]:
    """Balls of a radius below 2^-places."""
    nodes, radius = list(map(node_of, values)), arb(2) ** -places
    found = [arb.nan()] * len(nodes)
    for bits in precisions(max(places, 0) + 2 * _GUARD_BITS):
        waiting = [k for k, ball in enumerate(found) if not (ball.is_finite() and ball.rad() < radius)]
        if not waiting:
            break
        for k, ball in zip(waiting, balls_of([nodes[k] for k in waiting], bits), strict=True):
            found[k] = ball
    return found


def rounded(constants: Sequence[Real], places: int) -> list[int]:
    """For each, an integer within 1 of it times 2^places."""
    # With the guard bits, balls that round differently still give the same integers, nearly always.
    integers = []
    for ball in balls_within(constants, places + _GUARD_BITS):
        mantissa, exponent = map(int, ball.mid().man_exp())
        shift = exponent + places + 1
        doubled = mantissa << shift if shift >= 0 else mantissa >> -shift
        integers.append((doubled + 1) >> 1)
    return integers


def digits_of(value: Real, digits: int) -> ValueBounds:
    """Decimals of this many significant digits on either side of a number."""
    if isinstance(value, fmpq) or sign(value) == 0:
        exact = value if isinstance(value, fmpq) else fmpq(0)
        return ValueBounds(round_down(exact, digits), round_up(exact, digits))
    found = (ball_of(value.node, bits) for bits in precisions(4 * digits + FIRST_BITS))
    lower, upper = balls.enclosure(next(y for y in found if y.rel_accuracy_bits() > 4 * digits + _GUARD_BITS))
    return ValueBounds(round_down(lower, digits), round_up(upper, digits))


def _settled(node: Node) -> Node:
    """The same number in the shape of `terms`, once each operation is shown to be defined."""
    if terms.is_number(node):
        return node
    if node.operation == "invert" and terms.is_number(divisor := node.arguments[0]) and divisor.value:
        return terms.number(1 / divisor.value)
    if node.operation in ("sum", "product", "negate"):
        return terms.rebuilt(node, map(_settled, node.arguments))
    return _settled_call(node)


@lru_cache(maxsize=1024)  # the coefficients of a polynomial repeat their atoms
def _settled_call(node: Node) -> Node:
    """Each choice by a sign is made here, so that the balls of what is left shrink to a point."""
    if node.operation in ("x", "i"):
        raise InputError("a real number cannot hold a variable, or i")
    arguments = list(map(_settled, node.arguments))
    if node.operation in ("invert", "power"):
        return _raised(arguments[0], terms.number(-1) if node.operation == "invert" else arguments[1])
    if node.operation in FOLDING:
        return node_of((min if node.operation == "min" else max)(map(from_node, arguments)))
    if node.operation in ("abs", "sign"):
        side = terms.number(sign(from_node(arguments[0])))
        return terms.product(side, arguments[0]) if node.operation == "abs" else side
    if node.function:
        arguments = [_in_domain(node, from_node(arguments[0]))]
    value = _finite(terms.rebuilt(node, arguments))
    return _in_half_turns(value) if value.operation in _INVERSES else value


def _in_half_turns(angle: Node) -> Node:
    """An inverse circular function as a short rational multiple of pi, if it is one. Floats only guess."""
    function, lowest, highest = _INVERSES[angle.operation]
    guess = Fraction(float(ball_of(angle, FIRST_BITS)) / math.pi).limit_denominator(_SHORT_ANGLE)
    multiple = fmpq(*guess.as_integer_ratio())
    is_principal = lowest <= multiple <= highest and (function != "tan" or abs(multiple) < HALF)
    candidate = terms.product(terms.number(multiple), terms.PI)
    if is_principal and is_shown_zero(
        from_node(terms.call(function, candidate)) - from_node(*angle.arguments)
    ):
        return candidate
    return angle


def _raised(base: Node, exponent: Node) -> Node:
    is_whole = terms.is_number(exponent) and exponent.value.q == 1
    if is_whole and exponent.value >= 0:
        return _finite(terms.power(base, exponent.value))
    side = sign(from_node(base))
    if side == 0:
        if sign(from_node(exponent)) <= 0:
            raise InputError("a number is undefined: it divides by zero")
        return terms.number(0)
    if side < 0 and not is_whole:
        raise InputError(
            f"a number is not real: it takes a power of {excerpt(write(base))}, which is negative"
        )
    is_square_root = exponent == terms.number(HALF)
    return _finite(
        terms.call("sqrt", base) if is_square_root else terms.rebuilt(Node("power"), [base, exponent])
    )


def _in_domain(call: Node, argument: Real) -> Node:
    """The argument of a function; or the very end of its domain, if that is equal."""
    function, name = call.function, call.operation
    assert function is not None
    for end, side in zip(function.domain, (1, -1), strict=True):
        position = side if end is None else sign(argument - end)
        if end is not None and position == 0:
            return terms.number(end)
        if position != side:
            raise InputError(f"a number is not real: {name} is taken of {excerpt(text_of(argument))}")
    if function.quotient:
        _raised(terms.call(function.quotient[1], node_of(argument)), terms.number(-1))
    if function.log_of_base and sign(argument) <= 0:
        raise InputError(f"a number is undefined: {name} is taken of {excerpt(text_of(argument))}")
    return node_of(argument)


def _finite(node: Node) -> Node:
    """The node, or its value if a ball shows that exactly. A finite ball shows that it is defined."""
    if terms.is_number(node):
        return node
    for bits in precisions():
        ball = ball_of(node, bits)
        if ball.is_finite():
            break
        if bits >= FINEST_BITS:
            raise InputError(f"the number {excerpt(write(node))} is undefined, or far too large")
    size = max(size_bits(ball.abs_upper()), -size_bits(ball.abs_lower()))
    within("exponent", size * 3 // 10, "the exponent of a number")  # a bit is about 3/10 of a digit
    return terms.number(balls.midpoint(ball)) if ball.is_exact() else node
