"""The best member of one degree, by a cone programme on a grid that is refined round by round.

The programme asks for |P - f| <= t/W at the points on the arcs, and for |P| <= 1 at points all round the
circle. After each round, the peaks of the error and of the modulus join the grid. Its dual gives a lower
bound, and its polynomial an upper one. Both are estimates, until the kernel has proved them.

The rows of the two kinds differ in size by the error itself. So the basis is first made orthonormal for a
least-squares problem with those sizes, and doubles then hold down to errors of about 1e-13.
"""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from ...numeric.sampling import Vector
from .cones import Complexes, ConeProgramme, solve
from .samples import Arc, CircleSamples, Laurent, peaks

RESOLUTION = 2e-14  # of the target's size; a smaller error is lost in the rounding of doubles

_DENSITY = 5  # points of the first grid for each coefficient, round the whole circle
_END_RIPPLES = 8  # that crowd at the two ends of an arc, beyond those that its length accounts for
_SEARCH_DENSITY = 4  # times as many points as the first grid has, in the search for peaks
_FIRST_MARGIN = 0.08  # by which |P| stays below 1 on the first grid: about how far it rises between points
_FINER = 4  # times, that the points round a peak are from one round to the next
_GAIN = 3  # by which a round is counted on to shrink the rise of |P| between points; mostly it does more
_SHARPER = 8  # the programme is solved to this much less than the margin
_NEAR_TOP = 0.7  # of the largest error; a lower peak will not matter in the next round
_IDLE = 1e-3  # of the mean weight; an added point with less is dropped again
_SLACK = 30  # a factor by which the guess of the error may be off, at no cost
_MOST_GUESSES, _MOST_PASSES = 4, 30
_ROUNDING = 2e-15  # of a value of P


class Weights(NamedTuple):
    """The dual solution, at angles on the arcs and at angles where the modulus is bounded."""

    arc_angles: Vector
    on_arcs: Complexes
    bound_angles: Vector
    on_bound: Complexes


def _real_rows(values: Complexes) -> Vector:
    """The real and the imaginary part of each row, in turn."""
    return np.stack([values.real, values.imag], axis=1).reshape(-1, values.shape[1])


class _Orthonormal:
    """Orthonormal on the grid, when each row is weighted. `matrix` holds its values, with no weights.

    `fitted` are the unknowns whose values come nearest to those `wanted`, in least squares.
    """

    def __init__(self, values: Complexes, weights: Vector, wanted: Complexes) -> None:
        from scipy.linalg import qr

        self.values, self.weights = values, weights
        stacked = _real_rows(values)
        # The heavy rows come first, as Householder's method needs.
        weighted = np.empty((len(stacked), values.shape[1] + 1), order="F")
        weighted[:, :-1], weighted[:, -1:] = stacked, _real_rows(wanted[:, None])
        weighted *= np.repeat(weights, 2)[:, None]
        triangle = qr(weighted, mode="raw", overwrite_a=True, check_finite=False)[1]
        del weighted
        self.triangle = np.asfortranarray(triangle[:-1, :-1])
        self.fitted = self.solved(triangle[:-1, -1])
        rows = self.solved(stacked.T, "T").T
        self.matrix: Complexes = np.asarray(rows[::2] + 1j * rows[1::2])

    def solved(self, right: Vector, transposed: Literal["N", "T"] = "N") -> Vector:
        """The inverse of the triangle, or of its transpose, times this. The first turns y into unknowns."""
        from scipy.linalg import solve_triangular

        return np.asarray(solve_triangular(self.triangle, right, trans=transposed, check_finite=False))

    def annihilating(self, duals: Complexes) -> Complexes:
        """The nearest weights that annihilate every column. A smaller error takes more passes."""
        moments = (duals @ self.values).real
        for _ in range(_MOST_PASSES):
            step = self.solved(moments, "T")
            nearer = duals - (self.matrix @ step).conj() * self.weights**2
            left = (nearer @ self.values).real
            if not np.linalg.norm(left) < np.linalg.norm(moments):
                break
            duals, moments = nearer, left
        return duals


class ConeExchange:
    """`upper` is the error of the member with these `coefficients`, and `lower` is what the `weights` show.

    Both are in the samples' `error_unit`. `guess` is about the error, or one that is low enough.
    """

    def __init__(self, samples: CircleSamples, powers: range, guess: float) -> None:
        self._samples, self.powers = samples, powers
        self._guess = max(guess, RESOLUTION * samples.size)
        self._first_on_arcs = np.union1d(self._spread(samples.arcs, _DENSITY), samples.kinks)
        self._first_in_gaps = self._spread(samples.gaps(), _DENSITY)
        self._added_on_arcs = self._added_on_bound = np.zeros(0)
        self._margin, self.rounds = _FIRST_MARGIN, 0
        self.coefficients: Complexes = np.zeros(len(powers), complex)
        self.weights: Weights | None = None
        self.lower, self.upper = 0.0, math.inf

    @property
    def unknowns(self) -> int:
        return self._samples.unknowns(self.powers)

    @property
    def gap(self) -> float:
        return self.upper / self.lower - 1 if self.lower else math.inf

    @property
    def is_resolved(self) -> bool:
        """Whether the bounds are as near as doubles can bring them."""
        return self.upper - self.lower < RESOLUTION * self._samples.size * (1e-3 if self.lower else 1)

    def least_squares(self) -> float:
        """About the error, from a tenth of a round's work. If that is above the guess, so is `lower`."""
        arc_angles, bound_angles = self._first_on_arcs, self._first_in_gaps
        basis, offsets = self._fit(arc_angles, bound_angles)
        weights, count = basis.annihilating(offsets.conj() * basis.weights**2), len(arc_angles)
        self._keep_lower(Weights(arc_angles, weights[:count], bound_angles, weights[count:]), basis)
        return self._guess * math.sqrt(np.mean(np.abs(offsets * basis.weights) ** 2))

    def _fit(self, arc_angles: Vector, bound_angles: Vector) -> tuple[_Orthonormal, Complexes]:
        """The basis, and what least squares leave at each point."""
        targets, inverse_weights = self._samples(arc_angles)
        sizes = np.append(self._guess * inverse_weights, np.ones(len(bound_angles)))
        wanted = np.pad(targets, (0, len(bound_angles)))
        # No row is lighter than one of the bound, since the bound holds on the arcs too.
        values = self._samples.basis(np.append(arc_angles, bound_angles), self.powers)
        basis = _Orthonormal(values, 1 / np.minimum(sizes, 1), wanted)
        return basis, values @ basis.fitted - wanted

    def _spread(self, arcs: list[Arc], density: int) -> Vector:
        """Chebyshev's points on each arc, since ripples crowd at its ends."""
        points = [np.zeros(0)]
        for lower, upper in arcs:
            ripples = len(self.powers) * (upper - lower) / math.tau
            count = int(density * (1.25 * ripples + _END_RIPPLES))
            shares = np.sin(np.linspace(0, np.pi / 2, count)) ** 2
            points.append(np.clip(lower + (upper - lower) * shares, lower, upper))
        return np.unique(np.concatenate(points))

    def refine(self, enough: float = 0.0) -> None:
        """One round. It need not look for an error below `enough`."""
        samples = self._samples
        floor = RESOLUTION * samples.size
        arc_angles = np.concatenate([self._first_on_arcs, self._added_on_arcs])
        (targets, inverse_weights), count = samples(arc_angles), len(arc_angles)
        for guesses in range(1, _MOST_GUESSES + 1):
            bound_angles = self._bound_angles(targets, inverse_weights)
            basis, offsets = self._fit(arc_angles, bound_angles)
            seen = max(np.abs(offsets[:count] / inverse_weights).max(), enough, floor)
            if self.rounds or guesses == _MOST_GUESSES or 1 / _SLACK < seen / self._guess < _SLACK:
                break
            self._guess = seen

        # How far P can move at each point, while it stays near the target and within its bound.
        freedom = np.linalg.norm(basis.matrix, axis=1) * math.sqrt(len(offsets) / self.unknowns)
        sizes = np.append(self._guess * inverse_weights, np.minimum(freedom[count:], 1))
        is_on_arc = np.arange(len(offsets)) < count
        radii = np.where(is_on_arc, 0, 1 / sizes - self._margin)
        programme = ConeProgramme(
            basis.matrix / sizes[:, None], offsets / sizes, radii, is_on_arc.astype(float)
        )
        y, t, duals = solve(programme, self._margin / _SHARPER, max(enough, floor / _SLACK) / self._guess)

        weights = basis.annihilating(duals / sizes)
        self._keep_lower(Weights(arc_angles, weights[:count], bound_angles, weights[count:]), basis)
        coefficients = samples.coefficients(basis.fitted + basis.solved(y))
        is_busy = np.abs(duals) > _IDLE * np.abs(duals[:count]).mean()
        self._added_on_arcs = self._added_on_arcs[is_busy[len(self._first_on_arcs) : count]]
        self._added_on_bound = self._added_on_bound[is_busy[len(offsets) - len(self._added_on_bound) :]]
        self._guess = max(t * self._guess, floor)
        self.rounds += 1
        angles = np.append(arc_angles, bound_angles)
        order = angles.argsort()
        self._look_at(coefficients, lambda at: np.interp(at, angles[order], np.minimum(freedom[order], 1)))

    def _bound_angles(self, targets: Complexes, inverse_weights: Vector) -> Vector:
        """On the arcs, the bound matters only where the error allows P to come near it."""
        is_near = np.abs(targets) + _SLACK * self._guess * inverse_weights > 1
        near = self._first_on_arcs[is_near[: len(self._first_on_arcs)]]
        return np.concatenate([near, self._first_in_gaps, self._added_on_bound])

    def _keep_lower(self, weights: Weights, basis: _Orthonormal) -> None:
        """The kernel's bound, in doubles."""
        targets, inverse_weights = self._samples(weights.arc_angles)
        moments = (np.append(weights.on_arcs, weights.on_bound) @ basis.values).real
        lost = np.abs(weights.on_bound).sum() + 2 * np.linalg.norm(moments)
        bound = self._samples.problem.parts[0].ceiling / self._samples.unit
        total = abs((weights.on_arcs @ targets).real) - float(bound) * lost
        sensitivity = np.abs(weights.on_arcs) @ inverse_weights
        if total > self.lower * sensitivity:
            self.lower, self.weights = float(total / sensitivity), weights

    def _look_at(self, coefficients: Complexes, freedom: Callable[[Vector], Vector]) -> None:
        """Keep the polynomial if it is the best so far, once it is scaled into the class. Add its peaks."""
        samples, p = self._samples, Laurent(coefficients, self.powers)

        def error(angles: Vector, factor: float = 1.0) -> Vector:
            targets, inverse_weights = samples(angles)
            return np.asarray(np.abs(factor * p(angles) - targets) / inverse_weights)

        on_arcs = np.union1d(self._spread(samples.arcs, _DENSITY * _SEARCH_DENSITY), samples.landmarks)
        on_arcs = on_arcs[samples.arc_of(on_arcs) >= 0]
        all_round = np.union1d(on_arcs, self._spread(samples.gaps(), _DENSITY * _SEARCH_DENSITY))
        tops, moduli = peaks(lambda angles: np.abs(p(angles)), all_round, np.zeros(len(all_round), int))
        places, errors = peaks(error, on_arcs, samples.arc_of(on_arcs))
        factor = min(1, (1 - _ROUNDING) / max(moduli.max(), RESOLUTION))
        upper = errors.max()
        if factor < 1:
            upper = peaks(lambda angles: error(angles, factor), on_arcs, samples.arc_of(on_arcs))[1].max()
        if upper < self.upper:
            self.upper, self.coefficients = float(upper), coefficients * factor

        rises = (moduli - 1) / freedom(tops) + self._margin
        # A peak rises above its neighbours by the square of their distance.
        share = math.sqrt(np.clip(rises.max(), self._margin / _FINER, self._margin) / _FIRST_MARGIN) / _FINER
        added = self._round_about(places[errors > _NEAR_TOP * errors.max()], self._first_on_arcs, share)
        self._added_on_arcs = np.union1d(self._added_on_arcs, added[samples.arc_of(added) >= 0])
        first = np.union1d(self._first_on_arcs, self._first_in_gaps)
        added = self._round_about(tops[rises > _NEAR_TOP - 1], first, share)
        self._added_on_bound = np.union1d(self._added_on_bound, np.clip(added, *samples.circle))
        self._margin = min(max(self._margin / _FINER**2, rises.max() / _GAIN), self._margin)

    def _round_about(self, places: Vector, first_grid: Vector, share: float) -> Vector:
        """Each peak, and a point on either side of it, to hold it if it moves."""
        index = np.clip(first_grid.searchsorted(places), 1, len(first_grid) - 1)
        spacing = np.minimum(np.diff(first_grid)[index - 1], math.tau / len(self.powers))
        return np.concatenate([places - share * spacing, places, places + share * spacing])
