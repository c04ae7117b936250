"""Chooses few generators for the atoms that `divisions` leaves, so that the field is not overestimated.

Radicals of one number are powers of a single radical, and divisions of one angle are Chebyshev polynomials
in a single division. Radicals of rationals are first split over coprime integers.
"""

import math
from collections.abc import Iterable, Iterator

from flint import fmpq, fmpz

from ..limits import in_force
from ..targets.expressions import Node
from . import terms
from .divisions import DIVISION, RADICAL, divided_value


def equation_of(atom: Node) -> Node | None:
    """The number that a power, or a Chebyshev polynomial, of this atom is equal to."""
    if atom.operation == RADICAL:
        return atom.arguments[0]
    return divided_value(atom) if atom.operation == DIVISION else None


def degree_of(atom: Node) -> int:
    """Of the equation that a radical or a division has over the numbers in it."""
    order = int(atom.value)
    if atom.operation == DIVISION and atom.arguments == (terms.PI,):
        return int(fmpz(2 * order).euler_phi()) // 2
    return order


def all_atoms(nodes: Iterable[Node]) -> list[Node]:
    """With those in their equations too. Each comes after all that its equation holds."""
    found: dict[Node, None] = {}

    def add(atoms: list[Node]) -> None:
        for atom in atoms:
            if atom not in found:
                value = equation_of(atom)
                add([] if value is None else terms.atoms_of([value]))
                found[atom] = None

    add(terms.atoms_of(nodes))
    return list(found)


def _coprime_base(numbers: Iterable[fmpz]) -> list[fmpz]:
    """Coprime integers above 1, of whose powers each number is a product."""
    base: list[fmpz] = []
    waiting = list(numbers)
    while waiting:  # each split lowers the product of all the integers in hand
        n = waiting.pop()
        other = next((b for b in base if n.gcd(b) > 1), None)
        if other is not None:
            base.remove(other)
            common = n.gcd(other)
            waiting += [common, n // common, other // common]
        elif n > 1:
            base.append(n)
    return base


def _multiplicity(factor: fmpz, n: fmpz) -> int:
    count = 0
    while n % factor == 0:
        n, count = n // factor, count + 1
    return count


def _over_base(radical: Node, base: list[fmpz]) -> Iterator[Node]:
    """The factors of the radical of a positive rational."""
    value, order = radical.arguments[0].value, int(radical.value)
    for b in base:
        whole, rest = divmod(_multiplicity(b, value.p) - _multiplicity(b, value.q), order)
        exponent = fmpq(rest, order)
        yield terms.power(terms.number(b), whole)
        yield terms.power(Node(RADICAL, (terms.number(b),), fmpq(exponent.q)), int(exponent.p))


def _finest(atoms: list[Node]) -> dict[Node, Node]:
    """For each radical or division, one of the same number whose order is a multiple of its own."""
    families: dict[tuple[str, Node], list[list[Node]]] = {}  # each group begins with its finest member
    for atom in sorted(atoms, key=lambda each: -each.value):
        groups = families.setdefault((atom.operation, atom.arguments[0]), [])
        for group in groups:
            merged = atom._replace(value=fmpq(math.lcm(int(atom.value), int(group[0].value))))
            most = min(degree_of(atom) * degree_of(group[0]), in_force.get()["field"])
            if merged == group[0] or degree_of(merged) <= most:
                group[0] = merged
                group.append(atom)
                break
        else:
            groups.append([atom, atom])
    return {atom: group[0] for groups in families.values() for group in groups for atom in group[1:]}


def in_generators(atoms: list[Node]) -> dict[Node, Node]:
    """Each of `all_atoms`, as arithmetic on the atoms that are to be generators."""
    of_rationals = [a for a in atoms if a.operation == RADICAL and terms.is_number(a.arguments[0])]
    base = _coprime_base(n for a in of_rationals for n in (a.arguments[0].value.p, a.arguments[0].value.q))
    split = {atom: atom for atom in atoms} | {a: terms.product(*_over_base(a, base)) for a in of_rationals}
    finest = _finest([atom for atom in terms.atoms_of(split.values()) if equation_of(atom) is not None])

    def refined(node: Node) -> Node:
        if node not in finest:
            return terms.rebuilt(node, map(refined, node.arguments)) if terms.is_arithmetic(node) else node
        times = int(finest[node].value / node.value)
        return (
            terms.power(finest[node], times)
            if node.operation == RADICAL
            else terms.chebyshev(times, finest[node])
        )

    return {atom: refined(node) for atom, node in split.items()}
