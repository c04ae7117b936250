"""An approximation's error against a target."""

from itertools import pairwise
from typing import Annotated, ClassVar, Generic

from flint import fmpq

from ..arithmetic.circle import CirclePoly
from ..arithmetic.numbers import upward
from ..classes import Class
from ..errors import Refusal, require
from ..exact.polynomials import ExactCirclePoly
from ..judgements import Near
from ..proofs.aims import AnyAim, ComplexAim, factor_of
from ..proofs.complex_errors import ByParts, NearnessProof
from ..proofs.intervals import WrittenIntervals, finite_ends
from ..records import Claim, Count, Judgement, Kind, WrittenPoly
from ..wording import Wording


class ApproximationLabels(Claim):
    """There is only one method for a complex polynomial, and it has no name."""

    MAY_MEET: ClassVar[bool] = False  # whether one interval may begin where the last one ends
    method: str | None
    degree: Count
    class_: Class
    intervals: WrittenIntervals
    polynomial: WrittenPoly
    lowest_power: int | None = None  # of a complex polynomial, if it is not minus the degree

    def check_keys(self) -> None:
        p, intervals = self.polynomial, list(map(finite_ends, self.intervals))
        are_in_order = all(
            upper <= lower if self.MAY_MEET else upper < lower
            for (_, upper), (lower, _) in pairwise(intervals)
        )
        require(bool(intervals) and are_in_order, "the intervals must increase")
        if isinstance(p, ExactCirclePoly):
            raise Refusal("a complex approximation has rational coefficients")
        if isinstance(p, CirclePoly):
            require(self.method is None, "a complex polynomial has no method")
            lowest = -self.degree if self.lowest_power is None else self.lowest_power
            is_within = p.lowest_power == lowest and lowest + p.width <= self.degree
            require(is_within, "the powers must lie between the lowest and the degree")
            return
        require(self.lowest_power is None, "lowest_power belongs to the class gqsp")
        require((self.method or "").replace("-", "").isalpha(), "method must be one word")
        require(p.degree <= self.degree, "the polynomial is above the degree")
        has_other_parity = bool(p) and (self.degree - p.degree) % 2 == 1
        require(not (self.class_.has_parity and has_other_parity), "the degree's parity is wrong")


class ErrorBound(Claim, Generic[Kind]):
    NAME = "error_bound"
    SUBJECT: ClassVar[str] = "the error"
    aim: Annotated[AnyAim, ""]
    error: fmpq
    polynomial: Kind
    proof: Annotated[NearnessProof, "proof.error"]

    def judgements(self) -> list[Judgement]:
        proof = ByParts(self.proof) if isinstance(self.proof, list) else self.proof
        return [Near(self.polynomial, self.aim, self.error, proof)]

    def wording(self) -> Wording:
        bound = f"is at most {upward(self.error)} "
        if isinstance(self.aim, ComplexAim):
            return [f"with {self.aim.setting}, the error of P {bound}", *self.aim.wording("P")]
        return [f"{self.SUBJECT} {bound}", *self.aim.wording("p")]


class ScaleLabel(Claim):
    """With no target nothing is claimed of the error, and the scale only says how p was found."""

    scale: fmpq

    def check_keys(self) -> None:
        factor_of(self.scale)  # refuses one that is not positive
