"""The product of many rotations and signals in fixed point. docs/rounding.md proves the bound.

A matrix is held as its top row (a, b), and each of those polynomials in z as one packed integer. Short blocks
are multiplied out factor by factor, and the blocks by a balanced tree.
"""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import islice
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


def fixed_product(rotations: Sequence[Pair], bits: int, entries: int = 2) -> list[Any]:
    """The first `entries` of the top row of R_0 D R_1 ... D R_d, with D = diag(z, 1).

    They are polynomials with integer coefficients, and all rows are scaled by 2^bits. If each part of each
    rotation is within 1, the result is within `drift`.
    """
    count, is_complex = len(rotations), isinstance(rotations[0][0], Gaussian)
    drift(count, bits)  # refuses too few bits. With enough, every norm stays below 4, so no field overflows
    half = max(count - 2, 0) // 2
    inner, middle = rotations[1 : half + 1], rotations[half + 1 : -half - 1]
    # Symmetric phases are the usual kind, and half of their product gives the other half.
    is_symmetric = half > 0 and not is_complex and inner == rotations[-2 : -half - 2 : -1]
    tree = _Tree(count - half if is_symmetric else count, bits, is_complex)
    if is_symmetric:
        first, mirrored, centre, last = map(tree.product, (rotations[:1], inner, middle, rotations[-1:]))
        left = tree.times(first, mirrored)
        right = tree.times(centre, tree.times(tree.backwards(mirrored), last))
    else:
        left, right = tree.product(rotations[: count // 2]), tree.product(rotations[count // 2 :])
    return [tree.unpacked(entry, count) for entry in islice(tree.entries(left, right), entries)]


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
        rounded: Any = partial(by_parts, packing.rounded) if self._is_complex else packing.rounded
        for c, s in factors:
            next(self._steps)
            a <<= packing.width  # times z
            a, b = rounded(a * c - b * conjugate(s)), rounded(a * s + b * conjugate(c))
        a, b = (rounded(entry << (self._bits - guard)) for entry in (a, b))
        return _PackedRow(a, b, len(factors))

    def entries(self, left: _PackedRow, right: _PackedRow) -> Iterator[Any]:
        """Those of the top row of the product, rounded, one by one."""
        reversed_, rounded = (
            self._packing(right.degree).reversed,
            self._packing(left.degree + right.degree).rounded,
        )
        yield by_parts(rounded, left.a * right.a - left.b * conjugate(by_parts(reversed_, right.b)))
        yield by_parts(rounded, left.a * right.b + left.b * conjugate(by_parts(reversed_, right.a)))

    def times(self, left: _PackedRow, right: _PackedRow) -> _PackedRow:
        a, b = self.entries(left, right)
        return _PackedRow(a, b, left.degree + right.degree)

    def backwards(self, row: _PackedRow) -> _PackedRow:
        """The product of the same real factors in the opposite order: the transpose, conjugated by D."""
        packing = self._packing(row.degree)
        return row._replace(b=packing.reversed(row.b) << packing.width)

    def unpacked(self, entry: Any, degree: int) -> Any:
        """As a polynomial, without the signal before the first rotation."""
        next(self._steps, None)
        packing = self._packing(degree)
        return by_parts(lambda part: fmpz_poly(packing.unpack(part)[1:]), entry)
