"""Cuts the intervals into segments on which Taylor models of the target are accurate."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2
from ..kernel.errors import InputError, Undecided
from ..kernel.limits import in_force
from ..kernel.progress import track
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import Target, bits_on
from ..numeric.rationals import approximately, convergents
from .problem import Problem, rational_midpoint

_GUARD = 96  # bits, for what a long series loses to rounding
_SCALE_BITS = 24  # by which a model's rounding stays below its tolerance
_MANY = 64  # segments, after which speed matters more than the least order
_LONGEST_ROUGH = 256  # terms of a rough model
_ROUGH_SHARE = 2.0**-20  # of the target's own value; a rough model then passes quickly on to a pole
_CLOSING_IN = 24  # halvings; a deeper segment is closing in on a point, and is not following a wave
_SHALLOW = 8  # halvings, before which a failure may only be that of a wide ball
_WIDER = 16  # how much longer a segment the sharper rules must fit, to be worth their cost
_NEARBY = 256  # radii, within which the cause of a segment's failure is sought
_UNBOUNDED = 1e6  # times the target's size


class NeedsSharperRules(Exception):
    """The plain rules need far shorter segments here than the sharper ones would."""


class Segment(NamedTuple):
    span: Interval
    order: int
    scale: int  # 2^-scale is far below the tolerance


def model_bits(problem: Problem, tolerance: fmpq) -> int:
    bits = max(log2(problem.size / tolerance), 0) + _GUARD
    return bits if problem.limits_at is None else 3 * bits  # digits cancel at a tangency


def segments(problem: Problem, tolerance: fmpq, error: fmpq, parts: Sequence[Interval]) -> list[Segment]:
    """Models of error/W +- f to within tolerance/W. `parts` is a first cut of the problem's intervals."""
    spare = 4 * max(len(parts) - len(problem.intervals), 0)  # a first cut is no sign of trouble
    return list(_limited(_Cutter(problem, tolerance, error, parts).cut(), spare))


def rough_segments(problem: Problem, tolerance: fmpq, kink_depth: int) -> Iterator[Segment]:
    """The orders are estimates, and 0 only `kink_depth` halvings deep. It may raise NeedsSharperRules."""
    return _limited(_Cutter(problem, tolerance, problem.size, problem.intervals, kink_depth).cut(), 0)


def _limited(found: Iterator[Segment], spare: int) -> Iterator[Segment]:
    most = in_force.get()["segments"]
    for count, segment in enumerate(track(found, "modelling the target")):
        if count == most + spare:
            raise Undecided(
                f"near x = {approximately(segment.span.centre, 4)} the target cannot be enclosed within "
                f"the limit segments={most}; simplify terms that cancel, or raise it with --limit segments=N"
            )
        yield segment


class _Cutter:
    """Halves each part until a model fits. With a `kink_depth` the models are rough, and prove nothing."""

    def __init__(
        self, problem: Problem, tolerance: fmpq, error: fmpq, parts: Sequence[Interval], kink_depth: int = 0
    ) -> None:
        assert isinstance(problem.target, Target)
        self._problem, self._parts = problem, parts
        self._target, self._inverse_weight = problem.target, problem.weight.reciprocal()
        self._tolerance, self._error = tolerance, error
        self._kink_depth, self._is_rough = kink_depth, kink_depth > 0
        self._wanted_bits = max(log2(problem.size / tolerance), 0)
        # A first cut is meant to be kept, so its series may be as long as one bit for each term needs.
        bits_per_term = 1 if len(parts) > len(problem.intervals) else 2
        self._usual_length = self._length = self._wanted_bits // bits_per_term + 12
        self._count = self._last_order = 0

    def cut(self) -> Iterator[Segment]:
        """The segments, from left to right."""
        problem = self._problem
        bits = model_bits(problem, self._tolerance)
        # An end may lie as near to a pole as its digits allow, and x^(1/8) gains one bit in 8 halvings.
        height = max(end.height_bits() for part in problem.intervals for end in part)
        deepest = 8 * (self._wanted_bits + _GUARD) + 2 * height
        # The sharper rules work best from a segment's end, and tangencies are most often at 0.
        special = [] if problem.limits_at is None else sorted({fmpq(0), *problem.limits_at})
        waiting = [(piece, 0) for part in self._parts for piece in _split(part, special)][::-1]
        while waiting:
            span, depth = waiting.pop()
            segment = None
            with ctx.workprec(bits_on(span, bits)):
                with suppress(Singular):
                    segment = self._fit(span, depth)
                if segment is None or segment.order == 0:
                    problem.enclose(span.centre)  # says so if the target is undefined there
                if segment is None and depth > deepest:
                    raise _diagnosis(problem, span)
            if segment is None:
                waiting += [(half, depth + 1) for half in _split(span, [span.centre])][::-1]
            else:
                yield segment
                self._learn_from(segment, depth)

    def _learn_from(self, segment: Segment, depth: int) -> None:
        """Many segments that are not closing in on a point mean oscillation, which long series cover best."""
        self._count += 1
        self._last_order = segment.order
        if depth >= _CLOSING_IN:
            self._length = self._usual_length
            return
        is_due = self._is_rough and self._count % _MANY == 0 and self._count >= 4 * _MANY
        if is_due and 2 * segment.order > self._length:
            self._length = max(self._usual_length, min(2 * self._length, _LONGEST_ROUGH))

    def _fit(self, span: Interval, depth: int) -> Segment | None:
        """A series if one fits; or else, deep enough, the plain range of the values, which has order 0."""
        whole = balls.hull(*span)
        allowed = self._inverse_weight(whole).lower() * self._tolerance / 2
        if not allowed > 0:
            return None
        try:
            if self._last_order_fits(whole, span, allowed):
                return _segment(span, self._last_order, allowed)
            f = self._target.taylor(whole, span.radius, self._length)
            inverse_weight = self._inverse_weight.taylor(whole, span.radius, self._length)
            if self._is_rough:
                allowed += f[0].abs_lower() * _ROUGH_SHARE
            stride = 1 + self._length // 32 if self._is_rough else 1
            for order in range(1, self._length, stride):
                if not abs(f[order]) + abs(inverse_weight[order]) * self._error < allowed:
                    continue
                # FLINT's bound on a coefficient depends on the length of the series: ask as the checker will.
                if self._length > self._usual_length or self._remainders(whole, span, order)[1] < allowed:
                    return _segment(span, order, allowed)
        except Singular:
            may_sharpen = self._problem.limits_at is None and _SHALLOW <= depth <= self._kink_depth
            if may_sharpen and _needs_sharper_rules((self._target, self._inverse_weight), span):
                raise NeedsSharperRules from None
        if depth < self._kink_depth:
            return None
        spread = self._target(whole).rad() + self._inverse_weight(whole).rad() * self._error
        return _segment(span, 0, allowed) if spread < allowed else None

    def _last_order_fits(self, whole: arb, span: Interval, allowed: arb) -> bool:
        """Whether the last segment's order serves here too, with no lower one plainly enough."""
        if self._is_rough or self._count <= _MANY or not self._last_order:
            return False
        lower_remainder, remainder = self._remainders(whole, span, self._last_order)
        is_wasteful = self._last_order > 1 and lower_remainder < allowed / 4
        return remainder < allowed and not is_wasteful

    def _remainders(self, whole: arb, span: Interval, order: int) -> list[arb]:
        """What the orders `order` - 1 and `order` leave out. The second is just as the checker finds it."""
        f = self._target.taylor(whole, span.radius, order + 1)
        inverse_weight = self._inverse_weight.taylor(whole, span.radius, order + 1)
        return [abs(f[k]) + abs(inverse_weight[k]) * self._error for k in (order - 1, order)]


def _segment(span: Interval, order: int, allowed: arb) -> Segment:
    return Segment(span, order, _SCALE_BITS - log2(rational_midpoint(allowed)))


def _split(span: Interval, points: Sequence[fmpq]) -> list[Interval]:
    inner = [x for x in points if span.lower < x < span.upper]
    return [Interval(*ends) for ends in pairwise([span.lower, *inner, span.upper])]


def _needs_sharper_rules(functions: Sequence[Target], span: Interval) -> bool:
    """Whether the sharper rules find a series on a far longer span than this, where the plain ones failed."""
    with ctx.workprec(3 * ctx.prec), suppress(Singular):
        wider = balls.hull(span.at(fmpq(-_WIDER)), span.at(fmpq(_WIDER)))
        return all(Target(g.node, ()).taylor(wider, span.radius, 2) for g in functions)
    return False


def _diagnosis(problem: Problem, span: Interval) -> InputError:
    """Why no model fits. Only a failure at the very point is certain."""
    near = span.radius * _NEARBY
    x = next(c for c in convergents(span.centre) if abs(c - span.centre) <= near)
    if problem.holds(x):
        problem.enclose(x)
    around = balls.hull(
        max(span.centre - near, problem.hull.lower), min(span.centre + near, problem.hull.upper)
    )
    place = f"near x = {approximately(x)}"
    try:
        is_weight_positive = problem.weight(around) > 0
    except Singular:
        is_weight_positive = False
    if not is_weight_positive:
        return InputError(f"the weight must be positive and bounded, but seems not to be {place}")
    with suppress(Singular):
        if problem.target(around).rad() < arb(problem.size) * _UNBOUNDED:
            return InputError(
                f"the target jumps, or is too steep to enclose, {place}; leave a gap there with --on"
            )
    return InputError(f"the target seems to be undefined or unbounded {place}")
