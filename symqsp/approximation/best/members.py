"""The best member of a degree, and the proof that nothing does better.

Each way to find it is a regime. `BestMembers` lists those that apply at a degree, from the cheapest to the
dearest, and puts every question to them in that order.
"""

from contextlib import suppress
from itertools import pairwise

from flint import fmpq

from ...kernel.arithmetic.grid import LONG
from ...kernel.arithmetic.numbers import log2, power_of_ten, power_of_two, round_down
from ...kernel.arithmetic.poly import Poly
from ...kernel.proofs.floors import Reference, Touch
from ...kernel.targets.functions import Singular
from ...kernel.targets.models import Target
from ...numeric.rationals import bits_for
from ..approximant import Approximant, LowerBound, safe_floor, with_error
from ..darlington.eigenvector import darlington
from ..error_bounds import Bound, estimate_error, prove_error
from ..membership import is_in_class
from ..problem import Problem
from ..relative import cancelled_bits
from .continuation import ROUGH, Continuation
from .corrected import Corrected, corrected
from .exchange import Outcome
from .finished import Finished, touches_of
from .finishing import finish
from .levelling import Iterate
from .precise import PreciseExchange
from .precise_continuation import PreciseContinuation, needs_continuation
from .scaled import LONGEST_EXCHANGED, ScaledSeries, scaled_series
from .spaces import Space
from .witnesses import can_wind, winding_floor

_MOST_IN_BALLS = 1500  # coefficients up to which a failure of doubles is worth mending in balls
_MOST_ATTEMPTS = 12  # in balls; each proof that fails shows the exchange a peak that its samples had missed
_SPARE_BITS = 20  # in a lower bound, for the roundings of a long sum
_TIE = 1 + fmpq(1, 10**6)  # a goal within this factor below the level may still be met, for all doubles know
_FAR_ABOVE = 2**10  # a level this many times the goal shows the trend well enough, with no exchange
_ROUGH_DIGITS = 5  # of a lower bound that only has to rule out a goal


def lower_bound(space: Space, touches: list[Touch], bits: int) -> LowerBound | None:
    """What a reference proves about every member's error; None for a plain function."""
    problem = space.problem
    if not isinstance(problem.target, Target):
        return None
    if problem.ends or not problem.class_.is_rational:
        touches = [_as_written(problem, touch) for touch in touches]
        bits += max((problem.bits_for_end(touch.x) for touch in touches if touch.on_target), default=0)
    bits += cancelled_bits(problem, [touch.x for touch in touches if touch.on_target])
    for sign in (1, -1) if touches else ():  # that of the error at the first point
        reference = Reference(bits, sign, touches)
        with suppress(Singular):
            ball = reference.floor(problem.target, problem.weight, space.rivals)
            if ball > 0:
                return safe_floor(ball, reference)
    return LowerBound(fmpq(0))


def _as_written(problem: Problem, touch: Touch) -> Touch:
    """A lower bound may use no point past an irrational end."""
    inside = problem.inside if touch.on_target else problem.inside_class
    return Touch(inside(touch.x), touch.on_target)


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
    return p.on(problem.window) if is_in_class(p, problem.class_) else None


class Regime:
    """One way to find the best member. It answers None to a question that it leaves to the next."""

    def error_beside(self, space: Space, goal: fmpq, digits: int) -> fmpq | None:
        """About the best error, closely enough to compare it with the goal."""
        return None

    def draft(self, space: Space, digits: int) -> Approximant | None:
        """The best member with nothing proved, if that is quicker to find."""
        return None

    def approximant(self, space: Space, digits: int) -> Approximant | None:
        """A member, with its error and a lower bound proved."""
        return None

    def is_final(self, found: Approximant, space: Space, digits: int) -> bool:
        """Whether this member is good enough to spare the dearer regimes."""
        return True


class Itself(Regime):
    """For a target that is a member."""

    def __init__(self, p: Poly) -> None:
        self._p = p

    def error_beside(self, space: Space, goal: fmpq, digits: int) -> fmpq:
        return fmpq(0)

    def approximant(self, space: Space, digits: int) -> Approximant:
        return Approximant(self._p, fmpq(0), Bound(fmpq(0)), LowerBound(fmpq(0)))


class CutSeries(Regime):
    """For a target with many waves. The member is only near the best."""

    def approximant(self, space: Space, digits: int) -> Approximant | None:
        series = scaled_series(space, digits, degree=space.degree)
        return series.approximant(space.degree) if series else None


class CorrectedSeries(Regime):
    """For a target with many waves that stays clear of its bound. The member is the best."""

    def __init__(self) -> None:
        self._series: dict[fmpq | None, ScaledSeries | None] = {}  # for each goal, or else for a degree

    def series_for(self, space: Space, goal: fmpq, digits: int) -> ScaledSeries | None:
        if goal not in self._series:
            self._series[goal] = scaled_series(space, digits, goal=goal)
        return self._series[goal]

    def _corrected(self, space: Space, digits: int, goal: fmpq | None = None) -> Corrected | None:
        if space.degree <= LONG:  # an exchange is then as quick as the series
            return None
        if goal is not None:
            self.series_for(space, goal, digits)
        elif not self._series:
            self._series[None] = scaled_series(space, digits, degree=space.degree)
        *_, latest = self._series.values()
        return corrected(latest, space, digits) if latest else None

    def error_beside(self, space: Space, goal: fmpq, digits: int) -> fmpq | None:
        found = self._corrected(space, digits, goal)
        return found.error if found else None

    def draft(self, space: Space, digits: int) -> Approximant | None:
        found = self._corrected(space, digits)
        return found and _drafted(found.finished(digits), space)

    def approximant(self, space: Space, digits: int) -> Approximant | None:
        found = self._corrected(space, digits)
        return found and _proved(found.finished(digits), space, digits)

    def is_final(self, found: Approximant, space: Space, digits: int) -> bool:
        return _is_closed(found, digits)

    def floor(self, space: Space, digits: int) -> LowerBound | None:
        found = self._corrected(space, digits)
        return found and _floor_at(space, found.touches(), found.error, digits)


class ExchangeInDoubles(Regime):
    """The exchange wherever doubles can see the error."""

    def __init__(self, continuation: Continuation) -> None:
        self._continuation = continuation

    def error_beside(self, space: Space, goal: fmpq, digits: int) -> fmpq | None:
        """None if doubles do not show on which side of the goal the error lies. They need not settle."""
        continuation, degree = self._continuation, space.degree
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
            return at_most if at_most <= goal or not space.problem.is_proved else None
        attempt = continuation.unsettled.get(degree)
        if attempt is None or not attempt.is_visible:
            return None
        at_least = continuation.error(attempt.fit.level)
        return at_least if at_least > goal else None

    def draft(self, space: Space, digits: int) -> Approximant | None:
        outcome = self._continuation.solve(space.degree)
        finished = outcome and finish(outcome, digits)
        return finished and _drafted(finished, space)

    def approximant(self, space: Space, digits: int) -> Approximant | None:
        outcome = self._continuation.solve(space.degree)
        if outcome is None and not space.problem.is_proved:  # its own rounding is all that is left
            outcome = self._continuation.best_below(space.degree)
        found = outcome and _from_exchange(outcome, space, digits)
        if found or self._is_mendable(space):
            return found
        return CutSeries().approximant(space, digits) or self._of_lower_degree(space, digits)

    def is_final(self, found: Approximant, space: Space, digits: int) -> bool:
        return _is_closed(found, digits) or not self._is_mendable(space)

    def _is_mendable(self, space: Space) -> bool:
        """Whether a failure of doubles is worth an exchange in balls."""
        return space.dimension <= _MOST_IN_BALLS or self._continuation.is_in_noise(space.degree)

    def _of_lower_degree(self, space: Space, digits: int) -> Approximant | None:
        if space.degree in self._continuation.settled:
            # It is a degenerate degree, which gains nothing over the last.
            self._continuation.solve(space.degree - space.step)
        below = self._continuation.best_below(space.degree - space.step)
        found = below and _from_exchange(below, space, digits)
        return found and found._replace(floor=_rounded(self.floor(space), digits))

    def floor(self, space: Space) -> LowerBound | None:
        """A rough lower bound, from whatever reference this degree has reached so far."""
        continuation = self._continuation
        outcome = continuation.solve(space.degree) or continuation.unsettled.get(space.degree)
        if outcome is None or not outcome.is_visible:
            return lower_bound(space, [], 0)
        return _floor_at(space, outcome.fit, continuation.error(outcome.fit.level), _ROUGH_DIGITS)


class ExchangeInBalls(Regime):
    """The exchange for errors far below the last bit of a double, and members that are huge off the target.

    It answers every question.
    """

    def __init__(self, continuation: Continuation) -> None:
        self._continuation = PreciseContinuation(continuation)
        self.exchanges = self._continuation.exchanges

    def error_beside(self, space: Space, goal: fmpq, digits: int) -> fmpq:
        if lower := self._continuation.meets_on_the_way(space.degree, digits, goal):
            return _extrapolated(lower, space.degree)
        # Once the goal is bracketed, no higher degree will start from this one.
        is_bracketed = any(other.is_rough and other.level <= goal for other in self.exchanges.values())
        exchange = self._continuation.at(space.degree, digits)
        may_skip = is_bracketed or not needs_continuation(space)
        if may_skip and exchange.first_level() > goal * (_TIE if is_bracketed else _FAR_ABOVE):
            return exchange.level
        exchange.run(
            lambda level, excess: (
                (exchange.is_rough or (is_bracketed and level > goal)) and not _may_tie(level, excess, goal)
            )
        )
        is_settled = exchange.is_rough or exchange.excess < exchange.level or exchange.level > goal
        return exchange.level if is_settled else exchange.error

    def draft(self, space: Space, digits: int) -> Approximant | None:
        exchange = self._continuation.refined(space.degree, digits)
        return _drafted(exchange.finished(), space) if exchange.is_level else None

    def approximant(self, space: Space, digits: int) -> Approximant:
        problem = space.problem
        for _ in range(_MOST_ATTEMPTS):
            exchange = self._continuation.refined(space.degree, digits)
            seen = len(problem.landmarks)
            if exchange.is_level:
                found = _proved(exchange.finished(), space, digits)
            else:
                found = with_error(problem, Approximant(exchange.member(), exchange.error), digits)
            is_close = found.error <= exchange.level * (1 + power_of_ten(-digits) / 2)
            if is_close or len(problem.landmarks) == seen:
                break
            exchange.look_again()
        return found._replace(floor=found.floor or _floor_of(exchange, digits))


class BestMembers:
    """The best members of one problem, at degrees of the parity of `degree`. Each builds on the last."""

    def __init__(self, problem: Problem, degree: int, digits: int) -> None:
        self.problem, self.digits = problem, digits
        self.continuation = Continuation(problem, degree)
        self._doubles, self._balls = ExchangeInDoubles(self.continuation), ExchangeInBalls(self.continuation)
        self._corrected = CorrectedSeries()
        self._approximants: dict[int, Approximant] = {}

    def _regimes(self, degree: int) -> list[Regime]:
        """Those that apply at this degree, from the cheapest to the dearest."""
        if (itself := exact_member(self.problem, degree)) is not None:
            return [Itself(itself)]
        regimes: list[Regime] = [CutSeries()] if degree > LONGEST_EXCHANGED else []
        return [*regimes, self._corrected, self._doubles, self._balls]

    def series_for(self, goal: fmpq) -> ScaledSeries | None:
        """The target's series, if it oscillates, with the accuracy that this goal needs."""
        return self._corrected.series_for(Space(self.problem, self.continuation.first), goal, self.digits)

    def degree_near(self, goal: fmpq) -> int | None:
        """A degree just below the least for this goal, if a search from there will need no exchange."""
        if (series := self.series_for(goal)) is None:
            return None
        first, step = self.continuation.first, self.continuation.step
        space = Space(self.problem, first + max(series.least_needed(goal) - first, 0) // step * step)
        return space.degree if self._corrected.error_beside(space, goal, self.digits) else None

    def error_beside(self, degree: int, goal: fmpq) -> fmpq:
        """About the best error, closely enough to compare it with the goal."""
        space = Space(self.problem, degree)
        errors = (regime.error_beside(space, goal, self.digits) for regime in self._regimes(degree))
        return next(error for error in errors if error is not None)

    def member(self, degree: int) -> tuple[Poly, fmpq]:
        """The best member and about its error, for a caller that will prove what it makes of them."""
        space = Space(self.problem, degree)
        for regime in self._regimes(degree):
            if draft := regime.draft(space, self.digits):
                return draft.polynomial, draft.expected
        found = self.approximant(degree)
        return found.polynomial, found.error

    def approximant(self, degree: int) -> Approximant:
        """A member, with its error and a lower bound proved."""
        if degree not in self._approximants:
            space, answers = Space(self.problem, degree), []
            for regime in self._regimes(degree):
                if found := regime.approximant(space, self.digits):
                    answers.append(found)
                    if regime.is_final(found, space, self.digits):
                        break
            self._approximants[degree] = least = min(answers, key=lambda answer: answer.error)
            if self.problem.is_proved:
                self.problem.announce(degree, least.error, is_proved=True)
        return self._approximants[degree]

    def floor(self, degree: int) -> LowerBound | None:
        """A lower bound from whatever reference this degree has reached so far."""
        if degree in self._approximants:
            return self._approximants[degree].floor
        if degree in self._balls.exchanges:
            return _floor_of(self._balls.exchanges[degree], self.digits)
        space = Space(self.problem, degree)
        return self._corrected.floor(space, self.digits) or self._doubles.floor(space)


def _drafted(finished: Finished, space: Space) -> Approximant:
    return Approximant(space.shortened(finished.polynomial, finished.clearance), finished.error)


def _from_exchange(outcome: Outcome, space: Space, digits: int) -> Approximant | None:
    """The exchange may be of a lower degree than the space, and its reference then proves nothing."""
    if (finished := finish(outcome, digits)) is None:
        return None
    if outcome.degree < space.degree:
        return _proved(finished._replace(reference=[]), outcome.fit.programme.space, digits)
    return _proved(finished, space, digits)


def _proved(finished: Finished, space: Space, digits: int) -> Approximant:
    problem, p = space.problem, _drafted(finished, space).polynomial
    member, bound = space.member(p), None
    if member is None:
        p = space.settled(p, finished.clearance)
    elif problem.is_proved:
        bound = prove_error(problem, p, digits, finished.error)
    found = with_error(problem, Approximant(p, finished.error, bound, member=member), digits)
    return found._replace(
        floor=_rounded(_floor_at(space, finished.reference, finished.error, digits), digits)
    )


def _is_closed(found: Approximant, digits: int) -> bool:
    """Whether the error and its lower bound, if it can have one, agree to the digits asked for."""
    return found.floor is None or found.error <= found.floor.value * (1 + power_of_ten(-digits))


def _floor_at(space: Space, reference: list[Touch] | Iterate, error: fmpq, digits: int) -> LowerBound | None:
    """With the bits that these digits need. The terms cancel, and two close points have large ones."""
    if isinstance(reference, Iterate):
        if can_wind(reference, digits) and (found := winding_floor(reference, digits)):
            return found
        reference = touches_of(reference.programme, reference.points)
    problem, touches = space.problem, reference
    closest = min((b.x - a.x for a, b in pairwise(touches)), default=fmpq(1))
    crowding = max(-log2(closest / max(map(abs, problem.window)) * len(touches) ** 2 * 4), 0)
    bits = max(log2(problem.size / error), 0) + crowding + bits_for(digits + 2) + _SPARE_BITS
    return lower_bound(space, touches, bits)


def _may_tie(level: fmpq, excess: fmpq, goal: fmpq) -> bool:
    """Whether the best error could lie on either side of the goal."""
    return level / _TIE <= goal <= level + excess


def _extrapolated(exchange: PreciseExchange, degree: int) -> fmpq:
    """About the error at a higher degree, if it falls geometrically. It is at most the exchange's own."""
    bits = max(log2(exchange.problem.size / exchange.error), 0) * (degree - exchange.space.degree)
    return exchange.error * power_of_two(-(bits // max(exchange.space.degree, 1)))


def _floor_of(exchange: PreciseExchange, digits: int) -> LowerBound | None:
    if not exchange.level:
        return lower_bound(exchange.space, [], 0)
    return _rounded(_floor_at(exchange.space, exchange.touches(), exchange.level, digits), digits)


def best(problem: Problem, degree: int, digits: int) -> Approximant:
    return BestMembers(problem, degree, digits).approximant(degree)


def bracketed_darlington(problem: Problem, degree: int, digits: int) -> Approximant:
    """Darlington's polynomial, and the lower bound from the alternating extrema of its error."""
    approximant = darlington(problem, degree, digits)
    exchange = PreciseExchange(problem, degree, digits)
    error = estimate_error(problem, approximant.polynomial, 1, approximant.expected)
    exchange.start_from(approximant.polynomial, error or approximant.expected)
    exchange.run(lambda level, excess: True)
    return approximant._replace(floor=_floor_of(exchange, digits))
