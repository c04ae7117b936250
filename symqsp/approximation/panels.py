"""The target and its weight in doubles, as Chebyshev series on panels, so that arrays of values are cheap.

The panels are halved until their series converge, as in Chebfun. They are sampled in balls, so a formula
whose terms cancel is still right to the last bit. Nothing here is proved.
"""

from bisect import bisect_left, bisect_right
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import arb, ctx, fmpq
from numpy.polynomial.chebyshev import chebval

from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.errors import Undecided
from ..kernel.progress import track
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import ONE
from ..numeric.pairs import Pairs
from ..numeric.rationals import approximately, round_nearest, to_float, to_rational
from ..numeric.sampling import Indices, Series, Vector, as_vector, extrema, from_extrema
from .expansions import known_expansion
from .problem import Problem, rational_midpoint

_DEGREE = 32  # of a panel's series
_BITS = 128  # enough for a value to fill a double, unless its ball shows otherwise
_CAREFUL_BITS = 1024  # for a formula whose terms cancel
_NARROWEST = 2.0**-52  # a panel's radius at which doubles cannot tell its points apart
_WEIGHT_ACCURACY = 2.0**-44  # 1/W only scales the error, so it needs no more digits than that has
_NOISY = 2.0**-32  # a plain function's series may stop falling here, from its own rounding
_DOUBLE_BITS = 52
_WIDEST_BALL = 2.0**-60  # beside the unit; a wider one is computed again with more care
_TINY = fmpq(1, 2**22)  # a panel's radius; the waves of any degree that can be searched are longer
_MOST_TINY = 512  # such panels in a row; a kink or a pole takes at most 70
_SPIKE = 1024  # times a panel's accuracy; a larger error at a landmark is not rounding
_TERMS_PER_PANEL = 5  # of a series; its fastest wave then turns by 5 pi on a panel, which _DEGREE resolves
_LARGEST_ELSEWHERE = 8  # times the unit; a series that is larger off the intervals has lost digits on them


class _Panel(NamedTuple):
    part: Interval  # in the window's own coordinate
    values: Vector  # Chebyshev coefficients
    inverse_weights: Vector
    noise: float


class Panels:
    """Places are in the window's own coordinate. Values are over `unit`, and errors over `error_unit`.

    They are sampled `by_series` only on request. That is far quicker for many waves, but costs a last bit.
    """

    def __init__(self, problem: Problem, window: Interval, by_series: bool = False) -> None:
        self.problem, self.window = problem, window
        self.error_unit = power_of_two(log2(problem.size))
        self._inverse_weight_unit = power_of_two(log2(problem.least_inverse_weight))
        self.unit = self.error_unit * self._inverse_weight_unit
        self._landmarks = sorted(map(window.local, problem.landmarks))
        with ctx.workprec(_BITS):
            self._nodes = [arb.cos_pi_fmpq(fmpq(j, _DEGREE)) for j in range(_DEGREE + 1)]
            parts = (Interval(*map(window.local, part)) for part in problem.intervals)
            covers = ((by_series and self._from_series(part)) or self._cover(part) for part in parts)
            covering = (panel for cover in covers for panel in cover)
            panels = list(track(covering, "sampling the target"))
        self.noise = max(panel.noise for panel in panels)  # in the error
        self._centres = Pairs.of([panel.part.centre for panel in panels])
        self.radii = np.array([to_float(panel.part.radius) for panel in panels])
        self.centres = self._centres.heads
        self._cuts = Pairs.of([(a.part.upper + b.part.lower) / 2 for a, b in pairwise(panels)])
        self._values = _table([panel.values for panel in panels])
        self._inverse_weights = _table([panel.inverse_weights for panel in panels])

    def __call__(self, ts: Pairs) -> tuple[Vector, Vector]:
        """The target and the inverse weight, at places on the intervals."""
        panels = self._cuts.count_below(ts)
        ys = np.clip(ts.less(self._centres.take(panels)) / self.radii[panels], -1, 1)
        return _clenshaw(self._values, panels, ys), _clenshaw(self._inverse_weights, panels, ys)

    def degrees_for(self, error: fmpq) -> Indices:
        """The degree of the last term on each panel that is larger than this error allows."""
        allowed = to_float(error / self.error_unit) * self._inverse_weights[0]
        degrees = np.arange(len(self._values))[:, None]
        return np.asarray(np.where(np.abs(self._values) > allowed, degrees, 0).max(axis=0))

    def jump_above(self, error: fmpq) -> fmpq | None:
        """A point where, for all that doubles can tell, the target jumps by more than twice this error."""
        jumps = np.flatnonzero((self.radii < _NARROWEST) & (self.degrees_for(error) > 0))
        return self.window.at(to_rational(self.centres[jumps[0]])) if len(jumps) else None

    def _from_series(self, whole: Interval) -> list[_Panel]:
        """Panels of equal angles, sampled in doubles from the target's own series. Empty if it has none."""
        least = self.unit * power_of_two(-_DOUBLE_BITS - 2)
        expansion = known_expansion(self.problem, self.window, least)
        if expansion is None:
            return []
        degree = expansion.last_above(least)
        series = Series(as_vector(expansion.series, self.unit)[: degree + 1])
        if np.abs(series.samples).max() > _LARGEST_ELSEWHERE:
            return []
        inner = filter(whole.holds, map(to_rational, extrema(degree // _TERMS_PER_PANEL + 1).tolist()))
        parts = [Interval(*ends) for ends in pairwise(sorted({*whole, *inner}))]
        centres, radii = Pairs.of([part.centre for part in parts]), Pairs.of([part.radius for part in parts])
        nodes = Pairs.of(list(map(rational_midpoint, self._nodes)))
        panel, node = np.divmod(np.arange(len(parts) * (_DEGREE + 1)), _DEGREE + 1)
        rows = series(centres.take(panel).plus(radii.take(panel).times(nodes.take(node)))).reshape(
            len(parts), -1
        )
        inverse_weights = np.array([to_float(1 / self._inverse_weight_unit)])
        noise = 2 * series.rounding / inverse_weights[0]
        pairs = zip(parts, rows, strict=True)
        return [_Panel(part, from_extrema(values), inverse_weights, noise) for part, values in pairs]

    def _cover(self, whole: Interval) -> list[_Panel]:
        """Panels from left to right. The last terms of a series stand for its error."""
        problem = self.problem
        bits = _DOUBLE_BITS if problem.is_proved else min(problem.accuracy + 3, _DOUBLE_BITS)
        accuracy = 2.0**-bits
        done: list[_Panel] = []
        waiting = [(whole, np.inf)]
        while waiting:
            self._require_headway(done)
            part, parent_tail = waiting.pop()
            values, inverse_weights = self._sampled(part)
            panel = _Panel(part, from_extrema(values), from_extrema(inverse_weights), 0.0)
            size = max(np.abs(values).max(), inverse_weights.min())
            tail = np.abs(panel.values[-3:]).max() / size
            is_noise = not problem.is_proved and parent_tail / 2 < tail < _NOISY
            has_converged = tail < accuracy or is_noise
            has_converged &= (
                np.abs(panel.inverse_weights[-3:]).max() < _WEIGHT_ACCURACY * inverse_weights.min()
            )
            if has_converged and self._meets_landmarks(panel, size * max(tail, accuracy)):
                noise = 2 * max(tail, accuracy) * size / inverse_weights.min()
                chopped = _chopped(panel.values, size), _chopped(panel.inverse_weights, inverse_weights.min())
                done.append(_Panel(part, *chopped, noise))
            elif to_float(part.radius) < _NARROWEST:  # a kink, where a chord will do
                done.append(
                    _Panel(part, from_extrema(values[[0, -1]]), from_extrema(inverse_weights[[0, -1]]), 0.0)
                )
            else:
                waiting.append((Interval(part.centre, part.upper), tail))
                waiting.append((Interval(part.lower, part.centre), tail))
        return done

    def _require_headway(self, done: list[_Panel]) -> None:
        """Panels that close in on a point soon widen again. Those that follow noise never do."""
        if len(done) < _MOST_TINY:
            return
        run = Interval(done[-_MOST_TINY].part.lower, done[-1].part.upper)
        if run.radius < _MOST_TINY * _TINY:
            place = approximately(round_nearest(self.window.at(run.centre), 4))
            cause = "simplify terms that cancel" if self.problem.is_proved else "compute it in full doubles"
            raise Undecided(f"near x = {place} the target's values are noisy, or vary too fast; {cause}")

    def _sampled(self, part: Interval) -> tuple[Vector, Vector]:
        problem, span = self.problem, Interval(*map(self.window.at, part))
        centre, radius, per_unit = arb(span.centre), arb(span.radius), arb(1 / self.unit)
        values = np.empty(_DEGREE + 1)
        inverse_weights = np.full(_DEGREE + 1, to_float(1 / self._inverse_weight_unit))
        for j, node in enumerate(self._nodes):
            value = None
            if problem.weight is ONE and 0 < j < _DEGREE:
                with suppress(Singular):
                    value = problem.target(centre + radius * node) * per_unit
            if value is None or not value.rad() < _WIDEST_BALL:
                x = span.at(rational_midpoint(node))
                value, inverse_weight = problem.enclose(x)
                if not (value * per_unit).rad() < _WIDEST_BALL * (1 + abs(value * per_unit)):
                    with ctx.workprec(_CAREFUL_BITS):
                        value, inverse_weight = problem.enclose(x)
                value *= per_unit
                inverse_weights[j] = float(inverse_weight / self._inverse_weight_unit)
            values[j] = float(value)
        return values, inverse_weights

    def _meets_landmarks(self, panel: _Panel, accuracy: float) -> bool:
        """The problem's landmarks crowd on any spike, which the panel's own samples may have missed."""
        first = bisect_right(self._landmarks, panel.part.lower)
        last = bisect_left(self._landmarks, panel.part.upper)
        if first >= last:
            return True
        ts = self._landmarks[first:last]
        pairs = [self.problem.at(self.window.at(t)) for t in ts]
        ys = np.array([to_float(panel.part.local(t)) for t in ts])
        values = np.array([float(value / self.unit) for value, _ in pairs])
        inverse_weights = np.array(
            [float(inverse_weight / self._inverse_weight_unit) for _, inverse_weight in pairs]
        )
        fits_target = np.abs(chebval(ys, panel.values) - values).max() < _SPIKE * accuracy
        fits_weight = (
            np.abs(chebval(ys, panel.inverse_weights) / inverse_weights - 1).max() < _SPIKE * _WEIGHT_ACCURACY
        )
        return bool(fits_target and fits_weight)

    def fine_points(self) -> Vector:
        """A row for each panel, with enough points to show every swing of the target there."""
        return np.asarray(self.centres[:, None] + np.outer(self.radii, np.linspace(-1, 1, _DEGREE // 2 + 1)))


def panels_of(problem: Problem, window: Interval, by_series: bool = False) -> Panels:
    """One set serves every degree, until the problem learns of a new landmark."""
    key = Panels, window, len(problem.landmarks)
    if key not in problem.samples:
        problem.samples[key] = Panels(problem, window, by_series)
    panels: Panels = problem.samples[key]
    return panels


def _chopped(terms: Vector, size: float) -> Vector:
    """Without the last terms, if they are only rounding."""
    significant = np.flatnonzero(np.abs(terms) > 2.0 ** -(_DOUBLE_BITS + 1) * size)
    return terms[: np.max(significant, initial=0) + 1]


def _table(series: list[Vector]) -> Vector:
    """Row k has coefficient k of each series."""
    table = np.zeros((max(map(len, series)), len(series)))
    for column, terms in enumerate(series):
        table[: len(terms), column] = terms
    return table


def _clenshaw(table: Vector, columns: Indices, ys: Vector) -> Vector:
    current, previous, doubled = np.zeros(len(ys)), np.zeros(len(ys)), 2 * ys
    for row in table[:0:-1]:
        current, previous = row.take(columns) + doubled * current - previous, current
    return np.asarray(table[0].take(columns) + ys * current - previous)
