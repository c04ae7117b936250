"""Remez's exchange on arrays of doubles.

A poor reference can have a level that is negative, or lost in rounding. The level is then forced to a guess
of the error, and the rounds seek the polynomial of one more degree that winds between those limits: Karlin's
snake. That lies near the best member, and the forced level is lowered until the true one takes over.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ...kernel.threads import in_threads
from ...numeric.sampling import Indices, Vector
from ..maxima import climbed, local_maxima
from .levelling import Iterate, Nodes
from .programme import Points
from .remez import Candidates, alternating, remez

NOISE_MARGIN = 4  # an excess within this many times the noise cannot be exchanged away
_VISIBLE = 16  # how far above the noise a level must be, for doubles to place its peaks
_LOWERING = 8  # the factor by which a forced level is lowered; a round or two follows each
_PATIENCE = 3  # rounds, after which a forced level is lowered even if the polynomial does not fit yet
_FINER = 8  # how far below the tolerance the noise and the peaks' own errors are kept
_ROUGHEST = 2.0**-16  # of the level: an excess that the samples miss is still found to this
_PIECE = 2**14  # points at a time, so that their work stays in the cache
_FORESIGHT = 64  # likewise below the excess that the next round is expected to leave


class Excesses(NamedTuple):
    """Local maxima of the excess over the constraints, in the unit of the level."""

    points: Points
    excesses: Vector
    widths: Vector  # of the samples around each


class Outcome(NamedTuple):
    """The best error lies between `fit.level` and about `fit.level + excess`.

    `peaks` is the reference that one more round would take. It costs nothing, and is the better start.
    """

    fit: Iterate
    excess: float
    is_settled: bool
    peaks: Points
    rounds: int = 0

    @property
    def degree(self) -> int:
        return self.fit.programme.space.degree

    def advanced(self) -> Iterate:
        """The fit on the peaks, if the level gains by that."""
        fit = self.fit
        if np.array_equal(self.peaks.places, fit.points.places) or self.excess <= NOISE_MARGIN * fit.noise:
            return fit
        following = Iterate(Nodes(fit.programme, self.peaks), fit.base)
        return following if fit.level < following.level <= fit.level + 2 * self.excess else fit

    @property
    def is_visible(self) -> bool:
        return bool(self.fit.level > _VISIBLE * self.fit.noise)


def _excess(fit: Iterate, points: Points, values: Vector) -> Vector:
    def of_piece(start: int) -> Vector:
        piece = slice(start, start + _PIECE)
        with np.errstate(all="ignore"):  # each thread has its own
            return _excess_at_once(fit, points.take(piece), values[piece])

    return np.concatenate(list(in_threads(of_piece, range(0, max(len(values), 1), _PIECE))))


def _excess_at_once(fit: Iterate, points: Points, values: Vector) -> Vector:
    programme = fit.programme
    limits, inverse_weights = programme.limits(points)
    excesses: Vector = (
        programme.sides[points.constraints] * (values - limits) - fit.used_level * inverse_weights
    )
    return excesses / programme.measures(points, inverse_weights)


def _excess_at(fit: Iterate, constraints: Indices, which: Indices, places: Vector) -> Vector:
    order, values = np.argsort(places), np.empty(len(places))
    values[order] = fit(places[order])
    return _excess(fit, Points(places, constraints[which]), values)


def scales(fit: Iterate, points: Points) -> Vector:
    """What an excess is divided by, to be compared with the level.

    Far from the target, a bound holds the member only loosely, and a violation of it costs little.
    """
    return np.where(fit.programme.on_target[points.constraints], 1, fit.bound_scales(points.places))


def find_peaks(fit: Iterate, tolerance: float, depth: float = 0) -> Excesses:
    """The peaks past a constraint or within `depth` of it, to `tolerance`. Both are shares of the level."""
    programme = fit.programme
    places = programme.samples(fit.points.places)
    values = fit(places)
    chosen, holders = programme.holders(places)
    samples = Points(places[chosen], holders)
    excesses = _excess(fit, samples, values[chosen])
    found, brackets = local_maxima(samples.places, excesses, samples.constraints)
    sizes = scales(fit, samples.take(found))
    # A peak is above its sample by less than half the drop to a neighbour.
    highest = brackets.heights[2] + (brackets.heights[2] - brackets.heights.min(axis=0)) / 2
    may_break = highest / sizes > -NOISE_MARGIN * fit.noise - max(tolerance, depth) * abs(fit.used_level)
    constraints = samples.constraints[found][may_break]
    sizes, brackets = sizes[may_break], brackets.take(may_break)
    worst = np.max(brackets.heights[2] / sizes, initial=0)
    # A round squares the share by which the level falls short, so the peaks need no more digits than that.
    reach = max(abs(fit.used_level), fit.noise)
    next_excess = min(worst, reach) ** 2 / reach
    accuracy = max(next_excess / _FORESIGHT, min(tolerance / _FINER, _ROUGHEST) * reach, fit.noise / 4)
    tops, heights = climbed(partial(_excess_at, fit, constraints), brackets, accuracy * sizes)
    return Excesses(Points(tops, constraints), heights / sizes, brackets.widths)


class _Doubles:
    """The arithmetic for `remez`. `peaks` and `excess` are those that were last measured."""

    def __init__(self, fit: Iterate, tolerance: float) -> None:
        self.fit, self._tolerance, self.rounds = fit, tolerance, 0

    def measure(self) -> bool:
        self.rounds += 1
        self.fit = fit = self.fit.quietened(self._tolerance / _FINER)
        self.peaks = find_peaks(fit, self._tolerance)
        self.excess = float(np.max(self.peaks.excesses, initial=0))
        is_all_noise = abs(fit.level) + self.excess <= _VISIBLE * fit.noise
        is_level = self.excess <= max(self._tolerance * fit.level, NOISE_MARGIN * fit.noise)
        return not fit.is_forced and (is_level or is_all_noise)

    def candidates(self) -> Candidates:
        programme, reference, peaks = self.fit.programme, self.fit.points, self.peaks.points
        # At a negative level the target is missed on both sides, but a point may not turn round on the spot.
        own = reference.take(
            np.minimum(reference.places.searchsorted(peaks.places), len(reference.places) - 1)
        )
        is_opposite = programme.directions[own.constraints] != programme.directions[peaks.constraints]
        is_violation = (self.peaks.excesses > 0) & ~(is_opposite & (own.places == peaks.places))
        places = np.concatenate([peaks.places[is_violation], reference.places])
        constraints = np.concatenate([peaks.constraints[is_violation], reference.constraints])
        excesses = np.concatenate([self.peaks.excesses[is_violation], np.zeros(len(reference.places))])
        self._candidates = Points(places, constraints)
        return Candidates(
            places, programme.directions[constraints], excesses, programme.on_target[constraints]
        )

    def next_points(self) -> Points:
        """The reference that the last peaks give, or this one if they give none."""
        own = self.fit.points
        places, directions, excesses, on_target = self.candidates()
        chosen = alternating(places, directions, excesses, len(own.places))
        return (
            self._candidates.take(chosen)
            if len(chosen) == len(own.places) and on_target[chosen].any()
            else own
        )

    def move_to(self, chosen: Indices) -> bool:
        fit = self.fit
        forced_level = next_forced_level(fit.level, fit.forced_level, self.excess, self.rounds)
        nodes = Nodes(fit.programme, self._candidates.take(chosen))
        following = Iterate(nodes, fit.base, forced_level if forced_level > NOISE_MARGIN * fit.noise else 0)
        # In exact arithmetic the level never falls, unless it is forced.
        has_fallen = following.level < fit.level - abs(fit.level) / 4 - NOISE_MARGIN * fit.noise
        if not np.isfinite(following.level + following.noise) or (has_fallen and not fit.is_forced):
            return False
        self.fit = following
        return True


def exchange(fit: Iterate, tolerance: float, most_rounds: int) -> Outcome:
    """Exchange until the constraints hold to within `tolerance` of the level, or to within the noise."""
    doubles = _Doubles(fit, tolerance)
    is_settled = remez(doubles, len(fit.points.places), fit.programme.space.degree, range(most_rounds))
    is_clear = is_settled and doubles.fit.level > _VISIBLE * doubles.fit.noise
    peaks = doubles.next_points() if is_clear else doubles.fit.points
    return Outcome(doubles.fit, doubles.excess, is_settled, peaks, doubles.rounds)


def next_forced_level(level: float, forced_level: float, excess: float, rounds: int) -> float:
    """A forced level is lowered once the polynomial nearly fits it, and dropped once the true one is near."""
    if level > forced_level / _LOWERING:
        return 0
    may_lower = excess < _LOWERING * forced_level or rounds % _PATIENCE == 0
    return forced_level / _LOWERING if may_lower else forced_level
