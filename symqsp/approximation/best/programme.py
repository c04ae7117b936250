"""The linear programme of one degree, on arrays of doubles: minimise the level, subject to the constraints.

A place is a value of u, the variable of the free polynomial r: see `Space`. With a parity, the member is
taken at t >= 0, and a constraint on the left of 0 is mirrored. In a tail every value is divided by
T_degree(|u|), which keeps it within the range of doubles.
"""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from ...kernel.arithmetic.numbers import parse_number, power_of_two
from ...numeric.pairs import Pairs
from ...numeric.rationals import to_float, to_rational
from ...numeric.sampling import Indices, Series, Vector
from ..panels import Panels
from .spaces import Constraint, Space

_SAMPLES = 4  # between neighbouring points of a reference, or in a ripple
_FAR = 2**40  # stands for infinity
_NEAR_ROOT = fmpq(1, 2**51)  # how near a constraint comes to a point where all members are equal
_CLOSER = 8  # bits by which the stand-in for a root is better than it must be
_ROUNDED = 2.0**-48  # a place this near to the end of its constraint may have been rounded past it
_TAIL_RATIO = 1.25  # between the hyperbolic angles of a tail's samples
_LARGEST_BOUND = 1e150  # its square is still a double


class Points(NamedTuple):
    """Places, each on the constraint of its index."""

    places: Vector
    constraints: Indices

    def take(self, which: Indices | NDArray[np.bool_] | slice) -> "Points":
        return Points(self.places[which], self.constraints[which])


class Programme:
    """Arrays with an entry for each constraint. A `direction` is 1 if the constraint limits r from above."""

    def __init__(self, space: Space, panels: Panels) -> None:
        self.space, self.panels = space, panels
        self.degree = max(space.degree, 1)
        self.ripples = space.dimension + len(space.roots)  # about how many lie in [-1, 1]
        spans = [
            (constraint, self._span(constraint)) for constraint in space.whole_constraints(to_rational(_FAR))
        ]
        self.constraints = [constraint for constraint, (lower, upper) in spans if lower <= upper]
        self.spans = np.array([span for _, span in spans if span[0] <= span[1]]).reshape(-1, 2)
        self.on_target = np.array([constraint.on_target for constraint in self.constraints], dtype=bool)
        self.mirrors = np.array(
            [-1 if self._is_mirrored(constraint) else 1 for constraint in self.constraints]
        )
        self.flips = self.mirrors ** (space.parity or 0)
        self.sides = np.array([constraint.side for constraint in self.constraints]) * self.flips
        self.directions = self.sides * np.sign(self.factor(self.spans.mean(axis=1))).astype(int)
        bounds = [to_float((constraint.bound or fmpq(0)) / panels.unit) for constraint in self.constraints]
        self._bounds = np.clip(bounds, -_LARGEST_BOUND, _LARGEST_BOUND)
        self.width = max(np.abs(self._bounds).max(initial=0), 1.0)  # about how large a member can be
        self._kinks = [to_float(space.u(x)) for x in space.problem.kinks if x not in space.roots]
        self._margins: tuple[Vector, Vector] | None = None
        self._inward = 1

    def with_margins(self, places: Vector, margins: Vector, inward: bool) -> "Programme":
        """The programme with its bounds moved by these margins, interpolated between the places."""
        programme = copy(self)
        programme._margins, programme._inward = (places, np.log(margins)), 1 if inward else -1
        return programme

    def exact_points(self, points: Points, bits: int | None = None) -> list[fmpq]:
        """The x of each point. An end is exact; or, given `bits`, as good as a root or infinity."""
        closeness = None if bits is None else bits + 2 * self.degree.bit_length() + _CLOSER
        ts = self.local(points.places).heads * self.mirrors[points.constraints]
        centre, radius = self.space.window.centre, self.space.window.radius
        xs = [centre + radius * parse_number(repr(t)) for t in ts.tolist()]  # short, as a document holds them
        nearness = np.abs(points.places[:, None] - self.spans[points.constraints])
        for k in np.flatnonzero(nearness.min(axis=1) < _ROUNDED).tolist():
            part = self.constraints[points.constraints[k]].part
            is_end = nearness[k].min() == 0
            end = part.lower if xs[k] < part.centre else part.upper
            if is_end and closeness and end in self.space.roots:
                inward = 1 if end < part.centre else -1
                xs[k] = end + inward * power_of_two(-closeness)
            elif is_end and closeness and self.space.has_tails and abs(end) >= _FAR:
                xs[k] = end * power_of_two(closeness)
            elif end not in self.space.roots and (is_end or not part.holds(xs[k])):
                xs[k] = end
        return xs

    def snapped(self, places: Vector) -> Vector:
        """Exact points as doubles. Those that were rounded past the end of an interval are put back on it."""
        for end in self.spans[self.on_target].ravel().tolist():
            places = np.where(np.abs(places - end) < _ROUNDED, end, places)
        return places

    def holds(self, places: Vector) -> NDArray[np.bool_]:
        """Whether each place is on one of the target's intervals."""
        lower, upper = np.sort(self.spans[self.on_target], axis=0).T
        return np.asarray(lower.searchsorted(places, "right") > upper.searchsorted(places, "left"))

    def holders(self, places: Vector) -> tuple[Indices, Indices]:
        """For increasing places, each pair of a place and a constraint that holds it, as two indices."""
        starts = places.searchsorted(self.spans[:, 0])
        stops = places.searchsorted(self.spans[:, 1], "right")
        held = np.concatenate([np.arange(start, stop) for start, stop in zip(starts, stops, strict=True)])
        return held, np.repeat(np.arange(len(starts)), stops - starts)

    def places_of(self, xs: Sequence[fmpq], constraints: Indices) -> Vector:
        places = np.array([to_float(self.space.u(x)) for x in xs])
        return np.asarray(np.clip(places, *self.spans[constraints].T))

    def _is_mirrored(self, constraint: Constraint) -> bool:
        return self.space.parity is not None and constraint.part.centre < 0

    def _span(self, constraint: Constraint) -> tuple[float, float]:
        """The constraint's places, rounded inward, and kept off the roots of the factor."""
        lower, upper = sorted(map(self.space.u, constraint.part))
        roots = [self.space.u(root) for root in self.space.roots]
        lower += _NEAR_ROOT if lower in roots else 0
        upper -= _NEAR_ROOT if upper in roots else 0
        first, last = to_float(lower), to_float(upper)
        first = first if to_rational(first) >= lower else np.nextafter(first, np.inf)
        last = last if to_rational(last) <= upper else np.nextafter(last, -np.inf)
        return first, last

    def local(self, places: Vector) -> Pairs:
        """The window's own coordinate t, as pairs: a steep function would show its rounding."""
        us = Pairs.exact(places)
        if self.space.parity is None:
            return us
        return us.plus(Pairs.exact(np.ones(1))).scaled(0.5).sqrt()

    def factor(self, places: Vector) -> Vector:
        """That of `Space`, as a function of u."""
        if self.space.has_tails:
            return (1 - places) * (1 + places) / 4
        return np.sqrt((1 + places) / 2) if self.space.roots else np.ones(len(places))

    def log_growth(self, places: Vector) -> Vector:
        """The logarithm of what a value is divided by."""
        if not self.space.has_tails:
            return np.zeros(len(places))
        exponents = self.degree * np.arccosh(np.maximum(np.abs(places), 1))
        return np.asarray(exponents + np.log1p(np.exp(-2 * exponents)) - np.log(2))

    def limits(self, points: Points) -> tuple[Vector, Vector]:
        """At each point, the limit is the first entry, plus the side times the level times the second."""
        on_target = self.on_target[points.constraints]
        values = self._bounds[points.constraints] * np.exp(-self.log_growth(points.places))
        inverse_weights = np.zeros(len(values))
        constraints = points.constraints[on_target]
        target, inverse_weights[on_target] = self.panels(
            self.local(points.places[on_target]).scaled(self.mirrors[constraints])
        )
        values[on_target] = target * self.flips[constraints]
        if self._margins is not None:
            margins = np.exp(np.interp(points.places, *self._margins)) * self.measures(
                points, inverse_weights
            )
            values -= np.where(on_target, 0, self._inward * self.sides[points.constraints] * margins)
        return values, inverse_weights

    def measures(self, points: Points, inverse_weights: Vector) -> Vector:
        """What an excess is divided by. A bound's vanishes with the factor, so that a slope can break it."""
        if not self.space.has_tails:
            return np.where(inverse_weights > 0, inverse_weights, 1)
        nearness = np.abs(self.factor(points.places)) * self.degree**2
        return np.where(inverse_weights > 0, inverse_weights, nearness / (1 + nearness))

    def values(self, p: Series, places: Vector) -> Vector:
        """A polynomial that has the values of the class at the factor's roots."""
        if not self.space.has_tails:
            return p(self.local(places))
        values = np.empty(len(places))
        is_inner = (1 - np.abs(places)) * self.degree**2 > 1
        values[is_inner] = p(self.local(places[is_inner]))
        for end, value in ((-1, 0), (1, self.space.slope)):
            which = ~is_inner & (end * places > 0)
            if which.any():
                shrink = np.exp(-self.log_growth(places[which]))
                rise = self._rise(p.terms * float(end) ** np.arange(len(p.terms)), np.abs(places[which]))
                values[which] = value * to_float(1 / self.panels.unit) * shrink + rise
        return values

    def _rise(self, terms: Vector, places: Vector) -> Vector:
        """A series less its value at 1, near or beyond 1. Term by term, a small rise keeps its digits."""
        rises, orders = np.empty(len(places)), np.arange(len(terms))
        inside = places <= 1
        rises[inside] = -2 * np.sin(np.outer(np.arccos(places[inside]), orders / 2)) ** 2 @ terms
        exponents = np.outer(np.arccosh(places[~inside]), orders)
        shrunk = np.exp(exponents - self.log_growth(places[~inside])[:, None])
        rises[~inside] = shrunk * np.expm1(-exponents) ** 2 @ terms / 2
        return rises

    def samples(self, knots: Vector) -> Vector:
        """Increasing places at which to look for violations, given those of the reference."""
        knots = np.unique(np.concatenate([knots, self.spans.ravel(), self._kinks]))
        angles = np.arccos(knots[np.abs(knots) <= 1])
        widths = np.diff(angles)
        counts = np.maximum(np.round(-widths * self.ripples * _SAMPLES / np.pi).astype(int), _SAMPLES)
        gaps = np.repeat(np.arange(len(counts)), counts)
        steps = np.arange(len(gaps)) - np.repeat(np.cumsum(counts) - counts, counts)
        between = np.cos(angles[gaps] + widths[gaps] * steps / counts[gaps])[steps > 0]
        places = np.unique(np.concatenate([knots, between, self._tail_samples()]))
        return np.unique(np.concatenate([places, self._fine_samples(places)]))

    def _tail_samples(self) -> Vector:
        if not self.space.has_tails:
            return np.empty(0)
        first, last = 0.5 / self.degree, np.arccosh(_FAR) / 2
        count = int(np.log(last / first) / np.log(_TAIL_RATIO))
        places = np.cosh(np.geomspace(first, last, count))
        return np.concatenate([-places, places])

    def _fine_samples(self, places: Vector) -> Vector:
        """Points of the panels on which the target varies faster than these places would show."""
        panels = self.panels
        ts = panels.fine_points()
        us = ts if self.space.parity is None else 2 * ts * ts - 1
        covered = places.searchsorted(us.max(axis=1)) - places.searchsorted(us.min(axis=1))
        were_halved = len(panels.radii) > len(self.space.problem.intervals)
        is_fine = (covered < 2 * _SAMPLES) & were_halved
        return np.clip(us[is_fine, 1:].ravel(), -1, 1)
