"""Expressions as quotients of polynomials in their atoms."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ..errors import InputError
from ..limits import afford, within
from ..targets.expressions import Node
from . import terms

_FEW_PAIRS = 1000  # of terms, whose product is not worth sizing up


def height_of(f: fmpq_mpoly) -> int:
    return max((c.height_bits() for c in f.coeffs()), default=0)


class Quotient(NamedTuple):
    """top/bottom. The bottom divides a product of numbers that the expression divides by, so it is not 0."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly

    def lowest(self) -> "Quotient":
        common = self.bottom if self.bottom.is_constant() else self.top.gcd(self.bottom)
        return self if common.is_one() else Quotient(self.top / common, self.bottom / common)


class Ring:
    """Its `variables` are expressions. They are unrelated, unless `equations` are added."""

    def __init__(self, variables: Sequence[Node]) -> None:
        afford(len(variables) ** 2, 0, "the table of distinct constants")
        self.variables = list(variables)
        self.context = fmpq_mpoly_ctx.get(("t", len(variables)), "lex")
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        #: Each atom that may occur, in terms of the variables.
        self.atoms = {atom: self.whole(t) for atom, t in zip(variables, self.context.gens(), strict=True)}
        #: By a variable's index, a polynomial that is 0. It is monic in that one, and holds only later ones.
        self.equations: dict[int, fmpq_mpoly] = {}
        # Coefficients repeat their powers. A node is kept beside its id, so that no other can take that.
        self._quotients: dict[int, tuple[Node, Quotient]] = {}
        self._powers: dict[tuple[int, int], Node] = {}

    def degree(self, index: int) -> int:
        """Of a variable's equation."""
        return int(self.equations[index].degrees()[index])

    def reduced(self, f: fmpq_mpoly) -> fmpq_mpoly:
        """The same number, of lower degree in each variable than its equation."""
        for index in sorted(self.equations):
            f %= self.equations[index]
        return f

    def whole(self, f: fmpq_mpoly) -> Quotient:
        return Quotient(f, self.one)

    def times(self, f: fmpq_mpoly, g: fmpq_mpoly) -> fmpq_mpoly:
        """The product, after asking whether it fits."""
        if f.is_constant() or g.is_constant():
            return f * g
        pairs = len(f) * len(g)
        if pairs > _FEW_PAIRS:
            degrees = [int(a + b) for a, b in zip(f.degrees(), g.degrees(), strict=True)]
            count = min(pairs, math.prod(degree + 1 for degree in degrees))
            afford(count, height_of(f) + height_of(g) + 8 * len(degrees), "a polynomial with exact numbers")
        return self.reduced(f * g)

    def convolution(self, f: Sequence[fmpq_mpoly], g: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
        """The coefficients of the product of two polynomials in a further variable."""
        afford(len(f) * len(g), 0, "a product")
        product = [self.zero] * (len(f) + len(g) - 1)
        for j, a in enumerate(f):
            for k, b in enumerate(g, j):
                product[k] = product[k] + self.times(a, b)
        return product

    def sum(self, a: Quotient, b: Quotient) -> Quotient:
        if a.bottom == b.bottom:
            return Quotient(a.top + b.top, a.bottom).lowest()
        top = self.times(a.top, b.bottom) + self.times(b.top, a.bottom)
        return Quotient(top, self.times(a.bottom, b.bottom)).lowest()

    def product(self, a: Quotient, b: Quotient) -> Quotient:
        return Quotient(self.times(a.top, b.top), self.times(a.bottom, b.bottom)).lowest()

    def power(self, base: Quotient, exponent: int) -> Quotient:
        if exponent < 0:
            if base.top.is_zero():
                raise InputError("the expression divides by zero")
            return self.power(Quotient(base.bottom, base.top).lowest(), -exponent)
        within("degree", exponent * max(int(f.total_degree()) for f in base), "the degree")
        result = self.whole(self.one)
        for bit in f"{exponent:b}":
            within("length", 2 * max(map(height_of, result)) * 3 // 10, "the length of a power")
            result = self.product(result, result)
            result = self.product(result, base) if bit == "1" else result
        return result

    def chebyshev(self, degree: int, t: Quotient) -> Quotient:
        """T_degree(t), from T_2k = 2 T_k^2 - 1 and T_(2k+1) = 2 T_k T_(k+1) - t."""
        afford(degree, degree, "a Chebyshev polynomial of an exact number")

        def doubled_less(a: Quotient, b: Quotient, c: Quotient) -> Quotient:
            top, bottom = self.product(a, b)
            return self.sum(Quotient(2 * top, bottom), Quotient(-c.top, c.bottom))

        one = self.whole(self.one)
        current, following = one, t
        *leading, last = list(f"{degree:b}")
        for bit in leading:
            mixed, squared = doubled_less(current, following, t), following if bit == "1" else current
            squared = doubled_less(squared, squared, one)
            current, following = (mixed, squared) if bit == "1" else (squared, mixed)
        return doubled_less(current, following, t) if last == "1" else doubled_less(current, current, one)

    def of(self, node: Node) -> Quotient:
        if terms.is_number(node):
            return self.whole(self.context.constant(node.value))
        if node.operation in ("sum", "product"):
            join, parts = (
                self.sum if node.operation == "sum" else self.product,
                list(map(self.of, node.arguments)),
            )
            while len(parts) > 1:  # in pairs, which keeps long sums fast
                joined = list(map(join, parts[::2], parts[1::2]))
                parts = joined + parts[2 * len(joined) :]
            return parts[0]
        if id(node) not in self._quotients:
            self._quotients[id(node)] = node, self._of_factor(node)
        return self._quotients[id(node)][1]

    def _of_factor(self, node: Node) -> Quotient:
        if not terms.is_arithmetic(node):
            return self.atoms[node]
        first = self.of(node.arguments[0])
        if node.operation == "T":
            return self.chebyshev(int(node.value), first)
        return self.power(first, int(node.arguments[1].value))

    def over_one_bottom(self, quotients: Sequence[Quotient]) -> tuple[list[fmpq_mpoly], fmpq_mpoly]:
        bottom = self.one
        for each in quotients:  # the multiple is not reduced, so that each bottom still divides it
            afford(len(bottom) * len(each.bottom), 0, "a common denominator")
            bottom = bottom * (each.bottom / bottom.gcd(each.bottom))
        return [self.times(each.top, bottom / each.bottom) for each in quotients], bottom

    def split(self, f: fmpq_mpoly, outer: Sequence[int]) -> dict[tuple[int, ...], fmpq_mpoly]:
        """The coefficients of f as a polynomial in the variables with these indices, by their exponents."""
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for monomial, c in f.terms():
            inner = list(map(int, monomial))
            key = tuple(inner[k] for k in outer)
            for k in outer:
                inner[k] = 0
            groups.setdefault(key, {})[tuple(inner)] = c
        return {key: self.context.from_dict(group) for key, group in groups.items()}

    def in_powers(self, f: fmpq_mpoly, index: int) -> list[fmpq_mpoly]:
        """The coefficients of f in one variable, lowest first."""
        parts = self.split(f, [index])
        return [parts.get((k,), self.zero) for k in range(int(f.degrees()[index]) + 1)]

    def joined(self, coefficients: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
        """One polynomial with these coefficients, lowest first, in a further variable that comes last."""
        found = {(*monomial, k): c for k, top in enumerate(coefficients) for monomial, c in top.terms()}
        return self.context.append_gens("x").from_dict(found)

    def separated(self, f: fmpq_mpoly, degree: int = 0) -> list[fmpq_mpoly]:
        """The inverse of `joined`, padded with zeros up to the degree."""
        rows: list[dict[tuple[int, ...], fmpq]] = [{} for _ in range(max(int(f.degrees()[-1]), degree) + 1)]
        for (*monomial, k), c in f.terms():
            rows[k][tuple(monomial)] = c
        return list(map(self.context.from_dict, rows))

    def node(self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> Node:
        """The expression for a polynomial, or for a quotient of two."""
        if bottom is not None and not bottom.is_one():
            top, bottom = Quotient(top, bottom).lowest()
            return terms.product(self.node(top), terms.power(self.node(bottom), -1))
        monomials = []
        for exponents, c in top.terms():
            powers = (self._power_node(index, int(k)) for index, k in enumerate(exponents) if k)
            monomials.append(terms.product(terms.number(c), *powers))
        if monomials and top.leading_coefficient() < 0:  # as in 5 - sqrt(5)
            monomials.reverse()
        return terms.total(*monomials)

    def _power_node(self, index: int, exponent: int) -> Node:
        if (index, exponent) not in self._powers:
            self._powers[index, exponent] = terms.power(self.variables[index], exponent)
        return self._powers[index, exponent]
