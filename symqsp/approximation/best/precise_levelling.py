"""Puts a member on a reference's limits in balls, for the one error that leaves it of the right degree.

The level is a quotient of two divided differences. The member is Lagrange's formula, summed along a tree of
products, so that FLINT does nearly all of the work.
"""

import math
from functools import cache
from itertools import accumulate, repeat
from operator import mul
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat, arb_poly, ctx, fmpq, fmpq_poly

from ...kernel.arithmetic.numbers import log2, power_of_two
from ...kernel.limits import working_bits
from ...numeric.products import fixed_point, interleaved_product
from ...numeric.rationals import to_float
from ..problem import Problem
from .references import ReferencePoint
from .spaces import Space

_GUARD = 32  # bits
_BATCH = 256  # nodes whose powers are held at once
_EVEN_BITS = 2  # weights within this many bits of each other count as alike
_NARROWER_BITS = 6  # a bound is drawn in by far less than the target's size


def _weights(nodes: list[arb]) -> list[arb]:
    """1/l'(u_i), where l is the product of 2 (u - u_j). One product of matrices evaluates its factors."""
    count = math.isqrt(len(nodes))
    factors = [arb_poly.from_roots(nodes[k::count]) for k in range(count)]
    length = len(factors[0])
    terms = arb_mat([[factor[j] for factor in factors] for j in range(length)])
    slopes, unit = [factor.derivative() for factor in factors], arb(2) ** (len(nodes) - 1)
    weights: list[arb] = []
    for start in range(0, len(nodes), _BATCH):
        batch = nodes[start : start + _BATCH]
        powers = arb_mat([list(accumulate(repeat(u, length - 1), mul, initial=arb(1))) for u in batch])
        for k, row in enumerate((powers * terms).tolist(), start):
            row[k % count] = slopes[k % count](nodes[k])  # a node's own factor gives its slope
            weights.append(1 / math.prod(row, start=unit))
    return weights


class PreciseNodes:
    """Distinct places in increasing order of u, with weights that are good to the current precision."""

    def __init__(self, problem: Problem, us: list[fmpq]) -> None:
        self.target_at = cache(problem.enclose)  # for each way to alternate on these nodes
        bits = ctx.prec
        # The factors' monomial coefficients cancel, and more so if the nodes crowd.
        lost = 4 * math.isqrt(len(us)) + _GUARD
        while True:  # the nodes are distinct, so some precision is enough
            with ctx.workprec(working_bits(bits + lost)):
                self.nodes = list(map(arb, us))
                self.weights = _weights(self.nodes)
            shortfall = bits - min(weight.rel_accuracy_bits() for weight in self.weights)
            if shortfall <= 0:
                break
            lost += min(shortfall, bits + lost) + _GUARD

    def interpolant(self, values: list[arb]) -> list[arb]:
        """The Chebyshev coefficients of the polynomial through these values."""

        def added(a: tuple[arb_poly, arb_poly], b: tuple[arb_poly, arb_poly]) -> tuple[arb_poly, arb_poly]:
            return a[0] * b[1] + a[1] * b[0], a[1] * b[1]

        # With u = (z + 1/z)/2, the factor 2 (u - u_j) is (1 - 2 u_j z + z^2)/z.
        fractions = [
            (arb_poly([weight * value]), arb_poly([1, -2 * u, 1]))
            for u, weight, value in zip(self.nodes, self.weights, values, strict=True)
        ]
        numerator, _ = interleaved_product(fractions, added)
        centre = len(values) - 1
        return [numerator[centre + k] * (2 if k else 1) for k in range(len(values))]


class _Equation(NamedTuple):
    """At a point of the reference, the free polynomial is `fixed` plus the level times `moving`."""

    fixed: arb
    moving: arb


class FreePart(NamedTuple):
    """The Chebyshev series of r, and about the precision that it took. A gap makes that high."""

    terms: fmpq_poly
    bits: int


class PreciseLevelling:
    """A reference and its `level`, at the current precision.

    Each bound is drawn in by `margin` times the level, in the unit of its own `scale`. So the member that
    an exchange ends with is inside its class as it stands.
    """

    def __init__(
        self, space: Space, reference: list[ReferencePoint], margin: fmpq, nodes: PreciseNodes | None = None
    ) -> None:
        self.space, self.reference, self.margin = space, reference, margin
        self.nodes = nodes or PreciseNodes(space.problem, [point.u for point in reference])
        self._places = np.array([to_float(point.u) for point in reference])
        self._log_scales = np.zeros(len(reference))
        self._equations = list(map(self._equation, reference))
        self.level = self._level()
        if self._weigh_gaps() and margin:
            self._equations = [
                row if point.constraint.on_target else self._equation(point)
                for point, row in zip(reference, self._equations, strict=True)
            ]
            self.level = self._level()

    def _equation(self, point: ReferencePoint) -> _Equation:
        space, (side, _, bound), x = self.space, point.constraint, point.x
        if bound is None:
            f, inverse_weight = self.nodes.target_at(x)
            limit, step = f.mid() - space.slope * x, inverse_weight.mid()
        else:
            limit = arb(bound - space.slope * x)
            step = (
                -space.leverage(x) * self.scale(point.u) * (self.margin * space.problem.least_inverse_weight)
            )
        factor = arb(space.factor(x))
        return _Equation(limit / factor, side * step / factor)

    def _level(self) -> arb:
        """The weights annihilate a polynomial of the right degree."""
        fixed, moving = (
            sum(map(mul, self.nodes.weights, column)) for column in zip(*self._equations, strict=True)
        )
        return -arb(fixed) / moving

    def _weigh_gaps(self) -> bool:
        """Read the scales off the weights, if any point lies off the target."""
        space, problem = self.space, self.space.problem
        in_gaps = [
            k
            for k, point in enumerate(self.reference)
            if not point.constraint.on_target and not space.is_on_target(point.x)
        ]
        if not in_gaps or self.level.contains(0):
            return False
        weights, points = self.nodes.weights, self.reference
        on_target = (k for k, point in enumerate(points) if point.constraint.on_target)
        typical = sum((abs(weights[k] * self._equations[k].moving) for k in on_target), arb(0)) / len(points)
        largest = _log2(problem.size / self.level) - _NARROWER_BITS
        for k in in_gaps:
            x = points[k].x
            share = weights[k] * space.leverage(x) * (problem.least_inverse_weight / space.factor(x))
            self._log_scales[k] = max(min(_log2(typical / share) - _EVEN_BITS, largest), 0)
        return True

    def scale(self, u: fmpq) -> arb:
        """About how far a bound must move here, to move the level as a point of the target does."""
        exponent = np.interp(to_float(u), self._places, self._log_scales) if self._log_scales.any() else 0
        return (arb(2) ** float(exponent)).mid()

    def free_part(self, accuracy: int) -> FreePart:
        """Good to 2^-accuracy of the target's size. It is found again with more bits if these are too few."""
        space, problem = self.space, self.space.problem
        values = [row.fixed + self.level * row.moving for row in self._equations]
        terms = self.nodes.interpolant(values)[: space.dimension]
        shift = accuracy + len(terms).bit_length() - log2(problem.size * problem.least_inverse_weight)
        error = sum(map(arb.rad, terms), arb(2) ** (-shift - ctx.prec))
        needed = ctx.prec + (math.ceil(_log2(error)) + shift if error.is_finite() else ctx.prec)
        with ctx.workprec(working_bits(max(needed, ctx.prec) + _GUARD)):
            if needed > ctx.prec - _GUARD:
                return PreciseLevelling(space, self.reference, self.margin).free_part(accuracy)
            return FreePart(fmpq_poly(fixed_point(terms, shift)) * power_of_two(-shift), needed + _GUARD)


def _log2(value: arb) -> float:
    return float(abs(value.mid()).log()) / math.log(2)
