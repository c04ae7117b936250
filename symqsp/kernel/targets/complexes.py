"""The real and imaginary parts of an expression, as real expressions.

The expression may hold a real x, the imaginary unit, and z = exp(i x). Roots, powers and logarithms of what
is not real take the principal branch.
"""

from contextlib import suppress
from functools import reduce

from flint import fmpq

from ..errors import InputError
from ..limits import within
from .expressions import Node, afford_nodes, expand, names

Parts = tuple[Node, Node]

ZERO, _UNITY = Node("number"), Node("number", value=fmpq(1))
_X, _HALF, _TWO = Node("x"), Node("number", value=fmpq(1, 2)), Node("number", value=fmpq(2))
# f(a + ib) = f(a) g(b) + i sign h(a) k(b), for the row (g, sign, h, k).
_ADDITION_FORMULAS = {
    "sin": ("cosh", 1, "cos", "sinh"),
    "cos": ("cosh", -1, "sin", "sinh"),
    "sinh": ("cos", 1, "cosh", "sin"),
    "cosh": ("cos", 1, "sinh", "sin"),
}
_HIGHEST_POWER = 64  # a power is multiplied out, so its expression grows with the exponent


def _of(name: str, *arguments: Node) -> Node:
    return Node(name, arguments)


def _plus(*terms: Node) -> Node:
    kept = [term for term in terms if term != ZERO] or [ZERO]
    return kept[0] if len(kept) == 1 else _of("sum", *kept)


def _minus(a: Node) -> Node:
    return a if a == ZERO else _of("negate", a)


def _times(a: Node, b: Node) -> Node:
    """A factor of 0 is dropped with its partner, which `_product` keeps in the other part."""
    if ZERO in (a, b):
        return ZERO
    if a == _UNITY:
        return b
    return a if b == _UNITY else _of("product", a, b)


def _depth(node: Node) -> int:
    return 1 + max(map(_depth, node.arguments), default=0)


def _product(u: Parts, v: Parts) -> Parts:
    afford_nodes((*u, *v), "the parts of a complex expression")
    within("nesting", max(map(_depth, (*u, *v))) // 3, "the nesting of a complex expression's parts")
    if (ZERO, ZERO) in (u, v):  # the other factor may still be undefined
        return _of("product", ZERO, *u, *v), ZERO
    real = _plus(_times(u[0], v[0]), _minus(_times(u[1], v[1])))
    imag = _plus(_times(u[0], v[1]), _times(u[1], v[0]))
    return real, imag


def _exp(u: Parts) -> Parts:
    modulus = _UNITY if u[0] == ZERO else _of("exp", u[0])
    return _product((modulus, ZERO), (_of("cos", u[1]), _of("sin", u[1])))


def _squared_modulus(u: Parts) -> Node:
    return _plus(_times(u[0], u[0]), _times(u[1], u[1]))


def _invert(u: Parts) -> Parts:
    return _product((u[0], _minus(u[1])), (_of("invert", _squared_modulus(u)), ZERO))


def _log(node: Node, u: Parts, is_principal: bool) -> Parts:
    """The half-angle formula gives the principal argument. It is undefined on the cut."""
    if node.operation == "z" and is_principal:
        return ZERO, _X
    square = _squared_modulus(u)
    tangent = _times(u[1], _of("invert", _plus(_of("sqrt", square), u[0])))
    return _times(_HALF, _of("log", square)), _times(_TWO, _of("atan", tangent))


def _whole(node: Node) -> int | None:
    with suppress(InputError):
        value = expand(node)
        if value.degree() <= 0 and value[0].q == 1:
            return int(value[0])
    return None


def _power(node: Node, base: Parts, exponent: Parts, is_principal: bool) -> Parts:
    if base[1] == ZERO:
        return _exp(_product(exponent, (_UNITY if base[0].operation == "e" else _of("log", base[0]), ZERO)))
    count = _whole(node.arguments[1])
    if count and abs(count) <= _HIGHEST_POWER and node.arguments[0].operation != "z":
        multiplied = reduce(_product, [base] * abs(count))
        return multiplied if count > 0 else _invert(multiplied)
    # A whole power is the same on every branch.
    return _exp(_product(exponent, _log(node.arguments[0], base, is_principal or count is not None)))


def split(node: Node, is_principal: bool = False) -> Parts:
    """Both parts are defined only where the expression is. If it `is_principal`, x lies in (-pi, pi]."""
    operation = node.operation
    if names(node).isdisjoint(("i", "z")):
        return node, ZERO
    if operation == "i":
        return ZERO, _UNITY
    if operation == "z":
        return _exp((ZERO, _X))
    (a, b), *others = arguments = [split(argument, is_principal) for argument in node.arguments]
    if operation == "sum":
        return _plus(*(u[0] for u in arguments)), _plus(*(u[1] for u in arguments))
    if operation == "product":
        return reduce(_product, arguments)
    if operation == "negate":
        return _minus(a), _minus(b)
    if operation == "invert":
        return _invert((a, b))
    if operation == "exp":
        return _exp((a, b))
    are_real = all(imag == ZERO for _, imag in arguments)
    if operation == "power" and not (are_real and ("i" not in names(node) or _whole(node.arguments[1]))):
        return _power(node, (a, b), others[0], is_principal)
    if are_real:  # as moduli are
        return node._replace(arguments=tuple(real for real, _ in arguments)), ZERO
    afford_nodes((a, b), "the parts of a complex expression")
    if operation == "abs":
        return _of("sqrt", _squared_modulus((a, b))), ZERO
    if operation in ("log", "sqrt"):
        logarithm = _log(node.arguments[0], (a, b), is_principal)
        return logarithm if operation == "log" else _exp(_product((_HALF, ZERO), logarithm))
    if operation in _ADDITION_FORMULAS:
        even, sign, slope, odd = _ADDITION_FORMULAS[operation]
        imag = _times(_of(slope, a), _of(odd, b))
        return _times(_of(operation, a), _of(even, b)), imag if sign > 0 else _minus(imag)
    functions = ", ".join(["exp", "log", "sqrt", "abs", *_ADDITION_FORMULAS])
    raise InputError(f"i and z may stand only in sums, products, quotients, powers and {functions}")
