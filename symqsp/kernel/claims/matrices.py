"""What a claim about a circuit's entry says of the whole circuit, around a block encoding.

docs/circuit.md describes that circuit, and proves these bounds. No document stores them.
"""

from functools import cached_property

from flint import fmpq

from ..arithmetic.numbers import abbreviate, round_up, upward
from ..circuits.comparisons import AnyCircuit, Wanted
from ..circuits.gqsp import AngleCircuit
from ..circuits.parts import PART_NAMES, SplitCircuit
from ..circuits.phases import PhaseCircuit
from ..conventions import ANGLE_CONVENTIONS
from ..errors import require
from ..judgements import Cited, Lemma
from ..proofs.aims import Aim, factor_of
from ..records import Claim, Judgement, Record
from ..targets.expressions import spelt_out
from ..wording import Expression, Proviso, Wording
from .approximations import ErrorBound

_DIGITS = 8  # to which a bound that is computed here is rounded up


class EntryBound(Record):
    """What a document proves: the entry over the scale is within `error` of the aim, or of the polynomial."""

    circuit: AnyCircuit
    convention: str
    aim: Aim | Wanted
    weight: str | None
    scale: fmpq | None
    error: fmpq

    @cached_property
    def lists(self) -> list[list[fmpq]]:
        """One list of phases or two; or theta, phi and lambda. A constant among them is `rounded`."""
        if isinstance(self.circuit, SplitCircuit):
            return [part.phases for part in self.circuit.parts]
        angles, _ = self.circuit.rounded
        return [angles] if isinstance(angles, list) else [angles.theta, angles.phi, [angles.lambda_]]

    @property
    def factor(self) -> fmpq:
        """The whole circuit takes the mean of two lists."""
        return factor_of(self.scale) / (2 if isinstance(self.circuit, SplitCircuit) else 1)

    @property
    def negative_powers(self) -> int:
        """U00 is near P times z to this power."""
        return max(-self.circuit.polynomial.lowest_power, 0) if isinstance(self.circuit, AngleCircuit) else 0

    @property
    def queries(self) -> int:
        """Each signal takes a call. So does each negative power, but those share the signals' calls."""
        return max(max(map(len, self.lists)) - 1, self.negative_powers)


def reciprocal_of(weight: str) -> str:
    return f"1/({weight})"


class BlockError(Claim):
    """With `doubles` for the entry's lists, the block over the factor is within `error` of the function.

    With a weight, `inverse_weight` bounds its reciprocal, as the error with which 0 approximates that.
    """

    entry: EntryBound
    doubles: list[list[fmpq]]
    inverse_weight: ErrorBound | None
    is_of_unitary: bool  # the function is of the encoding itself, and not of its block

    @cached_property
    def error(self) -> fmpq:
        """The changes of unitary factors add, and no factor moves by more than its angle."""
        entry, rows = self.entry, zip(self.entry.lists, self.doubles, strict=True)
        of_constants = fmpq(0) if isinstance(entry.circuit, SplitCircuit) else entry.circuit.rounded[1]
        moves = sum((abs(a - b) for row in rows for a, b in zip(*row, strict=True)), of_constants)
        unweighted = entry.error * (self.inverse_weight.error if self.inverse_weight else 1)
        bound = unweighted + moves / factor_of(entry.scale)
        return bound if bound == entry.error else round_up(bound, _DIGITS)

    @property
    def per_angle(self) -> fmpq:
        """A gate RX, RY or RZ moves by at most half the change in its angle, and a phase gate by all of it.

        One of two lists moves only half of the block, but the factor has that half too.
        """
        lists, row = self.entry.lists, ANGLE_CONVENTIONS.get(self.entry.convention)
        of_phase_gates = lists[1:] if row and row.factors == "M" else []
        halves = sum(map(len, [*lists, *of_phase_gates]))
        return round_up(halves / (2 * factor_of(self.entry.scale)), _DIGITS)

    @property
    def per_call(self) -> fmpq:
        return round_up(self.entry.queries / self.entry.factor, _DIGITS)

    def judgements(self) -> list[Judgement]:
        on_weight = self.inverse_weight.judgements() if self.inverse_weight else []
        return [*on_weight, Cited(Lemma.MATRICES, self._has_bounded_reciprocal)]

    def _has_bounded_reciprocal(self) -> None:
        bound, weight = self.inverse_weight, self.entry.weight
        is_plain = not bound or not (bound.polynomial or bound.aim.weight or bound.aim.scale)
        given = bound and (bound.aim.target, bound.aim.intervals)
        needed = weight and (reciprocal_of(weight), self.entry.aim.intervals)
        require(is_plain and given == needed, "a weight needs a bound on its reciprocal on the intervals")

    def wording(self) -> Wording:
        factor = "" if self.entry.factor == 1 else f"{abbreviate(self.entry.factor)} times "
        is_generalised = isinstance(self.entry.circuit, AngleCircuit)
        authors = "Motlagh and Wiebe" if is_generalised else "Gilyén, Su, Low and Wiebe"
        return [
            f"by the theorem of {authors}, with its ancillas prepared and found in 0, the circuit applies "
            f"{factor}a matrix within {upward(self.error)} of f({'U' if self.is_of_unitary else 'A'}) "
            "in norm, where f is ",
            *self._function(),
        ]

    def sensitivity(self) -> str:
        """A second sentence, on what inexact gates can add."""
        return (
            f"an error of e in the angle of each rotation gate adds at most {upward(self.per_angle)} e to "
            f"that bound, and one of d in the norm of each call adds at most {upward(self.per_call)} d"
        )

    def _function(self) -> Wording:
        aim, circuit = self.entry.aim, self.entry.circuit
        name, place = "p", "[-1, 1]"
        if isinstance(circuit, AngleCircuit):
            name, place = ("P", "the unit circle") if self.is_of_unitary else ("P(z) at x = Re z", place)
        parts = [
            Expression(spelt_out(aim.target)) if aim.target else name,
            f" on {' and '.join(map(str, aim.intervals or ())) or place}",
            (aim if isinstance(aim, Aim) else aim.aim).reading(),
        ]
        ends = [end for part in aim.intervals or () for end in part if end is not None]
        if isinstance(circuit, PhaseCircuit) and ends != [-end for end in reversed(ends)]:
            # The entry of one list has the parity of its degree, whatever the phases.
            parts.append(f", and its {PART_NAMES[self.entry.queries % 2]} extension in the mirror image")
        is_defined = aim.defined is not False and (not self.inverse_weight or self.inverse_weight.aim.defined)
        return parts if is_defined else [*parts, Proviso("the target and any weight are defined throughout")]
