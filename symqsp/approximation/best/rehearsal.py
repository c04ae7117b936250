"""Runs the next rounds of an exchange in balls on doubles, at the samples that its last scan took.

Those samples hold the excess over each constraint, in the unit of the error. A correction to the member is
as small as they are, so doubles find it by the barycentric formula, however tiny the error is. The rounds
then cost next to nothing, and only the reference that they end with is levelled in balls.
"""

from typing import NamedTuple

import numpy as np
from flint import arb, fmpq
from numpy.typing import NDArray

from ...kernel.targets.models import ONE
from ...numeric.rationals import to_float
from ...numeric.sampling import Indices, Vector
from .exchange import next_forced_level
from .multipole import NodeTree
from .precise_peaks import Scanned
from .references import ReferencePoint
from .remez import Candidates, remez
from .spaces import Constraint, Space

_ROUNDS = 80
_ROUNDING = 2.0**-46  # for each node: the relative error of a correction, with a factor to spare
_TOLERANCE = 2.0**-8  # of the level; the samples miss the peaks by more than this
_HUGE = 1e280
_LARGEST_LOG = 600  # a value past the range of doubles only has to be huge


class _Rows(NamedTuple):
    """One for each constraint at each sample.

    A change in r adds its direction times its gain times that change to a row's excess, which starts at its
    height. On the target, a rise in the level takes that much away.
    """

    places: Vector
    directions: Indices
    log_gains: Vector
    heights: Vector
    on_target: NDArray[np.bool_]

    def take(self, which: Indices) -> "_Rows":
        return _Rows._make(column[which] for column in self)


class _Rehearsal:
    """An arithmetic for `remez`, whose `reference` is a choice of rows. They start at this `level`.

    If it `may_force`, a negative level is forced to its modulus and then lowered, as in `exchange.py`.
    """

    def __init__(self, rows: _Rows, reference: Indices, level: float, may_force: bool) -> None:
        self._rows, self._first_level = rows, level
        self._places, self._place_of = np.unique(rows.places, return_inverse=True)
        self.reference, self.moves = reference, 0
        self._excesses, self._level, self._noise = rows.heights, level, 0.0
        self._forced_level = -level if may_force and level < 0 else 0.0
        if self._forced_level:
            self._solve(reference)

    def measure(self) -> bool:
        allowed = max(_TOLERANCE * self._level, self._noise)
        return not self._forced_level and bool(self._excesses.max() <= allowed)

    def candidates(self) -> Candidates:
        # At a negative level the target is missed on both sides, but a point may not turn round on the spot.
        is_new = ~np.isin(self._place_of, self._place_of[self.reference])
        own_directions = np.zeros(len(self._places), dtype=int)
        own_directions[self._place_of[self.reference]] = self._rows.directions[self.reference]
        is_new |= own_directions[self._place_of] == self._rows.directions
        violations = np.flatnonzero(is_new & (self._excesses > self._noise))
        self._candidates = np.concatenate([violations, self.reference])
        places, directions, _, _, on_target = self._rows.take(self._candidates)
        excesses = np.concatenate([self._excesses[violations], np.zeros(len(self.reference))])
        return Candidates(places, directions, excesses, on_target)

    def move_to(self, chosen: Indices) -> bool:
        if self._forced_level:
            self._forced_level = next_forced_level(
                self._level, self._forced_level, self._excesses.max(), self.moves + 1
            )
            if 0 < self._forced_level < self._noise:
                return False
        is_solved = self._solve(self._candidates[chosen])
        self.moves += is_solved
        return is_solved

    def _solve(self, reference: Indices) -> bool:
        """Take this reference, unless doubles break down on it, or it is no better."""
        rows = self._rows
        places, directions, log_gains, heights, on_target = rows.take(reference)
        tree = NodeTree(places)
        log_weights = -tree.log_derivatives - log_gains
        log_unit = log_weights[on_target].max()
        weights = np.exp(log_weights - log_unit)
        level = self._first_level + float(weights @ heights / weights[on_target].sum())
        noise = _ROUNDING * len(places) * float(np.abs(weights * heights).max())
        if not (self._forced_level or level > self._level + noise):
            return False
        rise = (max(level, self._forced_level) if self._forced_level else level) - self._first_level
        # The weights of the divided difference alternate as the directions do, and the last is positive.
        charges = directions[-1] * weights * (rise * on_target - heights)
        logs, sums = (column[self._place_of] for column in tree.interpolant(charges)(self._places))
        changes = np.exp(np.minimum(logs + log_unit + rows.log_gains, _LARGEST_LOG)) * sums
        excesses = rows.heights + rows.directions * changes - rise * rows.on_target
        # Far from the target, a bound holds the member only loosely, and a violation of it costs little.
        looseness = np.where(
            on_target, 0, np.maximum(np.log(weights[on_target].mean()) + log_unit - log_weights, 0)
        )
        scales = np.exp(np.interp(rows.places, places, looseness))
        if not np.isfinite(excesses).all():
            return False
        self._excesses = np.where(rows.on_target, excesses, excesses / scales)
        self.reference, self._level, self._noise = reference, level, noise
        return True


def rehearsed(
    space: Space, scanned: list[Scanned], reference: list[ReferencePoint], level: arb, unit: arb
) -> list[ReferencePoint] | None:
    """A better reference; None if doubles see no further than one round. `unit` is about the error."""
    own = [Scanned(point.constraint, [point.x], [to_float(point.u)], [arb(0)]) for point in reference]
    points = [(part.constraint, x) for part in (*scanned, *own) for x in part.xs]
    with np.errstate(all="ignore"):
        rows = _rows(space, [*scanned, *own], points, 1 / unit)
        kept = np.flatnonzero(np.isfinite(rows.log_gains))  # the others are too near a root for doubles
        rows, count = rows.take(kept), len(reference)
        if kept[-count] != len(points) - count or not (np.diff(rows.places[-count:]) > 0).all():
            return None
        own_rows = np.arange(len(kept) - count, len(kept))
        rehearsal = _Rehearsal(rows, own_rows, float(level / unit), may_force=not space.has_tails)
        remez(rehearsal, count, space.degree, range(_ROUNDS))
    if rehearsal.moves <= 1:
        return None
    chosen = (points[k] for k in kept[rehearsal.reference].tolist())
    return [ReferencePoint.at(space, x, constraint, arb(0)) for constraint, x in chosen]


def _rows(
    space: Space, scanned: list[Scanned], points: list[tuple[Constraint, fmpq]], per_unit: arb
) -> _Rows:
    problem, counts = space.problem, [len(part.xs) for part in scanned]
    places = np.concatenate([part.places for part in scanned])
    heights = np.array([float(height * per_unit) for part in scanned for height in part.heights])
    on_target = np.repeat([part.constraint.on_target for part in scanned], counts)
    directions = np.repeat(
        [space.direction(part.constraint, part.constraint.part.centre) for part in scanned], counts
    )
    if space.has_tails:  # a bound's excess is over `Space.leverage`
        factors, squared = np.abs((1 - places) * (1 + places)) / 4, max(space.degree, 1) ** 2
        growths = max(space.dimension - 1, 0) * np.arccosh(np.maximum(np.abs(places), 1))
        on_bounds = np.log((1 / squared + factors) / (1 + factors)) - growths
        log_gains = np.where(on_target, np.log(factors), on_bounds)
    else:
        log_gains = np.log((1 + places) / 2) / 2 if space.roots else np.zeros(len(places))
    if problem.weight is not ONE:  # a bound's excess is over the least inverse weight
        for k in np.flatnonzero(on_target).tolist():
            log_gains[k] -= float((problem.enclose(points[k][1])[1] / problem.least_inverse_weight).log())
    return _Rows(places, directions, log_gains, np.clip(heights, -_HUGE, _HUGE), on_target)
