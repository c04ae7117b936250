"""Proofs that a polynomial meets a condition. Each shows that the condition's margin f is nonnegative."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

from flint import fmpq

from ..arithmetic.cells import Layout, angle_window, cell_models
from ..arithmetic.grid import decide_on_grid
from ..arithmetic.intervals import Interval, Region
from ..arithmetic.numbers import HALF
from ..arithmetic.poly import Poly
from ..arithmetic.signs import SturmCount, passes_descartes, sturm_count, unfolded, without_end_roots
from ..arithmetic.tails import decide_tail
from ..arithmetic.trees import Tree
from ..arithmetic.turns import meets_by_turns
from ..arithmetic.values import exact_value, values_at
from ..classes import AnyCondition, Condition
from ..errors import Refusal, require
from ..limits import working_bits
from ..records import Bits, Count, Positive, Record


class Square(Record):
    weight: fmpq
    polynomial: Poly


class SumOfSquares(Record):
    terms: list[Square]

    def replay(self, f: Poly) -> None:
        """Verify, by expansion alone, that f is this sum and so is nonnegative everywhere."""
        rest = f.on(self.terms[0].polynomial.span) if self.terms else f
        for term in self.terms:
            require(term.weight >= 0, "a weight is negative")
            require(2 * term.polynomial.degree <= f.degree, "a square has too high a degree")
            rest -= term.polynomial * term.polynomial * term.weight
        require(not rest, "the squares do not add up to the polynomial")


class BySquares(Record):
    TAG = {"method": "squares"}
    unfolded: bool
    squares: Annotated[SumOfSquares, ""]

    def replay(self, p: Poly, condition: Condition) -> None:
        f, region = condition.margin(p), condition.region
        require(not self.unfolded or bool(region.ends()), "the whole line cannot be unfolded")
        self.squares.replay(unfolded(f, region) if self.unfolded else f)


def without_square(p: Poly, condition: Condition, root: Poly | None) -> Poly:
    """The margin, divided by the square of `root`."""
    f = condition.margin(p)
    quotient = f if root is None else f.quotient(root * root) if 2 * root.degree <= f.degree else None
    if quotient is None:
        raise Refusal("the square is not a factor")
    return quotient


def _cofactor(p: Poly, condition: Condition, root: Poly | None) -> Poly:
    """The margin without a square factor and its roots at the ends. If this is nonnegative, so is that."""
    return without_end_roots(without_square(p, condition, root), condition.region)


class BySturm(Record):
    TAG = {"method": "sturm"}
    square: Poly | None

    def replay(self, p: Poly, condition: Condition) -> None:
        self.working(p, condition)

    def working(self, p: Poly, condition: Condition) -> tuple[Poly, SturmCount]:
        """Verify the proof, and return the cofactor with the count of its roots."""
        g, region = _cofactor(p, condition, self.square), condition.region
        require(all(g(x) > 0 for x in [*region.ends(), region.inner_point()]), "the cofactor is not positive")
        count = sturm_count(g, region)
        require(count.roots == 0, "the Sturm sequence counts a root")
        return g, count


class Descartes(Record):
    TAG = {"test": "descartes"}

    def replay(self, g: Poly, region: Region) -> None:
        require(passes_descartes(g, region), f"Descartes' test finds a negative coefficient on {region}")


class Cells(Record):
    TAG = {"test": "cells"}
    domain: Interval
    bits: Bits
    cells: Positive
    order: Positive
    scale: int
    tree: Annotated[Tree, ""]

    def replay(self, g: Poly, region: Region) -> None:
        window = angle_window(self.domain, _part_of(self.domain, g, region), self.bits)
        layout = Layout(self.cells, self.order, self.scale)
        self.tree.replay(cell_models(g.on(self.domain).terms, layout, window), window)


class Tail(Record):
    """A half-line beyond the series' own domain. It needs no hint but a precision."""

    TAG = {"test": "tail"}
    bits: Bits

    def replay(self, g: Poly, region: Region) -> None:
        series = facing(g, region)
        if series is None:
            raise Refusal(f"{region} is not a half-line beyond the polynomial's domain")
        require(decide_tail(series, self.bits) is True, f"the sign may change on {region}")


def facing(g: Poly, region: Region) -> Poly | None:
    """g, or its mirror image, so that the region lies beyond the upper end of its domain."""
    lower, upper = region
    if g.span and lower is not None and upper is None and lower >= g.span.upper:
        return g
    if g.span and upper is not None and lower is None and upper <= g.span.lower:
        return g.reflected(2 * g.span.centre)
    return None


def _part_of(domain: Interval, p: Poly, region: Region) -> Interval:
    part = region.bounded()
    if part is None or not domain.covers(part):
        raise Refusal(f"the cells on {domain} do not cover {region}")
    is_natural = p.span is None or domain in (part, p.span)
    require(is_natural, "the cells of a series must lie on the segment or on its own domain")
    return part


class BySubdivision(Record):
    TAG = {"method": "subdivision"}
    square: Poly | None
    cuts: list[fmpq]
    segments: list[Descartes | Cells | Tail]

    def replay(self, p: Poly, condition: Condition) -> None:
        g, region = _cofactor(p, condition, self.square), condition.region
        require(
            len(self.segments) == len(self.cuts) + 1, "there must be one segment more than there are cuts"
        )
        ends: list[fmpq | None] = [region.lower, *self.cuts, region.upper]
        for (lower, upper), segment in zip(pairwise(ends), self.segments, strict=True):
            require(lower is None or upper is None or lower < upper, "the cuts must increase")
            segment.replay(g, Region(lower, upper))


class OnGrid(Record):
    """It needs no hint but a precision: the grid finds the low cells, and settles each."""

    TAG = {"method": "grid"}
    domain: Interval
    bits: Bits

    def replay(self, p: Poly, condition: Condition) -> None:
        part = _part_of(self.domain, p, condition.region)
        outcome = decide_on_grid(
            p.on(self.domain), condition.side, condition.bound, part, working_bits(self.bits)
        )
        require(outcome is True, "the grid finds a cell where it may fail")


class ByTurns(Record):
    """By counting roots. If p' has all its roots between the points, p is monotone beyond them.

    On a bounded region, the points must also be so near those roots that they bound p there.
    """

    TAG = {"method": "turns"}
    points: list[fmpq]
    bits: Bits

    def replay(self, p: Poly, condition: Condition) -> None:
        (lower, upper), points = condition.region, self.points
        require(len(points) > 1 and all(a < b for a, b in pairwise(points)), "the points must increase")
        if part := condition.region.bounded():
            is_met = meets_by_turns(p, condition.side, condition.bound, part, points, self.bits)
            require(is_met, "the bound may fail at an end or at a turn")
            return
        values = values_at(p, tuple(points), self.bits)
        rises = [b > a for a, b in pairwise(values) if b > a or b < a]  # those that are certain
        roots = sum(before != after for before, after in pairwise(rises))
        if lower is None and points[-1] <= HALF and is_symmetric(p):
            roots *= 2  # each has a mirror image above 1/2
        require(bool(rises) and roots >= p.degree - 1, "too few turns are shown")
        if lower is None and upper is not None and upper <= points[0]:
            end, grows_outward = upper, not rises[0]
        elif upper is None and lower is not None and lower >= points[-1]:
            end, grows_outward = lower, rises[-1]
        else:
            raise Refusal("the region is not a tail beyond the points")
        is_met = not condition.broken_by(end, exact_value(p, end))
        require(is_met and grows_outward == (condition.side > 0), "the tail starts or goes the wrong way")


def is_symmetric(p: Poly) -> bool:
    """Whether p(x) + p(1 - x) = 1."""
    return p.reflected(fmpq(1)) == 1 - p


class Mirror(Record):
    """The margin and the region are those of condition number `of`, under x -> total - x."""

    TAG = {"method": "mirror"}
    of: Count
    total: fmpq

    def holds(self, p: Poly, condition: Condition, proved: Sequence[AnyCondition]) -> bool:
        original = proved[self.of] if self.of < len(proved) else None
        return (
            isinstance(original, Condition)
            and original.region.reflected(self.total) == condition.region
            and original.margin(p).reflected(self.total) == condition.margin(p)
        )


SignProof = OnGrid | ByTurns | BySubdivision | BySturm | BySquares | Mirror
