"""Expands an expression in z whose coefficients are exact complex numbers."""

from flint import fmpq

from ..kernel.errors import InputError
from ..kernel.exact import terms
from ..kernel.exact.circles import ComplexPoly, parts_of
from ..kernel.exact.constants import Real, from_node, is_shown_zero, node_of
from ..kernel.exact.polynomials import polynomial_with, with_parts
from ..kernel.exact.rings import Ring
from ..kernel.limits import within
from ..kernel.targets.complexes import split
from ..kernel.targets.expressions import Node, names
from ..messages import Call, Message
from ..numeric.polynomials import power_of_z
from ..numeric.reals import simplest
from .exact_series import expansion, prepared

_Z, _UNIT, _INVERSE = terms.VARIABLE, Node("i"), Node("1/z")


def exact_laurent(node: Node) -> ComplexPoly:
    """Its lowest power is the first whose coefficient is not shown to be 0."""
    node = _arithmetic(node)
    ring = Ring(list(dict.fromkeys([_UNIT, _Z, _INVERSE, *terms.atoms_of([node])])))
    unit, z, inverse, *_ = ring.context.gens()
    ring.equations |= {0: unit**2 + 1, 1: z * inverse - 1}
    top, bottom = ring.of(node)
    depth = max(int(top.degrees()[2]), 0)
    within("degree", depth + int(top.degrees()[1]), "the degree")
    parts = [*ring.in_powers(ring.reduced(top * z**depth), 0), ring.zero, ring.zero]
    f, g = (expansion(ring.node(part, bottom)) for part in parts[:2])
    real, imag = parts_of(with_parts(f, g))
    present = (k for k, pair in enumerate(zip(real, imag, strict=True)) if not all(map(is_shown_zero, pair)))
    first = next(present, None)
    if first is None:
        return with_parts(polynomial_with([]), polynomial_with([]))
    a, b = (polynomial_with(map(simplest, part[first:])) for part in (real, imag))
    return with_parts(a, b, power_of_z(first - depth))


def _arithmetic(node: Node) -> Node:
    """As a polynomial in z, 1/z and i, whose coefficients are real constants that are shown to be defined."""
    used, operation = names(node), node.operation
    if used.isdisjoint(("x", "i")):
        return prepared(node)
    if operation in ("x", "i", "sum", "product", "negate", "T"):
        return terms.rebuilt(node, map(_arithmetic, node.arguments))
    exponent = fmpq(-1) if operation == "invert" else _whole_exponent(node)
    if exponent is not None:
        base = node.arguments[0]
        within("exponent" if "x" not in used else "degree", abs(int(exponent)), "an exponent")
        return terms.power(_reciprocal(base) if exponent < 0 else _arithmetic(base), abs(exponent))
    if "x" not in used:
        return _complex(*(from_node(prepared(part)) for part in split(node)))
    if operation == "power":
        raise InputError("not a polynomial: an exponent is not a whole number")
    raise InputError(Message("not a polynomial in z: it uses {}; see {}", operation, Call("approx")))


def _whole_exponent(node: Node) -> fmpq | None:
    if node.operation != "power" or not names(node.arguments[1]).isdisjoint(("x", "i")):
        return None
    exponent = simplest(from_node(prepared(node.arguments[1])))
    return exponent if isinstance(exponent, fmpq) and exponent.q == 1 else None


def _complex(real: Real, imag: Real) -> Node:
    return terms.total(node_of(real), terms.product(node_of(imag), _UNIT))


def _reciprocal(node: Node) -> Node:
    """Only a single term has one."""
    if node == _Z:
        return _INVERSE
    p = exact_laurent(node)
    if p.width:
        raise InputError("not a polynomial: it divides by a sum of powers of z")
    (a,), (b,) = parts_of(p)
    if not (a or b):
        raise InputError("not a polynomial: it divides by zero")
    square = simplest(a * a + b * b)
    number = node_of(1 / a) if is_shown_zero(b) else _complex(a / square, -b / square)
    return terms.product(number, terms.power(_INVERSE if p.lowest_power > 0 else _Z, abs(p.lowest_power)))
