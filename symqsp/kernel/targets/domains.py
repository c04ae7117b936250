"""Shows that an argument stays in its function's domain, even where it touches the edge."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from flint import arb, fmpq

from ..arithmetic import balls
from ..arithmetic.intervals import Interval
from ..classes import Condition, at_least, at_most
from ..exact.constants import Real
from .expressions import Node
from .functions import Singular
from .germs import Neighbourhood
from .table import Ends
from .values import whole_exponent


def conditions(node: Node, span: Interval, with_logs: bool) -> Iterator[tuple[Node, Condition]]:
    """Each argument that must stay within a closed domain, and what that asks of it."""
    for argument in node.arguments:
        yield from conditions(argument, span, with_logs)
    function, domain = node.function, Ends()
    if function:
        domain = Ends(0) if with_logs and function.log_of_base else function.domain
    elif node.operation == "power" and whole_exponent(node) is None:
        domain = Ends(0)
    if domain.lower is not None:
        yield node.arguments[0], at_least(domain.lower, span)
    if domain.upper is not None:
        yield node.arguments[0], at_most(domain.upper, span)


def holds_by_range(node: Node, condition: Condition, span: Interval, enclose: Callable[[Node], arb]) -> bool:
    """Interval arithmetic with exact ends, which knows such facts as cos <= 1."""

    def ends(node: Node) -> tuple[fmpq, fmpq]:
        operation, count = node.operation, whole_exponent(node)
        if operation in ("x", "number"):
            return span if operation == "x" else (node.value, node.value)
        if operation in ("negate", "sum", "product"):
            (low, high), *others = map(ends, node.arguments)
            for other in others:
                corners = [a + b if operation == "sum" else a * b for a in (low, high) for b in other]
                low, high = min(corners), max(corners)
            return (-high, -low) if operation == "negate" else (low, high)
        if operation in ("min", "max"):  # each increases with every argument
            choose = min if operation == "min" else max
            lows, highs = zip(*map(ends, node.arguments), strict=True)
            return choose(lows), choose(highs)
        if operation == "invert" and (divisor := node.arguments[0]).operation == "number" and divisor.value:
            return 1 / divisor.value, 1 / divisor.value
        low, high = balls.enclosure(enclose(node))
        function = node.function
        if function:
            (least, most), keeps_within_one = function.range, function.keeps_within_one
        else:
            least, most = Ends(0) if count is not None and count % 2 == 0 else Ends()
            keeps_within_one = operation == "T" or (count is not None and count > 0)
        if keeps_within_one and max(map(abs, ends(node.arguments[0]))) <= 1:
            low, high = max(low, fmpq(-1)), min(high, fmpq(1))
        if least is not None:
            low = max(low, fmpq(least))
        if most is not None:
            high = min(high, fmpq(most))
        return low, high

    with suppress(Singular):
        return all((end - condition.bound) * condition.side >= 0 for end in ends(node))
    return False


def holds_by_factor(node: Node, condition: Condition, span: Interval, ends: tuple[Real, Real]) -> bool:
    """Between the `ends`, which lie in the span, the margin is (x - c)^order g, and both keep their signs."""
    margin = Node("sum", (node, Node("number", value=-condition.bound)))
    for c in (*ends, span.centre, fmpq(0)):
        direction = (c <= ends[0]) - (c >= ends[1])  # the sign of x - c, or 0 if that changes
        with suppress(Singular):
            order, _, over = Neighbourhood(c, balls.hull(*span), exactly=True).germ(margin).without_zeros()
            if over[0] * condition.side * (direction if order % 2 else 1) > 0:
                return True
    return False
