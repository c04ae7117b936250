"""Expands an expression in z, which may have negative powers and complex coefficients."""

import itertools
from array import array
from functools import reduce

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic import chebyshev
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.gaussian import Gaussian
from ..kernel.errors import InputError
from ..kernel.limits import afford, within
from ..kernel.targets.expressions import Node
from ..messages import Call, Message
from ..numeric.polynomials import padded_parts, power_of_z
from .data import Data

IN_Z = "this is a complex polynomial in z, which belongs to the class gqsp and its conventions"


def from_circle(p: CirclePoly) -> Data:
    a, b = p.real.doubles, p.imag.doubles
    real, imag = (
        [c + array("d", bytes(8 * (p.width + 1 - len(c)))) for c in (a, b)] if a and b else padded_parts(p)
    )
    return Data(real, "circle", ordered=True, imag=imag, lowest_power=p.lowest_power, unreal=IN_Z)


def laurent_of(node: Node) -> CirclePoly:
    """Its lowest power is the first with a nonzero coefficient, or else 0."""
    p = _expanded(node)
    return CirclePoly.of(p.terms(0)) if p.lowest_power > 0 else p


def _term(real: fmpq | int, imag: fmpq | int = 0, power: int = 0) -> CirclePoly:
    return CirclePoly.of(Gaussian(fmpq_poly([real]), fmpq_poly([imag])), power)


def _trimmed(terms: Gaussian, start: int) -> CirclePoly:
    if not (terms.real or terms.imag):
        return _term(0)
    first = next(k for k in itertools.count() if terms.real[k] or terms.imag[k])
    return CirclePoly.of(terms.right_shift(first), power_of_z(start + first))


def _sum(p: CirclePoly, q: CirclePoly) -> CirclePoly:
    start = min(p.lowest_power, q.lowest_power)
    within("degree", max(f.lowest_power + f.width for f in (p, q)) - start, "the degree")
    return _trimmed(p.terms(start) + q.terms(start), start)


def _product(p: CirclePoly, q: CirclePoly) -> CirclePoly:
    bits = sum(max(chebyshev.height(part.terms) for part in f[:2]) for f in (p, q))
    afford(2 * within("degree", p.width + q.width, "the degree") + 2, bits, "the polynomial")
    within("length", bits // 4, "the length of a coefficient")
    return _trimmed(p.terms(p.lowest_power) * q.terms(q.lowest_power), p.lowest_power + q.lowest_power)


def _power(p: CirclePoly, times: int) -> CirclePoly:
    if times < 0:
        a, b = p.real.terms[0], p.imag.terms[0]
        if p.width or not (square := a * a + b * b):
            raise InputError(
                "not a polynomial: it divides by " + ("a sum of powers of z" if p.width else "zero")
            )
        return _power(_term(a / square, -b / square, -p.lowest_power), -times)
    within("degree", (p.width + abs(p.lowest_power)) * times, "the degree")
    within("exponent", 0 if p.width or p.lowest_power else times, "an exponent")
    result = _term(1)
    for bit in bin(times)[2:]:
        result = _product(result, result)
        result = _product(result, p) if bit == "1" else result
    return result


def _expanded(node: Node) -> CirclePoly:
    operation, arguments = node.operation, node.arguments
    if operation in ("number", "x", "i"):
        return _term(node.value + (operation == "x"), int(operation == "i"), int(operation == "x"))
    if operation not in ("sum", "product", "negate", "invert", "power"):
        raise InputError(
            Message(
                "not a polynomial in z with rational parts: it uses {}; see {}", operation, Call("approx")
            )
        )
    if len(arguments) > 2:
        half = len(arguments) // 2  # a balanced tree keeps long sums fast
        arguments = (Node(operation, arguments[:half]), Node(operation, arguments[half:]))
    p, *others = map(_expanded, arguments)
    if operation in ("sum", "product"):
        return reduce(_sum if operation == "sum" else _product, others, p)
    if operation != "power":
        return _product(p, _term(-1)) if operation == "negate" else _power(p, -1)
    exponent = others[0]
    if exponent.width or exponent.lowest_power or exponent.imag or exponent.real.terms[0].q != 1:
        raise InputError("not a polynomial: an exponent is not a whole number")
    return _power(p, int(exponent.real.terms[0]))
