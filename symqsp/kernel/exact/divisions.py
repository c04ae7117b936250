"""Rewrites functions of exact numbers by identities, so that the algebraic ones show their equations.

What is left is arithmetic on atoms of four kinds:

- the radical of order n of b >= 0, which is the largest real y with y^n = b;
- the division of order n of c >= -1, which is the largest real y with T_n(y) = c. That is
  cos(acos(c)/n) up to c = 1, and cosh(acosh(c)/n) beyond;
- a real root of a rational polynomial;
- anything else, such as pi or log(2), of which nothing is assumed.

Every expression here is in the shape of `terms`, and is known to be defined and real.
"""

from collections.abc import Callable
from functools import reduce

from flint import fmpq, fmpz

from ..arithmetic.numbers import HALF
from ..limits import in_force
from ..targets.expressions import Node
from .terms import (
    PI,
    E,
    call,
    chebyshev,
    is_arithmetic,
    is_number,
    negated,
    number,
    operands,
    power,
    product,
    rebuilt,
    total,
)

RADICAL, DIVISION = "radical", "division"  # each has its order as its value

_ONE = number(1)
_POSITIVE = ("e", "pi", "exp", RADICAL)  # wherever they have a logarithm
_ORDERS_PER_DEGREE = 16  # cos(pi/n) has a degree above n/16, for every n that could be handled
_MOST_ANGLES = 6  # in one sum; the addition formulas double in length with each
_TRIAL_BITS = 15  # of the primes that are looked for in a logarithm's argument

Combination = list[tuple[fmpq, Node]]  # a sum of rational multiples


def rewritten(node: Node) -> Node:
    arguments = list(map(rewritten, node.arguments))
    if is_arithmetic(node):
        return rebuilt(node, arguments)
    if node.operation == "power":
        base, exponent = arguments
        return _power(base, exponent.value) if is_number(exponent) else _exp(product(exponent, _log(base)))
    function = node.function
    if function and function.quotient:
        above, below = (_RULES[name](arguments[0]) if name else _ONE for name in function.quotient)
        return product(above, power(below, -1))
    if node.operation in _RULES:
        return _RULES[node.operation](*arguments)
    return _atom(node, *arguments)


def as_written(node: Node) -> Node:
    """The same number with each radical and division spelt out."""
    arguments = list(map(as_written, node.arguments))
    if node.operation == RADICAL:
        return call("sqrt", *arguments) if node.value == 2 else power(arguments[0], 1 / node.value)
    if node.operation == DIVISION:
        (angle,) = arguments
        return call("cosh" if angle.operation == "acosh" else "cos", product(number(1 / node.value), angle))
    return rebuilt(node, arguments)


def divided_value(division: Node) -> Node:
    """The c of a division, whose argument is the angle that is divided: pi, acos(c) or acosh(c)."""
    (angle,) = division.arguments
    return number(-1) if angle == PI else angle.arguments[0]


def _sorted(node: Node) -> Node:
    """With its terms and factors in a fixed order, so that equal atoms are seen to be equal."""
    arguments = list(map(_sorted, node.arguments))
    if node.operation in ("sum", "product"):
        arguments.sort(key=lambda part: (not is_number(part), repr(part)))
    return node._replace(arguments=tuple(arguments))


def _atom(like: Node | str, *arguments: Node) -> Node:
    node = Node(like) if isinstance(like, str) else like
    return node._replace(arguments=tuple(map(_sorted, arguments)))


def _is_within_reach(q: fmpq) -> bool:
    """Whether a multiple of an angle is worth expanding."""
    return max(abs(q.p), q.q) <= _ORDERS_PER_DEGREE * in_force.get()["field"]


def _power(base: Node, exponent: fmpq) -> Node:
    """The base is positive, or is 0 with a positive exponent, unless the exponent is whole."""
    if exponent.q == 1 or base == number(0):
        return power(base, int(exponent.p))
    factors = operands("product", base)
    if len(factors) > 1 and all(map(_is_plainly_positive, factors)):  # as in sqrt(2 pi)
        return product(*(_power(factor, exponent) for factor in factors))
    if base.operation == "power" and _is_plainly_positive(base):
        return _power(base.arguments[0], base.arguments[1].value * exponent)
    return power(_atom(Node(RADICAL, value=fmpq(exponent.q)), base), int(exponent.p))


def _is_plainly_positive(node: Node) -> bool:
    """A positive rational, or a whole power of pi or e."""
    if is_number(node):
        return node.value > 0
    return (node.arguments[0] if node.operation == "power" else node) in (PI, E)


def _sqrt(u: Node) -> Node:
    return _power(u, HALF)


def _combination(u: Node) -> Combination:
    """u as a sum of rational multiples of distinct parts. A rational term is a multiple of 1."""
    found: dict[Node, fmpq] = {}
    for term in operands("sum", u):
        first, *others = operands("product", term)
        factor, rest = (first.value, product(*others)) if is_number(first) else (fmpq(1), term)
        for q, part in _combination(rest) if rest.operation == "sum" else [(fmpq(1), _sorted(rest))]:
            found[part] = found.get(part, fmpq(0)) + factor * q
    return [(q, part) for part, q in found.items() if q]


def _multiple(q: fmpq, angle: Node) -> Node:
    """cos(q angle), or cosh(q angle) if the angle is an acosh."""
    division = Node(DIVISION, (angle,), fmpq(q.q))
    return chebyshev(abs(int(q.p)), division if q.q > 1 else divided_value(division))


def _sine_multiple(q: fmpq, angle: Node) -> Node:
    """sin(k t) is U_(k-1)(cos t) sin t, and likewise for sinh. For t = angle/n, that last factor is >= 0."""
    cosine, k = _multiple(fmpq(1, q.q), angle), abs(int(q.p))
    square = total(power(cosine, 2), number(-1))
    sine = _sqrt(square if angle.operation == "acosh" else negated(square))
    second_kind = total(*(product(number(2 if j else 1), chebyshev(j, cosine)) for j in range(k - 1, -1, -2)))
    return product(number(1 if q > 0 else -1), second_kind, sine)


def _cos_pi(q: fmpq) -> Node:
    q -= 2 * (q / 2).floor()
    return _multiple(q, PI) if _is_within_reach(q) else _atom("cos", product(number(q), PI))


def _point(q: fmpq, part: Node) -> tuple[Node, Node]:
    """The cosine and the sine of q times the part."""
    if part == PI:
        return _cos_pi(q), _cos_pi(HALF - q)
    if part.operation == "acos" and _is_within_reach(q):
        return _multiple(q, part), _sine_multiple(q, part)
    angle = product(number(abs(q)), part)
    return _atom("cos", angle), product(number(1 if q > 0 else -1), _atom("sin", angle))


def _circular(u: Node) -> tuple[Node, Node]:
    """cos u and sin u, by the addition formulas."""
    parts = _combination(u)
    if len(parts) > _MOST_ANGLES:
        return _atom("cos", u), _atom("sin", u)

    def added(first: tuple[Node, Node], second: tuple[Node, Node]) -> tuple[Node, Node]:
        (a, b), (c, d) = first, second
        return total(product(a, c), negated(product(b, d))), total(product(a, d), product(b, c))

    return reduce(added, (_point(*each) for each in parts), (_ONE, number(0)))


def _exp(u: Node) -> Node:
    factors = []
    for q, part in _combination(u):
        if not _is_within_reach(q):
            factors.append(_atom("exp", product(number(q), part)))
        elif part.operation == "acosh":
            factors.append(total(_multiple(q, part), _sine_multiple(q, part)))
        elif part.operation == "log":
            factors.append(_power(part.arguments[0], q))
        else:
            factors.append(_power(E if part == _ONE else _atom("exp", part), q))
    return product(*factors)


def _hyperbolic(u: Node, side: int) -> Node:
    """cosh u if the side is 1, and sinh u if it is -1."""
    match _combination(u):
        case [(q, Node("acosh") as angle)] if _is_within_reach(q):
            return _multiple(q, angle) if side > 0 else _sine_multiple(q, angle)
    return product(number(HALF), total(_exp(u), product(number(side), _exp(negated(u)))))


def _log(u: Node) -> Node:
    if u == E or u.operation == "exp":
        return _ONE if u == E else u.arguments[0]
    if u.operation == RADICAL:
        return product(number(1 / u.value), _log(u.arguments[0]))
    if u.operation == "power" and u.arguments[0].operation in _POSITIVE:
        return product(u.arguments[1], _log(u.arguments[0]))
    if not is_number(u) or u.value <= 0:
        return _atom("log", u)

    def of_whole(n: fmpz) -> Node:
        return total(*(product(number(k), call("log", number(p))) for p, k in n.factor_smooth(_TRIAL_BITS)))

    return total(of_whole(u.value.p), negated(of_whole(u.value.q)))


def _acos(u: Node) -> Node:
    return PI if u == number(-1) else _atom("acos", u)


def _asin(u: Node) -> Node:
    return total(product(number(HALF), PI), negated(_acos(u)))


def _hypotenuse(u: Node) -> Node:
    return _sqrt(total(_ONE, power(u, 2)))


_RULES: dict[str, Callable[..., Node]] = {
    "sqrt": _sqrt,
    "cos": lambda u: _circular(u)[0],
    "sin": lambda u: _circular(u)[1],
    "acos": _acos,
    "asin": _asin,
    "atan": lambda u: _asin(product(u, power(_hypotenuse(u), -1))),
    "exp": _exp,
    "expm1": lambda u: total(_exp(u), number(-1)),
    "cosh": lambda u: _hyperbolic(u, 1),
    "sinh": lambda u: _hyperbolic(u, -1),
    "tanh": lambda u: product(_hyperbolic(u, -1), power(_hyperbolic(u, 1), -1)),
    "sech": lambda u: power(_hyperbolic(u, 1), -1),
    "log": _log,
    "log1p": lambda u: _log(total(_ONE, u)),
    "log2": lambda u: product(_log(u), power(_log(number(2)), -1)),
    "log10": lambda u: product(_log(u), power(_log(number(10)), -1)),
    "asinh": lambda u: _log(total(u, _hypotenuse(u))),
    "atanh": lambda u: product(
        number(HALF), _log(product(total(_ONE, u), power(total(_ONE, negated(u)), -1)))
    ),
}
