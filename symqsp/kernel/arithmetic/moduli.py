"""The modulus on the unit circle. A bound on it reduces to the signs of two real Chebyshev series."""

from flint import acb, arb, ctx, fmpq, fmpq_poly

from ..limits import afford, working_bits
from ..memory import remembered
from . import chebyshev
from .circle import CirclePoly
from .gaussian import Gaussian, by_parts, flipped
from .intervals import SYMMETRIC
from .numbers import log2, power_of_two
from .poly import Poly
from .values import on_circle


@remembered
def squared_ball(p: CirclePoly, x: fmpq, y: fmpq, bits: int) -> arb:
    """Enclose |P(x + iy)|^2 on the circle."""
    with ctx.workprec(working_bits(bits + 32)):
        value = on_circle(p.real, x, y, bits) + acb(0, 1) * on_circle(p.imag, x, y, bits)
        return value.real * value.real + value.imag * value.imag


@remembered
def margins(p: CirclePoly, side: int, bound: fmpq, bits: int | None) -> list[Poly]:
    """Series in cos(theta). If all are nonnegative, then side (|P| - bound) >= 0 on the circle.

    Two numbers are nonnegative when their sum and product are. For the margins at theta and -theta, both
    of those are even. With `bits`, P and |P|^2 are first rounded to that many bits of the positive bound.
    """
    n = p.width
    if bits is None:
        afford(8 * n, 4 * sum(chebyshev.height(part.terms) for part in p[:2]), "the squared modulus")
        f, level = p.terms(p.lowest_power), bound * bound
        half = (f * flipped(f, n)).right_shift(n)
    else:
        shift = working_bits(bits) - log2(bound)
        afford(
            4 * n, 2 * max(bits, p.real.top_bit() + shift, p.imag.top_bit() + shift), "the squared modulus"
        )
        f = Gaussian(p.real.scaled_integers(shift), p.imag.scaled_integers(shift))
        half = by_parts(fmpq_poly, (f * flipped(f, n)).right_shift(n) // 2**bits)
        # Each rounding moves a coefficient by less than 1, and those of |P|^2 count twice.
        edge = bound * power_of_two(shift) + side * 2 * (n + 1)
        level = fmpq((edge * abs(edge) / 2**bits).floor() + side * 4 * (n + 2))
    mean = Poly((2 * half.real - half.real[0] - level) * side, SYMMETRIC)
    if not half.imag:
        return [mean]
    # The even part of the margin is a palindrome in z, and i times its odd part is the opposite of one.
    # The square of their sum has the product that we want for its even part.
    mixed = (half.real + half.imag).left_shift(n) + flipped(half.real - half.imag - half.real[0] - level, n)
    square = mixed * mixed
    folded = square.right_shift(2 * n) + flipped(square.truncate(2 * n), 2 * n)
    return [mean, Poly(folded, SYMMETRIC)]
