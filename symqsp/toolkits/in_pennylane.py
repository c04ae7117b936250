"""The adapter for PennyLane."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from typing import Any

import pennylane as qml

from ..kernel.errors import InputError, excerpt
from .gates import Gate, Qubit

_GATES = {
    "H": qml.Hadamard,
    "X": qml.PauliX,
    "Y": qml.PauliY,
    "Z": qml.PauliZ,
    "RX": qml.RX,
    "RY": qml.RY,
    "RZ": qml.RZ,
    "P": qml.PhaseShift,
}
_NO_GATES = (
    qml.ops.Sum,
    qml.Hermitian,
    qml.SparseHamiltonian,
    qml.Projector,
    qml.operation.Channel,
    qml.operation.StatePrepBase,
)


class GateProduct(qml.ops.Prod):  # type: ignore[misc]
    """A product that a simulator runs gate by gate. It would multiply a plain one out into one matrix."""

    has_matrix = False
    has_sparse_matrix = False


class PennyLaneAdapter:
    """The ancillas are any of the encoding's wires, and the added wires are named for their roles."""

    toolkit = "PennyLane"

    def __init__(self, encoding: Any, ancillas: Any) -> None:
        if not isinstance(encoding, qml.operation.Operator):
            raise InputError("in PennyLane the encoding is one operator; qml.prod joins several into one")
        if isinstance(encoding, _NO_GATES):
            raise InputError(f"the encoding must be a unitary gate, and {encoding.name} is none")
        is_list = isinstance(ancillas, Iterable) and not isinstance(ancillas, str)
        self.ancillas: tuple[Qubit, ...] = tuple(ancillas) if is_list else ()
        if not (is_list and all(isinstance(wire, Hashable) for wire in self.ancillas)):
            raise InputError(f"in PennyLane, ancillas lists wires, so it is not {excerpt(ancillas)}")
        if len(set(self.ancillas)) < len(self.ancillas):
            raise InputError("ancillas lists a wire twice")
        for wire in self.ancillas:
            if wire not in encoding.wires:
                raise InputError(f"ancillas lists {excerpt(wire)}, which is not a wire of the encoding")
        self.system: tuple[Qubit, ...] = tuple(wire for wire in encoding.wires if wire not in self.ancillas)
        if not self.system:
            raise InputError("the encoding has too few qubits: ancillas leaves no wire for the system")
        # Inside a QNode, making the encoding has queued it. It is only to act as a part of the circuit.
        qml.QueuingManager.remove(encoding)
        self._encoding = encoding

    def new_qubits(self, roles: Sequence[str]) -> tuple[Qubit, ...]:
        wires = list(roles)
        while any(wire in self._encoding.wires for wire in wires):
            wires = [f"{wire}'" for wire in wires]
        return tuple(wires)

    def assembled(self, gates: Sequence[Gate], added: Sequence[Qubit]) -> Any:
        with qml.QueuingManager.stop_recording():
            return GateProduct(*map(cache(self._operator), reversed(gates)))

    def _operator(self, gate: Gate) -> Any:
        if gate.is_call:
            operator = self._encoding if gate.name == "call" else qml.adjoint(self._encoding)
        else:
            angles = [] if gate.angle is None else [gate.angle]
            operator = _GATES[gate.name](*angles, wires=[gate.target])
        if not gate.controls:
            return operator
        wires, states = zip(*gate.controls, strict=True)
        return qml.ctrl(operator, list(wires), control_values=list(states))

    def amplitude(self, gates: Sequence[Gate]) -> complex | None:
        if any(map(qml.math.is_abstract, self._encoding.data)):  # it is being traced, and has no values yet
            return None
        with qml.QueuingManager.stop_recording():
            tape = qml.tape.QuantumScript(list(map(self._operator, gates)), [qml.state()])
            try:
                (state,) = qml.execute([tape], qml.device("default.qubit"), diff_method=None)
            except qml.exceptions.DeviceError:  # an operator with neither a matrix nor a decomposition
                return None
        return complex(qml.math.toarray(state)[0])
