"""The circuit of angles that were verified on arcs claims no more than that verification."""

from dataclasses import replace

import pytest

import symqsp
from symqsp.commands.circuit import _entry_bound
from symqsp.kernel.claims.matrices import BlockError
from symqsp.kernel.errors import Refusal

QuantumCircuit = pytest.importorskip("qiskit").QuantumCircuit

ON_ROOTS = "each root and logarithm of a real expression being real"


def test_a_verification_on_arcs_and_its_circuit_state_what_they_assume_of_roots():
    angles = symqsp.phases("z/2", "gqsp")
    found = symqsp.verify_phases(angles, "z sqrt(theta)/2", on="1/2:1", tolerance=1, digits=3)
    assumed = symqsp.load(found.document | {"defined": False})
    for result, is_assumed in ((found, False), (assumed, True)):
        assert (ON_ROOTS in str(result)) == is_assumed
        assert (ON_ROOTS in str(symqsp.circuit(result, QuantumCircuit(1), 0))) == is_assumed


def test_arcs_are_never_taken_for_the_eigenvalues_of_a_block():
    """P is x/2, which is near the target at theta = 0, but is 1/2 from it at x = 0."""
    angles = symqsp.phases("(z + 1/z)/4", "gqsp")
    found = symqsp.verify_phases(angles, "cos(theta)^2/2", on="0:0.01", tolerance="1e-4", digits=3)
    assert found.within_tolerance
    assert "f(U)" in str(symqsp.circuit(found, QuantumCircuit(1), 0))
    with pytest.raises(symqsp.InputError, match="function of z"):
        symqsp.circuit(found, QuantumCircuit(2), 1)
    entry = _entry_bound(found)
    claim = BlockError(entry, entry.lists, [], True)
    claim.replay()
    with pytest.raises(Refusal, match="one of a unitary"):
        replace(claim, is_of_unitary=False).replay()
