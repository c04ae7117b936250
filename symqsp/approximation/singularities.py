"""Finds the irrational points at which a formula divides by 0, or takes the logarithm of 0.

Sampling comes upon a rational one by itself, but never upon pi/2. So these are sought by solving for x: each
operation is undone in turn. They are only guesses, and the kernel shows the zeros that they stand for.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval
from ..kernel.errors import InputError, Undecided
from ..kernel.exact import terms
from ..kernel.exact.constants import Constant, Real, node_of, real_of
from ..kernel.exact.polynomials import polynomial_with
from ..kernel.proofs.intervals import WrittenIntervals, finite_ends
from ..kernel.targets.expressions import Node, expand, names, parse
from ..kernel.targets.functions import Singular
from ..kernel.targets.places import ball_around, degree_bound, substituted
from ..kernel.targets.values import evaluate, whole_exponent
from ..numeric.algebraic import exact_roots
from ..numeric.reals import beside, collected, simplest

MOST_LIMITS = 64  # points at which a removable singularity is filled in
_BITS = 256  # two points that agree to so many are taken for one
_HIGHEST_DEGREE = 64  # of a polynomial whose roots are sought, which then takes a small part of a second
_TWELFTHS = 12  # multiples of pi over this are tried, where a sum of circular functions cannot be undone
_SIMPLE = 1000  # the largest denominator of a multiple of pi that is recognised
_PI = Constant(terms.PI)

# For each function f, the solutions u of f(u) = x. A circular function repeats them with its period.
_INVERSES = {
    "exp": ["log(x)"],
    "expm1": ["log(1 + x)"],
    "log": ["e^x"],
    "log1p": ["e^x - 1"],
    "log2": ["2^x"],
    "log10": ["10^x"],
    "sqrt": ["x^2"],
    "abs": ["x", "-x"],
    "sin": ["asin(x)", "pi - asin(x)"],
    "cos": ["acos(x)", "-acos(x)"],
    "tan": ["atan(x)", "pi + atan(x)"],
    "cot": ["pi/2 - atan(x)", "-pi/2 - atan(x)"],
    "asin": ["sin(x)"],
    "acos": ["cos(x)"],
    "atan": ["tan(x)"],
    "sinh": ["asinh(x)"],
    "cosh": ["acosh(x)", "-acosh(x)"],
    "tanh": ["atanh(x)"],
    "asinh": ["sinh(x)"],
    "acosh": ["cosh(x)"],
    "atanh": ["tanh(x)"],
}
_CIRCULAR = {"sin", "cos", "tan", "cot"}


def irrational_singularities(nodes: list[Node], written: WrittenIntervals) -> list[Constant]:
    """Points of the intervals at which one of the expressions seems to have no value, in increasing order."""
    critical = list(dict.fromkeys(part for node in nodes for part in _must_not_vanish(node)))
    with ctx.workprec(_BITS):
        return [c for part in written if critical for c in _zeros_between(critical, *finite_ends(part))]


def _zeros_between(nodes: list[Node], lower: Real, upper: Real) -> list[Constant]:
    """The irrational zeros of these expressions. One that is an end has the form in which that is written."""
    span = Interval(beside(lower, -1, _BITS // 4), beside(upper, 1, _BITS // 4))
    found = [end for end in (lower, upper) if isinstance(end, Constant) and _seems_zero(nodes, end)]
    for node in nodes:
        for c in map(simplest, islice(_solutions(node, fmpq(0), span), 4 * MOST_LIMITS)):
            ball = ball_around(c)
            is_inside = ball_around(lower) < ball < ball_around(upper)
            is_new = is_inside and not any(ball.overlaps(ball_around(each)) for each in found)
            if isinstance(c, Constant) and is_new and _seems_zero([node], c):
                found.append(c)
    return sorted(found)


def _seems_zero(nodes: list[Node], c: Constant) -> bool:
    return any(_may_take(node, fmpq(0), ball_around(c)) for node in nodes)


def _must_not_vanish(node: Node) -> Iterator[Node]:
    """Each denominator, and each argument of a logarithm, that varies."""
    if "x" not in names(node):
        return
    for argument in node.arguments:
        yield from _must_not_vanish(argument)
    function = node.function
    if function and function.quotient:
        yield node._replace(operation=function.quotient[1])
    elif (function and function.log_of_base) or node.operation == "invert":
        yield node.arguments[0]
    elif node.operation == "power" and "x" in names(node.arguments[0]):
        base, exponent = node.arguments
        power = None if "x" in names(exponent) else _values(exponent, arb(0))
        if power is None or not power >= 0:
            yield base


def _values(node: Node, x: arb) -> arb | None:
    with suppress(Singular):
        return arb(evaluate(node, x))
    return None


def _may_take(node: Node, level: Real, x: arb) -> bool:
    values = _values(node, x)
    return values is None or values.overlaps(ball_around(level))


def _solutions(node: Node, level: Real, span: Interval) -> Iterator[Real]:
    """Guesses at the points of the span where the expression has this value."""
    if "x" not in names(node) or not _may_take(node, level, balls.hull(*span)):
        return
    if node.operation == "x":
        yield level
        return
    with suppress(InputError, Undecided):  # the value is out of reach, as is 2 for a sine
        roots = _polynomial_roots(node, level)
        if roots is not None:
            yield from roots
            return
        for inner, value in _undone(node, level, span):
            yield from _solutions(inner, _plainest(value), span)


def _polynomial_roots(node: Node, level: Real) -> list[Real] | None:
    """None unless the coefficients are rational, or else the degree is at most 2."""
    degree = degree_bound(node)
    if degree is None or degree > _HIGHEST_DEGREE:
        return None
    if isinstance(level, fmpq):
        with suppress(InputError):
            return exact_roots(expand(node) - level)
    if degree > 2 or sum("x" in names(argument) for argument in node.arguments) == 1:
        return None
    left, c, right = (real_of(substituted(node, terms.number(x))) - level for x in (-1, 0, 1))
    a, b = _collected((right + left) / 2 - c), _collected((right - left) / 2)
    if not a:
        return [_collected(-c / b)] if b else []
    root = real_of(terms.call("sqrt", node_of(_collected(b * b - 4 * a * c))))
    return [(root * side - b) / (2 * a) for side in (-1, 1)]


def _undone(node: Node, level: Real, span: Interval) -> Iterator[tuple[Node, Real]]:
    """Parts of the expression, each with a value that it may have where the whole has this one."""
    operation, arguments = node.operation, node.arguments
    varying = [argument for argument in arguments if "x" in names(argument)]
    fixed = [argument for argument in arguments if "x" not in names(argument)]
    if operation == "product" and level == 0:
        yield from ((factor, level) for factor in varying)
    elif len(varying) > 1:
        if names(node) & _CIRCULAR:
            yield from ((terms.VARIABLE, x) for x in _repeated(fmpq(0), _PI / _TWELFTHS, balls.hull(*span)))
    elif operation == "sum":
        yield varying[0], level - real_of(terms.total(*fixed))
    elif operation == "product":
        yield varying[0], level / real_of(terms.product(*fixed))
    elif operation == "negate":
        yield varying[0], -level
    elif operation == "invert":
        yield varying[0], real_of(terms.call("invert", node_of(level)))
    elif operation == "power":
        yield from ((varying[0], value) for value in _power_undone(node, level))
    else:
        values = _values(varying[0], balls.hull(*span))
        for formula in _INVERSES.get(operation, ()):
            first = _plainest(real_of(substituted(parse(formula), node_of(level))))
            if operation not in _CIRCULAR:
                yield varying[0], first
            elif values is not None:
                yield from ((varying[0], value) for value in _repeated(first, 2 * _PI, values))


def _power_undone(node: Node, level: Real) -> list[Real]:
    base, exponent = node.arguments
    if "x" in names(exponent):
        return [real_of(terms.call("log", node_of(level))) / real_of(terms.call("log", base))]
    if level == 0:
        return [level]
    size, inverse = node_of(abs(level)), terms.call("invert", exponent)
    root = real_of(
        terms.call("sqrt", size) if whole_exponent(node) == 2 else terms.call("power", size, inverse)
    )
    return [root, -root]


def _repeated(first: Real, period: Real, values: arb) -> Iterator[Real]:
    """Those of first + k period, for whole k, that may be among the values. None if there are too many."""
    counts = (values - ball_around(first)) / ball_around(period)
    if counts.rad() < 2 * MOST_LIMITS and abs(counts) < 2**_BITS:
        lowest, highest = balls.enclosure(counts)
        yield from (first + period * k for k in range(int(lowest.ceil()), int(highest.floor()) + 1))


def _collected(value: Real) -> Real:
    return collected(polynomial_with([value])).coefficients()[0]


def _plainest(value: Real) -> Real:
    """The simple multiple of 1, or of pi, that a number seems to be; or else the number."""
    if isinstance(value, fmpq):
        return value
    ball = ball_around(value)
    for unit in (fmpq(1), _PI):
        ratio = ball / ball_around(unit)
        if abs(ratio) < 2**53:
            near = fmpq(*Fraction(float(ratio)).limit_denominator(_SIMPLE).as_integer_ratio())
            if ratio.rad() < 2.0 ** (-_BITS // 2) and ratio.overlaps(arb(near)):
                return unit * near
    return value
