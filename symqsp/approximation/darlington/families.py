"""Darlington's two families of exactly equal ripples, P/Q and P/sqrt(Q)."""

from collections.abc import Sequence

from flint import acb, ctx, fmpq, fmpq_poly

from ...kernel.arithmetic import balls
from ...kernel.arithmetic.chebyshev import from_palindrome, reverse
from ...kernel.arithmetic.intervals import SYMMETRIC
from ...kernel.arithmetic.numbers import power_of_ten
from ...kernel.arithmetic.poly import Poly
from ...kernel.errors import InputError
from ...numeric.rationals import bits_for, convergents

Complex = tuple[fmpq, fmpq]


def ripple_factor(poles: Sequence[Complex], digits: int) -> fmpq_poly:
    """d(z), the product of 1 - g z. Each g is a fraction within 10^-digits: exact, if it is a simple one."""
    if sorted(poles) != sorted((re, -im) for re, im in poles):
        raise InputError("the poles must come in conjugate pairs")
    d = fmpq_poly([1])
    for re, im in poles:
        if not im and abs(re) <= 1:
            raise InputError(f"the pole {re} lies on [-1, 1]")
        a, b = _image_in_disc(re, im, digits)
        if a * a + b * b >= 1:
            raise InputError("a pole is too near to [-1, 1] for so few digits")
        if im == 0:
            d *= fmpq_poly([1, -a])
        elif im > 0:  # this factor serves the conjugate too
            d *= fmpq_poly([1, -2 * a, a * a + b * b])
    return d


def _image_in_disc(re: fmpq, im: fmpq, digits: int) -> Complex:
    """A simple fraction near the g with |g| < 1 and (g + 1/g)/2 = re + i im."""
    near = power_of_ten(-digits)
    with ctx.workprec(2 * (bits_for(digits) + re.height_bits() + im.height_bits()) + 64):
        s = acb(re, im)
        if im or re > 0:
            g = 1 / (s + (s - 1).sqrt() * (s + 1).sqrt())
        else:  # the same, off the cut of the square roots
            g = -1 / (-s + (s * s - 1).sqrt())
        real, imag = balls.midpoint(g.real), balls.midpoint(g.imag)
    a, b = (next(c for c in convergents(part) if abs(c - part) <= near) for part in (real, imag))
    return a, b


def ripple_pair(d: fmpq_poly, degree: int, power: int) -> tuple[Poly, Poly]:
    """P, the real part of z^-degree d(z)^power, and Q = |d(z)|^2."""
    folded = [fmpq(0)] * (degree + 1)
    for j, c in enumerate((d**power).coeffs()):
        folded[abs(degree - j)] += c
    return Poly(fmpq_poly(folded), SYMMETRIC), Poly(from_palindrome(d * reverse(d, d.degree())), SYMMETRIC)
