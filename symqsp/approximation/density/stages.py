"""The three stages in Sarkar and Yoder's proofs that P and Q are dense (Theorems 2.9 and 2.14).

Each stage proves its lemma's conclusions for the polynomial that it returns.
"""

from itertools import pairwise

from flint import ctx, fmpq, fmpq_poly, fmpz

from ...kernel.arithmetic.intervals import UNIT
from ...kernel.arithmetic.numbers import floor_log10, power_of_ten
from ...kernel.arithmetic.poly import Poly, pack
from ...kernel.classes import PolynomialClass
from ...kernel.limits import within
from ...numeric.rationals import round_to, to_float
from ...numeric.searching import first_true
from ...positivity.membership import is_member
from ..approximant import Approximant, with_error
from ..degrees import needed
from ..error_bounds import estimate_error
from ..problem import Problem, rational_midpoint
from .monotone import monotone_interpolant

# Shares of the goal. The correction is tiny in practice, so the first two stages get nearly all of it.
_BERNSTEIN_SHARE, _MONOTONE_SHARE, _CORRECTION_SHARE = fmpq(11, 20), fmpq(2, 5), fmpq(1, 25)
_STRICTLY = fmpq(99, 100)  # the lemmas ask for a strict inequality
_DIGITS = 2  # of an error that is only compared with its share


def bernstein(values: list[fmpq]) -> Poly:
    """The sum of values[k] C(n, k) x^k (1 - x)^(n - k), whose monomial coefficients are differences."""
    n, coefficients = len(values) - 1, []
    for k in range(n + 1):
        coefficients.append(fmpz.bin_uiui(n, k) * values[0])
        values = [b - a for a, b in pairwise(values)]
    return Poly(pack(coefficients)).on(UNIT)


def _extended(problem: Problem, x: fmpq) -> fmpq:
    """The target, joined by straight lines across the gaps and to the class's end values."""
    if x in UNIT:
        return x * problem.class_.ends.at_one
    if problem.holds(x):
        return rational_midpoint(problem.at(x)[0])
    ends = [*UNIT, *(end for part in problem.intervals for end in part)]
    a, b = max(end for end in ends if end < x), min(end for end in ends if end > x)
    return (_extended(problem, a) * (b - x) + _extended(problem, b) * (x - a)) / (b - a)


def bernstein_stage(problem: Problem, error: fmpq) -> Poly:
    """Lemmas 2.7 and 2.12: within `error` of the target, with the end values, strictly inside in between.

    Strictness holds because every inner Bernstein coefficient is kept strictly between 0 and 1.
    """
    unit, degree = power_of_ten(min(floor_log10(error), 0) - 2), 2
    while True:
        with ctx.workprec(64 + 2 * unit.height_bits()):
            inner = [round_to(_extended(problem, fmpq(k, degree)), unit) for k in range(1, degree)]
        strictly_inside = [max(unit, min(1 - unit, y)) for y in inner]
        p = bernstein([fmpq(0), *strictly_inside, fmpq(problem.class_.ends.at_one)])
        estimate = estimate_error(problem, p, _DIGITS, error)
        if estimate < error and with_error(problem, Approximant(p, error), _DIGITS).error < error:
            return p
        # By Voronovskaya's theorem the error falls no faster than 1/degree.
        needed(to_float(degree * estimate / error))
        degree = within("search", degree + 1 + degree // 3, "the degree of the Bernstein stage")


def monotone_stage(p: Poly, class_: PolynomialClass, error: fmpq) -> Poly:
    """Lemmas 2.8 and 2.13: within `error` of p on [0, 1], and on the right side of each bound on [-1, 2].

    The signs follow from monotonicity between knots whose values have them. The paper gets closeness from
    dense knots; here the knots are p's turning points, and closeness is imposed and proved directly.
    """
    count = 4 << p.degree.bit_length()
    samples = [(x, p(x)) for x in (fmpq(k, count) for k in range(count + 1))]
    samples = [samples[0], *(b for a, b in pairwise(samples) if a[1] != b[1])]
    rises = [b[1] > a[1] for a, b in pairwise(samples)]
    turning_points = [samples[k] for k in range(1, len(rises)) if rises[k - 1] != rises[k]]
    beyond = fmpq(2 if class_.ends.at_one else -1)
    knots = [(fmpq(-1), fmpq(-1)), samples[0], *turning_points, samples[-1], (fmpq(2), beyond)]
    return monotone_interpolant(knots, (p, error * _STRICTLY))


def correction(alpha: int, beta: int) -> Poly:
    """The r of Lemma 2.6: x^(2 alpha + 1) (1 - x)^beta."""
    return Poly((fmpq_poly([1, -1]) ** beta).left_shift(2 * alpha + 1))


def correction_stage(q: Poly, class_: PolynomialClass, error: fmpq) -> tuple[int, int] | None:
    """Small alpha and beta with q + r proved a member and r under `error` on [0, 1]; None if q is one."""
    if is_member(q, class_):
        return None

    def exponents(k: int) -> tuple[int, int]:
        alpha = within("search", k + 1, "the correction's alpha")
        return alpha, 2 * alpha + 1 - class_.ends.degree_parity

    def serves(k: int) -> bool:
        alpha, beta = exponents(k)
        r = correction(alpha, beta)
        top = fmpq(2 * alpha + 1, 2 * alpha + 1 + beta)  # where r is largest on [0, 1]
        return r(top) < error and is_member(q + r, class_)

    return exponents(first_true(serves, q.degree // 4))


def density(problem: Problem, goal: fmpq) -> Approximant:
    """A member within the goal of the target, by the three stages in turn."""
    allowed = goal * problem.least_inverse_weight
    p = bernstein_stage(problem, goal * _BERNSTEIN_SHARE)
    q = monotone_stage(p, problem.class_, allowed * _MONOTONE_SHARE).on(UNIT)
    note = f"the stages: Bernstein degree {p.degree}, monotone degree {q.degree}"
    if (exponents := correction_stage(q, problem.class_, allowed * _CORRECTION_SHARE)) is None:
        return Approximant(q, goal, notes=(f"{note}, no correction",))
    alpha, beta = exponents
    return Approximant(q + correction(alpha, beta), goal, notes=(f"{note}, alpha = {alpha}, beta = {beta}",))
