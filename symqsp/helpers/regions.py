"""Intervals and regions as users give them."""

from typing import Any

from flint import fmpq

from ..kernel.arithmetic.intervals import Interval, Region
from ..kernel.errors import InputError, excerpt
from .rationals import to_rational

REAL_LINE = Region(None, None)


def to_region(value: Any) -> Region:
    """Read "A:B" or a pair. The ends must differ; `inf` and `-inf` are allowed."""
    try:
        first, second = value.split(":") if isinstance(value, str) else value
    except (TypeError, ValueError):
        raise InputError(f"{excerpt(value)} is not an interval; write A:B") from None

    def end(given: Any, *infinite: str) -> fmpq | None:
        is_infinite = given is None or (isinstance(given, str | float) and str(given).strip() in infinite)
        return None if is_infinite else to_rational(given)

    region = Region(end(first, "-inf"), end(second, "inf", "+inf"))
    if region.lower is not None and region.upper is not None and region.lower >= region.upper:
        raise InputError(f"the interval {region} needs its lower end below its upper end")
    return region


def to_interval(value: Any) -> Interval:
    region = to_region(value)
    if (interval := region.bounded()) is None:
        raise InputError(f"the interval {region} must have finite ends here")
    return interval
