"""Three ways to a nonnegative approximation: Jackson's damping, a squared root, and Fejer's form."""

import numpy as np
from flint import acb, arb, arb_poly, ctx, fmpq, fmpq_poly

from ..core.chebyshev import from_palindrome, l1_norm, reverse, to_palindrome
from ..core.document import encode_polynomial
from ..core.functions import sqrt
from ..core.limits import within
from ..core.numbers import floor_log10, power_of_ten, round_to, to_float, to_rational
from ..core.polynomial import Polynomial, on_span, pack, series_of
from ..core.progress import track
from .problem import Problem, short
from .series import interpolant, resolve, rounded_series
from .solution import Solution, with_error
from .spaces import Space


def jackson_weights(degree: int) -> list[int]:
    """The autocorrelation of the triangle max(n - |j|, 0), where degree = 2n - 2, at the lags 0..degree."""
    n = degree // 2 + 1
    return [
        (4 * n**3 - 6 * n * k**2 + 3 * k**3 + 2 * n - 3 * k) // 6
        if k <= n
        else ((2 * n - k) ** 3 - (2 * n - k)) // 6
        for k in range(degree + 1)
    ]


def jackson(problem: Problem, degree: int, digits: int) -> Solution:
    """At nodes of the first kind, the damped interpolant is a sum of nonnegative kernels."""
    weights, expected = jackson_weights(degree), problem.size / (degree + 1) ** 2
    amount = expected * problem.least_room * power_of_ten(-digits - 4)
    with ctx.workprec(4 * digits + 8 * degree.bit_length() + 96):
        series = interpolant(problem.target, problem.hull, degree, "first")
        damped = [c * fmpq(weight, weights[0]) for c, weight in zip(series, weights, strict=True)]
    p = rounded_series(damped, problem.hull, power_of_ten(floor_log10(amount / (degree + 1)) - 1))
    return Solution(Space(problem, degree).settled(p, amount), expected)


def _root(problem: Problem, degree: int, digits: int) -> tuple[Polynomial, fmpq]:
    """The interpolant of the target's square root, and about the error of its square."""

    def root(x: arb) -> arb:
        return sqrt(problem.target(x).nonnegative_part())  # type: ignore[no-any-return]

    tail, bits, unit = resolve(problem, root, degree // 2, digits)
    with ctx.workprec(bits):
        q = rounded_series(interpolant(root, problem.hull, degree // 2), problem.hull, unit)
    return q, tail * (l1_norm(series_of(q)) + tail) / problem.least_room


def square_root(problem: Problem, degree: int, digits: int) -> Solution:
    q, expected = _root(problem, degree, digits)
    proof = {
        "method": "squares",
        "unfolded": False,
        "terms": [{"weight": "1", "polynomial": encode_polynomial(q)}],
    }
    return Solution(q * q, expected, {"proof": {"member": [proof]}})


def fejer_form(c: fmpq_poly) -> fmpq_poly:
    """The Chebyshev series of |c(e^(i theta))|^2 in cos(theta), for real c."""
    while c and not c[0]:
        c = c.right_shift(1)
    return from_palindrome(c * reverse(c, c.degree())) if c else c


def fejer(problem: Problem, degree: int, digits: int, seed: int | None = None) -> Solution:
    """Descend from the squared root, or with a `seed` from a random start. Never worse than that start."""
    within("search", degree, "the number of coefficients to optimise")
    random = np.random.default_rng(seed or 0)
    if seed is None:
        start = to_palindrome(series_of(_root(problem, degree, digits)[0]))
    else:
        height = short(arb(problem.size * problem.least_room / (degree + 1)).sqrt())
        start = pack(
            round_to(to_rational(c), fmpq(1, 1000)) * height for c in random.normal(0, 0.5, degree + 1)
        )
    first = with_error(problem, Solution(on_span(fejer_form(start), problem.hull), problem.size), digits)
    if not (error := first.error):
        return first
    moved = start + _descent(problem, start, degree, error, random)
    second = with_error(problem, Solution(on_span(fejer_form(moved), problem.hull), error), digits)
    return min(first, second, key=lambda solution: solution.error)


def _descent(
    problem: Problem, start: fmpq_poly, degree: int, error: fmpq, random: np.random.Generator
) -> fmpq_poly:
    """A change to c that lowers ever higher norms of the error. Doubles hold only the scaled change."""
    from scipy.optimize import least_squares

    count = 4 * degree + 32
    with ctx.workprec(96 + 2 * degree + max(0, -4 * floor_log10(error / problem.size))):
        height = arb(problem.size * problem.least_room).sqrt()
        unit, c = error * problem.least_room / height, arb_poly([arb(term) for term in start.coeffs()])
        rows = []
        for j in range(count + 1):
            z = acb(arb(fmpq(j, count))).exp_pi_i()
            x, h = problem.hull.centre + problem.hull.radius * z.real, c(z)
            weight = problem.weight(x)
            miss = (h.real * h.real + h.imag * h.imag - problem.target(x)) * weight / error
            rows.append((float(miss), complex(h / height), float(weight * problem.least_room)))
    misses, values, weights = map(np.array, zip(*rows, strict=True))
    waves = np.exp(1j * np.outer(np.arange(count + 1) * np.pi / count, np.arange(degree + 1)))
    ratio = to_float(error / problem.size)

    def residuals(v: "np.typing.NDArray[np.float64]") -> "np.typing.NDArray[np.float64]":
        change = waves @ v
        return np.asarray(misses + weights * (np.conj(2 * values + ratio * change) * change).real)

    def slopes(v: "np.typing.NDArray[np.float64]") -> "np.typing.NDArray[np.float64]":
        return np.asarray(
            2 * weights[:, None] * (np.conj(values + ratio * (waves @ v))[:, None] * waves).real
        )

    # A symmetric c stays symmetric under descent, and gives only perfect squares: the noise breaks that.
    v = random.normal(0, 0.01 / (degree + 1), degree + 1)
    best = v
    for power in track((1, 2, 4, 8, 16), "descending"):
        level = np.abs(residuals(v)).max() or 1.0
        v = least_squares(
            lambda v, power=power, level=level: (
                np.abs(r := np.clip(residuals(v) / level, -1e6, 1e6)) ** (power - 1) * r
            ),
            v,
            lambda v, power=power, level=level: (
                (power / level * np.abs(residuals(v) / level) ** (power - 1))[:, None] * slopes(v)
            ),
            max_nfev=40,
        ).x
        best = min(best, v, key=lambda v: np.abs(residuals(v)).max())
    scale = short(unit)
    return pack(round_to(to_rational(term) * scale, power_of_ten(floor_log10(scale) - 16)) for term in best)
