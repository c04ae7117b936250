"""A design: angles whose entry is within an error of a target function.

That follows from two claims of their own, by the triangle inequality. The document's polynomial is near the
target, as in any approximation, and the entry is near that polynomial.
"""

from typing import Annotated

from flint import fmpq

from ..arithmetic.circle import AnyPoly, CirclePoly
from ..arithmetic.numbers import upward
from ..circuits.comparisons import Comparison
from ..circuits.hardware import Held, HeldEntry
from ..circuits.parts import SplitCircuit
from ..classes import Class
from ..errors import require
from ..exact.regions import covers
from ..judgements import Near
from ..proofs.aims import ComplexAim
from ..proofs.bounds import ModulusProof
from ..proofs.complex_errors import NearnessProof
from ..proofs.nearness import Triangle, WeightBound
from ..records import Claim, Count, Judgement, Kind
from ..wording import Wording
from .approximations import ErrorBound
from .circuits import Fit
from .phases import require_realised


class PolynomialError(ErrorBound[Kind]):
    """The error of the document's polynomial, under keys that leave `error` to the circuit."""

    NAME, SUBJECT = "", "the error of p"
    error: Annotated[fmpq, "polynomial_error"]
    proof: Annotated[NearnessProof, "proof.polynomial_error"]


class ResponseError(Claim):
    """The entry is within `error` of the polynomial."""

    convention: str
    held: Annotated[Held, ""]
    error: Annotated[fmpq, "response_error"]
    proof: Annotated[ModulusProof | None, "proof.response_error"]

    def _fit(self) -> Fit:
        return Fit(self.convention, self.error, self.held.circuit, self.proof)

    def judgements(self) -> list[Judgement]:
        return self._fit().judgements()

    def wording(self) -> Wording:
        return self._fit().wording()


class DesignError(Claim):
    """The entry over the scale is within `error` of the target, in the aim's weight.

    In gqsp the entry is U00/z^m, where P starts at the power -m, since the response is about z^m P. It is U00
    itself if P has no negative power.
    """

    NAME = "circuit_error"
    class_: Class
    degree: Count
    error: fmpq
    response: Annotated[ResponseError, ""]
    approximation: Annotated[PolynomialError[AnyPoly], ""]
    weight: Annotated[WeightBound | None, "proof.weight"]

    @property
    def _is_split(self) -> bool:
        return isinstance(self.response.held.circuit, SplitCircuit)

    @property
    def _shift(self) -> int:
        p = self.approximation.polynomial
        return max(-p.lowest_power, 0) if isinstance(p, CirclePoly) else 0

    def check_keys(self) -> None:
        # The bounds on lower degrees are about the class, so the circuit must realise that class.
        require_realised(self.class_, self.response.convention, self._is_split)
        signals = self.response.held.degree()
        require(signals <= self.degree + self._shift, "there are more phases than the degree takes")
        if isinstance(self.approximation.aim, ComplexAim):  # it has checked its own intervals
            return
        home = self.class_.exact_conditions()[0].region
        is_inside = all(covers(home, part) for part in self.approximation.aim.intervals)
        require(is_inside, f"the intervals must lie within {home}")

    def triangle(self) -> Triangle:
        return Triangle(self.approximation.error, self.response.error, self.weight)

    def judgements(self) -> list[Judgement]:
        entry = HeldEntry(self.response.held, self.response.convention)
        return [Near(entry, self.approximation.aim, self.error, self.triangle())]

    def wording(self) -> Wording:
        convention, held = self.response.convention, self.response.held
        form = "doubles" if held.bits is None else f"multiples of 2 pi/2^{held.bits}"
        if isinstance(self.approximation.aim, ComplexAim):
            angles = f"angles as {form} and {self.approximation.aim.setting}"
            entry = f"U00/z^{self._shift}" if self._shift else "U00"
        else:
            angles, entry = f"phases as {form}", Comparison.plain(held.circuit, convention).entry()
        opening = f"in the convention {convention}, with these {held.count()} {angles}"
        aim = self.approximation.aim.wording("that sum" if self._is_split else "that entry")
        return [f"{opening}, the error of {entry} is at most {upward(self.error)} ", *aim]
