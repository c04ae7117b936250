"""Estimates the degree of a large job by zooming in on the place that makes it large. Nothing is proved.

Such a place is a gap, a kink, a peak, a steep slope, or the end of an interval. A polynomial's ripples are
evenly spaced in the angle of its window. So a view that magnifies angles k times is a job of the same shape
that needs 1/k of the degree. Every suspect place is viewed, and the hardest is viewed at two scales, which
must agree.
"""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from flint import arb, fmpq

from ...kernel.arithmetic.intervals import Interval
from ...kernel.classes import PolynomialClass
from ...kernel.errors import Undecided
from ...kernel.targets.expressions import Node
from ...kernel.targets.models import ONE, Target
from ...numeric.rationals import natural_log, round_nearest, to_float, to_rational
from ..inspection import inspect_target
from ..panels import panels_of
from ..problem import Problem
from .brackets import Bracket
from .spaces import Space
from .trends import SMALLEST, degree_by_solving

LEAST_ZOOM = 1.5  # a job that a zoom would shrink by less is solved as it stands
ABSURD = 1e17  # a degree past which an estimate means nothing
_COARSE = 120  # about the degree of a view that only looks for the hardest place
_AGREEMENT = 1.07  # between the two scales; the finer one is then off by about half of that
_MOST_VIEWS = 60  # in all; a job that needs more is hard in too many places
_STRIDE = 8  # the most by which one view's scale differs from the last
_CENTRAL = 0.25  # radians from the middle of a view, within which ripples are at most 3% denser than there
_BESIDE = 0.35  # radians of a view, within which a place feels an end of the window, or its own mirror image
_PANEL_CAUTION = 3  # a place may need this many times the degree that the series on its panel suggests
_WIDE_GAP = 0.3  # radians; where nothing bounds p, a wider gap moves the ripples everywhere
_FREE_END = fmpq(1, 8)  # of a zoomed window is left free at an end where the class fixes the value
_NARROW = 100  # a gap this many widths from the window's end has the angle of its tangent
_MOST_STRETCH = 8  # of the degree of a view, for a goal that doubles cannot see


class _Place(NamedTuple):
    guess: float  # of the degree that it needs; 0 if there is none
    centre: fmpq
    radius: fmpq = fmpq(0)  # of a gap
    is_panel: bool = False


def zoomed(
    problem: Problem, origin: fmpq, scale: fmpq, intervals: list[Interval], class_: PolynomialClass
) -> Problem:
    """The problem of x -> f(origin + x/scale), on these intervals."""
    shrunk = Node("product", (Node("x"), Node("number", value=1 / scale)))
    line = Node("sum", (Node("number", value=origin), shrunk))

    def moved(node: Node) -> Node:
        return line if node.operation == "x" else node._replace(arguments=tuple(map(moved, node.arguments)))

    def moved_function(x: arb) -> arb:
        return problem.target(origin + x / scale)

    target = Target(moved(problem.target.node)) if isinstance(problem.target, Target) else moved_function
    weight = ONE if problem.weight is ONE else Target(moved(problem.weight.node))
    small = Problem(target, intervals, class_, weight, bound=problem.bound, accuracy=problem.accuracy)
    inspect_target(small)
    return small


def by_zooming(space: Space, goal: fmpq, size: int) -> float | None:
    """From a view of about degree `size`. None if no place makes the job large; Undecided if unsure."""
    views = _Views(space, goal)
    degree, hardest = LEAST_ZOOM * size * views.stretch, None
    viewed: list[tuple[fmpq, float]] = []  # centres, and the angles around them that were in plain sight
    for place in _places(space, goal):
        is_mild = place.is_panel and _PANEL_CAUTION * place.guess < degree
        if is_mild or any(_distance(space, place.centre, centre) < reach for centre, reach in viewed):
            continue
        found, scale = views.fitted(place, degree)
        reach = _CENTRAL * views.coarse / scale
        viewed.append((place.centre, max(reach, _distance(space, place.centre, place.centre + place.radius))))
        if found.upper > degree:
            degree, hardest = _sure(found), place
    if hardest is None:
        return None
    if _is_loose(space) and any(_angle(space.window, gap) > _WIDE_GAP for gap in _gaps(space)):
        raise Undecided("a wide gap moves the ripples")
    fine = _sure(views.needed(hardest, degree, int(size * views.stretch)))
    if max(fine, degree) > _AGREEMENT * min(fine, degree):
        raise Undecided("two scales disagree")
    return fine


def _sure(bracket: Bracket) -> float:
    if (degree := bracket.estimate()) is None:
        raise Undecided("the degree of a view is not known well enough")
    return degree


def _is_loose(space: Space) -> bool:
    """Whether a member may be huge in a gap."""
    return not (space.class_.is_bounded or space.has_tails) or space.problem.bound is None


def _gaps(space: Space) -> list[Interval]:
    """Those between the intervals, and around a point where a parity or the class ties the member."""
    problem = space.problem
    gaps = [Interval(a.upper, b.lower) for a, b in pairwise(problem.intervals)]
    for x in space.roots if space.parity is None else [fmpq(0)]:
        if not problem.hull.holds(x):
            radius = min(abs(end - x) for end in problem.hull)
            gaps.append(Interval(x - radius, x + radius))
    return gaps


def _places(space: Space, goal: fmpq) -> Iterator[_Place]:
    """Where the job may be hard. Those that seem hardest come first."""
    problem, window = space.problem, space.window
    # The error falls by about e for each radian that the degree times half the gap gains.
    radians = 2 * (2 + max(natural_log(problem.size / goal), 0))
    gaps = [_Place(radians / _angle(window, gap), gap.centre, gap.radius) for gap in _gaps(space)]
    places = [gap for gap in gaps if gap.guess > _COARSE]
    panels = panels_of(problem, window)
    for centre, radius, degree in zip(panels.centres, panels.radii, panels.degrees_for(goal), strict=True):
        x, half = window.at(to_rational(centre)), window.radius * to_rational(radius)
        places.append(_Place(int(degree) / _angle(window, Interval(x - half, x + half)), x, is_panel=True))
    yield from sorted(places, reverse=True)
    points = [*problem.kinks, *(end for part in problem.intervals for end in part)]
    if space.parity is not None and problem.holds(fmpq(0)):
        points.append(fmpq(0))
    yield from (_Place(0, x) for x in points)


def _angle(window: Interval, part: Interval) -> float:
    """The width of a part in the angle of the window. Beyond the window that angle is imaginary."""
    depth = 1 - abs(window.local(part.centre))  # from the nearer end; kept exact, as it may be tiny
    half = part.radius / window.radius
    if _NARROW * half < depth:
        angle = 2 * to_float(half) / math.sqrt(to_float(depth * (2 - depth)))
    else:
        outer, inner = (2 * cmath.asin(cmath.sqrt(to_float(end / 2))) for end in (depth - half, depth + half))
        angle = abs(inner - outer)
    return max(angle, ABSURD**-2)


def _distance(space: Space, x: fmpq, y: fmpq) -> float:
    """In the angle of the window. With a parity, a point and its mirror image are one."""
    if space.parity is not None:
        x, y = abs(x), abs(y)
    return 0 if x == y else _angle(space.window, Interval(min(x, y), max(x, y)))


class _Views:
    """Small jobs that magnify places of a large one."""

    def __init__(self, space: Space, goal: fmpq) -> None:
        self._space, self._goal, self._count = space, goal, 0
        # Of a view's degree, doubles see only the first part if the goal is tiny. That must not be too short.
        falls = natural_log(goal / space.problem.size) / math.log(SMALLEST)
        self.stretch = min(max(falls, 1), _MOST_STRETCH)
        self.coarse = int(_COARSE * self.stretch)

    def fitted(self, place: _Place, least: float) -> tuple[Bracket, float]:
        """What the place needs, and the degree that its view was scaled for: about that, or else `least`."""
        degree = max(place.guess, least)
        while True:  # `needed` counts the views
            found = self.needed(place, degree, self.coarse)
            if found.upper == math.inf:
                degree *= _STRIDE
            elif found.upper < degree / 2 and degree > least:
                degree = max(found.upper, degree / _STRIDE, least)
            else:
                return found, degree

    def needed(self, place: _Place, degree: float, size: int) -> Bracket:
        """What the place needs, by the view in which `degree` becomes `size`."""
        self._count += 1
        if self._count > _MOST_VIEWS or degree > ABSURD:
            raise Undecided("no view shows what the job needs")
        space, problem, window = self._space, self._space.problem, self._space.window
        origin, image, scale = self._map(place.centre, degree / size)
        intervals = self._in_view(origin, image, scale)
        if not intervals:
            return Bracket(0, 0)
        keeps_parity = space.parity is not None and origin == 0
        class_ = space.class_
        if class_.has_parity and not keeps_parity:
            class_ = class_.as_bounded()
        small = zoomed(problem, origin - image / scale, scale, intervals, class_)
        if small.size <= self._goal and not (space.has_tails and place.radius):
            return Bracket(0, 0)
        small.parity = problem.parity if keeps_parity else None
        first = space.degree if keeps_parity or space.has_tails else 0
        found = degree_by_solving(small, self._goal, first, 2 * size)
        # Angles are compared across the gap, or else across a part of a ripple.
        sine = math.sin(min(_distance(space, place.centre, end) for end in window))
        radius = place.radius or window.radius * to_rational((sine + 1 / degree) / degree)
        part = Interval(place.centre - radius, place.centre + radius)
        magnified = Interval(*(image + scale * (x - origin) for x in part))
        found = found.times(_angle(window, magnified) / _angle(window, part))
        if _is_loose(space) and not keeps_parity and small.hull != window:
            # Ripples crowd at the edge of such a gap, by an amount that the view does not show.
            return Bracket(0, found.upper * _STRIDE)
        return found

    def _map(self, x: fmpq, factor: float) -> tuple[fmpq, fmpq, fmpq]:
        """A point, its image, and the scale of a view that magnifies angles at x by about this factor."""
        space, window = self._space, self._space.window
        end = window.upper if x > window.centre else window.lower
        angle = _distance(space, x, end)
        if angle * factor < 2 * _BESIDE:
            return end, end, round_nearest(to_rational(factor**2), 4)
        if space.parity is not None and _distance(space, x, fmpq(0)) * factor < _BESIDE:
            return fmpq(0), fmpq(0), round_nearest(to_rational(factor), 4)
        return x, window.centre, round_nearest(to_rational(factor / math.sin(angle)), 4)

    def _in_view(self, origin: fmpq, image: fmpq, scale: fmpq) -> list[Interval]:
        """The magnified intervals, as far as they lie in the window."""
        view = window = self._space.window
        if self._space.has_tails:
            ends = (end if end == image else window.at(window.local(end) * (1 - _FREE_END)) for end in window)
            view = Interval(*ends)
        moved = (
            Interval(*(image + scale * (x - origin) for x in part)) for part in self._space.problem.intervals
        )
        return [
            Interval(max(a, view.lower), min(b, view.upper))
            for a, b in moved
            if a < view.upper and b > view.lower
        ]
