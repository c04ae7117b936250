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
from .attempts import attempts

Halves = tuple[Any, Any]

_EXTRA_BITS = 192  # of the first attempt, which suffice unless g comes nearer to 0 than 2^-150 or so
_MOST_CAUTION = 12  # times the bits that a step cancels; beyond it only the extra bits grow
_LONGEST_SLID = 500  # a degree; sliding is exact, and its cost grows as the square
_SLIDING_BITS = 24  # the factor that sliding brings, and takes away again, costs fewer
_ROUNDING_BITS = 12  # by which rounding all the coefficients of b can move |b|^2
_SURPRISE_BITS = 32  # a step that cancels this much more than was foretold is taken again


def hermitian(g: Any, degree: int) -> Any:
    """The lower half of g and its mirror image, so that it is real on the circle even if g was rounded.

    An imaginary error, even in the constant term alone, would grow at each step of going back.
    """
    lower = g.truncate(degree + 1)
    if isinstance(g, Gaussian):
        lower = Gaussian(lower.real, lower.imag.truncate(degree))
    return lower + flipped(lower.truncate(degree), 2 * degree)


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
        u = hermitian(_shortened(lower.truncate(reach + 1), width), reach)
    return u.left_shift(2 * degree).right_shift(reach)


def _attempt(g: Any, degree: int, bits: int, extra: int, caution: int) -> Any:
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


def _slid(f: Any, degree: int, pole: int) -> Any:
    """(pole - z)^degree f((pole z - 1)/(pole - z)). That map keeps the disc, and -pole gives its inverse."""

    def slid_part(part: fmpz_poly) -> fmpz_poly:
        # The map is -pole + (pole^2 - 1)/(pole - z).
        return fmpz_poly(flipped(part(fmpz_poly([-pole, pole * pole - 1])), degree)(fmpz_poly([pole, -1])))

    return by_parts(slid_part, f)


class RootSquaring:
    """Outer factors of one degree. It remembers how many extra bits the last one took."""

    def __init__(self, degree: int) -> None:
        self._degree, self._extra = degree, _EXTRA_BITS

    def outer(self, g: Any, bits: int) -> Any:
        """2^bits b, where |b|^2 = g/4^bits is at least about 2^-bits, and b has no root in the disc.

        Squaring merges roots that are evenly spaced round the circle, and each of those that lie near it
        then costs `bits` again. So a short g is first slid along the circle, which makes the spacing uneven.
        """
        degree = self._degree
        if degree > _LONGEST_SLID:
            return self._verified(g, bits)
        pole = degree // 4 + 4  # the factor (1 - z/pole)^degree then stays between e^-5 and e^4
        finer = bits + _SLIDING_BITS
        slid = _slid(g, 2 * degree, pole) * (fmpz(1) << 2 * _SLIDING_BITS)
        b = self._verified(hermitian(slid // fmpz(pole) ** (2 * degree), degree), finer)
        divisor = (1 - pole * pole) ** degree << _SLIDING_BITS
        return _slid(b, degree, -pole) * fmpz(pole) ** degree // divisor

    def _verified(self, g: Any, bits: int) -> Any:
        """Double the extra bits until |b|^2 is g, to within what rounding b must cost."""
        degree = self._degree
        # If all the roots merge, each of them costs the bits by which g comes near to 0.
        extras = attempts(self._extra, degree * bits, "completion")
        while True:
            self._extra = next(extras)
            caution = min(2 + self._extra // _EXTRA_BITS, _MOST_CAUTION)
            b = _attempt(g, degree, bits, self._extra, caution)
            if b is None:
                continue
            residual = g - b * flipped(b, degree)
            if residual.height_bits() <= max(bits, b.height_bits()) + _ROUNDING_BITS:
                return b
