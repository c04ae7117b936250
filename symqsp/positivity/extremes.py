"""Encloses the least or greatest value of a real polynomial, or modulus of a complex one.

The search locates the extreme, and then proves a bound just beyond it. On an interval it locates by branch
and bound. On the circle it climbs from samples, and starts again from any point that beats its bound.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar, overload

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.grid import ROUGH_BITS
from ..kernel.arithmetic.intervals import Enclosure, Interval, Region
from ..kernel.arithmetic.numbers import floor_log10, log2, power_of_ten, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import grid_bits, is_short_at
from ..kernel.claims.circles import ModulusProof, ModulusRange, Point
from ..kernel.claims.extremes import Maximum, Minimum, Norm, norm_of
from ..kernel.claims.signs import SignProof
from ..kernel.classes import Condition
from ..kernel.errors import Undecided
from ..kernel.records import Claim
from ..numeric.rationals import bits_for, round_to
from .charts import Chart
from .circles import refined_extreme, rounding_bits, sampled_extreme, simpler_points, squared_modulus, top_bit
from .membership import Failure, decide_conditions, decide_modulus, fell_short, meets

Place = TypeVar("Place")
Proof = TypeVar("Proof")

# A minimum of 0 has no digits to find. So a minimum is resolved, relative to the polynomial's size, as far as
# the coefficients are written, but always to the first of these and never beyond the second.
_LEAST_RESOLUTION, _MOST_RESOLUTION_BITS = power_of_ten(-30), 4000
# An extreme is tested for being reached exactly only up to these, where the exact test is cheap.
_SIMPLE_VALUE_BITS, _SIMPLE_DEGREE = 64, 200


class Extreme(NamedTuple):
    """The enclosure holds the extreme, and the value `at` a point. `bound` proves its outer end."""

    enclosure: Enclosure
    at: fmpq
    bound: SignProof


class CircleExtreme(NamedTuple):
    """The same for a modulus on the unit circle."""

    enclosure: Enclosure
    at: Point
    bound: ModulusProof


@overload
def enclose_extreme(p: Poly, on: Interval, side: int, digits: int) -> Extreme: ...
@overload
def enclose_extreme(p: CirclePoly, on: None, side: int, digits: int) -> CircleExtreme: ...
def enclose_extreme(
    p: Poly | CirclePoly, on: Interval | None, side: int, digits: int
) -> Extreme | CircleExtreme:
    """The maximum (side 1) or minimum (side -1), to `digits` significant digits.

    A complex polynomial is given no interval. Its least modulus is only bounded, if that is tiny.
    """
    if isinstance(p, CirclePoly):
        return CircleExtreme(*_CircleSearch(p, side, digits).run())
    assert on is not None
    return Extreme(*_IntervalSearch(p, on, side, digits).run())


def range_claims(p: Poly | CirclePoly, on: Interval | None, digits: int) -> list[Claim]:
    """The minimum, the maximum and the norm: of p on the interval, or of |P| on the unit circle."""
    if isinstance(p, CirclePoly):
        inner, outer = (enclose_extreme(p, None, side, digits) for side in (-1, 1))
        norm = outer.enclosure
        return [
            ModulusRange(
                p, inner.enclosure, inner.at, outer.enclosure, outer.at, norm, inner.bound, outer.bound
            )
        ]
    assert on is not None
    low, high = (enclose_extreme(p, on, side, digits) for side in (-1, 1))
    least = Minimum(on, low.enclosure, low.at, p, low.bound)
    greatest = Maximum(on, high.enclosure, high.at, p, high.bound)
    farthest = high if high.enclosure.lower >= -low.enclosure.upper else low
    return [least, greatest, Norm(least, greatest, norm_of(low.enclosure, high.enclosure), farthest.at)]


@dataclass(frozen=True)
class _Estimate(Generic[Place]):
    """An enclosure whose outer end is not yet proved, and the `bits` that its proof should start with."""

    enclosure: Enclosure
    at: Place
    value: fmpq
    bits: int


@dataclass(frozen=True)
class _Counterexample(Generic[Place]):
    """A point that lies beyond the outer end of an estimate."""

    at: Place


class _Search(ABC, Generic[Place, Proof]):
    """The search for a maximum (side 1) or a minimum (side -1)."""

    side: int

    @abstractmethod
    def locate(self) -> _Estimate[Place]:
        """The first estimate."""

    @abstractmethod
    def prove(self, estimate: _Estimate[Place]) -> Proof | _Counterexample[Place]:
        """Decide whether the outer end is a bound."""

    @abstractmethod
    def improve(self, estimate: _Estimate[Place], beyond: Place) -> _Estimate[Place]:
        """A better estimate, from a counterexample. Raises Undecided if there is none."""

    def outer_end(self, estimate: _Estimate[Place]) -> fmpq:
        return estimate.enclosure.upper if self.side > 0 else estimate.enclosure.lower

    def run(self) -> tuple[Enclosure, Place, Proof]:
        estimate = self.locate()
        while True:
            outcome = self.prove(estimate)
            if not isinstance(outcome, _Counterexample):
                return estimate.enclosure, estimate.at, outcome
            estimate = self.improve(estimate, outcome.at)


class _IntervalSearch(_Search[fmpq, SignProof]):
    def __init__(self, p: Poly, on: Interval, side: int, digits: int) -> None:
        self.p, self.on, self.side, self.digits = p, on, side, digits

    def locate(self) -> _Estimate[fmpq]:
        p, side, digits = self.p, self.side, self.digits
        if p.degree == 0:
            value = p(self.on.lower)
            return _Estimate(Enclosure(value, value), self.on.lower, value, ROUGH_BITS)
        chart = Chart(p, self.on)
        x, least, tolerance = locate_minimum(chart, -side, digits)  # of -side p
        value_error = 0 if is_short_at(p, x) else tolerance / 1000
        lower = round_down(least - tolerance, digits + 3)
        upper = round_up(least + value_error, digits + 3)
        is_simple = (
            not value_error and least.height_bits() < _SIMPLE_VALUE_BITS and p.degree <= _SIMPLE_DEGREE
        )
        if is_simple and meets(p, [self._condition(-side * least)]):
            lower = upper = least  # reached exactly, as at an end or at a double root
        enclosure = Enclosure(-upper, -lower) if side > 0 else Enclosure(lower, upper)
        return _Estimate(enclosure, x, -side * least, grid_bits(chart.local.top_bit() - log2(tolerance / 8)))

    def prove(self, estimate: _Estimate[fmpq]) -> SignProof | _Counterexample[fmpq]:
        outcome = decide_conditions(self.p, [self._condition(self.outer_end(estimate))], bits=estimate.bits)
        return _Counterexample(outcome.x) if isinstance(outcome, Failure) else outcome[0]

    def improve(self, estimate: _Estimate[fmpq], beyond: fmpq) -> _Estimate[fmpq]:
        """Branch and bound has covered the whole interval already, so another try would find the same."""
        raise fell_short(Failure(self._condition(self.outer_end(estimate)), beyond))

    def _condition(self, bound: fmpq) -> Condition:
        """That no value lies beyond the bound."""
        return Condition(-self.side, bound, Region(*self.on))


class _CircleSearch(_Search[Point, ModulusProof]):
    def __init__(self, p: CirclePoly, side: int, digits: int) -> None:
        self.p, self.side, self.digits = p, side, digits
        self.accuracy = power_of_ten(-digits - 1)
        # A least modulus is followed down to accuracy^2 of the coefficients, so its square to accuracy^4.
        self.bits = bits_for(digits + 2) * (1 if side > 0 else 4) + 16

    def locate(self) -> _Estimate[Point]:
        if not (self.p.real or self.p.imag):
            zero = fmpq(0)
            return _Estimate(Enclosure(zero, zero), Point(fmpq(1), zero), zero, 0)
        start, _ = sampled_extreme(self.p, self.side)
        return self._climb_from(start)

    def prove(self, estimate: _Estimate[Point]) -> ModulusProof | _Counterexample[Point]:
        bound = self.outer_end(estimate)
        if self.side < 0 and bound == 0:
            return ModulusProof(None, [])  # no modulus is negative
        outcome = decide_modulus(self.p, -self.side, bound, estimate.bits if bound else None)
        return _Counterexample(outcome) if isinstance(outcome, Point) else outcome

    def improve(self, estimate: _Estimate[Point], beyond: Point) -> _Estimate[Point]:
        if self.side * (self._squared(beyond) - estimate.value**2) <= 0:  # only the rounding had failed
            raise Undecided("the modulus could not be enclosed; try fewer --digits")
        return self._climb_from(beyond)

    def _squared(self, z: Point) -> fmpq:
        return squared_modulus(self.p, z, 3 * self.bits)

    def _climb_from(self, start: Point) -> _Estimate[Point]:
        accuracy = self.accuracy
        z = refined_extreme(self.p, start, self.side, self.bits)
        with ctx.workprec(3 * self.bits):
            modulus = balls.midpoint(arb(self._squared(z)).nonnegative_part().sqrt())
        negligible = fmpq(2) ** top_bit(self.p) * accuracy * accuracy
        if self.side < 0 and modulus < negligible:
            return _Estimate(Enclosure(fmpq(0), round_up(negligible, 2)), z, modulus, 0)
        lower = round_down(modulus * (1 - accuracy), self.digits + 3)
        upper = round_up(modulus * (1 + accuracy), self.digits + 3)

        def is_as_good(near: Point) -> bool:
            return abs(self._squared(near) / modulus**2 - 1) < accuracy

        at = next(filter(is_as_good, simpler_points(z, self.bits // 5)), z)
        return _Estimate(Enclosure(lower, upper), at, modulus, rounding_bits(self.p, accuracy))


def locate_minimum(
    chart: Chart, side: int, digits: int, offset: fmpq | None = None
) -> tuple[fmpq, fmpq, fmpq]:
    """Estimate (x, f(x), tolerance) for f = side p, with f(x) within the tolerance of the minimum.

    The tolerance is relative to the minimum, down to a floor, since a minimum of 0 has no digits to find.
    Nearly level data dips no lower than its own last digit, so that sets the floor. With an `offset`, f is
    side p + offset, and its minimum is known not to be 0.
    """
    on = chart.part
    accuracy = power_of_ten(-digits - 1)
    resolution = min(_LEAST_RESOLUTION, power_of_two(-min(chart.resolution, _MOST_RESOLUTION_BITS)))
    floor = chart.size * accuracy * resolution if offset is None else fmpq(0)
    # A guess at the size of the minimum, which shrinks until it is right. A grid bounds p far more tightly.
    scale = chart.size / (2 if chart.rough else 100)

    def f(x: fmpq) -> fmpq:
        return side * chart.value(x, scale * accuracy) + (offset or 0)

    while True:
        x = chart.lowest(side, scale * accuracy / 4)
        value = f(x)
        if abs(value) >= scale or scale <= floor:
            break
        is_resolved = abs(value) > scale * accuracy
        scale = abs(value) / 2 if is_resolved else scale * min(accuracy, scale / chart.size)
        scale = max(floor, scale)
    tolerance = max(abs(value), scale) * accuracy
    # Shorten x, which the checker will evaluate and a person will read. f is flat, so half the digits serve.
    spacing = on.radius / chart.p.degree if chart.rough else on.radius
    unit = power_of_ten(floor_log10(spacing) - digits // 2 - 2)
    while True:
        short = round_to(x, unit)
        if on.holds(short) and f(short) <= value + tolerance / 8:
            return short, f(short), tolerance
        if x in (on.lower, on.upper):
            return x, value, tolerance
        unit *= power_of_ten(-4)


def estimate_norm(p: Poly, on: Interval, digits: int) -> fmpq:
    """The largest modulus of p, short of it by less than 10^-digits of itself."""
    if p.degree == 0:
        return abs(p(on.lower))
    chart = Chart(p.on(on), on)
    # The norm is over half the largest coefficient.
    tolerance = power_of_two(chart.local.top_bit() - 2) * power_of_ten(-digits)
    return max(abs(chart.value(chart.lowest(side, tolerance), tolerance)) for side in (1, -1))
