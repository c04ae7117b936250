"""Finds many local maxima at once on arrays of doubles, by successive parabolas."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..numeric.sampling import Indices, Series, Vector, extrema

_SHARE = 0.9  # with four samples to a ripple, each peak has one above this share of its height
_MOST_STEPS = 12  # each multiplies the number of right digits by about 1.3
_WIDE_STEPS = 2  # the first parabolas are wide, and may miss the top although they see nothing to gain
_STEEP = 64  # tolerances, by which such a parabola's points must differ for it to be doubted


class Brackets(NamedTuple):
    """A column for each maximum: its two neighbours, and then the highest point."""

    places: Vector
    heights: Vector

    def take(self, which: Any) -> "Brackets":
        return Brackets(self.places[:, which], self.heights[:, which])

    @property
    def widths(self) -> Vector:
        """The distance to the further neighbour."""
        return np.asarray(np.abs(self.places[:2] - self.places[2]).max(axis=0))


def local_maxima(places: Vector, heights: Vector, stretches: Indices) -> tuple[Indices, Brackets]:
    """The samples that are higher than their neighbours in the same stretch."""
    is_joined = np.diff(stretches) == 0
    has_left = np.concatenate([[False], is_joined])
    has_right = np.concatenate([is_joined, [False]])
    rises = np.diff(heights) > 0
    beats_left = np.concatenate([[True], rises]) | ~has_left
    beats_right = np.concatenate([~rises, [True]]) | ~has_right
    found = np.flatnonzero(beats_left & beats_right)
    nearby = np.array([found - has_left[found], found + has_right[found], found])
    return found, Brackets(places[nearby], heights[nearby])


def climbed(
    function: Callable[[Indices, Vector], Vector], brackets: Brackets, tolerances: Vector
) -> tuple[Vector, Vector]:
    """The place and height of each top. `function` takes the numbers of brackets, and a place in each."""
    places, heights = brackets.places.copy(), brackets.heights.copy()
    left, right = brackets.places[:2]
    # The top may lie between the end of a stretch and the next sample.
    ends = np.flatnonzero(((left == places[2]) | (right == places[2])) & (left < right))
    inside = places[2, ends] + (left[ends] + right[ends] - 2 * places[2, ends]) / 8
    rows = (places[1, ends] == places[2, ends]).astype(int)
    places[rows, ends], heights[rows, ends] = inside, function(ends, inside)
    active = np.flatnonzero(left < right)
    for step in range(_MOST_STEPS + 1):
        order = np.argsort(heights[:, active], axis=0, kind="stable")
        places[:, active] = np.take_along_axis(places[:, active], order, 0)
        heights[:, active] = np.take_along_axis(heights[:, active], order, 0)
        (a, b, c), (fa, fb, fc) = places[:, active], heights[:, active]
        with np.errstate(all="ignore"):
            slope = (fc - fb) / (c - b)
            bend = (slope - (fb - fa) / (b - a)) / (c - a)
            move = -(slope + bend * (c - b)) / (2 * bend)
            gain = -bend * move * move
            is_worthwhile = gain > tolerances[active]
            if step < _WIDE_STEPS:
                is_worthwhile |= (bend < 0) & (fc - fa > _STEEP * tolerances[active])
        trials = c + move
        is_worthwhile &= (left[active] < trials) & (trials < right[active]) & (trials != c)
        active, trials = active[is_worthwhile], trials[is_worthwhile]
        if step == _MOST_STEPS or not len(active):
            break
        places[0, active], heights[0, active] = trials, function(active, trials)
    return places[2], heights[2]


def highest(series: Series) -> float:
    """About the largest modulus of a Chebyshev series."""
    places, heights = extrema(series.cells)[::-1], np.abs(series.samples[::-1])
    _, brackets = local_maxima(places, heights, np.zeros(len(places), int))
    brackets = brackets.take(brackets.heights[2] >= _SHARE * heights.max())
    tolerances = np.full(len(brackets.widths), series.noise)
    _, tops = climbed(lambda _, trials: np.abs(series(trials)), brackets, tolerances)
    return float(tops.max())
