"""References for the exchange: points of constraints that limit r from above and from below in turn."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq
from numpy.polynomial.chebyshev import chebvander

from ...kernel.arithmetic.intervals import Interval
from ...numeric.rationals import to_float, to_rational
from ...numeric.sampling import Vector
from ..precise_maxima import chebyshev_points
from .remez import Candidates, alternating
from .spaces import Constraint, Space

_FEW = 8  # points, which follow no limiting distribution yet
_GRID = 6  # candidates for each of Leja's points
_QUADRATURE = 4096  # cells on each stretch
_AT_ZERO = 2**30  # a part that comes this much nearer to 0 than its far end is as good as there


class ReferencePoint(NamedTuple):
    """A point of a constraint. `direction` is 1 if it limits r from above; r is past it by `excess`."""

    u: fmpq
    x: fmpq
    constraint: Constraint
    direction: int
    excess: arb

    @classmethod
    def at(cls, space: Space, x: fmpq, constraint: Constraint, excess: arb) -> "ReferencePoint":
        return cls(space.u(x), x, constraint, space.direction(constraint, x), excess)

    def opposite(self) -> "ReferencePoint":
        return self._replace(
            constraint=self.constraint._replace(side=-self.constraint.side), direction=-self.direction
        )


def alternating_points(points: list[ReferencePoint], count: int) -> list[ReferencePoint]:
    """`count` points of alternating direction, with the greatest excesses; none if there are too few."""
    if len(points) < count:
        return []
    places, directions, excesses, _ = as_candidates(points)
    chosen = alternating(places, directions, excesses, count)
    return [points[k] for k in chosen] if len(chosen) == count else []


def as_candidates(points: list[ReferencePoint]) -> Candidates:
    return Candidates(
        _ranks([point.u for point in points]),
        np.array([point.direction for point in points]),
        _ranks([point.excess for point in points]),
        np.array([point.constraint.on_target for point in points]),
    )


def _ranks(values: list[fmpq] | list[arb]) -> Vector:
    """Doubles in the same order as these exact values, which may be too close or too small for doubles."""
    return np.unique(np.array(values, dtype=object), return_inverse=True)[1].astype(float)


def first_places(space: Space) -> Iterator[list[fmpq]]:
    """Sets of points on the target that lie much as the extrema of the best error may."""
    count, parts = space.dimension + 1, sorted(set(space.target_parts()))
    if space.has_tails or count < _FEW:
        grid = [x for part in parts for x in chebyshev_points(part, _GRID * count)[1:-1]]
        yield _leja_points(space, grid, count)
        return
    # An odd member is not free at 0, and an even target's error may have one extremum to spare.
    is_fixed_at_zero = space.parity == 1 and any(map(_reaches_zero, parts))
    if space.parity is None or is_fixed_at_zero:
        yield _equilibrium_points(space, parts, count + 1)[1:]
    if not is_fixed_at_zero:
        yield _equilibrium_points(space, parts, count)


def _reaches_zero(part: Interval) -> bool:
    near, far = sorted(map(abs, part))
    return near * _AT_ZERO < far


def _equilibrium_points(space: Space, parts: list[Interval], count: int) -> list[fmpq]:
    """Quantiles of the parts' equilibrium measure in u, which the extrema follow at high degree."""
    bands: list[tuple[fmpq, fmpq]] = []  # the ends in x, in the order of u
    for a, b in sorted((sorted(part, key=space.u) for part in parts), key=lambda ends: space.u(ends[0])):
        if not bands or space.u(a) > space.u(bands[-1][1]):
            bands.append((a, b))
    ends = np.array([to_float(space.u(x)) for band in bands for x in band])
    shares = np.linspace(0, 1, _QUADRATURE + 1)
    along = np.sin(np.pi * (shares[1:] + shares[:-1]) / 4) ** 2

    def integrands(k: int) -> Vector:
        """On stretch k, T_j(u)/sqrt|product of u - end| for each j, per unit of angle."""
        u = ends[k] + (ends[k + 1] - ends[k]) * along
        distances = np.abs(u[:, None] - np.delete(ends, [k, k + 1])) + 1e-17
        density = np.exp(-np.log(2 * distances).sum(axis=1) / 2)
        return np.asarray(chebvander(u, len(bands) - 1) * density[:, None])

    # The density's numerator has integral 0 over each gap.
    gaps = np.array([*(integrands(k).sum(axis=0) for k in range(1, len(ends) - 1, 2)), np.zeros(len(bands))])
    numerator = np.linalg.svd(gaps)[2][-1]
    masses = [np.cumsum([0, *np.abs(integrands(k) @ numerator)]) for k in range(0, len(ends), 2)]
    total = np.cumsum([0, *(mass[-1] for mass in masses)])
    numbers = np.diff(np.round(total / total[-1] * count))
    points = []
    for (a, b), mass, number in zip(bands, masses, numbers, strict=True):
        s = np.sin(np.pi / 2 * np.interp(np.linspace(0, mass[-1], int(number)), mass, shares)) ** 2
        if space.parity is not None:  # from a share of u to a share of x
            ratio = to_float(a / b) + 1e-150
            s = s * (1 + ratio) / (np.sqrt(ratio**2 + (1 - ratio**2) * s) + ratio)
        points += [a + (b - a) * to_rational(min(share, 1)) for share in s.tolist()]
    return points


def _leja_points(space: Space, grid: list[fmpq], count: int) -> list[fmpq]:
    """Each next point maximises the factor times the product of its distances from the earlier ones."""
    places = np.array([to_float(space.u(x) - space.u(grid[0])) for x in grid])
    chosen = []
    with np.errstate(divide="ignore"):
        score = np.log([abs(to_float(space.factor(x))) + 1e-300 for x in grid])
        for _ in range(count):
            best = int(np.argmax(score))
            chosen.append(grid[best])
            score += np.log(np.abs(places - places[best]))
    return chosen
