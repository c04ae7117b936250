"""A circuit of generalised QSP, and the ways in which its angles can be read.

The conventions are defined in docs/conventions.md.
"""

from dataclasses import replace
from typing import Annotated, Literal, NamedTuple

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.gaussian import Gaussian
from ..arithmetic.gqsp import realised_by
from ..errors import require
from ..proofs.bounds import Point
from ..records import Bits, Record


class GqspAngles(Record):
    theta: list[fmpq]
    phi: list[fmpq]
    lambda_: fmpq


class CircleWave(NamedTuple):
    """A complex function on the unit circle, within `slack` of the polynomial."""

    polynomial: CirclePoly
    slack: fmpq

    def bound(self) -> fmpq:
        """At least the modulus, on the whole circle."""
        return self.polynomial.l1_norm() + self.slack


class AngleCircuit(Record):
    """Angles, the document's polynomial P, and the precision at which the angles are multiplied out.

    With a `radius`, it stands for all angles that are each that close to these.
    """

    MARK = "angles"
    angles: GqspAngles
    polynomial: CirclePoly
    bits: Annotated[Bits, "proof.bits"]
    radius: Annotated[fmpq | None, "phase_radius"] = None

    def leeway(self) -> fmpq:
        """How far U00 can move if each angle moves by `radius`: the changes of unitary factors add."""
        theta, phi = self.angles.theta, self.angles.phi
        require(self.radius is None or self.radius > 0, "phase_radius must be positive")
        require(len(theta) == len(phi) > 0, "theta and phi must have one length, of at least 1")
        return (len(theta) + len(phi) + 1) * (self.radius or fmpq(0))

    def residual(self, convention: str) -> CircleWave:
        """U00 less P; or less z^m P, if the lowest power of P is -m."""
        leeway = self.leeway()
        angles, p = self.angles, self.polynomial
        entry, drift = realised_by(angles.theta, angles.phi, angles.lambda_, convention, self.bits)
        without_negative_powers = p._replace(lowest_power=max(p.lowest_power, 0))
        return CircleWave(entry - without_negative_powers, drift + leeway)

    def scaled(self, factor: Point) -> "AngleCircuit":
        """The same angles, beside a multiple of the polynomial."""
        if factor.is_one:
            return self
        start = self.polynomial.lowest_power
        terms = self.polynomial.terms(start) * Gaussian(factor.real, factor.imag)
        return replace(self, polynomial=CirclePoly.of(terms, start))


def shifted_name(p: CirclePoly) -> str:
    """The name of what `AngleCircuit.residual` subtracts."""
    shift = -p.lowest_power
    if shift <= 0:
        return "P"
    return "z P" if shift == 1 else f"z^{shift} P"


class AngleVariant(Record):
    """A way to read the angles: a convention, and an order. The entry is always U00."""

    convention: str
    layout_: Literal["full", "reversed"] = "full"

    def in_order(self, angles: GqspAngles) -> GqspAngles:
        if self.layout_ == "full":
            return angles
        return GqspAngles(angles.theta[::-1], angles.phi[::-1], angles.lambda_)

    def residual(self, circuit: AngleCircuit) -> CircleWave:
        return replace(circuit, angles=self.in_order(circuit.angles)).residual(self.convention)

    def setting(self) -> str:
        text = f"in the convention {self.convention}"
        return text if self.layout_ == "full" else f"{text}, once theta and phi are reversed"

    def entry_name(self) -> str:
        return "U00"

    def domain_name(self) -> str:
        return "the unit circle"

    def __str__(self) -> str:
        return self.setting()
