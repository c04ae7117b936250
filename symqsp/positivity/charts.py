"""A polynomial on a bounded interval, seen through local models of its Chebyshev series.

The variable is the angle theta/pi, with t = cos(theta). A long series has a grid of samples from one FFT, and
any other is cut into cells with a Taylor model on each. Both are the kernel's; see docs/rounding.md.
"""

from collections.abc import Iterator
from functools import cache, cached_property

from flint import arb, arb_poly, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.cells import Layout, angle_window, cell_models
from ..kernel.arithmetic.chebyshev import height, l1_norm
from ..kernel.arithmetic.grid import FINEST_BITS, LONG, ROUGH_BITS, Grid, decide_on_grid, grid_of, grids
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.trees import Tree
from ..kernel.arithmetic.values import grid_bits, is_short_at, value_ball
from ..kernel.limits import working_bits
from ..kernel.memory import remembered
from ..kernel.progress import track
from ..kernel.proofs.signs import Cells, OnGrid
from ..numeric.growth import TooDeep, grow_tree
from ..numeric.searching import doubling
from .lowest import lowest_on_grid, lowest_point

_HIGHEST_CHANGE_OF_BASIS = 2000  # a degree past which a change of basis costs more than it saves
_MOST_GROWTH = 256  # of p from a part to its cover, which then costs eight more bits of precision
_PROBES = [fmpq(k, 8) for k in (-8, -3, 1, 5, 8)]  # uneven, so that no symmetry makes them all roots
_SHORT_DATA_BITS = 128  # a resolution up to which a rough first attempt would save little
# Convexity settles a lone dip on a far longer piece, however deep the dip is. So a piece this short is at a
# cluster of roots, where halving gains one bit at a time and Descartes' method closes in much faster.
_CLUSTER_RADIUS = power_of_two(-32)


def grid_error(grid: Grid) -> fmpq:
    """How far the grid's models may be from the polynomial."""
    return grid.slack * power_of_two(-grid.scale)


def _domain_for(p: Poly, part: Interval) -> Interval:
    """An interval that covers the part, and on which p's Chebyshev series is cheap to find and to use."""
    if p.span is not None and p.span.covers(part):
        # On a small part p may be far smaller than elsewhere, and then needs fewer bits there.
        is_small_part = 8 * part.radius < p.span.radius
        if not is_small_part or p.degree > _HIGHEST_CHANGE_OF_BASIS:
            return p.span
    return _short_cover(p, part) if p.span is None and p.degree > LONG else part


@remembered
def _short_cover(p: Poly, part: Interval) -> Interval:
    """An interval with short ends, on which p seems to be hardly larger than on the part.

    Each bit in the ends adds as many bits as the degree to every coefficient of the series.
    """
    with ctx.workprec(height(p.terms) + 2 * p.degree):  # the monomials cancel
        numerator = arb_poly(p.terms.numer())

        @cache
        def size_on(interval: Interval) -> fmpq:
            return max(abs(balls.midpoint(numerator(arb(interval.at(y))))) for y in _PROBES)

        for cover in _dyadic_covers(part):
            gaps = [Interval(cover.lower, part.lower), Interval(part.upper, cover.upper)]
            if all(size_on(gap) <= _MOST_GROWTH * size_on(part) for gap in gaps if gap.radius):
                return cover
    return part


def _dyadic_covers(part: Interval) -> Iterator[Interval]:
    """Ever closer intervals round the part, for as long as their ends are shorter than its own."""
    length = max(end.q.bit_length() for end in part)
    exponent = log2(part.radius)
    for places in doubling(1):
        unit = power_of_two(exponent + 1 - places)
        cover = Interval((part.lower / unit).floor() * unit, (part.upper / unit).ceil() * unit)
        if unit.q.bit_length() >= length:
            return
        yield cover


class Chart:
    """The polynomial as a Chebyshev series, on a domain that covers the part."""

    def __init__(self, p: Poly, part: Interval) -> None:
        self.p, self.part = p, part
        self.domain = _domain_for(p, part)
        self.local = p.on(self.domain)

    @cached_property
    def rough(self) -> Grid | None:
        """The cheapest grid, if the series is long enough to have one."""
        return next(grids(self.local, ROUGH_BITS)) if self.p.degree > LONG else None

    @cached_property
    def size(self) -> fmpq:
        """At least the largest modulus on the domain."""
        return self.rough.peak * power_of_two(-self.rough.scale) if self.rough else l1_norm(self.local.terms)

    @property
    def resolution(self) -> int:
        """How many bits the coefficients are written with, in the basis where that is fewer."""
        if self.p.doubles and self.p.degree > LONG:
            return 256
        return min(height(self.p.terms), height(self.local.terms))

    def _point(self, angle: fmpq, bits: int, stride: int = 1) -> fmpq:
        """The x of an angle. With a stride of 2 there are two, and the nearer to the part is taken."""
        with ctx.workprec(bits + 2 * self.p.degree.bit_length() + 16):
            t = balls.midpoint(arb.cos_pi_fmpq(angle / stride))
        candidates = [self.domain.at(t)]
        if stride == 2:
            candidates.append(self.domain.at(-t))
        x = min(candidates, key=lambda x: max(self.part.lower - x, x - self.part.upper, fmpq(0)))
        return max(self.part.lower, min(self.part.upper, x))

    def value(self, x: fmpq, tolerance: fmpq) -> fmpq:
        """p(x): exact if that is short, and otherwise well within `tolerance`."""
        if is_short_at(self.p, x):
            return self.p(x)
        return balls.midpoint(value_ball(self.p, x, max(128, self.bits_to_resolve(tolerance))))

    def on_grid(self, side: int, bound: fmpq, bits: int) -> OnGrid | fmpq | None:
        """A proof that side (p - bound) >= 0, a point at or near which it fails, or None if unsure."""
        outcome = decide_on_grid(self.local, side, bound, self.part, bits)
        if isinstance(outcome, tuple):
            grid, angle = outcome
            return self._point(angle, bits, grid.stride)
        return OnGrid(self.domain, bits) if outcome else None

    def prove_positive(self) -> Cells | fmpq | None:
        """A segment's proof, a point where p is negative, or None if cells are the wrong tool.

        p must have no multiple root in the part, and none at its ends. It is then positive throughout or
        negative somewhere, and either shows at some precision, so the attempts come to an end.
        """
        series = self.local.terms
        guard = self.p.degree.bit_length() + 40
        resolution = height(self.p.terms) // 2
        # Rounded data often comes as near to zero as its last digit. Exact data can be far longer.
        seems_rounded = resolution < 8 * self.p.degree and self.domain == self.p.span
        # Long data need not come near to zero at all, so it starts with a rough attempt.
        attempts = doubling(guard if resolution > _SHORT_DATA_BITS else resolution + guard)
        shortest = _CLUSTER_RADIUS if self.p.degree <= LONG else 0
        while True:
            bits = next(attempts)
            if seems_rounded and _SHORT_DATA_BITS + guard < bits < resolution:
                attempts = doubling(resolution + guard)
                bits = next(attempts)
            # A model has more terms the more bits it has. Past about here, exact arithmetic is the quicker.
            if bits > self.p.degree**2 // 2 + 2 * guard:
                return None
            layout = Layout.choose(series, bits)
            window = angle_window(self.domain, self.part, bits)
            pieces = track(cell_models(series, layout, window), "subdividing")
            try:
                outcome = grow_tree(pieces, window, shortest=shortest)
            except TooDeep:
                return None
            if isinstance(outcome, Tree):
                return Cells(self.domain, bits, *layout, outcome)
            if outcome is not None:
                return self._point(outcome, bits)

    def bits_to_resolve(self, tolerance: fmpq) -> int:
        """A precision at which values are well within the tolerance."""
        return max(log2(self.size / tolerance), 0) + 32

    def grid_for(self, tolerance: fmpq) -> Grid | None:
        """A grid whose models are good to the tolerance, if one is worth its cost."""
        if self.rough is None or grid_error(self.rough) <= tolerance:
            return self.rough
        bits = grid_bits(self.local.top_bit() - log2(tolerance))
        return grid_of(self.local, bits) if bits <= FINEST_BITS else None

    def lowest(self, side: int, tolerance: fmpq) -> fmpq:
        """Estimate a point where side p is within `tolerance` of its minimum."""
        candidates = list(self.part)
        if self.p.degree > 1:
            bits = working_bits(self.bits_to_resolve(tolerance))
            grid = self.grid_for(tolerance)
            if grid:
                angle = lowest_on_grid(grid, side, grid.window(self.part, bits), tolerance)
                if angle is not None:
                    candidates.append(self._point(angle, bits, grid.stride))
                values = [side * balls.midpoint(value) for value in grid.values(candidates)]
                return min(zip(values, candidates, strict=True))[1]
            series = self.local.terms * side
            layout = Layout.choose(series, bits)
            window = angle_window(self.domain, self.part, bits)
            scaled = (tolerance * power_of_two(layout.scale)).floor()
            best = lowest_point(cell_models(series, layout, window), window, scaled)
            if best is not None:
                candidates.append(self._point(best.place, bits))
        return min(candidates, key=lambda x: side * self.value(x, tolerance))
