"""Two lists of phases, one for the even part of a polynomial and one for its odd part. Their entries add."""

from typing import Annotated

from flint import fmpq

from ..arithmetic.circuits import Wave
from ..arithmetic.intervals import SYMMETRIC
from ..conventions import phase_convention
from ..errors import require
from ..exact.polynomials import RealPoly
from ..records import Bits, Record
from .phases import PhaseCircuit, Variant
from .roundings import rational_on

PART_NAMES = ("even", "odd")


class ParityPart(Record):
    phases: list[fmpq]


class SplitCircuit(Record):
    """The even list and then the odd one. The other fields are those of a `PhaseCircuit`, and serve both."""

    MARK = "parts"
    parts: list[ParityPart]
    polynomial: RealPoly
    bits: Annotated[Bits, "proof.bits"]
    radius: Annotated[fmpq | None, "phase_radius"] = None

    def circuits(self) -> list[PhaseCircuit]:
        """Degree d takes d + 1 phases, so the even list is the one of odd length."""
        lengths = [len(part.phases) for part in self.parts]
        require(
            [length % 2 for length in lengths] == [1, 0], "parts must be an even list and then an odd one"
        )
        return [
            PhaseCircuit(list(part.phases), self.polynomial, self.bits, self.radius) for part in self.parts
        ]

    @property
    def precision(self) -> int:
        return self.circuits()[0].precision

    def response(self, variant: Variant) -> Wave:
        """The sum of the two entries."""
        require(not phase_convention(variant.convention).is_probability, "a probability has no parts")
        even, odd = map(variant.response, self.circuits())
        return even.plus(odd)

    def residual(self, convention: str) -> Wave:
        """The sum of the convention's own entries, less the polynomial."""
        p, distance = rational_on(self.polynomial, SYMMETRIC, self.precision)
        return self.response(Variant(convention)).minus(p.on(SYMMETRIC)).widened(distance)
