"""The best member of a degree, and the proof that nothing does better.

The exchange in doubles serves wherever doubles can see the error. The one in balls takes the rest: errors
far below their last bit, and members that are huge between the intervals.
"""

from contextlib import suppress
from itertools import pairwise

from flint import arb, arb_poly, ctx, fmpq

from ...kernel.arithmetic import balls
from ...kernel.arithmetic.chebyshev import height
from ...kernel.arithmetic.intervals import UNIT
from ...kernel.arithmetic.numbers import log2, power_of_ten, round_down, upward
from ...kernel.arithmetic.poly import Poly
from ...kernel.claims.floors import Reference, Touch
from ...kernel.classes import PolynomialClass
from ...kernel.progress import reached
from ...kernel.targets.functions import Singular
from ...kernel.targets.models import Target
from ...numeric.rationals import bits_for
from ...positivity.membership import is_member
from ..darlington.eigenvector import darlington
from ..errors import Bound, estimate_error, prove_error
from ..problem import Problem
from ..solution import LowerBound, Solution, with_error
from .exchange import Outcome
from .finishing import finish, touches_of
from .ladder import ROUGH, Ladder
from .precise import PreciseExchange
from .scaled import LONGEST_EXCHANGED, ScaledSeries, scaled_series
from .spaces import Space

_MOST_IN_BALLS = 400  # coefficients up to which a failure of doubles is worth mending in balls
_MOST_ATTEMPTS = 12  # in balls; each proof that fails shows the exchange a peak that its samples had missed
_SPARE_BITS = 20  # in a lower bound, for the roundings of a long sum


def lower_bound(space: Space, touches: list[Touch], bits: int) -> LowerBound | None:
    """What a reference proves about every member's error; None for a plain function."""
    problem, best = space.problem, LowerBound(fmpq(0))
    if not isinstance(problem.target, Target):
        return None
    for sign in (1, -1) if touches else ():
        reference = Reference(bits, sign, touches)
        with suppress(Singular):
            if (ball := reference.floor(problem.target, problem.weight, space.rivals)) > 0:
                # The spare radius is for a checker whose balls round differently.
                floor = balls.lower(ball) - 16 * balls.upper(ball.rad())
                best = LowerBound(floor, reference) if floor > best.value else best
                break
    return best


def _rounded(floor: LowerBound | None, digits: int) -> LowerBound | None:
    return floor and floor._replace(value=round_down(floor.value, digits + 2))


def exact_member(problem: Problem, degree: int) -> Poly | None:
    """The target itself, if it is a member of at most this degree."""
    p = problem.target.as_polynomial() if isinstance(problem.target, Target) else None
    if p is None or p.degree > degree or (p and problem.class_.name == "qsp" and (degree - p.degree) % 2):
        return None
    if problem.parity is not None and p.last_of_parity(1 - problem.parity) is not None:
        return None
    return p.on(problem.window) if is_member(p, problem.class_) else None


class BestMembers:
    """The best members of one problem, at degrees of the parity of `degree`. Each builds on the last."""

    def __init__(self, problem: Problem, degree: int, digits: int) -> None:
        self.problem, self.digits, self._degree = problem, digits, degree
        self._ladder: Ladder | None = None
        self._precise: dict[int, PreciseExchange] = {}
        self._solutions: dict[int, Solution] = {}

    @property
    def ladder(self) -> Ladder:
        self._ladder = self._ladder or Ladder(self.problem, self._degree)
        return self._ladder

    def solution(self, degree: int) -> Solution:
        """A member, with its error and a lower bound proved."""
        if degree not in self._solutions:
            self._solutions[degree] = found = self._solve(degree)
            if self.problem.is_proved:
                reached(
                    f"a member of degree {degree} is proved to have an error of at most {upward(found.error)}"
                )
        return self._solutions[degree]

    def member(self, degree: int) -> tuple[Poly, fmpq]:
        """The best member and about its error, for a caller that will prove what it makes of them."""
        if exact_member(self.problem, degree) is None:
            outcome = self.ladder.solve(degree)
            if outcome and (finished := finish(outcome, self.digits)):
                return outcome.fit.tube.space.shortened(
                    finished.polynomial, finished.clearance
                ), finished.error
        return (found := self.solution(degree)).polynomial, found.error

    def _solve(self, degree: int) -> Solution:
        problem, space = self.problem, Space(self.problem, degree)
        if (itself := exact_member(problem, degree)) is not None:
            return Solution(itself, fmpq(0), Bound(fmpq(0)), LowerBound(fmpq(0)))
        if degree > LONGEST_EXCHANGED and (series := self._series(degree)):
            return series.solution(degree)
        outcome = self.ladder.solve(degree)
        if outcome is None and not problem.is_proved:  # its own rounding is all that is left
            outcome = self.ladder.best_below(degree)
        found = outcome and self._finished(outcome, space)
        if found and (found.floor is None or self._is_closed(found)):
            return found
        is_mendable = space.dimension <= _MOST_IN_BALLS or self.ladder.is_past_summit(degree)
        if found and not is_mendable:
            return found
        if not found and not is_mendable and (fallback := self._fallback(space)):
            return fallback
        precise = self._in_balls(degree)
        return min(found or precise, precise, key=lambda solution: solution.error)

    def _is_closed(self, found: Solution) -> bool:
        return found.floor is not None and found.error <= found.floor.value * (1 + power_of_ten(-self.digits))

    def _series(self, degree: int) -> ScaledSeries | None:
        return scaled_series(Space(self.problem, degree), self.digits, degree=degree)

    def _finished(self, outcome: Outcome, space: Space) -> Solution | None:
        problem, digits = self.problem, self.digits
        if (finished := finish(outcome, digits)) is None:
            return None
        p = outcome.fit.tube.space.shortened(finished.polynomial, finished.clearance)
        if member := space.member(p):
            bound = prove_error(problem, p, digits, finished.error) if problem.is_proved else None
        else:
            p, bound = space.settled(p, finished.clearance), None
        found = with_error(problem, Solution(p, finished.error, bound, member=member), digits)
        touches = finished.touches if outcome.degree == space.degree else []
        floor = lower_bound(space, touches, self._bits(touches, finished.error, digits))
        return found._replace(floor=_rounded(floor, digits))

    def _bits(self, touches: list[Touch], error: fmpq, digits: int) -> int:
        """Those that a lower bound needs. Its terms cancel, and two close points have large ones."""
        closest = min((b.x - a.x for a, b in pairwise(touches)), default=fmpq(1)) / self.problem.window.radius
        crowding = max(-log2(closest * len(touches) ** 2 * 4), 0)
        return max(log2(self.problem.size / error), 0) + crowding + bits_for(digits + 2) + _SPARE_BITS

    def _fallback(self, space: Space) -> Solution | None:
        """A member that is not the best: the target's series, or the best member of a lower degree."""
        if series := self._series(space.degree):
            return series.solution(space.degree)
        if space.degree in self.ladder.rungs:  # a degenerate degree, which gains nothing over the last
            self.ladder.solve(space.degree - space.step)
        below = self.ladder.best_below(space.degree - space.step)
        found = below and self._finished(below, space)
        return found and found._replace(floor=_rounded(self.floor(space.degree), self.digits))

    def _exchange_in_balls(self, degree: int) -> PreciseExchange:
        if degree not in self._precise:
            self._precise[degree] = exchange = PreciseExchange(self.problem, degree, self.digits)
            if (known := self.ladder.best_below(degree)) is not None:
                exchange.start_near(known.fit)
        return self._precise[degree]

    def _in_balls(self, degree: int) -> Solution:
        problem, exchange = self.problem, self._exchange_in_balls(degree)
        for _ in range(_MOST_ATTEMPTS):
            exchange.run()
            p, seen = exchange.member(), len(problem.landmarks)
            found = with_error(problem, Solution(p, exchange.error), self.digits)
            is_close = found.error <= exchange.level * (1 + power_of_ten(-self.digits) / 2)
            if is_close or len(problem.landmarks) == seen:
                break
        return found._replace(floor=_floor_of(exchange))

    def error_beside(self, degree: int, goal: fmpq) -> fmpq:
        """About the best error, closely enough to compare it with the goal."""
        if exact_member(self.problem, degree) is not None:
            return fmpq(0)
        ladder = self.ladder
        for tolerance in (ROUGH, ROUGH**2, ROUGH**4, ROUGH**8):
            if (outcome := ladder.solve(degree, tolerance)) is None:
                break
            level, excess = ladder.error(outcome.fit.level), ladder.error(outcome.excess)
            if not level / (1 + fmpq(1, 10**6)) <= goal <= level + excess:
                break
        if outcome is not None:
            return level
        if (summit := ladder.summit) and ladder.is_past_summit(degree):
            error = ladder.error(abs(summit.fit.level) + summit.excess + summit.fit.noise)
            if error <= goal or not self.problem.is_proved:
                return error
        elif (
            (attempt := ladder.unsettled.get(degree))
            and ladder.error(attempt.fit.level) > goal
            and attempt.is_visible
        ):
            return ladder.error(attempt.fit.level)
        exchange = self._exchange_in_balls(degree)
        exchange.run(
            lambda level, excess: (
                4 * excess < level and not level / (1 + fmpq(1, 10**6)) <= goal <= level + excess
            )
        )
        is_settled = exchange.excess < exchange.level or exchange.level > goal
        return exchange.level if is_settled else exchange.error

    def floor(self, degree: int) -> LowerBound | None:
        """A lower bound from whatever reference this degree has reached so far."""
        if degree in self._solutions:
            return self._solutions[degree].floor
        if degree in self._precise:
            return _floor_of(self._precise[degree])
        space, outcome = (
            Space(self.problem, degree),
            self.ladder.solve(degree) or self.ladder.unsettled.get(degree),
        )
        if outcome is None or not outcome.is_visible:
            return lower_bound(space, [], 0)
        touches = touches_of(outcome.fit.tube, outcome.fit.points)
        return lower_bound(space, touches, self._bits(touches, self.ladder.error(outcome.fit.level), 5))


def _floor_of(exchange: PreciseExchange) -> LowerBound | None:
    touches = [] if exchange.is_exact else exchange.touches()
    return _rounded(lower_bound(exchange.space, touches, exchange.bits), exchange.digits)


def best(problem: Problem, degree: int, digits: int) -> Solution:
    return BestMembers(problem, degree, digits).solution(degree)


def bracketed_darlington(problem: Problem, degree: int, digits: int) -> Solution:
    """Darlington's polynomial, and the lower bound from the alternating extrema of its error."""
    solution = darlington(problem, degree, digits)
    exchange = PreciseExchange(problem, degree, digits)
    error = estimate_error(problem, solution.polynomial, 1, solution.expected)
    exchange.start_from(solution.polynomial, error or solution.expected)
    exchange.run(lambda level, excess: True)
    return solution._replace(floor=_floor_of(exchange))


def nearest_member(p: Poly, class_: PolynomialClass, degree: int) -> Poly:
    """About the nearest member of P or Q to a polynomial, on [0, 1]."""
    bits = 64 + min(height(p.terms), 4000) + 3 * p.degree
    with ctx.workprec(bits):
        monomials = arb_poly([arb(c) for c in p.monomials().coeffs()])
    problem = Problem(
        monomials, [UNIT], class_, size=fmpq(1), least_room=fmpq(1), accuracy=bits - 3 * p.degree
    )
    exchange = PreciseExchange(problem, degree, 2)
    exchange.run()
    return exchange.member()
