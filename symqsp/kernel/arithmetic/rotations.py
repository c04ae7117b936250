"""The product of many rotations and signals in fixed point. docs/rounding.md proves the bound.

A matrix is held as its top row (a, b), and each of those polynomials in z as one packed integer. Short blocks
are multiplied out factor by factor, and the blocks by a balanced tree.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from flint import fmpq, fmpz, fmpz_poly

from ..errors import require
from ..progress import track
from .fixed_point import Packing
from .gaussian import Gaussian, by_parts, conjugate
from .numbers import power_of_two

Pair = tuple[Any, Any]  # a top row; its entries are both real or both Gaussian

# A block's cost is quadratic in its length, and in its bits. Past these sizes the tree is quicker.
_LONGEST_BLOCK, _BLOCK_BITS = 32, 2**13


def drift(count: int, bits: int) -> fmpq:
    """Bounds the error of a fixed-point product of `count` unitaries, in norm on the circle.

    Since each factor has norm 1, errors add. The terms are in units of 2^-bits.
    """
    levels = count.bit_length()  # h
    in_blocks = 5 * count  # rounding the factors, each step, and each block
    in_tree = 2 * count * levels
    for_symmetry = count * (levels + 1)  # covers the products that join two mirrored halves
    first_order = (in_blocks + in_tree + for_symmetry) * power_of_two(-bits)  # 3n(h + 2)u
    require(first_order <= 1, "there are too few bits for so many phases")
    return 2 * first_order  # at least exp(first_order) - 1


def fixed_product(rotations: Sequence[Pair], bits: int) -> Pair:
    """The top row of R_0 D R_1 ... D R_d, with D = diag(z, 1), as polynomials with integer coefficients.

    All rows are scaled by 2^bits. If each part of each rotation is within 1, the result is within `drift`.
    """
    count, is_complex = len(rotations), isinstance(rotations[0][0], Gaussian)
    drift(count, bits)  # refuses too few bits. With enough, every norm stays below 4, so no field overflows
    half = max(count - 2, 0) // 2
    inner, middle = rotations[1 : half + 1], rotations[half + 1 : -half - 1]
    # Symmetric phases are the usual kind, and half of their product gives the other half.
    is_symmetric = half > 0 and not is_complex and inner == rotations[-2 : -half - 2 : -1]
    if is_symmetric:
        tree = _Tree(count - half, bits, is_complex)
        first, left, centre, last = map(tree.product, (rotations[:1], inner, middle, rotations[-1:]))
        right = tree.times(centre, tree.times(tree.backwards(left), last))
        return tree.unpacked(tree.times(tree.times(first, left), right))
    tree = _Tree(count, bits, is_complex)
    return tree.unpacked(tree.product(rotations))


class _PackedRow(NamedTuple):
    """The top row of a product of `degree` factors, each a signal and then a rotation."""

    a: Any
    b: Any
    degree: int


class _Tree:
    """Products of packed rows. All their fields have one width."""

    def __init__(self, steps: int, bits: int, is_complex: bool) -> None:
        self._bits, self._is_complex = bits, is_complex
        self._longest = max(min(_BLOCK_BITS // bits, _LONGEST_BLOCK), 1)
        # A product has twice the bits, a block has its guard bits, and every norm is below 4.
        field = 2 * bits + (self._longest + 1).bit_length() + 2
        self._packing = cache(lambda degree: Packing(degree + 1, field, bits))
        self._steps = track(range(steps), "multiplying out")

    def product(self, factors: Sequence[Pair]) -> _PackedRow:
        if len(factors) <= self._longest:
            return self._block(factors)
        half = len(factors) // 2
        return self.times(self.product(factors[:half]), self.product(factors[half:]))

    def _block(self, factors: Sequence[Pair]) -> _PackedRow:
        packing = self._packing(len(factors))
        guard = (len(factors) + 1).bit_length()  # so that rounding the whole row costs under 2^-bits
        a: Any = fmpz(2) ** (self._bits + guard)
        b: Any = fmpz(0)
        if self._is_complex:
            a, b = Gaussian(a, b), Gaussian(b, b)
        for c, s in factors:
            next(self._steps)
            a <<= packing.width  # times z
            a, b = a * c - b * conjugate(s), a * s + b * conjugate(c)
            a, b = by_parts(packing.rounded, a), by_parts(packing.rounded, b)
        return self._rounded(a << (self._bits - guard), b << (self._bits - guard), len(factors))

    def times(self, left: _PackedRow, right: _PackedRow) -> _PackedRow:
        packing = self._packing(right.degree)
        mirror_a, mirror_b = (conjugate(by_parts(packing.reversed, f)) for f in (right.a, right.b))
        a, b = left.a * right.a - left.b * mirror_b, left.a * right.b + left.b * mirror_a
        return self._rounded(a, b, left.degree + right.degree)

    def _rounded(self, a: Any, b: Any, degree: int) -> _PackedRow:
        rounded = self._packing(degree).rounded
        return _PackedRow(by_parts(rounded, a), by_parts(rounded, b), degree)

    def backwards(self, row: _PackedRow) -> _PackedRow:
        """The product of the same real factors in the opposite order: the transpose, conjugated by D."""
        packing = self._packing(row.degree)
        return row._replace(b=packing.reversed(row.b) << packing.width)

    def unpacked(self, row: _PackedRow) -> Pair:
        """As polynomials, without the signal before the first rotation."""
        next(self._steps, None)
        packing = self._packing(row.degree)
        a, b = (by_parts(lambda part: fmpz_poly(packing.unpack(part)[1:]), f) for f in (row.a, row.b))
        return a, b
