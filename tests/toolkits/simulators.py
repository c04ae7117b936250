"""Encodings from matrices, and what a circuit does to the system once its ancillas are found in 0."""

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.stats import unitary_group

import symqsp


def function_of(matrix, f):
    values, vectors = np.linalg.eigh(matrix)
    return (vectors * f(values)) @ vectors.conj().T


def hermitian(eigenvalues, seed=0):
    basis = unitary_group.rvs(len(eigenvalues), random_state=seed)
    return (basis * np.array(eigenvalues)) @ basis.conj().T


def encoded(matrix, ancillas=1, is_own_inverse=False, seed=1):
    """A random unitary whose top left block is the Hermitian matrix."""
    size, rest = len(matrix), function_of(matrix, lambda x: np.sqrt(np.maximum(1 - x * x, 0)))
    total = size << ancillas
    reflection = block_diag(np.block([[matrix, rest], [rest, -matrix]]), np.eye(total - 2 * size))
    left, right = (
        block_diag(np.eye(size), unitary_group.rvs(total - size, random_state=seed + k)) for k in range(2)
    )
    return left @ reflection @ (left.conj().T if is_own_inverse else right)


class InQiskit:
    def __init__(self):
        self.qiskit = pytest.importorskip("qiskit")

    def encoding(self, unitary):
        circuit = self.qiskit.QuantumCircuit(len(unitary).bit_length() - 1)
        circuit.unitary(unitary, circuit.qubits)
        return circuit

    def whole(self, result, unitary, ancillas):
        return symqsp.circuit(result, self.encoding(unitary), ancillas)

    def block(self, whole, circuit=None):
        """One run for each basis state of the system. The later qubits are the higher bits of an index."""
        circuit = circuit or whole.circuit
        width = circuit.num_qubits
        assert whole.ancillas == tuple(range(width - len(whole.ancillas), width))
        size, state = 2 ** (width - len(whole.ancillas)), self.qiskit.quantum_info.Statevector
        return np.array([state.from_int(k, 2**width).evolve(circuit).data[:size] for k in range(size)]).T

    def calls(self, whole):
        operations = (getattr(each.operation, "base_op", each.operation) for each in whole.circuit.data)
        return sum(operation.name.startswith("circuit") for operation in operations)


class InPennyLane:
    def __init__(self):
        self.qml = pytest.importorskip("pennylane")

    def whole(self, result, unitary, ancillas):
        wires = list(range(len(unitary).bit_length() - 1))
        self.system = wires[ancillas:]
        return symqsp.circuit(result, self.qml.QubitUnitary(unitary, wires), wires[:ancillas])

    def block(self, whole):
        size = 2 ** len(self.system)
        return self.qml.matrix(whole.circuit, wire_order=[*whole.ancillas, *self.system])[:size, :size]

    def calls(self, whole):
        return sum("QubitUnitary" in operator.name for operator in whole.circuit.operands)


SIMULATORS = [InQiskit, InPennyLane]
