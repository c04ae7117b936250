"""First references: Chebyshev's points, or the reference of another degree, scaled.

Scaling keeps each interval's and each gap's share of the points. See Filip, "A robust and scalable
implementation of the Parks-McClellan algorithm".
"""

from collections.abc import Iterable
from itertools import pairwise, permutations

import numpy as np

from ...numeric.sampling import Indices, Series, Vector
from .constraints import Points, Tube
from .levelling import Fit, Nodes, cut_short, first_base

_TIE = 2.0**-48  # a level that prefers a bound to a target that lies on it
_FEW_POINTS = 6  # up to which a member that follows the target cannot be huge elsewhere
_MOST_SWEEPS = 3  # the exchange moves any points that are left
_MANY_STRETCHES = 12  # past which trying moves costs more than the rounds that it saves
_FEW_STRETCHES = 3  # up to which a point is tried in every other stretch, and not only in the next


def best_on(tube: Tube, places: Vector, base: Series) -> Fit | None:
    """The better of the two ways to alternate on these places, with each on its tightest fence."""
    if not (np.diff(places) > 0).all():
        return None
    starts, stops = places.searchsorted(tube.spans[:, 0]), places.searchsorted(tube.spans[:, 1], "right")
    held = np.concatenate([np.arange(start, stop) for start, stop in zip(starts, stops, strict=True)])
    options = np.repeat(np.arange(len(starts)), stops - starts)  # each fence that holds each place
    limits, rooms = tube.limits(Points(places[held], options))
    fits: list[Fit] = []

    def add_fit(level: float, first: int) -> None:
        is_right = tube.directions[options] == np.where(held % 2, -first, first)
        order = np.argsort(-(tube.sides[options] * limits + level * rooms)[is_right])
        fences = np.full(len(places), -1)
        fences[held[is_right][order]] = options[is_right][order]  # the tightest is written last
        is_new = not any(np.array_equal(fences, fit.points.fences) for fit in fits)
        if is_new and (fences >= 0).all() and tube.on_target[fences].any():
            fit = Fit(Nodes(tube, Points(places, fences), fits[0].nodes if fits else None), base)
            fits.extend([fit] if np.isfinite(fit.level) else [])

    for first in (1, -1):
        add_fit(_TIE, first)
    if fits and (best := max(fits, key=lambda fit: fit.level)).level > 0:
        add_fit(best.level, tube.directions[best.points.fences[0]])
    return max(fits, key=lambda fit: fit.level, default=None)


def _bands(tube: Tube) -> Vector:
    """The target's intervals in u, joined where mirroring makes them overlap."""
    joined: list[list[float]] = []
    for lower, upper in sorted(tube.spans[tube.on_target].tolist()):
        if joined and lower <= joined[-1][1]:
            joined[-1][1] = max(joined[-1][1], upper)
        else:
            joined.append([lower, upper])
    return np.array(joined)


def cold(tube: Tube) -> Fit | None:
    """A start that needs no other degree."""
    if not tube.on_target.any():
        return None
    fit = best_on(tube, _everywhere(tube), first_base(tube)) if tube.space.dimension > _FEW_POINTS else None
    return fit or best_on(tube, _on_target(tube), first_base(tube))


def _everywhere(tube: Tube) -> Vector:
    """About Chebyshev's points of all [-1, 1]. They are off centre, or an even target would level to 0."""
    count = tube.space.dimension + 1
    return np.asarray(-np.cos(np.pi * (np.arange(count) + 0.6) / (count + 0.3)))


def _on_target(tube: Tube) -> Vector:
    """Leja's points of the intervals: each next one maximises its product of distances from the others."""
    count = tube.space.dimension + 1
    shares = (1 - np.cos(np.linspace(0, np.pi, 8 * count + 1))) / 2
    grid = np.concatenate([np.clip(a + (b - a) * shares, a, b) for a, b in _bands(tube)])
    score, chosen = np.log(np.abs(tube.factor(grid))) + 1e-9 * grid, []
    for _ in range(count):
        chosen.append(grid[np.argmax(score)])
        score += np.log(np.abs(grid - chosen[-1]))
    return np.sort(chosen)


def _stretches(fit: Fit) -> list[Vector]:
    """The reference's places in each interval, and in each gap. The tails' are left out."""
    bands, places = _bands(fit.tube), fit.points.places
    places = places[np.abs(places) <= 1]
    numbers = bands[:, 0].searchsorted(places, "right") + bands[:, 1].searchsorted(places, "left")
    return np.split(places, np.flatnonzero(np.diff(numbers)) + 1)


def _resampled(run: Vector, count: int, room: tuple[float, float]) -> Vector:
    """`count` places that lie as those of `run` do. A single place spreads into a part of its `room`."""
    if count == len(run):
        return run
    if len(run) == 1:
        run = np.array([(room[0] + 2 * run[0]) / 3, (2 * run[0] + room[1]) / 3])
    # Points crowd towards the ends of a stretch as Chebyshev's do, so their angles are the smoother.
    first, last = run[0], run[-1]
    angles = np.arccos(np.clip((first + last - 2 * run) / (last - first), -1, 1))
    steps = np.linspace(0, len(run) - 1, count) if count > 1 else np.array([(len(run) - 1) / 2])
    shares = np.sin(np.interp(steps, np.arange(len(run)), angles) / 2) ** 2
    return np.asarray(np.clip(first + (last - first) * shares, first, last))


def scaled(known: Fit, tube: Tube, adjusts: bool = True) -> Fit | None:
    """The reference of `known`, with as many points as `tube` needs.

    If it `adjusts`, single points then move between the stretches for as long as that raises the level.
    """
    runs, base = [run for run in _stretches(known) if len(run)], known.base
    if len(base.terms) > tube.space.degree + 1:
        base = Series(cut_short(base.terms, tube, first_base(tube).terms))
    edges = np.concatenate([[-1], _bands(tube).ravel(), [1]])
    rooms = [_room(run, edges, known) for run in runs]

    def fit_with(counts: Indices) -> Fit | None:
        parts = [_resampled(*each) for each in zip(runs, counts.tolist(), rooms, strict=True) if each[1]]
        return best_on(tube, np.concatenate(parts), base)

    # A stretch with k points holds about k - 1/2 ripples.
    shares = np.cumsum([0, *(len(run) - 0.5 for run in runs)])
    spare = tube.space.dimension + 1 - len(runs) / 2
    counts = np.diff(np.round(shares / shares[-1] * spare + np.arange(len(shares)) / 2)).astype(int)
    best, tried = fit_with(counts), {tuple(counts)}
    if not adjusts or len(runs) > _MANY_STRETCHES:
        return best
    if best is not None:
        best = best.quietened(1 / 64)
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
            fit = fit_with(moved)
            if fit is not None and (best is None or fit.level > max(best.level, 0) + fit.noise):
                best, counts = fit, moved
        if best is before:
            break
    return best


def _room(run: Vector, edges: Vector, known: Fit) -> tuple[float, float]:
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
