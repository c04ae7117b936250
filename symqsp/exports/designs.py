"""Whether doubles can stand for a design's angles, when those are multiples of 2 pi/2^bits."""

from dataclasses import replace

from flint import fmpq

from ..circuits.phases import fit_of
from ..circuits.sharpening import sharpened
from ..designs.rounding import DOUBLE_BITS
from ..kernel.arithmetic.numbers import power_of_two, round_up, upward
from ..kernel.circuits.comparisons import AnyCircuit
from ..kernel.circuits.gqsp import AngleCircuit, GqspAngles
from ..kernel.circuits.parts import ParityPart, SplitCircuit
from ..kernel.claims.designs import DesignError
from ..kernel.documents import circuit_in, read_claims
from ..kernel.errors import InputError
from ..kernel.exact.constants import Real
from ..kernel.records import Document
from ..numeric.rationals import nearest_double
from .lists import angle_rows
from .notes import replayed

_LEEWAY = fmpq(101, 100)  # any rounding may raise a tight error, but this much does not make it another error


def require_doubles_suffice(document: Document) -> None:
    """Refuse a design if its angles, as doubles, are not proved to meet its goal.

    Angles that are finer than doubles must also keep the design's own error, to within 1%.
    """
    bits, circuit = document.read(int | None, "bits"), circuit_in(document)
    if bits is None or circuit is None:
        return
    goals = document.read(list[Real] | None, "goals") or [document.read(Real | None, "goal")]
    designs = [claim for claim in read_claims(document) if isinstance(claim, DesignError)]
    for design, goal in zip(
        designs, goals if len(goals) == len(designs) else [None] * len(designs), strict=True
    ):
        allowed = design.error * _LEEWAY if goal is None else goal
        _require_within(design, min(allowed, design.error * _LEEWAY) if bits > DOUBLE_BITS else allowed, bits)


def _require_within(design: DesignError, allowed: Real, bits: int) -> None:
    circuit, convention = design.response.held.circuit, design.response.convention
    # The changes of unitary factors add, so this first bound needs no product.
    worst_move = sum(map(abs, _all_angles(circuit))) * power_of_two(-DOUBLE_BITS)
    if _design_error(design, design.response.error + worst_move) <= allowed:
        return
    in_doubles = _design_error(design, replayed(sharpened(fit_of(_in_doubles(circuit), convention))).error)
    if in_doubles > allowed:
        raise InputError(
            f"this design's error {upward(design.error)} needs more bits than doubles have: with doubles, "
            f"only {upward(round_up(in_doubles, 3))} is proved; use its `multiples`, the integers k of the "
            f"angles 2 pi k/2^{bits}"
        )


def _design_error(design: DesignError, response_error: fmpq) -> fmpq:
    """The error of a circuit whose entry is that near the design's polynomial."""
    return replace(design.triangle(), distance=response_error).bound(design.approximation.aim)


def _all_angles(circuit: AnyCircuit) -> list[fmpq]:
    if isinstance(circuit, SplitCircuit):
        return [phase for part in circuit.parts for phase in part.phases]
    angles, _ = circuit.rounded
    return [angle for row in angle_rows(angles) for angle in row]


def _in_doubles(circuit: AnyCircuit) -> AnyCircuit:
    def rounded(angles: list[fmpq]) -> list[fmpq]:
        return list(map(nearest_double, angles))

    if isinstance(circuit, SplitCircuit):
        return replace(
            circuit, parts=[ParityPart(rounded(part.phases)) for part in circuit.parts], radius=None
        )
    if isinstance(circuit, AngleCircuit):
        theta, phi, (lambda_,) = map(rounded, angle_rows(circuit.rounded[0]))
        return replace(circuit, angles=GqspAngles(theta, phi, lambda_), radius=None)
    return replace(circuit, phases=list(rounded(circuit.rounded[0])), radius=None)
