"""Encloses the largest error of any list of phases, and looks for the reading that would fit."""

from collections.abc import Iterator, Sequence

from flint import arb, ctx, fmpq

from ..core import balls
from ..core.circuits import CONVENTIONS, Miss, window_of
from ..core.document import Json, encode_enclosure, encode_polynomial
from ..core.errors import Undecided
from ..core.intervals import Interval
from ..core.numbers import (
    abbreviate,
    bits_for,
    floor_log10,
    format_number,
    log2,
    power_of_ten,
    round_down,
    round_to,
    round_up,
)
from ..core.polynomial import Polynomial, on_span, pack
from ..positivity.extremes import enclose_extreme
from .phases import product_bits, safe_bound


def verification_claims(
    phases: Sequence[fmpq], convention: str, p: Polynomial, tolerance: fmpq, digits: int
) -> Json:
    for accuracy in (digits, 2 * digits + 10, 4 * digits + 60):
        deviation, claims = _deviation(phases, convention, p, tolerance, accuracy)
        if deviation.upper <= tolerance or deviation.lower > tolerance:
            break
    else:
        raise Undecided("the error of the phases is too close to the tolerance to tell; change --tolerance")
    passed, alternatives = deviation.upper <= tolerance, []
    for other in () if passed else CONVENTIONS:
        error = safe_bound(Miss(phases, other, p, claims["proof"]["bits"]))
        if other != convention and error <= max(tolerance, deviation.lower / 100):
            alternatives.append({"convention": other, "error": format_number(error)})
    verdict = {
        "tolerance": format_number(tolerance),
        "within_tolerance": passed,
        "alternatives": alternatives,
    }
    return claims | verdict


def _deviation(
    phases: Sequence[fmpq], convention: str, p: Polynomial, tolerance: fmpq, digits: int
) -> tuple[Interval, Json]:
    """An error below the last digit of the phases and of the tolerance may be 0, and is only bounded."""
    written = max(min(phase.q.bit_length(), 40_000) for phase in phases) * 3 // 10
    places = max(written, -floor_log10(tolerance), 17) + 2 * digits + 10
    bits = product_bits(places, len(phases)) + max(0, *map(log2, phases))
    enclosed, window = Miss(phases, convention, p, bits).square(), window_of(convention)
    # The constant term is a mean of the square, so its maximum is no smaller.
    size = max(balls.magnitude(enclosed[0]), power_of_ten(-2 * places))
    unit = power_of_ten(floor_log10(size / len(enclosed)) - digits - 3)
    rounded = [round_to(balls.midpoint(c), unit) for c in enclosed]
    square = on_span(pack(rounded), window)
    height, at, proof = enclose_extreme(square, window, 1, digits + 1)
    slack = 2 * balls.distance(enclosed, rounded, bits)
    with ctx.workprec(bits_for(digits) + 32):
        lower = balls.lower(arb(max(height.lower - slack, fmpq(0))).sqrt())
        upper = balls.upper(arb(height.upper + slack).sqrt())
    deviation = Interval(round_down(lower, digits + 2), round_up(upper, digits + 2))
    return deviation, {
        "deviation": encode_enclosure(deviation),
        "error": format_number(deviation.upper),
        "at": format_number(at),
        "proof": {
            "bits": bits,
            "square": encode_polynomial(square),
            "maximum": encode_enclosure(height),
            **proof,
        },
    }


def other_mix_ups(phases: Sequence[fmpq], convention: str, p: Polynomial, goal: fmpq) -> Iterator[str]:
    """Readings beyond a change of convention that bring the error under `goal`."""
    bits = product_bits(max(-floor_log10(goal), 0) + 3, 2 * len(phases))
    if (error := safe_bound(Miss(phases, convention, -p, bits))) <= goal:
        yield f"these phases realise -p to within {abbreviate(error)}"
    if len(phases) == p.degree // 2 + 1 < p.degree + 1:
        centre = [phases[0]] * 2 if p.degree % 2 else [2 * phases[0]]
        full = [*phases[:0:-1], *centre, *phases[1:]]
        for sign, target in (("", p), ("-", -p)):
            if (error := safe_bound(Miss(full, "wx-im", target, bits))) <= goal:
                yield (
                    f"these look like reduced phases: mirrored about the first, they realise {sign}p "
                    f"in wx-im to within {abbreviate(error)}"
                )
