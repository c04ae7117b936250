"""The polynomial that a list of phases realises."""

from dataclasses import replace

from flint import fmpq

from ..kernel.arithmetic.chebyshev import reverse
from ..kernel.arithmetic.circuits import Wave, window_of
from ..kernel.arithmetic.numbers import power_of_ten
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.claims.angles import Variant
from ..kernel.claims.phases import Circuit
from ..numeric.polynomials import rounded_to
from .phases import circuit_for, places_for


def real_part(wave: Wave, convention: str, places: int) -> Poly:
    """As a Chebyshev series on the convention's window, to so many decimal places."""
    both = wave.terms + reverse(wave.terms, 2 * wave.reach) if wave.terms else wave.terms
    half = both.right_shift(wave.reach)
    return rounded_to(Poly(half - half[0] / 2, window_of(convention)), power_of_ten(-places))


def realising(phases: list[fmpq], radius: fmpq | None, convention: str, digits: int) -> Circuit:
    """The phases with their response, which is within 10^-digits if it is real."""
    places = places_for(digits, len(phases))
    circuit = replace(circuit_for(phases, X, places + 2), radius=radius)
    return replace(circuit, polynomial=real_part(Variant(convention).response(circuit), convention, places))
