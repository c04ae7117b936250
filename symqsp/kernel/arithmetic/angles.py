"""A long Chebyshev series at many angles that are doubles. See docs/rounding.md, under "Values at angles"."""

from collections.abc import Iterator, Sequence

from flint import arb, arb_poly

from .grid import ROUGH_BITS, grids, trusted_doubles
from .poly import Poly


def values_at_angles(p: Poly, angles: Sequence[float]) -> Iterator[arb]:
    """Enclose p where its span's own coordinate is cos(pi s), for each s in [0, 1], to about 40 bits."""
    grid = next(grids(p, ROUGH_BITS))
    # Nothing is rounded here: the factors are powers of two, and each difference is of two near doubles.
    folded = angles if grid.stride == 1 else [s if s <= 0.5 else 1 - s for s in angles]
    places = [s * (grid.stride * grid.cells) for s in folded]
    cells = list(map(round, places))
    ys = [2 * (place - cell) for place, cell in zip(places, cells, strict=True)]
    unit = arb(2) ** -grid.scale
    if doubles := trusted_doubles():
        found = doubles.cell_values(grid.samples, cells, ys, grid.slack, grid.stencil)
        return (arb(value, error) * unit for value, error in found)
    pieces = zip(grid.pieces(cells), ys, strict=True)
    return ((arb_poly(piece.model)(arb(y)) + arb(0, piece.slack)) * unit for piece, y in pieces)
