"""Sturm's theorem for a polynomial with exact numbers, by a primitive remainder sequence.

Each term is a pseudo-remainder, times some number that keeps it short. The sign of every multiplier is
decided, so the choice of those numbers cannot affect the count.
"""

import math
from collections.abc import Iterator, Sequence
from functools import reduce

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..arithmetic.signs import SturmCount, changes_in
from ..errors import require
from ..limits import afford
from .constants import Real, from_node, sign
from .polynomials import Expanded, RealPoly, expanded, nodes_in, value_at
from .quotients import without_zero_top
from .regions import AnyRegion
from .rings import Ring, height_of
from .towers import Tower

_LARGEST_FIELD = 16  # a degree up to which a `rationaliser` is shorter than what it saves


def sturm_sequence(g: RealPoly) -> Iterator[RealPoly]:
    """The terms in powers of x, each scaled by a positive number. The last coefficient of each is not 0."""
    tower = Tower(nodes_in(g))
    ring = tower.ring

    def side(f: fmpq_mpoly) -> int:
        return sign(from_node(ring.node(f)))

    tops, bottom = expanded(g, ring)
    orientation = side(bottom)
    current = [orientation * ring.reduced(c) for c in without_zero_top(tops, tower)]
    following = [k * c for k, c in enumerate(current)][1:]
    while current:
        require(side(current[-1]) != 0, "a leading coefficient is 0")
        yield Expanded(current, ring.one).polynomial(ring)
        rest = []
        if following:
            multiplier = rationaliser(following[-1], tower)
            shortened = _primitive([ring.times(c, multiplier) for c in following])
            # The two are proportional, so their leading coefficients give the sign of the ratio.
            ratio = side(shortened[-1]) * side(following[-1])
            require(ratio != 0, "a term of the Sturm sequence is scaled by 0")
            following = [ratio * c for c in shortened]
            divisor = following if side(following[-1]) > 0 else [-c for c in following]
            rest = without_zero_top(_pseudo_remainder(current, divisor, ring), tower)
        current, following = following, [-c for c in rest]


def _pseudo_remainder(f: Sequence[fmpq_mpoly], g: Sequence[fmpq_mpoly], ring: Ring) -> list[fmpq_mpoly]:
    """The remainder, times a power of g's leading coefficient."""
    *lower, lead = g
    rest = list(f)
    afford(len(rest) * sum(map(len, rest)), max(map(height_of, g)), "the Sturm sequence")
    while len(rest) > len(lower):
        top = rest.pop()
        rest = [ring.times(c, lead) for c in rest]
        for k, c in enumerate(lower, len(rest) - len(lower)):
            rest[k] -= ring.times(top, c)
    return rest


def _primitive(f: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """With integer coefficients that have no common factor."""
    common = reduce(fmpq_mpoly.gcd, f)
    parts = [c / common for c in f]
    rationals = fmpq_poly([q for c in parts for q in c.coeffs()])
    return [c * fmpq(rationals.denom(), rationals.numer().content()) for c in parts]


def rationaliser(f: fmpq_mpoly, tower: Tower) -> fmpq_mpoly:
    """A number whose product with f holds no algebraic generator, if their field is small. Otherwise 1."""
    ring, found = tower.ring, tower.ring.one
    generators = sorted(filter(tower.is_algebraic, tower.needed_for(f)))  # an equation holds only later ones
    if math.prod(map(ring.degree, generators)) > _LARGEST_FIELD:
        return found
    wider = ring.context.append_gens("y")
    *variables, y = wider.gens()
    for index in generators:
        if f.degrees()[index] <= 0:
            continue
        # f is a root of this characteristic polynomial, so f divides its constant term, the norm.
        equation, shifted = (g.compose(*variables, ctx=wider) for g in (ring.equations[index], f))
        characteristic = equation.resultant(y - shifted, index)
        cofactor = ring.reduced((characteristic // y).compose(*ring.context.gens(), f))
        product = ring.reduced(f * cofactor)
        if not tower.vanishes(product):  # which a reducible equation allows
            f, found = product, ring.times(found, cofactor)
    return found


def exact_count(sequence: Sequence[RealPoly], region: AnyRegion) -> SturmCount:
    """Sturm's theorem, from a whole `sturm_sequence`, on a region whose ends are not roots."""

    def sign_at(term: RealPoly, x: Real | None, direction: int) -> int:
        if x is not None:
            return sign(value_at(term, x))
        return sign(term.coefficients()[-1]) * (direction if term.degree % 2 else 1)

    lower, upper = ([sign_at(term, x, d) for term in sequence] for x, d in zip(region, (-1, 1), strict=True))
    require(bool(sequence) and lower[0] != 0 and upper[0] != 0, "an end of the region is a root")
    return SturmCount(None, None, changes_in(lower), changes_in(upper))
