"""Finds the adapter for a user's encoding, and catches an encoding that is plainly of the wrong kind."""

import math
from typing import Any

from ..kernel.errors import InputError
from .gates import Adapter, Gate

_MOST_SIMULATED = 8  # qubits; a toolkit may simulate one operator by its matrix
# An encoding may be inexact. But no bound is of use to one that, applied twice, moves a state by this much.
_PLAIN_DEFECT = 0.1


def adapter_for(encoding: Any, ancillas: Any) -> Adapter:
    """A toolkit is imported only once the encoding is seen to come from it."""
    packages = [str(kind.__module__).partition(".")[0] for kind in type(encoding).__mro__]
    if "qiskit" in packages:
        from .in_qiskit import QiskitAdapter

        return QiskitAdapter(encoding, ancillas)
    if "pennylane" in packages:
        from .in_pennylane import PennyLaneAdapter

        return PennyLaneAdapter(encoding, ancillas)
    kind = type(encoding).__name__ + ("" if packages[0] == "builtins" else f" from {packages[0]}")
    raise InputError(f"the encoding must be a Qiskit circuit or a PennyLane operator, but its type is {kind}")


def refuse_if_not_own_inverse(adapter: Adapter) -> None:
    """Apply a small encoding twice to one state of its block. Passing this proves nothing."""
    if len(adapter.system) + len(adapter.ancillas) > _MOST_SIMULATED:
        return
    # Whole numbers of radians give a state that no symmetry of an encoding is likely to keep.
    turns = [(qubit, float(k)) for k, qubit in enumerate(adapter.system, 1)]
    prepare = [Gate(name, qubit, angle) for qubit, angle in turns for name in ("RY", "RZ")]
    undo = [Gate(name, qubit, -angle) for qubit, angle in turns for name in ("RZ", "RY")]
    amplitude = adapter.amplitude([*prepare, Gate("call"), Gate("call"), *undo])
    if amplitude is not None and 2 - 2 * amplitude.real > _PLAIN_DEFECT**2:
        raise InputError(
            "generalised QSP for a function of x needs an encoding that is its own inverse, but two calls "
            f"move a state by {math.sqrt(2 - 2 * amplitude.real):.2g}; a list of phases takes any encoding"
        )
