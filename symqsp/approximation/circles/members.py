"""The best members of gqsp, degree by degree, and the search for the least degree that reaches a goal."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np
from flint import fmpq

from ...kernel.arithmetic.circle import CirclePoly
from ...kernel.arithmetic.poly import Poly
from ...kernel.limits import in_force
from ...kernel.progress import labelled
from ...kernel.proofs.duals import DualWeights, WeightedPoints
from ...numeric.rationals import round_nearest, to_float, to_rational
from ...numeric.sampling import Vector, as_terms
from ..degrees import MOST_EXTRA, first_to_reach
from .cones import Complexes
from .error_bounds import MOST_DIGITS, by_segments
from .exchange import RESOLUTION, ConeExchange
from .found import ErrorFloor, Found, into_class, proved_floor, rounded, rounding_unit
from .problem import CircleProblem
from .samples import CircleSamples, Invariance

_EVERY_DEGREE = 600  # unknowns, past which a trial is so dear that degrees are tried in steps
_STEP = 0.01  # of such a degree, to the next
_PAST_LEAST_SQUARES = 1.5  # times their degree, by which the best error is as small as theirs
_TRUSTED = 10 * RESOLUTION  # of the target's size: the least goal that doubles are asked to reach
_FIRST_GUESS = 1e-6  # of the target's size, for an error of which nothing is known
_FAR_BELOW = 30  # a factor; the trend needs no more of a trial that is this far below the goal
_TIE = 1e-6  # a relative distance from the goal, within which a proof might fall on either side
_WIDE_GAP = 0.2  # where the bounds are further apart, the lower one is the nearer to the truth
# A round costs the cube of the number of unknowns. These are the most that are spent on one degree.
_WORK_FOR_A_DEGREE, _WORK_ON_A_TIE, _WORK_FOR_A_GOAL = 2e9, 1.2e9, 2e8
_MOST_ROUNDS = 16
_PATIENCE = 4  # rounds in which the gap must halve
_DUAL_BITS = 160
_DOUBLE_DIGITS = 17


class _PastReach(Exception):
    """The highest degree that may be tried misses the goal."""


def reach(problem: CircleProblem, has_symmetry: bool = True) -> int:
    """The highest degree that the limit on the real unknowns of a cone programme allows."""
    count = in_force.get()["cone"] // (1 if has_symmetry else 2)
    return (count - 1) // 2 if problem.lowest_power is None else problem.lowest_power + count - 1


class ConeMembers:
    """Goals and results are in the units of the target as written. No degree above `highest` is tried."""

    def __init__(self, problem: CircleProblem, highest: int | None = None) -> None:
        self.problem, self._samples = problem, CircleSamples(problem)
        self._unit = self._samples.error_unit / problem.scale
        self._exchanges: dict[int, ConeExchange] = {}
        self._degrees = []  # that a search may try
        self.reach = reach(problem, self._samples.symmetry is not Invariance.NONE)
        degree, highest = problem.first_degree, self.reach if highest is None else min(highest, self.reach)
        while degree < highest:
            self._degrees.append(degree)
            is_cheap = self._samples.unknowns(problem.powers(degree)) < _EVERY_DEGREE
            degree += 1 if is_cheap else max(int(degree * _STEP), 1)
        self._degrees += [highest] if highest >= problem.first_degree else []

    def resolves(self, error: fmpq) -> bool:
        """Whether doubles can follow an error this small."""
        return to_float(error / self._unit) >= _TRUSTED * self._samples.size

    def _level(self, goal: fmpq) -> float:
        return min(max(to_float(goal / self._unit), _TRUSTED * self._samples.size), 1 / RESOLUTION)

    def _exchange(self, degree: int, guess: float) -> ConeExchange:
        if degree not in self._exchanges:
            self._exchanges[degree] = ConeExchange(self._samples, self.problem.powers(degree), guess)
        return self._exchanges[degree]

    def _search(self, estimate: Callable[[ConeExchange], float], level: float, start: int) -> int | None:
        """The index of the first degree whose estimate is within the level; None if none in reach has one."""

        @cache
        def error_at(index: int) -> fmpq:
            last = len(self._degrees) - 1
            if index > last:
                if last < 0 or error_at(last) > to_rational(level):
                    raise _PastReach
                return error_at(last)
            with labelled(f"trying degree {self._degrees[index]}"):
                return to_rational(estimate(self._exchange(self._degrees[index], level)))

        with suppress(_PastReach):
            return first_to_reach(error_at, to_rational(level), start)
        return None

    def rule_out(self, goal: fmpq) -> int | None:
        """Least squares rule out the degrees before this index, or for None all that are in reach."""
        return self._search(ConeExchange.least_squares, self._level(goal), 0)

    def may_beat(self, error: fmpq) -> bool:
        """Whether some degree in reach may have a smaller error."""
        return self.resolves(error) and self.rule_out(error) is not None

    def least_degree(self, goal: fmpq) -> int | None:
        """As doubles show it. None if it is out of reach."""
        level = self._level(goal)

        def estimate(exchange: ConeExchange) -> float:
            rounds = _rounds(exchange, _WORK_ON_A_TIE, 2)
            while exchange.lower <= level * (1 + _TIE) and exchange.upper > level * (1 - _TIE):
                if exchange.rounds >= rounds:
                    break
                exchange.refine(level / _FAR_BELOW)
            if not exchange.rounds:  # least squares have ruled it out, but give no trend
                exchange.refine()
            middle = exchange.lower * (1 + min(exchange.gap, _WIDE_GAP) / 2) or exchange.upper
            if exchange.upper > level * (1 - _TIE):
                return max(middle, level * (1 + _TIE))
            return min(max(middle, level / _FAR_BELOW), exchange.upper)

        start = self.rule_out(goal)
        index = None if start is None else self._search(estimate, level, start)
        return None if index is None or not self.resolves(goal) else self._degrees[index]

    def for_goal(self, goal: fmpq, digits: int) -> Found | None:
        """The best member of the least degree. None if that is out of reach."""
        first = self.least_degree(goal)
        if first is None:
            return None
        for degree in self._degrees[self._degrees.index(first) :][:MOST_EXTRA]:
            exchange = self._exchange(degree, self._level(goal))
            _polish(
                exchange, digits, _rounds(exchange, _WORK_FOR_A_GOAL, 1), self._level(goal) / _FAR_BELOW**2
            )
            found = self._proved(degree, degree, max(digits, round(-np.log10(_TIE))))
            if found.bound.error <= goal:
                return found._replace(floor=self.floor_above(goal))
        return None

    def for_degree(self, degree: int, digits: int) -> Found:
        """The best member. If that is out of reach, or finer than doubles, it is one of a lower degree."""
        solved, self._exchanges = min(degree, self.reach), {}
        if self._samples.unknowns(self.problem.powers(solved)) > _EVERY_DEGREE:
            index = self.rule_out(fmpq(0))
            if index is not None:
                solved = min(solved, math.ceil(self._degrees[index] * _PAST_LEAST_SQUARES))
        guess = _FIRST_GUESS * self._samples.size
        exchange = self._exchanges[solved] = ConeExchange(self._samples, self.problem.powers(solved), guess)
        _polish(exchange, digits, _rounds(exchange, _WORK_FOR_A_DEGREE, 3), 0.0)
        found = self._proved(solved, degree, digits)
        return found._replace(floor=self._floor(degree, digits)) if solved == degree else found

    def _proved(self, solved: int, degree: int, digits: int) -> Found:
        """The member that was solved for, as one of a degree that may be higher."""
        problem, exchange, size = self.problem, self._exchanges[solved], self._samples.size
        expected = to_rational(max(exchange.upper, RESOLUTION * size / 1000)) * self._samples.error_unit
        unit = rounding_unit(problem, degree, expected, min(digits, MOST_DIGITS))
        terms = self._samples.restored(exchange.coefficients, exchange.powers)
        real, imag = (Poly(as_terms(part, self._samples.unit)) for part in (terms.real, terms.imag))
        p, lowest = rounded(CirclePoly(real, imag, exchange.powers.start), unit), problem.powers(degree).start
        member = into_class(problem, CirclePoly.of(p.terms(lowest), lowest), unit)
        return Found(degree, member, by_segments(problem, member.polynomial, digits, expected).bound, None)

    def floor_above(self, goal: fmpq) -> ErrorFloor | None:
        """At the highest degree that is proved to miss the goal, among those that were tried."""
        level = to_float(goal / self._unit)
        missing = sorted(
            (degree for degree, each in self._exchanges.items() if each.lower > level), reverse=True
        )
        floors = (self._floor(degree, MOST_DIGITS) for degree in missing[:MOST_EXTRA])
        return next((floor for floor in floors if floor.value > goal), None)

    def _floor(self, degree: int, digits: int) -> ErrorFloor:
        weights, problem = self._exchanges[degree].weights, self.problem
        if weights is not None:
            on_target = self._points(weights.arc_angles, weights.on_arcs)
            proof = DualWeights(_DUAL_BITS, on_target, self._points(weights.bound_angles, weights.on_bound))
            return proved_floor(problem, degree, proof, digits)
        return ErrorFloor(degree, fmpq(0))

    def _points(self, angles: Vector, weights: Complexes) -> WeightedPoints:
        exact, weights = self._samples.all_round(angles, weights)
        real, imag = ([_short(w) for w in part.tolist()] for part in (weights.real, weights.imag))
        return WeightedPoints(exact, real, imag)


def _short(double: float) -> fmpq:
    return round_nearest(fmpq(*double.as_integer_ratio()), _DOUBLE_DIGITS)


def _rounds(exchange: ConeExchange, work: float, fewest: int) -> int:
    return max(fewest, min(int(work / exchange.unknowns**3), _MOST_ROUNDS))


def _polish(exchange: ConeExchange, digits: int, rounds: int, enough: float) -> None:
    """Until the bounds agree to these digits, or stall, or the rounds are spent."""
    gaps = []
    while exchange.rounds < rounds and exchange.gap > 10.0 ** -min(digits, MOST_DIGITS) / 4:
        exchange.refine(enough)
        gaps.append(exchange.upper - exchange.lower)
        if exchange.is_resolved or (len(gaps) > _PATIENCE and gaps[-1] > gaps[-1 - _PATIENCE] / 2):
            break
