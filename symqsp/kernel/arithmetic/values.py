"""Enclosures of a polynomial's values, where the exact ones would be too long."""

from flint import acb, arb, arb_poly, ctx, fmpq

from ..limits import in_force, working_bits
from ..memory import remembered
from ..progress import track
from . import balls
from .cells import Layout, cell_models
from .grid import LONG, ROUGH_BITS, grid_of
from .intervals import UNIT, Interval
from .multipoint import series_at
from .numbers import HALF, power_of_two
from .poly import Poly

BALL_BITS = (128, 1024)  # tried in turn for one value, before exact arithmetic
_SHORT = 50_000  # bits in an exact value that is cheaper than a ball
_BLOCK = 256
_SHARED_GRID_BITS = 192  # up to here a grid is cheap, and proofs of a sign will need it anyway
_DEGREES_PER_BIT = (
    10  # past this ratio the grid, whose cost for a point is free of the degree, is the quicker
)
_WIDEST_GRID_BITS = 1024  # a finer stencil would not fit the default limit on size


def is_short_at(p: Poly, x: fmpq) -> bool:
    """Whether p(x) is best computed exactly. In the monomial basis it always is."""
    if p.span is None:
        return True
    height = p.span.local(x).height_bits()
    return p.degree * height <= min(_SHORT, in_force.get()["length"]) or (height <= 1 and not p.doubles)


def on_circle(p: Poly, x: fmpq, y: fmpq | None, bits: int) -> acb:
    """Enclose the sum of p's coefficients times z^k, for z = x + iy on the circle. None stands for y >= 0."""
    numerators, denominator = p.numerators()
    # Horner's rule widens a complex ball by half a bit a step, so it runs on short blocks.
    with ctx.workprec(working_bits(bits) + _BLOCK // 2 + 2 * p.degree.bit_length()):
        z, total = acb(x, arb(1 - x * x).sqrt() if y is None else y), acb(0)
        for start in track(range(0, len(numerators), _BLOCK), "evaluating"):
            total += arb_poly(list(numerators[start : start + _BLOCK]))(z) * z**start
        return total / denominator


@remembered
def value_ball(p: Poly, x: fmpq, bits: int) -> arb:
    """Enclose a Chebyshev series at one point. If t = (z + 1/z)/2, then T_k(t) = (z^k + z^-k)/2."""
    assert p.span is not None
    t = p.span.local(x)
    if abs(t) <= 1:
        return on_circle(p, t, None, bits).real
    numerators, denominator = p.numerators()
    with ctx.workprec(working_bits(bits) + 2 * p.degree.bit_length()):
        root, f = arb(t * t - 1).sqrt(), arb_poly(list(numerators))
        z = t + root if t > 0 else t - root
        return (f(z) + f(1 / z)) / (2 * denominator)


def has_value_in(p: Poly, x: fmpq, *intervals: Interval) -> bool:
    """Whether p(x) lies in one of the intervals. It is computed exactly only if balls cannot tell."""
    for bits in () if is_short_at(p, x) else BALL_BITS:
        value = balls.enclosure(value_ball(p, x, bits))
        if any(interval.covers(value) for interval in intervals):
            return True
        if all(value.upper < lower or upper < value.lower for lower, upper in intervals):
            return False
    exact = exact_value(p, x)
    return any(interval.holds(exact) for interval in intervals)


@remembered
def exact_value(p: Poly, x: fmpq) -> fmpq:
    return p(x)


def grid_bits(bits: int) -> int:
    """The precision of a grid that resolves 2^-bits. It moves in steps, so that proofs share one grid."""
    return max(ROUGH_BITS, 32 * ((bits + 47) // 32))


@remembered
def values_at(p: Poly, xs: tuple[fmpq, ...], bits: int) -> list[arb]:
    """Enclose p at many points, to about 2^-bits of the size of its coefficients."""
    if not (xs and p.span and p.span.covers(Interval(min(xs), max(xs)))):
        return list(map(Evaluator(p, bits), xs))
    fine = grid_bits(bits)
    if p.degree > LONG and (
        fine <= _SHARED_GRID_BITS or fine <= min(p.degree // _DEGREES_PER_BIT, _WIDEST_GRID_BITS)
    ):
        return grid_of(p, fine).values(xs, power_of_two(p.top_bit() - bits))
    return series_at(p.terms, list(map(p.span.local, xs)), bits)


class Evaluator:
    """Encloses a polynomial at many points, to about 2^-bits of the size of its coefficients."""

    def __init__(self, p: Poly, bits: int) -> None:
        self._p, self._series, self._span = p, p.terms, p.span
        self._bits = working_bits(bits) + p.degree.bit_length() + 32
        self._layout = Layout.choose(self._series, bits + 16)
        self._models: list[tuple[arb_poly, arb]] = []
        self._monomials: arb_poly | None = None

    def __call__(self, x: fmpq) -> arb:
        if self._span and self._span.holds(x) and self._p.degree > 3 * self._layout.order:
            return self._from_cell(x, self._span.local(x))
        # Monomial coefficients cancel: allow for their size.
        with ctx.workprec(self._bits + (3 * self._p.degree if self._span else 0)):
            if self._monomials is None:
                local = self._p.local_monomials()
                self._monomials = arb_poly([arb(c) for c in local.numer().coeffs()]) * (
                    1 / arb(local.denom())
                )
            return self._monomials(arb(self._span.local(x) if self._span else x))

    def _from_cell(self, x: fmpq, t: fmpq) -> arb:
        cells, _, scale = self._layout
        with ctx.workprec(self._bits + 3 * self._p.degree // cells + 32):
            if not self._models:
                pieces = cell_models(self._series, self._layout, UNIT)
                self._models = [(arb_poly(piece.model), arb(0, piece.slack)) for piece in pieces]
            position = arb(t).acos() / arb.pi() * cells
            if position.is_finite():
                index = int((balls.midpoint(position) + HALF).floor())
                y = 2 * (position - index)
                if abs(y) <= 1:
                    model, slack = self._models[index]
                    return (model(y) + slack) * arb(2) ** -scale
            return arb(self._p(x))
