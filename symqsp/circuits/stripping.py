"""Layer stripping: the rotations of a top row, by divide and conquer in doubles or in fixed point.

The last rotation is the one that clears the row's constant term, and undoing it lowers the degree by one.
The next k rotations depend only on the k lowest coefficients, so the work splits in halves.
"""

import math
from typing import Any

import numpy as np
from flint import acb, arb, ctx, fmpz
from numpy.fft import fft, ifft, irfft, rfft
from numpy.typing import NDArray

from ..kernel.arithmetic.circuits import Row
from ..kernel.arithmetic.gaussian import Gaussian, flipped, parts
from ..kernel.progress import track
from ..numeric.products import to_array

Matrix = NDArray[Any]

DOUBLES = 80  # a row with at most this many bits is stripped in doubles
_BLOCK = 128  # up to this many rotations are stripped one by one, with no transform


def rotations_of(row: Row, bits: int) -> list[tuple[Any, Any]]:
    """The rotations of a row in fixed point, from the right, each as balls or doubles (c, s).

    c a + s b clears the constant term of a. What is left at the end is the row (-s, c) itself.
    """
    if bits > DOUBLES:
        return _in_fixed_point(row, bits)
    rotations, _ = _in_doubles(np.array([to_array(f, row.degree + 1, bits) for f in row[:2]]))
    number = acb if isinstance(row.a, Gaussian) else arb
    return [(number(c), number(s)) for c, s in rotations]


def _in_fixed_point(row: Row, bits: int) -> list[tuple[Any, Any]]:
    unit, steps = fmpz(1) << bits, track(range(row.degree + 1), "stripping")
    rotations = []
    number = acb if isinstance(row.a, Gaussian) else arb

    def rotation_for(c: Any, s: Any) -> Row:
        entries = [[part[0] for part in parts(f)] for f in (c, s)]
        rotations.append((number(*entries[0]), number(*entries[1])))
        size = fmpz(sum(v * v for entry in entries for v in entry) << 2 * bits).isqrt()
        if size:
            return Row(c * (unit << bits) // size, s * (unit << bits) // size, 1)
        return Row(Gaussian(c.real + unit, c.imag) if number is acb else c + unit, s, 1)

    def peel(a: Any, b: Any, count: int) -> Row:
        """Find the next `count` rotations, and return the product that undoes them."""
        if count == 1:
            next(steps)
            return rotation_for(b, a * -1)
        half = count // 2
        first = peel(a.truncate(half), b.truncate(half), half)
        mirror_a, mirror_b = flipped(first.a, half), flipped(first.b, half)
        a, b = (
            (first.a.mul_low(a, count) + first.b.mul_low(b, count)).right_shift(half) // unit,
            (mirror_a.mul_low(b, count) - mirror_b.mul_low(a, count)).right_shift(half) // unit,
        )
        second = peel(a, b, count - half)
        if count > row.degree:  # the whole product is not needed
            return second
        a, b = second.a * first.a - second.b * mirror_b, second.a * first.b + second.b * mirror_a
        return Row(a // unit, b // unit, count)

    peel(row.a, row.b, row.degree + 1)
    next(steps, None)
    return rotations


def _in_doubles(rows: Matrix) -> tuple[list[tuple[Any, Any]], Matrix]:
    """For a and b as the two rows of an array: the rotations, and the product that undoes them."""
    count = rows.shape[1]
    if count <= _BLOCK:
        return _one_by_one(rows)
    half, size = count // 2, 1 << count.bit_length()
    forward, inverse = (fft, ifft) if np.iscomplexobj(rows) else (rfft, irfft)
    rotations, first = _in_doubles(rows[:, :half])
    (u, v), (mirror_u, mirror_v), (a, b) = (
        forward(part, size) for part in (first, first[:, ::-1].conj(), rows)
    )
    later, second = _in_doubles(inverse([u * a + v * b, mirror_u * b - mirror_v * a])[:, half:count])
    c, s = forward(second, size)
    return rotations + later, inverse([c * u - s * mirror_v, c * v + s * mirror_u])[:, : count + 1]


def _one_by_one(rows: Matrix) -> tuple[list[tuple[Any, Any]], Matrix]:
    """The table holds a and b, and then each row of the product so far, as a and b would see it."""
    count, rotations = rows.shape[1], []
    table = np.zeros((2, 4 * count + 3), rows.dtype)
    table[:, :count] = rows
    table[0, 2 * count] = table[1, 3 * count + 2] = 1  # the product starts as the identity
    for _ in range(count):
        low_a, low_b = table.item(0, 0), table.item(1, 0)
        size = math.hypot(abs(low_a), abs(low_b))
        c, s = (low_b / size, -low_a / size) if size else (1, 0)
        rotations.append((c, s))
        table = np.array([[c, s], [-s.conjugate(), c.conjugate()]]).dot(table)
        table = table.ravel()[1:-1].reshape(2, -1)  # divides a by z, and drops a spare 0 from b
    return rotations, np.array([table[0, count : 2 * count + 1], table[0, 2 * count + 2 :]])


def strip(row: Row, bits: int) -> list[arb]:
    """The phases p_0..p_d of a row of integer polynomials scaled by 2^bits. Its degree must be true."""
    a, b, degree = row
    # The lowest coefficients carry sin p_0 and the highest cos p_0: work at the larger end.
    is_reversed = abs(a[0]) + abs(b[0]) < abs(a[degree]) + abs(b[degree])
    rotations = rotations_of(
        Row(-flipped(b, degree), flipped(a, degree), degree) if is_reversed else row, bits
    )
    with ctx.workprec(bits + 8):
        found = [arb.atan2(s, c).mid() for c, s in rotations]
        # What is left at the end is (cos p_0, sin p_0) itself, a quarter turn from the angle found.
        found[-1] += 0 if is_reversed else arb.pi() / 2
    return found[::-1]


def strip_symmetric(row: Row, bits: int) -> list[arb]:
    """The same, if a is a palindrome and b is outer. The phases are then symmetric, and half tell the rest.

    The second half cannot make up for errors in the first, so digits may be lost where |a| comes near 1.
    """
    a, b, degree = row
    count = degree // 2 + 1
    rotations = rotations_of(
        Row(a.truncate(count), b.truncate(count) * (1 if b[0] > 0 else -1), count - 1), bits
    )
    with ctx.workprec(bits + 8):
        half = [arb.atan2(s, c).mid() for c, s in rotations]
        return [half[0] + arb.pi() / 2, *half[1:], *half[: degree + 1 - count][::-1]]
