"""Closed intervals with rational ends: bounded ones, and regions that may reach to infinity."""

from typing import Any, NamedTuple

from flint import fmpq

from .errors import InputError, excerpt
from .numbers import abbreviate, format_number, to_rational


class Interval(NamedTuple):
    """The numbers from `lower` to `upper`, both included."""

    lower: fmpq
    upper: fmpq

    @property
    def centre(self) -> fmpq:
        return (self.lower + self.upper) / 2

    @property
    def radius(self) -> fmpq:
        return (self.upper - self.lower) / 2

    def holds(self, x: fmpq) -> bool:
        return self.lower <= x <= self.upper

    def covers(self, other: "Interval") -> bool:
        return self.lower <= other.lower and other.upper <= self.upper

    def local(self, x: fmpq) -> fmpq:
        """The coordinate of x in which this interval is [-1, 1]."""
        return (x - self.centre) / self.radius

    def at(self, y: fmpq) -> fmpq:
        """The inverse of `local`."""
        return self.centre + self.radius * y

    def encode(self) -> list[str]:
        return Region(*self).encode()

    def __str__(self) -> str:
        return str(Region(*self))


class Region(NamedTuple):
    """Like an Interval, but None stands for an infinite end."""

    lower: fmpq | None
    upper: fmpq | None

    def bounded(self) -> Interval | None:
        return None if self.lower is None or self.upper is None else Interval(self.lower, self.upper)

    def holds(self, x: fmpq) -> bool:
        return (self.lower is None or self.lower <= x) and (self.upper is None or x <= self.upper)

    def ends(self) -> list[fmpq]:
        return [end for end in self if end is not None]

    def inner_point(self) -> fmpq:
        if self.lower is None:
            return fmpq(0) if self.upper is None else self.upper - 1
        return self.lower + 1 if self.upper is None else (self.lower + self.upper) / 2

    def reflected(self, total: fmpq) -> "Region":
        """The image under x -> total - x."""
        return Region(*(None if end is None else total - end for end in reversed(self)))

    def encode(self) -> list[str]:
        return [
            "-inf" if self.lower is None else format_number(self.lower),
            "inf" if self.upper is None else format_number(self.upper),
        ]

    def __str__(self) -> str:
        left = "(-inf" if self.lower is None else f"[{abbreviate(self.lower)}"
        right = "inf)" if self.upper is None else f"{abbreviate(self.upper)}]"
        return f"{left}, {right}"


def norm_of(minimum: Interval, maximum: Interval) -> Interval:
    """Enclose the largest modulus, given enclosures of the least and the greatest value."""
    return Interval(max(maximum.lower, -minimum.upper), max(maximum.upper, -minimum.lower))


UNIT = Interval(fmpq(0), fmpq(1))
SYMMETRIC = Interval(fmpq(-1), fmpq(1))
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
