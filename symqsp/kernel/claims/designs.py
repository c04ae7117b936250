"""A design: angles whose entry is within an error of a target function.

That follows from two claims of their own, by the triangle inequality. The document's polynomial is near the
target, as in any approximation, and the entry is near that polynomial.
"""

from typing import Annotated

from flint import fmpq, fmpq_poly

from ..arithmetic.circle import CirclePoly
from ..arithmetic.numbers import upward
from ..arithmetic.poly import Poly
from ..classes import Class
from ..errors import Refusal, require
from ..records import Claim, Count, Record
from ..wording import Wording
from .approximations import Aim, ErrorBound, ErrorProof
from .bounds import ModulusProof
from .circuits import Fit
from .comparisons import AnyCircuit, Comparison
from .complex_targets import ComplexAim, ComplexError, PartBound
from .gqsp import AngleCircuit, CircleWave
from .hardware import Held
from .parts import SplitCircuit
from .phases import require_realised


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


AnyPolynomialError = ComplexPolynomialError | PolynomialError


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
    held: Annotated[Held, ""]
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


class WeightBound(Record):
    """The weight is at most `largest`. That is the error with which 0 approximates 1."""

    largest: fmpq
    proof: ErrorProof

    def replay(self, aim: Aim) -> None:
        unity = Aim("1", aim.weight, aim.intervals, aim.defined, aim.limits_at)
        ErrorBound(unity, self.largest, Poly(fmpq_poly()), self.proof).replay()


class DesignError(Claim):
    """The entry over the scale is within `error` of the target, in the aim's weight.

    In gqsp the entry is U00/z^degree, and the target is taken at x = Re z. The approximation shows that P
    starts at the power -degree, so the response is about z^degree P.
    """

    class_: Class
    degree: Count
    error: fmpq
    response: Annotated[ResponseError, ""]
    approximation: Annotated[AnyPolynomialError, ""]
    weight: Annotated[WeightBound | None, "proof.weight"]

    @property
    def _aim(self) -> Aim:
        """Of a complex target, either part has its intervals and its scale."""
        aim = self.approximation.aim
        return aim.part(0) if isinstance(aim, ComplexAim) else aim

    @property
    def _is_split(self) -> bool:
        return isinstance(self.response.held.circuit, SplitCircuit)

    def replay(self) -> None:
        aim = self._aim
        # The bounds on lower degrees are about the class, so the circuit must realise that class.
        require_realised(self.class_, self.response.convention, self._is_split)
        require(self.response.held.degree() <= self.degree, "there are more phases than the degree takes")
        home = self.class_.home()
        is_inside = all(home.holds(end) for part in aim.intervals for end in part)
        require(is_inside, f"the intervals must lie within {home}")
        require(aim.zeros is None, "the weight of a design must be bounded")
        cost = self._largest_weight() * self.response.error / aim.factor
        require(self.approximation.error + cost <= self.error, "the circuit's error may be larger")

    def _largest_weight(self) -> fmpq:
        aim = self._aim
        if aim.weight is None and self.weight is None:
            return fmpq(1)
        if aim.weight is None or self.weight is None:
            raise Refusal("a weight and the bound on it go together")
        self.weight.replay(aim)
        return self.weight.largest

    def wording(self) -> Wording:
        convention, held = self.response.convention, self.response.held
        form = "doubles" if held.bits is None else f"multiples of 2 pi/2^{held.bits}"
        if self.class_.is_on_circle:
            angles, entry = f"angles as {form} and x = Re z", f"U00/z^{self.degree}"
        else:
            angles, entry = f"phases as {form}", Comparison.plain(held.circuit, convention).entry()
        opening = f"in the convention {convention}, with these {held.count()} {angles}"
        aim = self.approximation.aim.wording("that sum" if self._is_split else "that entry")
        return [f"{opening}, the error of {entry} is at most {upward(self.error)} ", *aim]
