"""Piecewise monotone interpolation: Lemma 2.5 of Sarkar and Yoder, who cite only its existence.

At a fixed degree the conditions are linear, so a linear programme proposes and exact arithmetic certifies.
"""

from collections.abc import Sequence
from itertools import count, pairwise

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_poly
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from ...kernel.arithmetic.intervals import UNIT, Interval
from ...kernel.arithmetic.poly import Poly, pack
from ...kernel.classes import at_least, at_most, closeness
from ...kernel.errors import Undecided
from ...kernel.progress import track
from ...messages import Message
from ...numeric.rationals import round_to, to_float, to_rational
from ...numeric.sampling import Vector
from ...positivity.membership import meets

Point = tuple[fmpq, fmpq]
_HIGHEST_DEGREE = 400  # past it the linear programme takes minutes
_LEAST_SAMPLES = 20  # on a stretch between two points
_SAMPLES = 8  # for each radian times the degree
_NEARNESS = 0.95  # of the distance allowed; the rest is for the peaks between the samples
_UNIT = fmpq(1, 10**12)  # the programme's coefficients have no more digits


def monotone_interpolant(points: Sequence[Point], near: tuple[Poly, fmpq] | None = None) -> Poly:
    """A polynomial through the points that is proved monotone between each two.

    With `near` = (p, d) it is also proved within d of p on [0, 1].
    """
    span = Interval(points[0][0], points[-1][0])
    parts = [(Interval(a, b), 1 if yb > ya else -1) for (a, ya), (b, yb) in pairwise(points)]
    turning_points = [left.upper for (left, was), (_, now) in pairwise(parts) if was != now]
    slopes = [(at_least if direction > 0 else at_most)(0, part) for part, direction in parts]
    degree = len(points) + len(turning_points) - 1
    for _ in track(count(), "interpolating monotonically"):
        basis = [Poly(fmpq_poly([1]).left_shift(k), span) for k in range(degree + 1)]
        rows = [[t(x) for t in basis] for x, _ in points]
        rows += [[t.derivative()(x) for t in basis] for x in turning_points]
        values = [y for _, y in points] + [fmpq(0)] * len(turning_points)
        if (guess := _proposal(rows, values, parts, turning_points, near)) is not None:
            q = Poly(pack(_nearest_solution(rows, values, guess)), span)
            is_monotone = meets(q.derivative(), slopes)
            if is_monotone and (near is None or meets(q - near[0], closeness(near[1], UNIT))):
                return q
        degree += 1 + degree // 5
        if degree > _HIGHEST_DEGREE:
            break
    raise Undecided(
        Message(
            "no monotone interpolant was found up to degree {}; allow a larger {--error}", _HIGHEST_DEGREE
        )
    )


def _nearest_solution(rows: list[list[fmpq]], values: list[fmpq], guess: list[fmpq]) -> list[fmpq]:
    """The least change to the guess that meets the equations exactly."""
    matrix, column = fmpq_mat(rows), fmpq_mat(len(guess), 1, guess)
    residual = fmpq_mat(len(values), 1, values) - matrix * column
    change = matrix.transpose() * (matrix * matrix.transpose()).solve(residual)
    return list((column + change).entries())


def _proposal(
    rows: list[list[fmpq]],
    values: list[fmpq],
    parts: list[tuple[Interval, int]],
    turning_points: list[fmpq],
    near: tuple[Poly, fmpq] | None,
) -> list[fmpq] | None:
    """Coefficients that keep the slope's sign on a grid by the widest margin, which is the last unknown."""
    from scipy.optimize import linprog

    degree, span = len(rows[0]) - 1, Interval(parts[0][0].lower, parts[-1][0].upper)

    def grid(part: Interval) -> Vector:
        first, last = (np.arccos(to_float(span.local(end))) for end in part)
        samples = _LEAST_SAMPLES + int(_SAMPLES * degree * (first - last))
        return np.asarray(np.cos(np.linspace(first, last, samples)))

    blocks: list[Vector] = []
    limits: list[ArrayLike] = []
    for part, direction in parts:
        t = grid(part)
        # The slope vanishes at a turning point, and so must its margin.
        distances = [degree * np.abs(t - to_float(span.local(x))) for x in turning_points]
        margin = np.min([np.ones_like(t), *distances], axis=0)
        slope = chebyshev.chebvander(t, degree - 1) @ chebyshev.chebder(np.eye(degree + 1))
        blocks.append(np.column_stack([-direction * slope, margin]))
        limits.append(np.zeros_like(t))
    if near is not None:
        t = grid(UNIT)
        series = [to_float(c) for c in near[0].on(UNIT).coefficients()]
        wanted = chebyshev.chebval(2 * (to_float(span.centre) + to_float(span.radius) * t) - 1, series)
        for side in (1, -1):
            blocks.append(np.column_stack([side * chebyshev.chebvander(t, degree), np.zeros_like(t)]))
            limits.append(side * wanted + _NEARNESS * to_float(near[1]))
    equations = [[*map(to_float, row), 0.0] for row in rows]
    found = linprog(
        [0] * (degree + 1) + [-1],
        np.vstack(blocks),
        np.concatenate(limits),
        equations,
        list(map(to_float, values)),
        bounds=(None, None),
    )
    if not found.success or found.x[-1] <= 0:
        return None
    return [round_to(to_rational(c), _UNIT) for c in found.x[:-1]]
