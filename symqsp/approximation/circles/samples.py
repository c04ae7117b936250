"""A complex target and Laurent polynomials as functions of the angle, on arrays of doubles."""

import math
from collections.abc import Callable
from enum import Enum, auto
from functools import cache
from itertools import pairwise

import numpy as np
from flint import arb, ctx, fmpq

from ...kernel.arithmetic import balls
from ...kernel.arithmetic.numbers import log2, power_of_two
from ...kernel.errors import Undecided
from ...numeric.pairs import Pairs
from ...numeric.rationals import to_float, to_rational
from ...numeric.sampling import Indices, Vector
from ..maxima import local_maxima
from ..panels import panels_of
from .cones import Complexes
from .problem import CircleProblem

Arc = tuple[float, float]

_KNOT_BITS = 8  # cosines are held as pairs of doubles at the multiples of 2^-this
_HEAD_BITS = 36  # of an angle, so that its product with a power of z is exact
_TAYLOR_TERMS = 14  # enough for doubles, within half a cell of a transform with 8 cells to each wave
_WIDEST_BOUND = 2**12  # times the target's size; doubles cannot use more room than that
_ZOOMS, _ZOOM = 9, 4  # a peak's bracket shrinks so many times, by this factor
_TEST_POINTS = 101  # on each arc, at which a symmetry is looked for
_SYMMETRIC = 1e-14  # of the target's size; a departure that small is rounding


class Invariance(Enum):
    """Of the target over a constant phase. The problem is convex, so some best P has it too."""

    NONE = auto()
    EVEN = auto()  # f(-theta) = f(theta), as for a target in x
    MIRRORED = auto()  # f(-theta) is the conjugate of f(theta), so the coefficients are real
    REAL = auto()  # f is real, and the powers are symmetric


class CircleSamples:
    """The target over `unit`, the bound that P keeps, and over `phase`; and 1/W over its least value.

    Angles are measured from `centre`, the middle of the arcs. A symmetry halves the number of unknowns, and
    if it `is_halved`, the angles from 0 to pi stand for the circle.
    """

    def __init__(self, problem: CircleProblem) -> None:
        self.problem, first = problem, problem.parts[0]
        self.symmetry = Invariance.NONE if problem.is_in_angle else Invariance.EVEN
        window = first.widened(first.hull)
        self.centre = to_float(window.centre) if problem.is_in_angle else 0.0
        origin = to_rational(self.centre)
        self._shift, self._stretch = Pairs.of([origin - window.centre]), Pairs.of([1 / window.radius])
        self._panels = [panels_of(part, window) for part in problem.parts]
        self.unit, self.phase = fmpq(1), 1 + 0j
        self.arcs = sorted(
            self._arc(*(end - origin for end in first.narrowed(part))) for part in first.intervals
        )
        if any(lower >= upper for lower, upper in self.arcs):
            raise Undecided("an interval is too short for the doubles of the search")
        self.landmarks = self._angles({x - origin for part in problem.parts for x in part.landmarks})
        self.kinks = self._angles({x - origin for part in problem.parts for x in part.kinks})

        size = np.abs(self(np.append(self.landmarks, self.arcs))[0]).max()
        self.unit = min(first.ceiling, _WIDEST_BOUND * to_rational(size) or first.ceiling)
        self.size = float(size / to_float(self.unit)) or 1.0
        self.error_unit = self.unit / power_of_two(log2(first.least_inverse_weight))
        if problem.is_in_angle:
            self._look_for_symmetry()
        start = self.arcs[0][0]
        self.circle = (0.0, math.pi) if self.is_halved else (start, max(start + math.tau, self.arcs[-1][1]))

    @property
    def is_halved(self) -> bool:
        return self.symmetry in (Invariance.EVEN, Invariance.MIRRORED)

    def unknowns(self, powers: range) -> int:
        """The number of real unknowns in P."""
        if self.symmetry is Invariance.EVEN:
            return 2 * powers.stop
        return len(powers) * (2 if self.symmetry is Invariance.NONE else 1)

    def _arc(self, lower: fmpq, upper: fmpq) -> Arc:
        """The doubles just inside the angles of an interval."""
        with ctx.workprec(128 + 2 * max(lower.height_bits(), upper.height_bits())):
            first, last = arb(lower), arb(upper)
            if self.symmetry is Invariance.EVEN:
                first, last = last.acos(), first.acos()
            start, end = float(first), float(last)
            return (
                start if first <= start else math.nextafter(start, math.inf),
                end if last >= end else math.nextafter(end, -math.inf),
            )

    def _angles(self, points: set[fmpq]) -> Vector:
        places = np.array(sorted(map(to_float, points)))
        angles = np.arccos(np.clip(places, -1, 1)) if self.symmetry is Invariance.EVEN else places
        return np.asarray(angles[self.arc_of(angles) >= 0])

    def arc_of(self, angles: Vector) -> Indices:
        """The index of the arc that holds each angle, or -1."""
        starts, ends = np.transpose(self.arcs)
        index = starts.searchsorted(angles, side="right") - 1
        return np.where(angles <= ends[index], index, -1)

    def gaps(self) -> list[Arc]:
        ends = [self.circle[0], *(end for arc in self.arcs for end in arc), self.circle[1]]
        return [(lower, upper) for lower, upper in list(pairwise(ends))[::2] if lower < upper]

    def __call__(self, angles: Vector) -> tuple[Complexes, Vector]:
        """The target and the inverse weight, at angles on the arcs."""
        variable = _cosines(angles) if self.symmetry is Invariance.EVEN else Pairs.exact(angles)
        places = _tidy(_tidy(variable.plus(self._shift)).times(self._stretch))
        (real, inverse_weights), (imag, _) = (panels(places) for panels in self._panels)
        real_unit, imag_unit = (to_float(panels.unit / self.unit) for panels in self._panels)
        values = (real * real_unit + 1j * imag_unit * imag) / self.phase
        return (values.real.astype(complex) if self.symmetry is Invariance.REAL else values), inverse_weights

    def _look_for_symmetry(self) -> None:
        angles = np.concatenate([self.landmarks, *(np.linspace(*arc, _TEST_POINTS) for arc in self.arcs)])
        values, inverse_weights = self(angles)
        steepness = np.abs(np.diff(values[-_TEST_POINTS:])).sum() * (1 + abs(self.centre))
        noise = _SYMMETRIC * (self.size + steepness)

        def phase_for(images: Complexes) -> complex | None:
            """The u for which the images are u^2 times the conjugates of the values."""
            square = np.exp(1j * np.angle(values @ images))
            return (
                complex(np.sqrt(square)) if np.abs(images - square * values.conj()).max() <= noise else None
            )

        mirrored = [(-upper, -lower) for lower, upper in self.arcs[::-1]]
        if np.allclose(self.arcs, mirrored, rtol=0, atol=_SYMMETRIC * (1 + abs(self.centre))):
            images, image_weights = self(-angles)
            phase = phase_for(images)
            if phase and np.allclose(inverse_weights, image_weights, rtol=1e-12, atol=0):
                pairs = zip(self.arcs, mirrored, strict=True)
                self.arcs = [(max(a, c, 0.0), min(b, d)) for (a, b), (c, d) in pairs if b > 0]
                self.kinks = self.kinks[self.arc_of(self.kinks) >= 0]
                self.symmetry, self.phase = Invariance.MIRRORED, phase
                return
        if self.problem.lowest_power is None and (phase := phase_for(values)):
            self.symmetry, self.phase = Invariance.REAL, phase

    def basis(self, angles: Vector, powers: range) -> Complexes:
        """A column for each real unknown of P."""
        if self.symmetry in (Invariance.EVEN, Invariance.REAL):
            half = waves(angles, range(powers.stop))
            others = 1j * half.real if self.symmetry is Invariance.EVEN else half.imag[:, 1:]
            return np.hstack([half.real + 0j, others])
        columns = waves(angles, powers)
        return np.hstack([columns, 1j * columns]) if self.symmetry is Invariance.NONE else columns

    def coefficients(self, unknowns: Vector) -> Complexes:
        """Those of the powers of z, for the angles and the phase of these samples."""
        if self.symmetry is Invariance.MIRRORED:
            return unknowns.astype(complex)
        if self.symmetry is Invariance.REAL:
            cosines, sines = np.split(unknowns[1:], 2)
            rising = (cosines - 1j * sines) / 2
            return np.concatenate([rising[::-1].conj(), unknowns[:1], rising])
        real, imag = np.split(unknowns, 2)
        terms = real + 1j * imag
        if self.symmetry is Invariance.NONE:
            return terms
        return np.concatenate([terms[:0:-1] / 2, terms[:1], terms[1:] / 2])

    def restored(self, coefficients: Complexes, powers: range) -> Complexes:
        """Those of P over the unit, for the true angle and phase."""
        if not self.problem.is_in_angle:
            return coefficients
        return np.asarray(coefficients * self.phase * waves(np.array([-self.centre]), powers)[0])

    def all_round(self, angles: Vector, weights: Complexes) -> tuple[list[fmpq], Complexes]:
        """True angles and weights that annihilate every P, from those that annihilate the `basis`."""
        if self.symmetry is Invariance.MIRRORED:
            angles, weights = np.append(angles, -angles), np.append(weights, weights.conj())
        if self.symmetry is Invariance.REAL:
            weights = weights.real.astype(complex)
        origin = to_rational(self.centre)
        return [origin + to_rational(angle) for angle in angles.tolist()], weights


def _tidy(sums: Pairs) -> Pairs:
    """With each tail below the last bit of its head, even where the heads have cancelled."""
    return Pairs.exact(sums.heads).plus(Pairs.exact(sums.tails))


@cache
def _knots() -> Pairs:
    with ctx.workprec(128):
        return Pairs.of([balls.midpoint(arb((k, -_KNOT_BITS)).cos()) for k in range(4 << _KNOT_BITS)])


def _cosines(angles: Vector) -> Pairs:
    """For angles from 0 to pi. A steep target would show the rounding of plain doubles."""
    index = np.rint(np.ldexp(angles, _KNOT_BITS))
    knots = np.ldexp(index, -_KNOT_BITS)
    falls = 2 * np.sin((angles + knots) / 2) * np.sin((angles - knots) / 2)
    return _knots().take(index.astype(int)).plus(Pairs.exact(-falls))


def waves(angles: Vector, powers: range) -> Complexes:
    """exp(i k theta), with a row for each angle. The error does not grow with k."""
    heads = np.ldexp(np.round(np.ldexp(angles, _HEAD_BITS)), -_HEAD_BITS)
    stride = math.isqrt(len(powers)) + 1

    def table(ks: range) -> Complexes:
        return np.asarray(np.exp(1j * np.outer(heads, ks)) * np.exp(1j * np.outer(angles - heads, ks)))

    products = table(powers[::stride])[:, :, None] * table(range(stride))[:, None, :]
    return products.reshape(len(angles), -1)[:, : len(powers)]


class Laurent:
    """A polynomial on the circle. A few transforms make each later value cheap, whatever the degree."""

    def __init__(self, coefficients: Complexes, powers: range) -> None:
        self._cells = 8 << max(abs(powers.start), powers.stop).bit_length()
        with ctx.workprec(128):
            self._step = Pairs.of([balls.midpoint(2 * arb.pi() / self._cells)])
        ks, terms = np.array(powers), np.zeros(self._cells, complex)
        terms[ks] = coefficients
        self._rows = []
        for order in range(_TAYLOR_TERMS):
            self._rows.append(np.fft.ifft(terms, norm="forward"))
            terms[ks] *= 1j * ks * (math.tau / self._cells) / (order + 1)

    def __call__(self, angles: Vector) -> Complexes:
        nearest = np.rint(angles / self._step.heads)
        offsets = Pairs.exact(angles).less(Pairs.exact(nearest).times(self._step)) / self._step.heads
        cells = nearest.astype(int) % self._cells
        values = np.zeros(len(angles), complex)
        for row in self._rows[::-1]:
            values = values * offsets + row[cells]
        return values


def peaks(height: Callable[[Vector], Vector], grid: Vector, stretches: Indices) -> tuple[Vector, Vector]:
    """The place and the height of each local maximum. Zooming in needs no derivative, even at a kink."""
    index, _ = local_maxima(grid, height(grid), stretches)
    before, after = np.maximum(index - 1, 0), np.minimum(index + 1, len(grid) - 1)
    places, rows = grid[index], np.arange(len(index))
    lower, upper = (
        np.where(stretches[side] == stretches[index], grid[side], places) for side in (before, after)
    )
    reach = np.maximum(places - lower, upper - places)
    for _ in range(_ZOOMS):
        reach /= _ZOOM
        tried = np.clip(places + np.outer(np.arange(1 - _ZOOM, _ZOOM), reach), lower, upper)
        heights = height(tried.ravel()).reshape(tried.shape)
        places = tried[heights.argmax(axis=0), rows]
    return places, heights.max(axis=0)
