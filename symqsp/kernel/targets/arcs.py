"""Proves that a long series stays under a short polynomial, on many cells at once. See docs/rounding.md.

On the grid's angles the short polynomial is a cosine sum too, and a slow one. So the stencil that models the
series also models their difference. That difference is taken in integers, and keeps its digits in doubles.
"""

from collections.abc import Iterable, Iterator, Sequence
from operator import add, sub
from typing import Any, NamedTuple

from flint import arb, arb_poly, fmpq, fmpz, fmpz_mat, fmpz_poly

from ..arithmetic import balls
from ..arithmetic.cells import angle_window
from ..arithmetic.grid import Grid, trusted_doubles
from ..arithmetic.intervals import Interval
from ..arithmetic.numbers import HALF, log2
from ..arithmetic.pieces import Piece
from ..arithmetic.stencils import Stencil, stencil_for
from ..arithmetic.trees import decide
from ..limits import afford

Margins = Any  # a list of integers, or an array of doubles

FREQUENCY = fmpq(2, 5)  # omega, above that of every grid
_LONGEST_RUN = 2**16  # cells at a time, which bounds the memory
_BITS_STEP = 8  # a stencil's bits are rounded up to a multiple of this, so that segments share one
_LARGEST_ZOOM = 2**30  # on a shorter segment, doubles would lose the coordinate
_WIDEST_DOUBLE = 500  # bits in a sample, so that nothing overflows


class Band(NamedTuple):
    """The values within `half_width` - `remainder` of `centre`, in a segment's own coordinate."""

    centre: arb_poly
    half_width: arb_poly
    remainder: arb


class Arc:
    """The cells of a grid that meet a segment. Cell j is at the angle pi j/count, for any integer j."""

    def __init__(self, grid: Grid, span: Interval, bits: int) -> None:
        self._grid, self._span = grid, span
        self._count = grid.stride * grid.cells  # the grid of an even series is unfolded
        part = Interval(*map(grid.span.local, span))
        self._centre, self._zoom = arb(part.centre), arb(1 / part.radius)  # c and 1/r
        self._window = angle_window(grid.span, span, bits)
        self._first, self._last = (int((s * self._count + HALF).floor()) for s in self._window)

    def _stencil(self, bits: int) -> Stencil:
        return stencil_for(FREQUENCY, -(-bits // _BITS_STEP) * _BITS_STEP)

    def _angles(self, reach: int) -> arb:
        """A ball around every angle that a stencil of this reach sees, over pi."""
        return balls.hull(fmpq(self._first - reach, self._count), fmpq(self._last + reach, self._count))

    def is_long_for(self, order: int, bits: int) -> bool:
        """Whether a polynomial of `order` terms varies no faster here than the stencil allows."""
        step = arb.pi() / (2 * self._count)  # delta
        zoom = self._zoom
        slope = zoom * abs(self._angles(self._stencil(bits).reach).sin_pi()).min(arb(1))
        # lambda. Derivative j of the segment's coordinate, along a cell, is at most the j-th power of this.
        rate = step * slope.max(zoom.sqrt()).max(arb(1))
        return max(order - 1, 1) * rate < FREQUENCY

    def _furthest(self, reach: int) -> arb:
        """S, which bounds the segment's coordinate wherever a stencil of this reach sees it."""
        ends = (min(max(j, 0), self._count) for j in (self._first - reach, self._last + reach))
        furthest = arb(1)
        for j in ends:  # the coordinate is monotone from angle 0 to pi, and even about both
            furthest = furthest.max(abs(self._coordinate(j)))
        return furthest

    def _coordinate(self, cell: int) -> arb:
        return (arb.cos_pi_fmpq(fmpq(cell, self._count)) - self._centre) * self._zoom

    def failures(self, band: Band, bits: int) -> Iterator[fmpq | None]:
        """Nothing if the series lies in the band; otherwise a point where it does not, or None if unsure.

        `is_long_for` must hold for the band's order and these bits.
        """
        grid, stencil = self._grid, self._stencil(bits)
        unit = arb(2) ** grid.scale
        band = Band(band.centre * unit, band.half_width * unit, band.remainder * unit)
        # M. Derivative m of the series less either edge of the band is at most FREQUENCY^m M.
        size = grid.peak + balls.upper(_majorant(band)(self._furthest(stencil.reach)))
        longest = min(self._last - self._first, _LONGEST_RUN) + 2 * stencil.reach
        afford(4 * longest, int(size).bit_length(), "the samples of a segment")
        for start in range(self._first, self._last + 1, _LONGEST_RUN):
            cells = range(start, min(start + _LONGEST_RUN, self._last + 1))
            seen = range(cells.start - stencil.reach, cells.stop + stencil.reach)
            both_margins, sample_error = self._margins(band, seen, size, stencil.reach)
            # The grid's slack is above the error of its samples.
            model_error = stencil.slack(size, grid.slack + sample_error)
            model_rounding = stencil.order  # making the model integers costs 1 for each coefficient
            slack = int((model_error + balls.upper(band.remainder)).ceil()) + model_rounding
            for margins in both_margins:
                unsettled = _unsettled(margins, slack, stencil, size)
                pieces = self._pieces(margins, start, unsettled, stencil, slack)
                outcome = decide(pieces, self._window)
                if outcome is not True:
                    yield self._point(outcome) if isinstance(outcome, fmpq) else None

    def _margins(self, band: Band, cells: range, size: fmpq, reach: int) -> tuple[list[Margins], fmpq]:
        """Samples of the series' distance from each edge, and the error that the band adds to them."""
        grid = self._grid
        doubles = None if isinstance(grid.samples, Sequence) else trusted_doubles()
        if doubles and log2(size) < _WIDEST_DOUBLE and self._zoom < _LARGEST_ZOOM:
            terms = [list(map(float, part.coeffs())) or [0.0] for part in (band.centre, band.half_width)]
            samples = grid.samples[grid.stencil.reach : -grid.stencil.reach]
            coordinate = float(self._centre), float(self._zoom)
            margins = doubles.band_margins(samples, cells, self._count, coordinate, terms)
            return margins, self._rounding(band, reach, arb(doubles.ROUNDOFF))
        centres, centre_error = self._sampled(band.centre, cells)
        widths, width_error = self._sampled(band.half_width, cells)
        residuals = [self._series_at(j) - centre for j, centre in zip(cells, centres, strict=True)]
        return [list(map(each, widths, residuals)) for each in (sub, add)], centre_error + width_error

    def _rounding(self, band: Band, reach: int, roundoff: arb) -> fmpq:
        """Bounds what `band_margins` adds to the error of the grid's samples, once they are integers."""
        furthest, majorant = self._furthest(reach), _majorant(band)
        # The centre and the zoom are taken as doubles, each within a rounding of its ball's midpoint.
        zoom_error = 2 * roundoff + self._zoom.rad() / self._zoom
        moved = (9 * roundoff + 2 * self._centre.rad()) * self._zoom + (
            3 * roundoff + 2 * zoom_error
        ) * furthest
        from_place = moved * majorant.derivative()(furthest + moved)
        from_sums = (3 * len(majorant) + 6) * roundoff * majorant(
            furthest + moved
        ) + 4 * roundoff * self._grid.peak
        radii = arb_poly([band.centre[k].rad() + band.half_width[k].rad() for k in range(len(majorant))])
        return balls.upper(from_place + from_sums + radii(furthest + moved)) + 2

    def _series_at(self, cell: int) -> int:
        """The grid's sample. The series is even, and has the period 2 grid.cells."""
        grid, folded = self._grid, cell % (2 * self._grid.cells)
        return int(grid.samples[min(folded, 2 * grid.cells - folded) + grid.stencil.reach])

    def _sampled(self, model: arb_poly, cells: range) -> tuple[list[int], fmpq]:
        """Integers near the model's values, and a bound on the error of each."""
        values = [model[0]] if len(model) <= 1 else list(map(model, map(self._coordinate, cells)))
        balls.upper(sum(values, arb(0)))  # raises on a NaN
        radius = max(map(arb.rad, values))  # radii are exact, so max is right
        error = balls.upper(radius) + 2  # making a midpoint an integer costs less than this
        integers = list(map(balls.floor_of_midpoint, values))
        return integers * (len(cells) // len(values)), error

    def _pieces(
        self, margins: Margins, start: int, offsets: Iterable[int], stencil: Stencil, slack: int
    ) -> Iterator[Piece]:
        width, unit = stencil.width, fmpz(2) ** stencil.shift
        for offset in offsets:
            model = fmpz_mat(1, width, list(map(int, margins[offset : offset + width]))) * stencil.weights
            ends = (fmpq(2 * (start + offset) + side, 2 * self._count) for side in (-1, 1))
            yield Piece(fmpz_poly(model.entries()) // unit, fmpz(slack), Interval(*ends))

    def _point(self, s: fmpq) -> fmpq:
        x = self._grid.span.at(balls.midpoint(arb.cos_pi_fmpq(s)))
        return min(max(x, self._span.lower), self._span.upper)


def _majorant(band: Band) -> arb_poly:
    """Its coefficients are at least |h_k|, for either edge of the band."""
    length = max(len(band.centre), len(band.half_width))
    return arb_poly([abs(band.centre[k]) + abs(band.half_width[k]) for k in range(length)])


def _unsettled(margins: Margins, slack: int, stencil: Stencil, size: fmpq) -> Iterator[int]:
    """The cells on which doubles do not prove the margin positive."""
    is_in_range = max(int(size), slack).bit_length() < _WIDEST_DOUBLE
    doubles = trusted_doubles() if is_in_range else None
    if not doubles:
        yield from range(len(margins) - 2 * stencil.reach)
        return
    above_all = 2 ** (_WIDEST_DOUBLE + 8)  # no cell is passed over for its own sample
    for cells, floors in doubles.cell_floors(margins, 1, 0, above_all, slack, stencil):
        yield from cells[~(floors > 0)].tolist()
