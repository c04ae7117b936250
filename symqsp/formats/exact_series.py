"""Expands an expression whose coefficients are exact numbers, or whose radicals cancel."""

from collections import defaultdict
from itertools import product

from flint import fmpq, fmpq_mpoly

from ..kernel.arithmetic.intervals import Interval
from ..kernel.errors import InputError
from ..kernel.exact import terms
from ..kernel.exact.constants import Constant, Real, from_node, node_of, real_of
from ..kernel.exact.divisions import as_written, rewritten
from ..kernel.exact.polynomials import Expanded, RealPoly, polynomial_with
from ..kernel.exact.rings import Quotient, Ring
from ..kernel.families.parameters import has_parameter
from ..kernel.limits import afford, within
from ..kernel.targets.expressions import Node, NotPolynomial, names
from ..numeric.reals import simplest, trimmed

Parts = list[tuple[Real, Node]]  # a sum of numbers times rational polynomials

_MOST_PARTS = 64  # into which a product is multiplied out


def prepared(node: Node) -> Node:
    """In the shape of `terms`, with each constant checked. Functions of x are rewritten by identities."""
    if "x" not in names(node):
        return _with_simplest_atoms(node_of(real_of(node)))
    own = terms.rebuilt(node, map(prepared, node.arguments))
    if "x" not in names(own) and not has_parameter(own):  # as in sqrt(0x - 2), which is still to be checked
        return prepared(own)
    if own.operation == "power" and _may_vanish(own.arguments[0]) and not _is_positive(own.arguments[1]):
        raise InputError("not a polynomial: it divides by a term in x")
    return own if terms.is_arithmetic(own) or own == terms.VARIABLE else as_written(rewritten(own))


def _is_positive(exponent: Node) -> bool:
    return terms.is_number(exponent) and exponent.value > 0


def _may_vanish(node: Node) -> bool:
    """On a whole interval, as sqrt(x^2) - x does. A factor that does may not be cancelled."""
    if node.operation == "sum":
        return any(atom != terms.VARIABLE and "x" in names(atom) for atom in terms.atoms_of([node]))
    is_piecewise = node.operation in ("min", "max") and "x" in names(node)
    return is_piecewise or any(map(_may_vanish, node.arguments))


def _with_simplest_atoms(node: Node) -> Node:
    if terms.is_arithmetic(node):
        return terms.rebuilt(node, map(_with_simplest_atoms, node.arguments))
    return node_of(simplest(Constant(node)))


def as_parts(node: Node) -> Parts | None:
    """None if a constant lies too deep, as in T_9(pi x)."""
    if "x" not in names(node):
        return [(from_node(node), terms.number(1))]
    if terms.atoms_of([node]) == [terms.VARIABLE]:
        return [(fmpq(1), node)]
    if node.operation == "power" and terms.is_arithmetic(node) and 0 < node.arguments[1].value <= _MOST_PARTS:
        node = Node("product", node.arguments[:1] * int(node.arguments[1].value))
    if node.operation not in ("sum", "product"):
        return None
    total: Parts = [] if node.operation == "sum" else [(fmpq(1), terms.number(1))]
    for parts in map(as_parts, node.arguments):
        if parts is None:
            return None
        if node.operation == "sum":
            total += parts
        elif len(total) * len(parts) > max(_MOST_PARTS, len(total), len(parts)):
            return None
        else:
            total = [(a * b, terms.product(f, g)) for (a, f), (b, g) in product(total, parts)]
    return total


def series_from(parts: list[tuple[Real, dict[int, fmpq]]], span: Interval) -> RealPoly:
    """The sum of each number times its sparse series."""
    summands: dict[int, list[Node]] = defaultdict(list)
    for factor, series in parts:
        for k, c in series.items():
            summands[k].append(node_of(factor * c))
    degree = within("degree", max(summands, default=0), "the degree")
    afford(degree, 512, "the series")  # with Python's share
    coefficients: list[Real] = [fmpq(0)] * (degree + 1)
    for k, nodes in summands.items():
        coefficients[k] = from_node(terms.total(*nodes))
    return trimmed(polynomial_with(coefficients, span))


def expansion(node: Node) -> RealPoly:
    """The monomial coefficients of a `prepared` expression."""
    radicals, atoms = _radicals_and_atoms(node)
    # A plain radical is reduced in each product, by an equation that may hold only later variables.
    plain = {atom: order for atom, order in radicals if _is_rational_polynomial(atom.arguments[0])}
    in_x = [atom for atom in plain if "x" in names(atom)]
    ring = Ring(list(dict.fromkeys([*in_x, terms.VARIABLE, *atoms])))
    for atom, order in plain.items():
        index = ring.variables.index(atom)
        ring.equations[index] = ring.context.gen(index) ** order - ring.of(atom.arguments[0]).top
    _merge_equal(radicals, ring)
    f = ring.of(node)
    for atom, order in radicals:
        if atom not in plain:
            f = _reduced(f, ring, atom, order)
    for atom, degree, below in zip(ring.variables, f.top.degrees(), f.bottom.degrees(), strict=True):
        if "x" in names(atom) and below > 0:
            raise InputError("not a polynomial: it divides by a term in x")
        if "x" in names(atom) and degree > 0 and atom != terms.VARIABLE:
            if _order_of(atom):
                raise InputError("not a polynomial: a power of a term in x is not a whole number")
            raise NotPolynomial(f"not a polynomial: it uses {atom.operation}")
    afford(int(f.top.degrees()[len(in_x)]), 512, "the polynomial")
    return trimmed(Expanded(ring.in_powers(f.top, len(in_x)), f.bottom).polynomial(ring))


def _is_rational_polynomial(node: Node) -> bool:
    if terms.atoms_of([node]) not in ([], [terms.VARIABLE]):
        return False
    return Ring([terms.VARIABLE]).of(node).bottom.is_one()


def _merge_equal(radicals: list[tuple[Node, int]], ring: Ring) -> None:
    """Let one variable stand for the roots of one radicand, however that is written."""
    known: dict[tuple[int, str], Quotient] = {}
    for atom, order in reversed(radicals):
        key = order, str(ring.of(atom.arguments[0]))
        ring.atoms[atom] = known.setdefault(key, ring.atoms[atom])


def _radicals_and_atoms(node: Node) -> tuple[list[tuple[Node, int]], list[Node]]:
    """The radicals of rationals and of terms in x, with their orders, outermost first; and all the atoms."""
    radicals, atoms = [], terms.atoms_of([node])
    for atom in atoms:  # which grows
        order = _order_of(atom)
        if order and (terms.is_number(atom.arguments[0]) or "x" in names(atom.arguments[0])):
            radicals.append((atom, order))
            atoms += terms.atoms_of(atom.arguments[:1])
    return radicals, atoms


def _order_of(atom: Node) -> int | None:
    """The n of an n-th root."""
    if atom.operation == "power" and terms.is_number(exponent := atom.arguments[1]) and exponent.value.p == 1:
        return int(exponent.value.q)
    return 2 if atom.operation == "sqrt" else None


def _reduced(f: Quotient, ring: Ring, radical: Node, order: int) -> Quotient:
    """With each power of the radical that its order divides replaced by a power of the radicand."""
    index, radicand = ring.variables.index(radical), ring.of(radical.arguments[0])

    def reduced(g: fmpq_mpoly) -> Quotient:
        total = ring.whole(ring.zero)
        for (k,), part in ring.split(g, [index]).items():
            left_over = ring.whole(part * ring.context.gen(index) ** (k % order))
            total = ring.sum(total, ring.product(left_over, ring.power(radicand, k // order)))
        return total

    below = reduced(f.bottom)
    if below.top.is_zero():
        raise InputError("not a polynomial: it divides by zero")
    return ring.product(reduced(f.top), ring.power(below, -1))
