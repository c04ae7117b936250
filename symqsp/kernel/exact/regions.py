"""Closed regions whose ends are exact numbers."""

from typing import NamedTuple

from ..arithmetic.intervals import Interval, Region
from .constants import Constant, Real, text_of


class ExactRegion(NamedTuple):
    """Like a Region, with at least one end that is a `Constant`. `region_between` makes either."""

    lower: Real | None
    upper: Real | None

    def holds(self, x: Real) -> bool:
        return holds(self, x)

    def ends(self) -> list[Real]:
        return [end for end in self if end is not None]

    def __str__(self) -> str:
        left = "(-inf" if self.lower is None else f"[{text_of(self.lower)}"
        right = "inf)" if self.upper is None else f"{text_of(self.upper)}]"
        return f"{left}, {right}"


AnyRegion = Region | ExactRegion


def region_between(lower: Real | None, upper: Real | None) -> AnyRegion:
    if isinstance(lower, Constant) or isinstance(upper, Constant):
        return ExactRegion(lower, upper)
    return Region(lower, upper)


def holds(region: AnyRegion | Interval, x: Real) -> bool:
    lower, upper = region
    return (lower is None or lower <= x) and (upper is None or x <= upper)


def covers(outer: AnyRegion | Interval, inner: AnyRegion | Interval) -> bool:
    """An infinite end is covered only by another."""
    pairs = zip(outer, inner, strict=True)
    return all(own is None if end is None else holds(outer, end) for own, end in pairs)
