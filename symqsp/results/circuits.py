"""The result of `circuit`."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .display import Row, html_summary, summary


@dataclass(frozen=True, repr=False, eq=False)
class Circuit:
    """A whole circuit. With its `ancillas` prepared and found in 0, it applies `factor` times f(A).

    Its summary says what is proved of it, and what is assumed of the encoding.
    """

    #: A Qiskit `QuantumCircuit` with no measurement, or one PennyLane operator.
    circuit: Any
    #: The design's `scale`, halved if there are two lists.
    factor: Fraction
    #: Bounds the norm of the circuit's block, divided by `factor`, less f(A).
    error: Fraction
    #: The calls to the encoding or its inverse, controlled or not.
    queries: int
    #: The indices of the qubits, or the wires, that must be in 0: the encoding's, and then the added ones.
    ancillas: tuple[Hashable, ...]
    #: An error of e in the angle of each rotation gate adds at most this multiple of e to `error`.
    error_per_angle: Fraction
    #: An error of d in the norm of each call adds at most this multiple of d to `error`.
    error_per_call: Fraction
    _title: str = field(default="")
    _rows: tuple[Row, ...] = field(default=())

    def __str__(self) -> str:
        return summary(self._title, self._rows)

    def __repr__(self) -> str:
        return f"<Circuit: {self._title}>"

    def _repr_html_(self) -> str:
        return html_summary(self._title, self._rows)
