"""Expands an expression in the Chebyshev basis that it is written in, with no detour through monomials."""

from collections import defaultdict
from functools import reduce
from itertools import product

from flint import fmpq

from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.exact.polynomials import RealPoly
from ..kernel.limits import afford, within
from ..kernel.targets.expressions import Node, expand, names
from ..numeric.hints import hints
from .exact_series import as_parts, expansion, prepared, series_from

# Up to this degree an expression means its monomial coefficients, unless a basis is asked for.
HIGHEST_EXPANDED = 1000

_RATIONAL = {"number", "x", "sum", "product", "negate", "invert", "power", "T"}

Terms = dict[int, fmpq]  # a sparse series


@hints()
def polynomial_of(node: Node, basis: str | None) -> RealPoly:
    node = node if _is_rational(node) else prepared(node)
    span = _chosen_span(node, basis)
    if _is_rational(node):
        return Poly(expand(node)) if span is None else _dense(_terms(node, span), span)
    parts = None if span is None else as_parts(node)
    if span is None or parts is None:
        return expansion(node)
    return series_from([(factor, _terms(part, span)) for factor, part in parts], span)


def _is_rational(node: Node) -> bool:
    """Whether it holds only x, rationals and whole powers."""
    if node.operation == "power":
        exponent = node.arguments[1]
        if names(exponent) - {"number", "negate", "sum", "product"}:  # so that it may be a fraction
            return False
        if expand(exponent)[0].q != 1:
            return False
    return node.operation in _RATIONAL and all(map(_is_rational, node.arguments))


def _chosen_span(node: Node, basis: str | None) -> Interval | None:
    degree, span = _highest_term(node)
    return None if basis == "monomial" or (degree <= HIGHEST_EXPANDED and basis is None) else span


def _has_term(node: Node) -> bool:
    return node.operation == "T" or any(map(_has_term, node.arguments))


def _highest_term(node: Node) -> tuple[int, Interval | None]:
    """About the degree of the terms in T_n(t) for a linear t, and the interval that t maps to [-1, 1]."""
    if node.operation == "T" and not _has_term(node.arguments[0]):
        if not _is_rational(node.arguments[0]) or (t := expand(node.arguments[0])).degree() != 1:
            return 0, None
        return int(node.value), Interval(*sorted((end - t[0]) / t[1] for end in (-1, 1)))
    parts = list(map(_highest_term, node.arguments))
    degree, span = max(parts, key=lambda part: part[0], default=(0, None))
    if node.operation in ("T", "power"):
        times = node.value if node.operation == "T" else node.arguments[1].value
        return degree * max(int(times.floor()), 1), span
    return sum(part[0] for part in parts) if node.operation == "product" else degree, span


def _dense(terms: Terms, span: Interval) -> Poly:
    degree = within("degree", max(terms, default=0), "the degree")
    afford(degree, 512, "the series")  # with Python's share
    return Poly(pack([terms.get(k, 0) for k in range(degree + 1)]), span)


def _sparse(p: Poly) -> Terms:
    numerators, denominator = p.terms.numer().coeffs(), p.terms.denom()
    return {k: fmpq(c, denominator) for k, c in enumerate(numerators) if c}


def _product(a: Terms, b: Terms, span: Interval) -> Terms:
    degree = within("degree", max(a, default=0) + max(b, default=0), "the degree")
    if len(a) * len(b) > degree + 4:
        return _sparse(_dense(a, span) * _dense(b, span))
    bits = sum(max((c.height_bits() for c in f.values()), default=0) for f in (a, b))
    afford(len(a) * len(b), bits + 2048, "a product")
    within("length", bits // 4, "the length of a coefficient")
    total: Terms = defaultdict(fmpq)
    for (j, c), (k, d) in product(a.items(), b.items()):  # 2 T_j T_k = T_(j+k) + T_|j-k|
        total[j + k] += c * d / 2
        total[abs(j - k)] += c * d / 2
    return total


def _terms(node: Node, span: Interval) -> Terms:
    operation, arguments = node.operation, node.arguments
    if not _has_term(node):
        return _sparse(Poly(expand(node)).on(span))
    if operation == "sum":
        total: Terms = defaultdict(fmpq)
        for k, c in (term for argument in arguments for term in _terms(argument, span).items()):
            total[k] += c
        return total
    if operation == "negate":
        return {k: -c for k, c in _terms(arguments[0], span).items()}
    if operation == "product":
        return reduce(lambda a, b: _product(a, b, span), (_terms(factor, span) for factor in arguments))
    if operation == "power" and not _has_term(arguments[1]):
        exponent = expand(arguments[1])
        if exponent.degree() <= 0 and exponent[0].q == 1 and exponent[0] > 0:
            return _power(_terms(arguments[0], span), int(exponent[0]), span)
    if operation == "T" and len(inner := {k: c for k, c in _terms(arguments[0], span).items() if c}) == 1:
        ((k, c),), degree = inner.items(), int(node.value)
        if abs(c) == 1:  # T_n(+-T_k) = (+-1)^n T_nk
            return {within("degree", degree * k, "the degree"): c ** (degree % 2)}
    return _sparse(Poly(expand(node)).on(span))


def _power(base: Terms, exponent: int, span: Interval) -> Terms:
    degree = within(
        "degree", max(base, default=0) * within("exponent", exponent, "an exponent"), "the degree"
    )
    bits = exponent * max((c.height_bits() for c in base.values()), default=0)
    afford(degree, 512 + bits * (len(base) > 1), "a power")
    within("length", bits // 4, "the length of a power")
    if exponent == 1:
        return base
    half = _power(base, exponent // 2, span)
    square = _product(half, half, span)
    return _product(square, base, span) if exponent % 2 else square
