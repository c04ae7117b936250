"""Gates that belong to no toolkit, and what an adapter does with them."""

from collections.abc import Hashable, Sequence
from typing import Any, Literal, NamedTuple, Protocol

Qubit = Hashable  # an index in Qiskit, and a wire in PennyLane
Controls = tuple[tuple[Qubit, int], ...]  # each qubit, with the state in which it lets the gate act

# RX(t) is e^(-i t X/2), and P(t) is diag(1, e^(i t)). The last two are the encoding and its inverse.
GateName = Literal["H", "X", "Y", "Z", "RX", "RY", "RZ", "P", "call", "inverse"]


class Gate(NamedTuple):
    """A gate on the `target`. A call has none, as it acts on all the qubits of the encoding."""

    name: GateName
    target: Qubit = None
    angle: float | None = None
    controls: Controls = ()

    @property
    def is_call(self) -> bool:
        return self.name in ("call", "inverse")


class Adapter(Protocol):
    """A user's encoding, which is on the qubits `system` and `ancillas`."""

    toolkit: str
    system: tuple[Qubit, ...]
    ancillas: tuple[Qubit, ...]

    def new_qubits(self, roles: Sequence[str]) -> tuple[Qubit, ...]:
        """One for each role, beside those of the encoding."""

    def assembled(self, gates: Sequence[Gate], added: Sequence[Qubit]) -> Any:
        """The toolkit's circuit for gates in the order of time, on the encoding's qubits and `added`."""

    def amplitude(self, gates: Sequence[Gate]) -> complex | None:
        """From all qubits 0 to all qubits 0, by simulation. None if the toolkit cannot simulate them."""
