"""The angles of a design, as a machine can hold them: doubles, or multiples of 2 pi/2^bits.

Each record here reads a document's keys into one of the circuits that every other claim is about.
"""

from functools import cached_property
from typing import Annotated

from flint import arb, ctx, fmpq

from ..arithmetic import balls
from ..arithmetic.circle import CirclePoly
from ..arithmetic.numbers import is_double, power_of_two
from ..arithmetic.poly import Poly
from ..errors import Refusal, require
from ..limits import afford, working_bits
from ..records import ON_CIRCLE, Bits, Positive, Record
from .gqsp import AngleCircuit, GqspAngles
from .parts import ParityPart, SplitCircuit
from .phases import PhaseCircuit

_PI_GUARD = 8  # bits; a multiple of up to two revolutions is then as accurate as the product


class Unit:
    """The angle 2 pi/2^bits, as a rational that is good to about 2^-precision of a revolution."""

    def __init__(self, bits: int, precision: int) -> None:
        with ctx.workprec(working_bits(precision + _PI_GUARD)):
            pi = balls.enclosure(arb.pi())
        self._bits = working_bits(bits)
        self._centre = pi.centre * power_of_two(1 - bits)
        self._radius = pi.radius * power_of_two(1 - bits)

    def times(self, multiples: list[fmpq]) -> list[fmpq]:
        """Rationals near the angles that these integers stand for."""
        require(all(k.q == 1 for k in multiples), "multiples must be whole numbers")
        afford(len(multiples), self._centre.height_bits() + self._bits, "the angles")
        return [k * self._centre for k in multiples]

    def radius(self, multiples: list[fmpq]) -> fmpq:
        """A positive bound on how far each of those rationals is from its angle."""
        return self._radius * max([fmpq(1), *map(abs, multiples)])


def _require_doubles(angles: list[fmpq]) -> None:
    require(all(map(is_double, angles)), "the angles of a design must be doubles")


class HeldList(Record):
    """One list: `phases`, or else `multiples` if the document has `bits`."""

    phases: list[fmpq] | None = None
    multiples: list[fmpq] | None = None

    def in_radians(self, unit: Unit | None) -> list[fmpq]:
        if unit is None and self.phases is not None and self.multiples is None:
            _require_doubles(self.phases)
            return self.phases
        if unit is not None and self.multiples is not None and self.phases is None:
            return unit.times(self.multiples)
        raise Refusal("a list has phases; or it has multiples, and the document has bits")


class HeldPhases(Record):
    """One list at the top of the document, or two in `parts`."""

    bits: Positive | None
    whole: Annotated[HeldList, ""]
    parts: list[HeldList] | None
    polynomial: Poly
    precision: Annotated[Bits, "proof.bits"]

    @cached_property
    def circuit(self) -> PhaseCircuit | SplitCircuit:
        require(self.parts is None or self.whole == HeldList(), "parts stands in place of one list")
        lists = [self.whole] if self.parts is None else self.parts
        unit = None if self.bits is None else Unit(self.bits, self.precision)
        phases = [each.in_radians(unit) for each in lists]
        multiples = [k for each in lists for k in each.multiples or ()]
        radius = None if unit is None else unit.radius(multiples)
        if self.parts is None:
            return PhaseCircuit(list(phases[0]), self.polynomial, self.precision, radius)
        return SplitCircuit(list(map(ParityPart, phases)), self.polynomial, self.precision, radius)

    def lengths(self) -> list[int]:
        """The number of phases in each list."""
        circuit = self.circuit
        lists = circuit.circuits() if isinstance(circuit, SplitCircuit) else [circuit]
        return [len(each.phases) for each in lists]

    def count(self) -> int:
        return sum(self.lengths())

    def degree(self) -> int:
        """That of the longer list."""
        return max(self.lengths()) - 1


class HeldAngles(Record):
    """Those of generalised QSP: `angles`, or else `multiples` if the document has `bits`."""

    MARK = ON_CIRCLE
    bits: Positive | None
    angles: GqspAngles | None
    multiples: GqspAngles | None
    polynomial: CirclePoly
    precision: Annotated[Bits, "proof.bits"]

    @cached_property
    def circuit(self) -> AngleCircuit:
        if self.bits is None and self.angles is not None and self.multiples is None:
            _require_doubles([*self.angles.theta, *self.angles.phi, self.angles.lambda_])
            return AngleCircuit(self.angles, self.polynomial, self.precision)
        if self.bits is None or self.multiples is None or self.angles is not None:
            raise Refusal("the document has angles; or it has multiples, and bits")
        unit, theta, phi = Unit(self.bits, self.precision), self.multiples.theta, self.multiples.phi
        (lambda_,) = unit.times([self.multiples.lambda_])
        angles = GqspAngles(unit.times(theta), unit.times(phi), lambda_)
        radius = unit.radius([*theta, *phi, self.multiples.lambda_])
        return AngleCircuit(angles, self.polynomial, self.precision, radius)

    def count(self) -> int:
        angles = self.circuit.angles
        return len(angles.theta) + len(angles.phi) + 1

    def degree(self) -> int:
        """That of U00, which is the number of signals."""
        return len(self.circuit.angles.theta) - 1


Held = HeldAngles | HeldPhases


class HeldEntry(Record):
    """The convention's own entry of a circuit, as a function."""

    held: Held
    convention: str
