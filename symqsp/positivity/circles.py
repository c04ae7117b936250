"""Bounds on the modulus of a complex polynomial on the unit circle, and points that reach them."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.gaussian import Gaussian
from ..kernel.arithmetic.intervals import SYMMETRIC, Enclosure
from ..kernel.arithmetic.moduli import margins, squared_ball
from ..kernel.arithmetic.numbers import floor_log10, log2, power_of_ten, round_down, round_up
from ..kernel.claims.circles import (
    CircleBreach,
    CircleDistance,
    CircleMember,
    CircleNonMember,
    CircleVerdict,
    ModulusProof,
    ModulusRange,
    Point,
)
from ..kernel.classes import at_least
from ..kernel.errors import LimitExceeded, Undecided
from ..kernel.limits import within
from ..kernel.memory import remembered
from ..numeric.polynomials import complex_array, in_doubles, rounded_to
from ..numeric.products import to_array
from ..numeric.rationals import bits_for, convergents, format_number, round_nearest, to_rational
from ..numeric.searching import doubling
from .membership import Failure, decide_conditions

_SHORT = 16  # a width up to which exact margins are as cheap as rounded ones


class Extreme(NamedTuple):
    enclosure: Enclosure
    at: Point
    bound: ModulusProof


def _point(tangent: fmpq, is_left: bool) -> Point:
    """From the tangent of half the angle, which is measured from -1 on the left half of the circle."""
    x, y = (1 - tangent**2) / (1 + tangent**2), 2 * tangent / (1 + tangent**2)
    return Point(-x if is_left else x, y)


def _square(p: CirclePoly, z: Point, bits: int) -> fmpq:
    """About |P(z)|^2, to 2^-bits of the size of the coefficients."""
    return balls.midpoint(squared_ball(p, z.real, z.imag, max(bits, 128)))


def _top_bit(p: CirclePoly) -> int:
    return max((part.top_bit() for part in (p.real, p.imag) if part), default=0)


@remembered
def _sampled_extreme(p: CirclePoly, side: int) -> tuple[Point, fmpq]:
    """A point near the greatest (side 1) or least (side -1) modulus, and about that modulus, from doubles."""
    top, size = _top_bit(p), 4 << max(p.width, 256).bit_length()
    if p.real.doubles and p.imag.doubles and abs(top) < 900:  # with no detour through integers
        terms = complex_array(p) * 2.0**-top
    else:
        rounded = Gaussian(p.real.scaled_integers(60 - top), p.imag.scaled_integers(60 - top))
        terms = to_array(rounded, p.width + 1, 60)
    squares = side * np.abs(np.fft.ifft(terms, size, norm="forward")) ** 2
    left, right = np.roll(squares, 1), np.roll(squares, -1)
    tops = np.flatnonzero((squares >= left) & (squares >= right))
    slope, bend = (right - left)[tops] / 2, np.minimum((left + right - 2 * squares)[tops], -1e-300)
    best = np.argmax(squares[tops] - slope * slope / (2 * bend))
    angle, powers = (
        2 * np.pi * (tops[best] - slope[best] / bend[best]) / size,
        np.arange(p.width + 1) - p.width / 2,
    )
    for _ in range(4):  # Newton's method
        turned = terms * np.exp(1j * angle * powers)
        f, first, second = turned.sum(), 1j * (turned * powers).sum(), -(turned * powers**2).sum()
        if side * (curve := (second * f.conjugate()).real + abs(first) ** 2) < 0:
            angle -= np.clip((first * f.conjugate()).real / curve, -np.pi / size, np.pi / size)
    is_left = bool(np.cos(angle) < 0)
    tangent = to_rational(float(np.sin(angle) / (1 + abs(np.cos(angle)))))
    return _point(tangent, is_left), to_rational(float(abs(f))) * fmpq(2) ** top


def _simplified(z: Point, is_good: Callable[[Point], bool], least_height: int = 0) -> Point:
    """A point with short coordinates near z, at which the test passes as it does at z."""
    next_height = least_height
    for tangent in convergents(z.imag / (1 + abs(z.real))):
        if tangent.height_bits() >= next_height:
            if is_good(near := _point(tangent, z.real < 0)):
                return near
            next_height = tangent.height_bits() * 5 // 4
    return z


def _attempt(p: CirclePoly, side: int, bound: fmpq, bits: int | None) -> ModulusProof | Point:
    """A proof that side (|P| - bound) >= 0, or a point where the rounded or exact polynomial breaks it."""
    proofs = []
    for f in margins(p, side, bound, bits):
        if isinstance(outcome := decide_conditions(f, [at_least(0, SYMMETRIC)]), Failure):
            return _breach_near(p, side, bound, outcome.x, bits)
        proofs += outcome
    return ModulusProof(bits, proofs)


def _breach_near(p: CirclePoly, side: int, bound: fmpq, x: fmpq, bits: int | None) -> Point:
    """The worse of two rational points with a real part near x. With exact margins, one that fails."""
    for accuracy in doubling(max(2 * (bits or 0), 64)):
        with ctx.workprec(accuracy):
            tangent = balls.midpoint(arb((1 - abs(x)) / (1 + abs(x))).sqrt())
        pair = [_point(t, x < 0) for t in (tangent, -tangent)]
        z = min(pair, key=lambda z: side * _square(p, z, 2 * accuracy))
        if bits or side * (squared_ball(p, z.real, z.imag, 2 * accuracy) - bound * bound) < 0:
            break
    return z


def _bits_for(p: CirclePoly, share: fmpq) -> int:
    """The rounding that costs under this share of the bound."""
    return p.width.bit_length() + 7 - min(log2(share), 0)


def circle_verdict(p: CirclePoly) -> CircleVerdict:
    z, peak = _sampled_extreme(p, 1)
    rough = (
        []
        if p.width <= _SHORT
        else [_bits_for(p, max(1 - peak, fmpq(1, 2**40))), _bits_for(p, fmpq(1, 2**128))]
    )
    for bits in [*rough, None]:
        with suppress(LimitExceeded):  # where |P| is 1, the exact value may be too long; the margins decide
            if (bits is None or bits != rough[0] or peak > fmpq(99, 100)) and _excess(p, z) > 0:
                break
        if isinstance(outcome := _attempt(p, -1, fmpq(1), bits), ModulusProof):
            return CircleMember(p, outcome)
        z = outcome
    excess = _excess(p, z)
    z = _simplified(
        z, lambda near: _excess(p, near) >= excess / 2, p.width.bit_length() // 2 * (p.width > 1000)
    )
    return CircleNonMember(p, CircleBreach(z, _written_square(p, z)))


def _excess(p: CirclePoly, z: Point) -> fmpq:
    """|P(z)|^2 - 1: exact, or else right in its sign and its first digits."""
    for bits in (128, 1024):
        lower, upper = value = balls.enclosure(squared_ball(p, z.real, z.imag, bits))
        if abs(value.centre - 1) > 2**40 * (upper - lower):
            return value.centre - 1
    return p.squared_at(z.real, z.imag) - 1


def _written_square(p: CirclePoly, z: Point) -> fmpq | Enclosure:
    with suppress(LimitExceeded):
        within("length", p.width * z.real.q.bit_length() * 6 // 10, "the length of an exact value")
        within(
            "length",
            len(format_number(value := p.squared_at(z.real, z.imag))),
            "the length of an exact value",
        )
        return value
    return Enclosure(*(1 + round_nearest(_excess(p, z) * (1 + fmpq(k, 10**8)), 10) for k in (-1, 1)))


def _climbed(p: CirclePoly, z: Point, side: int, bits: int) -> Point:
    """The extreme near z, by parabolas in the tangent of half the angle. Each doubles the digits."""
    t, is_left, step = z.imag / (1 + abs(z.real)), z.real < 0, fmpq(1, 256 * (p.width + 1))
    for _ in range(bits.bit_length() + 8):
        low, middle, high = (side * _square(p, _point(t + k * step, is_left), 3 * bits) for k in (-1, 0, 1))
        if (bend := low + high - 2 * middle) >= 0:
            break
        move = max(-fmpq(1, p.width + 1), min(fmpq(1, p.width + 1), step * (low - high) / (2 * bend)))
        spread = max(abs(move), step * step * (p.width + 1)) * (p.width + 1)
        t = round_nearest(t + move, bits // 5 + 12)
        if spread * spread < fmpq(1, 2**bits):
            break
        step = power_of_ten(floor_log10(min(spread * spread, fmpq(1, 256)) / (p.width + 1)))
    return _point(t, is_left)


def extreme_modulus(p: CirclePoly, side: int, digits: int) -> Extreme:
    """The greatest (side 1) or least (side -1) modulus, to `digits`. A tiny least one is only bounded."""
    if not (p.real or p.imag):
        return Extreme(Enclosure(fmpq(0), fmpq(0)), Point(fmpq(1), fmpq(0)), _exactly_zero(p, side))
    share, (z, _) = power_of_ten(-digits - 1), _sampled_extreme(p, side)
    floor = fmpq(2) ** _top_bit(p) * share * share
    bits = bits_for(digits + 2) * (1 if side > 0 else 4) + 16
    while True:
        z = _climbed(p, z, side, bits)
        with ctx.workprec(3 * bits):
            value = balls.midpoint(arb(_square(p, z, 3 * bits)).nonnegative_part().sqrt())
        if side < 0 and value < floor:
            return Extreme(Enclosure(fmpq(0), round_up(floor, 2)), z, ModulusProof(None, []))
        enclosure = Enclosure(
            round_down(value * (1 - share), digits + 3), round_up(value * (1 + share), digits + 3)
        )
        outcome = _attempt(p, -side, enclosure[side > 0], _bits_for(p, share))
        if isinstance(outcome, ModulusProof):
            break
        if side * (_square(p, outcome, 3 * bits) - value * value) <= 0:
            raise Undecided("the modulus could not be enclosed; try fewer --digits")
        z = outcome
    short = _simplified(z, lambda near: abs(_square(p, near, 3 * bits) / value**2 - 1) < share, bits // 5)
    return Extreme(enclosure, short, outcome)


def _exactly_zero(p: CirclePoly, side: int) -> ModulusProof:
    proof = ModulusProof(None, []) if side < 0 else _attempt(p, -1, fmpq(0), None)
    assert isinstance(proof, ModulusProof)
    return proof


def modulus_range(p: CirclePoly, digits: int) -> ModulusRange:
    low, high = (extreme_modulus(p, side, digits) for side in (-1, 1))
    return ModulusRange(p, *low[:2], *high[:2], high.enclosure, low.bound, high.bound)


def circle_repair(original: CirclePoly, doubles: bool = False) -> tuple[CircleMember, CircleDistance]:
    """The original if it is a member. Otherwise it is scaled, since no smaller move reaches the class."""
    p, verdict = original, circle_verdict(original)
    if isinstance(verdict, CircleNonMember):
        excess = verdict.witness.enclosure().lower - 1
        peak = extreme_modulus(original, 1, 4 - min(floor_log10(excess), 0)).enclosure.upper
        spare = min(peak - 1, fmpq(1)) / 1000
    while not isinstance(verdict, CircleMember):
        unit, scale = power_of_ten(floor_log10(spare / (p.width + 1)) - 1), (1 - spare) / peak
        real, imag = (rounded_to(part * scale, unit) for part in (original.real, original.imag))
        p = original._replace(
            real=in_doubles(real) if doubles else real, imag=in_doubles(imag) if doubles else imag
        )
        verdict, spare = circle_verdict(p), min(4 * spare, (1 + spare) / 2)
    distance = extreme_modulus(p.less(original), 1, 3)
    return verdict, CircleDistance(distance.enclosure.upper, p, original, distance.bound)
