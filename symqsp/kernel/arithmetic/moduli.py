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

    The margin is side (|P|^2 - bound^2). Its values at theta and -theta are nonnegative when their mean and
    their product are, and those two are even in theta.
    With `bits`, P and |P|^2 are first rounded to that many bits of the positive bound.
    """
    n = p.width
    # `half` has the coefficients of z^0 to z^n in |P|^2. Those of the negative powers are their conjugates.
    # Each call of `afford` is for the product of two such series, which is the largest thing built.
    if bits is None:
        height = chebyshev.height(p.real.terms) + chebyshev.height(p.imag.terms)
        afford(8 * n, 4 * height, "the squared modulus")
        f, level = p.terms(p.lowest_power), bound * bound
        half = (f * flipped(f, n)).right_shift(n)
    else:
        shift = working_bits(bits) - log2(bound)
        height = max(bits, p.real.top_bit() + shift, p.imag.top_bit() + shift)
        afford(4 * n, 2 * height, "the squared modulus")
        f = Gaussian(p.real.scaled_integers(shift), p.imag.scaled_integers(shift))
        half = by_parts(fmpq_poly, (f * flipped(f, n)).right_shift(n) // 2**bits)
        # Rounding P moves each of its n + 1 coefficients by less than sqrt 2.
        edge = bound * power_of_two(shift) + side * 2 * (n + 1)
        # Rounding |P|^2 moves it by less than 1 + 2n sqrt 2, and the floor costs 1. The square keeps the
        # sign of `edge`, so that a negative upper bound cannot pass.
        level = fmpq((edge * abs(edge) / 2**bits).floor() + side * 4 * (n + 2))
    mean = Poly((2 * half.real - half.real[0] - level) * side, SYMMETRIC)
    if not half.imag:
        return [mean]
    # Write |P|^2 - level as E + O, even and odd in theta. The product at theta and -theta is E^2 - O^2.
    # `mixed` is z^n (E - iO), which has real coefficients. The real part of (E - iO)^2 is E^2 - O^2, and
    # adding the coefficients of z^k and z^-k gives that as a Chebyshev series.
    mixed = (half.real + half.imag).left_shift(n) + flipped(half.real - half.imag - half.real[0] - level, n)
    square = mixed * mixed
    product = square.right_shift(2 * n) + flipped(square.truncate(2 * n), 2 * n)
    return [mean, Poly(product, SYMMETRIC)]
