"""Angles that a machine can hold, and a bound on how far their entry is from the polynomial."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..circuits.gqsp import candidate_angles
from ..circuits.phases import (
    candidate_lists,
    candidate_parts,
    fit_of,
    places_for,
    product_bits,
    takes_two_lists,
)
from ..circuits.sharpening import sharpened
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.circle import AnyPoly, CirclePoly
from ..kernel.arithmetic.numbers import floor_log10, power_of_two
from ..kernel.circuits.gqsp import GqspAngles
from ..kernel.circuits.hardware import Held, HeldAngles, HeldList, HeldPhases
from ..kernel.claims.circuits import Fit
from ..kernel.claims.designs import ResponseError
from ..kernel.classes import PolynomialClass
from ..numeric.rationals import nearest_double, round_to, to_rational

DOUBLE_BITS = 53  # doubles below 2 pi are about as fine as the multiples of 2 pi/2^53
_FINEST_DOUBLE = power_of_two(-64)  # a tiny angle keeps no finer bits, so that its decimals stay short
_RANDOM_WALK = 2  # times the root of their number: about the most that the angles' units add up to by chance


class AngleFormat(NamedTuple):
    """The convention, and `bits` if the angles are to be multiples of 2 pi/2^bits and not doubles."""

    convention: str
    bits: int | None

    @property
    def unit(self) -> fmpq:
        """About the distance between two neighbouring angles."""
        return to_rational(math.tau) * power_of_two(-(self.bits or DOUBLE_BITS))


def rounded_circuit(
    p: AnyPoly, class_: PolynomialClass, rounding: AngleFormat, wanted: fmpq, allowed: fmpq
) -> ResponseError:
    """A circuit for a member. Its error is within `allowed`, unless rounding the angles costs more.

    The angles are first found well enough for the smaller error `wanted`.
    """
    digits = max(-floor_log10(max(wanted, rounding.unit / 10)), 1)
    previous = None
    for held in _candidates(p, class_, rounding, digits):
        fit = fit_of(held.circuit, rounding.convention)
        if fit.error <= allowed and rounding.bits is None:
            break
        count = held.count()
        root = math.isqrt(count) + 1
        if fit.error > max(allowed, count * rounding.unit) * root:
            continue  # no proof would make up for that, and no rounding explains it
        fit = sharpened(fit)
        is_random = fit.error <= _RANDOM_WALK * root * rounding.unit
        has_stalled = previous is not None and previous / 2 < fit.error <= count * rounding.unit
        if fit.error <= allowed or is_random or has_stalled:
            break
        previous = fit.error
    return _claim(held, fit)


def _candidates(p: AnyPoly, class_: PolynomialClass, rounding: AngleFormat, digits: int) -> Iterator[Held]:
    """Circuits from ever more precise angles. A member of `bounded` takes two lists."""
    convention, bits = rounding
    count = 2 * p.width + 3 if isinstance(p, CirclePoly) else p.degree + 1
    precision = product_bits(places_for(digits, count), count)
    if isinstance(p, CirclePoly):
        for angles in candidate_angles(p, convention, digits):
            theta, phi = _rounded(angles.theta, bits), _rounded(angles.phi, bits)
            held = GqspAngles(theta, phi, *_rounded([angles.lambda_], bits))
            yield HeldAngles(bits, None if bits else held, held if bits else None, p, precision)
    elif takes_two_lists(class_):
        for parts in candidate_parts(p, convention, digits):
            yield HeldPhases(bits, HeldList(), [_held_list(part, bits) for part in parts], p, precision)
    else:
        for phases in candidate_lists(p, class_, convention, digits):
            yield HeldPhases(bits, _held_list(phases, bits), None, p, precision)


def _held_list(phases: list[fmpq], bits: int | None) -> HeldList:
    rounded = _rounded(phases, bits)
    return HeldList(phases=rounded) if bits is None else HeldList(multiples=rounded)


def _rounded(angles: list[fmpq], bits: int | None) -> list[fmpq]:
    """The nearest doubles, or the integers k of the nearest multiples 2 pi k/2^bits."""
    if bits is None:
        return [nearest_double(round_to(angle, _FINEST_DOUBLE)) for angle in angles]
    with ctx.workprec(bits + 32):
        per_radian = balls.midpoint(arb(2) ** (bits - 1) / arb.pi())
    return [round_to(angle * per_radian, fmpq(1)) for angle in angles]


def _claim(held: Held, fit: Fit) -> ResponseError:
    return ResponseError(fit.convention, held, fit.error, fit.proof)
