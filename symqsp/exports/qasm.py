"""Phases as a circuit in OpenQASM 3.

The language takes a gate's parameter modulo 2 pi, and Qiskit does not. A rotation changes sign when its
angle moves by 2 pi, so every rotation here has an angle in [0, 2 pi), where the two readings agree.
"""

from collections.abc import Sequence

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.numbers import HALF
from ..kernel.claims.gqsp import Angles
from ..numeric.rationals import to_float
from .lists import readings

# What theta, phi and lambda are multiplied by, to give the angles of their gates.
GQSP_FACTORS = {"gqsp": (2, 1, 1), "gqsp-xz": (-2, -2, -2)}
_FULL_TURN = fmpq(628, 100)  # a little under 2 pi
_REVERSERS = {"rx": "z", "ry": "z", "rz": "x"}  # a rotation between two of these turns the other way
# Twice the signal's angle may be 2 pi, so that is two rotations.
_SIGNALS = {
    "zy": ["ry(theta)"],
    "wz": ["x", "rz(theta)", "rz(theta)", "x"],
    "reflection": ["z", "ry(theta)", "ry(theta)"],
    "wx": ["z", "rx(theta)", "rx(theta)", "z"],
}


def gate_factor(convention: str) -> int:
    """A phase times this is the angle of its gate."""
    return 1 if convention == "zy" else -2


def _reduced(angle: fmpq) -> tuple[fmpq, int]:
    """An angle of less than a turn, and how many rotations by it make up this one."""
    if abs(angle) > 2 * _FULL_TURN:  # two turns change nothing
        with ctx.workprec(angle.height_bits() + 128):
            turns = (balls.midpoint(angle / (4 * arb.pi())) + HALF).floor()
            angle = balls.midpoint(angle - 4 * arb.pi() * turns)
    return (angle, 1) if abs(angle) <= _FULL_TURN else (angle / 2, 2)


def as_written(values: Sequence[fmpq], factor: int) -> list[list[fmpq]]:
    """What a reader may take the values for, once their gates' angles are `factor` times them."""
    parts, counts = zip(*(_reduced(value * factor) for value in values), strict=True)
    return [
        [part * count / factor for part, count in zip(reading, counts, strict=True)]
        for reading in readings(parts, "qasm", exact=False)
    ]


def _rotation(gate: str, angle: fmpq) -> list[str]:
    part, count = _reduced(angle)
    gates = [f"{gate}({to_float(abs(part))!r})"] * count
    return gates if part >= 0 else [_REVERSERS[gate], *gates, _REVERSERS[gate]]


def write_qasm(phases: Sequence[fmpq], convention: str) -> bytes:
    """The one-qubit sequence as an OpenQASM 3 gate of the signal's angle, with no global phase left out."""
    # rx, ry and rz of an angle are exp(-i angle/2 X), and so on. Readers disagree on the phase of U.
    signal, turn = _SIGNALS.get(convention, _SIGNALS["wx"]), "rx" if convention == "wz" else "rz"
    first, *others = phases if convention == "zy" else reversed(phases)
    gates = _rotation(turn, first * gate_factor(convention))
    for phase in others:
        gates += signal + _rotation(turn, phase * gate_factor(convention))
    return _program(gates, convention, "x = sin(theta/2)^2" if convention == "zy" else "x = cos(theta)")


def write_gqsp_qasm(angles: Angles, convention: str) -> bytes:
    """As `write_qasm`, for generalised QSP."""

    def on_zero(angle: fmpq) -> list[str]:
        """diag(exp(i angle), 1), which has the period 2 pi."""
        part, count = _reduced(angle)
        return ["x", *[f"p({to_float(part)!r})"] * count, "x"]

    rows = zip((angles.theta, angles.phi, [angles.lambda_]), GQSP_FACTORS[convention], strict=True)
    theta, phi, (first,) = ([angle * factor for angle in row] for row, factor in rows)
    pairs = list(zip(theta, phi, strict=True))
    if convention == "gqsp":
        steps = [["z", *_rotation("ry", t), *on_zero(f)] for t, f in pairs]
        before, after = on_zero(first), []
    else:
        steps = [[*_rotation("rz", t), *_rotation("rx", f)] for t, f in reversed(pairs)]
        before, after = [], _rotation("rz", first)
    gates = before + steps[0]
    for step in steps[1:]:
        gates += ["x", "p(theta)", "x", *step]
    return _program(gates + after, convention, "z = exp(i theta)")


def _program(gates: list[str], convention: str, meaning: str) -> bytes:
    body = "\n".join(f"  {gate} a;" for gate in gates)
    return (
        f'OPENQASM 3.0;\ninclude "stdgates.inc";\n// Convention {convention}. The signal is {meaning}.\n'
        f"gate qsp(theta) a {{\n{body}\n}}\ninput float[64] signal;\nqubit q;\nqsp(signal) q;\n"
    ).encode()
