"""A circuit of generalised QSP, and the ways in which its angles can be read.

The conventions are defined in docs/conventions.md.
"""

from dataclasses import replace
from functools import cached_property
from typing import Annotated, Literal, NamedTuple

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.gaussian import Gaussian
from ..arithmetic.gqsp import realised_by
from ..errors import require
from ..exact.circles import ComplexPoly
from ..exact.constants import Real
from ..proofs.bounds import Point
from ..records import Bits, Record
from .roundings import rational_angles, rational_on_circle

_ONE = Point(fmpq(1), fmpq(0))


class GqspAngles(Record):
    theta: list[fmpq]
    phi: list[fmpq]
    lambda_: fmpq


class ExactAngles(Record):
    """Like GqspAngles, with any constants among them."""

    theta: list[Real]
    phi: list[Real]
    lambda_: Real


AnyAngles = ExactAngles | GqspAngles


def rational_gqsp_angles(angles: AnyAngles, bits: int) -> tuple[GqspAngles, fmpq]:
    """As `rational_angles`."""
    (lambda_, *others), moves = rational_angles([angles.lambda_, *angles.theta, *angles.phi], bits)
    count = len(angles.theta)
    return GqspAngles(others[:count], others[count:], lambda_), moves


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
    angles: AnyAngles
    polynomial: ComplexPoly
    bits: Annotated[Bits, "proof.bits"]
    radius: Annotated[fmpq | None, "phase_radius"] = None

    @cached_property
    def rounded(self) -> tuple[GqspAngles, fmpq]:
        """The rationals that are multiplied out, and at least the sum of their distances from the angles."""
        return rational_gqsp_angles(self.angles, self.bits)

    def leeway(self) -> fmpq:
        """How far U00 moves if each angle is `rounded`, and moves by `radius`. Changes of unitaries add."""
        theta, phi = self.angles.theta, self.angles.phi
        require(self.radius is None or self.radius > 0, "phase_radius must be positive")
        require(len(theta) == len(phi) > 0, "theta and phi must have one length, of at least 1")
        _, moves = self.rounded
        return moves + (len(theta) + len(phi) + 1) * (self.radius or fmpq(0))

    def residual(self, convention: str, scale: Point = _ONE) -> CircleWave:
        """U00 less a multiple of P; or of z^m P, if the lowest power of P is -m."""
        leeway = self.leeway()
        angles, _ = self.rounded
        p, distance = rational_on_circle(self.polynomial, self.bits)
        if not scale.is_one:
            p = CirclePoly.of(p.terms(p.lowest_power) * Gaussian(scale.real, scale.imag), p.lowest_power)
            distance *= abs(scale.real) + abs(scale.imag)
        entry, drift = realised_by(angles.theta, angles.phi, angles.lambda_, convention, self.bits)
        without_negative_powers = p._replace(lowest_power=max(p.lowest_power, 0))
        return CircleWave(entry - without_negative_powers, drift + leeway + distance)


def shifted_name(p: ComplexPoly) -> str:
    """The name of what `AngleCircuit.residual` subtracts."""
    shift = -p.lowest_power
    if shift <= 0:
        return "P"
    return "z P" if shift == 1 else f"z^{shift} P"


class AngleVariant(Record):
    """A way to read the angles: a convention, and an order. The entry is always U00."""

    convention: str
    layout_: Literal["full", "reversed"] = "full"

    def in_order(self, circuit: AngleCircuit) -> AngleCircuit:
        if self.layout_ == "full":
            return circuit
        angles = circuit.angles
        backwards = ExactAngles([*angles.theta[::-1]], [*angles.phi[::-1]], angles.lambda_)
        return replace(circuit, angles=backwards)

    def setting(self) -> str:
        text = f"in the convention {self.convention}"
        return text if self.layout_ == "full" else f"{text}, once theta and phi are reversed"

    def entry_name(self) -> str:
        return "U00"

    def domain_name(self) -> str:
        return "the unit circle"

    def __str__(self) -> str:
        return self.setting()
