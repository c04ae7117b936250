"""`circuit`: from a result's angles and a user's block encoding to a circuit that a device could run."""

from collections.abc import Iterator
from typing import Any

from flint import fmpq

from ..designs.weights import inverse_weight_bound
from ..exports.designs import require_doubles_suffice
from ..exports.notes import replayed
from ..kernel.circuits.comparisons import Wanted
from ..kernel.circuits.gqsp import AngleCircuit, GqspAngles
from ..kernel.circuits.parts import SplitCircuit
from ..kernel.claims.designs import DesignError
from ..kernel.claims.matrices import BlockError, EntryBound
from ..kernel.conventions import PHASE_CONVENTIONS
from ..kernel.documents import circuit_in, read_claims
from ..kernel.errors import InputError
from ..kernel.exact.circles import ComplexPoly, parts_of
from ..kernel.proofs.aims import AnyAim, ComplexAim
from ..kernel.records import Document
from ..messages import Call, Message
from ..numeric.rationals import nearest_double, to_fraction
from ..results import Circuit, Design
from ..results.base import Result, opened
from ..results.display import Row
from ..results.synthesis import WithAngles
from ..runtime.lock import exclusively
from ..toolkits.encodings import adapter_for, refuse_if_not_own_inverse
from ..toolkits.gates import Adapter, Gate, Qubit
from ..toolkits.sequences import angle_gates, phase_gates
from .check import load


@exclusively
def circuit(design: Any, encoding: Any, ancillas: Any) -> Circuit:
    """The whole circuit that applies a design's function to the Hermitian block A of an encoding.

    The `design` may be any result or stored document with phases or angles, except in the convention zy. The
    `encoding` is a Qiskit circuit, whose last qubits `ancillas` counts; or a PennyLane operator, of whose
    wires `ancillas` is a list. A is its block with those in 0, and must have its eigenvalues in the design's
    intervals. In generalised QSP, a function of x needs an encoding that is its own inverse. A function of z
    is applied to the encoding itself, which then has no ancillas.

    Raises InputError if the result has no such angles, or the encoding does not suit them.
    """
    entry = _entry_bound(load(design))
    adapter = adapter_for(encoding, ancillas)
    is_of_unitary = _is_of_unitary(entry, adapter)
    doubles = [list(map(nearest_double, angles)) for angles in entry.lists]
    inverse_weights = list(map(inverse_weight_bound, entry.weighted))
    block = replayed(BlockError(entry, doubles, inverse_weights, is_of_unitary))
    added = adapter.new_qubits(
        ["signal", "select"] if isinstance(entry.circuit, SplitCircuit) else ["signal"]
    )
    gates = list(_gates(entry, doubles, adapter.ancillas, added))
    width = len(adapter.system) + len(adapter.ancillas) + len(added)
    return Circuit(
        circuit=adapter.assembled(gates, added),
        factor=to_fraction(entry.factor),
        error=to_fraction(block.error),
        queries=entry.queries,
        ancillas=(*adapter.ancillas, *added),
        error_per_angle=to_fraction(block.per_angle),
        error_per_call=to_fraction(block.per_call),
        _title=f"Circuit in {adapter.toolkit} on {width} qubits, with {_calls(entry.queries)}",
        _rows=(
            ("ancillas", ", ".join(map(repr, (*adapter.ancillas, *added)))),
            ("proved", block.sentence()),
            ("proved", block.sensitivity()),
            _assumption(entry, is_of_unitary),
        ),
    )


def _entry_bound(result: Result) -> EntryBound:
    """What the result proves of its circuit, which must realise an amplitude."""
    document: Document = opened(result)
    held = circuit_in(document) if isinstance(result, WithAngles) else None
    if held is None:
        raise InputError(
            Message("the result holds no phases; find them with {} or {}", Call("design"), Call("phases"))
        )
    convention = document.read(str, "convention")
    if convention in PHASE_CONVENTIONS and PHASE_CONVENTIONS[convention].is_probability:
        raise InputError(
            f"the convention {convention} realises a probability, and a function of a matrix needs an "
            "amplitude; find the phases in another convention, such as wx"
        )
    if not isinstance(result, Design):
        return EntryBound(held, convention, document.read(Wanted), [document.read(fmpq, "error")])
    require_doubles_suffice(document)
    aim = document.read(AnyAim)
    bands = [claim for claim in read_claims(document) if isinstance(claim, DesignError)]
    weighted = [band.approximation.aim for band in bands] if aim.weight else []
    return EntryBound(held, convention, aim, [band.error for band in bands], weighted, aim.scale)


def _is_of_unitary(entry: EntryBound, adapter: Adapter) -> bool:
    """Whether the function is applied to the encoding itself. Refuses an encoding that does not suit it."""
    if not isinstance(entry.circuit, AngleCircuit):
        return False
    if isinstance(entry.function, ComplexAim):
        is_in_z = entry.function.is_in_angle
    else:  # a polynomial in z, which may be one in x as well
        is_in_z = not adapter.ancillas or not _is_function_of_x(entry.circuit.polynomial)
    if is_in_z and adapter.ancillas:
        raise InputError(
            "this is a function of z, not of x = Re z; its encoding is the unitary itself, with no ancillas"
        )
    if not is_in_z:
        refuse_if_not_own_inverse(adapter)
    return is_in_z


def _is_function_of_x(p: ComplexPoly) -> bool:
    """Whether P(1/z) is P(z)."""
    terms = dict(enumerate(zip(*parts_of(p), strict=True), p.lowest_power))
    return all(c == terms.get(-power, (0, 0)) for power, c in terms.items())


def _gates(
    entry: EntryBound, doubles: list[list[fmpq]], ancillas: tuple[Qubit, ...], added: tuple[Qubit, ...]
) -> Iterator[Gate]:
    if not isinstance(entry.circuit, AngleCircuit):
        return phase_gates(doubles, entry.convention, ancillas, added)
    theta, phi, (lambda_,) = doubles
    angles = GqspAngles(theta, phi, lambda_)
    return angle_gates(angles, entry.convention, entry.negative_powers, ancillas, *added)


def _calls(count: int) -> str:
    return f"{count} {'call' if count == 1 else 'calls'} to the encoding"


def _assumption(entry: EntryBound, is_of_unitary: bool) -> Row:
    if is_of_unitary:
        encoding = "is a unitary U"
    elif isinstance(entry.circuit, AngleCircuit):
        encoding = "is its own inverse, with a block A"
    else:
        encoding = "has a Hermitian block A"
    spectrum = "whose eigenvalues lie where f is given"
    return "assumed", f"but for such errors the gates are exact, and the encoding {encoding} {spectrum}"
