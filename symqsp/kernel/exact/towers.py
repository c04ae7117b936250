"""A tower of generators, each with an equation over those below it, and the test for zero that it gives.

An equation need not be irreducible, so a number that is 0 need not reduce to 0. Liouville's inequality
settles those: an algebraic number of degree at most D and height H is 0, or has a modulus of at least H^-D.
"""

import math
from collections.abc import Sequence
from functools import lru_cache, reduce

from flint import arb, ctx, fmpq, fmpq_mpoly, fmpq_poly, fmpz, fmpz_poly

from ..errors import Undecided, excerpt
from ..limits import in_force
from ..targets.expressions import Node
from ..targets.roots import ROOT_OF
from . import terms
from .divisions import RADICAL, as_written, rewritten
from .enclosures import ball_of, precisions
from .generators import all_atoms, degree_of, equation_of, in_generators
from .rings import Quotient, Ring
from .text import write


def _denominator(f: fmpq_mpoly) -> fmpz:
    return reduce(fmpz.lcm, (c.q for c in f.coeffs()), fmpz(1))


def _log_length(f: fmpq_mpoly) -> int:
    """At least log2 of the sum of the coefficients' moduli, once they are made integers."""
    return (sum(map(abs, f.coeffs()), fmpq(0)) * _denominator(f)).p.bit_length()


class Tower:
    """Arithmetic on some expressions, in its `ring`. Of a generator with no equation, nothing is assumed."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        written = {atom: rewritten(atom) for atom in terms.atoms_of(nodes)}
        self._meanings = in_generators(all_atoms(written.values()))
        generators = terms.atoms_of(self._meanings.values())[::-1]  # an equation holds only later ones
        self.ring = ring = Ring(list(map(as_written, generators)))
        # For each generator that is shown to be algebraic, at least log2 of its absolute Weil height.
        self._log_heights: dict[int, fmpq] = {}
        ring.atoms.clear()
        for index in reversed(range(len(generators))):
            self._adjoin(generators[index], index)
        ring.atoms |= {atom: self._of_rewritten(node) for atom, node in written.items()}

    def _of_rewritten(self, node: Node) -> Quotient:
        return self.ring.of(_substituted(node, self._meanings))

    def _adjoin(self, generator: Node, index: int) -> None:
        ring, value, order = self.ring, equation_of(generator), int(generator.value)
        ring.atoms[generator] = ring.whole(ring.context.gen(index))
        if generator.operation == ROOT_OF:
            self._add_rational(index, fmpq_poly([c.value for c in generator.arguments]))
        elif value is None or degree_of(generator) > in_force.get()["field"]:
            return
        elif generator.operation == RADICAL:
            self._add(generator, index, fmpq_poly([1]).left_shift(order), self._of_rewritten(value))
        elif generator.arguments == (terms.PI,):
            self._add_rational(index, fmpq_poly(fmpz_poly.cos_minpoly(2 * order))(fmpq_poly([0, 2])))
        else:
            self._add(generator, index, fmpq_poly(fmpz_poly.chebyshev_t(order)), self._of_rewritten(value))

    def _add(self, generator: Node, index: int, left: fmpq_poly, right: Quotient) -> None:
        """The equation left(generator) = right."""
        ring, variable = self.ring, self.ring.context.gen(index)
        top, bottom = map(ring.reduced, right)
        if top.is_constant() and bottom.is_constant():
            self._add_rational(index, left - fmpq_poly(top.coeffs()) / bottom.leading_coefficient())
            return
        # The variable stands for the generator times the bottom, since the equation of that is monic.
        ring.variables[index] = terms.product(ring.node(bottom), ring.variables[index])
        ring.atoms[generator] = Quotient(variable, bottom).lowest()
        equation, scale = ring.one * left.leading_coefficient(), ring.one
        for c in left.coeffs()[-2::-1]:
            last, scale = scale, ring.times(scale, bottom)
            equation = equation * variable + c * scale
        ring.equations[index] = equation = (equation - ring.times(top, last)) / left.leading_coefficient()
        height = self._log_height(equation, but=index)
        if height is not None:  # by Cauchy's bound at each place, a root has at most twice its equation's
            self._log_heights[index] = height + 1

    def _add_rational(self, index: int, f: fmpq_poly) -> None:
        ring = self.ring
        least = least_polynomial(f, ring.variables[index])
        equation = sum((c * ring.context.gen(index) ** k for k, c in enumerate(least.coeffs())), ring.zero)
        ring.equations[index] = equation / least.leading_coefficient()
        # Its height is a root of the Mahler measure, which is at most the length.
        self._log_heights[index] = fmpq(_log_length(equation), least.degree())

    def _log_height(self, f: fmpq_mpoly, but: int | None = None) -> fmpq | None:
        """At least log2 of the height of f, once it is made integral. None if it may be transcendental."""
        indices, degrees = [index for index in variables_in(f) if index != but], f.degrees()
        if not all(map(self.is_algebraic, indices)):
            return None
        return sum((degrees[index] * self._log_heights[index] for index in indices), fmpq(_log_length(f)))

    def is_algebraic(self, index: int) -> bool:
        return index in self._log_heights

    def transcendentals(self, *polynomials: fmpq_mpoly) -> list[int]:
        """The variables in these that are not shown to be algebraic."""
        return [index for index in variables_in(*polynomials) if not self.is_algebraic(index)]

    def needed_for(self, *polynomials: fmpq_mpoly) -> list[int]:
        """The variables in these, and in their equations. Each comes after those in its own."""
        needed = set(variables_in(*polynomials))
        for index, equation in sorted(self.ring.equations.items()):
            if index in needed:
                needed.update(variables_in(equation))
        return sorted(needed, reverse=True)

    def vanishes(self, f: fmpq_mpoly) -> bool:
        """True only if f is 0. False means that it is not, unless it has `transcendentals`."""
        f = self.ring.reduced(f)
        return all(map(self._is_below_liouville, self.ring.split(f, self.transcendentals(f)).values()))

    def _is_below_liouville(self, f: fmpq_mpoly) -> bool:
        """For an algebraic number. The inequality is applied to f times its denominator."""
        height, node = self._log_height(f), self.ring.node(f)
        assert height is not None
        degree = math.prod(map(self.ring.degree, self.needed_for(f)))
        least = arb(2) ** -((degree * height).ceil() + _denominator(f).bit_length())
        for bits in precisions():
            size = abs(ball_of(node, bits))
            if size > 0 or size < least:
                break
        return size < least

    def undecided(self, question: str, *polynomials: fmpq_mpoly) -> Undecided:
        """The error for a question that neither balls nor the equations settle."""
        free = [self.ring.variables[k] for k in self.needed_for(*polynomials) if k not in self.ring.equations]
        names = ", ".join(excerpt(write(node)) for node in free)
        limit = in_force.get()["field"]
        return Undecided(
            f"cannot decide {question}: it may hang on a relation that involves {names}. No equation is "
            f"known for a transcendental number, or for one of a degree past the limit field={limit}"
        )


def least_polynomial(f: fmpq_poly, root: Node) -> fmpq_poly:
    """The irreducible factor of f that has this root of f: the only one that balls do not rule out."""
    factors = [fmpq_poly(list(factor)) for factor in _factors(tuple(f.coeffs()))]
    for bits in precisions():
        if len(factors) <= 1:
            break
        y = ball_of(root, bits)
        with ctx.workprec(bits):
            factors = [factor for factor in factors if not abs(factor.numer()(y)) > 0]
    return factors[0]


@lru_cache(maxsize=16)  # many towers hold roots of one long polynomial
def _factors(coefficients: tuple[fmpq, ...]) -> tuple[tuple[fmpq, ...], ...]:
    return tuple(tuple(factor.coeffs()) for factor, _ in fmpq_poly(list(coefficients)).factor()[1])


def variables_in(*polynomials: fmpq_mpoly) -> list[int]:
    return sorted({index for f in polynomials for index, degree in enumerate(f.degrees()) if degree > 0})


def _substituted(node: Node, meanings: dict[Node, Node]) -> Node:
    if not terms.is_arithmetic(node):
        return meanings[node]
    return terms.rebuilt(node, (_substituted(argument, meanings) for argument in node.arguments))
