"""A complex target and Laurent polynomials as functions of the angle, on arrays of doubles."""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise

import numpy as np
from flint import arb, ctx, fmpq

from ...kernel.arithmetic import balls
from ...kernel.arithmetic.numbers import log2, power_of_two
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


class CircleSamples:
    """The target over `unit`, which is the bound that P keeps, and 1/W over its least value.

    A target in x is even, so the angles from 0 to pi stand for the circle. So they do if f(-theta) is the
    conjugate of f(theta), once f is divided by a constant `phase`. The best P then has that symmetry too, as
    the problem is convex, and so it has half as many unknowns.
    """

    def __init__(self, problem: CircleProblem) -> None:
        self.problem, first = problem, problem.parts[0]
        self.is_even = not problem.is_in_angle
        self._window = first.widened(first.hull)
        self._shift, self._stretch = Pairs.of([-self._window.centre]), Pairs.of([1 / self._window.radius])
        self._panels = [panels_of(part, self._window) for part in problem.parts]
        self.unit = fmpq(1)
        self._least_inverse_weight = power_of_two(log2(first.least_inverse_weight))
        self.arcs = sorted(self._arc(*first.narrowed(part)) for part in first.intervals)
        marks = {x for part in problem.parts for x in part.landmarks}
        self.landmarks = self._angles([to_float(x) for x in marks])
        self.kinks = self._angles([to_float(x) for part in problem.parts for x in part.kinks])

        size = np.abs(self(np.append(self.landmarks, self.arcs))[0]).max()
        self.unit = min(first.ceiling, _WIDEST_BOUND * to_rational(size) or first.ceiling)
        self.size = float(size / to_float(self.unit)) or 1.0
        self.error_unit = self.unit / self._least_inverse_weight
        self.phase = None if self.is_even else self._phase()
        if self.phase is not None:
            self.arcs = [(max(lower, 0.0), upper) for lower, upper in self.arcs if upper > 0]
        self.is_halved = self.is_even or self.phase is not None
        start = self.arcs[0][0]
        self.circle = (0.0, math.pi) if self.is_halved else (start, max(start + math.tau, self.arcs[-1][1]))

    def _arc(self, lower: fmpq, upper: fmpq) -> Arc:
        """The doubles just inside the angles of an interval."""
        with ctx.workprec(128 + 2 * max(lower.height_bits(), upper.height_bits())):
            first, last = (arb(upper).acos(), arb(lower).acos()) if self.is_even else (arb(lower), arb(upper))
            start, end = float(first), float(last)
            return (
                start if first <= start else math.nextafter(start, math.inf),
                end if last >= end else math.nextafter(end, -math.inf),
            )

    def _angles(self, places: list[float]) -> Vector:
        angles = np.arccos(np.clip(places, -1, 1)) if self.is_even else np.array(places)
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
        variable = _cosines(angles) if self.is_even else Pairs.exact(angles)
        places = _tidy(_tidy(variable.plus(self._shift)).times(self._stretch))
        (real, inverse_weights), (imag, _) = (panels(places) for panels in self._panels)
        real_unit, imag_unit = (to_float(panels.unit / self.unit) for panels in self._panels)
        return real * real_unit + 1j * imag_unit * imag, inverse_weights

    def _phase(self) -> complex | None:
        if (
            self.arcs != [(-upper, -lower) for lower, upper in self.arcs[::-1]]
            or self.arcs[-1][1] > np.pi + 1e-9
        ):
            return None
        angles = np.concatenate([self.landmarks, *(np.linspace(*arc, _TEST_POINTS) for arc in self.arcs)])
        (values, inverse_weights), (mirrored, mirrored_weights) = self(angles), self(-angles)
        square = np.exp(1j * np.angle(values @ mirrored))
        noise = _SYMMETRIC * self.size * (1 + np.abs(np.diff(values[-_TEST_POINTS:])).sum())
        is_symmetric = np.abs(mirrored - square * values.conj()).max() <= noise
        if not (is_symmetric and np.allclose(inverse_weights, mirrored_weights, rtol=1e-12, atol=0)):
            return None
        return complex(np.sqrt(square))

    def basis(self, angles: Vector, powers: range) -> Complexes:
        """A column for each real unknown of P."""
        if self.is_even:
            cosines = waves(angles, range(powers.stop)).real
            return np.hstack([cosines + 0j, 1j * cosines])
        columns = waves(angles, powers)
        return np.hstack([columns, 1j * columns]) if self.phase is None else self.phase * columns

    def coefficients(self, unknowns: Vector) -> Complexes:
        """Those of the powers of z."""
        if self.phase is not None:
            return np.asarray(self.phase * unknowns)
        real, imag = np.split(unknowns, 2)
        terms = real + 1j * imag
        return np.concatenate([terms[:0:-1] / 2, terms[:1], terms[1:] / 2]) if self.is_even else terms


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
