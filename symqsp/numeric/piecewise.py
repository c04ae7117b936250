"""sympy's Piecewise as one expression in sign, min and max, which equals it on some closed intervals.

The intervals are cut where a condition may change, and the branch is found exactly on each part and at each
cut. Each branch then gets x clamped to its own stretch, so it is never taken where it may be undefined.
Only a true jump brings a `sign`.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq

from ..kernel.arithmetic.numbers import HALF
from ..kernel.errors import InputError, excerpt
from ..kernel.exact import terms
from ..kernel.exact.constants import Real, node_of, real_of, sign, text_of
from ..kernel.limits import within
from ..kernel.targets.expressions import Node, afford_nodes, expand, names
from ..kernel.targets.places import degree_bound, substituted
from ..messages import Message
from .reals import simplest

Ends = tuple[Real, Real]
Translator = Callable[[Any], Node]

_X = terms.VARIABLE
_MOST_MODULI = 8  # in one condition; each doubles the number of polynomials to solve
# The signs of the left side less the right for which each relation holds.
_SIGNS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}


class _Stretch(NamedTuple):
    """One branch holds from `lower` to `upper`, wherever the intervals reach. An end may not be its own."""

    branch: Node
    lower: Real
    upper: Real
    has_lower: bool


def piecewise_node(piecewise: Any, intervals: Sequence[Ends], translate: Translator) -> Node:
    """The intervals are in order, and apart. InputError if the function is undefined at a point of them."""
    stretches = _stretches(piecewise, intervals, translate)
    steps = [_step(before, after) for before, after in pairwise(stretches)]
    for k, (before, after) in enumerate(pairwise(list(stretches))):
        # A clamp makes a kink, which is best kept off the intervals.
        reach = simplest((after.lower - before.upper) / 4)
        stretches[k] = stretches[k]._replace(upper=_moved(before.branch, before.upper, reach))
        stretches[k + 1] = after._replace(lower=_moved(after.branch, after.lower, -reach))
    summands = []
    for k, (branch, lower, upper, _) in enumerate(stretches):
        clamped = Node("max", (_X, node_of(lower))) if k else _X
        clamped = Node("min", (clamped, node_of(upper))) if k < len(steps) else clamped
        summands.append(substituted(branch, clamped))
        if k:
            start, end = _value(branch, lower), _value(stretches[k - 1].branch, stretches[k - 1].upper)
            jump = _value(terms.total(start, terms.negated(end)), lower)
            summands += [terms.negated(start), terms.product(jump, steps[k - 1])]
    whole = terms.total(*summands)
    afford_nodes([whole], "a Piecewise")
    return whole


def _stretches(piecewise: Any, intervals: Sequence[Ends], translate: Translator) -> list[_Stretch]:
    relations = {each for _, condition in piecewise.args for each in _relations(condition)}
    sides = {each: _difference(each, translate) for each in relations}
    cuts = [c for each in sorted(sides, key=str) for c in _cuts(sides[each], each, translate)]
    found: list[_Stretch] = []
    for lower, upper in _cells(intervals, sorted(cuts)):
        x = (lower + upper) / 2
        truths = {each: sign(_at(side, x)) in _SIGNS[each.rel_op] for each, side in sides.items()}
        chosen = next((each for each, condition in piecewise.args if condition.xreplace(truths)), None)
        if chosen is None or type(chosen).__name__ == "NaN":
            place = f"at x = {text_of(lower)}" if lower == upper else f"just above x = {text_of(lower)}"
            raise InputError(Message("the Piecewise has no value {}; add a branch, or change {--on}", place))
        branch = translate(chosen)
        if found and found[-1].branch == branch:
            found[-1] = found[-1]._replace(upper=upper)
        else:
            found.append(_Stretch(branch, lower, upper, has_lower=lower == upper))
    return found


def _relations(condition: Any) -> Iterator[Any]:
    name = type(condition).__name__
    if condition.is_Relational:
        yield condition
    elif name in ("And", "Or", "Not", "Xor", "ITE", "BooleanTrue", "BooleanFalse"):
        for part in condition.args:
            yield from _relations(part)
    else:
        raise InputError(f"cannot read {excerpt(name)} in the condition of a Piecewise")


def _difference(relation: Any, translate: Translator) -> Node:
    """An expression with the sign of the left side less the right. One of them may be infinite."""
    left, right = relation.lhs, relation.rhs
    for side, direction in ((left, 1), (right, -1)):
        if type(side).__name__ in ("Infinity", "NegativeInfinity"):
            return terms.number(direction if side > 0 else -direction)
    return Node("sum", (translate(left), terms.negated(translate(right))))


def _cells(intervals: Sequence[Ends], cuts: Sequence[Real]) -> Iterator[Ends]:
    """In order, each end and cut as a pair of equal numbers, and the open intervals between them."""
    for lower, upper in intervals:
        yield lower, lower
        for cut in [*(c for c in cuts if lower < c < upper), upper]:
            if cut > lower:
                yield from ((lower, cut), (cut, cut))
                lower = cut


def _cuts(side: Node, relation: Any, translate: Translator) -> Iterator[Real]:
    """Points between which the expression is one polynomial, and has one sign."""
    moduli = _moduli(side)
    if len(moduli) > _MOST_MODULI:
        raise InputError(f"a condition of a Piecewise may hold Abs at most {_MOST_MODULI} times")
    if moduli:
        (inner,) = moduli[0].arguments
        yield from _cuts(inner, relation, translate)
        for choice in (inner, terms.negated(inner)):
            yield from _cuts(_replaced(side, moduli[0], choice), relation, translate)
        return
    degree = degree_bound(side)
    if degree is not None and degree <= 1:
        at_zero, at_one = _at(side, fmpq(0)), _at(side, fmpq(1))
        if at_zero != at_one:
            yield simplest(at_zero / (at_zero - at_one))
        return
    try:
        f = expand(side)
    except InputError:
        raise InputError(
            f"cannot solve the condition {excerpt(relation)}; compare expressions that are linear, or are "
            "polynomials with rational coefficients, or else write the target with sign"
        ) from None
    import sympy

    within("roots", f.degree(), "the degree of a condition")
    integers = [int(c) for c in reversed(f.numer().coeffs())] or [0]
    yield from (real_of(translate(root)) for root in sympy.Poly(integers, sympy.Symbol("x")).real_roots())


def _moduli(node: Node) -> list[Node]:
    """Those that hold x, the innermost first."""
    inside = [each for argument in node.arguments for each in _moduli(argument)]
    return [*inside, node] if node.operation == "abs" and "x" in names(node) else inside


def _replaced(node: Node, old: Node, new: Node) -> Node:
    if node == old:
        return new
    return node._replace(arguments=tuple(_replaced(argument, old, new) for argument in node.arguments))


def _at(node: Node, x: Real) -> Real:
    return simplest(real_of(substituted(node, node_of(x))))


def _value(branch: Node, x: Real) -> Node:
    """A complex value is left as it is written."""
    if "i" in names(branch):
        return substituted(branch, node_of(x))
    try:
        return node_of(_at(branch, x))
    except InputError:
        raise InputError(
            Message(
                "a branch of the Piecewise is undefined at x = {}, where it ends; keep {--on} clear of that "
                "point, or give a formula such as sin(x)/x alone, and its limit is filled in",
                text_of(x),
            )
        ) from None


def _moved(branch: Node, end: Real, reach: Real) -> Real:
    """The end, moved that far if the branch is defined there."""
    with suppress(InputError):
        _at(branch, end + reach)
        return simplest(end + reach)
    return end


def _step(before: _Stretch, after: _Stretch) -> Node:
    """0 wherever the first branch holds, and 1 wherever the second does."""
    has_gap = before.upper < after.lower
    place = simplest((before.upper + after.lower) / 2) if has_gap else after.lower
    side = Node("sign", (terms.total(_X, node_of(-place)),))
    raised = terms.total(side, terms.number(1))
    if has_gap:
        return terms.product(terms.number(HALF), raised)
    return Node("min", (raised, terms.number(1))) if after.has_lower else Node("max", (side, terms.number(0)))
