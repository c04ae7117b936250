"""Closed intervals with rational ends: bounded ones, and regions that may reach to infinity."""

from typing import NamedTuple

from flint import fmpq

from .numbers import abbreviate, downward, upward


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

    def __str__(self) -> str:
        left = "(-inf" if self.lower is None else f"[{abbreviate(self.lower)}"
        right = "inf)" if self.upper is None else f"{abbreviate(self.upper)}]"
        return f"{left}, {right}"


class ValueBounds(Interval):
    """An interval that holds some true value. Its ends may be equal, and are printed rounded outward."""

    def __str__(self) -> str:
        return f"[{downward(self.lower)}, {upward(self.upper)}]"


UNIT = Interval(fmpq(0), fmpq(1))
SYMMETRIC = Interval(fmpq(-1), fmpq(1))
