"""Puts a member on a reference's fences, for the one level that leaves it of the right degree.

The member is a base, which is a Chebyshev series, plus a correction in the first barycentric form. That form
stays accurate where a poor reference makes the member huge. A good base makes the correction small on the
target, and so shows errors down to the last bits of a double.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...numeric.rationals import to_float
from ...numeric.sampling import Series, Vector, extrema, from_extrema
from .constraints import Points, Tube
from .multipole import NodeTree

_ROUNDING = 2.0**-50  # for each node: the relative error of a correction, which the sum of logarithms sets
_BEST_ROUNDING = 2.0**-50  # of a base, beside its size, that no rebasing would halve
_SLOPE_ROUNDING = 2 * float(np.finfo(np.longdouble).eps)  # likewise for each degree, from rounding a place
_EVEN = 4  # weights within this factor of each other count as alike
_NARROWER = 64  # a breach of a bound that passes for noise is then small beside the class's width
_LEAST_SCALE = 2.0**-20  # a heavier weight comes from points that crowd by chance


class Nodes:
    """A reference, with the weights that annihilate the members' free part."""

    def __init__(self, tube: Tube, points: Points, twin: "Nodes | None" = None) -> None:
        """A `twin` has the same places, on other fences."""
        self.tube, self.points, places = tube, points, points.places
        self.tree: NodeTree = twin.tree if twin else NodeTree(places)
        factors = tube.factor(places)
        logs = tube.log_growth(places) - self.tree.log_derivatives - np.log(np.abs(factors))
        self.log_unit = logs[tube.on_target[points.fences]].max()
        self.log_weights = logs - self.log_unit
        signs = np.sign(factors) * (-1.0) ** np.arange(len(places))[::-1]
        self.weights = signs * np.exp(self.log_weights)


class Correction:
    """The free part that is `rest` plus `level` times `steps` at the nodes.

    At any level but its own, it has one degree too many.
    """

    def __init__(self, nodes: Nodes, rest: Vector, steps: Vector, level: float | None = None) -> None:
        self._nodes = nodes
        self.level = float(-(nodes.weights @ rest) / (nodes.weights @ steps)) if level is None else level
        values, on_target = rest + self.level * steps, steps != 0
        self._charges = nodes.weights * values
        felt = np.abs(self._charges).max() / np.abs(nodes.weights * steps).max()  # from the bounds too
        self.size = float(max(felt, np.abs(values[on_target] / steps[on_target]).max()))  # in the error
        self.noise = self.size * _ROUNDING * len(rest)

    @cached_property
    def _interpolant(self) -> Callable[[Vector], tuple[Vector, Vector]]:
        return self._nodes.tree.interpolant(self._charges)

    def __call__(self, places: Vector) -> Vector:
        """The values at increasing places."""
        tube = self._nodes.tube
        logs, sums = self._interpolant(places)
        # A value past the range of doubles only has to be huge.
        sizes = np.exp(np.minimum(logs + self._nodes.log_unit - tube.log_growth(places), 400))
        return np.asarray(tube.factor(places) * sizes * sums)

    def terms(self) -> Vector:
        """The Chebyshev coefficients on the window."""
        space = self._nodes.tube.space
        count = _fast_length(self._nodes.tube.ripples)
        values = self(extrema(count)[::-1])[::-1]
        if space.parity is None:
            return cut_short(from_extrema(values), self._nodes.tube, np.zeros(2))
        terms = from_extrema(np.concatenate([values, (-1) ** space.parity * values[-2::-1]]))
        terms[1 - space.parity :: 2] = 0
        return terms[: space.degree + 1]


def cut_short(terms: Vector, tube: Tube, line: Vector) -> Vector:
    """A series cut to the tube's degree. In P and Q it is then mended to meet this line at both ends."""
    terms = terms[: tube.space.degree + 1].copy()
    if tube.space.has_tails and tube.space.degree:
        terms[:2] += line - [terms[::2].sum(), terms[1::2].sum()]
    return terms


def _fast_length(least: int) -> int:
    """A length, not far above `least`, with no large prime factor."""
    unit = 1 << max(least.bit_length() - 4, 0)
    return -(-least // unit) * unit


def first_base(tube: Tube) -> Series:
    """The line through the values that the class fixes."""
    return Series(np.full(2, tube.space.slope * to_float(1 / tube.panels.unit) / 2)[: tube.space.degree + 1])


class Fit:
    """The member that a reference gives. Its `level` is a lower bound on the error, and may be negative.

    If the level is below `prop`, the polynomial is instead put on the fences of that wider `reach`.
    """

    def __init__(self, nodes: Nodes, base: Series, prop: float = 0) -> None:
        self.nodes, self.base, self.tube, self.points = nodes, base, nodes.tube, nodes.points
        limits, self.rooms = self.tube.limits(self.points)
        rest = limits - self.tube.values(base, self.points.places)
        steps = self.tube.sides[self.points.fences] * self.rooms
        self.correction = Correction(nodes, rest, steps)
        self.level, self.prop = self.correction.level, prop
        self.is_propped = prop > 0 and self.level < prop
        self._shown = Correction(nodes, rest, steps, prop) if self.is_propped else self.correction
        self.reach = self._shown.level
        self.floor_noise = self.tube.panels.noise + base.rounding / self.rooms[self.rooms > 0].min()
        self.noise = self.floor_noise + self.correction.noise

    def __call__(self, places: Vector) -> Vector:
        """The values at increasing places."""
        return self.tube.values(self.base, places) + self._shown(places)

    def rebased(self) -> "Fit":
        """The same member, with the correction moved into the base."""
        terms = self.correction.terms()
        terms[: len(self.base.terms)] += self.base.terms
        return Fit(self.nodes, Series(terms), self.prop)

    def quietened(self, tolerance: float) -> "Fit":
        """The same member, rebased for as long as that helps to bring the noise within the tolerance."""
        fit = self
        least = self.tube.panels.noise + _BEST_ROUNDING * self.tube.width / self.rooms[self.rooms > 0].min()
        while fit.noise > max(tolerance * abs(fit.reach), least + fit.tube.degree * _SLOPE_ROUNDING):
            if not (better := fit.rebased()).noise < fit.noise / 2:
                break
            fit = better
        return fit

    def flattened(self) -> "Fit":
        """The same member, rebased until the correction is as small as it gets."""
        fit = self
        while (better := fit.rebased()).correction.size < fit.correction.size / 2:
            fit = better
        return min(fit, better, key=lambda each: each.correction.size)

    def bound_scales(self, places: Vector) -> Vector:
        """About how far a bound must move at each place, to move the level as a point of the target does.

        That is read off the weights. On the target it is at most 1, so that the tighter fence wins.
        """
        nodes, measures = self.nodes, self.tube.measures(self.points, self.rooms)
        typical = np.abs(nodes.weights) @ self.rooms / len(self.rooms)
        logs = np.log(typical) - nodes.log_weights - np.log(np.where(self.rooms > 0, 1, measures))
        scales = np.exp(np.interp(places, self.points.places, logs))
        scales = np.where(scales < 1 / _EVEN, scales * _EVEN, np.maximum(scales / _EVEN, 1))
        widest = self.tube.width / (_NARROWER * max(abs(self.reach), self.noise))
        return np.asarray(np.clip(scales, _LEAST_SCALE, np.where(self.tube.holds(places), 1, max(widest, 1))))
