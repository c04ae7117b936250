"""A design: angles whose entry is within an error of a target function.

That follows from two claims of their own, by the triangle inequality. The document's polynomial is near the
target, as in any approximation, and the entry is near that polynomial.
"""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq, fmpq_poly

from ..arithmetic.circle import CirclePoly
from ..arithmetic.circuits import window_of
from ..arithmetic.numbers import upward
from ..arithmetic.poly import Poly
from ..classes import Class
from ..conventions import angle_convention, phase_convention
from ..errors import Refusal, require
from ..records import Claim, Count, Document, Record
from ..wording import Wording
from .approximations import (
    Aim,
    ApproximationLabels,
    DegreeFloor,
    ErrorBound,
    ErrorProof,
    HasParity,
    LeastDegree,
)
from .circles import CircleMember, ModulusProof
from .circuits import Fit
from .comparisons import AnyCircuit, Comparison
from .complex_targets import CircleDegreeFloor, CircleLeastDegree, ComplexError, PartBound
from .gqsp import AngleCircuit, CircleWave
from .hardware import Held, HeldAngles, HeldPhases
from .membership import Member
from .steps import Goal


class PolynomialError(ErrorBound):
    """The error of the document's polynomial, under keys that leave `error` to the circuit."""

    error: Annotated[fmpq, "polynomial_error"]
    proof: Annotated[ErrorProof | None, "proof.polynomial_error"]

    def wording(self) -> Wording:
        return [f"the error of p is at most {upward(self.error)} ", *self.aim.wording("p")]


class ComplexPolynomialError(ComplexError):
    """The same for a member of gqsp."""

    error: Annotated[fmpq, "polynomial_error"]
    parts: Annotated[list[PartBound], "proof.polynomial_error"]


def residual_on_circle(circuit: AnyCircuit, convention: str) -> CircleWave:
    """The entry less the polynomial. A power of the variable is left out, which keeps the modulus."""
    if isinstance(circuit, AngleCircuit):
        return circuit.residual(convention)
    wave = circuit.residual(convention)
    return CircleWave(CirclePoly(Poly(wave.terms), Poly(fmpq_poly())), wave.slack)


class SharpFit(Fit):
    """A fit that is proved from the residual's greatest modulus, and not from the sum of its coefficients.

    For the noise of rounded angles, that is smaller by about the root of their number.
    """

    proof: ModulusProof

    def replay(self) -> None:
        residual, slack = residual_on_circle(self.circuit, self.convention)
        self.proof.replay(residual, -1, self.error - slack)


class ResponseError(Claim):
    """The entry is within `error` of the polynomial: a `Fit`, or with a proof a `SharpFit`."""

    convention: str
    held: Annotated[HeldPhases, ""]
    error: Annotated[fmpq, "response_error"]
    proof: Annotated[ModulusProof | None, "proof.response_error"]

    def _fit(self) -> Fit:
        if self.proof is None:
            return Fit(self.convention, self.error, self.held.circuit)
        return SharpFit(self.convention, self.error, self.held.circuit, self.proof)

    def replay(self) -> None:
        self._fit().replay()

    def wording(self) -> Wording:
        return self._fit().wording()


class AngleResponseError(ResponseError):
    held: Annotated[HeldAngles, ""]  # type: ignore[assignment]


class WeightBound(Record):
    """The weight is at most `largest`. That is the error with which 0 approximates 1."""

    largest: fmpq
    proof: ErrorProof

    def replay(self, aim: Aim) -> None:
        unity = Aim("1", aim.weight, aim.intervals, aim.defined, aim.limits_at)
        ErrorBound(unity, self.largest, Poly(fmpq_poly()), self.proof).replay()


def _opening(convention: str, held: Held, noun: str) -> str:
    form = "doubles" if held.bits is None else f"multiples of 2 pi/2^{held.bits}"
    return f"in the convention {convention}, with these {held.count()} {noun} as {form}"


class DesignError(Claim):
    """The entry over the scale is within `error` of the target, in the aim's weight."""

    class_: Class
    degree: Count
    error: fmpq
    response: Annotated[ResponseError, ""]
    approximation: Annotated[PolynomialError, ""]
    weight: Annotated[WeightBound | None, "proof.weight"]

    def replay(self) -> None:
        aim = self.approximation.aim
        self._require_circuit_for_class()
        window = window_of(self.response.convention)
        require(all(map(window.covers, aim.intervals)), f"the intervals must lie within {window}")
        require(aim.zeros is None, "the weight of a design must be bounded")
        cost = self._largest_weight() * self.response.error / aim.factor
        require(self.approximation.error + cost <= self.error, "the circuit's error may be larger")

    def _require_circuit_for_class(self) -> None:
        """The bounds on lower degrees are about the class, so the circuit must realise that class."""
        convention, lengths = self.response.convention, self.response.held.lengths()
        if phase_convention(convention).is_probability:
            is_realised = self.class_.has_tails
        else:
            is_realised = self.class_.name == ("qsp" if len(lengths) == 1 else "bounded")
        require(is_realised, f"this circuit in {convention} does not realise the class {self.class_}")
        require(max(lengths) - 1 <= self.degree, "there are more phases than the degree takes")

    def _largest_weight(self) -> fmpq:
        aim = self.approximation.aim
        if aim.weight is None and self.weight is None:
            return fmpq(1)
        if aim.weight is None or self.weight is None:
            raise Refusal("a weight and the bound on it go together")
        self.weight.replay(aim)
        return self.weight.largest

    def wording(self) -> Wording:
        convention, held = self.response.convention, self.response.held
        opening, entry = (
            _opening(convention, held, "phases"),
            Comparison.plain(held.circuit, convention).entry(),
        )
        aim = self.approximation.aim.wording("that entry" if held.parts is None else "that sum")
        return [f"{opening}, the error of {entry} is at most {upward(self.error)} ", *aim]


class CircleDesignError(Claim):
    """U00 over z^degree and the scale is within `error` of the target at x = Re z."""

    error: fmpq
    response: Annotated[AngleResponseError, ""]
    approximation: Annotated[ComplexPolynomialError, ""]

    def replay(self) -> None:
        """The approximation shows that P starts at the power -degree, so the response is about z^degree P."""
        angle_convention(self.response.convention)
        signals = len(self.response.held.circuit.angles.theta) - 1
        require(signals <= 2 * self.approximation.degree, "there are more angles than the degree takes")
        cost = self.response.error / self.approximation.aim.part(0).factor
        require(self.approximation.error + cost <= self.error, "the circuit's error may be larger")

    def wording(self) -> Wording:
        opening = _opening(self.response.convention, self.response.held, "angles")
        entry, aim = f"U00/z^{self.approximation.degree}", self.approximation.aim.words("that entry")
        return [f"{opening} and x = Re z, the error of {entry} is at most {upward(self.error)} {aim}"]


def read_design(document: Document) -> Iterator[Claim]:
    optional = {"least_degree": LeastDegree, "degree_at_least": DegreeFloor, "parity": HasParity}
    yield from map(document.read, (ApproximationLabels, DesignError, Goal))
    yield from (document.read(claim) for key, claim in optional.items() if key in document)
    yield from map(document.read, (Member, PolynomialError, ResponseError))


def read_circle_design(document: Document) -> Iterator[Claim]:
    floors = {"least_degree": CircleLeastDegree, "degree_at_least": CircleDegreeFloor}
    yield from map(document.read, (CircleDesignError, Goal))
    yield from (document.read(claim) for key, claim in floors.items() if key in document)
    yield from map(document.read, (CircleMember, ComplexPolynomialError, AngleResponseError))
