"""What `circuit` takes as an encoding, what it refuses, and how the toolkits then treat its answer."""

import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from flint import fmpq

import symqsp
from symqsp import InputError
from symqsp.commands.circuit import _entry_bound
from symqsp.designs.weights import inverse_weight_bound
from symqsp.kernel.claims.matrices import BlockError
from symqsp.kernel.errors import Refusal

from ..support import ROOT
from .simulators import SIMULATORS, InQiskit, encoded, hermitian

qiskit = pytest.importorskip("qiskit")
qml = pytest.importorskip("pennylane")

MATRIX = hermitian([-0.8, 0.35])


@cache
def cube():
    return symqsp.phases("x^3", "wx")


@cache
def mixed():
    return symqsp.phases("x^3/2 + 1/4", split=True)


@cache
def wave():
    return symqsp.design("exp(i x)", error="0.1")


def qiskit_with(method, *arguments):
    circuit = qiskit.QuantumCircuit(2, 1)
    getattr(circuit, method)(*arguments)
    return circuit


@pytest.mark.parametrize(
    ("encoding", "ancillas", "message"),
    [
        (qiskit.QuantumCircuit(2), 2, "too few qubits"),
        (qiskit.QuantumCircuit(2), 3, "too few qubits"),
        (qiskit.QuantumCircuit(), 0, "too few qubits"),
        (qiskit.QuantumCircuit(2), -1, "at least 0"),
        (qiskit.QuantumCircuit(2), [1], "counts the encoding's last qubits"),
        (qiskit.QuantumCircuit(2), np.array([1]), "counts the encoding's last qubits"),
        (qiskit.QuantumCircuit(2), True, "counts the encoding's last qubits"),
        (qiskit_with("measure", 0, 0), 1, "made of gates, but it holds 'measure'"),
        (qiskit_with("initialize", [0, 1], 0), 1, "made of gates, but it holds 'reset'"),
        (qiskit.circuit.library.CXGate(), 1, "is a QuantumCircuit"),
        (qml.CNOT([0, 1]), [0, 1], "too few qubits"),
        (qml.CNOT([0, 1]), [2], "not a wire of the encoding"),
        (qml.CNOT([0, 1]), [0, 0], "twice"),
        (qml.CNOT([0, 1]), 1, "lists wires"),
        (qml.CNOT([0, 1]), [[0]], "lists wires"),
        (qml.X(0) + qml.Z(1), [0], "unitary gate"),
        (qml.tape.QuantumScript([qml.CNOT([0, 1])]), [0], "one operator"),
        (np.eye(4), 1, "Qiskit circuit or a PennyLane operator, but its type is ndarray from numpy"),
        (type("Circuit", (), {"__module__": "cirq.circuits"})(), 1, "Circuit from cirq"),
        (None, 1, "its type is NoneType"),
    ],
)
def test_a_bad_encoding_is_refused(encoding, ancillas, message):
    with pytest.raises(InputError, match=message):
        symqsp.circuit(cube(), encoding, ancillas)


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (lambda: symqsp.phases("x^3", "zy"), "realises a probability"),
        (lambda: symqsp.certify("x^3"), "holds no phases"),
        (lambda: symqsp.phases("2x", "wx"), "holds no phases"),
        (lambda: symqsp.response("[a, 0]", "wx"), "holds no phases"),
        (lambda: [0.1, 0.2], "expected a result"),
        (lambda: cube().document | {"convention": "reflection"}, "does not pass the checker"),
        (lambda: symqsp.design("z/2", error="0.1"), "the unitary itself, with no ancillas"),
        (lambda: symqsp.design("cos(theta)/2", error="0.1"), "the unitary itself, with no ancillas"),
        (lambda: symqsp.phases("z/2", "gqsp"), "the unitary itself, with no ancillas"),
        (lambda: symqsp.design("0.5 sin(x)", error="1e-20", bits=80), "more bits than doubles have"),
    ],
)
def test_a_result_that_does_not_suit_is_refused(result, message):
    with pytest.raises(InputError, match=message):
        symqsp.circuit(result(), qiskit.QuantumCircuit(2), 1)


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_a_small_encoding_that_is_not_its_own_inverse_is_refused(simulator):
    with pytest.raises(InputError, match="its own inverse"):
        simulator().whole(wave(), encoded(MATRIX), 1)


def test_an_unknown_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="unexpected keyword argument 'ancilas'"):
        symqsp.circuit(cube(), qiskit.QuantumCircuit(2), 1, ancilas=1)


def test_a_simulator_runs_a_wide_circuit_gate_by_gate():
    """Its matrix would take 64 GB."""
    whole = symqsp.circuit(cube(), qml.BasicEntanglerLayers(np.zeros((1, 15)), range(15)), [0])
    tape = qml.tape.QuantumScript([whole.circuit], [qml.probs(whole.ancillas)])
    assert not whole.circuit.has_matrix
    assert qml.execute([tape], qml.device("default.qubit"))[0][0] == pytest.approx(1)


def test_a_stored_document_serves(tmp_path):
    cube().save(tmp_path / "cube.json")
    assert InQiskit().whole(tmp_path / "cube.json", encoded(MATRIX), 1).queries == 3


def test_nested_circuits_barriers_and_a_global_phase_survive_the_transpiler():
    inner = qiskit.QuantumCircuit(2, 1, global_phase=np.pi / 2)
    inner.barrier()
    inner.unitary(-1j * encoded(MATRIX), [0, 1])
    encoding = qiskit.QuantumCircuit(2, 1)
    encoding.append(inner, [0, 1], [0])
    whole = symqsp.circuit(mixed(), encoding, 1)
    assert (whole.circuit.num_clbits, whole.ancillas) == (0, (1, 2, 3))
    compiled = qiskit.transpile(whole.circuit, basis_gates=["u", "cx"])
    wanted = np.linalg.matrix_power(MATRIX, 3) / 4 + np.eye(2) / 8
    assert np.allclose(InQiskit().block(whole, compiled), wanted, atol=1e-9)


def test_an_opaque_encoding_and_one_with_parameters_are_taken():
    opaque = qiskit_with("append", qiskit.circuit.Gate("oracle", 2, []), [0, 1])
    assert symqsp.circuit(wave(), opaque, 1).queries == 2 * wave().degree
    angle = qiskit.circuit.Parameter("angle")
    assert list(symqsp.circuit(wave(), qiskit_with("ry", angle, 1), 1).circuit.parameters) == [angle]
    whole = symqsp.circuit(mixed(), qiskit_with("ry", angle, 1), 1)
    block = InQiskit().block(whole, whole.circuit.assign_parameters([1.0]))
    assert np.allclose(block, (np.cos(0.5) ** 3 / 4 + 1 / 8) * np.eye(2))


def test_a_wide_encoding_takes_no_dense_matrix():
    encoding = qiskit.QuantumCircuit(30)
    encoding.h(range(30))
    operator = qml.prod(*map(qml.Hadamard, range(30)))
    for result in (mixed(), wave()):
        assert symqsp.circuit(result, encoding, 15).ancillas[:2] == (15, 16)
        assert len(symqsp.circuit(result, operator, range(15)).circuit.wires) > 30


def test_inside_a_qnode_only_what_is_applied_acts():
    @qml.qnode(qml.device("default.qubit"))
    def run():
        whole = symqsp.circuit(mixed(), qml.QubitUnitary(encoded(MATRIX), ["a", "s"]), ["a"])
        qml.apply(whole.circuit)
        return qml.probs([*whole.ancillas, "s"])

    wanted = np.linalg.matrix_power(MATRIX, 3) / 4 + np.eye(2) / 8
    assert np.allclose(run()[:2], abs(wanted[:, 0]) ** 2)


def test_a_circuit_is_an_encoding_in_turn():
    inner = symqsp.circuit(cube(), qml.QubitUnitary(encoded(MATRIX), [0, 1]), [0])
    outer = symqsp.circuit(cube(), inner.circuit, inner.ancillas)
    assert outer.ancillas == (0, "signal", "signal'")
    block = qml.matrix(outer.circuit, wire_order=[*outer.ancillas, 1])[:2, :2]
    assert np.allclose(block, np.linalg.matrix_power(MATRIX, 9))


def test_the_toolkits_are_optional():
    script = "import sys, symqsp; symqsp.circuit; assert not {'qiskit', 'pennylane'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT)


def test_the_kernel_refuses_a_wrong_bound_on_the_weight():
    entry = _entry_bound(symqsp.design("0.5 sin(x)", on="0.25:1", error="0.01", weight="x"))
    (aim,) = entry.weighted
    bound = inverse_weight_bound(aim)
    BlockError(entry, entry.lists, [bound], False).replay()
    for wrong in [
        [],
        [replace(bound, largest=fmpq(39, 10))],
        [inverse_weight_bound(replace(aim, weight="2x"))],
        [inverse_weight_bound(replace(aim, intervals=[aim.intervals[0]._replace(lower=fmpq(1, 2))]))],
    ]:
        with pytest.raises(Refusal):
            BlockError(entry, entry.lists, wrong, False).replay()
