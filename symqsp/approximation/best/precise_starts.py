"""First references for the exchange in balls: places are given, and each gets its tightest constraint."""

from flint import arb, fmpq

from .precise_levelling import PreciseLevelling, PreciseNodes
from .references import ReferencePoint
from .spaces import Constraint, Space


def levelled_on(space: Space, constraints: list[Constraint], xs: list[fmpq]) -> PreciseLevelling | None:
    """The better of the two ways to alternate on these points. None if neither has a point on the target."""
    xs = sorted(xs, key=space.u)
    us = list(map(space.u, xs))
    if len(xs) != space.dimension + 1 or any(map(fmpq.__eq__, us, us[1:])) or not all(map(space.factor, xs)):
        return None
    nodes = PreciseNodes(space.problem, us)
    options = [_options(space, constraints, x, nodes) for x in xs]

    def levelled(first: int, level: arb) -> PreciseLevelling | None:
        """Alternate from the direction `first`, on the constraints that are tightest at this level."""
        reference = []
        for k, choices in enumerate(options):
            limits = [
                ((limit + level * step).mid(), point)
                for point, limit, step in choices
                if point.direction == first * (-1) ** k
            ]
            if not limits:
                return None
            reference.append(min(limits, key=lambda pair: pair[0])[1])
        has_level = any(point.constraint.on_target for point in reference)
        return PreciseLevelling(space, reference, fmpq(0), nodes) if has_level else None

    starts = [(first, levelled(first, arb(0))) for first in (1, -1)]
    found = [(each.level.mid(), first, each) for first, each in starts if each]
    if not found:
        return None
    level, first, best = max(found, key=lambda triple: triple[0])
    may_tighten = level > 0 and len(constraints) > 2 * sum(1 for _ in space.target_parts())
    return (may_tighten and levelled(first, level)) or best


def _options(
    space: Space, constraints: list[Constraint], x: fmpq, nodes: PreciseNodes
) -> list[tuple[ReferencePoint, arb, arb]]:
    """Each constraint at x or its mirror image: the side times its limit, and the step for a level of 1."""
    options = []
    for place in (x,) if space.parity is None else (x, -x):
        values = None
        for constraint in constraints:
            if not constraint.part.holds(place):
                continue
            point = ReferencePoint.at(space, place, constraint, arb(0))
            if constraint.bound is None:
                values = values or nodes.target_at(place)
                options.append((point, constraint.side * values[0], values[1]))
            else:
                options.append((point, arb(constraint.side * constraint.bound), arb(0)))
    return options
