"""A class as an exchange sees it: a free polynomial r, and fences that the member must keep behind."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from flint import arb, fmpq, fmpq_poly

from ..core.chebyshev import from_monomials
from ..core.intervals import UNIT, Interval
from ..core.members import end_value, interior_member, with_end_values
from ..core.numbers import floor_log10, power_of_ten, round_up
from ..core.polynomial import Polynomial, X, on_span, rounded_to
from ..core.squares import of_square
from ..positivity.membership import is_member
from .problem import Problem


class Fence(NamedTuple):
    """side * (p - limit) <= 0 on `part`. With no `bound`, the limit is the edge of the target's band."""

    side: int
    part: Interval
    bound: fmpq | None = None


class Space:
    """Members of one degree, as base(x) + factor(x) r(u(x)), where r has `dimension` free coefficients."""

    def __init__(self, problem: Problem, degree: int) -> None:
        self.problem, self.degree, self.name = problem, degree, problem.class_.name
        self.parity = degree % 2 if self.name == "qsp" else None
        self.u: Callable[[fmpq], fmpq] = problem.window.local
        self.slope, self.roots, self.dimension = 0, [], degree + 1  # base(x) = slope x; the roots of factor
        if self.name in ("P", "Q"):
            self.slope, self.roots, self.dimension = (
                end_value(self.name),
                [fmpq(0), fmpq(1)],
                max(degree - 1, 0),
            )
        elif self.name == "qsp":
            self.u, self.roots, self.dimension = (
                lambda x: 2 * x * x - 1,
                [fmpq(0)] * (degree % 2),
                degree // 2 + 1,
            )

    def factor(self, x: fmpq) -> fmpq:
        return x * (1 - x) if len(self.roots) == 2 else x if self.roots else fmpq(1)

    def fences(self, near: fmpq, far: fmpq) -> list[Fence]:
        """They stop `near` short of the factor's roots, and at `far` in place of infinity."""
        fences = [Fence(side, part) for part in self._target_parts() for side in (1, -1)]
        for side, bound, (lower, upper) in self.problem.class_.conditions():
            whole = Interval(-far if lower is None else lower, far if upper is None else upper)
            fences.append(Fence(-side, whole if self.parity is None else UNIT, bound))
        return [
            fence._replace(
                part=Interval(
                    a + (b - a) * near / far * (a in self.roots), b - (b - a) * near / far * (b in self.roots)
                )
            )
            for fence in fences
            for a, b in [fence.part]
        ]

    def _target_parts(self) -> Iterator[Interval]:
        """With a parity, each part lies on one side of 0, and a mirror image of another is left out."""
        if self.parity is None:
            yield from self.problem.intervals
            return
        right = [Interval(max(a, fmpq(0)), b) for a, b in self.problem.intervals if b > 0]
        left = [Interval(a, min(b, fmpq(0))) for a, b in self.problem.intervals if a < 0]
        yield from right
        yield from (
            part
            for part in left
            if not any(other.covers(Interval(-part.upper, -part.lower)) for other in right)
        )

    def polynomial(self, r: fmpq_poly) -> Polynomial:
        """The polynomial for monomial coefficients r, in the Chebyshev basis of the window."""
        series = on_span(from_monomials(r), self.problem.window if self.parity is None else UNIT)
        if self.parity is not None:
            return of_square(series) * X if self.parity else of_square(series)
        return series * (X * (1 - X)) + X * self.slope if self.roots else series

    def settled(self, p: Polynomial, amount: fmpq) -> Polynomial:
        """A member with short coefficients: p, moved inside by `amount`, or by more if that falls short."""
        while True:
            amount = round_up(amount if self.name == "nonnegative" else min(amount, fmpq(1)), 1)
            if self.name in ("P", "Q"):
                moved = p - (p - interior_member(self.name, self.degree)) * amount
            else:
                moved = (
                    p
                    if self.name == "any"
                    else p + amount
                    if self.name == "nonnegative"
                    else p * (1 - amount)
                )
            moved = rounded_to(moved, power_of_ten(floor_log10(amount / (8 * (self.degree + 1) ** 3))))
            moved = with_end_values(moved, self.name) if self.name in ("P", "Q") else moved
            if is_member(moved, self.problem.class_):
                return moved
            amount *= 8


def growth(u: fmpq, degree: int) -> arb:
    """About how much larger than on [-1, 1] a polynomial of this degree can be at u."""
    return arb(1) if abs(u) <= 1 else (abs(u) + arb(u * u - 1).sqrt()) ** max(degree, 0)
