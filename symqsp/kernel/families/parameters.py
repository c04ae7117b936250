"""A family of polynomials, and its member at given values of the parameters.

A parameter is an atom of which a `Tower` knows nothing. So what is shown to vanish does so for all its
values, and the code for exact numbers serves for families. Balls see a parameter at one arbitrary sample.
Nothing may be concluded from that, so a parameter stands only under arithmetic, where no sign is chosen.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from flint import fmpq

from ..errors import InputError, excerpt
from ..exact import terms
from ..exact.constants import Real, from_node, node_of, real_of, sign
from ..exact.polynomials import ExactCirclePoly, ExactPoly, RealPoly, polynomial_with, with_parts
from ..exact.text import PARAMETER, write
from ..memory import remembered_table
from ..records import WrittenPoly
from ..targets.expressions import COMPLEX, ON_CIRCLE, Node, UnknownName, names, parse

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
_SAMPLE = fmpq(7390851332151606416553, 10**22 + 9)  # the powers of this are the samples; any would do
_RATIONAL = ("sum", "product", "negate", "invert", "T")


def require_free(name: str) -> None:
    """Refuse a name that means something else, or that could not be read."""
    try:
        if _NAME.fullmatch(name):
            parse(name, COMPLEX | ON_CIRCLE)
    except UnknownName:
        return
    except InputError:
        pass
    raise InputError(f"{excerpt(name)} cannot name a parameter; choose a word such as a or gamma")


def parameter(name: str, declared: Sequence[str]) -> Node:
    return Node(PARAMETER + name, value=_SAMPLE ** (declared.index(name) + 1))


def is_parameter(node: Node) -> bool:
    return node.operation.startswith(PARAMETER)


def has_parameter(node: Node) -> bool:
    return any(name.startswith(PARAMETER) for name in names(node))


def parse_with(text: str, declared: Sequence[str], symbols: Mapping[str, str]) -> Node:
    def sampled(node: Node) -> Node:
        if is_parameter(node):
            return parameter(node.operation.removeprefix(PARAMETER), declared)
        return node._replace(arguments=tuple(map(sampled, node.arguments))) if node.arguments else node

    return sampled(parse(text, {**symbols, **{name: PARAMETER + name for name in declared}}))


def read_with(text: str, declared: tuple[str, ...]) -> tuple[Real, tuple[Node, ...]]:
    """An expression in the parameters, and what it divides by."""
    known = remembered_table(read_with)  # so that a replay does not read a long list again
    if (text, declared) not in known:
        node = parse_with(text, declared, {})
        divisors = tuple(divisors_in(node))
        known[text, declared] = real_of(node), divisors
    found: tuple[Real, tuple[Node, ...]] = known[text, declared]
    return found


def divisors_in(node: Node) -> list[Node]:
    """What it divides by that holds a parameter but no x, innermost first. InputError unless it is rational.

    A function of a term in x is left alone, since it may cancel.
    """
    if not has_parameter(node) or is_parameter(node):
        return []
    found = [divisor for argument in node.arguments for divisor in divisors_in(argument)]
    if "x" in names(node):
        return found + (_free_of_x(node.arguments[0]) if _may_divide(node) else [])
    exponent: Real | None = (
        fmpq(-1 if node.operation == "invert" else 1) if node.operation in _RATIONAL else None
    )
    if node.operation == "power" and not has_parameter(node.arguments[1]):
        exponent = real_of(node.arguments[1])
    if not isinstance(exponent, fmpq) or exponent.q != 1:
        shown = excerpt(write(node))
        raise InputError(f"a coefficient must be a quotient of polynomials in the parameters, unlike {shown}")
    return [*found, node.arguments[0]] if exponent < 0 else found


def _may_divide(node: Node) -> bool:
    """By its first argument."""
    if node.operation != "power":
        return node.operation == "invert"
    exponent = node.arguments[1]
    return "x" in names(exponent) or has_parameter(exponent) or real_of(exponent) < 0


def _free_of_x(divisor: Node) -> list[Node]:
    """Its factors that hold a parameter. One that held x too might be 0 for all x, and then cancel unseen."""
    if not has_parameter(divisor):
        return []
    if "x" not in names(divisor):
        return [divisor]
    if divisor.operation not in ("product", "negate"):
        raise InputError(f"a divisor holds both the variable and a parameter: {excerpt(write(divisor))}")
    return [factor for argument in divisor.arguments for factor in _free_of_x(argument)]


def substituted(value: Real, values: Mapping[str, Real]) -> Real:
    """Nothing that it divides by may be 0 there."""

    def at(node: Node) -> Node:
        if is_parameter(node):
            return node_of(values[node.operation.removeprefix(PARAMETER)])
        return (
            terms.rebuilt(node, map(at, node.arguments))
            if node.arguments and terms.is_arithmetic(node)
            else node
        )

    return value if isinstance(value, fmpq) else from_node(at(value.node))


class FamilyPoly(NamedTuple):
    """`generic` holds the parameters. It is defined where none of the `divisors` is 0, taken in order."""

    names: tuple[str, ...]
    generic: WrittenPoly
    divisors: tuple[Real, ...]

    def is_defined_at(self, values: Mapping[str, Real]) -> bool:
        return all(sign(substituted(divisor, values)) != 0 for divisor in self.divisors)

    def at(self, values: Mapping[str, Real]) -> WrittenPoly:
        """It must be defined there."""
        return self.mapped(lambda part: [substituted(c, values) for c in part.coefficients()])

    def mapped(self, change: Callable[[ExactPoly], list[Real]]) -> WrittenPoly:
        """With these coefficients in place of those of each part that holds a constant."""

        def changed(part: RealPoly) -> RealPoly:
            return polynomial_with(change(part), part.span) if isinstance(part, ExactPoly) else part

        p = self.generic
        if isinstance(p, ExactCirclePoly):
            return with_parts(changed(p.real), changed(p.imag), p.lowest_power)
        return changed(p) if isinstance(p, ExactPoly) else p

    def parts(self) -> list[RealPoly]:
        p = self.generic
        return [p] if isinstance(p, RealPoly) else [p.real, p.imag]
