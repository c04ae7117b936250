"""Cuts the intervals into segments on which Taylor models of the target are accurate."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..helpers.rationals import approximately, convergents
from ..helpers.settings import limits_in_force
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.errors import InputError, Undecided
from ..kernel.progress import track
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import Target, bits_on
from .problem import Problem, short

_GUARD = 96  # bits


class Segment(NamedTuple):
    span: Interval
    order: int
    scale: int  # 2^-scale is far below the tolerance


def model_bits(problem: Problem, tolerance: fmpq) -> int:
    return max(log2(problem.size / tolerance), 0) + _GUARD


def segments(
    problem: Problem, tolerance: fmpq, error: fmpq, kink_depth: int = 0, parts: Sequence[Interval] = ()
) -> list[Segment]:
    """Models of error/W +- f to within tolerance/W. Plain ones lie at least `kink_depth` halvings deep.

    `parts` is a first cut of the problem's intervals.
    """
    most = limits_in_force()["segments"]
    found = list(
        islice(
            track(
                _cut(problem, tolerance, error, kink_depth, parts or problem.intervals),
                "modelling the target",
            ),
            most + 1,
        )
    )
    if len(found) > most:
        raise Undecided(
            f"near x = {approximately(found[-1].span.centre, 4)} the target cannot be enclosed within "
            f"the limit segments={most}; simplify terms that cancel, or raise it with --limit segments=N"
        )
    return found


def _cut(
    problem: Problem, tolerance: fmpq, error: fmpq, kink_depth: int, parts: Sequence[Interval]
) -> Iterator[Segment]:
    assert isinstance(problem.target, Target)
    bits, both = model_bits(problem, tolerance), (problem.target, problem.weight.reciprocal())
    longest = (bits - _GUARD) // 2 + 12

    def fit(span: Interval, may_be_plain: bool) -> Segment | None:
        whole = balls.hull(*span)
        if not (allowed := both[1](whole).lower() * tolerance / 2) > 0:
            return None
        with suppress(Singular):
            f, room = (g.taylor(whole, span.radius, longest) for g in both)
            if kink_depth:  # a survey needs few digits, and so passes quickly on to the heart of a pole
                allowed += f[0].abs_lower() * 2.0**-20
            for order in (k for k in range(1, longest) if abs(f[k]) + abs(room[k]) * error < allowed):
                # FLINT's bound on a coefficient depends on the length of the series: ask as the checker will.
                rests = [abs(g.taylor(whole, span.radius, order + 1)[order]) for g in both]
                if rests[0] + rests[1] * error < allowed:
                    return Segment(span, order, 24 - log2(short(allowed)))
        if may_be_plain and both[0](whole).rad() + both[1](whole).rad() * error < allowed:
            return Segment(span, 0, 24 - log2(short(allowed)))
        return None

    # An end may lie as near to a pole as its digits allow.
    deepest = 8 * bits + 2 * max(end.height_bits() for part in problem.intervals for end in part)
    waiting = [(part, 0) for part in reversed(parts)]
    while waiting:
        (span, depth), segment = waiting.pop(), None
        with ctx.workprec(bits_on(span, bits)):
            with suppress(Singular):
                segment = fit(span, depth >= kink_depth)
            if segment is None or segment.order == 0:
                problem.enclose(span.centre)  # says so if the target is undefined there
            if segment is None and depth > deepest:
                raise _diagnosis(problem, span)
        if segment is None:
            waiting += [
                (Interval(*ends), depth + 1)
                for ends in ((span.centre, span.upper), (span.lower, span.centre))
            ]
        else:
            yield segment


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
