"""First references: Chebyshev's points, or the reference of another degree, scaled.

Scaling keeps each interval's and each gap's share of the points. See Filip, "A robust and scalable
implementation of the Parks-McClellan algorithm".
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise, permutations

import numpy as np

from ...numeric.sampling import Indices, Series, Vector
from .levelling import Iterate, Nodes, cut_short, first_base
from .programme import Points, Programme

_TIE = 2.0**-48  # a level that prefers a bound to a target that lies on it
_FEW_POINTS = 6  # up to which a member that follows the target cannot be huge elsewhere
_MOST_SWEEPS = 3  # the exchange moves any points that are left
_MANY_STRETCHES = 12  # past which trying moves costs more than the rounds that it saves
_FEW_STRETCHES = 3  # up to which a point is tried in every other stretch, and not only in the next
_GRID = 8  # candidates for each of Leja's points
_TILT = 1e-9  # breaks the ties of a symmetric grid
_LEVEL_ACCURACY = 1 / 64  # enough to compare two starts


def best_on(programme: Programme, places: Vector, base: Series) -> Iterate | None:
    """The better of the two ways to alternate on these places, with each on its tightest constraint."""
    if not (np.diff(places) > 0).all():
        return None
    held, options = programme.holders(places)
    limits, inverse_weights = programme.limits(Points(places[held], options))
    fits: list[Iterate] = []

    def add_fit(level: float, first: int) -> None:
        """Alternate from the direction `first`, on the constraints that are tightest at this level."""
        is_right = programme.directions[options] == np.where(held % 2, -first, first)
        order = np.argsort(-(programme.sides[options] * limits + level * inverse_weights)[is_right])
        constraints = np.full(len(places), -1)
        constraints[held[is_right][order]] = options[is_right][order]  # the tightest is written last
        is_new = not any(np.array_equal(constraints, fit.points.constraints) for fit in fits)
        if is_new and (constraints >= 0).all() and programme.on_target[constraints].any():
            fit = Iterate(
                Nodes(programme, Points(places, constraints), fits[0].nodes if fits else None), base
            )
            if np.isfinite(fit.level):
                fits.append(fit)

    for first in (1, -1):
        add_fit(_TIE, first)
    if fits and (best := max(fits, key=lambda fit: fit.level)).level > 0:
        add_fit(best.level, programme.directions[best.points.constraints[0]])
    return max(fits, key=lambda fit: fit.level, default=None)


def _bands(programme: Programme) -> Vector:
    """The target's intervals in u, joined where mirroring makes them overlap."""
    joined: list[list[float]] = []
    for lower, upper in sorted(programme.spans[programme.on_target].tolist()):
        if joined and lower <= joined[-1][1]:
            joined[-1][1] = max(joined[-1][1], upper)
        else:
            joined.append([lower, upper])
    return np.array(joined)


def cold(programme: Programme) -> Iterate | None:
    """A start that needs no other degree."""
    if not programme.on_target.any():
        return None
    fit = (
        best_on(programme, _everywhere(programme), first_base(programme))
        if programme.space.dimension > _FEW_POINTS
        else None
    )
    return fit or best_on(programme, _on_target(programme), first_base(programme))


def _everywhere(programme: Programme) -> Vector:
    """About Chebyshev's points of all [-1, 1]. They are off centre, or an even target would level to 0."""
    count = programme.space.dimension + 1
    return np.asarray(-np.cos(np.pi * (np.arange(count) + 0.6) / (count + 0.3)))


def _on_target(programme: Programme) -> Vector:
    """Leja's points of the intervals: each next one maximises its product of distances from the others."""
    count = programme.space.dimension + 1
    shares = (1 - np.cos(np.linspace(0, np.pi, _GRID * count + 1))) / 2
    grid = np.concatenate([np.clip(a + (b - a) * shares, a, b) for a, b in _bands(programme)])
    score = np.log(np.abs(programme.factor(grid))) + _TILT * grid
    chosen = []
    for _ in range(count):
        chosen.append(grid[np.argmax(score)])
        score += np.log(np.abs(grid - chosen[-1]))
    return np.sort(chosen)


def _stretches(programme: Programme, places: Vector) -> list[Vector]:
    """A reference's places in each interval, and in each gap. The tails' are left out."""
    bands = _bands(programme)
    places = places[np.abs(places) <= 1]
    numbers = bands[:, 0].searchsorted(places, "right") + bands[:, 1].searchsorted(places, "left")
    return np.split(places, np.flatnonzero(np.diff(numbers)) + 1)


def _resampled(run: Vector, count: int, extent: tuple[float, float], is_alone: bool) -> Vector:
    """`count` places that lie as those of `run` do. A single place spreads into a part of its `extent`.

    If the stretch `is_alone`, the points that are added spread evenly in the angle. By Szego's theory the
    others keep their offsets from even spacing, as a number of ripples.
    """
    if count == len(run):
        return run
    if len(run) == 1:
        run = np.array([(extent[0] + 2 * run[0]) / 3, (2 * run[0] + extent[1]) / 3])
    # Points crowd towards the ends of a stretch as Chebyshev's do, so their angles are the smoother.
    first, last = run[0], run[-1]
    angles = np.arccos(np.clip((first + last - 2 * run) / (last - first), -1, 1))
    numbers = np.arange(len(run)) + (count - len(run)) * angles / np.pi
    if not (is_alone and (np.diff(numbers) > 0).all()):
        numbers = np.linspace(0, max(count - 1, 1), len(run))
    steps = np.arange(count) if count > 1 else np.array([0.5])
    shares = np.sin(np.interp(steps, numbers, angles) / 2) ** 2
    return np.asarray(np.clip(first + (last - first) * shares, first, last))


class _ScaledStretches:
    """The stretches of a reference, and the `counts` of points that they get at another degree."""

    def __init__(self, places: Vector, programme: Programme) -> None:
        self._programme = programme
        self._runs = runs = [run for run in _stretches(programme, places) if len(run)]
        edges = np.concatenate([[-1], _bands(programme).ravel(), [1]])
        self._extents = [_extent(run, edges) for run in runs]
        # A stretch with k points holds about k - 1/2 ripples.
        shares = np.cumsum([0, *(len(run) - 0.5 for run in runs)])
        spare = programme.space.dimension + 1 - len(runs) / 2
        self.counts = np.diff(np.round(shares / shares[-1] * spare + np.arange(len(shares)) / 2)).astype(int)

    def with_gaps_kept(self) -> Vector | None:
        """Only the intervals gain or lose points. The known member then bounds how poor the level can be.

        A tiny error needs this, since a point that leaves its peak in a gap costs far more than that error.
        """
        runs, lengths = self._runs, np.array([len(run) for run in self._runs])
        on_target = self._programme.holds(np.array([run[0] for run in runs]))
        if on_target.all() or not on_target.any():
            return None
        # Points come in pairs, so that those in the gaps keep their directions. An odd one goes at an end.
        pairs, odd = divmod(self._programme.space.dimension + 1 - int(lengths.sum()), 2)
        shares = np.cumsum([0, *(lengths * on_target)])
        counts = lengths + 2 * np.diff(np.round(shares / shares[-1] * pairs)).astype(int)
        if odd and (on_target[0] or on_target[-1]):
            counts[0 if on_target[0] else -1] += 1
        if (counts <= 0).any():
            return None
        places = self.places(counts)
        is_short = len(places) <= self._programme.space.dimension
        return np.insert(places, -1, places[-2:].mean()) if is_short else places

    def places(self, counts: Indices) -> Vector:
        wanted, is_alone = zip(self._runs, counts.tolist(), self._extents, strict=True), len(counts) == 1
        return np.concatenate(
            [_resampled(run, count, extent, is_alone) for run, count, extent in wanted if count]
        )


def scaled_places(places: Vector, programme: Programme) -> Iterator[Vector]:
    """Ways to give the reference of another degree as many places as `programme` needs."""
    stretches = _ScaledStretches(places, programme)
    yield stretches.places(stretches.counts)
    if (kept := stretches.with_gaps_kept()) is not None:
        yield kept


def scaled(places: Vector, base: Series, programme: Programme) -> Iterate | None:
    """The same, as a fit. Single points then move between the stretches while that raises the level."""
    if len(base.terms) > programme.space.degree + 1:
        base = Series(cut_short(base.terms, programme, first_base(programme).terms))
    scaling = _ScaledStretches(places, programme)
    counts = scaling.counts
    best, tried = best_on(programme, scaling.places(counts), base), {tuple(counts)}
    if len(counts) > _MANY_STRETCHES:
        return best
    if best is not None:
        best = best.quietened(_LEVEL_ACCURACY)
        base = best.base
    for _ in range(_MOST_SWEEPS):
        before = best
        for giver, taker in _moves(len(counts)):
            moved = counts.copy()
            moved[giver] -= 1
            moved[taker] += 1
            if moved[giver] < 0 or tuple(moved) in tried:
                continue
            tried.add(tuple(moved))
            fit = best_on(programme, scaling.places(moved), base)
            if fit is not None and (best is None or fit.level > max(best.level, 0) + fit.noise):
                best, counts = fit, moved
        if best is before:
            break
    return best


def _extent(run: Vector, edges: Vector) -> tuple[float, float]:
    """The interval or the gap in which a stretch lies."""
    is_on_band = (edges[1:-1:2] <= run[0]) & (run[0] <= edges[2::2])
    index = 2 * int(np.argmax(is_on_band)) + 1 if is_on_band.any() else edges.searchsorted(run[0]) - 1
    index = max(index, 0)
    return edges[index], edges[index + 1]


def _moves(count: int) -> Iterable[tuple[int, ...]]:
    """The pairs of stretches between which a point is tried."""
    if count <= _FEW_STRETCHES:
        return permutations(range(count), 2)
    return (pair for a, b in pairwise(range(count)) for pair in ((a, b), (b, a)))
