"""Turns a point where an inequality fails into a witness that a person can check at a glance.

The search is the same on the line and on the circle: start from about the worst point, take the first
continued-fraction convergent that fails at least half as badly, and write down the value there.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import Generic, TypeVar

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.grid import LONG, Grid
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.moduli import squared_ball
from ..kernel.arithmetic.numbers import HALF, power_of_ten, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import BALL_BITS, exact_value, is_short_at, value_ball
from ..kernel.classes import Condition
from ..kernel.errors import LimitExceeded
from ..kernel.limits import within
from ..kernel.proofs.bounds import Point
from ..kernel.proofs.witnesses import Breach, FarBreach
from ..numeric.rationals import convergents, format_number, round_nearest
from ..numeric.searching import doubling
from .charts import Chart, grid_error
from .circles import simpler_points

Place = TypeVar("Place", fmpq, Point)

_WORST_POINT_BITS = 2000  # past this precision, looking for the worst point costs more than the verdict did
_VERY_LONG = 100_000  # a degree past which the worst point is not worth a finer grid
_LONGEST_SPOT_CHECKED = 20 * LONG  # past this degree the grid is quicker than a few single values
_WIDE = 1000  # a width past which the shortest points of the circle are not worth their values
_WRITTEN_RADIUS = fmpq(1, 10**8)  # of a written enclosure, relative to the margin: more than its error
HUGE = power_of_ten(1000)  # a value past which only its exponent is of interest
_LENGTH = "the length of an exact value"


class Inequality(ABC, Generic[Place]):
    """side (value - bound) >= 0, as the search for a witness sees it. The left side is its margin."""

    side: int
    bound: fmpq
    margin_bits: int  # how many bits of a margin a ball must settle to stand for it

    @abstractmethod
    def ball(self, at: Place, bits: int) -> arb:
        """Enclose the value."""

    @abstractmethod
    def exact(self, at: Place) -> fmpq:
        """The value itself."""

    @abstractmethod
    def simpler_failures(self, at: Place) -> tuple[Place, Iterator[Place]]:
        """About the worst point, given any that fails; and simpler ones that fail half as badly, or worse."""

    def is_exact_cheap(self, at: Place) -> bool:
        return False

    def require_writable(self, at: Place) -> None:
        """Raise LimitExceeded if the exact value can be seen to be too long, without computing it."""

    def margin(self, at: Place) -> fmpq:
        """Exact, or else right in its sign and its first digits. A huge one may be cut down to `HUGE`."""
        if not self.is_exact_cheap(at):
            for bits in BALL_BITS:
                ball = self.ball(at, bits)
                if abs(ball) > HUGE:
                    return self.side * (HUGE if ball > 0 else -HUGE)
                value = balls.enclosure(ball)
                difference = value.centre - self.bound
                if abs(difference) > 2**self.margin_bits * (value.upper - value.lower):
                    return self.side * difference
        return self.side * (self.exact(at) - self.bound)

    def witness(self, failure: Place) -> tuple[Place, fmpq | ValueBounds]:
        """A simple point that fails, and the value there: exact, or enclosed if that is too long."""
        worst, simpler = self.simpler_failures(failure)
        at = next(simpler, worst)
        with suppress(LimitExceeded):
            self.require_writable(at)
            value = self.exact(at)
            within("length", len(format_number(value)), _LENGTH)
            return at, value
        margin = self.margin(at)
        margins = [round_nearest(margin * (1 + k * _WRITTEN_RADIUS), 10) for k in (-1, 1)]
        return at, ValueBounds(*sorted(self.bound + self.side * end for end in margins))


class OnLine(Inequality[fmpq]):
    """A condition on a real polynomial."""

    margin_bits = 30

    def __init__(self, p: Poly, condition: Condition) -> None:
        self.p, self._name = condition.quantity.of(p), str(condition)
        self.side, self.bound, self.region = condition.side, condition.bound, condition.region

    def ball(self, at: fmpq, bits: int) -> arb:
        return value_ball(self.p, at, bits)

    def exact(self, at: fmpq) -> fmpq:
        return exact_value(self.p, at)

    def is_exact_cheap(self, at: fmpq) -> bool:
        return is_short_at(self.p, at)

    def require_writable(self, at: fmpq) -> None:
        if self.p.span:  # each degree lengthens the two integers by about those of t; a bit is 0.3 digits
            t = self.p.span.local(at)
            bits = max(t.p.bit_length(), t.q.bit_length()) + t.q.bit_length() - 2
            within("length", self.p.degree * bits * 3 // 10, _LENGTH)

    def breach(self, failure: fmpq) -> Breach | FarBreach:
        """The `witness`, as the kernel takes it."""
        x, value = self.witness(failure)
        if not isinstance(value, ValueBounds) or self.margin(x) != -HUGE:
            return Breach(self._name, x, value)
        ball = self.ball(x, BALL_BITS[-1])
        with ctx.workprec(64):
            return FarBreach(self._name, x, balls.floor_of_midpoint(abs(ball).log() / arb(10).log()) - 1)

    def fails_at(self, x: fmpq) -> bool:
        return self.region.holds(x) and self.margin(x) < 0

    def simpler_failures(self, at: fmpq) -> tuple[fmpq, Iterator[fmpq]]:
        worst, margin, grid = self._worst_point(at)

        def is_deep(x: fmpq) -> bool:
            if grid is not None:  # a cheap first look
                estimate = balls.midpoint(grid.values([x])[0])
                if self.side * (estimate - self.bound) > margin / 2:
                    return False
            # The least margin is within an eighth of `margin`, so 5/8 of this is over half of that.
            return self.margin(x) <= margin * 5 / 8

        return worst, (x for x in _thinned_convergents(worst) if self.region.holds(x) and is_deep(x))

    def _worst_point(self, x: fmpq) -> tuple[fmpq, fmpq, Grid | None]:
        """A point that fails at least as badly as x, its margin, and the grid that found it."""
        margin, interval = self.margin(x), self.region.bounded()
        if interval is None:
            return x, margin, None
        chart = Chart(self.p, interval)
        tolerance = -margin / 8
        if chart.rough and self.p.degree > _VERY_LONG:
            tolerance = max(tolerance, min(-margin, grid_error(chart.rough)))
        if chart.bits_to_resolve(tolerance) > _WORST_POINT_BITS:
            return x, margin, None
        lowest = chart.lowest(self.side, tolerance)
        margin, x = min((margin, x), (self.margin(lowest), lowest))
        return x, margin, chart.grid_for(tolerance)


class OnCircle(Inequality[Point]):
    """|P|^2 <= ceiling^2 on the unit circle. The failure that it is given is taken for the worst."""

    side = -1
    margin_bits = 40

    def __init__(self, p: CirclePoly, ceiling: fmpq) -> None:
        self.p, self.bound = p, ceiling**2

    def ball(self, at: Point, bits: int) -> arb:
        return squared_ball(self.p, at.real, at.imag, bits)

    def exact(self, at: Point) -> fmpq:
        return self.p.squared_at(at.real, at.imag)

    def require_writable(self, at: Point) -> None:
        # Two integers, each about the point's denominator to the power `width`; a bit is 0.3 digits.
        within("length", self.p.width * at.real.q.bit_length() * 6 // 10, _LENGTH)

    def simpler_failures(self, at: Point) -> tuple[Point, Iterator[Point]]:
        margin, width = self.margin(at), self.p.width
        least_height = width.bit_length() // 2 if width > _WIDE else 0
        return at, (z for z in simpler_points(at, least_height) if self.margin(z) <= margin / 2)


def margin_at(p: Poly, condition: Condition, x: fmpq) -> fmpq:
    """side (p(x) - bound): exact, or else right in its sign and its first digits."""
    return OnLine(p, condition).margin(x)


def obvious_failure(p: Poly, condition: Condition) -> fmpq | None:
    """One of a few plain points where the condition fails."""
    region = condition.region
    points = [*region.ends(), region.inner_point(), *map(fmpq, (0, 1, -1, 2, -2)), HALF, -HALF]
    if p.span and p.degree > _LONGEST_SPOT_CHECKED:
        points = [] if region.bounded() else region.ends()
    return next(filter(OnLine(p, condition).fails_at, dict.fromkeys(points)), None)


def breach_near(p: Poly, condition: Condition, suspect: fmpq) -> fmpq:
    """A point where the condition fails, given one at which it fails or does so arbitrarily near."""
    nearby = (suspect + side * power_of_two(-bits) for bits in doubling(1) for side in (1, -1))
    return next(filter(OnLine(p, condition).fails_at, chain([suspect], nearby)))


def _thinned_convergents(x: fmpq) -> Iterator[fmpq]:
    """Values are dear, so this gives ever fewer of the long ones."""
    next_index = 0
    for index, candidate in enumerate(convergents(x)):
        if index >= next_index:
            next_index += 1 + index // 8
            yield candidate
