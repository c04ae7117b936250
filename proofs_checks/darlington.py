"""Darlington, "Analytical approximations to approximations in the Chebyshev sense"."""

from itertools import pairwise
from typing import Any

import mpmath
import numpy as np
import sympy
from flint import arb, arb_series, ctx, fmpq

import symqsp
from symqsp.approximation.darlington.eigenvector import weight_factor
from symqsp.commands.targets import pose

from .statements import Scope, Strength, hold, statement
from .tools import bounds, has_nonnegative_coefficients, vanishes, x, y

z = sympy.Symbol("z")
ROOT = "sqrt(1 - x/1.025)"  # its branch point has g = 0.8
COSINE = "sqrt(1 - (sin(17 pi/36) x)^2)"
ANGLE = f"(360/pi) asin(sin(17 pi/36) x)/{COSINE}"
G = 0.8


@statement("Section III: both equal-ripple families stay within 1", Strength.INSTANCES, shift=1)
def ripple_identity(scope: Scope, shift: int = 0) -> str:
    a, b = sympy.symbols("a b")
    d, q = 1 + a * z + b * z * z, 1 + a * a + b * b + 2 * a * (1 + b) * x + 2 * b * (2 * x * x - 1)
    hold(vanishes(q.subs(x, (z + 1 / z) / 2) - d * d.subs(z, 1 / z)), "Q is d(z) d(1/z)")
    # Poles whose g are 1/2; -1/3 twice; and i/2 with -i/2.
    cases: list[tuple[list[Any], str, str]] = [
        (["5/4"], "-1/2", "0"),
        (["-5/3", "-5/3"], "2/3", "1/9"),
        ([(0, "3/4"), (0, "-3/4")], "0", "1/4"),
    ]
    for degree in range(2, 4 + 2 * scope.depth):
        for family, power in (("quotient", 2), ("root", 1)):
            terms = [(degree - j, c) for (j,), c in sympy.Poly(d**power, z).terms()]
            p: Any = sum(c * sympy.chebyshevt(abs(k + shift), x) for k, c in terms)
            s = sum(c * sympy.sign(k) * sympy.chebyshevu(abs(k) - 1, x) for k, c in terms if k)
            hold(sympy.expand(q**power - p * p - (1 - x * x) * s * s) == 0, "Q^power - P^2 = (1 - x^2) S^2")
            for poles, first, second in cases:
                at = {a: sympy.Rational(first), b: sympy.Rational(second)}
                for ours, wanted in zip(symqsp.equal_ripple(poles, degree, family), (p, q), strict=True):
                    hold(
                        sympy.expand(ours.to_sympy().as_expr() - wanted.subs(at)) == 0,
                        "the package gives them",
                    )
    return f"any two poles, as symbols, for n from 2 to {3 + 2 * scope.depth}; `equal_ripple` agrees"


@statement("Both families reach 1 and -1 in turn at n + 1 points", Strength.INSTANCES, spare=1)
def ripple_count(scope: Scope, spare: int = 0) -> str:
    pole_sets: list[list[Any]] = [["5/4"], ["-5/3", "-5/3"], [1 + 1j, 1 - 1j]]
    for degree in range(2, 4 + 3 * scope.depth):
        for poles in pole_sets:
            for family, power in (("quotient", 2), ("root", 1)):
                p, q = (f.to_sympy() for f in symqsp.equal_ripple(poles, degree, family, digits=6))
                room = q**power - p * p
                hold(room(-1) == room(1) == 0, "the bound is touched at both ends")
                inner = room.exquo(sympy.Poly(1 - x * x))
                # From left to right: which of the two has the root, and its multiplicity.
                order = [roots for _, roots in sympy.intervals([p, inner], inf=-1, sup=1)]
                hold(
                    order == [{0: 1}, {1: 2}] * (degree + spare - 1) + [{0: 1}],
                    "P changes sign once between each touch and the next",
                )
    return f"real, double and complex poles, for n from 2 to {3 + 3 * scope.depth}"


@statement("Section 4.4: the error is a modulated carrier, cut at -n", Strength.INSTANCES, cut=1)
def modulation(scope: Scope, cut: int = 0) -> str:
    half, third = sympy.Rational(1, 2), sympy.Rational(1, 3)
    for n in range(1, 3 + scope.depth):
        # 1/(5/4 - x) is 4/3 + (8/3) sum 2^-k T_k.
        head, first = (
            [4 * third, *(8 * third * half**k for k in range(1, n + 1))],
            8 * third * half ** (n + 1),
        )
        pole, swing = first / (1 - half * z), first / (1 - half**2) * (1 - half / z) / (1 - half * z)
        # The target, 1/W, the cut series, and then the tail and the signal over the carrier z^(n + 1).
        for target, room, series, tail, signal in (
            (
                f"3 T_{n + 1}(x) + 2 T_{n + 2}(x)",
                sympy.S.One,
                [0] * (n + 1),
                3 + 2 * z,
                4 * (2 + z) / (2 + 1 / z),
            ),
            ("1/(5/4 - x)", sympy.S.One, head, pole, swing),
            (
                "1/(5/4 - x)",
                (10 - 6 * x) / 9,
                head,
                pole,
                swing * ((1 - third / z) / (1 - third * half)) ** 2,
            ),
        ):
            size = sympy.cancel(signal * signal.subs(z, 1 / z) / room.subs(x, (z + 1 / z) / 2) ** 2)
            hold(size.is_number, "the signal's amplitude is a constant over the weight")
            lower = sympy.cancel((signal - tail).subs(z, 1 / z))
            poles = sympy.roots(sympy.denom(lower), z)
            hold(all(abs(r) > 1 for r in poles) and lower.subs(z, 0) == 0, "its upper sidebands are the tail")
            wanted = list(series)
            # The sideband j below the carrier has the frequency n + 1 - j.
            for j in range(1, 2 * n + 2 - cut):
                lower = sympy.cancel(lower.diff(z) / j)
                wanted[abs(n + 1 - j)] -= lower.subs(z, 0)
            weight = None if room == 1 else f"1/({room})"
            found = symqsp.approx(
                target, "any", degree=n, weight=weight, method="darlington", digits=scope.digits
            )
            miss = found.polynomial - symqsp.Polynomial([str(c) for c in wanted], "chebyshev")
            hold(
                sum(map(abs, miss.coefficients)) * 10**scope.digits < 1,
                "the lower sidebands correct the series",
            )
    return f"a finite tail, and a pole with and without a weight, for n up to {2 + scope.depth}"


@statement("Section 4.5: each factor of the weight gives a factor of D", Strength.INSTANCES, twice=1)
def weight_factors(scope: Scope, twice: int = 2) -> str:
    for first, second in (("1/2", "0"), ("-1/2", "1"), ("3/2", "-1/3")):
        problem = pose("x", "any", None, f"(1 - x/(5/4))^({first}) (1 + x/(5/3))^({second})")
        with ctx.workprec(8 * scope.digits):
            ours, wanted = weight_factor(problem, scope.digits), arb_series([1], prec=8)
            # The package's series is 1/D^2, and 1 - x/x0 is (1 - gz)(1 - g/z)/(1 + g^2).
            for g, power in ((fmpq(1, 2), first), (fmpq(-1, 3), second)):
                logarithm = twice * arb_series([1, arb(-g)], prec=8).log() - arb(1 + g * g).log()
                wanted *= (logarithm * arb(fmpq(power))).exp()
            hold(
                all(abs(ours[k] - wanted[k]) * 10**scope.digits < 1 for k in range(8)), "the two series agree"
            )
    return f"three products of two powers; eight terms of each series, to {scope.digits} digits"


@statement(
    "Section 4.5, [63]: the product form neglects only a term of second order", Strength.ALL, crossed=False
)
def product_form(scope: Scope, crossed: bool = True) -> str:
    f, f_bar, e, e_bar = sympy.symbols("f g d e")  # F and the error's half, at z and at 1/z
    under, over = (f_bar, f) if crossed else (f, f_bar)
    neglected = (f + e / under) * (f_bar + e_bar / over) - (f * f_bar + e + e_bar)
    hold(vanishes(neglected - e * e_bar / (f * f_bar)), "the factors multiply to the target plus the error")
    return "with both factors and the error symbolic. The package does not use this form"


def _optimum(scope: Scope, target: str, weight: str | None, degree: int, method: str = "best") -> float:
    digits = scope.digits // 3 + 1  # the figures that it is compared with have five
    floor, error = bounds(
        symqsp.approx(target, "any", degree=degree, weight=weight, method=method, digits=digits)
    )
    hold(method != "best" or 0 <= error - floor <= error / 1000, "the optimum is enclosed")
    return float(error)


def closed_forms() -> dict[str, tuple[float, str, str | None, int]]:
    """Darlington's estimate of the least error for each example, with its target, weight and degree."""
    k, lead = 21 / 24, abs(float(mpmath.binomial(0.5, 11))) * G**11
    first = 2 * lead / ((1 - (k * G) ** 2) * (1 - k * G * G) ** 0.5)
    second = first * (1 - k * G * G) / (1 + G * G) ** 0.5
    k, lead = 23 / 24, float(mpmath.binomial(22, 11)) * (G / 4) ** 11
    third = 2 * lead * (1 - k * G * G) ** 0.5 / (1 - (k * G) ** 2)
    lead = float(
        symqsp.approx(ANGLE, "any", degree=31, method="truncate", digits=3).polynomial.coefficients[31]
    )
    k, g = 61 / 63, float(mpmath.tan(17 * mpmath.pi / 72)) ** 2
    fifth = abs(lead) * (1 - k * g * g) / ((1 + g) * (1 - (k * g) ** 2))
    return {
        "1": (first, ROOT, f"1/{ROOT}", 10),
        "2": (second, ROOT, None, 10),
        "3": (third, f"1/{ROOT}", ROOT, 10),
        "4": ((1 + 2**0.5) / 2, "T_5(x) + T_6(x)/2", None, 4),
        "5": (fifth, ANGLE, COSINE, 30),
    }


@statement("Examples 1 to 5: the closed forms are near the optima", Strength.EVIDENCE, within=0.02)
def examples(scope: Scope, within: float = 0.05) -> str:
    forms, rows = closed_forms(), []
    hold(abs(forms["1"][0] - 0.0040678) < 1e-6 and abs(forms["5"][0] - 5.690) < 5e-4, "the printed figures")
    for name, (estimate, target, weight, degree) in forms.items():
        optimum = _optimum(scope, target, weight, degree)
        hold(abs(estimate / optimum - 1) < within, f"Example {name}")
        rows.append(f"{estimate:.5g} for {optimum:.5g}")
    return "estimate for proved optimum: " + ", ".join(rows)


@statement("Examples 1 and 5: how much worse the cut series is", Strength.EVIDENCE, within=0.001)
def ratios(scope: Scope, within: float = 0.02) -> str:
    k, g = 61 / 63, float(mpmath.tan(17 * mpmath.pi / 72)) ** 2
    formulas = {
        "1": (1 - 7 / 8 * G * G) * (1 + 7 / 8 * G) / (1 - G),
        "5": (1 + g) * (1 - k * g) / (1 - k * g * g),
    }
    forms, rows = closed_forms(), []
    for name, printed in (("1", 3.74), ("5", 1.0840)):
        true = _optimum(scope, *forms[name][1:], "truncate") / _optimum(scope, *forms[name][1:])
        hold(abs(formulas[name] - printed) < 5e-5 and abs(printed / true - 1) < within, f"Example {name}")
        rows.append(f"{printed} for {true:.4f}")
    return "printed for true: " + ", ".join(rows)


def _lobes(errors: Any) -> list[float]:
    """The largest modulus in each run of one sign."""
    cuts = [0, *(np.flatnonzero(np.diff(np.sign(errors))) + 1), len(errors)]
    return [float(np.abs(errors[a:b]).max()) for a, b in pairwise(cuts)]


def _sampled(target: str, weight: str, degree: int, method: str, at: Any) -> Any:
    return symqsp.approx(
        target, "any", degree=degree, weight=weight, method=method, digits=3
    ).polynomial.to_numpy()(at)


@statement(
    "Figure 3: level ripples near eps, and a cut series that peaks near r eps", Strength.EVIDENCE, within=0.01
)
def figure_3(scope: Scope, within: float = 0.05) -> str:
    at, eps, r = -np.cos(np.linspace(0, np.pi, 2000)), 0.0040678, 3.74
    level, cut = (
        _lobes(_sampled(ROOT, f"1/{ROOT}", 10, method, at) / np.sqrt(1 - at / 1.025) - 1)
        for method in ("darlington", "truncate")
    )
    hold(len(level) == len(cut) == 12, "both errors have n + 2 lobes")
    hold(all(abs(lobe / eps - 1) < within for lobe in level), "the corrected series' lobes are near eps")
    hold(max(cut) == cut[-1] and abs(cut[-1] / (r * eps) - 1) < within, "the cut series' last is near r eps")
    return (
        f"12 lobes of {min(level):.4g} to {max(level):.4g} for eps = {eps}, "
        f"and a peak of {cut[-1]:.4g} for r eps = {r * eps:.4g}"
    )


@statement(
    "Figure 4: the cut sine series is nearly level, and peaks near r eps", Strength.EVIDENCE, within=0.0001
)
def figure_4(scope: Scope, within: float = 0.005) -> str:
    at, eps, r, q = -np.cos(np.linspace(0, np.pi, 4000)), 5.690, 1.0840, np.sin(17 * np.pi / 36)
    sines = np.sqrt(1 - (q * at) ** 2) * _sampled(ANGLE, COSINE, 30, "truncate", at)
    cut = _lobes(sines - np.degrees(2 * np.arcsin(q * at)))
    hold(len(cut) == 32, "the error has 2n + 2 lobes")
    hold(abs(max(cut) / (r * eps) - 1) < within, "the highest is near r eps")
    hold(eps / 2 < min(cut) < eps, "and the lowest is somewhat below eps")
    return f"32 lobes of {min(cut):.4g} to {max(cut):.4g} degrees, for eps = {eps} and r eps = {r * eps:.4g}"


@statement("Equation [88]: the ratio r for Example 3", Strength.REFUTED, end=1)
def ratio_formula(scope: Scope, end: int = -1) -> str:
    def ratio(g: Any, k: Any, side: int) -> Any:
        return (1 + side * g) * (1 - k * k * g * g) / ((1 + side * k * g) * (1 - k * g * g))

    shortfall = sympy.factor(1 - ratio(x / (1 + x), y / (1 + y), end))
    hold(has_nonnegative_coefficients(shortfall), "for all g and k in (0, 1), the cut series would win")
    printed, corrected = (ratio(G, 23 / 24, side) for side in (end, 1))
    true = _optimum(scope, f"1/{ROOT}", ROOT, 10, "truncate") / _optimum(scope, f"1/{ROOT}", ROOT, 10)
    hold(abs(corrected / true - 1) < 0.01, "the other end of the interval gives about the truth")
    return (
        "The printed ratio is always below 1, as if the cut series beat the optimum. With n = 10 and "
        f"g = 0.8 it is {printed:.4f}, and the true ratio is {true:.4f}. "
        "The formula should be r = (1 + g)(1 - kg)/(1 - kg^2)."
    )


@statement("Equation [96]: 2 A_p = B_(p-1) - B_(p+1), for p >= 2", Strength.INSTANCES, first=1)
def sine_sum(scope: Scope, first: int = 2) -> str:
    count = 15 * scope.depth
    b = [*sympy.symbols(f"b:{count}"), 0, 0]
    # This is 2i sin(theta) times the cosine sum.
    total = sympy.expand((x - 1 / x) * sum(c * (x**p + x**-p) / 2 for p, c in enumerate(b)))
    doubled = [2 * total.coeff(x, p) for p in range(count + 1)]
    hold(all(vanishes(doubled[p] - b[p - 1] + b[p + 1]) for p in range(2, count + 1)), "the rule from p = 2")
    hold(vanishes(doubled[1] - first * b[0] + b[2]), "B_0 counts twice at p = 1")
    return f"for n = {count}, with every B symbolic. The paper gives no range for p, and 2 A_1 = 2 B_0 - B_2"
