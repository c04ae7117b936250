"""The outer factor by Graeffe's root squaring, at a cost logarithmic in how near the roots are to the circle.

Compare Bini, Gemignani and Meini, "Computations with infinite Toeplitz matrices and polynomials".
A Laurent polynomial g with powers -d..d is held as z^d g, and only up to a positive factor.
"""

from typing import Any

from flint import acb, acb_series, arb, arb_series, ctx, fmpz, fmpz_poly

from ..kernel.arithmetic.gaussian import Gaussian, by_parts, flipped, parts
from ..kernel.limits import afford, working_bits
from ..kernel.progress import track
from ..kernel.targets.values import series_length
from ..numeric.products import fixed_point

Halves = tuple[Any, Any]

_SURPRISE_BITS = 32  # a step that cancels this much more than was foretold is taken again


def _shortened(f: Any, bits: int) -> Any:
    """f over the power of 2 that leaves its coefficients this many bits."""
    return f // (fmpz(1) << max(f.height_bits() - bits, 0))


def _halves(f: Any) -> Halves:
    """e and o, where f(z) = e(z^2) + z o(z^2)."""
    even = by_parts(lambda g: fmpz_poly(g.coeffs()[::2]), f)
    odd = by_parts(lambda g: fmpz_poly(g.coeffs()[1::2]), f)
    return even, odd


def _spread(f: Any) -> Any:
    """f(z^2)."""
    return by_parts(lambda g: g.inflate(2), f)


def _real_term(f: Any, power: int) -> fmpz:
    return fmpz(parts(f)[0][power])


def _squarings(g: Any, degree: int, bits: int, caution: int, most: int) -> list[tuple[Halves, int]] | None:
    """Replace g(z) by g(z) g(-z), as a polynomial in z^2, until it is a constant. None if the bits ran out.

    A step needs `bits`, and as many more as g's values span. Past cancellation foretells that.
    """
    chain: list[tuple[Halves, int]] = []
    span = 0
    for _ in track(iter(range(most)), "completing: squaring the roots"):
        if g.truncate(degree).height_bits() <= max(g.height_bits() - bits, 0):
            return chain
        whole = g
        span = span * 7 // 8
        for _ in range(2):
            width = working_bits(bits + caution * span)
            afford(8 * degree, width, "the completion")
            short = _shortened(whole, width)
            even, odd = _halves(short)
            g = (even * even - (odd * odd).left_shift(1)) * (-1) ** degree
            cancelled = 2 * short.height_bits() + degree.bit_length() - g.height_bits()
            was_foretold = cancelled <= span + _SURPRISE_BITS
            span = max(cancelled, span)
            if was_foretold:
                break
        chain.append(((even, odd), width))
        mean = _real_term(g, degree)
        if mean <= 0 or mean.bit_length() < g.height_bits():
            return None  # a positive function has no coefficient above its mean
    return None


def _reciprocal(chain: list[tuple[Halves, int]], last: Any, degree: int) -> Any:
    """The powers -2d..2d of 1/g, from 1/g(z) = g(-z)/g_next(z^2). Only the central terms are ever needed."""
    u, reach = last, 0
    squarings_left = len(chain)
    for (even, odd), width in track(chain[::-1], "completing: going back"):
        squarings_left -= 1
        centre = 2 * reach + degree
        reach = degree + (degree >> squarings_left)  # u is to hold the powers -reach..reach
        if squarings_left:
            reach += 1
        length = centre // 2 + 1
        lower = _spread(u.mul_low(even, length)) - _spread(u.mul_low(odd, length)).left_shift(1)
        lower = lower.left_shift(reach).right_shift(centre)
        lower = _shortened(lower.truncate(reach + 1), width)
        u = lower + flipped(lower.truncate(reach), 2 * reach)
    return u.left_shift(2 * degree).right_shift(reach)


def outer_by_squaring(g: Any, degree: int, bits: int, extra: int, caution: int) -> Any:
    """2^bits b, where |b|^2 = g/4^bits and b has no root in the disc. It works with `extra` bits more."""
    chain = _squarings(g, degree, bits + extra, caution, extra // 2 + degree.bit_length() + 12)
    if chain is None:
        return None
    is_complex = isinstance(g, Gaussian)
    unity = fmpz_poly([1])
    last = Gaussian(unity, 0 * unity) if is_complex else unity
    u = _reciprocal(chain, last, degree).truncate(3 * degree + 1)
    one = _real_term(g.mul_low(u, 3 * degree + 1), 3 * degree)
    # The negative powers of z g'/g are those of the mirror image of -z b'/b.
    z_derivative = by_parts(fmpz_poly.derivative, g).left_shift(1) - g * degree
    slopes = parts(flipped(z_derivative.mul_low(u, 3 * degree).right_shift(2 * degree), degree - 1))
    number: Any = acb if is_complex else arb
    series: Any = acb_series if is_complex else arb_series
    with ctx.workprec(bits + extra), series_length(degree + 1):
        logs = [(number(*(part[k] for part in slopes)) / one / (-k - 1)).mid() for k in range(degree)]
        terms = [c.mid() for c in series([0, *logs], prec=degree + 1).exp().coeffs()]
        # By Parseval, the squared moduli of the coefficients add up to g's constant term.
        scale = (_real_term(g, degree) / sum(c.real * c.real + c.imag * c.imag for c in terms)).sqrt()
        real = fixed_point([c.real * scale for c in terms], 0)
        imag = fixed_point([c.imag * scale for c in terms], 0)
    return Gaussian(real, imag) if is_complex else real
