"""Descent over Fejer's form |c(e^(i theta))|^2, which is nonnegative whatever the real coefficients c."""

import numpy as np
from flint import acb, arb, arb_poly, ctx, fmpq, fmpq_poly

from ...kernel.arithmetic.chebyshev import from_palindrome, reverse, to_palindrome
from ...kernel.arithmetic.numbers import floor_log10, power_of_ten
from ...kernel.arithmetic.poly import Poly, pack
from ...kernel.limits import afford, within
from ...kernel.progress import track
from ...numeric.blas import one_blas_thread
from ...numeric.rationals import round_to, to_float, to_rational
from ...numeric.sampling import Vector
from ..approximant import Approximant, with_error
from ..problem import Problem, rational_midpoint
from .direct import root_interpolant

_POWERS = (1, 2, 4, 8, 16)  # least squares of these powers of the error approach its maximum
_EVALUATIONS = 40  # for each power
_LARGEST_RATIO = 1e6  # of an error to the level, so that its powers stay within the range of doubles
_DOUBLE_DIGITS = 16


def fejer_form(c: fmpq_poly) -> fmpq_poly:
    """The Chebyshev series of |c(e^(i theta))|^2 in cos(theta), for real c."""
    while c and not c[0]:
        c = c.right_shift(1)
    return from_palindrome(c * reverse(c, c.degree())) if c else c


def fejer(problem: Problem, degree: int, digits: int, seed: int | None = None) -> Approximant:
    """Descend from the squared root, or with a `seed` from a random start. Never worse than that start."""
    within("search", degree, "the number of coefficients to optimise")
    afford(degree, 3 * degree, "the descent")
    random = np.random.default_rng(seed or 0)
    if seed is None:
        start = to_palindrome(root_interpolant(problem, degree, digits)[0].terms)
    else:
        height = rational_midpoint(arb(problem.size * problem.least_inverse_weight / (degree + 1)).sqrt())
        draws = random.normal(0, 0.5, degree + 1)
        start = pack(round_to(to_rational(c), fmpq(1, 1000)) * height for c in draws)
    first = with_error(problem, Approximant(Poly(fejer_form(start), problem.hull), problem.size), digits)
    error = first.error
    if not error:
        return first
    moved = start + _descent(problem, start, degree, error, random)
    second = with_error(problem, Approximant(Poly(fejer_form(moved), problem.hull), error), digits)
    return min(first, second, key=lambda approximant: approximant.error)


@one_blas_thread("scipy.linalg")
def _descent(
    problem: Problem, start: fmpq_poly, degree: int, error: fmpq, random: np.random.Generator
) -> fmpq_poly:
    """A change to c that lowers ever higher norms of the error. Doubles hold only the scaled change."""
    from scipy.optimize import least_squares

    count = 4 * degree + 32
    with ctx.workprec(96 + 2 * degree + max(0, -4 * floor_log10(error / problem.size))):
        height = arb(problem.size * problem.least_inverse_weight).sqrt()
        unit = error * problem.least_inverse_weight / height
        c = arb_poly([arb(term) for term in start.coeffs()])
        rows = []
        for j in range(count + 1):
            z = acb(arb(fmpq(j, count))).exp_pi_i()
            x = problem.hull.centre + problem.hull.radius * z.real
            h = c(z)
            weight = problem.weight(x)
            residual = (h.real * h.real + h.imag * h.imag - problem.target(x)) * weight / error
            rows.append((float(residual), complex(h / height), float(weight * problem.least_inverse_weight)))
    first_residuals, values, weights = map(np.array, zip(*rows, strict=True))
    waves = np.exp(1j * np.outer(np.arange(count + 1) * np.pi / count, np.arange(degree + 1)))
    ratio = to_float(error / problem.size)

    def residuals(v: Vector) -> Vector:
        change = waves @ v
        return np.asarray(first_residuals + weights * (np.conj(2 * values + ratio * change) * change).real)

    def slopes(v: Vector) -> Vector:
        return np.asarray(
            2 * weights[:, None] * (np.conj(values + ratio * (waves @ v))[:, None] * waves).real
        )

    def powers(v: Vector, power: int, level: float) -> Vector:
        scaled = np.clip(residuals(v) / level, -_LARGEST_RATIO, _LARGEST_RATIO)
        return np.asarray(np.abs(scaled) ** (power - 1) * scaled)

    def jacobian(v: Vector, power: int, level: float) -> Vector:
        return np.asarray((power / level * np.abs(residuals(v) / level) ** (power - 1))[:, None] * slopes(v))

    # A symmetric c stays symmetric under descent, and gives only perfect squares: the noise breaks that.
    best = v = random.normal(0, 0.01 / (degree + 1), degree + 1)
    for power in track(_POWERS, "descending"):
        level = np.abs(residuals(v)).max() or 1.0
        v = least_squares(powers, v, jacobian, max_nfev=_EVALUATIONS, args=(power, level)).x
        best = min(best, v, key=lambda v: np.abs(residuals(v)).max())
    scale = rational_midpoint(unit)
    last_digit = power_of_ten(floor_log10(scale) - _DOUBLE_DIGITS)
    return pack(round_to(to_rational(term) * scale, last_digit) for term in best)
