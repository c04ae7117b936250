"""Gives an exchange more digits than doubles have, by Newton's method on its peaks.

Balls measure the height of each peak, and doubles solve for the correction that levels them. So each step
gains about as many digits as doubles hold, in nearly linear time.
"""

import numpy as np
from flint import arb, arb_poly, ctx, fmpq

from ...kernel.arithmetic.numbers import log2, power_of_two
from ...kernel.arithmetic.poly import Poly
from ...kernel.arithmetic.values import value_ball, values_at
from ...kernel.limits import working_bits
from ...kernel.progress import track
from ...numeric.members import with_end_values
from ...numeric.pairs import Pairs
from ...numeric.rationals import bits_for, round_to, to_float, to_rational
from ...numeric.sampling import Series, Vector, as_vector
from ..expansions import Expansion
from .exchange import Excesses, find_peaks, scales
from .finished import MARGIN, Finished, exact, least_scale, touches_of
from .levelling import Correction, Iterate, Nodes
from .programme import Points
from .remez import alternating
from .scaled import series_at_hand
from .spaces import Constraint

_ROUNDS = 40  # and more for many digits
_DEPTH = 1 / 8  # of the level: a peak this far inside its constraint is still followed
_STILL = 4096  # a safety factor on the square of a correction
_AT_KINK = 2.0**-42  # a peak that doubles place this near to a kink is taken to be on it
_MOST_STALLS = 4  # steps that do not halve the excess
_HUGE = 1e9  # stands for the excess before the first step
_GUARD = 24  # bits, for values of p
_MORE_GUARD = 32  # bits, for the differences of those values
_NEAR_ROOT = fmpq(1, 256)  # of the factor times degree^2; nearer to an end, values take more bits
_MOST_DIGITS_BY_SERIES = 10  # of an error that is held in doubles


def _watched(fit: Iterate, tolerance: float) -> Excesses:
    """The peaks that a small correction could push past a constraint; in P and Q, the bounds' ends too."""
    programme = fit.programme
    peaks = find_peaks(fit, tolerance, _DEPTH)
    known = set(zip(peaks.points.places.tolist(), peaks.points.constraints.tolist(), strict=True))
    bounds = np.flatnonzero(~programme.on_target).tolist() if programme.space.has_tails else []
    ends = [
        (end, constraint)
        for constraint in bounds
        for end in programme.spans[constraint].tolist()
        if (end, constraint) not in known
    ]
    places = np.concatenate([peaks.points.places, [end for end, _ in ends]])
    constraints = np.concatenate(
        [peaks.points.constraints, np.array([constraint for _, constraint in ends], dtype=int)]
    )
    return Excesses(Points(places, constraints), *(np.pad(column, (0, len(ends))) for column in peaks[1:]))


class Newton:
    """It follows each peak that doubles saw near a constraint. Their excesses are in units of the level."""

    def __init__(self, fit: Iterate, digits: int, tolerance: fmpq) -> None:
        self._programme, self._space, self._tolerance = fit.programme, fit.programme.space, tolerance
        programme, problem = self._programme, self._space.problem
        peaks = _watched(fit, to_float(tolerance))
        self._points, self._count = peaks.points, len(fit.points.places)
        self.reference = fit.points
        self._scales = scales(fit, self._points)
        self._least_scale = least_scale(fit)
        self._level = to_rational(fit.level) * programme.panels.error_unit
        self._p = self._with_ends(exact(fit.base.terms, programme, fmpq(1)))
        largest = max(np.abs(fit.base.terms).max(), 1) / self._least_scale
        self._bits = working_bits(bits_for(digits) + int(np.log2(largest / fit.level)) + _GUARD)
        self._xs = programme.exact_points(self._points, bits_for(digits))
        is_short = digits <= _MOST_DIGITS_BY_SERIES
        self._expansion = series_at_hand(self._space, self._level * tolerance / 16) if is_short else None
        # A short step gives the slope to the square of its length, and the height to its fourth power.
        step = power_of_two(-bits_for(digits) // 4 - 6)
        lefts, rights = map(programme.exact_points, self._brackets(peaks.widths))
        # How far each peak may move in one step.
        self._radii = [abs(b - a) for a, b in zip(lefts, rights, strict=True)]
        self._steps = [power_of_two(log2(radius)) * step if radius else fmpq(0) for radius in self._radii]
        for kink in set(problem.kinks).difference(self._space.roots):  # at a root all members are equal
            near = np.abs(self._points.places - to_float(self._space.u(kink))) < _AT_KINK
            for k in np.flatnonzero(near).tolist():
                if self._constraint(k).part.holds(kink):
                    self._xs[k], self._steps[k] = kink, fmpq(0)

    def _brackets(self, widths: Vector) -> tuple[Points, Points]:
        places, constraints = self._points
        lower, upper = self._programme.spans[constraints].T
        widths = np.minimum(widths, np.minimum(places - lower, upper - places))
        return Points(places - widths / 2, constraints), Points(places + widths / 2, constraints)

    def _constraint(self, peak: int) -> Constraint:
        return self._programme.constraints[int(self._points.constraints[peak])]

    def _with_ends(self, p: Poly) -> Poly:
        return with_end_values(p, self._space.class_) if self._space.has_tails else p

    def run(self) -> Finished | None:
        """None if the steps do not converge."""
        programme, tolerance = self._programme, self._tolerance
        size = fmpq(1)  # the excesses shrink past the range of doubles, so they are kept over this
        before, stalls = np.inf, 0
        for _ in track(range(_ROUNDS + self._bits // 4), f"refining at degree {self._space.degree}"):
            # A correction of size e moves a peak by about e, which changes its height by about e^2.
            last_correction = to_rational(min(before, _HUGE)) * size
            with ctx.workprec(self._bits + _MORE_GUARD):
                excesses = self._measure(size, moves=_STILL * last_correction**2 > tolerance)
            points = self._points._replace(places=programme.places_of(self._xs, self._points.constraints))
            chosen = alternating(
                points.places, programme.directions[points.constraints], excesses, self._count
            )
            if len(chosen) < self._count:
                return None
            worst = max(excesses.max(), np.abs(excesses[chosen]).max())
            if worst > before / 2:
                stalls += 1
            if not np.isfinite(worst) or stalls > _MOST_STALLS:
                return None
            if to_rational(worst) * size <= tolerance:
                self.reference = points.take(chosen)
                return self._finished(to_rational(worst) * size, [self._xs[k] for k in chosen])
            self._correct(points.take(chosen), excesses[chosen] * self._scales[chosen], size)
            shift = int(np.log2(worst))
            size *= power_of_two(shift)
            before = worst / 2.0**shift
        return None

    def _finished(self, excess: fmpq, xs: list[fmpq]) -> Finished:
        error = self._level * (1 + excess + self._tolerance / 2)
        slack = self._level * self._tolerance * self._space.problem.least_inverse_weight
        clearance = slack * to_rational(self._least_scale / 4)
        return Finished(self._p, error, clearance, touches_of(self._programme, self.reference, xs))

    def _correct(self, points: Points, excesses: Vector, size: fmpq) -> None:
        """Add the polynomial that takes these excesses away."""
        programme = self._programme
        _, inverse_weights = programme.limits(points)
        sides = programme.sides[points.constraints]
        residuals = -sides * excesses * programme.measures(points, inverse_weights)
        correction = Correction(Nodes(programme, points), residuals, sides * inverse_weights)
        size *= power_of_two(log2(self._level)) / programme.panels.error_unit
        self._p = self._with_ends(self._p + exact(correction.terms(), programme, size))
        self._level += to_rational(correction.level) * size * programme.panels.error_unit

    def _measure(self, size: fmpq, moves: bool) -> Vector:
        """Each peak's excess. If it `moves`, that is at the top of a parabola through three nearby points."""
        stencils = [
            [x - step, x, x + step] if step and moves else [x]
            for x, step in zip(self._xs, self._steps, strict=True)
        ]
        points = [(self._constraint(k), x) for k, stencil in enumerate(stencils) for x in stencil]
        found = iter(self._excesses(points))
        unit = 1 / arb(size * power_of_two(log2(self._level)))
        excesses = np.empty(len(stencils))
        level, margin = arb(self._level), arb(self._level * self._tolerance * MARGIN)
        for k, stencil in enumerate(stencils):
            constraint = self._constraint(k)
            heights = [next(found) for _ in stencil]
            top = self._top(k, *heights) if len(heights) == 3 else heights[0]
            top = top - level if constraint.on_target else top / self._scales[k] + margin
            excesses[k] = float(top * unit)
        return excesses

    def _top(self, peak: int, left: arb, middle: arb, right: arb) -> arb:
        """Move a peak uphill, by no more than its radius, and give the height that the parabola has there."""
        x, step, radius = self._xs[peak], self._steps[peak], self._radii[peak]
        slope, bend = ((right - left) / 2).mid(), (left + right - 2 * middle).mid()
        if bend < 0:
            move = to_rational(float(-slope / bend)) * step
        else:
            move = radius if slope > 0 else -radius
        lower, upper = self._constraint(peak).part
        moved = round_to(x + min(max(move, -radius), radius), step * power_of_two(-self._bits // 4))
        self._xs[peak] = moved = min(max(moved, lower + 2 * step), upper - 2 * step)
        steps = arb((moved - x) / step)
        return middle + steps * (slope + steps * bend / 2)

    def _excesses(self, points: list[tuple[Constraint, fmpq]]) -> list[arb]:
        xs = [x for _, x in points]
        if self._expansion is None:
            return [
                self._excess(*point, value) for point, value in zip(points, self._values(xs), strict=True)
            ]
        problem, errors = self._space.problem, self._errors(xs, self._expansion)
        return [
            constraint.side * error
            if constraint.on_target
            else self._excess(constraint, x, problem.enclose(x)[0] + error)
            for (constraint, x), error in zip(points, errors, strict=True)
        ]

    def _errors(self, xs: list[fmpq], expansion: Expansion) -> list[arb]:
        """p less the target. It is a small difference of two series, of which doubles give enough digits."""
        unit = power_of_two(log2(self._level))
        difference = Series(as_vector(self._p - expansion.series, unit))
        values, scale = difference(Pairs.of(list(map(self._space.window.local, xs)))), arb(unit)
        return [scale * value for value in values.tolist()]

    def _excess(self, constraint: Constraint, x: fmpq, value: arb) -> arb:
        """How far the value is past the target or the bound, as an error: see `Programme.measures`."""
        space, panels = self._space, self._programme.panels
        if constraint.bound is None:
            f, inverse_weight = space.problem.enclose(x)
            return constraint.side * (value - f) / inverse_weight
        excess = constraint.side * (value - constraint.bound) * (panels.error_unit / panels.unit)
        if not space.has_tails:
            return excess
        nearness = arb(abs(space.factor(x)) * self._programme.degree**2)
        place = abs(space.u(x))
        growth = arb(place).chebyshev_t(self._programme.degree) if place > 1 else 1
        return excess * (1 + nearness) / (nearness * growth)

    def _values(self, xs: list[fmpq]) -> list[arb]:
        p, space = self._p, self._space
        if not space.has_tails:
            return values_at(p, tuple(xs), self._bits)
        is_inner = [space.factor(x) * self._programme.degree**2 > _NEAR_ROOT for x in xs]
        inner = iter(values_at(p, tuple(x for x, flag in zip(xs, is_inner, strict=True) if flag), self._bits))
        return [next(inner) if flag else self._near_end(x) for x, flag in zip(xs, is_inner, strict=True)]

    def _near_end(self, x: fmpq) -> arb:
        """p where the factor is tiny, which takes more bits; or in a tail."""
        p = self._p
        bits = self._bits + max(-log2(self._space.factor(x)), 0) + _MORE_GUARD
        if self._space.window.holds(x):
            return value_ball(p, x, bits)
        with ctx.workprec(bits + self._programme.degree.bit_length()):
            t = self._space.u(x)
            series = arb_poly(p.terms.numer())
            w = (abs(t) + arb(t * t - 1).sqrt()) * (1 if t > 0 else -1)  # T_k(t) is the mean of w^k and w^-k
            return (series(w) + series(1 / w)) / (2 * p.terms.denom())
