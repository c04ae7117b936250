"""Expands an expression in z, which may have negative powers and complex coefficients."""

import itertools
from array import array
from functools import reduce

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic import chebyshev
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.gaussian import Gaussian
from ..kernel.errors import InputError
from ..kernel.exact.circles import ComplexPoly, parts_of
from ..kernel.exact.polynomials import polynomial_with, with_parts
from ..kernel.limits import afford, within
from ..kernel.targets.expressions import Node
from ..numeric.polynomials import power_of_z
from .data import Data
from .exact_laurent import exact_laurent

IN_Z = "this is a complex polynomial in z, which belongs to the class gqsp and its conventions"

_RATIONAL = {"number", "x", "i", "sum", "product", "negate", "invert"}


def from_circle(p: ComplexPoly) -> Data:
    a, b = (p.real.doubles, p.imag.doubles) if isinstance(p, CirclePoly) else (None, None)
    real, imag = (
        [c + array("d", bytes(8 * (p.width + 1 - len(c)))) for c in (a, b)] if a and b else parts_of(p)
    )
    return Data(real, "circle", ordered=True, imag=imag, lowest_power=p.lowest_power, unreal=IN_Z)


def laurent_of(node: Node) -> ComplexPoly:
    """Its lowest power is the first with a nonzero coefficient, or else 0."""
    p = _expanded(node) if _is_rational(node) else exact_laurent(node)
    if p.lowest_power <= 0:
        return p
    if isinstance(p, CirclePoly):
        return CirclePoly.of(p.terms(0))
    real, imag = (polynomial_with([*[fmpq(0)] * p.lowest_power, *part]) for part in parts_of(p))
    return with_parts(real, imag)


def _is_rational(node: Node) -> bool:
    """Whether it holds only z, i, rationals and powers that are plainly whole."""
    if node.operation == "power":
        return _whole_number(node.arguments[1]) is not None and _is_rational(node.arguments[0])
    return node.operation in _RATIONAL and all(map(_is_rational, node.arguments))


def _whole_number(node: Node) -> int | None:
    side, number = (-1, node.arguments[0]) if node.operation == "negate" else (1, node)
    return side * int(number.value) if number.operation == "number" and number.value.q == 1 else None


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
    if operation == "power":
        return _power(_expanded(arguments[0]), _whole_number(arguments[1]) or 0)
    if len(arguments) > 2:
        half = len(arguments) // 2  # a balanced tree keeps long sums fast
        arguments = (Node(operation, arguments[:half]), Node(operation, arguments[half:]))
    p, *others = map(_expanded, arguments)
    if operation in ("sum", "product"):
        return reduce(_sum if operation == "sum" else _product, others, p)
    return _product(p, _term(-1)) if operation == "negate" else _power(p, -1)
