"""Encloses the least or greatest value of a real polynomial, or modulus of a complex one.

The search locates the extreme by branch and bound, and then proves a bound just beyond it. For a long complex
polynomial that is dear, so it first climbs from the best sample, and from a point that beats its bound.
"""

from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import Interval, Region, ValueBounds
from ..kernel.arithmetic.numbers import floor_log10, log2, power_of_ten, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import grid_bits, is_short_at
from ..kernel.classes import Condition
from ..kernel.errors import Undecided
from ..kernel.proofs.bounds import ModulusProof, Point
from ..kernel.proofs.signs import SignProof
from ..numeric.rationals import bits_for, round_to
from .charts import Chart, grid_error
from .circles import (
    located_extreme,
    refined_extreme,
    rounding_bits,
    sampled_extreme,
    simpler_points,
    squared_modulus,
    top_bit,
)
from .membership import Failure, decide_conditions, decide_modulus, meets, prove_conditions
from .touching import touching_point

# A minimum of 0 has no digits to find. So a minimum is resolved, relative to the polynomial's size, as far as
# the coefficients are written, but always to the first of these and never beyond the second.
_LEAST_RESOLUTION, _MOST_RESOLUTION_BITS = power_of_ten(-30), 4000
# An extreme is tested for being reached exactly only up to these, where the exact test is cheap.
_SIMPLE_VALUE_BITS, _SIMPLE_DEGREE = 64, 200
# Each climb costs a failed proof. Among n dips, about log n climbs reach the deepest, and this many
# still cost less than branch and bound.
_CLIMBS = 12
_HIGHEST_FACTORED = 5000  # a degree up to which looking for a square factor costs less than refining
_BLUR = 64  # times a grid's error; a value within this might be 0


class Extreme(NamedTuple):
    """The enclosure holds the extreme, and the value `at` a point. `bound` proves its outer end."""

    enclosure: ValueBounds
    at: fmpq
    bound: SignProof


class ExtremeModulus(NamedTuple):
    """The same on the unit circle."""

    enclosure: ValueBounds
    at: Point
    bound: ModulusProof


def extreme_modulus(p: CirclePoly, side: int, digits: int) -> ExtremeModulus:
    """The greatest (side 1) or least (side -1) modulus. The least is only bounded, if it is tiny."""
    return _ModulusSearch(p, side, digits).run()


def enclose_extreme(p: Poly, on: Interval, side: int, digits: int) -> Extreme:
    """The maximum (side 1) or minimum (side -1), to `digits` significant digits."""

    def bounded_by(bound: fmpq) -> list[Condition]:
        return [Condition(-side, bound, Region(*on))]

    if p.degree == 0:
        value = p(on.lower)
        return Extreme(ValueBounds(value, value), on.lower, *prove_conditions(p, bounded_by(value)))
    chart = Chart(p, on)
    if touching := _touching_zero(chart, side, digits):
        return touching
    x, least, tolerance = locate_minimum(chart, -side, digits)  # of -side p
    value_error = 0 if is_short_at(p, x) else tolerance / 1000
    lower = round_down(least - tolerance, digits + 3)
    upper = round_up(least + value_error, digits + 3)
    is_simple = not value_error and least.height_bits() < _SIMPLE_VALUE_BITS and p.degree <= _SIMPLE_DEGREE
    if is_simple and meets(p, bounded_by(-side * least)):
        lower = upper = least  # reached exactly, as at an end or at a double root
    enclosure = ValueBounds(-upper, -lower) if side > 0 else ValueBounds(lower, upper)
    bits = grid_bits(chart.local.top_bit() - log2(tolerance / 8))
    return Extreme(enclosure, x, *prove_conditions(p, bounded_by(-side * lower), bits))


def _touching_zero(chart: Chart, side: int, digits: int) -> Extreme | None:
    """The extreme of a long polynomial, if it is 0 and a root shows that."""
    p, on, grid = chart.p, chart.part, chart.rough
    if grid is None or p.degree > _HIGHEST_FACTORED:
        return None
    blur = _BLUR * grid_error(grid)
    if abs(chart.value(chart.lowest(-side, blur), blur)) > 2 * blur:
        return None
    tolerance = negligible(chart.size, 0, digits)
    x = touching_point(p, on, tolerance)
    if x is None:
        return None
    proofs = decide_conditions(p, [Condition(-side, fmpq(0), Region(*on))])
    if isinstance(proofs, Failure):
        return None
    reached = -side * round_up(abs(p(x)), 2)
    return Extreme(ValueBounds(*sorted([fmpq(0), reached])), x, *proofs)


class _ModulusSearch:
    """The search for the greatest (side 1) or least (side -1) modulus on the circle."""

    def __init__(self, p: CirclePoly, side: int, digits: int) -> None:
        self.p, self.side, self.digits = p, side, digits
        self.accuracy = power_of_ten(-digits - 1)
        # A least modulus is followed down to accuracy^2 of the coefficients, so its square to accuracy^4.
        self.negligible = power_of_two(top_bit(p)) * self.accuracy**2
        self.bits = bits_for(digits + 2) * (1 if side > 0 else 4) + 16

    def run(self) -> ExtremeModulus:
        p, side = self.p, self.side
        if p.width > _SIMPLE_DEGREE:
            start, _ = sampled_extreme(p, side)
            for _attempt in range(_CLIMBS):
                outcome = self._enclosed(refined_extreme(p, start, side, self.bits))
                if isinstance(outcome, ExtremeModulus):
                    return outcome
                start = outcome
        outcome = self._enclosed(self._located())
        if isinstance(outcome, Point):  # the whole circle was searched, so another try would find the same
            raise Undecided(f"the search fell short: the modulus at z = {outcome} is beyond its bound")
        return outcome

    def _located(self) -> Point:
        """By branch and bound, to a tolerance that is relative to the modulus, and so must be guessed."""
        guess = power_of_two(top_bit(self.p) - 2)  # the greatest modulus is at least any coefficient
        while True:
            z = located_extreme(self.p, self.side, guess**2 * self.accuracy / 8)
            modulus = self._modulus(z)
            if modulus >= guess or guess <= self.negligible or modulus < self.negligible:
                return z
            is_resolved = modulus**2 > guess**2 * self.accuracy
            guess = modulus / 2 if is_resolved else self.negligible  # either makes the next round the last

    def _modulus(self, z: Point) -> fmpq:
        squared = squared_modulus(self.p, z, 3 * self.bits)
        with ctx.workprec(3 * self.bits):
            return balls.midpoint(arb(squared).nonnegative_part().sqrt())

    def _enclosed(self, z: Point) -> ExtremeModulus | Point:
        """The extreme if it is about the modulus at z, and otherwise a point that beats that."""
        modulus, accuracy = self._modulus(z), self.accuracy
        is_negligible = self.side < 0 and modulus < self.negligible

        def is_as_good(near: Point) -> bool:
            if is_negligible:
                return self._modulus(near) < self.negligible
            return abs(self._modulus(near) - modulus) <= modulus * accuracy / 2

        is_short = self.p.width <= _SIMPLE_DEGREE
        at = next(filter(is_as_good, simpler_points(z, 0 if is_short else self.bits // 5)), z)
        reached = self._reached_exactly(at) if is_short else None
        if reached is not None:
            return reached
        if is_negligible:
            return self._proved(ValueBounds(fmpq(0), round_up(self.negligible, 2)), at, None)
        lower = round_down(modulus * (1 - accuracy), self.digits + 3)
        upper = round_up(modulus * (1 + accuracy), self.digits + 3)
        return self._proved(ValueBounds(lower, upper), at, rounding_bits(self.p, accuracy))

    def _reached_exactly(self, z: Point) -> ExtremeModulus | None:
        """The extreme, if it is a simple rational that is reached at z."""
        if z.real.height_bits() >= _SIMPLE_VALUE_BITS:
            return None
        squared = self.p.squared_at(z.real, z.imag)
        modulus = fmpq(squared.p.isqrt(), squared.q.isqrt())
        if modulus**2 != squared or modulus.height_bits() >= _SIMPLE_VALUE_BITS:
            return None
        outcome = self._proved(ValueBounds(modulus, modulus), z, None)
        return outcome if isinstance(outcome, ExtremeModulus) else None

    def _proved(self, enclosure: ValueBounds, at: Point, bits: int | None) -> ExtremeModulus | Point:
        if self.side < 0 and enclosure.lower == 0:
            return ExtremeModulus(enclosure, at, ModulusProof(None, []))  # no modulus is negative
        bound = enclosure.upper if self.side > 0 else enclosure.lower
        outcome = decide_modulus(self.p, -self.side, bound, bits)
        return outcome if isinstance(outcome, Point) else ExtremeModulus(enclosure, at, outcome)


def negligible(size: fmpq, written_bits: int, digits: int) -> fmpq:
    """The modulus below which an extreme is not told from 0, for a function of this size."""
    resolution = min(_LEAST_RESOLUTION, power_of_two(-min(written_bits, _MOST_RESOLUTION_BITS)))
    return size * power_of_ten(-digits - 1) * resolution


def locate_minimum(
    chart: Chart, side: int, digits: int, offset: fmpq | None = None, at_least: fmpq | int = 0
) -> tuple[fmpq, fmpq, fmpq]:
    """Estimate (x, f(x), tolerance) for f = side p, with f(x) within the tolerance of the minimum.

    The tolerance is relative to the minimum, down to a floor, since a minimum of 0 has no digits to find.
    Nearly level data dips no lower than its own last digit, so that sets the floor. With an `offset`, f is
    side p + offset, and its minimum is known not to be 0, and to have a modulus of `at_least`.
    """
    on = chart.part
    accuracy = power_of_ten(-digits - 1)
    floor = negligible(chart.size, chart.resolution, digits) if offset is None else fmpq(at_least)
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
