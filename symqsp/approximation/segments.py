"""Cuts the intervals into segments on which Taylor models of the target are accurate."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..core import balls
from ..core.errors import InputError, Undecided
from ..core.functions import Singular
from ..core.intervals import Interval
from ..core.limits import limits_in_force
from ..core.numbers import approximately, convergents, log2, power_of_two
from ..core.progress import track
from ..core.targets import Target, bits_on
from .problem import Problem, short


class Segment(NamedTuple):
    span: Interval
    order: int
    scale: int  # 2^-scale is far below the tolerance


def model_bits(problem: Problem, tolerance: fmpq) -> int:
    return max(log2(problem.size / tolerance), 0) + 96


def segments(problem: Problem, tolerance: fmpq, error: fmpq, kink_depth: int = 0) -> list[Segment]:
    """Models of error/W +- f to within tolerance/W. Plain ones lie at least `kink_depth` halvings deep."""
    most = limits_in_force()["segments"]
    found = list(islice(track(_cut(problem, tolerance, error, kink_depth), "modelling the target"), most + 1))
    if len(found) > most:
        raise Undecided(
            f"near x = {approximately(found[-1].span.centre, 4)} the target cannot be enclosed within "
            f"the limit segments={most}; simplify terms that cancel, or raise it with --limit segments=N"
        )
    return found


def _cut(problem: Problem, tolerance: fmpq, error: fmpq, kink_depth: int) -> Iterator[Segment]:
    assert isinstance(problem.target, Target)
    bits, allowance = model_bits(problem, tolerance), problem.weight.reciprocal()
    longest = (bits - 96) // 2 + 12
    waiting = [(part, 0) for part in reversed(problem.intervals)]
    while waiting:
        span, depth = waiting.pop()
        with ctx.workprec(bits_on(span, bits)), suppress(Singular):
            whole = balls.hull(*span)
            room = allowance(whole).lower()
            if not room > 0:
                raise Singular
            allowed, order = room * tolerance / 2, None
            with suppress(Singular):
                f, v = (g.taylor(whole, span.radius, longest) for g in (problem.target, allowance))
                # A survey only needs a few digits, so it passes quickly on to the heart of a pole.
                allowed += f[0].abs_lower() * 2.0**-20 * (kink_depth > 0)
                order = next((k for k in range(1, longest) if abs(f[k]) + abs(v[k]) * error < allowed), None)
            if order is None and depth >= kink_depth:
                order = 0 if problem.target(whole).rad() + allowance(whole).rad() * error < allowed else None
            if order is not None:
                yield Segment(span, order, 24 - log2(short(allowed)))
                continue
        with ctx.workprec(bits_on(span, bits)):
            problem.enclose(span.centre)  # says so if the target is undefined there
            if depth > 8 * bits:
                raise _diagnosis(problem, span)
        waiting += [
            (Interval(span.centre, span.upper), depth + 1),
            (Interval(span.lower, span.centre), depth + 1),
        ]


def _diagnosis(problem: Problem, span: Interval) -> InputError:
    near = span.radius * power_of_two(8)
    x = next(c for c in convergents(span.centre) if abs(c - span.centre) <= near)
    place = f"at x = {approximately(x)}"
    try:
        if not problem.weight(balls.hull(*span)) > 0:
            raise Singular
    except Singular:
        return InputError(f"the weight must be positive and bounded, but is not {place}")
    try:
        if problem.target(balls.hull(*span)).rad() < arb(problem.size) * 1e6:
            return InputError(
                f"the target jumps, or is too steep to enclose, {place}; leave a gap there with --on"
            )
    except Singular:
        pass
    return InputError(f"the target is undefined or unbounded {place}")
