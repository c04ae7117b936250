"""The best member of a degree, and the proof that nothing does better.

The exchange in doubles serves wherever doubles can see the error. The one in balls takes the rest: errors
far below their last bit, and members that are huge between the intervals.
"""

from contextlib import suppress
from itertools import pairwise

from flint import fmpq

from ...kernel.arithmetic.numbers import log2, power_of_ten, round_down
from ...kernel.arithmetic.poly import Poly
from ...kernel.proofs.floors import Reference, Touch
from ...kernel.targets.functions import Singular
from ...kernel.targets.models import Target
from ...numeric.rationals import bits_for
from ...positivity.membership import is_member
from ..approximant import Approximant, LowerBound, safe_floor, with_error
from ..darlington.eigenvector import darlington
from ..error_bounds import Bound, estimate_error, prove_error
from ..problem import Problem
from .continuation import ROUGH, Continuation
from .exchange import Outcome
from .finished import touches_of
from .finishing import finish
from .precise import PreciseExchange
from .scaled import LONGEST_EXCHANGED, ScaledSeries, scaled_series
from .spaces import Space

_MOST_IN_BALLS = 400  # coefficients up to which a failure of doubles is worth mending in balls
_MOST_ATTEMPTS = 12  # in balls; each proof that fails shows the exchange a peak that its samples had missed
_SPARE_BITS = 20  # in a lower bound, for the roundings of a long sum
_TIE = 1 + fmpq(1, 10**6)  # a goal within this factor below the level may still be met, for all doubles know
_ROUGH_DIGITS = 5  # of a lower bound that only has to rule out a goal


def lower_bound(space: Space, touches: list[Touch], bits: int) -> LowerBound | None:
    """What a reference proves about every member's error; None for a plain function."""
    problem = space.problem
    if not isinstance(problem.target, Target):
        return None
    for sign in (1, -1) if touches else ():  # that of the error at the first point
        reference = Reference(bits, sign, touches)
        with suppress(Singular):
            ball = reference.floor(problem.target, problem.weight, space.rivals)
            if ball > 0:
                return safe_floor(ball, reference)
    return LowerBound(fmpq(0))


def _rounded(floor: LowerBound | None, digits: int) -> LowerBound | None:
    return floor and floor._replace(value=round_down(floor.value, digits + 2))


def exact_member(problem: Problem, degree: int) -> Poly | None:
    """The target itself, if it is a member of at most this degree."""
    p = problem.target.as_polynomial() if isinstance(problem.target, Target) else None
    if p is None or p.degree > degree:
        return None
    if p and problem.class_.has_parity and (degree - p.degree) % 2:
        return None
    if problem.parity is not None and p.last_of_parity(1 - problem.parity) is not None:
        return None
    return p.on(problem.window) if is_member(p, problem.class_) else None


class BestMembers:
    """The best members of one problem, at degrees of the parity of `degree`. Each builds on the last."""

    def __init__(self, problem: Problem, degree: int, digits: int) -> None:
        self.problem, self.digits, self._degree = problem, digits, degree
        self._continuation: Continuation | None = None
        self._precise: dict[int, PreciseExchange] = {}
        self._approximants: dict[int, Approximant] = {}

    @property
    def continuation(self) -> Continuation:
        self._continuation = self._continuation or Continuation(self.problem, self._degree)
        return self._continuation

    def approximant(self, degree: int) -> Approximant:
        """A member, with its error and a lower bound proved."""
        if degree not in self._approximants:
            self._approximants[degree] = found = self._solve(degree)
            if self.problem.is_proved:
                self.problem.announce(degree, found.error, is_proved=True)
        return self._approximants[degree]

    def member(self, degree: int) -> tuple[Poly, fmpq]:
        """The best member and about its error, for a caller that will prove what it makes of them."""
        if exact_member(self.problem, degree) is None:
            outcome = self.continuation.solve(degree)
            if outcome and (finished := finish(outcome, self.digits)):
                space = outcome.fit.programme.space
                return space.shortened(finished.polynomial, finished.clearance), finished.error
        found = self.approximant(degree)
        return found.polynomial, found.error

    def series_instead(self, degree: int) -> ScaledSeries | None:
        """The target's series, if it takes the place of the exchange at this degree."""
        if degree <= LONGEST_EXCHANGED:
            return None
        return scaled_series(Space(self.problem, degree), self.digits, degree=degree)

    def _solve(self, degree: int) -> Approximant:
        """Choose the regime. They are tried from the cheapest to the dearest."""
        space = Space(self.problem, degree)
        if (itself := exact_member(self.problem, degree)) is not None:
            return Approximant(itself, fmpq(0), Bound(fmpq(0)), LowerBound(fmpq(0)))
        if series := self.series_instead(degree):
            return series.approximant(degree)
        found = self._in_doubles(space)
        if found and self._is_closed(found):
            return found
        is_mendable = space.dimension <= _MOST_IN_BALLS or self.continuation.is_in_noise(degree)
        if not is_mendable and (found := found or self._near_best(space)):
            return found
        precise = self._in_balls(degree)
        return min(found or precise, precise, key=lambda approximant: approximant.error)

    def _is_closed(self, found: Approximant) -> bool:
        """Whether the error and its lower bound, if it can have one, agree to the digits asked for."""
        return found.floor is None or found.error <= found.floor.value * (1 + power_of_ten(-self.digits))

    def _in_doubles(self, space: Space) -> Approximant | None:
        outcome = self.continuation.solve(space.degree)
        if outcome is None and not self.problem.is_proved:  # its own rounding is all that is left
            outcome = self.continuation.best_below(space.degree)
        return outcome and self._finished(outcome, space)

    def _near_best(self, space: Space) -> Approximant | None:
        """A member that is not the best: the target's series, or the best member of a lower degree."""
        if series := scaled_series(space, self.digits, degree=space.degree):
            return series.approximant(space.degree)
        if space.degree in self.continuation.settled:
            # It is a degenerate degree, which gains nothing over the last.
            self.continuation.solve(space.degree - space.step)
        below = self.continuation.best_below(space.degree - space.step)
        found = below and self._finished(below, space)
        return found and found._replace(floor=_rounded(self.floor(space.degree), self.digits))

    def _finished(self, outcome: Outcome, space: Space) -> Approximant | None:
        problem, digits = self.problem, self.digits
        if (finished := finish(outcome, digits)) is None:
            return None
        p = outcome.fit.programme.space.shortened(finished.polynomial, finished.clearance)
        member, bound = space.member(p), None
        if member is None:
            p = space.settled(p, finished.clearance)
        elif problem.is_proved:
            bound = prove_error(problem, p, digits, finished.error)
        found = with_error(problem, Approximant(p, finished.error, bound, member=member), digits)
        touches = finished.touches if outcome.degree == space.degree else []
        floor = lower_bound(space, touches, self._bits(touches, finished.error, digits))
        return found._replace(floor=_rounded(floor, digits))

    def _bits(self, touches: list[Touch], error: fmpq, digits: int) -> int:
        """Those that a lower bound needs. Its terms cancel, and two close points have large ones."""
        closest = min((b.x - a.x for a, b in pairwise(touches)), default=fmpq(1)) / self.problem.window.radius
        crowding = max(-log2(closest * len(touches) ** 2 * 4), 0)
        return max(log2(self.problem.size / error), 0) + crowding + bits_for(digits + 2) + _SPARE_BITS

    def _exchange_in_balls(self, degree: int) -> PreciseExchange:
        if degree not in self._precise:
            self._precise[degree] = exchange = PreciseExchange(self.problem, degree, self.digits)
            if (known := self.continuation.best_below(degree)) is not None:
                exchange.start_near(known.fit)
        return self._precise[degree]

    def _in_balls(self, degree: int) -> Approximant:
        problem, exchange = self.problem, self._exchange_in_balls(degree)
        for _ in range(_MOST_ATTEMPTS):
            exchange.run()
            seen = len(problem.landmarks)
            found = with_error(problem, Approximant(exchange.member(), exchange.error), self.digits)
            is_close = found.error <= exchange.level * (1 + power_of_ten(-self.digits) / 2)
            if is_close or len(problem.landmarks) == seen:
                break
        return found._replace(floor=_floor_of(exchange))

    def error_beside(self, degree: int, goal: fmpq) -> fmpq:
        """About the best error, closely enough to compare it with the goal."""
        if exact_member(self.problem, degree) is not None:
            return fmpq(0)
        if (error := self._error_in_doubles(degree, goal)) is not None:
            return error
        exchange = self._exchange_in_balls(degree)
        exchange.run(lambda level, excess: 4 * excess < level and not _may_tie(level, excess, goal))
        is_settled = exchange.excess < exchange.level or exchange.level > goal
        return exchange.level if is_settled else exchange.error

    def _error_in_doubles(self, degree: int, goal: fmpq) -> fmpq | None:
        """None if doubles do not show on which side of the goal the error lies. They need not settle."""
        continuation = self.continuation
        for tolerance in (ROUGH, ROUGH**2, ROUGH**4, ROUGH**8):
            if (outcome := continuation.solve(degree, tolerance)) is None:
                break
            level, excess = continuation.error(outcome.fit.level), continuation.error(outcome.excess)
            if not _may_tie(level, excess, goal):
                break
        if outcome is not None:
            return level
        if continuation.in_noise and continuation.is_in_noise(degree):
            fit = continuation.in_noise.fit
            at_most = continuation.error(abs(fit.level) + continuation.in_noise.excess + fit.noise)
            return at_most if at_most <= goal or not self.problem.is_proved else None
        attempt = continuation.unsettled.get(degree)
        if attempt is None or not attempt.is_visible:
            return None
        at_least = continuation.error(attempt.fit.level)
        return at_least if at_least > goal else None

    def floor(self, degree: int) -> LowerBound | None:
        """A lower bound from whatever reference this degree has reached so far."""
        if degree in self._approximants:
            return self._approximants[degree].floor
        if degree in self._precise:
            return _floor_of(self._precise[degree])
        space = Space(self.problem, degree)
        outcome = self.continuation.solve(degree) or self.continuation.unsettled.get(degree)
        if outcome is None or not outcome.is_visible:
            return lower_bound(space, [], 0)
        touches = touches_of(outcome.fit.programme, outcome.fit.points)
        bits = self._bits(touches, self.continuation.error(outcome.fit.level), _ROUGH_DIGITS)
        return lower_bound(space, touches, bits)


def _may_tie(level: fmpq, excess: fmpq, goal: fmpq) -> bool:
    """Whether the best error could lie on either side of the goal."""
    return level / _TIE <= goal <= level + excess


def _floor_of(exchange: PreciseExchange) -> LowerBound | None:
    touches = [] if exchange.is_exact else exchange.touches()
    return _rounded(lower_bound(exchange.space, touches, exchange.bits), exchange.digits)


def best(problem: Problem, degree: int, digits: int) -> Approximant:
    return BestMembers(problem, degree, digits).approximant(degree)


def bracketed_darlington(problem: Problem, degree: int, digits: int) -> Approximant:
    """Darlington's polynomial, and the lower bound from the alternating extrema of its error."""
    approximant = darlington(problem, degree, digits)
    exchange = PreciseExchange(problem, degree, digits)
    error = estimate_error(problem, approximant.polynomial, 1, approximant.expected)
    exchange.start_from(approximant.polynomial, error or approximant.expected)
    exchange.run(lambda level, excess: True)
    return approximant._replace(floor=_floor_of(exchange))
