"""The rationals that stand in a search for the irrational ends of its intervals.

A search works on intervals that reach just past such an end, if the target runs smoothly across it. Where
the formula stops there, as sqrt(pi/2 - x) does, it works just short of the end, and only the proof of the
error goes on to it. Either way a lower bound takes no point past the end.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten
from ..kernel.errors import InputError
from ..kernel.exact.constants import Constant, Real, digits_of, text_of
from ..kernel.proofs.intervals import WrittenIntervals, finite_ends
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import Target, bits_on
from ..messages import Message
from ..numeric.reals import approximant

_SPARE_DIGITS = 12  # of an end, beyond those asked for of the error
_STEADY_DIGITS = 6  # beyond those asked for, to which a function is constant where the end may lie
_MOST_DOUBLINGS = 5  # of the digits of an end; that is enough for a root of order 32
_BITS = 128
_SHARES = (fmpq(-5, 7), fmpq(1, 11), fmpq(10, 13))  # of an interval's radius, at which a size is sampled


class RoundedEnd(NamedTuple):
    """`inner` lies in the interval as written, and `outer` beyond its `exact` end."""

    exact: Constant
    inner: fmpq
    outer: fmpq


RoundedEnds = Mapping[fmpq, RoundedEnd]  # by the rational that a search takes for each


def rounded_intervals(
    written: WrittenIntervals, functions: Sequence[Target], digits: int
) -> tuple[list[Interval], RoundedEnds]:
    """The intervals for a search. With no `functions` to look at, it stays inside those that are written."""
    pairs = list(map(finite_ends, written))
    exact = [end for pair in pairs for end in pair if isinstance(end, Constant)]
    # One unit for all keeps any symmetry of the intervals.
    gaps = [b - a for a, b in pairwise(end for pair in pairs for end in pair)] if exact else []
    leading = min((floor_log10(abs(approximant(size, 8)) or fmpq(1)) for size in (*exact, *gaps)), default=0)
    intervals, rounded = [], {}
    for pair in pairs:
        taken = []
        for side, end in enumerate(pair):
            if isinstance(end, Constant):
                around, is_smooth = _around(end, pair, functions, leading + 1, digits)
                found = RoundedEnd(end, inner=around[1 - side], outer=around[side])
                end = found.outer if is_smooth else found.inner
                rounded[end] = found
            taken.append(end)
        intervals.append(Interval(*taken))
    return intervals, rounded


def _between_decimals(value: Real, exponent: int) -> Interval:
    """Multiples of 10^exponent on either side."""
    unit = power_of_ten(exponent)
    size = floor_log10(abs(approximant(value, 8)) or fmpq(1))
    lower, upper = digits_of(value, max(size - exponent, 0) + 3)
    return Interval((lower / unit).floor() * unit, (upper / unit).ceil() * unit)


def _around(
    end: Constant, pair: tuple[Real, Real], functions: Sequence[Target], leading: int, digits: int
) -> tuple[Interval, bool]:
    """Decimals round the end, between which each function is steady; and whether all are smooth there."""
    places = digits + _SPARE_DIGITS
    part = Interval(*(_between_decimals(each, leading - places).centre for each in pair))
    for doublings in range(_MOST_DOUBLINGS + 1):
        around, is_bounded = _between_decimals(end, leading - (places << doublings)), False
        with ctx.workprec(bits_on(around, _BITS)), suppress(Singular):
            whole = balls.hull(*around)
            values, is_bounded = [f(whole) for f in functions], True
            sizes = [
                _size(f, part).max(value.abs_upper()) for f, value in zip(functions, values, strict=True)
            ]
            share = power_of_ten(-digits - _STEADY_DIGITS)
            if all(value.rad() <= size * share for value, size in zip(values, sizes, strict=True)):
                return around, bool(functions) and all(_is_smooth(f, whole) for f in functions)
    if not is_bounded:  # stopping short of a pole would answer another question
        raise InputError(f"the target or the weight seems to be undefined or unbounded at x = {text_of(end)}")
    raise InputError(
        Message(
            "the target jumps, or is too steep to enclose, at x = {}; leave a gap there with {--on}",
            text_of(end),
        )
    )


def _size(f: Target, part: Interval) -> arb:
    """About how large f is on the interval. If it is not seen to differ from 0, then 1."""
    largest = arb(0)
    for share in _SHARES:
        with suppress(Singular):
            largest = largest.max(f(arb(part.at(share))).abs_lower())
    return largest if largest > 0 else arb(1)


def _is_smooth(f: Target, x: arb) -> bool:
    with suppress(Singular):
        return bool(f.taylor(x, fmpq(1), 2))
    return False
