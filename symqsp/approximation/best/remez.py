"""Remez's exchange, in any arithmetic, where a point of the reference may rest on a bound of the class.

It is the dual simplex method for the linear programme of best approximation. The reference alternates
between limits from above and from below, so its level is a lower bound on the error. Each round moves its
points to the peaks at which the member breaks a constraint, and that raises the level.
"""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ...kernel.progress import track
from ...numeric.sampling import Indices, Vector


class Candidates(NamedTuple):
    """Points for a reference. Only the order of the places, and of the excesses, matters."""

    places: Vector
    directions: Indices
    excesses: Vector
    on_target: NDArray[np.bool_]


class Arithmetic(Protocol):
    """A reference and the member that it gives, held in doubles or in balls."""

    def measure(self) -> bool:
        """Find the peaks at which the member breaks a constraint. True if no further round is wanted."""

    def candidates(self) -> Candidates:
        """Those peaks, and the reference's own points, whose excess is 0."""

    def move_to(self, chosen: Indices) -> bool:
        """Make these candidates the reference. False if the arithmetic has broken down."""


def remez(arithmetic: Arithmetic, count: int, degree: int, rounds: Iterable[int]) -> bool:
    """Exchange a reference of `count` points. False if it is stuck, or the rounds run out."""
    for _ in track(rounds, f"exchanging at degree {degree}"):
        if arithmetic.measure():
            return True
        places, directions, excesses, on_target = arithmetic.candidates()
        chosen = alternating(places, directions, excesses, count)
        has_level = len(chosen) == count and on_target[chosen].any()
        if not (has_level and arithmetic.move_to(chosen)):
            break
    return False


def alternating(places: Vector, directions: Indices, excesses: Vector, count: int) -> Indices:
    """The indices of `count` points of alternating direction, with the greatest excesses; or of too few."""
    order = np.lexsort((-excesses, places))
    chosen: Indices = order[np.concatenate([[True], np.diff(places[order]) > 0])]  # one at each place
    while True:
        # Keep the highest of each run of one direction.
        runs = np.concatenate([[0], np.cumsum(np.diff(directions[chosen]) != 0)])
        order = np.lexsort((excesses[chosen], runs))
        chosen = chosen[order[np.concatenate([np.diff(runs[order]) > 0, [True]])]]
        surplus = len(chosen) - count
        if surplus <= 0:
            return np.asarray(chosen)
        if surplus == 1:
            return np.delete(chosen, 0 if excesses[chosen[0]] < excesses[chosen[-1]] else -1)
        # The neighbours of a dropped point then stand side by side, so each drop takes up to two.
        chosen = np.delete(chosen, np.argsort(excesses[chosen])[: surplus // 2])
