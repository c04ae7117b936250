"""What a claim about a circuit's entry says of the whole circuit, around a block encoding.

docs/arguments.md describes that circuit, and proves these bounds. No document stores them.
"""

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq, fmpq_poly

from ..arithmetic.numbers import abbreviate, round_up, upward
from ..arithmetic.poly import Poly
from ..circuits.comparisons import AnyCircuit, Comparison, Wanted
from ..circuits.gqsp import AngleCircuit
from ..circuits.parts import PART_NAMES, SplitCircuit
from ..circuits.phases import PhaseCircuit
from ..conventions import ANGLE_CONVENTIONS
from ..errors import require
from ..exact.constants import Real
from ..judgements import Cited, Lemma, Near
from ..proofs.aims import Aim, ComplexAim, PartAim, factor_of
from ..proofs.intervals import finite_ends
from ..proofs.nearness import ErrorProof
from ..records import Claim, Judgement, Record
from ..targets.expressions import Node, spelt_out
from ..wording import Expression, Wording

_DIGITS = 8  # to which a bound that is computed here is rounded up


class EntryBound(Record):
    """What a document proves: the entry over the scale is near the aim, or else near the polynomial.

    It has one error, or one for each interval. With a weight, `weighted` holds the aim of each.
    """

    circuit: AnyCircuit
    convention: str
    aim: Aim | Wanted
    errors: list[fmpq]
    weighted: Sequence[Aim] = ()
    scale: fmpq | None = None

    @cached_property
    def lists(self) -> list[list[fmpq]]:
        """One list of phases or two; or theta, phi and lambda. A constant among them is `rounded`."""
        if isinstance(self.circuit, SplitCircuit):
            return [part.phases for part in self.circuit.parts]
        angles, _ = self.circuit.rounded
        return [angles] if isinstance(angles, list) else [angles.theta, angles.phi, [angles.lambda_]]

    @cached_property
    def function(self) -> Aim:
        """The aim as the document reads it. For angles beside a target, its intervals are arcs."""
        if isinstance(self.aim, Aim):
            return self.aim
        return Comparison.plain(self.circuit, self.convention, self.aim).aim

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


def reciprocal_of_weight(aim: Aim) -> Node:
    """As a real function of the aim's variable."""
    _, weight = aim.unity().functions
    return Node("invert", (weight.node,))


class InverseWeight(Record):
    """The reciprocal of a weight is at most `largest`. That is the error with which 0 approximates it."""

    largest: fmpq
    defined: bool
    limits_at: Sequence[Real] | None
    proof: ErrorProof | None

    def judgement(self, aim: Aim) -> Near:
        text, nodes = f"1/({aim.weight})", (reciprocal_of_weight(aim), None)
        reciprocal = PartAim(text, None, aim.intervals, self.defined, self.limits_at, nodes=nodes)
        return Near(Poly(fmpq_poly()), reciprocal, self.largest, self.proof)


class BlockError(Claim):
    """With `doubles` for the entry's lists, the block over the factor is within `error` of the function."""

    entry: EntryBound
    doubles: list[list[fmpq]]
    inverse_weights: list[InverseWeight]  # one for each weighted aim
    is_of_unitary: bool  # the function is of the encoding itself, and not of its block

    @cached_property
    def error(self) -> fmpq:
        """The changes of unitary factors add, and no factor moves by more than its angle."""
        entry, rows = self.entry, zip(self.entry.lists, self.doubles, strict=True)
        of_constants = fmpq(0) if isinstance(entry.circuit, SplitCircuit) else entry.circuit.rounded[1]
        moves = sum((abs(a - b) for row in rows for a, b in zip(*row, strict=True)), of_constants)
        gains = [bound.largest for bound in self.inverse_weights] or [fmpq(1)] * len(entry.errors)
        unweighted = max(error * gain for error, gain in zip(entry.errors, gains, strict=True))
        bound = unweighted + moves / factor_of(entry.scale)
        return bound if bound in entry.errors else round_up(bound, _DIGITS)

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

    def check_keys(self) -> None:
        aim = self.entry.function
        if isinstance(aim, ComplexAim):
            require(self.is_of_unitary == aim.is_in_angle, "only a target in z or theta is one of a unitary")

    def judgements(self) -> list[Judgement]:
        on_weights = map(InverseWeight.judgement, self.inverse_weights, self.entry.weighted)
        return [Cited(Lemma.MATRICES, self._has_bounded_reciprocals), *on_weights]

    def _has_bounded_reciprocals(self) -> None:
        require(len(self.inverse_weights) == len(self.entry.weighted), "a weight's reciprocal needs a bound")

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
        given, aim, circuit = self.entry.aim, self.entry.function, self.entry.circuit
        name, place = "p", "on [-1, 1]"
        if isinstance(circuit, AngleCircuit):
            name, place = ("P", "on the unit circle") if self.is_of_unitary else ("P(z) at x = Re z", place)
        parts = [
            Expression(spelt_out(given.target)) if given.target else name,
            " at z = exp(i theta)" if given.target and self.is_of_unitary else "",
            f" {aim.place() if aim.intervals else place}{aim.reading()}",
        ]
        ends = [end for part in aim.intervals for end in finite_ends(part)]
        if isinstance(circuit, PhaseCircuit) and ends != [-end for end in reversed(ends)]:
            # The entry of one list has the parity of its degree, whatever the phases.
            parts.append(f", and its {PART_NAMES[self.entry.queries % 2]} extension in the mirror image")
        is_defined = aim.defined and all(bound.defined for bound in self.inverse_weights)
        if not is_defined:
            parts.append(aim.assuming("the target and any weight are defined throughout"))
        return parts
