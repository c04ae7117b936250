"""The blog post "Non-negative polynomial approximation": its constructions, its bounds, and its misprints."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import sympy
from flint import arb, ctx, fmpq, fmpq_poly

import symqsp
from symqsp.approximation.nonnegative.direct import jackson_weights
from symqsp.approximation.nonnegative.fejer import fejer_form

from .statements import Scope, Strength, hold, statement
from .tools import ball, bounds, nonnegative, vanishes

n, k, j, z = sympy.symbols("n k j z")
BELL = "exp(-100 x^2)"


@statement("Jackson's coefficients in closed form", Strength.ALL, cubic=2)
def jackson_coefficients(scope: Scope, cubic: int = 3) -> str:
    # The autocorrelation of max(n - |j|, 0), summed between the kinks by Faulhaber's formulas.
    across = (n + j) * (n - j - k)
    pieces = [((n + j) * (n + j + k), -n, -k), (across, 1 - k, 0), ((n - j) * (n - j - k), 1, n - k)]
    near = (4 * n**3 - 6 * n * k**2 + cubic * k**3 + 2 * n - 3 * k) / 6
    hold(vanishes(sum(sympy.summation(f, (j, a, b)) for f, a, b in pieces) - near), "the lags up to n")
    hold(
        vanishes(sympy.summation(across, (j, -n, n - k)) - ((2 * n - k) ** 3 - (2 * n - k)) / 6),
        "the lags from n",
    )
    return "with n and the lag symbolic"


@statement("Jackson's kernel is nonnegative", Strength.INSTANCES, factor=3)
def jackson_kernel(scope: Scope, factor: int = 2) -> str:
    for degree in range(0, 40 * scope.depth + 1, 2):
        first, *rest = weights = jackson_weights(degree)
        hold((fmpq_poly([1] * (degree // 2 + 1)) ** 4).coeffs()[degree:] == weights, "it is a fourth power")
        hold(
            nonnegative(symqsp.Polynomial([first, *(factor * w for w in rest)], "chebyshev"), "-1:1"),
            "and so >= 0",
        )
    return f"every even degree up to {40 * scope.depth}; so first-kind nodes keep the sign"


@statement("Damping the second-kind interpolant keeps the sign", Strength.REFUTED, last=1)
def second_kind_nodes(scope: Scope, last: Fraction = Fraction(1, 2)) -> str:
    interpolant = [Fraction(1, 8), *[Fraction(1, 4)] * 3, Fraction(last, 4)]  # of the samples 1, 0, 0, 0, 0
    damped = symqsp.Polynomial(
        [c * w / 19 for c, w in zip(interpolant, jackson_weights(4), strict=True)], "chebyshev"
    )
    hold(damped("-1/4") == Fraction(-15, 4864), "the exact case is negative")
    bell = symqsp.approx(BELL, "any", degree=12, method="interpolate", digits=scope.digits).polynomial
    weights = jackson_weights(12)
    damped = symqsp.Polynomial(
        [c * w / weights[0] for c, w in zip(bell.coefficients, weights, strict=True)], "chebyshev"
    )
    hold(Fraction("-3.12e-5") < damped("-0.8519") < Fraction("-3.1e-5"), "and so is the post's own example")
    return "p(-1/4) = -15/4864 at degree 4, and the bell dips to -3.1e-5 at degree 12. Use first-kind nodes"


@statement("Jackson's damping converges like 1/m", Strength.REFUTED, power=1)
def jackson_rate(scope: Scope, power: int = 2) -> str:
    for half in range(2, 50 * scope.depth):
        first, second, *_ = jackson_weights(2 * half - 2)
        hold(1 - Fraction(second, first) == Fraction(3, 2 * half**power + 1), "the damping of T_1")
    return "for f = 1 + x the error is 3/(2n^2 + 1) with n = m/2 + 1: the rate for smooth f is 1/m^2"


@statement("First-kind nodes have the denominator 2m", Strength.REFUTED, extra=2)
def node_formula(scope: Scope, extra: int = 0) -> str:
    hold(len({sympy.cos(sympy.pi * (2 * i + 1) / (4 + extra)) for i in range(3)}) < 3, "two nodes coincide")
    return "at m = 2 it gives -1/sqrt(2) twice. The denominator is 2m + 2"


def _squared_modulus(c: list[Any]) -> Any:
    return sum(a * z**i for i, a in enumerate(c)) * sum(sympy.conjugate(a) / z**i for i, a in enumerate(c))


def _lemma_series(c: list[Any], factor: int = 2) -> Any:
    """The sum of mu_j T_j((z + 1/z)/2)."""
    mu = [
        sympy.re(sum(a * sympy.conjugate(b) for a, b in zip(c, c[lag:], strict=False)))
        for lag in range(len(c))
    ]
    return mu[0] + sum(factor * m * (z**lag + z**-lag) / 2 for lag, m in enumerate(mu) if lag)


@statement("The Fejer lemma, for real c", Strength.INSTANCES, factor=1)
def fejer_lemma(scope: Scope, factor: int = 2) -> str:
    for degree in range(6 * scope.depth + 1):
        c = list(sympy.symbols(f"c:{degree + 1}", real=True))
        hold(vanishes(_squared_modulus(c) - _lemma_series(c, factor)), f"the identity at degree {degree}")
    hold(fejer_form(fmpq_poly([1, 2, 3])) == fmpq_poly([14, 8 * factor, 3 * factor]), "the package uses it")
    return f"all c at once, as symbols, for each degree up to {6 * scope.depth}"


@statement("The Fejer lemma, for complex c", Strength.REFUTED, top=1)
def complex_fejer(scope: Scope, top: Any = sympy.I) -> str:
    hold(not vanishes(_squared_modulus([0, 1, top]) - _lemma_series([0, 1, top])), "the two sides differ")
    return "c = (0, 1, i) gives 2 - 2 sin y, not 2. The lemma gives the even part, which is still >= 0"


@statement("The Fejer objective compares with f(y)", Strength.REFUTED, argument=sympy.cos)
def fejer_objective(scope: Scope, argument: Any = sympy.Id) -> str:
    exact = _squared_modulus([sympy.S.Half, 0, sympy.S.Half])  # x^2 itself
    hold(exact.subs(z, 1) != argument(sympy.Integer(0)) ** 2, "the exact answer is penalised at y = 0")
    return "for f = x^2 the exact c would have error 1 at y = 0. Compare with f(cos y)"


def _bells(scope: Scope, class_: str, method: str) -> Iterator[tuple[arb, int, arb, arb]]:
    """(proved error, m, s, e) for the bell exp(-x^2/s^2), at the precision of the scope."""
    for s, degree in product((Fraction(1, 10), Fraction(1, 2), Fraction(2)), (10, 20, 40 * scope.depth)):
        error = bounds(symqsp.approx(f"exp(-(x/({s}))^2)", class_, degree=degree, method=method, digits=3))[1]
        for e in (Fraction(1, 20), Fraction(1, 4), Fraction(1), Fraction(4)):
            yield ball(error), degree, ball(s), ball(e)


@statement("The bound on the bell's interpolation error", Strength.INSTANCES, constant="1/100")
def interpolation_bound(scope: Scope, constant: str = "4") -> str:
    with ctx.workprec(4 * scope.digits):
        for error, m, s, e in _bells(scope, "any", "interpolate"):
            hold(error < arb(fmpq(constant)) * (1 + e) ** -m * (e * e / s / s).exp() / e, f"at m = {m}")
    return f"4 (1 + e)^-m exp(e^2/s^2)/e, for three widths s, four e, and m = 10, 20, {40 * scope.depth}"


def _root_bound(scope: Scope, constant: str) -> None:
    with ctx.workprec(4 * scope.digits):
        for error, m, s, e in _bells(scope, "nonnegative", "square-root"):
            d = arb(fmpq(constant)) * (1 + e) ** -(m // 2) * (e * e / s / s / 2).exp() / e
            hold(error < d * (2 + d), f"at m = {m}")


@statement("The bound on the squared root, with the factor 4", Strength.INSTANCES, constant="1/100")
def root_bound(scope: Scope, constant: str = "4") -> str:
    _root_bound(scope, constant)
    return "d (2 + d) with d = 4 (1 + e)^(-m/2) exp(e^2/2s^2)/e, on the same instances"


@statement("The bound on the squared root, as printed without it", Strength.EVIDENCE, constant="1/100")
def printed_root_bound(scope: Scope, constant: str = "1") -> str:
    _root_bound(scope, constant)
    return "it holds on the same instances, but does not follow from the theorem"


@statement("The ellipse theorem needs only a smooth f", Strength.REFUTED, radius="6/5")
def ellipse_theorem(scope: Scope, radius: str = "2") -> str:
    chi = Fraction(radius)
    largest = 1 / abs(25 * ((chi - 1 / chi) / 2) ** 2 - 1)  # on the ellipse, |x| is least at the top
    floor = bounds(symqsp.approx("1/(1 + 25x^2)", "any", degree=20))[0]
    hold(floor > 4 * largest * chi**-20 / (chi - 1), "no polynomial of degree 20 meets the bound")
    return "1/(1 + 25x^2) at chi = 2, m = 20: the bound is 2.9e-7, the best 9e-3. f must be analytic"


@statement("The squared root interpolates f at all m + 1 nodes", Strength.REFUTED, node=1)
def squared_root_nodes(scope: Scope, node: int = 0) -> str:
    hold(
        symqsp.approx("x^2", "nonnegative", degree=2, method="square-root").polynomial(node) != node**2,
        "p misses f",
    )
    return "f = x^2 at m = 2 gives p = 1. It matches at the root's m/2 + 1 nodes only"


@statement("The proof's bound 2 M chi^(-m/2)/(1 + chi) on the root", Strength.REFUTED, sign=-1)
def root_factor(scope: Scope, sign: int = 1) -> str:
    chi, root = fmpq(21, 20), symqsp.approx("exp(-50 x^2)", "any", degree=5, method="interpolate").polynomial
    largest = arb(50 * ((chi - 1 / chi) / 2) ** 2).exp()
    hold(ball(1 - root(0)) > 2 * largest * chi**-5 / (chi + sign), "the error at 0 is above it")
    return "s = 0.1, m = 10, chi = 1.05 gives 0.861 against 0.989. The factor is 4 chi^(-m/2)/(chi - 1)"


@statement("|a^2 - b^2| <= |a - b| max(a, b)", Strength.REFUTED, b=0)
def difference_of_squares(scope: Scope, b: Fraction = Fraction(1, 2)) -> str:
    hold(abs(1 - b * b) > abs(1 - b) * max(Fraction(1), b), "it fails at a = 1")
    return "a = 1, b = 1/2. The last factor is |a + b|"


@statement("Optimising gains little over the squared root", Strength.REFUTED, gain=2400)
def gain_of_optimising(scope: Scope, gain: int = 2370) -> str:
    squared = symqsp.approx(BELL, "nonnegative", degree=80, method="square-root").polynomial
    _, best = bounds(symqsp.approx(BELL, "nonnegative", degree=80))
    points = [Fraction(i, 1000) for i in range(200)]
    with ctx.workprec(4 * scope.digits):
        hold(
            any(abs(ball(squared(t)) - ball(-100 * t * t).exp()) > ball(gain * best) for t in points),
            "the gain",
        )
    return f"on the bell at degree 80 the best member is over {gain} times better"
