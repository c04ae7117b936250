"""Aberth's iteration for all the roots of a Chebyshev series, on the midpoints of balls, at one precision.

A long series is evaluated through its Taylor models, so that only the repulsion, in doubles, is quadratic.
"""

import math
from collections import Counter
from collections.abc import Iterable

import numpy as np
from flint import acb, arb, arb_poly, ctx, fmpq_poly

from ..kernel.arithmetic.chebyshev import to_palindrome
from ..kernel.limits import afford
from ..kernel.progress import track
from .clusters import NUDGE, Clusters, log_size
from .guesses import Complex, is_short, suits_models
from .rings import Rings

_BETWEEN_RESTARTS = 4  # sweeps; simple roots mostly settle within so many, and then no cluster is looked for
_TWINS_APART = 1e-8  # relatively; a few times the nudge that first guesses get
ROUGH_BITS = 192  # up to a few times so many, the arithmetic costs less than Python does
_PLAIN_GAP = 1e-13  # relatively; doubles show the size of a gap between roots down to this
_CROWD = 200  # roots; a ring's models cost about as much as refining so many from all the terms
_MOST_MODEL_BITS = 4000  # past this, a model has nearly as many terms as the series


def into_disc(t: acb) -> acb:
    """The z with |z| <= 1 and (z + 1/z)/2 = t."""
    root = (t * t - 1).mid().sqrt()
    return (1 / (t + root if (t * root.conjugate()).real.mid() >= 0 else t - root).mid()).mid()


class Horner:
    """Newton's quotient of the series, at any point, from all its terms."""

    def __init__(self, series: fmpq_poly, bits: int) -> None:
        self._degree = series.degree()
        self._f = arb_poly([arb(c).mid() for c in to_palindrome(series).coeffs()])
        self._slope, self._powers = self._f.derivative(), np.arange(len(self._f))
        self._log_noise = np.array(list(map(log_size, self._f.coeffs()))) - bits * math.log(2)

    def log_derivative(self, t: acb) -> acb | None:
        """None if the series is lost in the rounding there."""
        z = into_disc(t)
        value = self._f(z).mid()
        to_gain = (log_size(value) - self._log_noise_at(z)) / math.log(2)
        if to_gain <= 0:
            return None
        # The series is z^-degree f(z), and dz/dt = 2z^2/(z^2 - 1).
        return (self._slope_to(z, int(to_gain)) / value * z - self._degree) * 2 * z / (z * z - 1).mid()

    def correct_bits(self, t: acb) -> float:
        """Of a root that has settled, as a value of z."""
        z = into_disc(t)
        return (log_size(self._slope_to(z, 1)) + log_size(z) - self._log_noise_at(z)) / math.log(2)

    def _slope_to(self, z: acb, bits: int) -> acb:
        """The slope to so many bits, since a step that is to gain few needs no more."""
        precision = bits + 2 * self._degree + ROUGH_BITS  # balls lose under two bits a degree
        if precision < ctx.prec:
            with ctx.workprec(precision):
                slope = self._slope(+z)
            if slope.rel_accuracy_bits() >= bits:
                return slope.mid()
        return self._slope(z).mid()

    def _log_noise_at(self, z: acb) -> float:
        return float(np.logaddexp.reduce(self._log_noise + self._powers * log_size(z)))


class _Modelled:
    """The same from Taylor models, in each ring that holds enough of the guesses to be worth its models."""

    def __init__(self, series: fmpq_poly, guesses: list[acb], bits: int) -> None:
        self._rings, self._elsewhere = Rings(series), Horner(series, bits)
        self._noise = arb(2) ** (2 - bits)
        counts = Counter(self._rings.locate(_arc(t))[0] for t in guesses)
        crowded = [ring for ring, count in counts.items() if count >= _CROWD]
        self._models = {ring: self._rings.models(ring, bits) for ring in crowded}

    def log_derivative(self, t: acb) -> acb | None:
        s = _arc(t)
        ring, cell, y = self._rings.locate(s)
        if ring not in self._models:
            return self._elsewhere.log_derivative(t)
        model = self._models[ring][cell]
        value = model(y).mid()
        if abs(value).mid() <= self._noise:
            return None
        half_width = arb.pi() / (2 * self._rings.cells)
        quotient = model.derivative()(y).mid() / (value * half_width * s.sinh().mid())
        return quotient if t.imag.mid() >= 0 else quotient.conjugate()


def _arc(t: acb) -> acb:
    """The s with Re s >= 0 and 0 <= Im s <= pi whose cosh is t or its conjugate."""
    return acb(t.real, abs(t.imag).mid()).acosh().mid()


def refine(series: fmpq_poly, guesses: list[acb], bits: int, moving: Iterable[int]) -> list[acb]:
    """Move each of these guesses until the series there is lost in the rounding of `bits` bits."""
    degree, roots = series.degree(), list(guesses)
    afford(4 * degree, bits, "the roots")
    rough = np.array([_rough(t) for t in roots])
    with ctx.workprec(bits + degree.bit_length() + 8), np.errstate(all="ignore"):
        is_long = suits_models(series) and bits < _MOST_MODEL_BITS
        f = _Modelled(series, roots, bits) if is_long else Horner(series, bits)
        clusters = Clusters(series, bits)
        # Even at its slowest, next to a cluster, a sweep takes nearly three bits off the series' value.
        for sweep in track(range(1, 51 + bits // 2), "finding roots"):
            steps = _sweep(f, roots, rough, sorted(moving))
            moving = set(steps)
            if is_short(series) and sweep % _BETWEEN_RESTARTS == 0:
                for k, t in clusters.restart(roots, steps).items():
                    roots[k], rough[k] = t, _rough(t)
                    moving.add(k)
            if not moving:
                break
    return roots


def _sweep(f: Horner | _Modelled, roots: list[acb], rough: Complex, moving: list[int]) -> dict[int, acb]:
    """One step, in place, for each guess that is moving. Returns the steps of those that still are."""
    steps: dict[int, acb] = {}
    waiting = set(moving)
    for k in moving:
        if k not in waiting:
            continue
        waiting.remove(k)
        twin = _twin(roots, rough, k)
        log_derivative = f.log_derivative(roots[k])
        step = acb(0)
        if log_derivative is not None:
            step = (1 / (log_derivative - _repulsion(roots, rough, k)).mid()).mid()
            if not step.is_finite():
                step = roots[k] * acb(0, NUDGE)
            roots[k] = (roots[k] - step).mid()
            rough[k] = _rough(roots[k])
            if not _is_last(step, rough, k):
                steps[k] = step
        # The series is real, so one step serves both of a conjugate pair. A pair that takes long steps may
        # be on its way to two real roots, which it could not reach if it were kept conjugate.
        if twin in waiting and 2 * abs(step) < abs(roots[k].imag):
            waiting.remove(twin)
            roots[twin], rough[twin] = roots[k].conjugate(), rough[k].conjugate()
            if k in steps:
                steps[twin] = step.conjugate()
    return steps


def _is_last(step: acb, rough: Complex, k: int) -> bool:
    """Whether the error that the step leaves, about its square over the gap to the next root, is rounding."""
    allowed = -ctx.prec * math.log(2) / 2
    if log_size(step) > allowed + math.log1p(abs(rough[k])):
        return False
    gap = np.partition(np.abs(rough - rough[k]), 1)[1] if len(rough) > 1 else 1.0
    return bool(gap > _PLAIN_GAP * abs(rough[k]) and log_size(step) < allowed + math.log(gap))


def _rough(t: acb) -> complex:
    """t in doubles, or NaN if it is too large to compute with there."""
    return complex(t) if abs(t) < 1e100 else complex(math.nan)


def _twin(roots: list[acb], rough: Complex, k: int) -> int | None:
    """The guess that is plainly the mirror image of guess k, if there is one."""
    near = np.flatnonzero(np.abs(rough - rough[k].conjugate()) < _TWINS_APART * (1 + abs(rough[k]))).tolist()
    mirror = roots[k].conjugate()
    distances = sorted((log_size(roots[j] - mirror), j) for j in near)
    if not distances:
        return None
    # It must be far nearer to the image than the axis is, or than any other guess is.
    rivals = [log_size(roots[k].imag), *(distance for distance, _ in distances[1:2])]
    nearest, twin = distances[0]
    return twin if nearest < min(rivals) - math.log(4) else None


def _repulsion(roots: list[acb], rough: Complex, k: int) -> acb:
    """The sum of 1/(t_k - t_j): in doubles, but for the roots that doubles cannot tell from t_k."""
    gaps = rough[k] - rough
    apart = np.abs(gaps) > 1e-7 * abs(rough[k]) + 1e-100
    total = acb(complex(np.sum(1 / gaps[apart])))
    with ctx.workprec(53):  # a difference is rounded only once it is taken, so nothing cancels
        for j in np.flatnonzero(~apart).tolist():
            if j != k:
                total += 1 / (roots[k] - roots[j])
    return total
