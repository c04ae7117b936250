"""Near-minimax approximation from one eigenvector, with a weight or without.

After Darlington, "Analytical approximations to approximations in the Chebyshev sense". The weighted error
is made the real part of a function of constant modulus, but for a few dropped terms.
"""

from collections.abc import Sequence

import numpy as np
from flint import arb, arb_mat, arb_poly, arb_series, ctx

from ...kernel.arithmetic.numbers import power_of_ten
from ...kernel.targets.models import ONE
from ...kernel.targets.values import series_length
from ...numeric.rationals import round_nearest
from ...numeric.sampling import Vector
from ..approximant import Approximant
from ..problem import Problem, rational_midpoint
from ..series import chebyshev_series, resolve, rounded_series

LONGEST_TAIL = 512  # terms; the eigenproblem is cubic in their number
_DOUBLE_DIGITS = 8  # of an eigenvector that doubles are sure to get, and that each Newton step adds
_TIE = 1e-12  # by which a positive eigenvalue is preferred to its negative
_SAME = 1e-11  # eigenvalues this close count as one, with several eigenvectors
_NOT_ZERO = 1e-20


def weight_factor(problem: Problem, digits: int) -> arb_poly:
    """The power series e(z) with no zero in the disc and |e| = W on the circle."""
    if problem.weight is ONE:
        return arb_poly([1])
    unit = power_of_ten(-digits - 6)  # the terms that are dropped add up
    logarithm, _ = chebyshev_series(lambda x: problem.weight(x).log(), problem.hull, 0, unit, LONGEST_TAIL)
    length = min(4 * len(logarithm) + 8, LONGEST_TAIL)  # the exponential's terms fall more slowly
    with series_length(length):
        return arb_poly([c.mid() for c in arb_series(logarithm, prec=length).exp().coeffs()])


def dominant_pair(tail: Sequence[arb], factor: arb_poly, digits: int) -> tuple[arb, list[arb]]:
    """The dominant eigenvalue of the weighted tail's Hankel matrix, and an eigenvector with u_0 != 0."""
    count = len(tail)
    product = arb_poly(list(tail[::-1])) * factor
    entries = [product[count - 1 - j].mid() for j in range(count)]
    scale = max(abs(c).mid() for c in entries)
    entries = [(c / scale).mid() for c in entries] + [arb(0)] * count
    hankel = np.array([float(c) for c in entries])[np.add.outer(range(count), range(count))]
    values, vectors = np.linalg.eigh(hankel)
    dominant = max(values[-1], values[0], key=lambda value: abs(value) + _TIE * value)
    same = np.abs(values - dominant) < _SAME
    # Of all the eigenvectors, the projection of (1, 0, ..., 0) has the largest first entry.
    start = vectors[:, same] @ vectors[0, same]
    if abs(start[0]) <= _NOT_ZERO:
        start = vectors[:, same][:, 0]
    value, u = arb(float(dominant)), arb_mat(count, 1, start.tolist())
    if digits > _DOUBLE_DIGITS:
        matrix = arb_mat([entries[i : i + count] for i in range(count)])
        inverse = (vectors[:, ~same] / (values[~same] - dominant)) @ vectors[:, ~same].T
        for _ in range(digits // _DOUBLE_DIGITS + 1):
            value, u = _newton_step(matrix, inverse, u)
    return value * scale, u.entries()


def _newton_step(matrix: arb_mat, inverse: Vector, u: arb_mat) -> tuple[arb, arb_mat]:
    """Rayleigh's quotient and a better eigenvector. `inverse` is that of the shifted matrix, in doubles."""
    image = matrix * u
    value = ((u.transpose() * image)[0, 0] / (u.transpose() * u)[0, 0]).mid()
    residual = (image - u * value).entries()
    size = rational_midpoint(max(abs(c).mid() for c in residual))
    if not size:
        return value, u
    step = inverse @ np.array([float(c / size) for c in residual])
    return value, (u - arb_mat(len(step), 1, step.tolist()) * arb(size)).mid()


def _continued_backwards(tail: Sequence[arb], recurrence: Sequence[arb], count: int) -> list[arb]:
    """The `count` terms before the tail that the recurrence gives, the nearest first."""
    terms = list(tail)
    for _ in range(count):
        total = sum((a * b for a, b in zip(recurrence[1:], terms, strict=False)), arb(0))
        terms.insert(0, (-total / recurrence[0]).mid())
    return terms[:count][::-1]


def darlington(problem: Problem, degree: int, digits: int) -> Approximant:
    """The Chebyshev series cut at the degree, less what makes its tail a function of constant modulus."""
    size, bits, unit = resolve(problem, problem.target, degree, digits)
    with ctx.workprec(bits):
        series, _ = chebyshev_series(problem.target, problem.hull, degree, unit, 2 * (degree + LONGEST_TAIL))
        head, tail = series[: degree + 1], series[degree + 1 :][:LONGEST_TAIL]
        value = arb(0)
        if tail:
            factor = weight_factor(problem, digits)
            value, vector = dominant_pair(tail, factor, digits)
            recurrence = [c.mid() for c in (arb_poly(vector) * factor).coeffs()]
            if not recurrence[0].is_zero():
                for steps, term in enumerate(_continued_backwards(tail, recurrence, 2 * degree + 1)):
                    head[abs(degree - steps)] -= term
        p = rounded_series(head, problem.hull, unit)
        eigenvalue = abs(rational_midpoint(value))
    expected = eigenvalue or size / problem.least_inverse_weight
    return Approximant(p, expected, eigenvalue=round_nearest(eigenvalue, digits + 2))
