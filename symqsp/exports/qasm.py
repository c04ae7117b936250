"""Phases as a circuit in OpenQASM 3."""

from collections.abc import Sequence

from flint import fmpq

from ..helpers.rationals import to_float
from ..kernel.claims.gqsp import Angles

# What theta, phi and lambda are multiplied by, to give the angles of their gates.
GQSP_FACTORS = {"gqsp": (2, 1, 1), "gqsp-xz": (-2, -2, -2)}


def gate_factor(convention: str) -> int:
    """A phase times this is the angle of its gate."""
    return 1 if convention == "zy" else -2


def write_qasm(phases: Sequence[fmpq], convention: str) -> bytes:
    """The one-qubit sequence as an OpenQASM 3 gate of the signal's angle, with no global phase left out."""
    # rx, ry and rz of an angle are exp(-i angle/2 X), and so on. Readers disagree on the phase of U.
    signals = {"zy": "ry(theta)", "wz": "rz(-2*theta)", "reflection": "z a;\n  ry(2*theta)"}
    signal, turn = signals.get(convention, "rx(-2*theta)"), "rx" if convention == "wz" else "rz"
    angles = [phase * gate_factor(convention) for phase in phases][:: 1 if convention == "zy" else -1]
    meaning = "x = sin(theta/2)^2" if convention == "zy" else "x = cos(theta)"
    gates = f"\n  {signal} a;\n".join(f"  {turn}({to_float(angle)!r}) a;" for angle in angles)
    return _program(gates, convention, meaning)


def write_gqsp_qasm(angles: Angles, convention: str) -> bytes:
    """As `write_qasm`, for generalised QSP."""

    def on_zero(angle: str) -> str:
        return f"  x a;\n  p({angle}) a;\n  x a;"  # diag(exp(i angle), 1)

    theta, phi, (first,) = (
        [repr(to_float(angle * factor)) for angle in row]
        for row, factor in zip(
            (angles.theta, angles.phi, [angles.lambda_]), GQSP_FACTORS[convention], strict=True
        )
    )
    signal, pairs = f"\n{on_zero('theta')}\n", list(zip(theta, phi, strict=True))
    if convention == "gqsp":
        gates = on_zero(first) + "\n" + signal.join(f"  z a;\n  ry({t}) a;\n{on_zero(f)}" for t, f in pairs)
    else:
        gates = signal.join(f"  rz({t}) a;\n  rx({f}) a;" for t, f in pairs[::-1]) + f"\n  rz({first}) a;"
    return _program(gates, convention, "z = exp(i theta)")


def _program(gates: str, convention: str, meaning: str) -> bytes:
    return (
        f'OPENQASM 3.0;\ninclude "stdgates.inc";\n// Convention {convention}. The signal is {meaning}.\n'
        f"gate qsp(theta) a {{\n{gates}\n}}\ninput float[64] signal;\nqubit q;\nqsp(signal) q;\n"
    ).encode()
