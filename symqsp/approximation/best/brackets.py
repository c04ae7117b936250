"""Two degrees between which the least one seems to lie, and the pair that a Chebyshev series gives."""

from typing import NamedTuple

import numpy as np
from flint import fmpq

from ...kernel.arithmetic.intervals import Interval
from ...kernel.targets.models import ONE, Target
from ...numeric.rationals import to_float
from ..expansions import Expansion, least_order
from .spaces import Space

LONGEST_SERIES = 2**16  # terms, which take about a second
_TIGHT = 1.1  # a ratio of the two ends; the middle is then within 5% of both
_FINER = 64  # than the goal, so that the series' own error does not matter
_LARGE = fmpq(2)  # times the goal; one such term already decides both sums
_STRAY = 1 / 8  # of the goal, which the terms of the other parity may add up to


class Bracket(NamedTuple):
    """Degrees as real numbers. The upper one is infinite if nothing is known of it."""

    lower: float
    upper: float

    def times(self, factor: float) -> "Bracket":
        return Bracket(self.lower * factor, self.upper * factor)

    def estimate(self) -> float | None:
        """The middle, if the two ends are close."""
        return (self.lower + self.upper) / 2 if self.upper <= _TIGHT * self.lower else None


def series_order(space: Space, goal: fmpq) -> tuple[int, fmpq] | None:
    """An order and an ellipse for the target's series; None unless that series says what the job needs."""
    problem, window = space.problem, space.window
    covering = [[window]]
    if space.parity is not None:
        covering += [[Interval(fmpq(0), window.upper)], [Interval(window.lower, fmpq(0))]]
    is_plain = problem.weight is ONE and problem.intervals in covering and not space.has_tails
    if not (is_plain and isinstance(problem.target, Target)):
        return None
    return least_order(problem.target, window, goal / _FINER)


def by_series(space: Space, goal: fmpq) -> Bracket | None:
    """No polynomial beats the mean square of the series' tail, and the cut series is within the tail's sum.

    Moving the cut series into its class at most doubles its error.
    """
    found = series_order(space, goal)
    if found is None or found[0] > LONGEST_SERIES:
        return None
    series = Expansion(space.problem, space.window, goal / _FINER, *found).series
    sizes = np.array([to_float(min(abs(c) / goal, _LARGE)) for c in series.coefficients()])
    if space.parity is not None and sizes[1 - space.parity :: 2].sum() > _STRAY:
        return None  # the series has the wrong parity
    shares = sizes[:0:-1]  # from the last term down to the second
    lower = np.count_nonzero(np.cumsum(shares**2) > 2)
    upper = np.count_nonzero(np.cumsum(shares) > 1 / 2)
    return Bracket(float(lower), float(upper))
