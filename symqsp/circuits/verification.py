"""Encloses the largest error of any list of phases against a polynomial, and tries other conventions."""

from dataclasses import replace

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.circuits import CONVENTIONS, window_of
from ..kernel.arithmetic.intervals import Enclosure
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.phases import Alternatives, Deviation, Reading, Tolerance
from ..kernel.errors import Undecided
from ..numeric.polynomials import rounded_to
from ..numeric.rationals import bits_for
from ..positivity.extremes import enclose_extreme
from .diagnosis import Samples
from .phases import circuit_for, safe_bound


def verification_claims(
    phases: list[fmpq],
    radius: fmpq | None,
    convention: str,
    p: Poly,
    tolerance: fmpq,
    digits: int,
    samples: Samples,
) -> tuple[Deviation, Tolerance, Alternatives]:
    for accuracy in (digits, 2 * digits + 10, 4 * digits + 60):
        found = _deviation(phases, radius, convention, p, tolerance, accuracy)
        if (passed := found.error <= tolerance) or found.deviation.lower > tolerance:
            break
    else:
        raise Undecided("the error of the phases is too close to the tolerance to tell; change --tolerance")
    goal = max(tolerance, found.deviation.lower / 100)
    others = [] if passed else [c for c in CONVENTIONS if c != convention and samples.could_fit(c, goal)]
    readings = [Reading(other, safe_bound(found.circuit.miss(other))) for other in others]
    better = [reading for reading in readings if reading.error <= goal]
    return found, Tolerance(found, tolerance, passed), Alternatives(better, found.circuit)


def _deviation(
    phases: list[fmpq], radius: fmpq | None, convention: str, p: Poly, tolerance: fmpq, digits: int
) -> Deviation:
    """An error below the last digit of the phases and of the tolerance may be 0, and is only bounded."""
    written = max(min(phase.q.bit_length(), 40_000) for phase in phases) * 3 // 10
    places = max(written, -floor_log10(tolerance), 17) + 2 * digits + 10
    circuit = replace(circuit_for(phases, p, places), radius=radius)
    (terms, slack), window = circuit.miss(convention).square(), window_of(convention)
    # The constant term is a mean of the square, so its maximum is no smaller.
    size = max(terms[0], power_of_ten(-2 * places))
    square = rounded_to(Poly(terms, window), power_of_ten(floor_log10(size / (len(terms) + 1)) - digits - 3))
    height, at, proof = enclose_extreme(square, window, 1, digits + 1)
    slack = 2 * (slack + l1_norm(terms - square.terms))
    with ctx.workprec(bits_for(digits) + 32):
        lower = balls.lower(arb(max(height.lower - slack, fmpq(0))).sqrt())
        upper = balls.upper(arb(height.upper + slack).sqrt())
    deviation = Enclosure(round_down(lower, digits + 2), round_up(upper, digits + 2))
    return Deviation(convention, deviation, deviation.upper, at, circuit, square, height, proof)
