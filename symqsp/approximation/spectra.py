"""A smooth target's Chebyshev series in doubles. It tells at once which degrees are hopeless."""

from typing import NamedTuple

import numpy as np
from flint import arb, ctx, fmpq

from ..helpers.rationals import to_float
from ..helpers.sampling import Vector, from_extrema
from ..kernel.arithmetic.intervals import Interval
from ..kernel.limits import within
from ..kernel.progress import track
from ..kernel.targets.models import ONE
from .problem import Function, Problem, sharply, short
from .scans import scanner_for

_NOISE = 2.0**-44


class Spectrum(NamedTuple):
    """The series of `function` on `span`, over `unit`. With a parity, the span may take in a mirror image."""

    function: Function
    span: Interval
    parity: int | None
    terms: Vector
    unit: fmpq
    has_converged: bool

    def plateau_end(self, goal: fmpq) -> int:
        """An index whose coefficient is well above the goal, so that lower degrees miss it."""
        return int(
            np.flatnonzero([1, *(np.abs(self.terms[1:]) > 4 * to_float(goal / self.unit) + _NOISE)])[-1]
        )

    def tail(self, degree: int) -> fmpq:
        return self.unit * short(arb(np.abs(self.terms[degree + 1 :]).sum() + _NOISE))


def spectrum_of(problem: Problem, parity: int | None) -> Spectrum | None:
    """On the target's one interval, if it is smooth and has no weight."""
    if not problem.is_smooth or problem.weight is not ONE or len(problem.intervals) > 1:
        return None
    span, function = problem.hull, problem.target
    if parity is not None and span.holds(fmpq(0)):
        side, top = (1, span.upper) if span.upper >= -span.lower else (-1, -span.lower)
        span = Interval(-top, top)

        def function(x: arb) -> arb:
            return problem.target(-x) * (-1) ** parity if x * side < 0 else problem.target(x)

    unit, count, values = scanner_for(problem, span).unit, 32, np.empty(0)
    is_mirrored = function is not problem.target
    while True:
        # Each pass samples between the points of the last.
        indices = np.arange(count + 1)[1::2] if len(values) else np.arange(count + 1)
        known = (len(indices) + 1) // 2 if is_mirrored else len(indices)
        with ctx.workprec(128):
            points = (span.at(short(arb.cos_pi_fmpq(fmpq(j, count)))) for j in indices[:known].tolist())
            fresh = [float((sharply(function, x) or 0) / unit) for x in track(points, "sampling the target")]
        fresh += [value * (-1) ** (parity or 0) for value in reversed(fresh[: len(indices) - known])]
        values = np.insert(values, range(1, len(values)), fresh) if len(values) else np.array(fresh)
        terms = from_extrema(values)
        sizes = np.abs(terms)
        has_converged = sizes[-count // 8 :].max() < _NOISE
        is_falling = sizes[count // 2 :].max() < sizes[: count // 2].max() * 2.0**-12  # past any plateau
        if has_converged or (is_falling and count >= 1024):
            length = np.flatnonzero([1, *(sizes[1:] > _NOISE)])[-1] + 1
            return Spectrum(function, span, parity, terms[:length], unit, bool(has_converged))
        count = 2 * within("degree", count, "the degree that this target seems to need")
