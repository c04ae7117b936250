"""That no rival does better: a floor under the error at one degree, and under the degree for one error."""

from typing import Annotated, Literal

from flint import fmpq

from ..arithmetic.numbers import downward
from ..arithmetic.poly import Poly
from ..classes import Class, centred_form
from ..errors import Refusal, require
from ..records import Claim, Count, Positive, Record
from ..wording import Wording
from .approximations import Aim
from .complex_targets import PARTS, ComplexAim, ComplexPart
from .floors import FloorProof, Rivals

AnyAim = ComplexAim | Aim

_PARITIES = ("even", "odd")


class Field(Record):
    """The polynomials that compete. In a class with a parity, that is the parity of the degree.

    In gqsp they compete through one `part`. Take a member P with the powers -N to N, and average its values
    at theta and -theta. The real part of that is a polynomial of degree N in x = cos(theta). It keeps the
    bound of the class, and its error against the real part of the target is no larger than that of P. So a
    lower bound for the class bounded holds for P too. The same goes for the imaginary part.
    """

    class_: Class
    parity: Literal["even", "odd"] | None
    part: Annotated[ComplexPart | None, "proof.part"] = None

    def __post_init__(self) -> None:
        require(self.class_.is_on_circle == (self.part is not None), "proof.part belongs to the class gqsp")
        require(self.part is None or self.parity is None, "the class gqsp takes no parity")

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

    def floor(self, aim: AnyAim, degree: int, proof: FloorProof | None) -> fmpq:
        """A number that the error of no rival up to this degree is below."""
        if isinstance(aim, ComplexAim) and self.part is not None:
            return aim.part(PARTS.index(self.part)).floor(proof, self.up_to(degree))
        if isinstance(aim, Aim) and self.part is None:
            return aim.floor(proof, self.up_to(degree))
        raise Refusal("a complex target belongs to the class gqsp")

    def named(self, degree: int, relation: Literal["at most", "below"]) -> str:
        """The rivals whose degree stands in this relation to `degree`."""
        if self.class_.is_on_circle:
            highest = degree if relation == "at most" else degree - 1
            return f"member of {self.class_} with powers {-highest} to {highest}"
        parity = f"{_PARITIES[degree % 2]} " if self._has_parity else ""
        noun = "polynomial" if self.class_.is_free else f"member of {self.class_}"
        return f"{parity}{noun} of degree {relation} {degree}"


class HasParity(Claim):
    """The rivals are of one parity only, so p must be of it too."""

    parity: Literal["even", "odd"]
    polynomial: Poly

    def replay(self) -> None:
        other = 1 - _PARITIES.index(self.parity)
        require(centred_form(self.polynomial).last_of_parity(other) is None, f"p is not {self.parity}")


class Floor(Claim):
    aim: Annotated[AnyAim, ""]
    field: Annotated[Field, ""]
    degree: Count
    best_possible: fmpq
    proof: Annotated[FloorProof | None, "proof.best_possible"]

    def replay(self) -> None:
        floor = self.field.floor(self.aim, self.degree, self.proof)
        require(self.best_possible <= max(floor, fmpq(0)), "best_possible is too high")

    @property
    def is_trivial(self) -> bool:
        return not self.best_possible

    def wording(self) -> Wording:
        rivals = self.field.named(self.degree, "at most")
        return [f"no {rivals} has error below {downward(self.best_possible)} ", *self.aim.wording()]


class _NoneBelow(Claim):
    aim: Annotated[AnyAim, ""]
    field: Annotated[Field, ""]
    goal: fmpq

    def _rule_out(self, degree: int, proof: FloorProof | None) -> None:
        class_, parity = self.field.class_, self.field.up_to(degree).parity
        is_on_offer = not class_.has_tails or degree % 2 == class_.ends.degree_parity
        require(is_on_offer, "the degree has the wrong parity")
        require(parity is None or degree != 1, "0 is odd too, and is not ruled out")
        below = degree - self.field.degree_step
        if below >= 0:
            require(self.field.floor(self.aim, below, proof) > self.goal, "a lower degree is not ruled out")

    def _wording(self, degree: int) -> Wording:
        rivals = self.field.named(degree, "below")
        return [f"no {rivals} has error at most {downward(self.goal)} ", *self.aim.wording()]


class LeastDegree(_NoneBelow):
    degree: Count
    least_degree: Count
    proof: Annotated[FloorProof | None, "proof.least_degree"]

    def replay(self) -> None:
        require(self.least_degree == self.degree, "least_degree is not the degree")
        require(self.degree > 0 or self.field.part is None, "least_degree must be positive in gqsp")
        self._rule_out(self.degree, self.proof)

    def wording(self) -> Wording:
        return self._wording(self.degree)


class DegreeFloor(_NoneBelow):
    degree_at_least: Positive
    proof: Annotated[FloorProof, "proof.degree_at_least"]

    def replay(self) -> None:
        self._rule_out(self.degree_at_least, self.proof)

    def wording(self) -> Wording:
        return self._wording(self.degree_at_least)


DegreeClaim = LeastDegree | DegreeFloor
