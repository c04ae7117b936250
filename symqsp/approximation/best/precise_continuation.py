"""Continuation in the degree for the exchange in balls. It takes over where doubles stop."""

from flint import fmpq

from ...numeric.rationals import natural_log
from ...numeric.sampling import Vector
from .continuation import GROWTH, Continuation
from .precise import PreciseExchange
from .programme import Programme
from .spaces import Space

_FIRST_DIGITS = 8  # that an exchange finds before it takes up more
_LAST_STRIDE = 1.3  # a stride may be this much longer, if that saves an exchange
_LEAST_STEPS = 4  # that are never too long a stride


def needs_continuation(space: Space) -> bool:
    """Whether the class binds the member off the target, where nothing foretells its share of the points."""
    if space.has_tails:
        return True
    covered = sum(part.radius for part in space.target_parts())
    whole = space.window.radius if space.parity is None else space.window.radius / 2
    return bool(space.problem.conditions()) and covered < whole


class PreciseContinuation:
    """The `exchanges` of one problem in balls. Each starts from the nearest degree that is known."""

    def __init__(self, doubles: Continuation) -> None:
        self._doubles, self._problem = doubles, doubles.problem
        self.exchanges: dict[int, PreciseExchange] = {}

    def at(self, degree: int, digits: int) -> PreciseExchange:
        """One that has its first reference. It aims at only the first few digits, until it is `refined`."""
        if degree not in self.exchanges:
            self.meets_on_the_way(degree, digits, fmpq(0))
            self._start(degree, digits)
        return self.exchanges[degree]

    def refined(self, degree: int, digits: int) -> PreciseExchange:
        exchange = self.at(degree, digits)
        if digits > exchange.digits:
            exchange.run()
            exchange.aim_at(digits)
        exchange.run()
        return exchange

    def meets_on_the_way(self, degree: int, digits: int, goal: fmpq) -> PreciseExchange | None:
        """Solve the lower degrees that this one must start from. The first that meets the goal ends that."""
        while needs_continuation(Space(self._problem, degree)):
            self._doubles.approach_noise(degree)
            below = sorted(known for known in self._levels() if known <= degree)
            if not below or degree <= self._reach(below, _LAST_STRIDE):
                break
            if (reach := self._reach(below)) in self.exchanges:
                break
            exchange = self._start(reach, digits)
            exchange.run_roughly()
            if exchange.error <= goal:
                return exchange
        return None

    def _levels(self) -> dict[int, fmpq]:
        """Those of the degrees whose references are good starts."""
        doubles = self._doubles
        levels = {degree: doubles.error(outcome.fit.level) for degree, outcome in doubles.settled.items()}
        return levels | {degree: each.level for degree, each in self.exchanges.items() if each.is_rough}

    def _reach(self, known: list[int], strides: float = 1) -> int:
        """The highest degree to start from the last of these. Growth is limited in the error's bits too."""
        levels, step, last = self._levels(), self._doubles.step, known[-1]
        stride = GROWTH * last
        before = next((degree for degree in reversed(known) if levels[degree] > 4 * levels[last]), None)
        if before is not None:
            rate = natural_log(levels[before] / levels[last]) / (last - before)
            stride = min(stride, GROWTH * natural_log(self._problem.size / levels[last]) / rate)
        return last + step * max(int(strides * stride) // step + 1, _LEAST_STEPS)

    def _places(self, degree: int) -> Vector:
        if degree in self.exchanges and self.exchanges[degree].is_rough:
            return self.exchanges[degree].places
        return self._doubles.settled[degree].peaks.places

    def _start(self, degree: int, digits: int) -> PreciseExchange:
        exchange = PreciseExchange(self._problem, degree, min(digits, _FIRST_DIGITS))
        levels = self._levels()
        known, must_scale = sorted(levels), needs_continuation(exchange.space)
        if degree in self._doubles.settled:
            exchange.start_at(self._doubles.settled[degree].fit)
        elif known and (must_scale or degree <= self._reach(known)):
            # An even target gains only at every other degree, so those of one parity are alike.
            nearest = min(
                known, key=lambda other: abs(other - degree) + _LEAST_STEPS * ((other - degree) % 2)
            )
            is_alike = nearest in self.exchanges and (nearest - degree) % 2 == 0
            programme = Programme(exchange.space, self._doubles.panels)
            exchange.start_near(
                self._places(nearest), levels[nearest], programme, or_afresh=not (must_scale or is_alike)
            )
        self.exchanges[degree] = exchange
        return exchange
