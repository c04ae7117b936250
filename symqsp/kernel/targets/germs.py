"""Taylor coefficients at a point c and over a ball around it, computed side by side.

Those at c tighten those over the ball, and show the exact zeros that a quotient may cancel.
The two rules are proved in docs/document.md, under "Limits and tangencies".
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial, reduce
from typing import NamedTuple

from flint import arb, arb_series, fmpq

from ..arithmetic.poly import Poly
from ..errors import InputError
from ..exact.constants import Real
from .expressions import Node, expand, names
from .functions import Singular, Value
from .places import ball_around, is_zero_at
from .values import apply, evaluate, series_length, whole_exponent

_SPARE = 16  # further coefficients, of which each cancelled zero uses one
_PRODUCT = Node("product")


class Germ(NamedTuple):
    """(x - c)^order g(x), where g is analytic on the ball, with these coefficients at c and all over it."""

    order: int
    at: list[arb]
    over: list[arb]

    def without_zeros(self, up_to: int | None = None) -> "Germ":
        """If g(c) is exactly 0, each coefficient of g/(x - c) is a mean of the next one of g."""
        order, at, over = self
        while order != up_to and at and at[0].is_zero():
            order, at, over = order + 1, at[1:], over[1:]
        if not at:
            raise Singular
        return Germ(order, at, over)


class Neighbourhood:
    """A point c and a ball that holds it. Zeros at c are looked for, and cancelled, only if `exactly`."""

    def __init__(self, c: Real, ball: arb, exactly: bool, length: int = 1) -> None:
        self.c, self._point, self.exactly = c, ball_around(c), exactly
        self.ball = ball.union(self._point)
        self.offset = self.ball - self._point
        self.length = length + _SPARE if exactly else max(length, _SPARE // 2)

    def coefficients(self, node: Node) -> list[arb]:
        """Over the ball. There may be fewer than were asked for."""
        return self._with_order(self.germ(node), 0).over

    def germ(self, node: Node) -> Germ:
        if "x" not in names(node):
            return Germ(0, *[self._listed(evaluate(node, self.ball), self.length)] * 2)
        if node.operation == "x":
            return self._line(self._point, self.ball)
        operation, parts = node.operation, [self.germ(argument) for argument in node.arguments]
        if operation == "invert":
            return self._inverse(parts[0])
        if (function := node.function) and function.quotient:
            above, below = function.quotient
            inverse = self._inverse(self._function(node._replace(operation=below), parts))
            if above is None:
                return inverse
            return self._product([self._function(node._replace(operation=above), parts), inverse])
        if operation == "product":
            return self._product(parts)
        if operation in ("min", "max"):
            return reduce(partial(self._chosen, 1 if operation == "max" else -1), parts)
        count = whole_exponent(node)
        if count is not None:
            return self._power(parts[0] if count >= 0 else self._inverse(parts[0]), abs(count))
        if operation == "power":
            exponent = self._product([parts[1], self._function(Node("log"), parts[:1])])
            return self._function(Node("exp"), [exponent])
        return self._function(node, parts)

    def _function(self, node: Node, parts: Sequence[Germ]) -> Germ:
        """Only sums and negation may be taken of a pole."""
        order = min(0, *(part.order for part in parts)) if node.operation in ("sum", "negate") else 0
        germ = self._apply(node, [self._with_order(part, order) for part in parts], order)
        if self.exactly and order == 0 and node.arguments:
            with suppress(InputError):  # which says that the node is not of the form needed
                exact = self._known_exactly(node, germ)
                germ.at[: len(exact)] = exact
        return germ

    def _known_exactly(self, node: Node, germ: Germ) -> list[arb]:
        """The first coefficients at c. If that is irrational, they are those that are shown to be 0."""
        if isinstance(self.c, fmpq):
            return _exact_coefficients(node, self.c)[: len(germ.at)]
        count = 0
        while count < len(germ.at) and germ.at[count].contains(0) and is_zero_at(node, self.c.node, count):
            count += 1
        return [arb(0)] * count

    def _chosen(self, side: int, first: Germ, second: Germ) -> Germ:
        """The greater (1) or the lesser (-1), judged by their difference, which is tighter than either."""
        gap = self._function(Node("sum"), [first, self._function(Node("negate"), [second])])
        if gap.order or not (gap.over[0] > 0 or gap.over[0] < 0):
            raise Singular
        return first if gap.over[0] * side > 0 else second

    def _product(self, parts: Sequence[Germ]) -> Germ:
        return self._apply(_PRODUCT, parts, sum(part.order for part in parts))

    def _power(self, base: Germ, count: int) -> Germ:
        power = Node("power", (Node("x"), Node("number", value=fmpq(count))))
        return self._apply(power, [base], base.order * count)

    def _inverse(self, germ: Germ) -> Germ:
        germ = germ.without_zeros() if self.exactly else germ
        return self._apply(Node("invert"), [germ], -germ.order)

    def _with_order(self, germ: Germ, order: int) -> Germ:
        """The same function, with factors of x - c moved into g or out of it."""
        if germ.order > order:
            factor = self._power(self._line(arb(0), self.offset), germ.order - order)
            return self._apply(_PRODUCT, [germ, factor], order)
        germ = germ.without_zeros(order)
        if germ.order != order:
            raise Singular
        return germ

    def _apply(self, node: Node, parts: Sequence[Germ], order: int) -> Germ:
        """The node's operation on each g. The mean value theorem then tightens the result."""
        length = min(len(part.at) for part in parts)
        with series_length(length):
            at, over = (
                self._listed(apply(node, [arb_series(each[:length], prec=length) for each in lists]), length)
                for lists in ([part.at for part in parts], [part.over for part in parts])
            )
        for k in reversed(range(length - 1)):
            over[k] = min(over[k], at[k] + (k + 1) * over[k + 1] * self.offset, key=arb.rad)
        return Germ(order, at, over)

    def _line(self, at: arb, over: arb) -> Germ:
        return Germ(0, *([start, arb(1), *[arb(0)] * (self.length - 2)] for start in (at, over)))

    @staticmethod
    def _listed(value: Value, length: int) -> list[arb]:
        if isinstance(value, arb_series) and value.prec < length:
            raise Singular
        first: list[arb] = value.coeffs()[:length] if isinstance(value, arb_series) else [value]
        return first + [arb(0)] * (length - len(first))


def _exact_coefficients(node: Node, c: fmpq) -> list[arb]:
    """The first coefficients at c, where balls would blur a zero: as in x - 0.3, or sin(pi x) at 1."""
    if node.operation in ("sum", "T"):
        p, found = expand(node), []
        for k in range(_SPARE):
            found.append(arb(Poly(p)(c)))
            p = p.derivative() / (k + 1)
        return found
    function = node.function
    if function and function.at_pi_times and node.arguments[0].operation == "product":
        factors = node.arguments[0].arguments
        others = tuple(f for f in factors if f.operation != "pi")
        if len(others) == len(factors) - 1:
            return [function.at_pi_times(Poly(expand(Node("product", others)))(c))]
    return []
