"""Writes a polynomial that is nonnegative on the whole line as two squares, to any accuracy.

Its roots come in conjugate pairs, so it is |u + iv|^2 for a product u + iv over one root of each pair.
"""

from collections import defaultdict
from collections.abc import Iterator

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.intervals import UNIT
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.classes import PolynomialClass
from ..kernel.proofs.bounds import whole_line_factors
from ..numeric.products import fixed_point, interleaved_product
from ..numeric.regions import REAL_LINE
from ..positivity.signs import split_square
from .roots import Roots

Pair = tuple[Poly, Poly]


def root_of_size(f: Poly) -> fmpq:
    """A power of 2 whose square is about the size of f."""
    return power_of_two(log2(l1_norm(f.terms)) // 2)


def _balanced(upper: list[acb]) -> Iterator[acb]:
    """Each root or its conjugate, so that along the axis their heights never add up to much on one side.

    Otherwise the product's phase runs away, and stripping loses up to two bits a degree. A root is felt
    over a stretch as long as its height, so only those of about one height can balance each other.
    """
    excess: defaultdict[int, float] = defaultdict(float)
    for t in upper:
        height = float(t.acosh().real.mid())
        band = int(height * len(upper)).bit_length()
        is_lowered = excess[band] > 0
        excess[band] += -height if is_lowered else height
        yield t.conjugate() if is_lowered else t


def half_product(series: fmpq_poly, roots: list[acb], bits: int) -> tuple[fmpq_poly, fmpq_poly]:
    """Series u and v with u^2 + v^2 near a positive series: u + iv takes one root of each conjugate pair."""
    half = series.degree() // 2
    with ctx.workprec(bits + 64):
        upper = sorted(sorted(roots, key=lambda t: t.imag.mid())[half:], key=lambda t: t.real.mid())
        factors = [acb_poly([1, -2 * t, 1]) for t in _balanced(upper)]
        top = arb(abs(series.leading_coefficient()) / (2 if half else 1)).sqrt()
        terms = interleaved_product([acb_poly([top]), *factors]).coeffs()[half:]
        parts = (fixed_point([c.real for c in terms], bits), fixed_point([c.imag for c in terms], bits))
    u, v = ((2 * fmpq_poly(part) - part[0]) * power_of_two(-bits) for part in parts)
    return u, v


class TwoSquares:
    """A Chebyshev series f as u^2 + v^2. Its exact square factor is taken out first, so roots are simple."""

    def __init__(self, f: Poly) -> None:
        self._span = f.span
        root, positive = split_square(f, REAL_LINE) if f else (f, f + 1)
        # With the series at about size 1, fixed point holds its squares to as many bits as its roots have.
        scale = root_of_size(positive)
        self._series, self._root = positive.terms / scale**2, root * scale
        self._cancelled = max(2 * log2(l1_norm(self._root.terms)), 0)
        self._roots = Roots(self._series)

    def to(self, bits: int) -> Pair:
        bits += self._cancelled
        u, v = half_product(self._series, self._roots.to(bits), bits)
        return Poly(u, self._span) * self._root, Poly(v, self._span) * self._root


class Amplitudes:
    """For a member of P or Q, both whole-line factors as two squares of Chebyshev series on [0, 1]."""

    def __init__(self, p: Poly, class_: PolynomialClass) -> None:
        factors = whole_line_factors(p.on(UNIT), class_)
        assert factors is not None
        self._take(factors)

    def _take(self, factors: list[Poly]) -> None:
        self._first = TwoSquares(factors[0])
        self._second = None if factors[0].reflected(fmpq(1)) == factors[1] else TwoSquares(factors[1])

    def to(self, bits: int) -> tuple[Pair, Pair]:
        u, v = self._first.to(bits)
        if self._second is None:  # the second factor is the mirror image of the first
            return (u, v), (u.reflected(fmpq(1)), v.reflected(fmpq(1)))
        return (u, v), self._second.to(bits)
