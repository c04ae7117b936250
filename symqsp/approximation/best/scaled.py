"""A member for a target that touches 1 in many ripples: its series, cut short and scaled back inside.

The error is within a small factor of the best, and past the end of the series' plateau that costs only a
few degrees. An exchange would have to place a point on the bound in every ripple.
"""

from contextlib import suppress

import numpy as np
from flint import ctx, fmpq, fmpq_poly

from ...helpers.products import fixed_point
from ...helpers.rationals import bits_for, to_float, to_rational
from ...helpers.sampling import Series, as_vector
from ...kernel.arithmetic import balls
from ...kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval
from ...kernel.arithmetic.numbers import log2, power_of_two, round_down
from ...kernel.arithmetic.poly import Poly
from ...kernel.claims.floors import ChebyshevReference, Rivals
from ...kernel.targets.functions import Singular
from ...kernel.targets.models import ONE, Target
from ..errors import bound_error, prove_error
from ..problem import Problem
from ..scans import scanner_for
from ..series import interpolant
from ..solution import LowerBound, Solution
from ..spectra import Spectrum
from .spaces import Space

_MANY = 128  # ripples


def touches_often(problem: Problem, spectrum: Spectrum, margin: fmpq) -> bool:
    """Whether the target fills the class's interval, and comes within about `margin` of 1 again and again."""
    if problem.class_.name not in ("qsp", "bounded") or problem.weight is not ONE or not problem.is_proved:
        return False
    if spectrum.span != SYMMETRIC or not spectrum.has_converged:
        return False
    series, scanner = Series(spectrum.terms), scanner_for(problem, SYMMETRIC)
    is_high = np.abs(series.samples) * to_float(scanner.unit) > 0.95
    if np.count_nonzero(is_high[1:] & ~is_high[:-1]) < _MANY:
        return False
    floor = -to_float(margin / scanner.unit) - 64 * series.noise
    return any(any(scanner.bound_peaks(series, SYMMETRIC, side, fmpq(side), floor)) for side in (1, -1))


class ScaledSeries:
    """The target's series on [-1, 1], with enough digits to resolve an error of about `error`."""

    def __init__(self, problem: Problem, spectrum: Spectrum, error: fmpq, digits: int) -> None:
        self.problem, self.digits, self._parity = problem, digits, spectrum.parity
        shift = bits_for(digits) - log2(error) + 40
        self._bits, length = shift + 64, 1 << len(spectrum.terms).bit_length()
        while True:
            with ctx.workprec(self._bits):
                terms = fixed_point(interpolant(spectrum.function, SYMMETRIC, length), shift)
            if terms.right_shift(length - 16).height_bits() < 16 or length > 8 * len(spectrum.terms):
                break
            length *= 2
        kept = [0 if self._parity == 1 - k % 2 else c for k, c in enumerate(terms.coeffs())]
        self.whole = Poly(fmpq_poly(kept) * power_of_two(-shift), SYMMETRIC)

    def norm(self, p: Poly) -> fmpq:
        """In doubles, which suffice because the small difference was taken first."""
        unit, scanner = power_of_two(p.top_bit()), scanner_for(self.problem, SYMMETRIC)
        series = Series(as_vector(p, unit))
        floor = 0.99 * np.abs(series.samples).max()
        tops = (
            top for side in (1, -1) for top in scanner.bound_peaks(series, SYMMETRIC, side, fmpq(0), floor)
        )
        return to_rational(max((top.height for top in tops), default=0)) * unit

    def truncated(self, degree: int) -> Poly:
        return Poly(self.whole.terms.truncate(degree + 1), SYMMETRIC)

    def tail(self, degree: int) -> fmpq:
        """A little above the largest value of what is cut off."""
        return self.norm(self.whole - self.truncated(degree)) * fmpq(1001, 1000) + power_of_two(
            80 - self._bits
        )

    def error_at(self, degree: int) -> fmpq:
        """A little above the error of `solution`."""
        return self.tail(degree) * fmpq(21, 10)

    def solution(self, degree: int) -> Solution:
        problem = self.problem
        p = Space(problem, degree).settled(self.truncated(degree), self.tail(degree), self.digits + 2)
        expected = self.norm(self.whole - p)
        bound = prove_error(problem, p, self.digits, expected) or bound_error(
            problem, p, self.digits, expected
        )
        floor = self.floor(degree)
        return Solution(p, expected, bound, floor._replace(value=round_down(floor.value, 3)))

    def floor(self, degree: int) -> LowerBound:
        """A proved bound on every member up to this degree, from the largest of the next few coefficients."""
        step = 1 if self._parity is None else 2
        order = max(range(degree + step, degree + 9, step), key=lambda k: abs(self.whole.terms[k]))
        is_halved = self._parity is not None and self.problem.hull.covers(UNIT)
        span: Interval = UNIT if is_halved else self.problem.hull
        reference = ChebyshevReference(self._bits, span, order, is_halved)
        assert isinstance(self.problem.target, Target)
        with suppress(Singular):
            ball = reference.floor(
                self.problem.target, ONE, Rivals(self.problem.class_, degree, self._parity)
            )
            if (value := balls.lower(ball) - 16 * balls.upper(ball.rad())) > 0:
                return LowerBound(value, reference)
        return LowerBound(fmpq(0))

    def last_above(self, goal: fmpq, degree: int) -> int:
        """The last index, up to `degree`, of a coefficient that no lower degree can do without."""
        return next(
            (k for k in range(degree, 0, -1) if abs(self.whole.terms[k]) > goal * fmpq(1001, 1000)), 0
        )
