"""Fixed point: integers from balls, and vectors of them packed by Kronecker substitution.

A vector v is held as the one integer sum v_k 2^(k width). Sums, and products with an integer, then act on the
whole vector in one call to GMP, and the product of two vectors is that of their polynomials. Those are exact
whatever the sizes. Only the methods of `Packing` need the entries to fit their fields.
"""

import struct
from collections.abc import Iterable

from flint import arb, fmpz

from ..errors import require

_QUARTER, _HALF = arb(0.25), arb(0.5)


def nearest_integer(ball: arb) -> fmpz:
    """An integer within 1 of every number in the ball."""
    raised = ball + _HALF
    require(raised.rad() < _QUARTER, "Arb lost accuracy")
    return raised.mid().floor().fmpz()


class Packing:
    """For vectors of at most `count` entries, each below 2^`bits` in modulus, and 1 <= `shift` <= `bits`."""

    def __init__(self, count: int, bits: int, shift: int) -> None:
        self._size = (bits + 2 + 7) // 8  # whole bytes, with a bit for the sign and one for rounding up
        self._count, self._shift, self.width = count, shift, 8 * self._size
        self._middle = 1 << (self.width - 1)
        ones = fmpz(int.from_bytes((1).to_bytes(self._size, "little") * count, "little"))
        # With the bias every entry is positive, so none borrows from the next, and the fields are its digits.
        self._bias = ones * self._middle
        self._bias_and_half = self._bias + (ones << (shift - 1))
        self._shifted_bias = self._bias >> shift
        self._mask = (ones << (self.width - shift)) - ones

    def pack(self, entries: Iterable[int]) -> fmpz:
        """There must be exactly `count` entries."""
        size, middle = self._size, self._middle
        return self._joined([(entry + middle).to_bytes(size, "little") for entry in entries])

    def unpack(self, vector: fmpz) -> list[int]:
        middle, read = self._middle, int.from_bytes
        return [read(field, "little") - middle for field in self._fields(vector)]

    def reversed(self, vector: fmpz) -> fmpz:
        return self._joined(self._fields(vector)[::-1])

    def rounded(self, vector: fmpz) -> fmpz:
        """Each entry over 2^shift, to the nearest integer."""
        return (((vector + self._bias_and_half) >> self._shift) & self._mask) - self._shifted_bias

    def _fields(self, vector: fmpz) -> list[bytes]:
        digits = int(vector + self._bias).to_bytes(self._size * self._count, "little")
        return [field for (field,) in struct.iter_unpack(f"{self._size}s", digits)]

    def _joined(self, fields: list[bytes]) -> fmpz:
        assert len(fields) == self._count
        return fmpz(int.from_bytes(b"".join(fields), "little")) - self._bias
