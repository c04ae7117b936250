"""Puts a member on a reference's constraints, for the one level that leaves it of the right degree.

The member is a base, which is a Chebyshev series, plus a correction in the first barycentric form. That form
stays accurate where a poor reference makes the member huge. A good base makes the correction small on the
target, and so shows errors down to the last bits of a double.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...numeric.rationals import to_float
from ...numeric.sampling import PLACE_ROUNDING, Series, Vector, extrema, fast_length, from_extrema
from .multipole import NodeTree
from .programme import Points, Programme

_ROUNDING = 2.0**-50  # for each node: the relative error of a correction, which the sum of logarithms sets
_BEST_ROUNDING = 2.0**-50  # of a base, beside its size, that no rebasing would halve
_EVEN = 4  # weights within this factor of each other count as alike
_NARROWER = 64  # a violation of a bound that passes for noise is then small beside the class's width
_LEAST_SCALE = 2.0**-20  # a heavier weight comes from points that crowd by chance
_LARGEST_LOG = 400  # a value past the range of doubles only has to be huge


class Nodes:
    """A reference, with the weights that annihilate the members' free part."""

    def __init__(self, programme: Programme, points: Points, twin: "Nodes | None" = None) -> None:
        """A `twin` has the same places, on other constraints."""
        self.programme, self.points = programme, points
        places = points.places
        self.tree: NodeTree = twin.tree if twin else NodeTree(places)
        factors = programme.factor(places)
        logs = programme.log_growth(places) - self.tree.log_derivatives - np.log(np.abs(factors))
        self.log_unit = logs[programme.on_target[points.constraints]].max()
        self.log_weights = logs - self.log_unit
        signs = np.sign(factors) * (-1.0) ** np.arange(len(places))[::-1]
        self.weights = signs * np.exp(self.log_weights)


class Correction:
    """The free part that is `rest` plus `level` times `steps` at the nodes.

    At any level but its own, it has one degree too many.
    """

    def __init__(self, nodes: Nodes, rest: Vector, steps: Vector, level: float | None = None) -> None:
        self._nodes = nodes
        if level is None:  # the weights annihilate a polynomial of the right degree
            level = float(-(nodes.weights @ rest) / (nodes.weights @ steps))
        self.level = level
        values = rest + level * steps
        on_target = steps != 0
        self._charges = nodes.weights * values
        felt = np.abs(self._charges).max() / np.abs(nodes.weights * steps).max()  # from the bounds too
        self.size = float(max(felt, np.abs(values[on_target] / steps[on_target]).max()))  # in the error
        self.noise = self.size * _ROUNDING * len(rest)

    @cached_property
    def _interpolant(self) -> Callable[[Vector], tuple[Vector, Vector]]:
        return self._nodes.tree.interpolant(self._charges)

    def __call__(self, places: Vector) -> Vector:
        """The values at increasing places."""
        programme = self._nodes.programme
        logs, sums = self._interpolant(places)
        sizes = np.exp(np.minimum(logs + self._nodes.log_unit - programme.log_growth(places), _LARGEST_LOG))
        return np.asarray(programme.factor(places) * sizes * sums)

    def terms(self) -> Vector:
        """The Chebyshev coefficients on the window."""
        space = self._nodes.programme.space
        count = fast_length(self._nodes.programme.ripples)
        values = self(extrema(count)[::-1])[::-1]
        if space.parity is None:
            return cut_short(from_extrema(values), self._nodes.programme, np.zeros(2))
        terms = from_extrema(np.concatenate([values, (-1) ** space.parity * values[-2::-1]]))
        terms[1 - space.parity :: 2] = 0
        return terms[: space.degree + 1]


def cut_short(terms: Vector, programme: Programme, line: Vector) -> Vector:
    """A series cut to the programme's degree. In P and Q it is then mended to meet this line at both ends."""
    terms = terms[: programme.space.degree + 1].copy()
    if programme.space.has_tails and programme.space.degree:
        terms[:2] += line - [terms[::2].sum(), terms[1::2].sum()]
    return terms


def first_base(programme: Programme) -> Series:
    """The line through the values that the class fixes."""
    half = programme.space.slope * to_float(1 / programme.panels.unit) / 2  # x is (T_0 + T_1)/2 on [0, 1]
    return Series(np.full(2, half)[: programme.space.degree + 1])


class Iterate:
    """The member that a reference gives. Its `level` is a lower bound on the error, and may be negative.

    If the level is below `forced_level`, that is used in its place. `used_level` is whichever was used.
    """

    def __init__(self, nodes: Nodes, base: Series, forced_level: float = 0) -> None:
        self.nodes, self.base, self.programme, self.points = nodes, base, nodes.programme, nodes.points
        limits, self.inverse_weights = self.programme.limits(self.points)
        rest = limits - self.programme.values(base, self.points.places)
        steps = self.programme.sides[self.points.constraints] * self.inverse_weights
        self.correction = Correction(nodes, rest, steps)
        self.level, self.forced_level = self.correction.level, forced_level
        self.is_forced = forced_level > 0 and self.level < forced_level
        self._shown = Correction(nodes, rest, steps, forced_level) if self.is_forced else self.correction
        self.used_level = self._shown.level
        self.floor_noise = (
            self.programme.panels.noise + base.rounding / self.inverse_weights[self.inverse_weights > 0].min()
        )
        self.noise = self.floor_noise + self.correction.noise

    def __call__(self, places: Vector) -> Vector:
        """The values at increasing places."""
        return self.programme.values(self.base, places) + self._shown(places)

    def rebased(self) -> "Iterate":
        """The same member, with the correction moved into the base."""
        terms = self.correction.terms()
        terms[: len(self.base.terms)] += self.base.terms
        return Iterate(self.nodes, Series(terms), self.forced_level)

    def quietened(self, tolerance: float) -> "Iterate":
        """The same member, rebased for as long as that helps to bring the noise within the tolerance."""
        fit = self
        least = (
            self.programme.panels.noise
            + _BEST_ROUNDING * self.programme.width / self.inverse_weights[self.inverse_weights > 0].min()
        )
        least += self.programme.degree * PLACE_ROUNDING
        while fit.noise > max(tolerance * abs(fit.used_level), least):
            better = fit.rebased()
            if not better.noise < fit.noise / 2:
                break
            fit = better
        return fit

    def flattened(self, tolerance: float) -> "Iterate":
        """The same member, rebased until the correction is within the tolerance, or as small as it gets."""
        fit = self
        # A correction that the level hardly feels may still decide on which side of a bound the base lies.
        meets_bound = not self.programme.on_target[self.points.constraints].all()
        while fit.correction.size > tolerance * abs(fit.level) or (meets_bound and fit is self):
            better = fit.rebased()
            if not better.correction.size < fit.correction.size / 2:
                if meets_bound and fit is self:
                    return better
                return min(fit, better, key=lambda each: each.correction.size)
            fit = better
        return fit

    def bound_scales(self, places: Vector) -> Vector:
        """About how far a bound must move at each place, to move the level as a point of the target does.

        That is read off the weights. On the target it is at most 1, so that the tighter constraint wins.
        """
        nodes, measures = self.nodes, self.programme.measures(self.points, self.inverse_weights)
        typical = np.abs(nodes.weights) @ self.inverse_weights / len(self.inverse_weights)
        logs = np.log(typical) - nodes.log_weights - np.log(np.where(self.inverse_weights > 0, 1, measures))
        scales = np.exp(np.interp(places, self.points.places, logs))
        scales = np.where(scales < 1 / _EVEN, scales * _EVEN, np.maximum(scales / _EVEN, 1))
        widest = self.programme.width / (_NARROWER * max(abs(self.used_level), self.noise))
        largest = np.where(self.programme.holds(places), 1, max(widest, 1))
        return np.asarray(np.clip(scales, _LEAST_SCALE, largest))
