"""Puts a member on a reference's limits in balls, for the one error that leaves it of the right degree."""

from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ...kernel.arithmetic.numbers import log2, power_of_two
from ...kernel.arithmetic.poly import Poly
from ...kernel.arithmetic.values import values_at
from ...kernel.limits import working_bits
from ...numeric.products import fixed_point
from ...numeric.rationals import to_rational
from ...numeric.sampling import as_terms
from ..problem import rational_midpoint
from .levelling import Correction, Nodes
from .programme import Points, Programme
from .references import ReferencePoint
from .spaces import Space

_LEAST_GAIN = 256  # in one step of refinement, for it to beat interpolation in balls


class Levelled(NamedTuple):
    polynomial: Poly
    level: fmpq


def _limits(space: Space, reference: list[ReferencePoint]) -> list[tuple[arb, arb]]:
    """At each point, the member's value is the first entry plus the level times the second."""
    limits = []
    for point in reference:
        if point.constraint.bound is None:
            f, inverse_weight = space.problem.at(point.x)
            limits.append((f, point.constraint.side * inverse_weight))
        else:
            limits.append((arb(point.constraint.bound), arb(0)))
    return limits


def by_refinement(programme: Programme, reference: list[ReferencePoint], accuracy: int) -> Levelled | None:
    """Good to 2^-accuracy of the target's size, by solving for residuals. None if they do not shrink."""
    space, panels = programme.space, programme.panels
    xs = tuple(point.x for point in reference)
    constraints = np.array([programme.index_of(point.constraint, point.x) for point in reference])
    if space.has_tails or (constraints < 0).any():
        return None
    points = Points(programme.places_of(xs, constraints), constraints)
    if not (np.diff(points.places) > 0).all():
        return None
    nodes, limits = Nodes(programme, points), _limits(space, reference)
    steps = programme.sides[constraints] * programme.limits(points)[1]
    flips = programme.flips[constraints]
    p, level = Poly(fmpq_poly(), space.window), fmpq(0)
    before = None
    while True:
        bits = accuracy + max(p.top_bit() - log2(panels.unit), 0) + 8
        values = values_at(p, xs, bits)
        rest = [
            f + level * inverse_weight - value
            for (f, inverse_weight), value in zip(limits, values, strict=True)
        ]
        size = rational_midpoint(max(abs(r.mid()) for r in rest))
        if size <= panels.unit * power_of_two(-accuracy):
            return Levelled(p, level)
        if before is not None and _LEAST_GAIN * size > before:
            return None
        before = power_of_two(log2(size))
        correction = Correction(nodes, np.array([float(r / before) for r in rest]) * flips, steps)
        terms = correction.terms()
        if not np.isfinite([*terms, correction.level]).all():
            return None
        p += Poly(as_terms(terms, before), p.span)
        level += to_rational(correction.level) * before * panels.error_unit / panels.unit


def in_balls(space: Space, reference: list[ReferencePoint], bits: int) -> Levelled:
    """For references that doubles cannot hold: those with far points, or with crowded ones."""
    reference = sorted(reference, key=lambda c: abs(c.u))
    limits = _limits(space, reference)
    bits = working_bits(bits + 3 * space.dimension)  # the monomial basis cancels
    with ctx.workprec(bits):
        nodes = [arb(c.u).mid() for c in reference]

        def free_part(values: list[arb]) -> arb_poly:
            """The polynomial in u that, times the factor, has these values."""
            ys = [(y.mid() / space.factor(c.x)).mid() for c, y in zip(reference, values, strict=True)]
            return arb_poly.interpolate(nodes, ys, algorithm="newton")

        fixed = free_part([f - space.slope * c.x for c, (f, _) in zip(reference, limits, strict=True)])
        moving = free_part([step for _, step in limits])
        # At this level the highest coefficients cancel.
        level = (-fixed[space.dimension].mid() / moving[space.dimension].mid()).mid()
        r = [(fixed[k].mid() + level * moving[k].mid()).mid() for k in range(space.dimension)]
        shift = bits - log2(space.problem.size * space.problem.least_inverse_weight)
        monomials = fmpq_poly(fixed_point(r, shift)) * power_of_two(-shift)
        return Levelled(space.polynomial(monomials), rational_midpoint(level))
