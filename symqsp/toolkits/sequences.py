"""The gates of a whole circuit, in the order of time. docs/arguments.md says why they give the function.

Real phases take the circuit of Gilyén, Su, Low and Wiebe (arXiv:1806.01838), and complex angles that of
Motlagh and Wiebe (arXiv:2308.01501). Each rotation is by a result's own angle, times 1 or 2 and a sign. What
a change of convention would add to an angle is done by Pauli gates, so it costs no rounding.
"""

from collections.abc import Iterator, Mapping, Sequence

from flint import fmpq

from ..kernel.arithmetic.circuits import to_wx
from ..kernel.circuits.gqsp import GqspAngles
from ..kernel.conventions import ANGLE_CONVENTIONS, PHASE_CONVENTIONS
from ..numeric.rationals import nearest_double, to_float
from .gates import Controls, Gate, GateName, Qubit

# For each k, Pauli gates whose product is i^k. A global phase in doubles would be rounded.
_POWERS_OF_I: Mapping[int, tuple[GateName, ...]] = {
    0: (),
    1: ("Z", "Y", "X"),
    2: ("Z", "X", "Z", "X"),
    3: ("X", "Y", "Z"),
}


def _rotation(name: GateName, target: Qubit, angle: fmpq) -> Gate:
    return Gate(name, target, to_float(nearest_double(angle)))


def _times_power_of_i(power: int, qubit: Qubit) -> list[Gate]:
    return [Gate(name, qubit) for name in _POWERS_OF_I[power % 4]]


def _flip_in_block(qubit: Qubit, ancillas: Sequence[Qubit]) -> Gate:
    return Gate("X", qubit, controls=tuple((ancilla, 0) for ancilla in ancillas))


def _rotations(phases: Sequence[fmpq], convention: str, signal: Qubit) -> list[list[Gate]]:
    """Gates for each e^(i p Z) of the same circuit in the convention reflection, up to the product's U00."""
    count = len(phases)
    own = to_wx(phases, convention, quarter=fmpq(0))
    quarters = to_wx([fmpq(0)] * count, convention, quarter=fmpq(1))
    shifts = [
        int(k) - j for k, j in zip(quarters, PHASE_CONVENTIONS["reflection"].shifts(count - 1), strict=True)
    ]
    if count > 1:  # U00 depends on the two ends only through their sum, and then every shift is even
        shifts[0] += shifts.pop()
        shifts.append(0)
    right_angles = [shift // 2 for shift in shifts]
    steps = [[_rotation("RZ", signal, -2 * phase)] for phase in own]
    for step, turns in zip(steps, right_angles, strict=True):  # e^(i pi Z/2) is i Z
        if turns % 2:
            step.append(Gate("Z", signal))
    steps[0] += _times_power_of_i(sum(right_angles), signal)
    return steps


def phase_gates(
    lists: Sequence[Sequence[fmpq]], convention: str, ancillas: Sequence[Qubit], added: Sequence[Qubit]
) -> Iterator[Gate]:
    """The block is the mean, over one list or two, of the real polynomial that a list realises.

    The first added qubit is flipped inside the block, so a rotation of it is a phase about the block's
    projector. It is in the state |+>, whose two halves see opposite phases, and their mean is the real part.
    With two lists, a second qubit in that state chooses between them. The first phase is applied first,
    which transposes the product and so keeps U00.
    """
    signal, *select = added
    choices: list[Controls] = [tuple((qubit, state) for qubit in select) for state in range(len(lists))]
    rotations = [_rotations(phases, convention, signal) for phases in lists]
    longest = max(range(len(lists)), key=lambda index: len(lists[index]))
    degree = len(lists[longest]) - 1
    hadamards = [Gate("H", qubit) for qubit in added]
    flip_in_block = _flip_in_block(signal, ancillas)
    yield from hadamards
    for k in range(degree + 1):
        if k:
            # Once the shorter list has ended, the calls cancel in pairs, and it must miss the odd one out.
            yield Gate("call" if k % 2 else "inverse", controls=choices[longest] if k == degree else ())
        flip = flip_in_block if 0 < k < degree else Gate("X", signal)  # at either end the ancillas are 0
        yield flip
        for steps, controls in zip(rotations, choices, strict=True):
            if k < len(steps):
                yield from (gate._replace(controls=controls) for gate in steps[k])
        yield flip
    yield from hadamards


def _factors(angles: GqspAngles, convention: str, signal: Qubit) -> list[list[Gate]]:
    """Gates for each factor of the product, in the order of time, with the roles of 0 and 1 exchanged."""
    pairs = list(zip(angles.theta, angles.phi, strict=True))
    if ANGLE_CONVENTIONS[convention].factors == "B":
        factors = [
            [_rotation("RZ", signal, 2 * theta), _rotation("RX", signal, -2 * phi)]
            for theta, phi in reversed(pairs)
        ]
        factors[-1].append(_rotation("RZ", signal, 2 * angles.lambda_))
        return factors
    # Exchanged, M is -P(phi) Z RY(2 theta).
    factors = [
        [_rotation("RY", signal, 2 * theta), Gate("Z", signal), _rotation("P", signal, phi)]
        for theta, phi in pairs
    ]
    factors[0][:0] = [*_times_power_of_i(2 * len(pairs), signal), _rotation("P", signal, angles.lambda_)]
    return factors


def angle_gates(
    angles: GqspAngles, convention: str, backward_steps: int, ancillas: Sequence[Qubit], signal: Qubit
) -> Iterator[Gate]:
    """The block is that of U00/z^backward_steps, at the walk: the encoding, and a reflection in its block.

    A step forwards is diag(1, z) on the signal qubit. A step backwards is diag(1/z, 1), which is the same
    divided by z, so a negative power costs no further call.
    """
    flip, hadamard = Gate("X", signal), Gate("H", signal)
    forwards, backwards = [Gate("call", controls=((signal, 1),))], [Gate("inverse", controls=((signal, 0),))]
    if ancillas:  # if the signal qubit is 1, change the sign outside the block
        reflection = [hadamard, _flip_in_block(signal, ancillas), hadamard, Gate("Z", signal)]
        forwards = [*forwards, *reflection]
        backwards = [flip, *reflection, flip, *backwards]
    first, *others = _factors(angles, convention, signal)
    # If even the highest power is negative, some steps backwards are left over. The qubit is still 0 here.
    yield from backwards * max(backward_steps - len(others), 0)
    yield flip
    yield from first
    for k, factor in enumerate(others):
        yield from backwards if k < backward_steps else forwards
        yield from factor
    yield flip
