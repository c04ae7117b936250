"""Locates the extremes of a target by best-first branch and bound on Taylor models. Nothing here is proved.

Segments are cut at simple rationals, since those are where kinks, limits and poles most often lie.
"""

import heapq
import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval, ValueBounds
from ..kernel.arithmetic.numbers import floor_log10, log2, power_of_ten, power_of_two
from ..kernel.arithmetic.pieces import Piece
from ..kernel.errors import InputError, LimitExceeded, Undecided
from ..kernel.exact.constants import Real
from ..kernel.limits import Limit, in_force
from ..kernel.progress import track
from ..kernel.targets.error_models import Stretch
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import Target, bits_on
from ..messages import Message
from ..numeric.rationals import approximately, bits_for, convergents, round_nearest, round_to
from ..positivity.extremes import negligible
from ..positivity.lowest import Sample, lowest_point

_GUARD_BITS = 96  # for what a series loses to rounding
SCALE_BITS = 24  # by which a model's rounding stays below its tolerance
_FRACTION_BITS = 100  # of a segment's width, below which a cut is binary, as a simple one is dear to find
_POLE_DEPTH = 300  # halvings, beyond those of the numbers written, that close in on a pole
_HIGHEST_TANGENCY = 8  # each halving towards a point where terms cancel may cost as many bits
_SIMPLE_BITS = 24  # of a point at which a tiny value is no near miss of a zero
_CLOSING_BITS = 8  # that a cut gains towards a simple point; a ball's radius has too few for many more
_LONGEST = arb(2) ** 16384  # a value beyond this is refused, and one below its inverse is taken for 0
_NEARBY = 256  # radii, within which the cause of a segment's failure is sought
_JUMP_BITS = 8  # x^(1/8) gains one bit in this many halvings; what gains less is taken to jump


class NoValue(InputError):
    """The target has no value at `x`, unless a limit can be proved there."""

    x: Real


def no_value(x: Real) -> NoValue:
    place = approximately(x) if isinstance(x, fmpq) else x
    failure = NoValue(f"the target is undefined or unbounded at x = {place}")
    failure.x = x
    return failure


class Lowest(NamedTuple):
    """-side f is about `least` at x, and that is within the tolerance of its minimum."""

    x: fmpq
    least: fmpq
    tolerance: fmpq


def halves(span: Interval) -> tuple[Interval, Interval]:
    """Cut in two, at a simple point near the centre as a rule."""
    reach = span.radius / 2
    simple = [end for end in span if end.height_bits() <= _SIMPLE_BITS]
    x = round_to(span.centre, power_of_two(log2(reach) - 1))
    if span.lower < 0 < span.upper:
        x = fmpq(0)
    elif len(simple) == 1 and log2(reach) < -_SIMPLE_BITS:  # it is most likely closing in on that end
        step = power_of_two(log2(reach) - _CLOSING_BITS)
        x = span.lower + step if simple[0] == span.lower else span.upper - step
    elif log2(reach) > -_FRACTION_BITS:
        x = next(c for c in convergents(span.centre) if abs(c - span.centre) <= reach)
    return Interval(span.lower, x), Interval(x, span.upper)


def midpoint(ball: arb) -> fmpq:
    """It is 0 where a rational would be far too long."""
    return fmpq(0) if abs(ball.mid()) < 1 / _LONGEST else balls.midpoint(ball)


def _place(span: Interval) -> str:
    """For a message, the simplest point near a very short segment."""
    near = (c for c in convergents(span.centre) if abs(c - span.centre) <= _NEARBY * span.radius)
    return approximately(next(near)).removeprefix("about ")


def limited(spans: Iterator[int], what: str) -> Iterator[int]:
    """The steps of a search, of which each models one segment."""
    most = in_force.get()["segments"]
    for step in track(spans, what):
        if step > 2 * most:  # a binary tree has twice as many nodes as leaves
            text = "the target cannot be enclosed within the limit segments={}; raise it with {}"
            raise Undecided(Message(text, most, Limit("segments")))
        yield step


class Survey:
    """A target on a rational interval. InputError if it is not bounded there."""

    def __init__(self, target: Target, on: Interval, digits: int, written_bits: int) -> None:
        self.on, self._digits, self._written_bits = on, digits, written_bits
        self.target = target
        self.bits = bits_for(digits) + _GUARD_BITS
        self._accuracy = power_of_ten(-digits - 1)
        self.cover = list(self._bounded_parts())
        points = [on.lower, *(x for span in self.cover for x in (halves(span)[0].upper, span.upper))]
        self._points = points + [on.at(fmpq(k, 17)) for k in range(-16, 17, 2)]
        largest = max(self.value(x).abs_lower() for x in self._points)
        self._size = round_nearest(balls.midpoint(largest), 2) or fmpq(1)
        self._floor = negligible(self._size, self._written_bits, self._digits)

    def resolve(self, tolerance: fmpq) -> None:
        """Raise the working precision to what this tolerance needs, if no terms cancel."""
        self.bits = max(self.bits, log2(self._size / tolerance) + _GUARD_BITS)

    def value(self, x: fmpq, tolerance: fmpq | None = None) -> arb:
        """f(x). The working precision rises until that is well within the tolerance."""
        if tolerance is not None:
            self.resolve(tolerance)
        for extra in (0, self.bits, 4 * self.bits + _HIGHEST_TANGENCY * x.height_bits()):
            with ctx.workprec(bits_on(Interval(x, x), self.bits + extra)), suppress(Singular):
                found = self.target(arb(x))
                if tolerance is None or found.rad() < arb(tolerance) * 2.0**-SCALE_BITS:
                    self.bits += extra
                    return found
                if extra > self.bits:
                    return found
        raise no_value(x)

    def _bounded_parts(self) -> Iterator[Interval]:
        """Segments on each of which plain ball arithmetic bounds the target."""
        waiting = [self.on]
        for x in self.on:
            self.value(x)
        for _ in limited(count(), "looking for poles"):
            if not waiting:
                return
            span = waiting.pop()
            if self.plain(span):
                yield span
                continue
            left, right = halves(span)
            if abs(self.value(left.upper)) > _LONGEST:
                raise LimitExceeded(f"the target is too large to enclose at x = {approximately(left.upper)}")
            if span.radius < self.on.radius * power_of_two(-_POLE_DEPTH - 2 * self._written_bits):
                place = _place(span)
                raise InputError(f"the target seems to be undefined or unbounded near x = {place}")
            waiting += [right, left]

    def plain(self, span: Interval) -> ValueBounds | None:
        """The values by ball arithmetic alone, which is cheap and settles most segments beside a kink."""
        with ctx.workprec(bits_on(span, self.bits)), suppress(Singular):
            ball = self.target(balls.hull(*span))
            if abs(ball) < _LONGEST:
                centre, radius = midpoint(ball), balls.upper(ball.rad().max(1 / _LONGEST).upper())
                return ValueBounds(centre - radius, centre + radius)
        return None

    def stretch(self, span: Interval, tolerance: fmpq) -> Stretch:
        """The model of least order whose remainder is within the tolerance, or else of least remainder."""
        scale = SCALE_BITS - log2(tolerance)
        self.resolve(tolerance)
        length = 12 + 2 * math.isqrt(self.bits)  # so that halvings and terms share the work for many digits
        remainders: dict[tuple[int, bool], arb] = {}
        with ctx.workprec(bits_on(span, self.bits)):
            whole, allowed = balls.hull(*span), arb(tolerance)
            with suppress(Singular):
                remainders[0, False] = self.target(whole).rad()
            for tightened in (False, True):
                if any(each < allowed for each in remainders.values()):
                    break
                with suppress(Singular):
                    series = self.target.taylor(whole, span.radius, length, tightened)
                    remainders |= {(k, tightened): series[k].abs_upper() for k in range(1, length)}
                    if not self.target.limits_at:  # tightening is dear, and pays only where terms cancel
                        break
        order, tightened = min(
            remainders, key=lambda key: max(remainders[key], allowed.mid()), default=(0, False)
        )
        return Stretch(span, order, scale, tightened)

    def _piece(self, span: Interval, side: int, tolerance: fmpq) -> tuple[Piece, fmpq] | None:
        """A model of side f in integers, and its unit."""
        _, order, scale, tightened = self.stretch(span, tolerance)
        with ctx.workprec(bits_on(span, self.bits)), suppress(Singular):
            model, remainder = self.target.model(span, order, tightened)
            factor = arb(2) ** scale
            coefficients = [c * factor * side for c in model.coeffs()]
            return Piece.from_balls(coefficients, remainder * factor, span), power_of_two(-scale)
        return None

    def require_progress(self, span: Interval, tolerance: fmpq) -> None:
        """Refuse to cut a segment that is far too short to hide anything but a jump."""
        wanted_bits = max(log2(self._size / tolerance), 0) + _GUARD_BITS
        if span.radius < self.on.radius * power_of_two(-_JUMP_BITS * wanted_bits - 2 * self._written_bits):
            raise InputError(
                Message(
                    "the target jumps, or is too steep to enclose, near x = {}; leave that out with {--on}",
                    _place(span),
                )
            )

    def _sample(self, x: fmpq, side: int, tolerance: fmpq) -> Sample:
        value = self.value(x, tolerance)
        return Sample(side * midpoint(value) if abs(value) > 0 else fmpq(0), x)

    def _tolerance(self, best: Sample) -> fmpq:
        """Relative to the best value. That has a floor only if the minimum may yet be 0."""
        if best.value < 0 or (best.value > 0 and best.place.height_bits() <= _SIMPLE_BITS):
            return abs(best.value) * self._accuracy
        return max(best.value, self._floor) * self._accuracy

    def lowest(self, side: int) -> Lowest:
        """The minimum of side f."""
        samples = (self._sample(x, side, self._floor * self._accuracy) for x in self._points)
        best = min(samples, key=lambda sample: (sample.value, sample.place.height_bits()))
        order = count(0, -1)  # among equal bounds the newest comes first, which closes in on a point
        queue = [
            (False, fmpq(0), next(order), span) for span in self.cover
        ]  # the flag says if it has a bound
        heapq.heapify(queue)
        for _ in limited(count(), "locating the extreme"):
            tolerance = self._tolerance(best)
            if queue[0][0] and queue[0][1] >= best.value - tolerance / 2:
                break
            span = heapq.heappop(queue)[3]
            left, right = halves(span)
            places, parts, bound = [left.upper], [left, right], None
            plain = self.plain(span)
            if plain and (least := min(side * end for end in plain)) >= best.value - tolerance / 2:
                places, parts, bound = [], [span], least
            elif modelled := self._piece(span, side, tolerance / 256):
                piece, unit = modelled
                bound = piece.dominant_bound() * unit
                if bound >= best.value - tolerance / 2:
                    places, parts = [], [span]
                elif piece.slack * unit < tolerance / 32:
                    found = lowest_point([piece], span, (tolerance / 32 / unit).floor())
                    assert found is not None
                    places, parts, bound = [found.place], [span], found.value * unit - tolerance / 8
            if len(parts) > 1:
                self.require_progress(span, tolerance)
            for x in places:
                sample = self._sample(x, side, tolerance)
                best = sample if sample.value < best.value else best
            for part in parts:
                heapq.heappush(queue, (bound is not None, bound or fmpq(0), next(order), part))
        return self._shortened(best, side, tolerance)

    def _shortened(self, best: Sample, side: int, tolerance: fmpq) -> Lowest:
        """With a short decimal for the point, if one is nearly as good."""
        unit = power_of_ten(floor_log10(self.on.radius))
        while unit.height_bits() < best.place.height_bits():
            nearest = round_to(best.place, unit)
            for x in filter(self.on.holds, (nearest, nearest - unit, nearest + unit)):
                with suppress(NoValue):
                    if (value := self._sample(x, side, tolerance).value) <= best.value + tolerance / 8:
                        return Lowest(x, value, tolerance)
            unit *= power_of_ten(-2 - unit.height_bits() // 16)
        return Lowest(best.place, best.value, tolerance)
