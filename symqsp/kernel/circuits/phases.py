"""A circuit that is given by one list of real phases, and the ways in which such a list can be read.

The conventions are defined in docs/conventions.md.
"""

from functools import cached_property
from typing import Annotated, Literal

from flint import arb, ctx, fmpq

from ..arithmetic import balls
from ..arithmetic.chebyshev import to_palindrome
from ..arithmetic.circuits import Wave, residual_of, response_of, sensitivity, window_of
from ..conventions import phase_convention
from ..errors import require
from ..exact.constants import Real
from ..exact.polynomials import RealPoly
from ..limits import working_bits
from ..records import Bits, Record
from .roundings import rational_angles, rational_on

_UNIT_WORDS = {"halved": "halved", "doubled": "doubled", "degrees": "read as degrees"}
_OTHER_ENTRIES = {"imaginary": "Im U00", "probability": "|U00|^2"}


class PhaseCircuit(Record):
    """Phases, the document's polynomial, and the precision at which the phases are multiplied out.

    With a `radius`, it stands for all lists whose phases are each that close to these.
    """

    phases: list[Real]
    polynomial: RealPoly
    bits: Annotated[Bits, "proof.bits"]
    radius: Annotated[fmpq | None, "phase_radius"] = None

    @property
    def precision(self) -> int:
        return working_bits(self.bits)

    @cached_property
    def rounded(self) -> tuple[list[fmpq], fmpq]:
        """The rationals that are multiplied out, and at least the sum of their distances from the phases."""
        return rational_angles(self.phases, self.precision)

    def leeway(self) -> fmpq:
        """The sum of the changes if each phase is `rounded`, and moves by `radius`.

        The changes of unitary factors add, so an entry moves by at most its `sensitivity` times this.
        """
        require(bool(self.phases), "there must be at least one phase")
        require(self.radius is None or self.radius > 0, "phase_radius must be positive")
        phases, moves = self.rounded
        return moves + len(phases) * (self.radius or fmpq(0))

    def response(self, variant: "Variant") -> Wave:
        return variant.response(self)

    def residual(self, convention: str) -> Wave:
        """The convention's own entry, less the polynomial."""
        leeway = self.leeway() * sensitivity(convention)
        phases, _ = self.rounded
        p, distance = rational_on(self.polynomial, window_of(convention), self.precision)
        return residual_of(tuple(phases), convention, p, self.precision).widened(leeway + distance)


class Variant(Record):
    """A way to read a list of phases: a convention, an entry of its product, a unit and a layout."""

    MARK = "entry"  # the key by which a reader tells this record from an AngleVariant
    convention: str
    entry: Literal["own", "imaginary", "probability"] = "own"
    unit: Literal["radians", "halved", "doubled", "degrees"] = "radians"
    layout_: Literal["full", "reduced-even", "reduced-odd"] = "full"  # `layout` is a method of Record

    @property
    def is_plain(self) -> bool:
        """Whether the phases are read just as the convention says."""
        return (self.entry, self.unit, self.layout_) == ("own", "radians", "full")

    def response(self, circuit: PhaseCircuit) -> Wave:
        """The entry of the circuit, when it is read in this way."""
        convention = phase_convention(self.convention)
        with ctx.workprec(circuit.precision):
            pi = balls.enclosure(arb.pi())
        phases, leeway = self._full_list_in_radians(circuit, pi.centre, pi.radius)

        def own_entry(right_angles: int) -> Wave:
            """Each right angle that is taken from the first phase divides U00 by i."""
            shifted = (phases[0] - right_angles * pi.centre / 2, *phases[1:])
            entry = response_of(shifted, self.convention, circuit.precision)
            return entry.widened(leeway * sensitivity(self.convention) + right_angles * pi.radius)

        if self.entry == "own":
            return own_entry(0)
        require(convention.has_other_entries, "only wx and reflection have other entries")
        if self.entry == "imaginary":
            return own_entry(1)
        # |U00|^2 is the sum of the squares of its two parts, which are Chebyshev series.
        real_square, real_slack = own_entry(0).square()
        imaginary_square, imaginary_slack = own_entry(1).square()
        probability = real_square + imaginary_square
        slack = real_slack + imaginary_slack
        return Wave(terms=to_palindrome(probability), reach=max(probability.degree(), 0), slack=slack)

    def _full_list_in_radians(
        self, circuit: PhaseCircuit, pi: fmpq, pi_error: fmpq
    ) -> tuple[list[fmpq], fmpq]:
        """Rational phases, and at least the sum of their distances from the phases meant."""
        (phases, _), leeway = circuit.rounded, circuit.leeway()
        if self.layout_ != "full":
            # Reduced phases run from the centre outward. So [a, b] stands for [b, a, a, b] at odd degree,
            # and for [b, 2a, b] at even degree.
            centre = [phases[0], phases[0]] if self.layout_ == "reduced-odd" else [2 * phases[0]]
            phases = [*phases[:0:-1], *centre, *phases[1:]]
            leeway *= 2  # each given phase now counts twice
        if self.unit == "degrees":
            # The error of pi moves a phase by |phase| pi_error/180. Leaving out the 180 only overestimates.
            leeway += pi_error * sum(map(abs, phases))
        if self.unit != "radians":
            factor = {"halved": fmpq(1, 2), "doubled": fmpq(2), "degrees": pi / 180}[self.unit]
            phases = [phase * factor for phase in phases]
            leeway *= 2  # no factor is above 2
        return phases, leeway

    def setting(self) -> str:
        return f"in the convention {self.convention}" if self.is_plain else str(self)

    def entry_name(self) -> str:
        return _OTHER_ENTRIES.get(self.entry, phase_convention(self.convention).entry)

    def domain_name(self) -> str:
        return str(window_of(self.convention))

    def __str__(self) -> str:
        changes = []
        if self.layout_ != "full":
            changes.append(f"mirrored as reduced phases of {self.layout_.removeprefix('reduced-')} degree")
        if self.unit != "radians":
            changes.append(_UNIT_WORDS[self.unit])
        text = f"as {self.entry_name()} in the convention {self.convention}"
        return f"{text}, once {' and '.join(changes)}" if changes else text
