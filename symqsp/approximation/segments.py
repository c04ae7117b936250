"""Cuts the intervals into segments on which Taylor models of the target are accurate."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2
from ..kernel.errors import InputError, Undecided
from ..kernel.limits import Limit, in_force
from ..kernel.progress import track
from ..kernel.proofs.intervals import finite_ends
from ..kernel.targets.error_models import Stretch
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import Target, bits_on
from ..messages import Message
from ..numeric.rationals import approximately, convergents
from .problem import Problem, rational_midpoint, tight_value

_GUARD = 96  # bits, for what a long series loses to rounding
_SCALE_BITS = 24  # by which a model's rounding stays below its tolerance
_MANY = 64  # segments, after which speed matters more than the least order
_LONGEST_ROUGH = 256  # terms of a rough model
_ROUGH_SHARE = 2.0**-20  # of the target's own value; a rough model then passes quickly on to a pole
_CLOSING_IN = 24  # halvings; a deeper segment is closing in on a point, and is not following a wave
_PROBES_PER_HALVING = 4  # enclosures, in a search for a pole; a few beside it fail too
_KINK_DEPTH = 100  # halvings by which rough models close in on a kink
_TIGHTENED_KINK_DEPTH = 40  # the same once terms are seen to cancel, since tightened series cost more
_CANCELLING = 3  # times the usual precision, for a tightened series
_HIGHEST_TANGENCY = 8  # each halving towards a tangency of this order cancels as many bits
_NEARBY = 256  # radii, within which the cause of a segment's failure is sought
_UNBOUNDED = 1e6  # times the target's size


class Segment(NamedTuple):
    stretch: Stretch  # whose 2^-scale is far below the tolerance
    bits: int  # the precision that its models need


def model_bits(problem: Problem, tolerance: fmpq) -> int:
    """The precision for a model in which no terms cancel."""
    return max(log2(problem.size / tolerance), 0) + _GUARD


def segments(problem: Problem, tolerance: fmpq, error: fmpq, parts: Sequence[Interval]) -> list[Segment]:
    """Models of error/W +- f to within tolerance/W. `parts` is a first cut of the problem's intervals."""
    spare = 4 * max(len(parts) - len(problem.intervals), 0)  # a first cut is no sign of trouble
    return list(_limited(_Cutter(problem, tolerance, error, parts).cut(), spare))


def rough_segments(problem: Problem, tolerance: fmpq) -> Iterator[Stretch]:
    """The orders are estimates, and 0 only very near a kink."""
    cutter = _Cutter(problem, tolerance, problem.size, problem.intervals, is_rough=True)
    return (segment.stretch for segment in _limited(cutter.cut(), 0))


def _limited(found: Iterator[Segment], spare: int) -> Iterator[Segment]:
    most = in_force.get()["segments"]
    for count, segment in enumerate(track(found, "modelling the target")):
        if count == most + spare:
            place = approximately(segment.stretch.span.centre, 4)
            raise Undecided(
                Message(
                    "near x = {} the target cannot be enclosed within the limit segments={}; simplify "
                    "terms that cancel, or raise it with {}",
                    place,
                    most,
                    Limit("segments"),
                )
            )
        yield segment


class _Cutter:
    """Halves each part until a model fits. Rough models prove nothing."""

    def __init__(
        self,
        problem: Problem,
        tolerance: fmpq,
        error: fmpq,
        parts: Sequence[Interval],
        is_rough: bool = False,
    ) -> None:
        assert isinstance(problem.target, Target)
        self._problem, self._parts = problem, parts
        self._target, self._inverse_weight = problem.target, problem.weight.reciprocal()
        self._tolerance, self._error = tolerance, error
        self._is_rough, self._bits = is_rough, model_bits(problem, tolerance)
        self._has_limits = _needs_its_limits(self._target) or _needs_its_limits(problem.weight)
        if problem.exact_limits:  # digits cancel beside a limit, in plain values too
            self._bits *= _CANCELLING
        if is_rough and not self._has_limits:  # which saves the dear expansions about those points
            self._target = Target(self._target.node)
        self._kink_depth = _TIGHTENED_KINK_DEPTH if problem.exact_limits else _KINK_DEPTH
        self._wanted_bits = max(log2(problem.size / tolerance), 0)
        # A first cut is meant to be kept, so its series may be as long as one bit for each term needs.
        bits_per_term = 1 if len(parts) > len(problem.intervals) else 2
        self._usual_length = self._length = self._wanted_bits // bits_per_term + 12
        self._count = self._last_order = 0
        self._written = problem.written

    def cut(self) -> Iterator[Segment]:
        """The segments, from left to right."""
        problem = self._problem
        # An end may lie as near to a pole as its digits allow, and x^(1/8) gains one bit in 8 halvings.
        height = max(end.height_bits() for part in problem.intervals for end in part)
        deepest = 8 * (self._wanted_bits + _GUARD) + 2 * height
        special = problem.limits_at or []  # an expansion about a limit works best from a segment's end
        waiting = [(piece, 0) for part in self._parts for piece in _split(part, special)][::-1]
        while waiting:
            span, depth = waiting.pop()
            # Kinks, tangencies and removable singularities are most often at 0.
            middle = fmpq(0) if span.lower < 0 < span.upper else span.centre
            segment = None
            with ctx.workprec(bits_on(span, self._bits)):
                with suppress(Singular):
                    segment = self._fit(span, depth)
                if (segment is None or segment.stretch.order == 0) and problem.holds(middle):
                    problem.enclose(middle)  # says so if the target is undefined there
                if segment is None and depth > deepest:
                    raise _diagnosis(problem, span)
                if segment is None and depth == _CLOSING_IN and (pole := self._pole(span, deepest - depth)):
                    raise _diagnosis(problem, pole)
            if segment is None:
                waiting += [(half, depth + 1) for half in _split(span, [middle]) if self._matters(half)][::-1]
            else:
                yield segment
                self._learn_from(segment.stretch, depth)

    def _pole(self, span: Interval, halvings: int) -> Interval | None:
        """A part, that many halvings down, on which the target has no enclosure. Series take far longer."""
        waiting = [(span, 0)]
        for _ in range(_PROBES_PER_HALVING * halvings):
            if not waiting:
                break
            part, depth = waiting.pop()
            try:
                with ctx.workprec(bits_on(part, self._bits)):
                    self._target(balls.hull(*part))
            except Singular:
                if depth > halvings:
                    return part
                waiting += [(half, depth + 1) for half in _split(part, [part.centre]) if self._matters(half)]
        return None

    def _matters(self, span: Interval) -> bool:
        """False for a span that lies past an irrational end, where the formula may have stopped."""
        if self._is_rough or not self._problem.ends:
            return True
        return any(
            lower < span.upper and span.lower < upper for lower, upper in map(finite_ends, self._written)
        )

    def _learn_from(self, segment: Stretch, depth: int) -> None:
        """Many segments that are not closing in on a point mean oscillation, which long series cover best."""
        self._count += 1
        self._last_order = segment.order
        if depth >= _CLOSING_IN:
            if segment.tightened:
                self._kink_depth = _TIGHTENED_KINK_DEPTH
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
        with suppress(Singular):
            if segment := self._series(span, depth, allowed):
                return segment
        if self._is_rough and depth < self._kink_depth:
            return None
        spread = self._target(whole).rad() + self._inverse_weight(whole).rad() * self._error
        return Segment(Stretch(span, 0, _scale(allowed)), self._bits) if spread < allowed else None

    def _series(self, span: Interval, depth: int, allowed: arb) -> Segment | None:
        """Tightening is dear. It pays beside limits, and where a plain series seems to be singular."""
        if not self._has_limits:
            with suppress(Singular):
                return self._of_least_order(span, allowed, self._bits, tightened=False)
            kinks = self._problem.kinks
            if bisect_left(kinks, span.lower) < bisect_right(kinks, span.upper):  # then no series exists
                return None
        bits = max(_CANCELLING * model_bits(self._problem, self._tolerance), _HIGHEST_TANGENCY * depth)
        with ctx.workprec(bits_on(span, bits)):
            return self._of_least_order(span, allowed, bits, tightened=True)

    def _of_least_order(self, span: Interval, allowed: arb, bits: int, tightened: bool) -> Segment | None:
        whole = balls.hull(*span)

        def segment(order: int) -> Segment:
            return Segment(Stretch(span, order, _scale(allowed), tightened), bits)

        if self._last_order_fits(span, allowed, tightened):
            return segment(self._last_order)
        f = self._target.taylor(whole, span.radius, self._length, tightened)
        inverse_weight = self._inverse_weight.taylor(whole, span.radius, self._length, tightened)
        enough = allowed + f[0].abs_lower() * _ROUGH_SHARE if self._is_rough else allowed
        stride = 1 + self._length // 32 if self._is_rough else 1
        for order in range(1, self._length, stride):
            if not abs(f[order]) + abs(inverse_weight[order]) * self._error < enough:
                continue
            # FLINT's bound on a coefficient depends on the length of the series: ask as the checker will.
            if self._length > self._usual_length or self._remainders(span, order, tightened)[1] < enough:
                return segment(order)
        return None

    def _last_order_fits(self, span: Interval, allowed: arb, tightened: bool) -> bool:
        """Whether the last segment's order serves here too, with no lower one plainly enough."""
        if self._is_rough or self._count <= _MANY or not self._last_order:
            return False
        lower_remainder, remainder = self._remainders(span, self._last_order, tightened)
        is_wasteful = self._last_order > 1 and lower_remainder < allowed / 4
        return remainder < allowed and not is_wasteful

    def _remainders(self, span: Interval, order: int, tightened: bool) -> list[arb]:
        """What the orders `order` - 1 and `order` leave out. The second is just as the checker finds it."""
        whole = balls.hull(*span)
        f = self._target.taylor(whole, span.radius, order + 1, tightened)
        inverse_weight = self._inverse_weight.taylor(whole, span.radius, order + 1, tightened)
        return [abs(f[k]) + abs(inverse_weight[k]) * self._error for k in (order - 1, order)]


def _scale(allowed: arb) -> int:
    return _SCALE_BITS - log2(rational_midpoint(allowed))


def _needs_its_limits(f: Target) -> bool:
    """It may not: the kernel writes besselj(1, x)/x with no quotient."""
    return any(not isinstance(c, fmpq) or tight_value(Target(f.node), c) is None for c in f.limits_at)


def _split(span: Interval, points: Sequence[fmpq]) -> list[Interval]:
    inner = [x for x in points if span.lower < x < span.upper]
    return [Interval(*ends) for ends in pairwise([span.lower, *inner, span.upper])]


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
                Message(
                    "the target jumps, or is too steep to enclose, {}; leave a gap there with {--on}", place
                )
            )
    return InputError(f"the target seems to be undefined or unbounded {place}")
