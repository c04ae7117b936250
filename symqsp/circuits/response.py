"""The polynomial that a circuit realises: its entry, with the coefficients rounded to decimals."""

from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.chebyshev import reverse
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.circuits import Wave, window_of
from ..kernel.arithmetic.gqsp import realised_by
from ..kernel.arithmetic.numbers import power_of_ten
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.circuits.comparisons import AnyCircuit
from ..kernel.circuits.gqsp import AngleCircuit, AnyAngles, rational_gqsp_angles
from ..kernel.circuits.parts import SplitCircuit
from ..kernel.circuits.phases import PhaseCircuit, Variant
from ..kernel.claims.circuits import Fit
from ..numeric.polynomials import rounded_to
from .phases import Parts, PhaseList, circuit_for, count_of, places_for, product_bits, safe_bound


class Realisation(NamedTuple):
    """A circuit, and its own polynomial, which is known to be rational."""

    circuit: PhaseCircuit | SplitCircuit
    polynomial: Poly


def real_part(wave: Wave, convention: str, places: int) -> Poly:
    """As a Chebyshev series on the convention's window, to so many decimal places."""
    both = wave.terms + reverse(wave.terms, 2 * wave.reach) if wave.terms else wave.terms
    half = both.right_shift(wave.reach)
    return rounded_to(Poly(half - half[0] / 2, window_of(convention)), power_of_ten(-places))


def realising(phases: PhaseList | Parts, radius: fmpq | None, convention: str, digits: int) -> Realisation:
    """The phases with their response, which is within 10^-digits if it is real."""
    places = places_for(digits, count_of(phases))
    circuit = replace(circuit_for(phases, X, places + 2), radius=radius)
    p = real_part(circuit.response(Variant(convention)), convention, places)
    return Realisation(replace(circuit, polynomial=p), p)


def angles_realising(angles: AnyAngles, radius: fmpq | None, convention: str, digits: int) -> AngleCircuit:
    places = places_for(digits, 2 * len(angles.theta))
    bits, unit = product_bits(places + 2, len(angles.theta)), power_of_ten(-places)
    near, _ = rational_gqsp_angles(angles, bits)
    entry, _ = realised_by(near.theta, near.phi, near.lambda_, convention, bits)
    p = CirclePoly(rounded_to(entry.real, unit), rounded_to(entry.imag, unit))
    return AngleCircuit(angles, p, bits, radius)


def response_claim(angles: PhaseList | AnyAngles, radius: fmpq | None, convention: str, digits: int) -> Fit:
    """The polynomial that a list of phases, or angles of generalised QSP, realise; and its error."""
    circuit: AnyCircuit
    if isinstance(angles, AnyAngles):
        circuit = angles_realising(angles, radius, convention, digits)
    else:
        circuit, _ = realising(angles, radius, convention, digits)
    return Fit(convention, safe_bound(circuit.residual(convention)), circuit)
