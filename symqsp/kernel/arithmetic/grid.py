"""A long Chebyshev series, known through its samples at equally spaced angles. See docs/rounding.md.

With t = cos(pi s) the series is a cosine sum G(s). Cell j is centred on s = j/cells. One transform gives G
at every centre, and a stencil then gives a Taylor model on any cell. Comments give the symbols of that page.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from itertools import islice, repeat
from typing import Any

from flint import arb, ctx, fmpq, fmpz, fmpz_mat, fmpz_poly

from ..limits import afford
from ..memory import Sealed, detached, remembered
from ..progress import track
from . import chebyshev, transform
from .barycentric import interpolator_for
from .cells import angle_window
from .fixed_point import nearest_integers
from .intervals import Interval
from .numbers import HALF, power_of_two
from .pieces import Piece
from .poly import Poly
from .stencils import stencil_for
from .trees import decide

LONG = 100  # a degree past which the grid is quicker than a transform for each Taylor coefficient
ROUGH_BITS = 96  # a proof that asks for no more than this is first tried in doubles
FINEST_BITS = 384  # past this the stencils grow too wide to pay
_LONGEST_COUNTED = 2**20  # the limit on the degree governs a longer transform
_BATCH = 256  # cells whose models come from one product of matrices
_POINTS = 4096  # that are evaluated together
_FEWEST_POINTS = 512  # that repay a pass in doubles
_FEWEST_TERMS = 64  # a shorter series gets the grid of one this long
_DOUBLE_SCALE = 100  # in doubles the largest coefficient is about 2^100, so that an error of 1 is negligible
_SAFE_EXPONENT = 500  # scaling by a power of two below this cannot overflow a double
_SCREENED_BITS = 512  # longer samples might overflow in the test of a cell in doubles
_PI_ABOVE = fmpq(22, 7)
_FREQUENCY_STEPS = 256  # the frequency is rounded up to a multiple of 1/256, so that grids share stencils
_LEVEL_ROUNDING = power_of_two(-50)  # 8u, per unit of the peak, for subtracting a level in doubles

floats_allowed: ContextVar[bool] = ContextVar("floats_allowed", default=True)


def trusted_doubles() -> Any:
    """The module for doubles, if it may be used. It is imported here alone, so --balls never loads numpy."""
    if not floats_allowed.get():
        return None
    from . import doubles

    return doubles if doubles.is_trustworthy() else None


def _stride(p: Poly) -> int:
    return 2 if p.last_of_parity(1) is None else 1


def _cell_count(degree: int, bits: int | None) -> int:
    """C: a power of two, above four times the degree."""
    return 4 << max(degree, bits or 0, _FEWEST_TERMS).bit_length()


class Grid(Sealed):
    """Samples and models of 2^scale G: in integers of about `bits` bits, or with None in doubles.

    An even series is taken as one of half the degree, in twice the angle: then `stride` is 2.
    """

    def __init__(self, p: Poly, bits: int | None) -> None:
        assert p.span is not None
        afford((bits or 0) ** 2, bits or 0, "the stencil")
        self._p, self.span = detached(p), p.span
        self.stride = _stride(p)
        degree = max(p.degree // self.stride, 1)  # n
        self.cells = _cell_count(degree, bits)
        self.scale = (bits or _DOUBLE_SCALE) - p.top_bit()
        samples, sample_error = self._in_doubles() if bits is None else self._in_integers(bits)  # v_j and e

        # omega. By Bernstein's inequality, derivative m of G along a cell is at most frequency^m max |G|.
        steps = (_FREQUENCY_STEPS * _PI_ABOVE * degree / (2 * self.cells)).ceil()
        frequency = fmpq(steps, _FREQUENCY_STEPS)
        # Where the slope is 0, the nearest sample differs by at most this share of max |G|.
        curvature = frequency**2 / 2
        largest_sample = trusted_doubles().largest(samples) if bits is None else max(map(abs, samples))
        self.peak = int(((largest_sample + sample_error) / (1 - curvature)).ceil())  # at least M
        if bits is None:
            sample_error += self.peak * _LEVEL_ROUNDING
        self._integer_error = sample_error + 1  # of a sample that has been made an integer
        margin_error = self._integer_error + 1  # of that, less a level that has been made an integer

        self.stencil = stencil_for(frequency, (self.peak // sample_error.ceil()).bit_length() + 2)
        self.dip = int((self.peak * curvature + margin_error).ceil())
        model_rounding = self.stencil.order  # making the model integers costs 1 for each coefficient
        self.slack = int(self.stencil.slack(self.peak, margin_error).ceil()) + model_rounding

        reach = self.stencil.reach  # G is even about both ends, which gives the samples beyond them
        if bits is None:
            self.samples = trusted_doubles().mirrored(samples, reach)
        else:
            self.samples = (*samples[reach:0:-1], *samples, *samples[-2 : -reach - 2 : -1])
        self._seal()

    def _in_integers(self, bits: int) -> tuple[Any, fmpq]:
        """The samples, and a bound on the error of each."""
        afford(min(self.cells // 4, _LONGEST_COUNTED), 2 * bits, "the transform")
        integers = self._p.scaled_integers(self.scale + transform.guard_bits(self.cells)).coeffs()
        return transform.cosine_sums(list(map(int, integers[:: self.stride])), self.cells), fmpq(1)

    def _in_doubles(self) -> tuple[Any, fmpq]:
        """The samples, and a bound on the error of each."""
        p = self._p
        cosine_sums: Callable[..., tuple[Any, fmpq]] = trusted_doubles().cosine_sums
        if p.doubles and abs(self.scale) < _SAFE_EXPONENT:
            return cosine_sums(p.doubles[:: self.stride], self.scale, self.cells)
        places = p.terms.denom().bit_length() - 1
        is_dyadic = p.terms.denom() == 2**places
        if is_dyadic and abs(self.scale - places) < _SAFE_EXPONENT:  # scaling is then exact in doubles
            numerators = p.terms.numer().coeffs()[:: self.stride]
            return cosine_sums([float(int(c)) for c in numerators], self.scale - places, self.cells)
        integers = p.scaled_integers(self.scale).coeffs()[:: self.stride]
        samples, transform_error = cosine_sums([float(int(c)) for c in integers], 0, self.cells)
        coefficient_rounding = p.degree + 1  # making each an integer costs 1
        return samples, transform_error + coefficient_rounding

    def window(self, part: Interval, bits: int) -> Interval:
        """An interval of s on which G takes every value that p takes on `part`."""
        a, b = angle_window(self.span, part, bits)
        return Interval(a, b) if self.stride == 1 else Interval(2 * min(a, 1 - b), 2 * min(HALF, b, 1 - a))

    def cell_at(self, s: fmpq) -> int:
        return max(0, min(self.cells, int((s * self.cells + HALF).floor())))

    def pieces(self, cells: Iterable[int], side: int = 1, level: int = 0) -> Iterator[Piece]:
        """Models of side (G - level). The slack bounds the remainder plus all the coefficients' errors."""
        width, order = self.stencil.width, self.stencil.order
        unit, slack = side * fmpz(2) ** self.stencil.shift, fmpz(self.slack)
        waiting = iter(cells)
        while batch := list(islice(waiting, _BATCH)):
            needed = [k for j in batch for k in range(j, j + width)]
            samples = {k: fmpz(int(self.samples[k])) for k in set(needed)}  # converting is the dear part
            matrix = fmpz_mat(len(batch), width, list(map(samples.__getitem__, needed)))
            entries = (matrix * self.stencil.weights).entries()
            for row, j in enumerate(batch):
                model = fmpz_poly(entries[row * order : (row + 1) * order]) // unit - side * level
                cell = Interval(fmpq(2 * j - 1, 2 * self.cells), fmpq(2 * j + 1, 2 * self.cells))
                yield Piece(model, slack, cell)

    def low_cells(self, side: int, level: int, window: Interval) -> Iterator[tuple[int, Any]]:
        """Each cell where side (G - level) could have a negative minimum, with an estimate of how low.

        At a minimum inside the window the slope is 0, so the nearest sample is less than `dip` higher.
        """
        first, last, reach = self.cell_at(window.lower), self.cell_at(window.upper), self.stencil.reach
        yield from ((j, -self.peak) for j in {first, last})
        samples = self.samples[first : last + 2 * reach + 1]
        doubles = trusted_doubles() if self.peak.bit_length() < _SCREENED_BITS else None
        if doubles:
            screened = doubles.cell_floors(samples, side, level, self.dip, self.slack, self.stencil)
            for cells, floors in screened:
                unsettled = ~(floors > 0)  # a NaN settles nothing
                yield from zip((first + cells[unsettled]).tolist(), floors[unsettled].tolist(), strict=True)
        else:
            margins = enumerate((side * (int(v) - level) for v in samples[reach:-reach]), first)
            yield from ((j, margin - self.dip) for j, margin in margins if margin < self.dip)

    def decide(self, side: int, bound: fmpq, window: Interval) -> bool | fmpq:
        """True if side (p - bound) >= 0 in the window; else where it fails, or False if unsure."""
        level = int((bound * power_of_two(self.scale)).floor())
        if abs(level) > self.peak:  # the bound then holds everywhere, or nowhere
            return True if side * level < 0 else window.centre
        cells = (j for j, _ in self.low_cells(side, level, window))
        pieces = (self._lifted(piece, bound) for piece in self.pieces(cells, side, level))
        return decide(pieces, window)

    def _lifted(self, piece: Piece, bound: fmpq) -> Piece:
        """G is even about each end. If it meets the bound there exactly, the margin is y^2 times a series."""
        s = piece.span.centre
        if s not in (0, 1) or abs(piece.model[0]) > piece.slack:
            return piece
        x = self.span.at(1 - 2 * s / self.stride)
        return piece._replace(model=piece.model.right_shift(2)) if self._p(x) == bound else piece

    def values(self, xs: Sequence[fmpq], tolerance: fmpq | None = None) -> list[arb]:
        """Enclose p at points of its span: as sharply as the samples allow, or to about the tolerance."""
        bits, width = self.peak.bit_length() + 1, self.stencil.width
        with ctx.workprec(bits + self.cells.bit_length() + 32):
            interpolator, unit = interpolator_for(self.stencil.reach, bits), arb(2) ** -self.scale
            interpolation = self.peak * self.stencil.defect
            from_samples = self._integer_error * interpolator.gain
            moving_the_point = 1  # it moves by 2^(1 - bits) cells, along which the slope is below `peak`
            slack = arb(0, (interpolation + from_samples + moving_the_point).ceil())
            found: list[arb] = []
            for start in track(range(0, len(xs), _POINTS), "evaluating"):
                places = self._places(xs[start : start + _POINTS], bits)
                cells = [(place + (1 << (bits - 1))) >> bits for place in places]
                offsets = [place - (cell << bits) for place, cell in zip(places, cells, strict=True)]
                rough = self._rough_values(cells, offsets, bits, self.slack + moving_the_point, tolerance)
                for cell, offset, value in zip(cells, offsets, rough, strict=False):
                    if value is None:
                        value = interpolator(map(int, self.samples[cell : cell + width]), offset) + slack
                    found.append(value * unit)
            return found

    def _places(self, xs: Sequence[fmpq], bits: int) -> list[int]:
        """In units of 2^-bits cells, to within 2. They are odd, so that none is a node."""
        per_angle = arb(2) ** (bits + 1) * (self.stride * self.cells) / arb.pi()
        return [
            int(place) | 1 for place in nearest_integers([self._half_angle(x) * per_angle for x in xs], 0)
        ]

    def _half_angle(self, x: fmpq) -> arb:
        """Half of arccos t, or of arccos |t| for an even series. This form stays sharp at the ends."""
        above, below = self.span.upper - x, x - self.span.lower
        if self.stride == 2 and above > below:
            above, below = below, above
        return arb.atan2(arb(above).sqrt(), arb(below).sqrt())

    def _rough_values(
        self, cells: list[int], offsets: list[int], bits: int, slack: int, tolerance: fmpq | None
    ) -> Iterable[arb | None]:
        """From doubles, where the samples are so small that those meet the tolerance; elsewhere None."""
        if tolerance is None or len(cells) < _FEWEST_POINTS or bits > _SCREENED_BITS:
            return repeat(None)
        if not (doubles := trusted_doubles()):
            return repeat(None)
        half_cell, widest = 1 << (bits - 1), int((tolerance * power_of_two(self.scale)).floor())
        ys = [offset / half_cell for offset in offsets]
        found = doubles.cell_values(self.samples, cells, ys, slack, self.stencil)
        return (arb(value, error) if error <= widest else None for value, error in found)


@remembered
def grid_of(p: Poly, bits: int | None) -> Grid:
    return Grid(p, bits)


def grids(p: Poly, bits: int) -> Iterator[Grid]:
    """The grids to try for a proof of `bits` bits, the cheaper first."""
    doubles = trusted_doubles() if bits <= ROUGH_BITS else None
    if doubles and doubles.can_transform(_cell_count(p.degree // _stride(p), None)):
        yield grid_of(p, None)
    yield grid_of(p, bits)


@remembered
def decide_on_grid(p: Poly, side: int, bound: fmpq, part: Interval, bits: int) -> bool | tuple[Grid, fmpq]:
    """True if side (p - bound) >= 0 on `part`; else a grid and its suspect place, or False if unsure."""
    if not p.doubles and _is_dominated(p, side, bound):
        return True
    for grid in grids(p, bits):
        outcome = grid.decide(side, bound, grid.window(part, bits))
        if isinstance(outcome, fmpq):
            return grid, outcome
        if outcome:
            return True
    return _is_dominated(p, side, bound)  # for packed doubles it comes last, since it unpacks them


def _is_dominated(p: Poly, side: int, bound: fmpq) -> bool:
    """No T_k exceeds 1."""
    clearance = side * (p.terms[0] - bound)
    is_plainly_not = clearance < abs(p.terms[1]) + abs(p.terms[2])  # which spares a long sum
    return not is_plainly_not and clearance >= chebyshev.l1_norm(p.terms) - abs(p.terms[0])
