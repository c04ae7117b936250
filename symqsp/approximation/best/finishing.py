"""From an exchange in doubles to an exact polynomial with as many digits as were asked for.

The bounds of the class are first drawn in by a hair, so that the result is a member as it stands. Where
doubles lack the digits, Newton's method follows: balls measure each peak, and doubles solve for a correction.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly, ctx, fmpq

from ...kernel.arithmetic.numbers import log2, power_of_two
from ...kernel.arithmetic.poly import Poly
from ...kernel.arithmetic.values import value_ball, values_at
from ...kernel.claims.floors import Touch
from ...kernel.limits import working_bits
from ...kernel.progress import track
from ...numeric.members import with_end_values
from ...numeric.rationals import bits_for, round_to, to_float, to_rational
from ...numeric.sampling import Series, Vector, as_terms, as_vector
from .constraints import Points, Tube
from .exchange import NOISE_MARGIN, Outcome, Peaks, alternating, exchange, find_peaks, scales
from .levelling import Correction, Fit, Nodes
from .spaces import Fence

_ROUNDS = 40
_SPARE = 48  # the tolerance is this far below the last digit that was asked for
_MARGIN = 3  # tolerances, by which the bounds are drawn in
_NEAR = 2.0**-10  # an excess, beside the level, from which Newton's method converges
_ROUGH_BITS = 12  # of a reference that only has to rule out a goal
_DEPTH = 1 / 8  # of the level: a peak this far inside its fence is still followed
_STILL = 4096  # a safety factor on the square of a correction
_MOST_RESTARTS = 4
_AT_KINK = 2.0**-42  # a peak that doubles place this near to a kink is taken to be on it


class Finished(NamedTuple):
    """`clearance` is about how far the polynomial can move and still be a member with that `error`."""

    polynomial: Poly
    error: fmpq
    clearance: fmpq
    touches: list[Touch]


def touches_of(tube: Tube, points: Points, xs: Sequence[fmpq] | None = None) -> list[Touch]:
    """A reference as a certificate. At 0 and 1, P and Q are bounded from both sides."""
    xs = tube.exact_points(points, _ROUGH_BITS) if xs is None else xs
    ends = [Touch(x, False) for x in tube.space.roots if tube.space.parity is None]
    touches = map(Touch, xs, tube.on_target[points.fences].tolist())
    return sorted([*ends, *touches], key=lambda touch: touch.x)


def finish(outcome: Outcome, digits: int) -> Finished | None:
    """None if the member is too large off the target for doubles to hold, or Newton's method fails."""
    with np.errstate(all="ignore"):
        fit, tolerance = outcome.fit.quietened(0), fmpq(1, _SPARE * 10**digits)
        noise = NOISE_MARGIN * fit.noise
        wanted = to_float(tolerance) * fit.level
        is_exact_enough = wanted > noise and not fit.tube.space.has_tails
        stays_in_doubles = is_exact_enough or not (fit.tube.space.problem.is_proved and outcome.is_visible)
        accuracy = max(wanted, noise)
        if stays_in_doubles:
            fit = _drawn_in(fit, _MARGIN * accuracy)
        outcome = exchange(fit, to_float(tolerance), _ROUNDS)
        fit = outcome.fit.flattened()
        is_near = outcome.is_settled or (not stays_in_doubles and outcome.excess < _NEAR * fit.level)
        if not (is_near and fit.correction.size < max(_SPARE * accuracy, fit.level / 4)):
            return None
        if not stays_in_doubles:
            return _by_newton(fit, digits, tolerance)
        tube = fit.tube
        error = to_rational(max(fit.level, 0) + outcome.excess + accuracy / 2) * tube.panels.error_unit
        clearance = to_rational(accuracy / 4 * _least_scale(fit)) * tube.panels.unit
        return Finished(_exact(fit.base.terms, tube, fmpq(1)), error, clearance, touches_of(tube, fit.points))


def _by_newton(fit: Fit, digits: int, tolerance: fmpq) -> Finished | None:
    """Near a degenerate optimum the corrections are large, and may raise a peak that was not followed."""
    tube, found = fit.tube, None
    for _ in range(_MOST_RESTARTS):
        if (found := (newton := _Newton(fit, digits, tolerance)).run()) is None:
            break
        fit = Fit(Nodes(tube, newton.reference), Series(as_vector(found.polynomial, tube.panels.unit)))
        if np.max(find_peaks(fit, 0).excesses, initial=0) <= _SPARE * fit.noise:
            break
    return found


def _drawn_in(fit: Fit, amount: float) -> Fit:
    """The fit on bounds that are tighter by what costs the level about `amount`."""
    tube = fit.tube.drawn_in(fit.points.places, amount * fit.bound_scales(fit.points.places))
    return Fit(Nodes(tube, fit.points, fit.nodes), fit.base)


def _least_scale(fit: Fit) -> float:
    return float(min(fit.bound_scales(fit.points.places).min(), 1))


def _exact(terms: Vector, tube: Tube, size: fmpq) -> Poly:
    return Poly(as_terms(terms, size * tube.panels.unit), tube.space.window)


def _watched(fit: Fit, tolerance: float) -> Peaks:
    """The peaks that a small correction could push past a fence; and in P and Q, the ends of the bounds."""
    tube, peaks = fit.tube, find_peaks(fit, tolerance, _DEPTH)
    known = set(zip(peaks.points.places.tolist(), peaks.points.fences.tolist(), strict=True))
    bounds = np.flatnonzero(~tube.on_target).tolist() if tube.space.has_tails else []
    ends = [
        (end, fence) for fence in bounds for end in tube.spans[fence].tolist() if (end, fence) not in known
    ]
    places = np.concatenate([peaks.points.places, [end for end, _ in ends]])
    fences = np.concatenate([peaks.points.fences, np.array([fence for _, fence in ends], dtype=int)])
    return Peaks(Points(places, fences), *(np.pad(column, (0, len(ends))) for column in peaks[1:]))


class _Newton:
    """It follows each peak that doubles saw near a fence. The peaks' excesses are in units of the level."""

    def __init__(self, fit: Fit, digits: int, tolerance: fmpq) -> None:
        self._tube, self._space, self._tolerance = fit.tube, fit.tube.space, tolerance
        tube, problem, peaks = self._tube, self._space.problem, _watched(fit, to_float(tolerance))
        self._points, self._count = peaks.points, len(fit.points.places)
        self.reference = fit.points
        self._scales = scales(fit, self._points)
        self._least_scale = _least_scale(fit)
        self._level = to_rational(fit.level) * tube.panels.error_unit
        self._p = self._with_ends(_exact(fit.base.terms, tube, fmpq(1)))
        largest = max(np.abs(fit.base.terms).max(), 1) / self._least_scale
        self._bits = working_bits(bits_for(digits) + int(np.log2(largest / fit.level)) + 24)
        self._xs = tube.exact_points(self._points, bits_for(digits))
        # A short step gives the slope to the square of its length, and the height to its fourth power.
        step = power_of_two(-bits_for(digits) // 4 - 6)
        self._reaches = [
            abs(b - a) for a, b in zip(*map(tube.exact_points, self._brackets(peaks.widths)), strict=True)
        ]
        self._steps = [power_of_two(log2(reach)) * step if reach else fmpq(0) for reach in self._reaches]
        for kink in set(problem.kinks).difference(self._space.roots):  # at a root all members are equal
            near = np.abs(self._points.places - to_float(self._space.u(kink))) < _AT_KINK
            for k in np.flatnonzero(near).tolist():
                if self._fence(k).part.holds(kink):
                    self._xs[k], self._steps[k] = kink, fmpq(0)

    def _brackets(self, widths: Vector) -> tuple[Points, Points]:
        places, fences = self._points
        lower, upper = self._tube.spans[fences].T
        widths = np.minimum(widths, np.minimum(places - lower, upper - places))
        return Points(places - widths / 2, fences), Points(places + widths / 2, fences)

    def _fence(self, peak: int) -> Fence:
        return self._tube.fences[int(self._points.fences[peak])]

    def _with_ends(self, p: Poly) -> Poly:
        return with_end_values(p, self._space.name) if self._space.has_tails else p

    def run(self) -> Finished | None:
        tube, tolerance, before = self._tube, self._tolerance, np.inf
        size, failures = (
            fmpq(1),
            0,
        )  # the excesses shrink past the range of doubles, so they are kept over this
        for _ in track(range(_ROUNDS + self._bits // 4), f"refining at degree {self._space.degree}"):
            with ctx.workprec(self._bits + 32):
                # A correction of size e moves a peak by about e, which changes its height by about e^2.
                excesses = self._measure(
                    size, _STILL * (to_rational(min(before, 1e9)) * size) ** 2 > tolerance
                )
            points = self._points._replace(places=tube.places_of(self._xs, self._points.fences))
            chosen = alternating(points.places, tube.directions[points.fences], excesses, self._count)
            if len(chosen) < self._count:
                return None
            worst = max(excesses.max(), np.abs(excesses[chosen]).max())
            if not np.isfinite(worst) or (failures := failures + (worst > before / 2)) > 4:
                return None
            if to_rational(worst) * size <= tolerance:
                error = self._level * (1 + to_rational(worst) * size + tolerance / 2)
                clearance = (
                    self._level
                    * tolerance
                    * self._space.problem.least_room
                    * to_rational(self._least_scale / 4)
                )
                touches = touches_of(tube, points.take(chosen), [self._xs[k] for k in chosen])
                self.reference = points.take(chosen)
                return Finished(self._p, error, clearance, touches)
            self._correct(points.take(chosen), excesses[chosen] * self._scales[chosen], size)
            shift = int(np.log2(worst))
            size, before = size * power_of_two(shift), worst / 2.0**shift
        return None

    def _correct(self, points: Points, excesses: Vector, size: fmpq) -> None:
        tube = self._tube
        rooms, sides = tube.limits(points)[1], tube.sides[points.fences]
        correction = Correction(
            Nodes(tube, points), -sides * excesses * tube.measures(points, rooms), sides * rooms
        )
        size *= power_of_two(log2(self._level)) / tube.panels.error_unit
        self._p = self._with_ends(self._p + _exact(correction.terms(), tube, size))
        self._level += to_rational(correction.level) * size * tube.panels.error_unit

    def _measure(self, size: fmpq, moves: bool) -> Vector:
        """Each peak's excess. If it `moves`, that is at the top of a parabola through three nearby points."""
        stencils = [
            [x - step, x, x + step] if step and moves else [x]
            for x, step in zip(self._xs, self._steps, strict=True)
        ]
        values = iter(self._values([x for stencil in stencils for x in stencil]))
        unit, excesses = 1 / arb(size * power_of_two(log2(self._level))), np.empty(len(stencils))
        level, margin = arb(self._level), arb(self._level * self._tolerance * _MARGIN)
        for k, stencil in enumerate(stencils):
            fence = self._fence(k)
            heights = [self._excess(fence, x, next(values)) for x in stencil]
            top = self._top(k, *heights) if len(heights) == 3 else heights[0]
            top = top - level if fence.on_target else top / self._scales[k] + margin
            excesses[k] = float(top * unit)
        return excesses

    def _top(self, peak: int, left: arb, middle: arb, right: arb) -> arb:
        """Move a peak uphill, by no more than its reach, and give the height that the parabola has there."""
        x, step, reach = self._xs[peak], self._steps[peak], self._reaches[peak]
        slope, bend = ((right - left) / 2).mid(), (left + right - 2 * middle).mid()
        move = to_rational(float(-slope / bend)) * step if bend < 0 else reach * (1 if slope > 0 else -1)
        lower, upper = self._fence(peak).part
        moved = round_to(x + min(max(move, -reach), reach), step * power_of_two(-self._bits // 4))
        self._xs[peak] = moved = min(max(moved, lower + 2 * step), upper - 2 * step)
        steps = arb((moved - x) / step)
        return middle + steps * (slope + steps * bend / 2)

    def _excess(self, fence: Fence, x: fmpq, value: arb) -> arb:
        """How far the value is past the fence's middle, in units of the error: see `Tube.measures`."""
        space, panels = self._space, self._tube.panels
        if fence.bound is None:
            f, room = space.problem.enclose(x)
            return fence.side * (value - f) / room
        excess = fence.side * (value - fence.bound) * (panels.error_unit / panels.unit)
        if not space.has_tails:
            return excess
        nearness, place = arb(abs(space.factor(x)) * self._tube.degree**2), abs(space.u(x))
        growth = arb(place).chebyshev_t(self._tube.degree) if place > 1 else 1
        return excess * (1 + nearness) / (nearness * growth)

    def _values(self, xs: list[fmpq]) -> list[arb]:
        p, space = self._p, self._space
        if not space.has_tails:
            return values_at(p, tuple(xs), self._bits)
        is_inner = [space.factor(x) * self._tube.degree**2 > fmpq(1, 256) for x in xs]
        inner = iter(values_at(p, tuple(x for x, flag in zip(xs, is_inner, strict=True) if flag), self._bits))
        return [next(inner) if flag else self._near_end(x) for x, flag in zip(xs, is_inner, strict=True)]

    def _near_end(self, x: fmpq) -> arb:
        """p where the factor is tiny, which takes more bits; or in a tail."""
        p, bits = self._p, self._bits + max(-log2(self._space.factor(x)), 0) + 32
        if self._space.window.holds(x):
            return value_ball(p, x, bits)
        with ctx.workprec(bits + self._tube.degree.bit_length()):
            t, series = self._space.u(x), arb_poly(p.terms.numer())
            w = (abs(t) + arb(t * t - 1).sqrt()) * (1 if t > 0 else -1)  # T_k(t) is the mean of w^k and w^-k
            return (series(w) + series(1 / w)) / (2 * p.terms.denom())
