"""Continuation in the degree: each exchange starts from the reference of a nearby degree.

The member then never strays far from its class, so doubles hold throughout. The way up also shows the
trend of the error, so a search for the least degree costs little more than its last exchange. A target
with many waves needs no way up, since its series shows that trend.
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from flint import fmpq

from ...kernel.limits import within
from ...numeric.rationals import to_rational
from ..panels import Panels, panels_of
from ..problem import Problem
from . import starts
from .exchange import NOISE_MARGIN, Outcome, exchange
from .levelling import Iterate
from .plateaus import plateau_end
from .programme import Programme
from .scaled import series_at_hand
from .spaces import Space

ROUGH = 0.125  # the tolerance of an exchange that is only a start for the next
GROWTH = 0.6  # of the degree in one step; a longer step needs more rounds than it saves
_LEAP = 64  # the same, where references scale exactly
_EXACT = 2.0**-6  # an excess, beside the level, that a scaled reference must stay below for that
_NEARBY = 0.05  # a share of the degree
_OFF_TREND = 0.5  # of the fall in the error's logarithm that the trend foretells
_MANY_RIPPLES = 500  # below this, leaps save next to nothing
_NEAR_NOISE = 2.0**22  # times the noise; from such a level, one stride in balls goes well past it
_ROUNDS = 80  # a good start needs about 5, and a cold one about 30
_SMALL_ROUNDS = 50_000  # over the number of ripples: more rounds where they are cheap
_FLAT = 0.5  # an error that falls by less than this factor may be on a plateau
_FIRST_LOOK = (0, 2, 4)  # steps from the first degree
_FIRST_GUESS = 2.0**-6  # the first guess of an error, beside the target's size
_MOST_FAILURES = 8  # in one continuation
_FEW_RIPPLES = 200  # below this, a round's time is Python's, and no longer falls
_PLAIN = fmpq(1, 2**38)  # an error, beside the target's size, that is well above the noise at any degree


class Continuation:
    """The exchanges of one problem in doubles, at the degrees `first`, `first` + `step`, and so on.

    `settled` holds those whose error doubles can see. `in_noise` is the lowest whose error is lost in the
    noise; no higher degree is tried.
    """

    def __init__(self, problem: Problem, degree: int, announces: bool = True) -> None:
        space = Space(problem, degree)
        self.problem, self._announces = problem, announces
        self._window = space.window
        self.step, self.first = space.step, degree % space.step
        self.settled: dict[int, Outcome] = {}
        self.unsettled: dict[int, Outcome | None] = {}
        self.in_noise: Outcome | None = None
        self.plateau_end = 0  # a degree below which the error hardly falls
        self.scales_exactly = False  # whether the last reference that was scaled far needed no exchange
        self._has_started_cold = False

    @cached_property
    def panels(self) -> Panels:
        return panels_of(self.problem, self._window, by_series=self._has_started_cold)

    def error(self, amount: float) -> fmpq:
        """A level or an excess, in the target's own units."""
        return to_rational(amount) * self.panels.error_unit

    def solve(self, degree: int, tolerance: float = ROUGH) -> Outcome | None:
        """None if doubles cannot see the error, or the exchange does not settle."""
        within("search", Space(self.problem, degree).dimension, "the number of coefficients to optimise")
        with np.errstate(all="ignore"):
            if degree not in self.settled and not self._continue_to(degree):
                return None
            known = self.settled[degree]
            if known.excess > tolerance * known.fit.level:
                found = exchange(known.advanced(), tolerance, _ROUNDS)
                self.settled[degree] = min(known, found, key=lambda outcome: outcome.excess)
        return self.settled[degree]

    def first_index(self, error_at: Callable[[int], fmpq], goal: fmpq) -> int:
        """Where a search for the goal should start: past any plateau, which the lowest degrees show."""
        if any(error_at(index) <= goal for index in _FIRST_LOOK):
            return 0
        return max(self.plateau_end - self.first, 0) // self.step

    def is_in_noise(self, degree: int) -> bool:
        return self.in_noise is not None and degree >= self.in_noise.degree

    def approach_noise(self, degree: int) -> None:
        """For a degree in the noise, settle a lower one whose error is nearly as small as doubles see.

        Past the plateau of a wave, one stride can take the error all the way there.
        """
        while self.in_noise and self.is_in_noise(degree) and self.settled:
            known, unseen = max(self.settled), self.in_noise.degree
            fit, middle = self.settled[known].fit, self._offered((known + unseen) // 2)
            if fit.level < _NEAR_NOISE * fit.noise or not known < middle < unseen:
                return
            if self.solve(middle) is None and not self.is_in_noise(middle):
                return

    def best_below(self, degree: int) -> Outcome | None:
        """The settled exchange of highest degree, up to this one."""
        if self.is_in_noise(degree):
            return self.in_noise
        return self.settled.get(max((known for known in self.settled if known <= degree), default=-1))

    def starts_cold(self, degree: int) -> bool:
        """Whether the target's series shows that this degree is past its waves, with an error in plain sight.

        The extrema of the error then lie much as Chebyshev's points do, so no lower degree need be solved.
        """
        size = self.problem.size
        expansion = series_at_hand(Space(self.problem, degree), size * _PLAIN)
        return expansion is not None and size * _PLAIN < to_rational(expansion.tail(degree)) < size / 10

    def _continue_to(self, degree: int) -> bool:
        """Step towards the degree, by strides that double on success and halve on failure."""
        if degree in self.unsettled or not Space(self.problem, degree).dimension:
            return False
        if not self.settled and not self.in_noise and self.starts_cold(degree):
            self._has_started_cold = True
            self._attempt(degree, None)
            self.unsettled.pop(degree, None)  # a continuation may still reach it
        if not self.settled and not self.in_noise:
            self._attempt(min(degree, self.first + 2 * self.step), None)
        stride, failures = degree, 0
        while degree not in self.settled and not self.is_in_noise(degree):
            known = self._start_for(degree)
            if known is None or failures > _MOST_FAILURES:
                return degree not in self.unsettled and self._attempt(degree, None)
            if known < self.plateau_end <= degree or known < degree < self.plateau_end:
                # On a plateau the references are degenerate, and tell nothing about the next.
                following = self._past_plateau(degree)
                if following in self.unsettled:
                    return False
                if not self._attempt(following, None):
                    failures += 1
                continue
            stride = max(min(stride, self._longest_stride(known), abs(degree - known)), self.step)
            following = known + (stride - stride % self.step) * (1 if degree > known else -1)
            if self._attempt(following, self.settled[known]) or self.is_in_noise(degree):
                stride *= 2
            elif abs(following - known) > self.step:
                stride //= 2
                failures += 1
            elif not self._attempt(following, None):
                failures = _MOST_FAILURES + 1
        return degree in self.settled

    def _past_plateau(self, highest: int) -> int:
        """The first degree past the plateau at which no cold start has failed yet; or else `highest`."""
        degree = min(highest, self._offered(self.plateau_end))
        while degree in self.unsettled and degree < highest:
            degree = min(highest, self._offered(degree + self._least_stride()))
        return degree

    def _offered(self, degree: int) -> int:
        """The next degree of the right parity, from this one up."""
        return degree + (self.first - degree) % self.step

    def _start_for(self, degree: int) -> int | None:
        """The nearest settled degree. Going down is safe only for a short way, as the base stays behind."""
        usable = [known for known in self.settled if known - degree <= self._longest_stride(known) // 4]
        return min(usable, key=lambda known: abs(known - degree), default=None)

    def _least_stride(self) -> int:
        """Past the plateau of a wave of frequency n, the error falls on the scale of n^(1/3) degrees."""
        return 2 * self.step + int(2 * self.plateau_end ** (1 / 3))

    def _rate(self, known: int) -> float:
        """How much the logarithm of the error fell for each degree, on the way to this one."""
        # Where references scale exactly, nearby levels differ by less than their own errors.
        limit = known * (1 - _NEARBY) if self.scales_exactly else known
        before = max((degree for degree in self.settled if degree < limit), default=None)
        if before is None:
            return 0
        return max(math.log(self.settled[before].fit.level / self.settled[known].fit.level), 0) / (
            known - before
        )

    def _foreseen(self, known: Iterate, degree: int) -> float:
        """The level at this degree, if it goes on falling as it did."""
        own = known.programme.space.degree
        return known.level * math.exp(-self._rate(own) * (degree - own))

    def _longest_stride(self, known: int) -> int:
        growth = _LEAP if self.scales_exactly else GROWTH
        stride = max(int(growth * (known - self.plateau_end)), self._least_stride())
        rate = self._rate(known)
        if not rate:
            return stride
        # An exchange that starts far below the noise loses its way.
        fit = self.settled[known].fit
        return int(min(stride, math.log(fit.level / fit.floor_noise) / rate))

    def _attempt(self, degree: int, known: Outcome | None) -> bool:
        """One exchange, from a known reference or else from a cold start. True if its error is seen."""
        programme = Programme(Space(self.problem, degree), self.panels)
        if known is None:
            fit = starts.cold(programme)
        else:
            fit = starts.scaled(known.peaks.places, known.fit.base, programme)
        if fit is None:
            if known is None:
                self.unsettled[degree] = None
            return False
        if not programme.space.has_tails and not fit.level > NOISE_MARGIN * fit.noise:
            fit = Iterate(
                fit.nodes, fit.base, _FIRST_GUESS if known is None else self._foreseen(known.fit, degree)
            )
        found = self._exchanged(fit, known)
        if not found.is_settled:
            if known is None:
                self.unsettled[degree] = found
            return False
        if found.is_visible:
            self._keep(found)
        elif not self.is_in_noise(degree):
            self.in_noise = found
        return found.is_visible

    def _exchanged(self, fit: Iterate, known: Outcome | None) -> Outcome:
        """A reference that scales exactly is as level at a nearby degree, which then needs no search."""
        programme = fit.programme
        change = 0 if known is None else abs(programme.space.degree / max(known.degree, 1) - 1)
        if known is not None and self.scales_exactly and change < _NEARBY:
            found = Outcome(fit, known.excess**2 / known.fit.level, True, fit.points)
            if found.is_visible and not fit.is_forced and self._follows_trend(fit, known):
                return found
        found = exchange(fit, ROUGH, _ROUNDS + _SMALL_ROUNDS // (programme.ripples + _FEW_RIPPLES))
        if change >= _NEARBY and programme.ripples > _MANY_RIPPLES:
            is_level = found.is_settled and found.rounds == 1 and found.excess < _EXACT * found.fit.level
            self.scales_exactly = is_level
        return found

    def _follows_trend(self, fit: Iterate, known: Outcome) -> bool:
        """The level is far below the trend if the reference does not scale, as where parity matters."""
        expected = math.log(self._foreseen(known.fit, fit.programme.space.degree) / known.fit.level)
        allowed = _OFF_TREND * abs(expected) + (known.excess + 2 * fit.noise) / known.fit.level
        return bool(abs(math.log(fit.level / known.fit.level) - expected) <= allowed)

    def _keep(self, found: Outcome) -> None:
        lowest = min((known.fit.level for known in self.settled.values()), default=0)
        self.settled[found.degree] = found
        if found.fit.level > _FLAT * lowest and found.rounds:
            self.plateau_end = max(self.plateau_end, plateau_end(found.fit))
        if self._announces and found.degree == max(self.settled):
            self.problem.announce(found.degree, self.error(found.fit.level + found.excess), is_proved=False)
