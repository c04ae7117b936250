"""What is claimed alike of each *true polynomial*, which a lemma defines and a document may only enclose."""

from typing import Annotated, ClassVar

from flint import arb, fmpq

from ..arithmetic import balls
from ..arithmetic.intervals import Interval
from ..arithmetic.numbers import upward
from ..errors import require
from ..judgements import Cited, Lemma
from ..proofs.gaps import Formed, Gap, error_scale
from ..proofs.witnesses import Breach
from ..records import Claim, Judgement, Record
from ..wording import Wording
from .membership import Refutation


class TrueStep(Record):
    """The keys that fix a true polynomial. Each kind has its own, and says which in the claims below."""

    step: Annotated[Formed, ""]

    def value(self, x: fmpq) -> arb:
        """Enclose the probability form at x."""
        raise NotImplementedError


class TrueNonMember(Refutation):
    TAG = {"member": False}
    LEMMA: ClassVar[Lemma]
    given: Annotated[TrueStep, ""]
    witness: Breach

    def judgements(self) -> list[Judgement]:
        return [Cited(self.LEMMA, self._is_broken)]

    def _is_broken(self) -> None:
        x, is_sign = self.witness.x, self.given.step.form == "sign"
        self.witness.require_broken(self.given.step.class_)
        lower, upper = balls.enclosure(self.given.value((1 + x) / 2 if is_sign else x))
        value = Interval(2 * lower - 1, 2 * upper - 1) if is_sign else Interval(lower, upper)
        require(self.witness.enclosure().covers(value), "the witness's value is not enclosed")

    def wording(self) -> Wording:
        return [f"the true polynomial f is not in {self.given.step.class_}: {self.witness.reason('f')}"]


class TrueError(Claim):
    """By the lemma it is symmetric, and at least 0 on the lower band. So its error is its maximum there."""

    LEMMA: ClassVar[Lemma]
    gap: Annotated[Gap, ""]
    error: fmpq

    def stays_below(self, level: fmpq) -> bool:
        """True only if the probability form is at most that, from 0 to the gap's edge."""
        raise NotImplementedError

    def judgements(self) -> list[Judgement]:
        return [Cited(self.LEMMA, self._is_small_on_band)]

    def _is_small_on_band(self) -> None:
        require(self.stays_below(self.error / error_scale(self.gap.step.form)), "the error is not that small")

    def wording(self) -> Wording:
        return [f"the error of the true polynomial is at most {upward(self.error)} {self.gap}"]
