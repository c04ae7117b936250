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
from ..proofs.aims import AnyAim, factor_of
from ..proofs.intervals import WrittenIntervals, finite_ends
from ..proofs.nearness import ByParts, NearnessProof
from ..records import Claim, Count, Judgement, Kind, WrittenPoly
from ..wording import Wording


class ApproximationLabels(Claim):
    """There is only one method for a complex polynomial, and it has no name."""

    method: str | None
    degree: Count
    class_: Class
    intervals: WrittenIntervals
    polynomial: WrittenPoly

    def check_keys(self) -> None:
        p, intervals = self.polynomial, list(map(finite_ends, self.intervals))
        are_in_order = all(upper < lower for (_, upper), (lower, _) in pairwise(intervals))
        require(bool(intervals) and are_in_order, "the intervals must increase")
        if isinstance(p, ExactCirclePoly):
            raise Refusal("a complex approximation has rational coefficients")
        if isinstance(p, CirclePoly):
            require(self.method is None, "a complex polynomial has no method")
            is_within = p.lowest_power == -self.degree and p.width <= 2 * self.degree
            require(is_within, "the powers must lie between -degree and degree")
            return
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
        if isinstance(self.polynomial, CirclePoly):
            return [f"with x = Re z, the error of P {bound}", *self.aim.wording("P")]
        return [f"{self.SUBJECT} {bound}", *self.aim.wording("p")]


class ScaleLabel(Claim):
    """With no target nothing is claimed of the error, and the scale only says how p was found."""

    scale: fmpq

    def check_keys(self) -> None:
        factor_of(self.scale)  # refuses one that is not positive
