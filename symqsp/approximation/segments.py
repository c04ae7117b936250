"""Cuts the intervals into segments on which Taylor models of the target are accurate."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.errors import InputError, Undecided
from ..kernel.limits import in_force
from ..kernel.progress import track
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import Target, bits_on
from ..numeric.rationals import approximately, convergents
from .problem import Problem, short

_GUARD = 96  # bits
_MANY = 64  # segments, after which speed matters more than the least order
_LONGEST_SURVEYED = 256  # terms


class TooBlunt(Exception):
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
    return list(_limited(_cut(problem, tolerance, error, 0, parts), spare))


def surveyed_segments(problem: Problem, tolerance: fmpq, kink_depth: int) -> Iterator[Segment]:
    """Their orders are estimates, and plain ones lie `kink_depth` halvings deep. It may raise TooBlunt."""
    return _limited(_cut(problem, tolerance, problem.size, kink_depth, problem.intervals), 0)


def _limited(found: Iterator[Segment], spare: int) -> Iterator[Segment]:
    most = in_force.get()["segments"]
    for count, segment in enumerate(track(found, "modelling the target")):
        if count == most + spare:
            raise Undecided(
                f"near x = {approximately(segment.span.centre, 4)} the target cannot be enclosed within "
                f"the limit segments={most}; simplify terms that cancel, or raise it with --limit segments=N"
            )
        yield segment


def _cut(
    problem: Problem, tolerance: fmpq, error: fmpq, kink_depth: int, parts: Sequence[Interval]
) -> Iterator[Segment]:
    assert isinstance(problem.target, Target)
    bits, both = model_bits(problem, tolerance), (problem.target, problem.weight.reciprocal())
    wanted = max(log2(problem.size / tolerance), 0)
    usual = longest = wanted // (1 if len(parts) > len(problem.intervals) else 2) + 12
    count = previous = 0

    def rests(whole: arb, span: Interval, order: int) -> list[arb]:
        """What the orders `order` - 1 and `order` leave out. The second is just as the checker finds it."""
        f, room = (g.taylor(whole, span.radius, order + 1) for g in both)
        return [abs(f[k]) + abs(room[k]) * error for k in (order - 1, order)]

    def fit(span: Interval, depth: int) -> Segment | None:
        whole = balls.hull(*span)
        if not (allowed := both[1](whole).lower() * tolerance / 2) > 0:
            return None
        try:
            if count > _MANY and previous and not kink_depth:
                shorter, rest = rests(whole, span, previous)
                if rest < allowed and not (previous > 1 and shorter < allowed / 4):
                    return Segment(span, previous, 24 - log2(short(allowed)))
            f, room = (g.taylor(whole, span.radius, longest) for g in both)
            if kink_depth:  # a survey needs few digits, and so passes quickly on to the heart of a pole
                allowed += f[0].abs_lower() * 2.0**-20
            orders = range(1, longest, 1 + longest // 32 if kink_depth else 1)
            for order in (k for k in orders if abs(f[k]) + abs(room[k]) * error < allowed):
                # FLINT's bound on a coefficient depends on the length of the series: ask as the checker will.
                if longest > usual or rests(whole, span, order)[1] < allowed:
                    return Segment(span, order, 24 - log2(short(allowed)))
        except Singular:
            if (
                kink_depth
                and 8 <= depth <= kink_depth
                and problem.limits_at is None
                and _is_blunt(both, span)
            ):
                raise TooBlunt from None
        if depth >= kink_depth and both[0](whole).rad() + both[1](whole).rad() * error < allowed:
            return Segment(span, 0, 24 - log2(short(allowed)))
        return None

    # An end may lie as near to a pole as its digits allow.
    height = max(end.height_bits() for part in problem.intervals for end in part)
    deepest = 8 * (wanted + _GUARD) + 2 * height
    # The sharper rules work best from a segment's end, and tangencies are most often at 0.
    special = [] if problem.limits_at is None else sorted({fmpq(0), *problem.limits_at})
    waiting = [(piece, 0) for part in parts for piece in _split(part, special)][::-1]
    while waiting:
        (span, depth), segment = waiting.pop(), None
        with ctx.workprec(bits_on(span, bits)):
            with suppress(Singular):
                segment = fit(span, depth)
            if segment is None or segment.order == 0:
                problem.enclose(span.centre)  # says so if the target is undefined there
            if segment is None and depth > deepest:
                raise _diagnosis(problem, span)
        if segment is None:
            waiting += [(half, depth + 1) for half in _split(span, [span.centre])][::-1]
            continue
        yield segment
        count, previous = count + 1, segment.order
        if kink_depth and count % _MANY == 0:
            # Many segments that are not closing in on a point mean oscillation, which long series cover best.
            oscillates = depth < 24 and 2 * previous > longest and count >= 4 * _MANY
            longest = max(usual, min(2 * longest, _LONGEST_SURVEYED)) if oscillates else longest
        longest = usual if depth >= 24 else longest


def _split(span: Interval, points: Sequence[fmpq]) -> list[Interval]:
    inner = [x for x in points if span.lower < x < span.upper]
    return [Interval(*ends) for ends in pairwise([span.lower, *inner, span.upper])]


def _is_blunt(functions: Sequence[Target], span: Interval) -> bool:
    """Whether the sharper rules find a series on a far longer span than this, where the plain ones failed."""
    with ctx.workprec(3 * ctx.prec), suppress(Singular):
        wider = balls.hull(span.at(fmpq(-16)), span.at(fmpq(16)))
        return all(Target(g.node, ()).taylor(wider, span.radius, 2) for g in functions)
    return False


def _diagnosis(problem: Problem, span: Interval) -> InputError:
    """Why no model fits. Only a failure at the very point is certain."""
    near = span.radius * power_of_two(8)
    x = next(c for c in convergents(span.centre) if abs(c - span.centre) <= near)
    if problem.holds(x):
        problem.enclose(x)
    around = balls.hull(
        max(span.centre - near, problem.hull.lower), min(span.centre + near, problem.hull.upper)
    )
    place = f"near x = {approximately(x)}"
    try:
        if not problem.weight(around) > 0:
            raise Singular
    except Singular:
        return InputError(f"the weight must be positive and bounded, but seems not to be {place}")
    with suppress(Singular):
        if problem.target(around).rad() < arb(problem.size) * 1e6:
            return InputError(
                f"the target jumps, or is too steep to enclose, {place}; leave a gap there with --on"
            )
    return InputError(f"the target seems to be undefined or unbounded {place}")
