"""A polynomial as weighted squares times the factors of a region's ends, in the form of Markov and Lukacs."""

from collections.abc import Sequence
from functools import reduce
from operator import mul

from flint import fmpq

from ..arithmetic.intervals import Interval, Region
from ..arithmetic.poly import Poly
from ..classes import PolynomialClass, condition_with
from ..errors import Refusal, require
from ..exact.constants import Real, node_of, sign
from ..exact.polynomials import Expanded, RealPoly, expanded, nodes_in
from ..exact.quotients import quotient
from ..exact.regions import AnyRegion
from ..exact.rings import Quotient, Ring
from ..exact.towers import Tower
from ..limits import afford
from ..records import Record
from .roundings import Factors, end_factor, exact_margin


class Summand(Record):
    """weight polynomial^2, times x - lower if it is `at_lower`, and times upper - x if it is `at_upper`."""

    weight: Real
    polynomial: RealPoly
    at_lower: bool | None = None
    at_upper: bool | None = None

    def ends(self, region: AnyRegion) -> list[RealPoly]:
        return [
            end_factor(region, k) for k, is_there in enumerate((self.at_lower, self.at_upper)) if is_there
        ]


class Decomposition(Record):
    """The `factors` times the sum of the `terms`. All are nonnegative on the region."""

    factors: Factors | None
    terms: list[Summand]

    def replay(self, f: RealPoly, region: AnyRegion) -> None:
        """Verify that f is this product."""
        g = (self.factors or Factors()).cofactor(f, condition_with(1, fmpq(0), region))
        for term in self.terms:
            require(sign(term.weight) >= 0, "a weight is negative")
            require(2 * term.polynomial.degree <= g.degree + 1, "a square has too high a degree")
        afford(len(self.terms) * (g.degree + 1), 0, "the sum of squares")
        products = [[term.polynomial, term.polynomial, *term.ends(region)] for term in self.terms]
        weights = [node_of(term.weight) for term in self.terms]
        tower = Tower([*weights, *nodes_in(g, *(part for product in products for part in product))])
        ring = tower.ring
        is_rational = all(isinstance(part, Poly) for product in products for part in product)
        span = products[0][0].span if products and is_rational else None  # any basis will do to compare in
        parts = [expanded(g, ring, span), *(_product(product, ring, span) for product in products)]
        scales = [ring.whole(-ring.one), *map(ring.of, weights)]
        multiples, _ = ring.over_one_bottom(
            [ring.product(w, Quotient(ring.one, part.bottom)) for w, part in zip(scales, parts, strict=True)]
        )
        difference = [ring.zero] * max(len(part.tops) for part in parts)
        for multiple, part in zip(multiples, parts, strict=True):
            for k, c in enumerate(part.tops):
                if c:
                    difference[k] = difference[k] + ring.times(multiple, c)
        require(all(map(tower.vanishes, difference)), "the squares are not shown to add up to the polynomial")


def _product(factors: Sequence[RealPoly], ring: Ring, span: Interval | None) -> Expanded:
    """FLINT multiplies the rational factors, which are usually all. Only then may there be a span."""
    rational = [f for f in factors if isinstance(f, Poly)]
    tops, bottom = expanded(reduce(mul, rational), ring, span) if rational else ([ring.one], ring.one)
    for other in (expanded(f, ring) for f in factors if not isinstance(f, Poly)):
        tops, bottom = ring.convolution(tops, other.tops), ring.times(bottom, other.bottom)
    return Expanded(tops, bottom)


def nonnegative_parts(p: RealPoly, class_: PolynomialClass) -> list[tuple[RealPoly, AnyRegion]]:
    """Polynomials that are nonnegative on their regions exactly when p meets the class's conditions.

    For P and Q they are p and 1 - p over their divisors, on the whole line. Otherwise they are the margins.
    """
    conditions = class_.exact_conditions()
    margins = [(exact_margin(p, condition), condition.region) for condition in conditions]
    if not class_.has_tails:
        return margins
    parts: list[tuple[RealPoly, AnyRegion]] = []
    for (margin, _), divisor in zip(margins[:2], class_.ends.divisors, strict=True):
        f = quotient(margin, (divisor,))
        if f is None:
            raise Refusal("p is not shown to have the right values at 0 and 1")
        parts.append((f, Region(None, None)))
    return parts
