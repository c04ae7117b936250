"""Phases for a member: complete, strip, round, and raise the precision until the rounded list is proved."""

from collections.abc import Iterator, Sequence

from flint import arb, ctx, fmpq, fmpz

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.circuits import Wave, to_wx
from ..kernel.arithmetic.numbers import log2, power_of_ten, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.gqsp import AngleFit, Angles
from ..kernel.claims.phases import Circuit, Fit, Reading
from ..numeric.rationals import bits_for
from ..numeric.searching import doubling
from .completion import ProbabilityCompletion, TargetCompletion
from .stripping import DOUBLES, strip, strip_symmetric

_SHORT = 2000
_WELL_WITHIN_PI = 3


def from_wx(phases: Sequence[arb], convention: str) -> list[arb]:
    return to_wx(phases, convention, -1)


def places_for(digits: int, count: int) -> int:
    """Decimal places at which rounding `count` phases costs well under 10^-digits."""
    return digits + len(str(count)) + 2


def product_bits(places: int, count: int) -> int:
    """Enough that the product's drift is below the rounding of the phases."""
    return bits_for(places) + count.bit_length().bit_length() + 12


def stripping_bits(digits: int, count: int) -> Iterator[int]:
    """The precisions to try. Doubles lose about the root of the count, and pay only on a long list."""
    if count > _SHORT and 10**digits * count**0.5 < 2e14:
        yield DOUBLES
    yield from doubling(
        max(product_bits(places_for(digits, count), count) + 64 * (count <= _SHORT), DOUBLES + 1)
    )


def circuit_for(phases: list[fmpq], p: Poly, places: int) -> Circuit:
    """A short list gets the bits that a product in balls would need, so that it stays in version 1."""
    if (count := len(phases)) > _SHORT:
        return Circuit(phases, p, product_bits(places, count), 0)
    return Circuit(
        phases, p, bits_for(places) + (count.bit_length() + 4) ** 2 // 3 + 32 + max(0, *map(log2, phases))
    )


def rounded_angles(angles: Sequence[arb], places: int, turns: int = 1) -> list[fmpq]:
    """The angles, brought within half of that many full turns of 0."""
    period, scale = 2 * turns * arb.pi(), fmpz(10) ** places
    factor, half, rounded = arb(scale), arb(0.5), []
    for angle in angles:
        if abs(float(angle)) > _WELL_WITHIN_PI:
            angle -= period * (angle / period + 0.4999).mid().floor()
        rounded.append(fmpq((angle * factor + half).mid().floor().fmpz(), scale))
    return rounded


def safe_bound(miss: Wave) -> fmpq:
    """The bound, with room for a checker whose product rounds differently."""
    return round_up((miss.bound() + miss.slack) * fmpq(101, 100), 2)


def fit_claim(
    angles: Sequence[fmpq] | Angles, convention: str, p: Poly | CirclePoly, digits: int
) -> Fit | AngleFit:
    """The claim, not yet replayed, that angles written to about `digits` places are within `error` of p."""
    if isinstance(angles, Angles):
        assert isinstance(p, CirclePoly)
        bits = product_bits(digits + 4, len(angles.theta))
        difference, slack = angles.miss(convention, p, bits)
        error = round_up((difference.l1_norm() + 2 * slack) * fmpq(101, 100), 2)
        return AngleFit("gqsp" if convention == "gqsp" else "gqsp-xz", error, angles, p, bits)
    assert isinstance(p, Poly)
    circuit = Circuit(list(angles), p, product_bits(digits, len(angles)), 0)
    return Fit(Reading(convention, safe_bound(circuit.miss(convention))), circuit)


def _attempts(p: Poly, name: str, convention: str, digits: int) -> Iterator[tuple[list[arb], int]]:
    """Ever dearer lists of phases in the convention wx, each with its precision."""
    completion = ProbabilityCompletion(p, name) if convention == "zy" else TargetCompletion(p)
    for bits in stripping_bits(digits, p.degree + 1):
        row = completion.to(bits)
        if convention != "zy" and p.degree >= _SHORT:
            yield strip_symmetric(row, bits), bits
        yield strip(row, bits), bits


def fitting_phases(p: Poly, name: str, convention: str, digits: int) -> Fit:
    """Phases, and their error, for a member of the class `name`."""
    places = places_for(digits, p.degree + 1)
    for angles, bits in _attempts(p, name, convention, digits):
        with ctx.workprec(bits):
            phases = rounded_angles(from_wx(angles, convention), places)
        if convention == "zy":  # the outer two have no effect on the probability
            phases[0] = phases[-1] = fmpq(0)
        circuit = circuit_for(phases, p, places)
        if (error := safe_bound(circuit.miss(convention))) <= power_of_ten(-digits):
            break
    return Fit(Reading(convention, error), circuit)


def converted(phases: Sequence[fmpq], convention: str, to: str, digits: int) -> list[fmpq]:
    """The same circuit's phases in another convention, rounded to move its values by under 10^-digits."""
    if convention == to:
        return list(phases)
    places = places_for(digits, len(phases))
    with ctx.workprec(bits_for(places) + max(0, *map(log2, phases)) + 32):
        angles = from_wx(to_wx([arb(phase) for phase in phases], convention), to)
        return rounded_angles(angles, places, 2 if to == "zy" else 1)  # Z(phi) has the period 4 pi
