"""What angles of generalised QSP realise: a bound on their error, or an enclosure of it."""

from collections.abc import Iterator
from typing import Annotated, Literal

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.gaussian import Gaussian
from ..arithmetic.gqsp import realised_by
from ..arithmetic.intervals import Enclosure
from ..arithmetic.numbers import abbreviate, downward, upward
from ..errors import require
from ..records import Bits, Claim, Document, Record
from ..wording import Wording
from .angles import Guesses, Leeway
from .circles import CircleVerdict, ModulusProof, Point, replay_modulus
from .phases import Tolerance

Convention = Literal["gqsp", "gqsp-xz"]


class Angles(Record):
    theta: list[fmpq]
    phi: list[fmpq]
    lambda_: fmpq

    def miss(
        self, convention: str, p: CirclePoly, bits: int, radius: fmpq | None = None
    ) -> tuple[CirclePoly, fmpq]:
        """A polynomial near U00 less P, or less z^m P if its lowest power is -m; and how near.

        That holds for all angles within `radius` of these: moving one by t moves the product by at most |t|.
        """
        require(radius is None or radius > 0, "phase_radius must be positive")
        require(len(self.theta) == len(self.phi) > 0, "theta and phi must have one length, of at least 1")
        entry, slack = realised_by(self.theta, self.phi, self.lambda_, convention, bits)
        slack += (radius or 0) * (2 * len(self.theta) + 1)
        return entry.less(p._replace(lowest_power=max(p.lowest_power, 0))), slack


def aim_of(p: CirclePoly) -> str:
    return "P" if p.lowest_power >= 0 else "z P" if p.lowest_power == -1 else f"z^{-p.lowest_power} P"


class AngleConvention(Claim):
    convention: Convention

    def replay(self) -> None:
        pass


class AngleFit(Claim):
    convention: Convention
    error: fmpq
    angles: Angles
    polynomial: CirclePoly
    bits: Annotated[Bits, "proof.bits"]
    phase_radius: fmpq | None = None

    def replay(self) -> None:
        miss, slack = self.angles.miss(self.convention, self.polynomial, self.bits, self.phase_radius)
        require(miss.l1_norm() + slack <= self.error, "the angles are not proved that close")

    def wording(self) -> Wording:
        closeness = f"within {upward(self.error)} of {aim_of(self.polynomial)} on the unit circle"
        return [f"in the convention {self.convention}, U00 is {closeness}"]


class AngleCircuit(Record):
    angles: Angles
    polynomial: CirclePoly
    bits: Annotated[Bits, "proof.bits"]
    phase_radius: fmpq | None

    def miss(self, convention: str) -> tuple[CirclePoly, fmpq]:
        return self.angles.miss(convention, self.polynomial, self.bits, self.phase_radius)


class AngleDeviation(Claim):
    convention: Convention
    deviation: Enclosure
    error: fmpq
    at: Point
    circuit: Annotated[AngleCircuit, ""]
    height: Annotated[Enclosure, "proof.maximum"]
    bound: Annotated[ModulusProof, "proof.bound"]

    def replay(self) -> None:
        miss, slack = self.circuit.miss(self.convention)
        replay_modulus(miss, 1, self.height, self.at, self.bound)
        lower, upper = self.deviation
        require(0 <= lower <= max(self.height.lower - slack, fmpq(0)), "the error may be smaller")
        require(upper >= self.height.upper + slack, "the error may be larger")
        require(self.error == upper, "error is not the upper end of deviation")

    def wording(self) -> Wording:
        distance = f"distance of U00 from {aim_of(self.circuit.polynomial)} on the unit circle"
        return [f"in the convention {self.convention}, the largest {distance} is in {self.deviation}"]


class AngleTolerance(Tolerance):
    proved: Annotated[AngleDeviation, ""]  # type: ignore[assignment]

    def wording(self) -> Wording:
        entry, p = f"in the convention {self.proved.convention}, U00", aim_of(self.proved.circuit.polynomial)
        if self.within_tolerance:
            return [f"{entry} is within the tolerance {upward(self.tolerance)} of {p} on the unit circle"]
        limit = downward(self.tolerance)
        return [f"{entry} is further from {p} than the tolerance {limit} at z = {self.proved.at}"]


class AngleGuess(Record):
    """Another reading of the angles, in which they realise `scale` times the polynomial."""

    convention: Convention
    layout_: Literal["full", "reversed"]
    scale: Point
    error: fmpq

    def bound(self, circuit: AngleCircuit) -> fmpq:
        given, p, step = circuit.angles, circuit.polynomial, -1 if self.layout_ == "reversed" else 1
        scaled = p.terms(p.lowest_power) * Gaussian(self.scale.real, self.scale.imag)
        miss, slack = Angles(given.theta[::step], given.phi[::step], given.lambda_).miss(
            self.convention, CirclePoly.of(scaled, p.lowest_power), circuit.bits, circuit.phase_radius
        )
        return miss.l1_norm() + slack


class AngleGuessed(Claim):
    guess: AngleGuess
    circuit: AngleCircuit

    def replay(self) -> None:
        require(self.guess.bound(self.circuit) <= self.guess.error, "a guess is not proved that close")

    def wording(self) -> Wording:
        guess, (a, b) = self.guess, (self.guess.scale.real, self.guess.scale.imag)
        factor = f"({abbreviate(a)} {'-' if b < 0 else '+'} {abbreviate(abs(b))} i)" if b else abbreviate(a)
        what = f"{factor} times " * bool(a != 1 or b) + aim_of(self.circuit.polynomial)
        how = guess.convention + ", once theta and phi are reversed" * (guess.layout_ == "reversed")
        return [f"in the convention {how}, U00 is within {upward(guess.error)} of {what} on the unit circle"]


class AngleGuesses(Guesses):
    guesses: list[AngleGuess]  # type: ignore[assignment]


def read_angle_response(document: Document) -> Iterator[Claim]:
    yield from map(document.read, [AngleFit, *[Leeway] * ("phase_radius" in document)])


def read_angle_verification(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (AngleDeviation, AngleTolerance))
    if "guesses" in document:
        yield (listed := document.read(AngleGuesses))
        yield from (AngleGuessed(guess, document.read(AngleCircuit)) for guess in listed.guesses)
    yield from map(document.read, [Leeway] * ("phase_radius" in document))


def read_angles(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (AngleConvention, CircleVerdict))
    if document.read(bool, "member"):
        yield from read_angle_response(document)
