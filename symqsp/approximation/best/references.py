"""References for the exchange: points of fences that limit r from above and from below in turn."""

from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq

from ...helpers.rationals import to_float
from ..peaks import chebyshev_points
from .spaces import Fence, Space

_by_excess, _by_place = attrgetter("excess"), attrgetter("u")


class Contact(NamedTuple):
    """A point of a fence. `direction` is 1 if it limits r from above; `excess` is how far r is past it."""

    u: fmpq
    x: fmpq
    fence: Fence
    direction: int
    excess: arb

    @classmethod
    def at(cls, space: Space, x: fmpq, fence: Fence, excess: arb) -> "Contact":
        return cls(space.u(x), x, fence, fence.side * (1 if space.factor(x) > 0 else -1), excess)

    def opposite(self) -> "Contact":
        return self._replace(fence=self.fence._replace(side=-self.fence.side), direction=-self.direction)


def alternating(contacts: list[Contact], count: int) -> list[Contact]:
    """`count` contacts of alternating direction, with the greatest excesses; none if there are too few."""
    distinct = [max(same, key=_by_excess) for _, same in groupby(sorted(contacts, key=_by_place), _by_place)]
    chosen = [max(run, key=_by_excess) for _, run in groupby(distinct, attrgetter("direction"))]
    while len(chosen) > count:
        last = len(chosen) - 1
        k = min((0, last) if last == count else range(last + 1), key=lambda i: chosen[i].excess)
        if k in (0, last):
            del chosen[k]
        else:  # its two neighbours now stand side by side
            chosen[k - 1 : k + 2] = [max(chosen[k - 1], chosen[k + 1], key=_by_excess)]
    return chosen if len(chosen) == count else []


def first_reference(space: Space, fences: list[Fence]) -> list[Contact]:
    """Points of the target's set that lie much as the extrema of the best error will."""
    count, parts = space.dimension + 1, sorted({fence.part for fence in fences if fence.on_target})
    if len(parts) == 1 and not space.roots and space.parity is None:
        # One point is left off, since symmetric points would level an even target's error to 0.
        xs = chebyshev_points(parts[0], count)[:-1]
    else:
        xs = _leja_points(
            space, [x for part in parts for x in chebyshev_points(part, 6 * count)[1:-1]], count
        )
    reference = []
    for k, x in enumerate(sorted(xs, key=space.u)):
        contact = Contact.at(space, x, Fence(1, next(part for part in parts if part.holds(x))), arb(0))
        reference.append(contact if contact.direction == (-1) ** k else contact.opposite())
    return reference


def _leja_points(space: Space, grid: list[fmpq], count: int) -> list[fmpq]:
    """Each next point maximises the factor times the product of its distances from the earlier ones."""
    places, chosen = np.array([to_float(space.u(x) - space.u(grid[0])) for x in grid]), []
    with np.errstate(divide="ignore"):
        score = np.log([abs(to_float(space.factor(x))) + 1e-300 for x in grid])
        for _ in range(count):
            chosen.append(grid[best := int(np.argmax(score))])
            score += np.log(np.abs(places - places[best]))
    return chosen
