"""Layer stripping: the phases of a top row, by divide and conquer in fixed point."""

from collections.abc import Callable
from typing import Any

from flint import arb, ctx, fmpz, fmpz_poly

from ..kernel.arithmetic.circuits import Row, flipped
from ..kernel.progress import track


def peel_layers(row: Row, bits: int, turn_for: Callable[[Any, Any], tuple[Any, Any]]) -> None:
    """Undo the rotations from the right. `turn_for` is given the constant terms of a and b for each.

    It returns the top row of the rotation that clears the first, in fixed point.
    """
    unit, steps = fmpz(1) << bits, track(range(row.degree + 1), "stripping")

    def peel(a: Any, b: Any, count: int) -> Row:
        """Find the next `count` rotations, and return the product that undoes them."""
        if count == 1:
            next(steps)
            return Row(*turn_for(a, b), 1)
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


def strip(row: Row, bits: int) -> list[arb]:
    """The phases p_0..p_d of a row of integer polynomials scaled by 2^bits. Its degree must be true."""
    (a, b, degree), turns = row, []

    def turn_for(a: fmpz_poly, b: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
        c, s = b[0] << bits, -a[0] << bits
        turns.append((c, s))
        if not (size := (c * c + s * s).isqrt()):
            c = size = fmpz(1)
        return fmpz_poly([(c << bits) // size]), fmpz_poly([(s << bits) // size])

    # The lowest coefficients carry sin p_0 and the highest cos p_0: work at the larger end.
    turned = abs(a[0]) + abs(b[0]) < abs(a[degree]) + abs(b[degree])
    peel_layers(Row(-flipped(b, degree), flipped(a, degree), degree) if turned else row, bits, turn_for)
    with ctx.workprec(bits + 8):
        found = [arb.atan2(arb(s), arb(c)).mid() for c, s in turns]
        # What is left at the end is (cos p_0, sin p_0) itself, a quarter turn from the angle found.
        found[-1] += 0 if turned else arb.pi() / 2
    return found[::-1]
