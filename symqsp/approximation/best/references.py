"""References for the exchange: points of fences that limit r from above and from below in turn."""

from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq
from numpy.polynomial.chebyshev import chebvander

from ...kernel.arithmetic.intervals import Interval
from ...numeric.rationals import to_float, to_rational
from ...numeric.sampling import Vector
from ..precise_maxima import chebyshev_points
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
    if space.has_tails or count < 8:
        xs = _leja_points(
            space, [x for part in parts for x in chebyshev_points(part, 6 * count)[1:-1]], count
        )
    else:
        # Symmetric points would level an even target's error to 0, and an odd member is not free at 0.
        spare = space.parity is None or bool(
            space.parity and any(a * 2**30 < b for a, b in map(_radii, parts))
        )
        xs = _equilibrium_points(space, parts, count + spare)[spare:]
    reference = []
    for k, x in enumerate(sorted(xs, key=space.u)):
        contact = Contact.at(space, x, Fence(1, next(part for part in parts if part.holds(x))), arb(0))
        reference.append(contact if contact.direction == (-1) ** k else contact.opposite())
    return reference


def _radii(part: Interval) -> list[fmpq]:
    return sorted(map(abs, part))


def _equilibrium_points(space: Space, parts: list[Interval], count: int) -> list[fmpq]:
    """Quantiles of the parts' equilibrium measure in u, which the extrema follow at high degree."""
    bands: list[tuple[fmpq, fmpq]] = []  # the ends in x, in the order of u
    for a, b in sorted((sorted(part, key=space.u) for part in parts), key=lambda ends: space.u(ends[0])):
        if not bands or space.u(a) > space.u(bands[-1][1]):
            bands.append((a, b))
    ends = np.array([to_float(space.u(x)) for band in bands for x in band])
    shares = np.linspace(0, 1, 4097)
    along = np.sin(np.pi * (shares[1:] + shares[:-1]) / 4) ** 2

    def kernel(k: int) -> Vector:
        """On stretch k, T_j(u)/sqrt|product of u - end| for each j, per unit of angle."""
        u = ends[k] + (ends[k + 1] - ends[k]) * along
        distances = np.abs(u[:, None] - np.delete(ends, [k, k + 1])) + 1e-17
        return np.asarray(
            chebvander(u, len(bands) - 1) * np.exp(-np.log(2 * distances).sum(axis=1) / 2)[:, None]
        )

    # The density's numerator has integral 0 over each gap.
    gaps = np.array([*(kernel(k).sum(axis=0) for k in range(1, len(ends) - 1, 2)), np.zeros(len(bands))])
    numerator = np.linalg.svd(gaps)[2][-1]
    masses = [np.cumsum([0, *np.abs(kernel(k) @ numerator)]) for k in range(0, len(ends), 2)]
    total = np.cumsum([0, *(mass[-1] for mass in masses)])
    points = []
    for (a, b), mass, number in zip(bands, masses, np.diff(np.round(total / total[-1] * count)), strict=True):
        s = np.sin(np.pi / 2 * np.interp(np.linspace(0, mass[-1], int(number)), mass, shares)) ** 2
        if space.parity is not None:  # from a share of u to a share of x
            ratio = to_float(a / b) + 1e-150
            s = s * (1 + ratio) / (np.sqrt(ratio**2 + (1 - ratio**2) * s) + ratio)
        points += [a + (b - a) * to_rational(min(share, 1)) for share in s.tolist()]
    return points


def _leja_points(space: Space, grid: list[fmpq], count: int) -> list[fmpq]:
    """Each next point maximises the factor times the product of its distances from the earlier ones."""
    places, chosen = np.array([to_float(space.u(x) - space.u(grid[0])) for x in grid]), []
    with np.errstate(divide="ignore"):
        score = np.log([abs(to_float(space.factor(x))) + 1e-300 for x in grid])
        for _ in range(count):
            chosen.append(grid[best := int(np.argmax(score))])
            score += np.log(np.abs(places - places[best]))
    return chosen
