"""The fences of one degree, on arrays of doubles.

A place is a value of u, the variable of the free polynomial r: see `Space`. With a parity, the member is
taken at t >= 0, and a fence on the left of 0 is mirrored. In a tail every value is divided by T_degree(|u|),
which keeps it within the range of doubles.
"""

from collections.abc import Sequence
from copy import copy
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from ...kernel.arithmetic.numbers import parse_number, power_of_two
from ...numeric.rationals import to_float, to_rational
from ...numeric.sampling import Indices, Series, Vector
from ..panels import Panels
from .spaces import Fence, Space

_SAMPLES = 4  # between neighbouring points of a reference, or in a ripple
_FAR = 2**40  # stands for infinity
_NEAR_ROOT = fmpq(1, 2**51)  # how near a fence comes to a point where all members are equal
_CLOSER = 8  # bits by which the stand-in for a root is better than it must be
_ROUNDED = 2.0**-48  # a place this near to the end of its fence may have been rounded past it
_TAIL_RATIO = 1.25  # between the hyperbolic angles of a tail's samples


class Points(NamedTuple):
    """Places, each on the fence of its index."""

    places: Vector
    fences: Indices

    def take(self, which: Indices | NDArray[np.bool_]) -> "Points":
        return Points(self.places[which], self.fences[which])


class Tube:
    """Arrays with an entry for each fence. A `direction` is 1 if the fence limits r from above."""

    def __init__(self, space: Space, panels: Panels) -> None:
        self.space, self.panels, self.degree = space, panels, max(space.degree, 1)
        self.ripples = space.dimension + len(space.roots)  # about how many lie in [-1, 1]
        spans = [(fence, self._span(fence)) for fence in space.whole_fences(to_rational(_FAR))]
        self.fences = [fence for fence, (lower, upper) in spans if lower <= upper]
        self.spans = np.array([span for _, span in spans if span[0] <= span[1]]).reshape(-1, 2)
        self.on_target = np.array([fence.on_target for fence in self.fences], dtype=bool)
        self.mirrors = np.array([-1 if self._is_mirrored(fence) else 1 for fence in self.fences])
        self.flips = self.mirrors ** (space.parity or 0)
        self.sides = np.array([fence.side for fence in self.fences]) * self.flips
        self.directions = self.sides * np.sign(self.factor(self.spans.mean(axis=1))).astype(int)
        bounds = [to_float((fence.bound or fmpq(0)) / panels.unit) for fence in self.fences]
        self._bounds = np.clip(bounds, -1e150, 1e150)
        self.width = max(np.abs(self._bounds).max(initial=0), 1.0)  # about how large a member can be
        self._margins: tuple[Vector, Vector] | None = None

    def drawn_in(self, places: Vector, margins: Vector) -> "Tube":
        """The tube with its bounds tighter by these margins, which are interpolated between the places."""
        tube = copy(self)
        tube._margins = places, np.log(margins)
        return tube

    def exact_points(self, points: Points, bits: int | None = None) -> list[fmpq]:
        """The x of each point. A fence's end is exact; or, given `bits`, as good as a root or infinity."""
        closeness = bits and bits + 2 * self.degree.bit_length() + _CLOSER
        window, ts = self.space.window, self.local(points.places).astype(float) * self.mirrors[points.fences]
        centre, radius = window.centre, window.radius
        xs = [centre + radius * parse_number(repr(t)) for t in ts.tolist()]  # short, as a document holds them
        nearness = np.abs(points.places[:, None] - self.spans[points.fences])
        for k in np.flatnonzero(nearness.min(axis=1) < _ROUNDED).tolist():
            part, is_end = self.fences[points.fences[k]].part, nearness[k].min() == 0
            end = part.lower if xs[k] < part.centre else part.upper
            if is_end and closeness and end in self.space.roots:
                xs[k] = end + (part.centre - end) / abs(part.centre - end) * power_of_two(-closeness)
            elif is_end and closeness and abs(end) >= _FAR:
                xs[k] = end * power_of_two(closeness)
            elif end not in self.space.roots and (is_end or not part.holds(xs[k])):
                xs[k] = end
        return xs

    def holds(self, places: Vector) -> NDArray[np.bool_]:
        """Whether each place is on one of the target's intervals."""
        lower, upper = np.sort(self.spans[self.on_target], axis=0).T
        return np.asarray(lower.searchsorted(places, "right") > upper.searchsorted(places, "left"))

    def index_of(self, fence: Fence, x: fmpq) -> int:
        """The number of the fence that is like this one and holds x; -1 if doubles cannot hold it."""
        alike = (
            k
            for k, own in enumerate(self.fences)
            if (own.side, own.bound) == (fence.side, fence.bound) and own.part.holds(x)
        )
        return next(alike, -1)

    def places_of(self, xs: Sequence[fmpq], fences: Indices) -> Vector:
        places = np.array([to_float(self.space.u(x)) for x in xs])
        return np.asarray(np.clip(places, *self.spans[fences].T))

    def _is_mirrored(self, fence: Fence) -> bool:
        return self.space.parity is not None and fence.part.centre < 0

    def _span(self, fence: Fence) -> tuple[float, float]:
        """The fence's places, rounded inward, and kept off the roots of the factor."""
        lower, upper = sorted(map(self.space.u, fence.part))
        roots = [self.space.u(root) for root in self.space.roots]
        lower += _NEAR_ROOT if lower in roots else 0
        upper -= _NEAR_ROOT if upper in roots else 0
        first, last = to_float(lower), to_float(upper)
        first = first if to_rational(first) >= lower else np.nextafter(first, np.inf)
        last = last if to_rational(last) <= upper else np.nextafter(last, -np.inf)
        return first, last

    def local(self, places: Vector) -> Vector:
        """The window's own coordinate t, in long doubles: a steep function would show its rounding."""
        wide: Any = places.astype(np.longdouble)
        return np.asarray(wide if self.space.parity is None else np.sqrt((1 + wide) / 2))

    def factor(self, places: Vector) -> Vector:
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
        """At each point, the fence lies at the first entry plus its side times the level times the second."""
        on_target = self.on_target[points.fences]
        values = self._bounds[points.fences] * np.exp(-self.log_growth(points.places))
        rooms, fences = np.zeros(len(values)), points.fences[on_target]
        target, rooms[on_target] = self.panels(self.local(points.places[on_target]) * self.mirrors[fences])
        values[on_target] = target * self.flips[fences]
        if self._margins is not None:
            margins = np.exp(np.interp(points.places, *self._margins)) * self.measures(points, rooms)
            values -= np.where(on_target, 0, self.sides[points.fences] * margins)
        return values, rooms

    def measures(self, points: Points, rooms: Vector) -> Vector:
        """What an excess is divided by. A bound's vanishes with the factor, so that a slope can break it."""
        if not self.space.has_tails:
            return np.where(rooms > 0, rooms, 1)
        nearness = np.abs(self.factor(points.places)) * self.degree**2
        return np.where(rooms > 0, rooms, nearness / (1 + nearness))

    def values(self, p: Series, places: Vector) -> Vector:
        """A polynomial that has the values of the class at the factor's roots."""
        if not self.space.has_tails:
            return p(self.local(places))
        values = np.empty(len(places))
        is_inner = (1 - np.abs(places)) * self.degree**2 > 1
        values[is_inner] = p(self.local(places[is_inner]))
        for end, value in ((-1, 0), (1, self.space.slope)):
            if (which := ~is_inner & (end * places > 0)).any():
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
        """Increasing places at which to look for breaches, given those of the reference."""
        knots = np.unique(np.concatenate([knots, self.spans.ravel()]))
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
        places = np.cosh(np.geomspace(first, last, int(np.log(last / first) / np.log(_TAIL_RATIO))))
        return np.concatenate([-places, places])

    def _fine_samples(self, places: Vector) -> Vector:
        """Points of the panels on which the target varies faster than these places would show."""
        panels = self.panels
        ts = panels.fine_points()
        us = ts if self.space.parity is None else 2 * ts * ts - 1
        covered = places.searchsorted(us.max(axis=1)) - places.searchsorted(us.min(axis=1))
        is_fine = (covered < 2 * _SAMPLES) & (len(panels.radii) > len(self.space.problem.intervals))
        return np.clip(us[is_fine, 1:].ravel(), -1, 1)
