"""Layer stripping: the phases of a top row, by divide and conquer in fixed point."""

from flint import arb, ctx, fmpz, fmpz_poly

from ..helpers.products import fixed_point
from ..kernel.arithmetic.circuits import Row, flipped


def strip(row: Row, bits: int) -> list[arb]:
    """The phases p_0..p_d of a row of integer polynomials scaled by 2^bits. Its degree must be true."""
    a, b, degree = row
    unit, found = fmpz(1) << bits, []

    def peel(a: fmpz_poly, b: fmpz_poly, count: int) -> Row:
        """Find the next `count` phases from the right, and return the product that undoes them."""
        if count == 1:  # the rotation that clears the constant term of a
            found.append(arb.atan2(arb(-a[0]), arb(b[0])).mid())
            turn = fixed_point([found[-1].cos(), found[-1].sin()], bits)
            return Row(fmpz_poly([turn[0]]), fmpz_poly([turn[1]]), 1)
        half = count // 2
        first = peel(a.truncate(half), b.truncate(half), half)
        a, b = first.a * a + first.b * b, flipped(first.a, half) * b - flipped(first.b, half) * a
        a, b = (f.truncate(count).right_shift(half) // unit for f in (a, b))
        both = peel(a, b, count - half).times(first)
        return Row(both.a // unit, both.b // unit, count)

    with ctx.workprec(bits + 8):
        # The lowest coefficients carry sin p_0 and the highest cos p_0: work at the larger end.
        turned = abs(a[0]) + abs(b[0]) < abs(a[degree]) + abs(b[degree])
        if turned:
            a, b = -flipped(b, degree), flipped(a, degree)
        peel(a, b, degree + 1)
        # What is left at the end is (cos p_0, sin p_0) itself, a quarter turn from the angle found.
        found[-1] += 0 if turned else arb.pi() / 2
    return found[::-1]
