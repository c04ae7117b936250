"""The polynomial that a circuit realises: its entry, with the coefficients rounded to decimals."""

from dataclasses import replace

from flint import fmpq

from ..kernel.arithmetic.chebyshev import reverse
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.circuits import Wave, window_of
from ..kernel.arithmetic.gqsp import realised_by
from ..kernel.arithmetic.numbers import power_of_ten
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.circuits.comparisons import AnyCircuit
from ..kernel.circuits.gqsp import AngleCircuit, GqspAngles
from ..kernel.circuits.parts import SplitCircuit
from ..kernel.circuits.phases import Circuit, Variant
from ..kernel.claims.circuits import Fit
from ..numeric.polynomials import rounded_to
from .phases import Parts, circuit_for, count_of, places_for, product_bits, safe_bound


def real_part(wave: Wave, convention: str, places: int) -> Poly:
    """As a Chebyshev series on the convention's window, to so many decimal places."""
    both = wave.terms + reverse(wave.terms, 2 * wave.reach) if wave.terms else wave.terms
    half = both.right_shift(wave.reach)
    return rounded_to(Poly(half - half[0] / 2, window_of(convention)), power_of_ten(-places))


def realising(
    phases: list[fmpq] | Parts, radius: fmpq | None, convention: str, digits: int
) -> Circuit | SplitCircuit:
    """The phases with their response, which is within 10^-digits if it is real."""
    places = places_for(digits, count_of(phases))
    circuit = replace(circuit_for(phases, X, places + 2), radius=radius)
    return replace(circuit, polynomial=real_part(circuit.response(Variant(convention)), convention, places))


def _angles_realising(angles: GqspAngles, radius: fmpq | None, convention: str, digits: int) -> AngleCircuit:
    places = places_for(digits, 2 * len(angles.theta))
    bits, unit = product_bits(places + 2, len(angles.theta)), power_of_ten(-places)
    entry, _ = realised_by(angles.theta, angles.phi, angles.lambda_, convention, bits)
    p = CirclePoly(rounded_to(entry.real, unit), rounded_to(entry.imag, unit))
    return AngleCircuit(angles, p, bits, radius)


def response_claim(angles: list[fmpq] | GqspAngles, radius: fmpq | None, convention: str, digits: int) -> Fit:
    """The polynomial that a list of phases, or angles of generalised QSP, realise; and its error."""
    circuit: AnyCircuit
    if isinstance(angles, GqspAngles):
        circuit = _angles_realising(angles, radius, convention, digits)
    else:
        circuit = realising(angles, radius, convention, digits)
    return Fit(convention, safe_bound(circuit.residual(convention)), circuit)
