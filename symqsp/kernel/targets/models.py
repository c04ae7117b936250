"""A function given by an expression, and its Taylor models."""

from collections.abc import Sequence
from contextlib import suppress

from flint import arb, arb_poly, arb_series, ctx, fmpq

from ..arithmetic import balls
from ..arithmetic.intervals import Interval
from ..arithmetic.poly import Poly
from ..arithmetic.signs import passes_descartes
from ..classes import Condition
from ..errors import InputError
from ..exact.constants import Real
from ..exact.polynomials import RealPoly
from ..limits import afford, working_bits
from . import domains, vanishing
from .expressions import Node, expand, names
from .functions import Singular
from .germs import Neighbourhood
from .places import ball_around, is_polynomial
from .rewriting import rewritten
from .values import evaluate, series_length

_POINT_BITS = 8  # a ball that is unsure of no more than these last bits has nothing to gain from tightening


def _folded(node: Node) -> Node:
    """Work out the rational constants, so that the exponent in x^(6/3) is seen to be whole."""
    node = node._replace(arguments=tuple(map(_folded, node.arguments)))
    if node.arguments and all(argument.operation == "number" for argument in node.arguments):
        with suppress(InputError):
            return Node("number", value=expand(node)[0])
    return node


class Target:
    """Encloses an expression at the current precision. Each method raises Singular where it cannot.

    At each point of `limits_at`, a limit stands in place of an undefined value.
    """

    def __init__(self, node: Node, limits_at: Sequence[Real] | None = None) -> None:
        self.limits_at = tuple(limits_at or ())
        self.node = _folded(rewritten(_folded(node), fmpq(0) in self.limits_at))
        self._is_constant = "x" not in names(node)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Target) and (self.node, self.limits_at) == (other.node, other.limits_at)

    def __hash__(self) -> int:
        return hash(self.node)

    def _near(self, x: arb, length: int, tightened: bool) -> Neighbourhood | None:
        """The point to expand about, unless the series is taken on the ball alone. Every choice is valid."""
        for c in self.limits_at:
            if x.overlaps(ball_around(c)):
                return Neighbourhood(c, x, True, length)
        if tightened and not self._is_constant and x.rel_accuracy_bits() <= ctx.prec - _POINT_BITS:
            return Neighbourhood(balls.midpoint(x), x, False, length)
        return None

    def __call__(self, x: arb) -> arb:
        if near := self._near(x, 1, tightened=False):
            with suppress(Singular):
                return vanishing.enclose(self.node, near)
        try:
            value: arb = evaluate(self.node, x)
        except Singular:
            value = self.taylor(x, fmpq(1), 1, tightened=True)[0]
        return value

    def taylor(self, x: arb, step: fmpq, length: int, tightened: bool = False) -> list[arb]:
        """The first coefficients of y -> f(x + step y), for every x in the ball.

        If `tightened`, each operation is also expanded at one point, which pays where terms cancel.
        """
        afford(16 * length, ctx.prec, "a Taylor series and its working space")
        near = self._near(x, length, tightened)
        if near:
            coefficients = [c * arb(step) ** k for k, c in enumerate(near.coefficients(self.node)[:length])]
        else:
            with series_length(length):
                series = evaluate(self.node, arb_series([x, arb(step)], prec=length))
            if not isinstance(series, arb_series):
                return [series, *[arb(0)] * (length - 1)]
            coefficients = [series[k] for k in range(min(length, series.prec))]
        if len(coefficients) < length or not all(c.is_finite() for c in coefficients):
            raise Singular
        return coefficients

    def model(self, span: Interval, order: int, tightened: bool = False) -> tuple[arb_poly, arb]:
        """A polynomial in the span's local coordinate, and a bound on what it leaves out.

        That is Lagrange's remainder. Order 0 is a plain enclosure, which needs no derivative.
        """
        whole = balls.hull(*span)
        if order == 0:
            return arb_poly([self(whole)]), arb(0)
        remainder = self.taylor(whole, span.radius, order + 1, tightened)[order]
        return arb_poly(self.taylor(arb(span.centre), span.radius, order)), abs(remainder)

    def is_defined_on(self, span: Interval, within: tuple[Real, Real] | None = None) -> bool:
        """True only if no argument leaves its domain, so that cutting balls back loses nothing there.

        Only the points of the span that lie `within` these ends count.
        """
        lower, upper = within or span
        ends = max(lower, span.lower), min(upper, span.upper)
        for x in (*span, span.centre):
            if ends[0] <= x <= ends[1]:
                self(arb(x))
        # A limit is taken of log|u|, so that u >= 0 must then be shown as well.
        conditions = domains.conditions(self.node, span, with_logs=bool(self.limits_at))
        return all(Target(node, self.limits_at)._meets(each, span, ends) for node, each in conditions)

    def _meets(self, condition: Condition, span: Interval, ends: tuple[Real, Real]) -> bool:
        whole = balls.hull(*span)
        with suppress(Singular):
            if (self(whole) - condition.bound) * condition.side >= 0:
                return True
        f = self.as_polynomial()
        if f is not None and passes_descartes(condition.margin(f), condition.region):
            return True
        if domains.holds_by_range(self.node, condition, span, lambda n: Target(n, self.limits_at)(whole)):
            return True
        return domains.holds_by_factor(self.node, condition, span, ends)

    def reciprocal(self) -> "Target":
        return Target(Node("invert", (self.node,)), self.limits_at)

    def as_polynomial(self) -> Poly | None:
        try:
            return Poly(expand(self.node))
        except InputError:
            return None

    def equals(self, p: RealPoly) -> bool:
        """True only if the expression is this polynomial."""
        own = self.as_polynomial()
        return own == p if own is not None and isinstance(p, Poly) else is_polynomial(self.node, p)


ONE = Target(Node("number", value=fmpq(1)))


def bits_on(span: Interval, bits: int) -> int:
    """`bits`, and enough more to tell the points of a short span apart."""
    return working_bits(bits + max(end.height_bits() for end in span))
