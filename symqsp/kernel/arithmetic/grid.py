"""A long Chebyshev series, known through its samples at equally spaced angles. See docs/rounding.md.

With t = cos(pi s) the series is a cosine sum G(s). Cell j is centred on s = j/cells. One transform gives G
at every centre, and a stencil then gives a Taylor model on any cell.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from itertools import islice
from typing import Any

from flint import arb, ctx, fmpq, fmpz, fmpz_mat, fmpz_poly

from ..limits import afford
from ..memory import Sealed, detached, remembered
from ..progress import track
from . import chebyshev, transform
from .barycentric import interpolator_for
from .cells import angle_window
from .fixed_point import nearest_integer
from .intervals import Interval
from .numbers import HALF, power_of_two
from .pieces import Piece
from .poly import Poly
from .stencils import stencil_for
from .trees import grow_tree

LONG = 100  # a degree past which the grid is quicker than a transform for each Taylor coefficient
ROUGH_BITS = 96  # a proof that asks for no more than this is first tried in doubles
FINEST_BITS = 384  # past this the stencils grow too wide to pay
_LONGEST_COUNTED = 2**20  # the limit on the degree governs a longer transform
_BATCH = 256

floats_allowed: ContextVar[bool] = ContextVar("floats_allowed", default=True)


def trusted_doubles() -> Any:
    """The module for doubles, if it may be used. It is imported here alone, so --balls never loads numpy."""
    if not floats_allowed.get():
        return None
    from . import doubles

    return doubles if doubles.is_trustworthy() else None


class Grid(Sealed):
    """Samples and models of 2^scale G: in integers of about `bits` bits, or with None in doubles.

    An even series is taken as one of half the degree, in twice the angle: then `stride` is 2.
    """

    def __init__(self, p: Poly, bits: int | None) -> None:
        assert p.span is not None
        afford((bits or 0) ** 2, bits or 0, "the stencil")
        self._p, self.span, self.stride = detached(p), p.span, 2 if p.last_of_parity(1) is None else 1
        degree = max(p.degree // self.stride, 1)
        self.cells = 4 << max(degree, bits or 0, 64).bit_length()
        self.scale = (bits or 100) - p.top_bit()
        if bits is None:
            samples, error = self._in_doubles()
        else:
            afford(min(self.cells // 4, _LONGEST_COUNTED), 2 * bits, "the transform")
            integers = p.scaled_integers(self.scale + transform.guard_bits(self.cells)).coeffs()
            samples = transform.cosine_sums(list(map(int, integers[:: self.stride])), self.cells)
            error = fmpq(1)
        # By Bernstein's inequality, derivative m of G along a cell is at most frequency^m max |G|.
        frequency = fmpq(-(-22 * 128 * degree // (7 * self.cells)), 256)
        top = trusted_doubles().largest(samples) if bits is None else max(map(abs, samples))
        self.peak = int(((top + error) / (1 - frequency**2 / 2)).ceil())
        if bits is None:
            error += self.peak * power_of_two(-50)  # for subtracting a level in doubles
        self._error = error + 1  # of a sample that has been made an integer
        self.stencil = stencil = stencil_for(frequency, (self.peak // error.ceil()).bit_length() + 2)
        # Making integers of the samples and of a level costs 1 each, and of the model 1 a coefficient.
        self.dip = int((self.peak * frequency**2 / 2 + error).ceil()) + 2
        self.slack = (
            int((self.peak * stencil.defect + (error + 2) * (stencil.gain + 1)).ceil())
            + stencil.weights.ncols()
        )
        if bits is None:
            self.samples = trusted_doubles().mirrored(samples, stencil.reach)
        else:  # G is even about both ends
            self.samples = (
                *samples[stencil.reach : 0 : -1],
                *samples,
                *samples[-2 : -stencil.reach - 2 : -1],
            )
        self._seal()

    def _in_doubles(self) -> tuple[Any, fmpq]:
        p = self._p
        sums: Callable[..., tuple[Any, fmpq]] = trusted_doubles().cosine_sums
        if p.doubles and abs(self.scale) < 500:
            return sums(p.doubles[:: self.stride], self.scale, self.cells)
        places = p.terms.denom().bit_length() - 1
        if (
            p.terms.denom() == 2**places and abs(self.scale - places) < 500
        ):  # scaling is then exact in doubles
            numerators = p.terms.numer().coeffs()[:: self.stride]
            return sums([float(int(c)) for c in numerators], self.scale - places, self.cells)
        integers = p.scaled_integers(self.scale).coeffs()[:: self.stride]
        samples, error = sums([float(int(c)) for c in integers], 0, self.cells)
        return samples, error + p.degree + 1

    def window(self, part: Interval, bits: int) -> Interval:
        """An interval of s on which G takes every value that p takes on `part`."""
        a, b = angle_window(self.span, part, bits)
        return Interval(a, b) if self.stride == 1 else Interval(2 * min(a, 1 - b), 2 * min(HALF, b, 1 - a))

    def cell_at(self, s: fmpq) -> int:
        return max(0, min(self.cells, int((s * self.cells + HALF).floor())))

    def pieces(self, cells: Iterable[int], side: int = 1, level: int = 0) -> Iterator[Piece]:
        """Models of side (G - level). The slack bounds the remainder plus all the coefficients' errors."""
        (width, order), unit = (
            (self.stencil.weights.nrows(), self.stencil.weights.ncols()),
            side * fmpz(2) ** self.stencil.shift,
        )
        waiting, slack = iter(cells), fmpz(self.slack)
        while batch := list(islice(waiting, _BATCH)):
            needed = [k for j in batch for k in range(j, j + width)]
            samples = {k: fmpz(int(self.samples[k])) for k in set(needed)}  # converting is the dear part
            matrix = fmpz_mat(len(batch), width, list(map(samples.__getitem__, needed)))
            entries = (matrix * self.stencil.weights).entries()
            for row, j in enumerate(batch):
                model = fmpz_poly(entries[row * order : (row + 1) * order]) // unit - side * level
                yield Piece(
                    model, slack, Interval(fmpq(2 * j - 1, 2 * self.cells), fmpq(2 * j + 1, 2 * self.cells))
                )

    def low_cells(self, side: int, level: int, window: Interval) -> Iterator[tuple[int, Any]]:
        """Each cell where side (G - level) could have a negative minimum, with an estimate of how low.

        At a minimum inside the window the slope is 0, so the nearest sample is less than `dip` higher.
        """
        first, last, reach = self.cell_at(window.lower), self.cell_at(window.upper), self.stencil.reach
        yield from ((j, -self.peak) for j in {first, last})
        samples = self.samples[first : last + 2 * reach + 1]
        if self.peak.bit_length() < 512 and (doubles := trusted_doubles()):
            for cells, floors in doubles.cell_floors(
                samples, side, level, self.dip, self.slack, self.stencil
            ):
                unsettled = ~(floors > 0)
                yield from zip((first + cells[unsettled]).tolist(), floors[unsettled].tolist(), strict=True)
        else:
            margins = enumerate((side * (int(v) - level) for v in samples[reach:-reach]), first)
            yield from ((j, margin - self.dip) for j, margin in margins if margin < self.dip)

    def decide(self, side: int, bound: fmpq, window: Interval) -> bool | fmpq:
        """True if side (p - bound) >= 0 in the window; else where it fails, or False if unsure."""
        level = int((bound * power_of_two(self.scale)).floor())
        if abs(level) > self.peak:
            return side * level < 0 or window.centre
        cells = (j for j, _ in self.low_cells(side, level, window))
        outcome = grow_tree(
            (self._lifted(piece, bound) for piece in self.pieces(cells, side, level)), window, 1
        )
        return outcome if isinstance(outcome, fmpq) else outcome is not None

    def _lifted(self, piece: Piece, bound: fmpq) -> Piece:
        """G is even about each end. If it meets the bound there exactly, the margin is y^2 times a series."""
        if (s := piece.span.centre) not in (0, 1) or abs(piece.model[0]) > piece.slack:
            return piece
        x = self.span.at(1 - 2 * s / self.stride)
        return piece._replace(model=piece.model.right_shift(2)) if self._p(x) == bound else piece

    def values(self, xs: Sequence[fmpq]) -> list[arb]:
        """Enclose p at points of its span."""
        bits, width = self.peak.bit_length() + 1, 2 * self.stencil.reach + 1
        with ctx.workprec(bits + self.cells.bit_length() + 32):
            interpolator, unit = interpolator_for(self.stencil.reach, bits), arb(2) ** -self.scale
            per_angle = arb(2) ** (bits + 1) * (self.stride * self.cells) / arb.pi()
            # The 1 is for moving the point by 2^(1 - bits) cells, along which the slope is below `peak`.
            slack = arb(0, (self.peak * self.stencil.defect + self._error * interpolator.gain + 1).ceil())
            found = []
            for x in track(xs, "evaluating"):
                place = int(nearest_integer(self._half_angle(x) * per_angle)) | 1
                cell = (place + (1 << (bits - 1))) >> bits
                samples = map(int, self.samples[cell : cell + width])
                found.append((interpolator(samples, place - (cell << bits)) + slack) * unit)
            return found

    def _half_angle(self, x: fmpq) -> arb:
        """Half of arccos t, or of arccos |t| for an even series. This form stays sharp at the ends."""
        above, below = self.span.upper - x, x - self.span.lower
        if self.stride == 2 and above > below:
            above, below = below, above
        return arb.atan2(arb(above).sqrt(), arb(below).sqrt())


@remembered
def grid_of(p: Poly, bits: int | None) -> Grid:
    return Grid(p, bits)


def grids(p: Poly, bits: int) -> Iterator[Grid]:
    """The grids to try for a proof of `bits` bits, the cheaper first."""
    if bits <= ROUGH_BITS and trusted_doubles():
        yield grid_of(p, None)
    yield grid_of(p, bits)


@remembered
def decide_on_grid(p: Poly, side: int, bound: fmpq, part: Interval, bits: int) -> bool | tuple[Grid, fmpq]:
    """True if side (p - bound) >= 0 on `part`; else a grid and its suspect place, or False if unsure."""
    if not p.doubles and _is_dominated(p, side, bound):
        return True
    for grid in grids(p, bits):
        if (outcome := grid.decide(side, bound, grid.window(part, bits))) is not False:
            return outcome is True or (grid, outcome)
    return _is_dominated(p, side, bound)  # for packed doubles it comes last, since it unpacks them


def _is_dominated(p: Poly, side: int, bound: fmpq) -> bool:
    """No T_k exceeds 1."""
    return side * (p.terms[0] - bound) >= chebyshev.l1_norm(p.terms) - abs(p.terms[0])
