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
from ..problem import short
from .constraints import Points, Tube
from .levelling import Correction, Nodes
from .references import Contact
from .spaces import Space

_LEAST_GAIN = 256  # in one step of refinement, for it to beat interpolation in balls


class Levelled(NamedTuple):
    polynomial: Poly
    level: fmpq


def _limits(space: Space, reference: list[Contact]) -> list[tuple[arb, arb]]:
    """At each point, the member's value is the first entry plus the level times the second."""
    pairs = (
        space.problem.at(c.x) if c.fence.bound is None else (arb(c.fence.bound), arb(0)) for c in reference
    )
    return [(f, c.fence.side * room) for c, (f, room) in zip(reference, pairs, strict=True)]


def by_refinement(tube: Tube, reference: list[Contact], accuracy: int) -> Levelled | None:
    """Good to 2^-accuracy of the target's size, by solving for residuals. None if they do not shrink."""
    space, panels, xs = tube.space, tube.panels, tuple(contact.x for contact in reference)
    fences = np.array([tube.index_of(contact.fence, contact.x) for contact in reference])
    if space.has_tails or (fences < 0).any():
        return None
    points = Points(tube.places_of(xs, fences), fences)
    if not (np.diff(points.places) > 0).all():
        return None
    nodes, limits = Nodes(tube, points), _limits(space, reference)
    steps, flips = tube.sides[fences] * tube.limits(points)[1], tube.flips[fences]
    p, level, before = Poly(fmpq_poly(), space.window), fmpq(0), None
    while True:
        bits = accuracy + max(p.top_bit() - log2(panels.unit), 0) + 8
        values = values_at(p, xs, bits)
        rest = [f + level * room - value for (f, room), value in zip(limits, values, strict=True)]
        if (size := short(max(abs(r.mid()) for r in rest))) <= panels.unit * power_of_two(-accuracy):
            return Levelled(p, level)
        if before is not None and _LEAST_GAIN * size > before:
            return None
        before = power_of_two(log2(size))
        correction = Correction(nodes, np.array([float(r / before) for r in rest]) * flips, steps)
        if not np.isfinite([*(terms := correction.terms()), correction.level]).all():
            return None
        p += Poly(as_terms(terms, before), p.span)
        level += to_rational(correction.level) * before * panels.error_unit / panels.unit


def in_balls(space: Space, reference: list[Contact], bits: int) -> Levelled:
    """For references that doubles cannot hold: those with far points, or with crowded ones."""
    reference, problem = sorted(reference, key=lambda c: abs(c.u)), space.problem
    limits = _limits(space, reference)
    with ctx.workprec(bits := working_bits(bits + 3 * space.dimension)):  # the monomial basis cancels
        nodes, factors = [arb(c.u).mid() for c in reference], [space.factor(c.x) for c in reference]
        columns = zip(
            *((f - space.slope * c.x, room) for c, (f, room) in zip(reference, limits, strict=True)),
            strict=True,
        )
        fixed, moving = (
            arb_poly.interpolate(
                nodes, [(y.mid() / s).mid() for y, s in zip(ys, factors, strict=True)], algorithm="newton"
            )
            for ys in columns
        )
        level = (-fixed[space.dimension].mid() / moving[space.dimension].mid()).mid()
        r = [(fixed[k].mid() + level * moving[k].mid()).mid() for k in range(space.dimension)]
        shift = bits - log2(problem.size * problem.least_room)
        return Levelled(
            space.polynomial(fmpq_poly(fixed_point(r, shift)) * power_of_two(-shift)), short(level)
        )
