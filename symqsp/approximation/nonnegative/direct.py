"""Two direct ways to a nonnegative approximation: Jackson's damping, and a squared root."""

from flint import arb, ctx, fmpq

from ...kernel.arithmetic.chebyshev import l1_norm
from ...kernel.arithmetic.numbers import floor_log10, power_of_ten
from ...kernel.arithmetic.poly import Poly
from ...kernel.claims.membership import Member
from ...kernel.proofs.signs import BySquares, Square, SumOfSquares
from ...kernel.targets.functions import sqrt
from ..approximant import Approximant
from ..best.spaces import Space
from ..problem import Problem
from ..series import interpolant, resolve, rounded_series


def jackson_weights(degree: int) -> list[int]:
    """The autocorrelation of the triangle max(n - |j|, 0), where degree = 2n - 2, at the lags 0..degree."""
    n = degree // 2 + 1
    inner = [(4 * n**3 - 6 * n * k**2 + 3 * k**3 + 2 * n - 3 * k) // 6 for k in range(min(n, degree) + 1)]
    outer = [((2 * n - k) ** 3 - (2 * n - k)) // 6 for k in range(n + 1, degree + 1)]
    return inner + outer


def jackson(problem: Problem, degree: int, digits: int) -> Approximant:
    """At nodes of the first kind, the damped interpolant is a sum of nonnegative kernels."""
    weights = jackson_weights(degree)
    expected = problem.size / (degree + 1) ** 2  # the damping costs this much, however smooth the target
    # This covers the rounding, and moves no digit of the error.
    lift = expected * problem.least_inverse_weight * power_of_ten(-digits - 4)
    with ctx.workprec(4 * digits + 8 * degree.bit_length() + 96):
        series = interpolant(problem.target, problem.hull, degree, "first")
        damped = [c * fmpq(weight, weights[0]) for c, weight in zip(series, weights, strict=True)]
    p = rounded_series(damped, problem.hull, power_of_ten(floor_log10(lift / (degree + 1)) - 1))
    return Approximant(Space(problem, degree).settled(p, lift), expected)


def root_interpolant(problem: Problem, degree: int, digits: int) -> tuple[Poly, fmpq]:
    """The interpolant of the target's square root, and about the error of its square."""

    def root(x: arb) -> arb:
        return sqrt(problem.target(x).nonnegative_part())  # type: ignore[no-any-return]

    tail, bits, unit = resolve(problem, root, degree // 2, digits)
    with ctx.workprec(bits):
        q = rounded_series(interpolant(root, problem.hull, degree // 2), problem.hull, unit)
    return q, tail * (l1_norm(q.terms) + tail) / problem.least_inverse_weight


def square_root(problem: Problem, degree: int, digits: int) -> Approximant:
    """The square of the root's interpolant, which is its own proof of sign."""
    q, expected = root_interpolant(problem, degree, digits)
    p = q * q
    proof = BySquares(False, SumOfSquares([Square(fmpq(1), q)]))
    member = Member(problem.class_, p, [proof]) if problem.class_.is_rational else None
    return Approximant(p, expected, member=member)
