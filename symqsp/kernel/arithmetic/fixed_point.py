"""Fixed point: integers from balls, and vectors of them packed by Kronecker substitution.

A vector v is held as the one integer sum v_k 2^(k width). Sums, and products with an integer, then act on the
whole vector in one call to GMP, and the product of two vectors is that of their polynomials. Those are exact
whatever the sizes. Only the methods of `Packing` need the entries to fit their fields.
"""

import struct
from collections.abc import Iterable, Sequence

from flint import arb, arb_poly, ctx, fmpz

from ..errors import require

_QUARTER, _HALF = arb(0.25), arb(0.5)


def nearest_integer(ball: arb) -> fmpz:
    """An integer within 1 of every number in the ball."""
    raised = ball + _HALF
    require(raised.rad() < _QUARTER, "Arb lost accuracy")
    return raised.mid().floor().fmpz()


def nearest_integers(values: Sequence[arb], bits: int) -> list[fmpz]:
    """The same for 2^bits times each ball. Their radii must add up to less than 2^-(bits + 2)."""
    raised = arb_poly(list(values)) * arb(2) ** bits + arb_poly([_HALF] * len(values))
    with ctx.workprec(ctx.prec + 2 * len(values).bit_length()):
        require(raised(1).rad() < _QUARTER, "Arb lost accuracy")  # the sum's radius is at least each term's
    integers = [ball.mid().floor().fmpz() for ball in raised.coeffs()]
    return integers + [fmpz(0)] * (len(values) - len(integers))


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
        return self._from_digits(b"".join([(entry + middle).to_bytes(size, "little") for entry in entries]))

    def unpack(self, vector: fmpz) -> list[int]:
        middle, read = self._middle, int.from_bytes
        fields = struct.iter_unpack(f"{self._size}s", self._digits(vector))
        return [read(field, "little") - middle for (field,) in fields]

    def reversed(self, vector: fmpz) -> fmpz:
        digits, size = self._digits(vector), self._size
        if self._count <= size:
            fields = [digits[start : start + size] for start in range(0, len(digits), size)]
            return self._from_digits(b"".join(fields[::-1]))
        mirrored = bytearray(digits)
        for place in range(size):  # that byte of every field
            mirrored[place::size] = digits[place - size :: -size]
        return self._from_digits(mirrored)

    def rounded(self, vector: fmpz) -> fmpz:
        """Each entry over 2^shift, to the nearest integer."""
        return (((vector + self._bias_and_half) >> self._shift) & self._mask) - self._shifted_bias

    def _digits(self, vector: fmpz) -> bytes:
        return int(vector + self._bias).to_bytes(self._size * self._count, "little")

    def _from_digits(self, digits: bytes | bytearray) -> fmpz:
        assert len(digits) == self._size * self._count
        return fmpz(int.from_bytes(digits, "little")) - self._bias
