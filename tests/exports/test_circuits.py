"""Exports, simulated in PennyLane and Qiskit. These need the extra `circuits`."""

import json
import math

import numpy as np
import pytest

from symqsp import export, phases

each_degree = pytest.mark.parametrize("degree", [4, 5, 6, 7])


@each_degree
@pytest.mark.parametrize("convention", ["wx", "wx-im", "reflection"])
def test_pennylane_qsvt(degree, convention):
    qml = pytest.importorskip("pennylane")
    result = phases(f"T_{degree}(x)/3 + x^{degree - 2}/2", convention)
    angles = json.loads(export(result, "qsvt").data)
    matrix = np.array([[0.3, 0.2], [0.2, -0.6]])
    circuit = qml.QSVT(
        qml.BlockEncode(matrix, wires=[0, 1]), [qml.PCPhase(a, dim=2, wires=[0, 1]) for a in angles]
    )
    values, vectors = np.linalg.eigh(matrix)
    expected = vectors @ np.diag(result.polynomial.to_numpy()(values)) @ vectors.T
    assert qml.matrix(circuit, wire_order=[0, 1])[:2, :2].real == pytest.approx(expected, abs=1e-12)


@pytest.mark.slow
@each_degree
@pytest.mark.parametrize(
    "convention", ["zy", "wx", "wx-im", "wz", "reflection", "pyliqtr", "classiq", "qrisp", "qetu"]
)
def test_qiskit_reads_the_qasm(degree, convention):
    pytest.importorskip("qiskit_qasm3_import")
    from qiskit import qasm3
    from qiskit.quantum_info import Operator

    member = f"(1 - T_{degree}(1 - 2x))/4 + x" + ("/2" if degree % 2 else "(1 - x)")
    result = phases(member if convention == "zy" else f"T_{degree}(x)/3 + x^{degree - 2}/2", convention)
    circuit = qasm3.loads(export(result, "qasm").data.decode())
    for x in (0.15, 0.8):
        angle = 2 * math.asin(math.sqrt(x)) if convention == "zy" else math.acos(x)
        u = Operator(circuit.assign_parameters([angle])).data
        value = {"zy": abs(u[1, 0]) ** 2, "wx-im": u[0, 0].imag, "wz": u[0, 0]}.get(convention, u[0, 0].real)
        assert value == pytest.approx(float(result.polynomial(x)), abs=1e-12)
