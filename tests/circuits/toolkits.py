"""Each toolkit's circuit, gate by gate and in the order of time. This shares no code with the package.

A QSVT circuit has two qubits here: the one that takes the rotations, and then the block encoding's.
"""

from functools import reduce

import numpy as np

ONE = np.eye(2)
X = np.array([[0, 1], [1, 0]])
Z = np.diag([1, -1])
H = (X + Z) / np.sqrt(2)
# Flips the first qubit where the second is 0, which is inside the block.
FLIP_IN_BLOCK = np.kron(X, np.diag([1, 0])) + np.kron(ONE, np.diag([0, 1]))


def rz(angle):
    return np.diag(np.exp([-0.5j * angle, 0.5j * angle]))


def rx(angle):
    return H @ rz(angle) @ H


def amplitude(gates):
    """From all qubits 0 to all qubits 0."""
    return reduce(lambda done, gate: gate @ done, gates)[0, 0]


def on_first(gate):
    return np.kron(gate, ONE)


def reflection(x):
    s = np.sqrt(1 - x * x)
    return np.array([[x, s], [s, -x]])


def projector_phase(angle):
    return [FLIP_IN_BLOCK, on_first(rz(angle)), FLIP_IN_BLOCK]


def qsvt(gate_angles, x):
    """Between Hadamard gates, with a block encoding that is not its own inverse."""
    encoding = np.kron(ONE, np.diag([1, np.exp(0.4j)]) @ reflection(x) @ np.diag([1, np.exp(1.1j)]))
    gates = [on_first(H), *projector_phase(gate_angles[0])]
    for k, angle in enumerate(gate_angles[1:]):
        gates += [encoding.conj().T if k % 2 else encoding, *projector_phase(angle)]
    return amplitude([*gates, on_first(H)])


def classiq(phases, x):
    return qsvt(phases, x)


def qrisp(phases, x):
    return qsvt([2 * phase for phase in phases[::-1]], x)


def pyliqtr(phases, x):
    """QSVT_real_polynomial at the gate angles 2p, without its global phase (-i)^d."""
    gates = [on_first(H), *projector_phase(-2 * phases[0])]
    for phase in phases[1:]:
        gates += [on_first(Z), np.kron(ONE, reflection(x)), *projector_phase(-2 * phase)]
    return amplitude([*gates, on_first(H)]) * 1j ** (len(phases) - 1)


def qetu(phases, x):
    """With exp(-i H) controlled, and its inverse, in turn, at an eigenvalue with cos(H/2) = x."""
    energy = 2 * np.arccos(x)
    controlled = np.diag([1, np.exp(-1j * energy)])
    gates = [rx(-2 * phases[-1])]
    for k, phase in enumerate(phases[-2::-1]):
        gates += [controlled.conj() if k % 2 else controlled, rx(-2 * phase)]
    unpaired = (len(phases) - 1) % 2  # an evolution with no inverse leaves exp(-i H/2)
    return amplitude(gates) * np.exp(0.5j * energy * unpaired)


def qetu_function(phases, x):
    """QETU's apply_qsvt_xrot. It converts its list, and calls a two-way evolution and its inverse in turn."""
    turned = np.array(phases) - np.pi / 2 * (-1) ** np.arange(len(phases))
    turned[[0, -1]] += np.pi / 4
    return qetu(turned, x)


def qetu_method(phases, x):
    """The method of that name on its Ising model, whose calls all go the same way."""
    evolution = np.diag(np.exp([1j * np.arccos(x), -1j * np.arccos(x)]))
    gates = [rx(np.pi / 2), rx(-2 * phases[-1])]
    for phase in phases[-2::-1]:
        gates += [evolution, rx(-2 * phase)]
    return amplitude([*gates, rx(-np.pi / 2)])


def classiq_gqsp(steps, z):
    gates = []
    for theta, phi, lambda_ in steps:
        c, s = np.cos(theta), np.sin(theta)
        u = np.diag([1, np.exp(1j * phi)]) @ np.array([[c, -s], [s, c]]) @ np.diag([1, np.exp(1j * lambda_)])
        gates += [np.diag([z, 1]), X, u, X, Z]
    return amplitude(gates[1:])


def qrisp_gqsp(angles, z):
    thetas, phis, lambda_ = angles
    gates = []
    for theta, phi in zip(thetas[::-1], phis[::-1], strict=True):
        gates += [np.diag([z, 1]), rz(-2 * theta), rx(-2 * phi)]
    return amplitude([*gates[1:], rz(-2 * lambda_)])


FOR_PHASES = {"pyliqtr": pyliqtr, "classiq": classiq, "qrisp": qrisp, "qetu": qetu}
FOR_ANGLES = {"classiq-gqsp": classiq_gqsp, "qrisp-gqsp": qrisp_gqsp}
