"""The blog post "Non-negative polynomial approximation": its constructions, its bounds, and its misprints."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any, Literal

import sympy
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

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
    for size in range(1, 9):
        printed = [
            sum((size - abs(i)) * (size - abs(i + lag)) for i in range(-size, size - lag + 1))
            for lag in range(2 * size - 1)
        ]
        hold(jackson_weights(2 * size - 2) == printed, "the package's weights are the post's sum")
    return "with n and the lag symbolic; the package's weights are compared up to degree 14"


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


@statement("Jackson's damping makes the post's interpolant nonnegative", Strength.REFUTED, last=1)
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
    return (
        "The post interpolates at nodes of the second kind. At degree 12, the damped interpolant of its own "
        "bell dips to -3.1e-5. At degree 4, the samples 1, 0, 0, 0, 0 give p(-1/4) = -15/4864. "
        "Nodes of the first kind keep the sign."
    )


@statement("Jackson's damping converges only like a power of 1/m", Strength.EVIDENCE, smooth=1, kink=2)
def jackson_rate(scope: Scope, smooth: int = 2, kink: int = 1) -> str:
    # The post says "reciprocal convergence" of its plot for the bell, and names no exponent.
    degrees = (8, 16, 32 * scope.depth)
    for m in degrees:
        for target, power, least, most in (("1 + x", smooth, 3, 6), ("abs(x)", kink, 1, 3)):
            found = symqsp.approx(target, "nonnegative", degree=m, method="jackson", digits=3)
            miss = found.polynomial(-1 if target == "1 + x" else 0)  # where the target is 0
            hold(least < miss * m**power and bounds(found)[1] * m**power < most, f"{target} at m = {m}")
    return f"the error is 3/m^2 to 6/m^2 for 1 + x, and 1/m to 3/m for abs(x), at m = 8, 16, {degrees[-1]}"


@statement("The first-kind nodes are cos(pi (2i + 1)/(2m)), i = 0..m", Strength.REFUTED, extra=2)
def node_formula(scope: Scope, extra: int = 0) -> str:
    hold(len({sympy.cos(sympy.pi * (2 * i + 1) / (4 + extra)) for i in range(3)}) < 3, "two nodes coincide")
    # T_3 vanishes at the three true nodes, so 1 + T_3 has the interpolant 1.
    found = symqsp.approx("1 + T_3(x)", "any", degree=2, method="interpolate", nodes="first").polynomial
    hold(all(abs(found(at) - 1) < 1e-8 for at in (-1, 0, 1)), "the package has the denominator 2m + 2")
    return (
        "At m = 2 the formula gives the node -1/sqrt(2) twice. "
        "The denominator must be 2m + 2, as it is in the post's code."
    )


def _squared_modulus(c: list[Any]) -> Any:
    return sum(a * z**i for i, a in enumerate(c)) * sum(sympy.conjugate(a) / z**i for i, a in enumerate(c))


def _lemma_series(c: list[Any], factor: int = 2) -> Any:
    """The sum of mu_j T_j((z + 1/z)/2)."""
    mu = [
        sympy.re(sympy.expand(sum(a * sympy.conjugate(b) for a, b in zip(c, c[lag:], strict=False))))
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


@statement("The Fejer lemma, for complex c", Strength.INSTANCES, mirror=z)
def complex_fejer(scope: Scope, mirror: Any = 1 / z) -> str:
    for degree in range(2 + scope.depth):
        real, imaginary = (sympy.symbols(f"{name}:{degree + 1}", real=True) for name in "ab")
        c = [a + sympy.I * b for a, b in zip(real, imaginary, strict=True)]
        form = _squared_modulus(c)
        hold(
            vanishes((form + form.subs(z, mirror)) / 2 - _lemma_series(c)),
            f"the even part at degree {degree}",
        )
    return (
        f"for all c up to degree {1 + scope.depth} the series is the even part of the form, "
        "and the post assumes that the form is p(cos y), which is even"
    )


@statement("Method 4: a real symmetric c gives a squared Chebyshev series", Strength.INSTANCES, factor=1)
def symmetric_fejer(scope: Scope, factor: int = 2) -> str:
    random = scope.seeded()
    for degree in range(1, 6 * scope.depth + 1):
        middle, *rest = (random.randint(1, 99) for _ in range(degree + 1))
        root = symqsp.Polynomial([middle, *(factor * c for c in rest)], "chebyshev")
        form = fejer_form(fmpq_poly([*rest[::-1], middle, *rest]))
        hold(symqsp.Polynomial(form.coeffs(), "chebyshev") == root * root, f"the square at m = {degree}")
    return f"a seeded c for each m up to {6 * scope.depth}"


def _bells(
    scope: Scope, class_: Literal["nonnegative", "any"], method: str
) -> Iterator[tuple[arb, int, arb, arb]]:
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


@statement("The ellipse theorem, stated for a smooth f", Strength.REFUTED, radius="6/5")
def ellipse_theorem(scope: Scope, radius: str = "2") -> str:
    chi = Fraction(radius)
    largest = 1 / abs(25 * ((chi - 1 / chi) / 2) ** 2 - 1)  # on the ellipse, |x| is least at the top
    floor = bounds(symqsp.approx("1/(1 + 25x^2)", "any", degree=20))[0]
    hold(Fraction("9e-3") < floor < Fraction("1e-2"), "the best error is as quoted")
    hold(floor > 4 * largest * chi**-20 / (chi - 1), "no polynomial of degree 20 meets the bound")
    return (
        "For 1/(1 + 25x^2) with chi = 2 and m = 20, the largest modulus on the ellipse gives the bound "
        "2.9e-7, but no polynomial of that degree has an error below 9e-3. The function must be analytic "
        "inside the ellipse. The post's bell is, so its corollary stands."
    )


@statement("The squared root interpolates f, at the root's m/2 + 1 nodes", Strength.INSTANCES, halved=1)
def squared_root_nodes(scope: Scope, halved: int = 2) -> str:
    degrees = range(2, 8 * scope.depth + 1, 2)
    for m in degrees:
        p = symqsp.approx("exp(-4 x^2)", "nonnegative", degree=m, method="square-root", digits=scope.digits)
        with ctx.workprec(8 * scope.digits + 4 * m):
            f, count = arb_poly([arb(c) for c in p.polynomial.to_flint().coeffs()]), m // halved
            for node in (arb(fmpq(i, count)).cos_pi() for i in range(count + 1)):
                hold(abs(f(node) - (-4 * node * node).exp()) * 10**scope.digits < 1, f"a node at m = {m}")
    return f"a bell, for m up to {degrees[-1]}, to {scope.digits} digits. The post names no nodes"


@statement("The proof's bound 2 M/(chi^(-m/2) (1 + chi)) on the root", Strength.INSTANCES, sign=1)
def root_factor(scope: Scope, sign: int = -1) -> str:
    for s, m in product((Fraction(1, 10), Fraction(1, 2)), (2, 10, 20 * scope.depth)):
        root = symqsp.approx(f"exp(-(x/({s}))^2/2)", "any", degree=m // 2, method="interpolate", digits=3)
        for chi in (Fraction(21, 20), Fraction(2)):
            with ctx.workprec(4 * scope.digits):
                largest = ball(((chi - 1 / chi) / (2 * s)) ** 2 / 2).exp()
                printed = 2 * largest / ball(chi ** (sign * m // 2) * (1 + chi))
                hold(ball(bounds(root)[1]) < printed, f"at s = {s}, m = {m}, chi = {chi}")
    return "it holds for two bells, but grows with m. The theorem gives 4 M chi^(-m/2)/(chi - 1)"


@statement("The proof's step |a^2 - b^2| <= |a - b| max(a, b)", Strength.REFUTED, last=sum)
def difference_of_squares(scope: Scope, last: Any = max) -> str:
    # As in the proof, a is the root of the bell and b is its interpolant. Here they are taken at 0.
    a, b = Fraction(1), symqsp.approx("exp(-x^2/2)", "any", degree=1, method="interpolate").polynomial(0)
    hold(abs(ball(b) - arb(-0.5).exp()) < 1e-8, "the interpolant is the constant exp(-1/2)")
    hold(abs(a * a - b * b) > abs(a - b) * last((a, b)), "the step fails")
    return (
        "Here a is the root of the bell and b is its interpolant. With sigma = 1, m = 2 and x = 0 they are "
        "1 and exp(-1/2), so the left side is 0.63 and the right side is 0.39. The last factor must be "
        "|a + b|, and the proof's next line still follows."
    )


def _gains(scope: Scope, degree: int, method: str, gain: Fraction) -> bool:
    """Whether the squared root misses the bell, at some point, by `gain` times the method's proved error."""
    squared = symqsp.approx(BELL, "nonnegative", degree=degree, method="square-root").polynomial
    _, error = bounds(symqsp.approx(BELL, "nonnegative", degree=degree, method=method))
    points = (Fraction(i, 1000) for i in range(200))
    with ctx.workprec(4 * scope.digits):
        return any(abs(ball(squared(t)) - ball(-100 * t * t).exp()) > ball(gain * error) for t in points)


@statement("Method 4: descent in Fejer's form beats the squared root", Strength.INSTANCES, gain=4)
def gain_of_optimising(scope: Scope, gain: int = 2) -> str:
    hold(_gains(scope, 20, "fejer", Fraction(gain)), "the gain")
    return (
        f"on the bell at degree 20 our descent is over {gain} times better. "
        "The minor gain that the post reports is that of its own optimiser, which is not run here"
    )


@statement(
    "The best nonnegative polynomial is far better than the squared root", Strength.INSTANCES, gain=2400
)
def gain_of_the_optimum(scope: Scope, gain: int = 2370) -> str:
    hold(_gains(scope, 80, "best", Fraction(gain)), "the gain")
    return f"over {gain} times, on the bell at degree 80. The post does not compute the optimum"
