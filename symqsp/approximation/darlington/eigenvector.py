"""Near-minimax approximation from one eigenvector, with a weight or without.

After Darlington, "Analytical approximations to approximations in the Chebyshev sense". The weighted error
is made the real part of a function of constant modulus, but for a few dropped terms.
"""

from collections.abc import Sequence

import numpy as np
from flint import arb, arb_mat, arb_poly, arb_series, ctx, fmpq

from ...kernel.arithmetic.numbers import power_of_ten
from ...kernel.targets.models import ONE
from ...kernel.targets.values import series_length
from ...numeric.rationals import round_nearest
from ..problem import Problem, short
from ..series import chebyshev_series, resolve, rounded_series
from ..solution import Solution

_LONGEST_TAIL = 512


def weight_factor(problem: Problem, digits: int) -> arb_poly:
    """The power series e(z) with no zero in the disc and |e| = W on the circle."""
    if problem.weight is ONE:
        return arb_poly([1])
    logarithm, _ = chebyshev_series(
        lambda x: problem.weight(x).log(), problem.hull, 0, power_of_ten(-digits - 6), _LONGEST_TAIL
    )
    with series_length(length := min(4 * len(logarithm) + 8, _LONGEST_TAIL)):
        return arb_poly([c.mid() for c in arb_series(logarithm, prec=length).exp().coeffs()])


def dominant_pair(tail: Sequence[arb], factor: arb_poly, digits: int) -> tuple[arb, list[arb]]:
    """The dominant eigenvalue of the weighted tail's Hankel matrix, and an eigenvector with u_0 != 0."""
    count = len(tail)
    product = arb_poly(list(tail[::-1])) * factor
    h = [product[count - 1 - j].mid() for j in range(count)]
    scale = max(abs(c).mid() for c in h)
    h = [(c / scale).mid() for c in h] + [arb(0)] * count
    values, vectors = np.linalg.eigh(
        np.array([float(c) for c in h])[np.add.outer(range(count), range(count))]
    )
    top = max(values[-1], values[0], key=lambda value: abs(value) + 1e-12 * value)
    same = np.abs(values - top) < 1e-11
    projection = vectors[:, same] @ vectors[0, same]
    u = arb_mat(
        count, 1, [float(c) for c in (projection if abs(projection[0]) > 1e-20 else vectors[:, same][:, 0])]
    )
    # Newton's method, with the inverse from doubles, gains about ten digits a step.
    inverse = (vectors[:, ~same] / (values[~same] - top)) @ vectors[:, ~same].T
    value = arb(float(top))
    matrix = arb_mat([h[i : i + count] for i in range(count)]) if digits > 8 else arb_mat(0, 0)
    for _ in range(digits // 8 + 1 if digits > 8 else 0):
        image = matrix * u
        value = ((u.transpose() * image)[0, 0] / (u.transpose() * u)[0, 0]).mid()
        residual = (image - u * value).entries()
        if size := short(max(abs(c).mid() for c in residual)):
            step = inverse @ np.array([float(c / size) for c in residual])
            u = (u - arb_mat(count, 1, [float(c) for c in step]) * arb(size)).mid()
    return value * scale, u.entries()


def darlington(problem: Problem, degree: int, digits: int) -> Solution:
    size, bits, unit = resolve(problem, problem.target, degree, digits)
    with ctx.workprec(bits):
        series, _ = chebyshev_series(problem.target, problem.hull, degree, unit, 2 * (degree + _LONGEST_TAIL))
        head, tail, value = series[: degree + 1], series[degree + 1 :][:_LONGEST_TAIL], arb(0)
        if tail:
            factor = weight_factor(problem, digits)
            value, vector = dominant_pair(tail, factor, digits)
            v = [c.mid() for c in (arb_poly(vector) * factor).coeffs()]
            extended = list(tail)
            for k in (
                range(degree, -degree - 1, -1) if not v[0].is_zero() else ()
            ):  # continue the tail backwards
                extended.insert(
                    0, (-sum((a * b for a, b in zip(v[1:], extended, strict=False)), arb(0)) / v[0]).mid()
                )
                head[abs(k)] -= extended[0]
        p, eigenvalue = rounded_series(head, problem.hull, unit), abs(short(value))
    expected = eigenvalue or size / problem.least_room
    return Solution(p, expected, eigenvalue=round_nearest(eigenvalue, digits + 2))


def tail_estimate(tail: Sequence[arb], factor: arb_poly, poles: int) -> fmpq:
    """The eigenvalue's modulus when the tail is replaced by the rational function that matches its start."""
    scale = max((abs(c).mid() for c in tail[: 4 * poles]), default=arb(0))
    if scale.is_zero():
        return fmpq(0)
    terms = np.array([float(c / scale) for c in tail[: 4 * poles]] + [0.0] * 4 * poles)[: 4 * poles]
    # An even or odd target leaves every other term 0.
    offset = next((k for k in (0, 1) if np.abs(terms[1 - k :: 2]).max() < 1e-12), None)
    known = list(terms[: 2 * poles] if offset is None else terms[offset::2])
    recurrence = np.linalg.lstsq(
        np.array([known[k : k + poles] for k in range(poles)]), known[poles:], rcond=1e-13
    )[0]
    if max(abs(np.roots([1, *-recurrence[::-1]])), default=0) < 1:
        while len(known) < _LONGEST_TAIL // 2 and np.abs(known[-poles:]).max() > 1e-13:
            known.append(recurrence @ known[-poles:])
    model = known if offset is None else [c * (k == offset) for c in known for k in (0, 1)]
    return abs(short(dominant_pair([scale * float(c) for c in model], factor, 8)[0]))
