"""Finds the factors that make a margin with exact numbers touch 0: its roots at the ends, and its square.

Most squares are squares whatever the constants stand for, and FLINT finds those. The others need a greatest
common divisor over the field of the algebraic constants. Transcendental ones are then packed into the
variable, by Kronecker's substitution.
"""

import math
from collections.abc import Iterator
from random import Random

from flint import fmpq_mpoly

from ..kernel.classes import AnyCondition
from ..kernel.errors import Undecided
from ..kernel.exact import terms
from ..kernel.exact.constants import node_of
from ..kernel.exact.polynomials import Expanded, RealPoly, expanded, nodes_in
from ..kernel.exact.quotients import divided, without_zero_top
from ..kernel.exact.rings import Ring
from ..kernel.exact.towers import Tower, variables_in
from ..kernel.limits import afford
from ..kernel.proofs.roundings import Factors, end_factor, exact_margin
from ..numeric.fields import Coefficients, NumberField
from ..numeric.reals import trimmed

_HIGHEST_PACKED = 600  # a degree past which Euclid's algorithm on a packed polynomial takes minutes


class Tangencies:
    """Ever more of the factors of one margin."""

    def __init__(self, p: RealPoly, condition: AnyCondition) -> None:
        self._margin, self._region = exact_margin(p, condition), condition.region
        self._nodes = [*nodes_in(self._margin), *map(node_of, condition.region.ends())]
        self._tower = Tower(self._nodes)
        self._whole = self._expanded(self._margin)
        self._question = f"whether {condition}"

    def _expanded(self, f: RealPoly) -> Expanded:
        tops, bottom = expanded(f, self._tower.ring)
        return Expanded(without_zero_top(tops, self._tower), bottom)

    def doubt(self) -> Undecided | None:
        """Why the last factors may not be all, if there are transcendental numbers."""
        ring = self._tower.ring
        numbers = [*self._whole.tops, *(ring.of(node_of(end)).top for end in self._region.ends())]
        return (
            self._tower.undecided(self._question, *numbers) if self._tower.transcendentals(*numbers) else None
        )

    def at_ends(self, square: RealPoly | None = None) -> Factors:
        """With the roots at the ends that are left once the square is divided out."""
        rest = self._whole
        if square is not None:
            self._tower = Tower([*self._nodes, *nodes_in(square)])
            self._whole = self._expanded(self._margin)
            once = divided(self._whole, self._expanded(square), self._tower)
            twice = once and divided(once, self._expanded(square), self._tower)
            if twice is None:
                return self.at_ends()
            rest = twice
        powers = [0, 0]
        for index, end in enumerate(self._region):
            divisor = None if end is None else self._expanded(end_factor(self._region, index))
            while divisor and len(rest.tops) > 1 and (quotient := divided(rest, divisor, self._tower)):
                rest = quotient
                powers[index] += 1
        return Factors(powers[0], powers[1], square)

    def factorings(self) -> Iterator[Factors]:
        """One with the square that FLINT finds. Then, if there is more, one that is dearer and has it all."""
        if len(self._whole.tops) <= 2:
            yield self.at_ends()
            return
        ring = Ring(terms.atoms_of(nodes_in(self._margin)))
        formal = _formal_square(expanded(self._margin, ring).tops, ring)
        yield self.at_ends(trimmed(Expanded(formal, ring.one).polynomial(ring)) if len(formal) > 1 else None)
        tower = Tower(nodes_in(self._margin))
        whole = _square_in(tower, self._margin, len(formal) - 1)
        if len(whole) > len(formal):
            yield self.at_ends(trimmed(Expanded(whole, tower.ring.one).polynomial(tower.ring)))


def _formal_square(f: Coefficients, ring: Ring) -> Coefficients:
    """The h of highest degree whose square divides f, when the ring's variables are unrelated."""
    whole = ring.joined(f)
    root = whole.context().constant(1)
    for factor, multiplicity in whole.factor_squarefree()[1]:
        if factor.degrees()[-1] > 0:
            root *= factor ** (multiplicity // 2)
    return ring.separated(root)


def _square_in(tower: Tower, margin: RealPoly, known: int) -> Coefficients:
    """The same with the algebraic relations, or 1 if its degree is just the `known`. It changes the tower."""
    f = _over_free_generators(tower, margin)
    algebraic = [index for index in tower.needed_for(*f) if tower.is_algebraic(index)]
    field = NumberField(tower, algebraic)
    f = without_zero_top(list(map(tower.ring.reduced, f)), tower)
    if not any(map(tower.is_algebraic, variables_in(*f))):
        return _formal_square(f, tower.ring)
    if field.most_square_degree(f) <= known:
        return [tower.ring.one]
    packing = _Packing(tower, f)
    if packing.free and packing.length > _HIGHEST_PACKED:
        return [tower.ring.one]
    afford(packing.length**2, 0, "the search for a common factor")
    return packing.unpacked(field.square_part(packing.packed(f)))


def _over_free_generators(tower: Tower, margin: RealPoly) -> Coefficients:
    """Drop each equation that is not algebraic. One such as s^2 = pi is solved instead, for pi."""
    ring = tower.ring
    dropped = {k: ring.equations.pop(k) for k in sorted(ring.equations) if not tower.is_algebraic(k)}
    f = expanded(margin, ring).tops
    for equation in dropped.values():
        free = (k for k in tower.transcendentals(equation) if k not in dropped)
        linear = next((k for k in free if equation.derivative(k).is_constant()), None)
        if linear is not None:
            values = list(ring.context.gens())
            values[linear] -= equation / equation.derivative(linear)
            f = [top.compose(*values) for top in f]
    return f


class _Packing:
    """Each free generator becomes a power of x plus a random shift, which keeps false squares away."""

    def __init__(self, tower: Tower, f: Coefficients) -> None:
        self._ring, self.free = tower.ring, tower.transcendentals(*f)
        self._radices = [len(f), *(max(int(top.degrees()[k]) for top in f) + 1 for k in self.free)]
        self.length = math.prod(self._radices)
        self._shifts = {k: Random(k).randint(10, 1000) for k in self.free}

    def _shifted(self, top: fmpq_mpoly, direction: int) -> fmpq_mpoly:
        gens = self._ring.context.gens()
        return top.compose(*(t + direction * self._shifts.get(k, 0) for k, t in enumerate(gens)))

    def packed(self, f: Coefficients) -> Coefficients:
        packed = [self._ring.zero] * self.length
        for k, top in enumerate(f):
            for exponents, part in self._ring.split(self._shifted(top, 1), self.free).items():
                packed[k + sum(e * math.prod(self._radices[: j + 1]) for j, e in enumerate(exponents))] = part
        while packed[-1].is_zero():
            packed.pop()
        return packed

    def unpacked(self, packed: Coefficients) -> Coefficients:
        f = [self._ring.zero] * self._radices[0]
        for position, part in enumerate(packed):
            rest, k = divmod(position, self._radices[0])
            for index, radix in zip(self.free, self._radices[1:], strict=True):
                rest, exponent = divmod(rest, radix)
                part *= self._ring.context.gen(index) ** exponent
            f[k] += part
        while f[-1].is_zero():
            f.pop()
        return [self._shifted(top, -1) for top in f]
