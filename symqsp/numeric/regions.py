"""Intervals and regions as users give them."""

import math
from collections.abc import Mapping, Set
from numbers import Real
from typing import Any

from ..kernel.arithmetic.intervals import Interval, Region
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.regions import AnyRegion, ExactRegion, region_between
from .constants import format_real, option_number
from .rationals import scalar_of
from .symbolic import is_sympy, with_decimals

REAL_LINE = Region(None, None)


def ends_of(value: Any) -> tuple[Any, Any]:
    """The two ends of "A:B", of a pair or of sympy's Interval, as they were given."""
    if is_sympy_set(value):
        return _ends_of_set(value)
    refuse_collection(value)
    try:
        first, second = value.split(":") if isinstance(value, str) else value
    except (TypeError, ValueError):
        raise InputError(f"{excerpt(value)} is not an interval; write A:B") from None
    return scalar_of(first), scalar_of(second)


def refuse_collection(value: Any) -> None:
    """Two members of a set or of a range would pass for the ends of an interval."""
    if isinstance(value, Set | Mapping | range):
        raise InputError(f"{excerpt(value)} lists single values; an interval is a pair, or A:B")


def is_sympy_set(value: Any) -> bool:
    return is_sympy(value) and hasattr(value, "is_Interval")


def _ends_of_set(interval: Any) -> tuple[Any, Any]:
    """An open end is refused: at that point a target may jump, a witness lie, or an extreme be taken."""
    if interval.is_Union:
        raise InputError(f"give one interval here, and not the union {excerpt(interval)}")
    if not interval.is_Interval:
        raise InputError(f"{excerpt(interval)} is not an interval")
    ends = with_decimals(interval.start), with_decimals(interval.end)
    for end, is_open in zip(ends, (interval.left_open, interval.right_open), strict=True):
        if is_open and not end.is_infinite:
            raise InputError(
                f"a claim is about closed intervals, but this one leaves out its end {excerpt(end)}; "
                "if that point may count, give the set's .closure"
            )
    return ends


def to_region(value: Any) -> AnyRegion:
    """Read "A:B" or a pair, exactly. `inf` and `-inf` are allowed."""
    first, second = ends_of(value)
    lower = None if _is_infinite(first, False) else option_number(first)
    upper = None if _is_infinite(second, True) else option_number(second)
    region = region_between(lower, upper)
    if lower is not None and upper is not None and lower >= upper:
        raise InputError(f"the interval {region} needs its lower end below its upper end")
    return region


def _is_infinite(end: Any, is_upper: bool) -> bool:
    if isinstance(end, str):
        return end.strip() in (("inf", "+inf") if is_upper else ("-inf",))
    infinity = math.inf if is_upper else -math.inf
    return end is None or ((isinstance(end, Real) or is_sympy(end)) and bool(end == infinity))


def region_text(region: AnyRegion) -> str:
    """As `to_region` reads it."""
    lower = "-inf" if region.lower is None else format_real(region.lower)
    upper = "inf" if region.upper is None else format_real(region.upper)
    return f"{lower}:{upper}"


def finite(region: Region) -> Interval:
    """The region as an interval, where the user may not give an infinite end."""
    interval = region.bounded()
    if interval is None:
        raise InputError(f"the interval {region} must have finite ends here")
    return interval


def to_domain(value: Any) -> Interval | ExactRegion:
    """An interval with finite ends."""
    region = to_region(value)
    if len(region.ends()) < 2:
        raise InputError(f"the interval {region} must have finite ends here")
    return region if isinstance(region, ExactRegion) else finite(region)


def to_interval(value: Any) -> Interval:
    """One whose ends are also rational, as those of a basis are."""
    interval = to_domain(value)
    if isinstance(interval, ExactRegion):
        raise InputError(f"the interval {interval} must have rational ends here")
    return interval
