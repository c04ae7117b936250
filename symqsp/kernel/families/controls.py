"""The control polynomials of a family on a box. Each member of the family is a convex combination of them.

They are its Bernstein coefficients in the parameters. Where it has degree 1 in each, they are its corners.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache, partial, reduce
from itertools import product

from flint import fmpq, fmpq_mpoly

from ..errors import Refusal
from ..exact import terms
from ..exact.constants import Real, from_node, node_of
from ..exact.polynomials import ExactPoly, nodes_in
from ..exact.rings import Quotient, Ring
from ..limits import afford
from ..records import WrittenPoly
from .parameters import FamilyPoly, parameter

Box = Sequence[tuple[Real, Real]]  # the ends of each parameter


class Controls:
    """A family with no divisor, as a polynomial in its parameters."""

    def __init__(self, family: FamilyPoly, box: Box) -> None:
        if family.divisors:
            raise Refusal("a family that divides by a parameter has no control polynomials")
        self._family, self._box = family, box
        parameters = [parameter(name, family.names) for name in family.names]
        ends = [node_of(end) for pair in box for end in pair]
        atoms = terms.atoms_of([*parameters, *nodes_in(*family.parts()), *ends])
        self._ring = ring = Ring(atoms)  # whose first variables are the parameters
        self._coefficients = {  # each by its powers of the parameters, with its bottom
            id(part): [
                (ring.split(top, range(len(parameters))), bottom)
                for top, bottom in map(ring.of, map(node_of, part.coefficients()))
            ]
            for part in family.parts()
            if isinstance(part, ExactPoly)
        }
        powers = {each for part in self._coefficients.values() for parts, _ in part for each in parts}
        self.degrees = [max((each[k] for each in powers), default=0) for k in range(len(parameters))]

    def count(self, pieces: int) -> int:
        return math.prod(pieces * degree + 1 for degree in self.degrees)

    def polynomials(self, pieces: int) -> Iterator[WrittenPoly]:
        """Those of all the boxes, once each side is cut into equal pieces. The last name runs fastest."""
        afford(
            self.count(pieces) * sum(map(len, self._coefficients.values())), 512, "the control polynomials"
        )
        sides = [list(self._weights(k, pieces)) for k in range(len(self.degrees))]
        for weights in product(*sides):
            yield self._family.mapped(partial(self._combination, weights))

    def _weights(self, index: int, pieces: int) -> Iterator[list[Quotient]]:
        """For each control point of one parameter, what stands in for each of its powers.

        The i-th of degree d on [l, u] takes for a^m the mean of the products of m among d - i copies of l
        and i copies of u. Neighbouring pieces share an end.
        """
        (lower, upper), d = self._box[index], self.degrees[index]
        for position in range(pieces * d + 1):
            piece, i = divmod(position, d or 1)
            a, b = (node_of(lower + (upper - lower) * fmpq(k, pieces)) for k in (piece, piece + 1))
            means = []
            for m in range(d + 1):
                shares = (
                    (j, fmpq(math.comb(i, j) * math.comb(d - i, m - j), math.comb(d, m)))
                    for j in range(m + 1)
                )
                products = (
                    terms.product(terms.number(w), terms.power(b, j), terms.power(a, m - j))
                    for j, w in shares
                )
                means.append(self._ring.of(terms.total(*products)))
            yield means

    def _combination(self, weights: Sequence[list[Quotient]], part: ExactPoly) -> list[Real]:
        ring = self._ring

        @cache
        def stand_in(exponents: tuple[int, ...]) -> Quotient:
            return reduce(ring.product, (means[k] for means, k in zip(weights, exponents, strict=True)))

        def combined(parts: dict[tuple[int, ...], fmpq_mpoly], bottom: fmpq_mpoly) -> Real:
            products = (
                ring.product(Quotient(top, bottom), stand_in(powers)) for powers, top in parts.items()
            )
            return from_node(ring.node(*reduce(ring.sum, products, ring.whole(ring.zero))))

        return [combined(*each) for each in self._coefficients[id(part)]]
