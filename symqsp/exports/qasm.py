"""Angles as a one-qubit circuit in OpenQASM 3, with no global phase left out.

The language takes a gate's parameter modulo 2 pi, and Qiskit does not. A rotation changes sign when its
angle moves by 2 pi, so every rotation here has an angle in [0, 2 pi), where the two readings agree.
rx, ry and rz of an angle are exp(-i angle/2 X), and so on. Readers disagree on the phase of the gate U, so
it is not used.
"""

from collections.abc import Sequence
from itertools import cycle

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.numbers import HALF
from ..kernel.circuits.gqsp import GqspAngles
from ..kernel.conventions import ANGLE_CONVENTIONS, PHASE_CONVENTIONS, PhaseConvention, Signal
from ..numeric.rationals import to_float
from .lists import angle_rows, readings

_UNDER_TWO_PI = fmpq(628, 100)
_GUARD_BITS = 128  # reducing an angle then moves it by far less than rounding it to a double does
_REVERSERS = {"rx": "z", "ry": "z", "rz": "x"}  # a rotation between two of these goes the other way
_GQSP_FACTORS = {"M": (2, 1, 1), "B": (-2, -2, -2)}
# The gates of the signals, which are applied in turn. Twice the signal's angle may be 2 pi, so that is two
# rotations.
_D = ["x", "rz(theta)", "rz(theta)", "x"]
_SIGNALS: dict[Signal, list[list[str]]] = {
    "S": [["ry(theta)"]],
    "D": [_D],
    "D and its inverse": [_D, ["rz(theta)", "rz(theta)"]],
    "R": [["z", "ry(theta)", "ry(theta)"]],
    "-iR": [["x", "y", "ry(theta)", "ry(theta)"]],  # YX = -iZ
    "W": [["z", "rx(theta)", "rx(theta)", "z"]],
}
_GQSP_SIGNAL = ["x", "p(theta)", "x"]


def gate_factors(convention: str) -> tuple[int, ...]:
    """For each of the `angle_rows`, what its angles are multiplied by to give those of their gates."""
    if convention in ANGLE_CONVENTIONS:
        return _GQSP_FACTORS[ANGLE_CONVENTIONS[convention].factors]
    return (1,) if PHASE_CONVENTIONS[convention].lists_gates else (-2,)


def gate_readings(values: Sequence[fmpq], factor: int) -> list[list[fmpq]]:
    """What a reader may take the values for, once their gates' angles are `factor` times them."""
    parts, counts = zip(*(_reduced(value * factor) for value in values), strict=True)
    return [
        [part * count / factor for part, count in zip(reading, counts, strict=True)]
        for reading in readings(parts, "qasm", exact=False)
    ]


def write_qasm(angles: list[fmpq] | GqspAngles, convention: str) -> bytes:
    """A program that defines the whole sequence as one gate of the signal's angle, and applies it."""
    rows = [
        [angle * factor for angle in row]
        for row, factor in zip(angle_rows(angles), gate_factors(convention), strict=True)
    ]
    if isinstance(angles, GqspAngles):
        theta, phi, (lambda_,) = rows
        gates = _gqsp_gates(theta, phi, lambda_, convention)
        meaning = "z = exp(i theta)"
    else:
        row = PHASE_CONVENTIONS[convention]
        gates = _qsp_gates(rows[0], row)
        meaning = "x = sin(theta/2)^2" if row.is_probability else "x = cos(theta)"
    body = "\n".join(f"  {gate} a;" for gate in gates)
    return (
        f'OPENQASM 3.0;\ninclude "stdgates.inc";\n// Convention {convention}. The signal is {meaning}.\n'
        f"gate qsp(theta) a {{\n{body}\n}}\ninput float[64] signal;\nqubit q;\nqsp(signal) q;\n"
    ).encode()


def _qsp_gates(angles: list[fmpq], convention: PhaseConvention) -> list[str]:
    gate = "rx" if convention.is_about_x else "rz"
    in_time_order = angles if convention.lists_gates else angles[::-1]
    return _interleaved([_rotation(gate, angle) for angle in in_time_order], _SIGNALS[convention.signal])


def _gqsp_gates(theta: list[fmpq], phi: list[fmpq], lambda_: fmpq, convention: str) -> list[str]:
    pairs = list(zip(theta, phi, strict=True))
    if ANGLE_CONVENTIONS[convention].factors == "M":
        layers = [["z", *_rotation("ry", t), *_phase_on_zero(f)] for t, f in pairs]
        return _phase_on_zero(lambda_) + _interleaved(layers, [_GQSP_SIGNAL])
    layers = [_rotation("rz", t) + _rotation("rx", f) for t, f in reversed(pairs)]
    return _interleaved(layers, [_GQSP_SIGNAL]) + _rotation("rz", lambda_)


def _interleaved(layers: list[list[str]], signals: list[list[str]]) -> list[str]:
    """The layers' gates, with those of the next signal between each two."""
    gates = list(layers[0])
    for layer, signal in zip(layers[1:], cycle(signals)):
        gates += signal + layer
    return gates


def _rotation(gate: str, angle: fmpq) -> list[str]:
    part, count = _reduced(angle)
    gates = [f"{gate}({to_float(abs(part))!r})"] * count
    return gates if part >= 0 else [_REVERSERS[gate], *gates, _REVERSERS[gate]]


def _phase_on_zero(angle: fmpq) -> list[str]:
    """diag(exp(i angle), 1), which has the period 2 pi."""
    part, count = _reduced(angle)
    return ["x", *[f"p({to_float(part)!r})"] * count, "x"]


def _reduced(angle: fmpq) -> tuple[fmpq, int]:
    """An angle of modulus under 2 pi, and how many rotations by it make up this one."""
    if abs(angle) > 2 * _UNDER_TWO_PI:
        with ctx.workprec(angle.height_bits() + _GUARD_BITS):
            period = 4 * arb.pi()
            periods = (balls.midpoint(angle / period) + HALF).floor()
            angle = balls.midpoint(angle - period * periods)
    return (angle, 1) if abs(angle) <= _UNDER_TWO_PI else (angle / 2, 2)
