"""Models of a polynomial in x itself, on part of its span. See docs/rounding.md."""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

from flint import arb, arb_mat, arb_poly, ctx, fmpq, fmpq_poly

from ..errors import require
from ..limits import afford, working_bits
from . import balls, chebyshev
from .grid import FINEST_BITS, LONG, ROUGH_BITS, Grid, grid_of, grids
from .intervals import SYMMETRIC, Interval
from .numbers import HALF, log2
from .poly import Poly
from .values import grid_bits

Model = tuple[arb_poly, arb]  # a polynomial in y, and a bound on its error for |y| <= 1

_LONGEST_EXPANDED = 2000  # a degree up to which the monomial coefficients are quicker than the grid's values
_SCALE_STEP = 16  # bits, in which the accuracy of dyadic models moves, so that segments share them
_GUARD = 48  # bits
_NODE_COUNTS = range(8, 97, 8)  # tried in turn; if none is enough, p is expanded in full


class _Nodes(NamedTuple):
    """Points of [-1, 1], the monic polynomial that vanishes at them, and a bound on its modulus there."""

    points: list[fmpq]
    vanishing: fmpq_poly
    vanishing_bound: fmpq


class LocalModels:
    """Each is a polynomial in a segment's own coordinate, with a bound on what it leaves out."""

    def __init__(self, p: Poly, in_doubles: bool = False) -> None:
        """A grid `in_doubles` is far quicker. Its models may be coarser than is asked, and then say so."""
        self.p, self._in_doubles = p, in_doubles
        self._halves: dict[tuple[int, int, int], Model] = {}

    def on(self, span: Interval, bits: int, scale: int) -> Model:
        """A model in y, where x = span.at(y), and a bound on its error for |y| <= 1.

        The aim is an error of about 2^-scale. `bits` is the working precision, and must be enough for that.
        """
        grid = self.grid_for(span, scale) if self.p.degree > _LONGEST_EXPANDED else None
        if grid:
            part = Interval(*map(grid.span.local, span))
            with ctx.workprec(bits):
                largest = grid.peak * arb(2) ** -grid.scale  # bounds |p| on its whole span
                for count in _NODE_COUNTS:
                    rest = _remainder(self.p.degree, part, count) * largest
                    if rest < arb(2) ** -scale:
                        return _through(grid.values([span.at(y) for y in _nodes(count).points]), rest)
        own = self.p.span
        if own and own.covers(span) and self.p.degree > LONG:
            return self._by_halving(Interval(*map(own.local, span)), scale)
        return self._expanded(span, bits), arb(0)

    def grid_for(self, span: Interval, scale: int) -> Grid | None:
        """A grid that covers the span and resolves 2^-scale, if p is long enough to have one."""
        p, fine = self.p, grid_bits(scale + self._top_bit)
        has_grid = p.span and p.span.covers(span) and p.degree > LONG and fine <= FINEST_BITS
        if not has_grid:
            return None
        return next(grids(p, ROUGH_BITS)) if self._in_doubles else grid_of(p, fine)

    @cached_property
    def _top_bit(self) -> int:
        return self.p.top_bit()

    @cached_property
    def _monomials(self) -> fmpq_poly:
        return self.p.local_monomials()

    def _by_halving(self, part: Interval, scale: int) -> Model:
        """From the model on a dyadic interval around this part of [-1, 1]. Segments share those."""
        depth = max(-log2(part.radius) - 2, 0)  # so that the radius 2^-depth is at least twice the part's
        last = 2**depth - 1
        index = max(min(int((part.centre * 2**depth + HALF).floor()), last), -last)
        around = Interval(fmpq(index - 1, 2**depth), fmpq(index + 1, 2**depth))
        accuracy = _SCALE_STEP * (scale // _SCALE_STEP + 2)
        return _restricted(self._dyadic(depth, index, accuracy), Interval(*map(around.local, part)), accuracy)

    def _dyadic(self, depth: int, index: int, accuracy: int) -> Model:
        """The model on the interval whose centre is `index` times its radius, which is 2^-depth."""
        missing = []
        while depth and (depth, index, accuracy) not in self._halves:
            missing.append((depth, index))
            depth, index = depth - 1, abs(index) // 2 * (1 if index > 0 else -1)
        if (depth, index, accuracy) not in self._halves:
            bits = working_bits(max(accuracy + self._top_bit, 0) + 2 * self.p.degree + _GUARD)
            afford(self.p.degree + 1, bits, "the model of the error")
            with ctx.workprec(bits):
                self._halves[0, 0, accuracy] = arb_poly(self._monomials), arb(0)
        model = self._halves[depth, index, accuracy]
        for depth, inner in reversed(missing):
            offset, index = inner - 2 * index, inner
            model = _restricted(model, Interval(fmpq(offset - 1, 2), fmpq(offset + 1, 2)), accuracy)
            self._halves[depth, index, accuracy] = model
        return model

    def _expanded(self, span: Interval, bits: int) -> arb_poly:
        own, bits = self.p.span, bits + 3 * self.p.degree  # the monomial coefficients cancel
        afford(self.p.degree + 1, bits, "the model of the error")
        part = Interval(*map(own.local, span)) if own else span
        with ctx.workprec(bits):
            line = arb_poly([arb(part.centre), arb(part.radius)])
            return arb_poly(self._monomials.numer())(line) * (1 / arb(self._monomials.denom()))


def _restricted(model: Model, part: Interval, accuracy: int) -> Model:
    """The model on a part of [-1, 1]. The radii and the terms below 2^-accuracy join its remainder."""
    require(SYMMETRIC.covers(part), "a model does not cover its segment")
    polynomial, remainder = model
    size = balls.upper(sum(map(abs, polynomial.coeffs()), arb(1)))
    with ctx.workprec(working_bits(max(accuracy + log2(size), 0) + _GUARD)):
        terms = polynomial(arb_poly([arb(part.centre), arb(part.radius)])).coeffs()
        negligible = arb(2) ** -accuracy
        while terms and abs(terms[-1]) < negligible:
            remainder += abs(terms.pop())
        return arb_poly(list(map(arb.mid, terms))), sum(map(arb.rad, terms), remainder)


def _remainder(degree: int, part: Interval, count: int) -> arb:
    """Bounds the error of interpolating on `part` of [-1, 1], per unit of the series' largest modulus.

    Cauchy's estimate bounds the derivative, on discs of any radius. They lie in the ellipse with foci -1
    and 1 that passes through the furthest corner of their box, and Bernstein's lemma bounds p there.
    """
    top, share = arb(max(map(abs, part))), arb(fmpq(count, degree))
    # Any positive radius is valid. This one is about the best: its first term inside, its second at the ends.
    radius = (share * (1 - top * top).nonnegative_part().sqrt() + share * share / 2).mid()
    # The corner is top + radius + i radius, and these are its horizontal offsets from the foci.
    near, far = (top + radius + focus for focus in (-1, 1))
    semi_axis = ((near * near + radius * radius).sqrt() + (far * far + radius * radius).sqrt()) / 2
    growth = (semi_axis + (semi_axis * semi_axis - 1).sqrt()) ** degree
    return growth * (part.radius / radius) ** count * _nodes(count).vanishing_bound


@lru_cache
def _nodes(count: int) -> _Nodes:
    """Short numbers near Chebyshev's points. Any distinct nodes would be valid."""
    nodes = [fmpq(round(2**20 * math.cos(math.pi * (j + 0.5) / count)), 2**20) for j in range(count)]
    vanishing = math.prod((fmpq_poly([-y, 1]) for y in nodes), start=fmpq_poly([1]))
    return _Nodes(nodes, vanishing, chebyshev.l1_norm(chebyshev.from_monomials(vanishing)))


@lru_cache
def _lagrange(count: int) -> tuple[arb_mat, arb]:
    """The Lagrange polynomials as columns, and a bound on the sum of their moduli."""
    nodes, vanishing, _ = _nodes(count)
    products = [vanishing // fmpq_poly([-y, 1]) for y in nodes]
    with ctx.workprec(FINEST_BITS + 4 * count):
        scales = [1 / arb(f(y)) for f, y in zip(products, nodes, strict=True)]
        sizes = (chebyshev.l1_norm(chebyshev.from_monomials(f)) for f in products)
        gain = sum((abs(scale) * size for scale, size in zip(scales, sizes, strict=True)), arb(0))
        rows = [[scale * f[k] for f, scale in zip(products, scales, strict=True)] for k in range(count)]
        return arb_mat(rows), gain


def _through(values: list[arb], rest: arb) -> Model:
    """The midpoints are interpolated, since radii would grow with the monomial coefficients."""
    weights, gain = _lagrange(len(values))
    with ctx.workprec(ctx.prec + 2 * len(values)):
        model = weights * arb_mat(len(values), 1, [value.mid() for value in values])
    return arb_poly(model.entries()), rest + max(value.rad() for value in values) * gain
