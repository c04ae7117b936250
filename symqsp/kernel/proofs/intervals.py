"""The intervals of an aim as they are written: bounded, with ends that may be irrational."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from flint import fmpq

from ..arithmetic.intervals import Interval
from ..errors import Refusal, require
from ..exact.constants import Real, digits_of
from ..exact.regions import AnyRegion, covers

if TYPE_CHECKING:
    WrittenInterval = Interval | AnyRegion
else:  # a document is read as regions, and `finite_ends` refuses one that is not bounded
    WrittenInterval = AnyRegion

WrittenIntervals = Sequence[WrittenInterval]


def finite_ends(part: WrittenInterval) -> tuple[Real, Real]:
    lower, upper = part
    if lower is None or upper is None:
        raise Refusal("the intervals must have finite ends")
    return lower, upper


def widened(part: WrittenInterval, digits: int, limit: Interval) -> Interval:
    """With each irrational end rounded outward, but not past the `limit`, which must cover the interval."""
    lower, upper = (
        end if isinstance(end, fmpq) else digits_of(end, digits)[side]
        for side, end in enumerate(finite_ends(part))
    )
    return Interval(max(lower, limit.lower), min(upper, limit.upper))


def is_cover_of(outer: Interval, part: WrittenInterval) -> bool:
    """Whether it is the same interval, except that it may reach past an irrational end."""
    pairs = zip(outer, finite_ends(part), strict=True)
    return covers(outer, part) and all(own == end for own, end in pairs if isinstance(end, fmpq))


def owners_of(spans: Sequence[Interval], parts: WrittenIntervals) -> list[WrittenInterval]:
    """The interval of each span. It refuses unless the spans tile the intervals, in order."""
    covered: list[Interval] = []
    indices = []
    for span in spans:
        joins = bool(covered) and covered[-1].upper == span.lower
        covered.append(Interval(covered.pop().lower, span.upper) if joins else span)
        indices.append(len(covered) - 1)
    is_covered = len(covered) == len(parts) and all(map(is_cover_of, covered, parts))
    require(is_covered, "the segments do not cover the intervals")
    return [parts[index] for index in indices]
