"""The adapter for Qiskit."""

from collections.abc import Sequence
from functools import cache
from numbers import Integral
from typing import Any

from qiskit import QiskitError, QuantumCircuit
from qiskit.circuit import AnnotatedOperation, Barrier, ControlFlowOp, library
from qiskit.circuit import Gate as QiskitGate
from qiskit.quantum_info import Clifford, Statevector

from ..kernel.errors import InputError, excerpt
from .gates import Gate, Qubit

_GATES = {
    "H": library.HGate,
    "X": library.XGate,
    "Y": library.YGate,
    "Z": library.ZGate,
    "RX": library.RXGate,
    "RY": library.RYGate,
    "RZ": library.RZGate,
    "P": library.PhaseGate,
}


def _as_gate(circuit: Any) -> Any:
    """Unlike `to_gate`, this passes over barriers and idle classical bits, in nested circuits too."""
    unitary = QuantumCircuit(circuit.num_qubits, name=circuit.name, global_phase=circuit.global_phase)
    for instruction in circuit.data:
        operation = instruction.operation
        if isinstance(operation, Barrier):
            continue
        if isinstance(operation, Clifford):
            operation = operation.to_instruction()
        if not isinstance(operation, QiskitGate | AnnotatedOperation):
            if isinstance(operation, ControlFlowOp) or getattr(operation, "definition", None) is None:
                raise InputError(
                    f"the encoding must be made of gates, but it holds {excerpt(operation.name)}"
                )
            operation = _as_gate(operation.definition)
        unitary.append(operation, [circuit.find_bit(qubit).index for qubit in instruction.qubits])
    return unitary.to_gate()


class QiskitAdapter:
    """The ancillas are the encoding's last qubits, and the added ones follow them."""

    toolkit = "Qiskit"

    def __init__(self, encoding: Any, ancillas: Any) -> None:
        if not isinstance(encoding, QuantumCircuit):
            raise InputError("in Qiskit the encoding is a QuantumCircuit; append a lone gate to one")
        if isinstance(ancillas, bool) or not isinstance(ancillas, Integral):
            raise InputError(
                f"in Qiskit, ancillas counts the encoding's last qubits, so it is not {excerpt(ancillas)}"
            )
        self._width, count = encoding.num_qubits, int(ancillas)
        if count < 0:
            raise InputError("ancillas must be at least 0")
        if count >= self._width:
            raise InputError(
                f"the encoding has too few qubits: of its {self._width}, ancillas={count} leaves none for "
                "the system"
            )
        self.system: tuple[Qubit, ...] = tuple(range(self._width - count))
        self.ancillas: tuple[Qubit, ...] = tuple(range(self._width - count, self._width))
        call = _as_gate(encoding)
        try:
            inverse = call.inverse()
        except QiskitError:  # it holds an opaque gate, which is then inverted when it is compiled
            inverse = call.inverse(annotated=True)
        self._calls = {"call": call, "inverse": inverse}

    def new_qubits(self, roles: Sequence[str]) -> tuple[Qubit, ...]:
        return tuple(range(self._width, self._width + len(roles)))

    def assembled(self, gates: Sequence[Gate], added: Sequence[Qubit]) -> Any:
        circuit = QuantumCircuit(self._width + len(added))

        @cache
        def placed(gate: Gate) -> tuple[Any, list[Any]]:
            targets = range(self._width) if gate.is_call else [gate.target]
            indices = [*(qubit for qubit, _ in gate.controls), *targets]
            return self._operation(gate), [circuit.qubits[index] for index in indices]

        for gate in gates:
            circuit.append(*placed(gate), copy=False)
        return circuit

    def _operation(self, gate: Gate) -> Any:
        if gate.is_call:
            operation = self._calls[gate.name]
        else:
            operation = _GATES[gate.name]() if gate.angle is None else _GATES[gate.name](gate.angle)
        if not gate.controls:
            return operation
        states = sum(state << place for place, (_, state) in enumerate(gate.controls))
        # An annotated call leaves its synthesis, which may take a dense matrix, to the transpiler.
        return operation.control(len(gate.controls), ctrl_state=states, annotated=gate.is_call)

    def amplitude(self, gates: Sequence[Gate]) -> complex | None:
        circuit = self.assembled(gates, ())
        if circuit.parameters:
            return None
        try:
            return complex(Statevector(circuit).data[0])
        except QiskitError:  # an opaque gate
            return None
