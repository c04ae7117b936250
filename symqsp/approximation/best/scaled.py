"""A member for a target that oscillates: its series, cut short, and scaled back inside the class if need be.

The error is within a small factor of the best, and past the end of the series' plateau that costs only a
few degrees. It takes one transform, where the exchange takes dozens of rounds.
"""

from contextlib import suppress

import numpy as np
from flint import fmpq

from ...kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ...kernel.arithmetic.numbers import log2, power_of_ten, round_down
from ...kernel.arithmetic.poly import Poly
from ...kernel.limits import in_force
from ...kernel.proofs.floors import ChebyshevReference, Rivals
from ...kernel.targets.functions import Singular
from ...kernel.targets.models import ONE, Target
from ...numeric.members import part_of_parity
from ...numeric.rationals import to_float, to_rational
from ...numeric.sampling import Series
from ..approximant import Approximant, LowerBound, safe_floor
from ..error_bounds import bound_error
from ..expansions import Expansion, expansion_of, known_expansion
from ..maxima import highest
from .spaces import Space

LONGEST_EXCHANGED = 20_000  # past this, the few degrees that an exchange saves are not worth its time
_SMALLEST_TAIL = fmpq(1, 10**14)  # that is foreseen when the degree is given, and not the error
_SHORT = 4096  # terms; with few waves, a longer series only means that its bound is poor
_ROUNDING = 1e-10  # how far doubles may put a wave of height 1 above it
_INWARD = 1.1  # tails, by which a member is moved inside; the spare tenth lets doubles prove that it is
_PROVED_EXCESS = 1.03  # about how far a proved error, with p's own rounding, lies above the estimate
_LOOK_AHEAD = 8  # coefficients; one of a wave's may be small by chance
_GUARD = 40  # bits
_CLEARLY = fmpq(1001, 1000)  # above the goal, so that a proof in balls can show it
_STRAY = 64  # tolerances; more than that in the other parity is not rounding


class ScaledSeries:
    """The series of a target whose own formula stays within the class on the whole window."""

    def __init__(self, space: Space, expansion: Expansion, digits: int, clearance: float) -> None:
        self._space, self.expansion, self._digits, self.clearance = space, expansion, digits, clearance
        self.problem = space.problem

    def _tail(self, degree: int) -> float:
        return self.expansion.tail(degree) + to_float(self.expansion.tolerance)

    def tail(self, degree: int) -> fmpq:
        """A little above the error of `truncated`."""
        return to_rational(self._tail(degree))

    def _inward(self, degree: int) -> float:
        """How far the truncated series must shrink at its peaks, to be a member."""
        return max(_INWARD * self._tail(degree) - self.clearance, 0)

    def error_at(self, degree: int) -> fmpq:
        """A little above the error of `approximant`."""
        return to_rational((self._tail(degree) + self._inward(degree)) * _PROVED_EXCESS)

    def truncated(self, degree: int) -> Poly:
        p = Poly(self.expansion.series.terms.truncate(degree + 1), self.expansion.span)
        return p if self._space.parity is None else part_of_parity(p, self._space.parity)

    def approximant(self, degree: int) -> Approximant:
        problem = self.problem
        space = Space(problem, degree)
        expected = self.error_at(degree)
        if inward := self._inward(degree):
            p = space.settled(self.truncated(degree), to_rational(inward), 3)
        else:
            p = space.shortened(self.truncated(degree), expected / 1000)
        floor = self.floor(degree)
        bound = bound_error(problem, p, self._digits, expected)
        note = "the target has many waves, so this is its Chebyshev series, which is near the best"
        return Approximant(
            p, expected, bound, floor._replace(value=round_down(floor.value, 3)), notes=(note,)
        )

    def floor(self, degree: int) -> LowerBound:
        """A proved bound on every member up to this degree, from the largest of the next few coefficients."""
        problem, parity, series = self.problem, self._space.parity, self.expansion.series.terms
        step = 1 if parity is None else 2
        order = max(range(degree + step, degree + _LOOK_AHEAD + 1, step), key=lambda k: abs(series[k]))
        span = problem.narrowed(problem.hull)
        is_halved = parity is not None and span.covers(UNIT)
        bits = order.bit_length() + _GUARD - log2(abs(series[order]) or fmpq(1))
        reference = ChebyshevReference(max(bits, 64), UNIT if is_halved else span, order, is_halved)
        assert isinstance(problem.target, Target)
        with suppress(Singular):
            ball = reference.floor(problem.target, ONE, Rivals(problem.class_, degree, parity))
            return safe_floor(ball, reference)
        return LowerBound(fmpq(0))

    def least_needed(self, goal: fmpq) -> int:
        """The last index of a coefficient that no lower degree can do without."""
        return self.expansion.last_above(goal * _CLEARLY)


def fills_window(space: Space) -> bool:
    """Whether the target's one interval is the whole window, or with a parity its right half."""
    problem = space.problem
    is_half = space.parity is not None and space.window == SYMMETRIC and problem.hull.covers(UNIT)
    return len(problem.intervals) == 1 and (problem.hull == space.window or is_half)


def _has_parity(expansion: Expansion, space: Space, tolerance: fmpq) -> bool:
    if space.parity is None:
        return True
    return bool(np.abs(expansion.terms[1 - space.parity :: 2]).sum() <= _STRAY * to_float(tolerance))


def series_at_hand(space: Space, tolerance: fmpq) -> Expansion | None:
    """The series of a target with many waves, if a search has taken it and the members lie close to it."""
    if space.has_tails or not fills_window(space):
        return None
    expansion = known_expansion(space.problem, space.window, tolerance)
    return expansion if expansion and _has_parity(expansion, space, tolerance) else None


def scaled_series(
    space: Space, digits: int, *, degree: int | None = None, goal: fmpq | None = None
) -> ScaledSeries | None:
    """For a degree past the series' plateau, or for a goal. None if the series gives no good member."""
    problem = space.problem
    if not (space.class_.is_bounded or space.class_.is_free) or not fills_window(space):
        return None
    tolerance = (goal or _SMALLEST_TAIL) * power_of_ten(-digits) / 1024  # below what the proof will ask for
    if degree is not None:
        longest = 4 * degree
    else:
        longest = in_force.get()["degree"] if problem.has_many_waves else _SHORT
    expansion = expansion_of(problem, space.window, tolerance, longest)
    if expansion is None:
        return None
    if degree is not None and expansion.tail(degree) > to_float(problem.size) / 10:  # still on the plateau
        return None
    if not _has_parity(expansion, space, tolerance):
        return None
    if space.class_.is_free:
        return ScaledSeries(space, expansion, digits, np.inf)
    ceiling = to_float(problem.ceiling)
    clearance = ceiling - highest(Series(expansion.terms, oversampling=4))
    rounding = _ROUNDING * ceiling
    if clearance < -rounding:
        return None
    return ScaledSeries(space, expansion, digits, max(clearance - rounding, 0))
