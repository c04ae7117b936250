"""That no rival does better: a floor under the error at one degree, and under the degree for one error."""

from typing import Annotated, Literal

from flint import fmpq

from ..arithmetic.numbers import downward
from ..arithmetic.poly import Poly
from ..classes import Class, centred_form
from ..errors import require
from ..exact.constants import Real, digits_of, is_shown_zero
from ..exact.polynomials import RealPoly, centred_coefficients
from ..judgements import NoneBelow
from ..proofs.aims import PARTS, Aim, AnyAim, ComplexAim, ComplexPart
from ..proofs.duals import DualWeights
from ..proofs.floors import FloorProof, Rivals
from ..records import Claim, Count, Judgement, Positive, Record
from ..wording import Wording

AnyFloorProof = DualWeights | FloorProof

_PARITIES = ("even", "odd")
GOAL_DIGITS = 40  # beyond those of a lower bound, to which an irrational goal is rounded


class Field(Record):
    """The polynomials that compete. In a class with a parity, that is the parity of the degree.

    In gqsp, for a target in x, they may compete through one `part`. Take a member P with the powers -N to N,
    and average its values at theta and -theta. The real part of that is a polynomial of degree N in x =
    cos(theta). It keeps the bound of the class, and its error against the real part of the target is no
    larger than that of P. So a lower bound for the class bounded holds for P too. The same goes for the
    imaginary part.
    """

    class_: Class
    parity: Literal["even", "odd"] | None
    part: Annotated[ComplexPart | None, "proof.part"] = None

    def __post_init__(self) -> None:
        require(self.class_.is_on_circle or self.part is None, "proof.part belongs to the class gqsp")
        require(not self.class_.is_on_circle or self.parity is None, "the class gqsp takes no parity")

    @property
    def _has_parity(self) -> bool:
        return self.parity is not None or self.class_.has_parity

    @property
    def degree_step(self) -> int:
        return 2 if self.parity else self.class_.degree_step

    def up_to(self, degree: int) -> Rivals:
        require(self.parity in (None, _PARITIES[degree % 2]), "the degree has the wrong parity")
        class_ = self.class_ if self.part is None else self.class_.as_bounded()
        return Rivals(class_, degree, degree % 2 if self._has_parity else None)

    def none_below(
        self, aim: Aim, degree: int, error: fmpq, proof: AnyFloorProof | None, is_strict: bool
    ) -> NoneBelow:
        """The judgement on the rivals up to this degree."""
        require(isinstance(aim, ComplexAim) == self.class_.is_on_circle, "a complex target belongs to gqsp")
        if isinstance(aim, ComplexAim) and self.part is not None:
            require(not aim.is_in_angle and aim.lowest_power is None, "proof.part needs a target in x")
            aim = aim.part(PARTS.index(self.part))
        return NoneBelow(aim, self.up_to(degree), error, proof, is_strict)

    def named(self, aim: Aim, degree: int, relation: Literal["at most", "below"]) -> str:
        """The rivals whose degree stands in this relation to `degree`."""
        if isinstance(aim, ComplexAim):
            highest = degree if relation == "at most" else degree - 1
            return f"member of {self.class_} with powers {aim.powers(highest).start} to {highest}"
        parity = f"{_PARITIES[degree % 2]} " if self._has_parity else ""
        noun = "polynomial" if self.class_.is_free else f"member of {self.class_}"
        return f"{parity}{noun} of degree {relation} {degree}"


def has_parity(p: RealPoly, parity: int) -> bool:
    """True only if p is even (0), or odd (1)."""
    if isinstance(p, Poly):
        return centred_form(p).last_of_parity(1 - parity) is None
    return all(map(is_shown_zero, centred_coefficients(p)[1 - parity :: 2]))


class HasParity(Claim):
    """The rivals are of one parity only, so p must be of it too."""

    parity: Literal["even", "odd"]
    polynomial: RealPoly

    def check_keys(self) -> None:
        require(has_parity(self.polynomial, _PARITIES.index(self.parity)), f"p is not {self.parity}")


class Floor(Claim):
    NAME = "best_possible"
    aim: Annotated[AnyAim, ""]
    field: Annotated[Field, ""]
    degree: Count
    best_possible: fmpq
    proof: Annotated[AnyFloorProof | None, "proof.best_possible"]

    def judgements(self) -> list[Judgement]:
        return [self.field.none_below(self.aim, self.degree, self.best_possible, self.proof, False)]

    @property
    def is_trivial(self) -> bool:
        return not self.best_possible

    def wording(self) -> Wording:
        rivals = self.field.named(self.aim, self.degree, "at most")
        return [f"no {rivals} has error below {downward(self.best_possible)} ", *self.aim.wording()]


class _LowerDegreesFail(Claim):
    """No rival of a degree below `least` meets the goal."""

    aim: Annotated[AnyAim, ""]
    field: Annotated[Field, ""]
    goal: Real
    least: Count
    proof: AnyFloorProof | None

    def check_keys(self) -> None:
        class_, parity = self.field.class_, self.field.up_to(self.least).parity
        is_on_offer = not class_.has_tails or self.least % 2 == class_.ends.degree_parity
        require(is_on_offer, "the degree has the wrong parity")
        require(parity is None or self.least != 1, "0 is odd too, and is not ruled out")
        require(self.least > 0 or not class_.is_on_circle, "least_degree must be positive in gqsp")

    def judgements(self) -> list[Judgement]:
        if self.is_trivial:
            return []
        goal, below = self.goal, self.least - self.field.degree_step
        if not isinstance(goal, fmpq):  # a rival that misses a larger goal misses this one
            goal = digits_of(goal, GOAL_DIGITS + (self.proof.bits // 3 if self.proof else 0)).upper
        return [self.field.none_below(self.aim, below, goal, self.proof, True)]

    @property
    def is_trivial(self) -> bool:
        return self.least < self.field.degree_step

    def wording(self) -> Wording:
        rivals = self.field.named(self.aim, self.least, "below")
        goal = downward(self.goal) if isinstance(self.goal, fmpq) else self.goal
        return [f"no {rivals} has error at most {goal} ", *self.aim.wording()]


class LeastDegree(_LowerDegreesFail):
    NAME = "least_degree"
    least: Annotated[Count, "least_degree"]
    proof: Annotated[AnyFloorProof | None, "proof.least_degree"]
    degree: Count

    def check_keys(self) -> None:
        require(self.least == self.degree, "least_degree is not the degree")
        super().check_keys()


class DegreeFloor(_LowerDegreesFail):
    NAME = "degree_at_least"
    least: Annotated[Positive, "degree_at_least"]
    proof: Annotated[AnyFloorProof, "proof.degree_at_least"]


DegreeClaim = LeastDegree | DegreeFloor
