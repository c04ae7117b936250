"""A primal-dual interior-point method for many cones of dimension 3, in doubles. It decides nothing.

It minimises t over real vectors y, subject to |offsets + matrix y| <= radii + slopes t in each row, where the
offsets and the matrix are complex. This is Mehrotra's method with the scaling of Nesterov and Todd. Each cone
is turned so that its scaling is diagonal, which keeps the digits of a point that is near the cone's edge.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernel.progress import track
from ...numeric.sampling import Vector

Complexes = NDArray[np.complex128]

_MOST_STEPS = 60  # about three times as many as are usual
_TO_THE_EDGE = 0.98  # of the longest step that stays in the cones
_SHORTEST_STEP = 1e-3  # a shorter one shows that rounding has taken over
_BLOCK = 512  # rows that are turned at a time, so that no second copy of the matrix is made
_RIDGE = 1e-15  # of the Hessian's diagonal, which covers the rounding of its sums


class ConeProgramme(NamedTuple):
    matrix: Complexes
    offsets: Complexes
    radii: Vector
    slopes: Vector


class Solution(NamedTuple):
    """At the optimum, the real part of the sum of `weights` times each column of the matrix is 0."""

    y: Vector
    t: float
    weights: Complexes


class _Cones(NamedTuple):
    """A vector for each cone. It lies inside if its head exceeds the modulus of its tail."""

    head: Vector
    tail: Complexes

    def plus(self, other: "_Cones", factor: float = 1.0) -> "_Cones":
        return _Cones(self.head + factor * other.head, self.tail + factor * other.tail)

    def dot(self, other: "_Cones") -> Vector:
        return np.asarray(self.head * other.head + (self.tail.conj() * other.tail).real)

    def determinant(self) -> Vector:
        size = np.abs(self.tail)
        return np.asarray((self.head - size) * (self.head + size))

    def reflected(self) -> "_Cones":
        return _Cones(self.head, -self.tail)

    def times(self, other: "_Cones") -> "_Cones":
        """The Jordan product."""
        return _Cones(self.dot(other), self.head * other.tail + other.head * self.tail)

    def over(self, other: "_Cones") -> "_Cones":
        """The inverse of `times`."""
        head = self.dot(other.reflected()) / other.determinant()
        return _Cones(head, (self.tail - head * other.tail) / other.head)

    def longest_step(self, change: "_Cones") -> float:
        """After which some vector reaches the edge of its cone."""
        determinant = self.determinant()
        linear = change.dot(self.reflected()) / determinant
        quadratic = change.determinant() / determinant
        inverse = np.max(np.sqrt(np.maximum(linear**2 - quadratic, 0)) - linear)
        return float(1 / inverse) if inverse > 0 else np.inf


class _Scaling:
    """The symmetric map W with W duals = slacks/W. It stretches one edge of each cone."""

    def __init__(self, slacks: _Cones, duals: _Cones) -> None:
        slack_size, dual_size = np.sqrt(slacks.determinant()), np.sqrt(duals.determinant())
        tail = slacks.tail / slack_size - duals.tail / dual_size
        head = slacks.head / slack_size + duals.head / dual_size
        self.turn = np.where(tail == 0, 1, tail.conj() / np.abs(tail))
        self.size = np.sqrt(slack_size / dual_size)
        self.stretch = (head + np.abs(tail)) / np.sqrt(2 + 2 * slacks.dot(duals) / (slack_size * dual_size))

    def __call__(self, vectors: _Cones, power: int) -> _Cones:
        tail = vectors.tail * self.turn
        outer = (vectors.head + tail.real) * self.stretch**power / 2
        inner = (vectors.head - tail.real) / self.stretch**power / 2
        size = self.size**power
        return _Cones((outer + inner) * size, (outer - inner + 1j * tail.imag) * size / self.turn)


class _Newton:
    """The linear system of one step, which serves the predictor and the corrector."""

    def __init__(self, programme: ConeProgramme, scaling: _Scaling) -> None:
        from scipy.linalg import cho_factor
        from scipy.linalg.blas import dsyrk

        self._programme, self._scaling = programme, scaling
        matrix, slopes = programme.matrix, programme.slopes
        across = scaling.size**-2
        radial = across * (scaling.stretch**-2 + scaling.stretch**2) / 2
        coupling = across * (scaling.stretch**-2 - scaling.stretch**2) / 2
        count = matrix.shape[1]
        block = np.zeros((count, count), order="F")
        for start in range(0, len(matrix), _BLOCK):
            rows = slice(start, start + _BLOCK)
            turned = matrix[rows] * scaling.turn[rows, None]
            for part, weights in ((turned.real, radial), (turned.imag, across)):
                if part.any():  # in a real programme, half are 0
                    weighted = part * np.sqrt(weights[rows, None])
                    block = dsyrk(1.0, weighted.T, 1.0, block, overwrite_c=True)
        hessian = np.zeros((count + 1, count + 1), order="F")
        hessian[:count, :count] = block
        hessian[:count, count] = ((slopes * coupling * scaling.turn) @ matrix).real
        hessian[count, count] = radial @ slopes**2
        hessian[np.diag_indices(count + 1)] *= 1 + _RIDGE * count
        self._factor = cho_factor(hessian, overwrite_a=True, check_finite=False)

    def step(self, aim: _Cones, primal_rest: _Cones, dual_rest: Vector) -> tuple[Vector, _Cones, _Cones]:
        """The change of (y, t), and the scaled changes of the slacks and the duals, which add up to `aim`."""
        from scipy.linalg import cho_solve

        programme, scaling = self._programme, self._scaling
        change, slacks = np.zeros(len(dual_rest)), scaling(primal_rest, -1)
        for _ in range(2):  # the second pass is iterative refinement
            right = _adjoint(programme, scaling(aim.plus(slacks, -1), -1)) - dual_rest
            correction = cho_solve(self._factor, right, check_finite=False)
            change += correction
            slacks = slacks.plus(scaling(_applied(programme, correction), -1))
        return change, slacks, aim.plus(slacks, -1)


def _applied(programme: ConeProgramme, point: Vector) -> _Cones:
    return _Cones(programme.slopes * point[-1], programme.matrix @ point[:-1])


def _adjoint(programme: ConeProgramme, vectors: _Cones) -> Vector:
    return np.append((vectors.tail.conj() @ programme.matrix).real, vectors.head @ programme.slopes)


@np.errstate(all="ignore")  # a step that rounding has spoilt is not finite, and is not taken
def solve(programme: ConeProgramme, gap: float, enough: float) -> Solution:
    """Until t is within the relative `gap` of the least, or is below `enough`, or doubles can do no more.

    It starts at y = 0, and is quick if the rows are scaled so that the optimum moves each by about 1.
    """
    matrix, offsets, radii, slopes = programme
    constants, sizes = _Cones(radii, offsets), np.abs(offsets)
    objective = np.append(np.zeros(matrix.shape[1]), 1.0)
    point = objective * (1 + 1.5 * sizes[slopes > 0].max())
    slacks = _Cones(np.maximum(radii + slopes * point[-1], sizes + 1), offsets)
    duals = _Cones(np.ones(len(radii)), np.zeros_like(offsets)).over(slacks)
    share = duals.head @ slopes
    duals = _Cones(duals.head / share, duals.tail / share)
    infeasibility = 1.0  # each step shrinks what is left of both sets of equations by the same factor
    for _ in track(range(_MOST_STEPS), "solving the cone programme"):
        distance = slacks.dot(duals).sum()
        is_feasible = infeasibility < gap * min(point[-1], 1)
        is_inside = min(slacks.determinant().min(), duals.determinant().min()) > 0
        if not is_inside or (is_feasible and (distance < gap * point[-1] or point[-1] < enough)):
            break
        scaling = _Scaling(slacks, duals)
        try:
            newton = _Newton(programme, scaling)
        except np.linalg.LinAlgError:
            break
        scaled = scaling(duals, 1)
        rests = (
            constants.plus(_applied(programme, point)).plus(slacks, -1),
            objective - _adjoint(programme, duals),
        )

        _, to_slacks, to_duals = newton.step(_Cones(-scaled.head, -scaled.tail), *rests)
        length = min(1, scaled.longest_step(to_slacks), scaled.longest_step(to_duals))
        centre = _Cones(
            np.full(len(radii), (1 - length) ** 3 * distance / len(radii)), np.zeros_like(offsets)
        )
        aim = centre.plus(to_slacks.times(to_duals), -1).over(scaled).plus(scaled, -1)

        change, to_slacks, to_duals = newton.step(aim, *rests)
        length = min(1, _TO_THE_EDGE * min(scaled.longest_step(to_slacks), scaled.longest_step(to_duals)))
        if not (length > _SHORTEST_STEP and np.isfinite(change).all() and np.isfinite(to_duals.head).all()):
            break
        point = point + length * change
        slacks = slacks.plus(_applied(programme, change).plus(rests[0]), length)
        duals = duals.plus(scaling(to_duals, -1), length)
        infeasibility *= 1 - length
    return Solution(point[:-1], float(point[-1]), duals.tail.conj())
