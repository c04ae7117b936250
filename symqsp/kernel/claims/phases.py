"""What is claimed of a list of phases itself: its convention, its radius, and its number of digits."""

from typing import Annotated, Literal

from flint import fmpq

from ..arithmetic.numbers import downward, floor_log10, power_of_ten, upward
from ..circuits.phases import PhaseCircuit
from ..classes import Class, PolynomialClass
from ..conventions import ANGLE_CONVENTIONS, phase_convention
from ..errors import require
from ..judgements import Cited, Lemma
from ..records import Claim, Judgement, Record
from ..wording import Wording


def require_realised(class_: PolynomialClass, convention: str, is_split: bool) -> None:
    """Refuse unless one circuit in the convention, or the sum of two, realises the class."""
    if convention in ANGLE_CONVENTIONS:
        is_realised = class_.is_on_circle and not is_split
    elif phase_convention(convention).is_probability:
        is_realised = class_.has_tails and not is_split
    else:
        is_realised = class_.is_bounded and class_.has_parity != is_split
    subject = f"two lists in {convention} do" if is_split else f"{convention} does"
    require(is_realised, f"{subject} not realise the class {class_}")


class Setting(Claim):
    """The convention is one that realises the members of the class: with two lists, if they are `split`."""

    convention: str
    class_: Class
    split: bool | None = None

    def check_keys(self) -> None:
        require(self.split is not False, "split can only be true")
        require_realised(self.class_, self.convention, bool(self.split))


class Leeway(Claim):
    """Every replay has allowed for it: see `PhaseCircuit.leeway` and `AngleCircuit.leeway`."""

    phase_radius: fmpq

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.UNITARY_FACTORS, self._is_positive)]

    def _is_positive(self) -> None:
        require(self.phase_radius > 0, "phase_radius must be positive")

    def wording(self) -> Wording:
        return [
            f"all this holds for any phases within {downward(self.phase_radius)} of those in the document"
        ]


class Rounding(Record):
    """How many digits the phases were printed with, and a bound on what rounding to those can cost."""

    kept: Literal["decimal places", "significant digits"]
    count: Annotated[int, range(1, 1000)]
    error: fmpq

    def last_places(self, phases: list[fmpq]) -> list[fmpq]:
        """The value of a unit in the last place of each phase."""
        if self.kept == "decimal places":
            return [power_of_ten(-self.count)] * len(phases)
        return [power_of_ten(floor_log10(abs(c)) + 1 - self.count) if c else c for c in phases]


class Rounded(Claim):
    """The phases have few digits. Rounding moved each by half a unit at most, and those changes add."""

    rounding: Rounding
    circuit: Annotated[PhaseCircuit, ""]  # its keys lie at the top of the document, under no key of their own

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.UNITARY_FACTORS, self._are_short)]

    def _are_short(self) -> None:
        phases, moves = self.circuit.rounded
        require(not moves, "phases with few digits must be rational")
        units = self.rounding.last_places(phases)
        is_short = all(not c or (c / unit).q == 1 for c, unit in zip(phases, units, strict=True))
        require(is_short and self.circuit.radius is None, "the phases have more digits")
        require(sum(units) <= 2 * self.rounding.error, "rounding may cost more")

    def wording(self) -> Wording:
        digits, cost = f"{self.rounding.count} {self.rounding.kept}", upward(self.rounding.error)
        return [
            f"the phases have at most {digits}, and rounding to so few moves their entry by at most {cost}"
        ]
