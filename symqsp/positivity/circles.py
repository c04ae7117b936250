"""Rational points of the unit circle, and estimates of where a polynomial's modulus is extreme on it.

A rational tangent of half the angle gives a rational point, so every search moves in that tangent. An extreme
is guessed by an FFT in doubles, and refined by successive parabolic interpolation. That is quick, but may
climb the wrong peak, or crawl on a flat one. Branch and bound does neither. Nothing here is proved.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.cells import Layout, cell_models
from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.gaussian import Gaussian, flipped
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval
from ..kernel.arithmetic.moduli import squared_ball
from ..kernel.arithmetic.numbers import HALF, floor_log10, log2, power_of_ten, power_of_two
from ..kernel.arithmetic.pieces import Piece
from ..kernel.limits import working_bits
from ..kernel.memory import remembered
from ..kernel.proofs.bounds import Point
from ..numeric.polynomials import complex_array
from ..numeric.products import to_array
from ..numeric.rationals import convergents, round_nearest, to_rational
from ..numeric.searching import doubling
from .lowest import lowest_point

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_SAFE_EXPONENT = 900  # 2^k and 2^-k are well within the range of doubles up to here
_FIXED_POINT_BITS = 60  # a few more than a double holds
_GUARD_BITS = 32  # for the slack of a model, which grows as its piece is halved
_NEWTON_STEPS = 4  # each doubles the digits, so these fill a double from one correct digit


def _point(tangent: fmpq, is_left: bool) -> Point:
    """From the tangent of half the angle, which is measured from -1 on the left half of the circle."""
    x = (1 - tangent**2) / (1 + tangent**2)
    y = 2 * tangent / (1 + tangent**2)
    return Point(-x if is_left else x, y)


def _tangent(z: Point) -> fmpq:
    """The inverse of `_point`."""
    return z.imag / (1 + abs(z.real))


def squared_modulus(p: CirclePoly, z: Point, bits: int) -> fmpq:
    """About |P(z)|^2, to 2^-bits of the size of the coefficients."""
    return balls.midpoint(squared_ball(p, z.real, z.imag, max(bits, 128)))


def top_bit(p: CirclePoly) -> int:
    """About the binary logarithm of the largest coefficient."""
    return max((part.top_bit() for part in (p.real, p.imag) if part), default=0)


def rounding_bits(p: CirclePoly, share: fmpq) -> int:
    """The bits at which rounding the margins of p costs under this share of the bound."""
    return p.width.bit_length() + 7 - min(log2(share), 0)


def simpler_points(z: Point, least_height: int) -> Iterator[Point]:
    """Points with ever longer coordinates, from `least_height` bits up, that come ever nearer to z.

    Values are dear, so each has a quarter more bits than the last.
    """
    next_height = least_height
    for tangent in convergents(_tangent(z)):
        if tangent.height_bits() >= next_height:
            yield _point(tangent, z.real < 0)
            next_height = tangent.height_bits() * 5 // 4


def worse_point_over(p: CirclePoly, side: int, bound: fmpq, x: fmpq, bits: int | None) -> Point:
    """Of two conjugate points with a real part near x, the one where side (|P| - bound) is lower.

    A margin that was rounded to `bits` is negative at x. If it was exact, the bound fails at this point.
    """
    for accuracy in doubling(max(2 * (bits or 0), 64)):
        with ctx.workprec(accuracy):
            tangent = balls.midpoint(arb((1 - abs(x)) / (1 + abs(x))).sqrt())
        conjugates = [_point(t, x < 0) for t in (tangent, -tangent)]
        z = min(conjugates, key=lambda z: side * squared_modulus(p, z, 2 * accuracy))
        with ctx.workprec(2 * accuracy):  # the bound need not be a binary fraction
            if bits or side * (squared_ball(p, z.real, z.imag, 2 * accuracy) - bound * bound) < 0:
                break
    return z


@remembered
def sampled_extreme(p: CirclePoly, side: int) -> tuple[Point, fmpq]:
    """A point near the greatest (side 1) or least (side -1) modulus, and about that modulus, from doubles."""
    import numpy as np

    exponent = top_bit(p)
    terms = _scaled_doubles(p, exponent)
    size = 4 << max(p.width, 256).bit_length()  # over four samples to the shortest wave of |P|^2
    samples = side * np.abs(np.fft.ifft(terms, size, norm="forward")) ** 2
    angle = 2 * np.pi * _highest_vertex(samples) / size
    powers = np.arange(p.width + 1) - p.width / 2  # centring them leaves the modulus alone
    for _ in range(_NEWTON_STEPS):
        waves = terms * np.exp(1j * angle * powers)
        value = waves.sum()
        first = 1j * (waves * powers).sum()
        second = -(waves * powers**2).sum()
        # These are the derivatives of |P|^2/2 in the angle.
        slope = (first * value.conjugate()).real
        curvature = (second * value.conjugate()).real + abs(first) ** 2
        if side * curvature < 0:
            angle -= np.clip(slope / curvature, -np.pi / size, np.pi / size)
    is_left = bool(np.cos(angle) < 0)
    tangent = to_rational(float(np.sin(angle) / (1 + abs(np.cos(angle)))))
    return _point(tangent, is_left), to_rational(float(abs(value))) * fmpq(2) ** exponent


def _scaled_doubles(p: CirclePoly, exponent: int) -> "NDArray[np.complex128]":
    """The coefficients over 2^exponent."""
    if p.real.doubles and p.imag.doubles and abs(exponent) < _SAFE_EXPONENT:  # no detour through integers
        return cast("NDArray[np.complex128]", complex_array(p) * 2.0**-exponent)
    shift = _FIXED_POINT_BITS - exponent
    rounded = Gaussian(p.real.scaled_integers(shift), p.imag.scaled_integers(shift))
    return cast("NDArray[np.complex128]", to_array(rounded, p.width + 1, _FIXED_POINT_BITS))


def _highest_vertex(samples: "NDArray[np.float64]") -> float:
    """The fractional index of the highest vertex among the parabolas through periodic samples' maxima."""
    import numpy as np

    left, right = np.roll(samples, 1), np.roll(samples, -1)
    local_maxima = np.flatnonzero((samples >= left) & (samples >= right))
    slope = (right - left)[local_maxima] / 2
    curvature = np.minimum((left + right - 2 * samples)[local_maxima], -1e-300)  # never 0, as it divides
    best = np.argmax(samples[local_maxima] - slope * slope / (2 * curvature))
    return float(local_maxima[best] - slope[best] / curvature[best])


def refined_extreme(p: CirclePoly, z: Point, side: int, bits: int) -> Point:
    """The extreme near z, by parabolas in the tangent of half the angle. Each doubles the digits."""
    t, is_left = _tangent(z), z.real < 0
    length = p.width + 1  # |P| changes on a scale of 1/length
    step, longest_move = fmpq(1, 256 * length), fmpq(1, length)
    for _ in range(bits.bit_length() + 8):
        points = [_point(t + k * step, is_left) for k in (-1, 0, 1)]
        left, middle, right = (side * squared_modulus(p, point, 3 * bits) for point in points)
        curvature = left + right - 2 * middle
        if curvature >= 0:
            break
        move = step * (left - right) / (2 * curvature)
        move = max(-longest_move, min(longest_move, move))
        t = round_nearest(t + move, bits // 5 + 12)
        # How far t may have been from the extreme, on that scale. The modulus is off by about its square.
        distance = max(abs(move), step * step * length) * length
        if distance * distance < fmpq(1, 2**bits):
            break
        step = power_of_ten(floor_log10(min(distance * distance, fmpq(1, 256)) / length))
    return _point(t, is_left)


def located_extreme(p: CirclePoly, side: int, tolerance: fmpq) -> Point:
    """A point where |P|^2 is within `tolerance` of its greatest (side 1) or least (side -1) value."""
    f = p.terms(p.lowest_power)
    half = (f * flipped(f, p.width)).right_shift(p.width) * (-2 * side)
    # Up to a constant, -side |P|^2 is E + O at theta and E - O at -theta, where E is a series of cosines, and
    # O, a series of sines, is the derivative of another.
    even = half.real - half.real[0]
    antiderivative = half.imag.right_shift(1).integral()
    size = l1_norm(even) + l1_norm(half.imag)
    if size <= tolerance:
        return _point(fmpq(0), False)
    bits = working_bits(log2(size / tolerance) + _GUARD_BITS)
    longest = fmpq_poly([size]).left_shift(p.width)
    layout = Layout.choose(longest, bits)
    with ctx.workprec(bits + 32):
        per_radian = balls.midpoint(2 * layout.cells / arb.pi())  # cells' radii
    evens = cell_models(even, layout, UNIT)
    primitives = cell_models(antiderivative * per_radian, layout, UNIT)
    pieces = []
    for piece, primitive in zip(evens, primitives, strict=True):
        odd, slack = primitive.model.derivative(), piece.slack + primitive.slack * layout.order
        pieces.append(Piece(piece.model + odd, slack, piece.span))
        opposite = Interval(-piece.span.upper, -piece.span.lower)
        pieces.append(Piece((piece.model - odd)(fmpz_poly([0, -1])), slack, opposite))
    best = lowest_point(pieces, SYMMETRIC, (tolerance * power_of_two(layout.scale)).floor())
    assert best is not None
    return _point_at(best.place, bits)


def _point_at(angle: fmpq, bits: int) -> Point:
    """About exp(i pi angle), for an angle in [-1, 1]."""
    is_left = abs(angle) > HALF
    with ctx.workprec(bits):
        sine, cosine = arb.sin_cos_pi_fmpq(angle)
        return _point(balls.midpoint(sine / (1 + abs(cosine))), is_left)
