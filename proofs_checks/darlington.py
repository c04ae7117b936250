"""Darlington, "Analytical approximations to approximations in the Chebyshev sense"."""

from fractions import Fraction
from typing import Any

import mpmath
import sympy

import symqsp

from .statements import Scope, Strength, hold, statement
from .tools import bounds, vanishes, x

ROOT = "sqrt(1 - x/1.025)"  # its branch point has g = 0.8
COSINE = "sqrt(1 - (sin(17 pi/36) x)^2)"
G = 0.8


@statement("Both equal-ripple families stay within 1", Strength.ALL, sign=1)
def ripple_identity(scope: Scope, sign: int = -1) -> str:
    d, conjugate, turn = sympy.symbols("d e w")  # d(z), d(1/z) and z^n on the unit circle
    for power in (1, 2):
        forward, backward = d**power / turn, conjugate**power * turn
        real, imaginary = (forward + backward) / 2, (forward + sign * backward) / (2 * sympy.I)
        hold(vanishes((d * conjugate) ** power - real**2 - imaginary**2), "Q^power - P^2 is a real square")
    return "for any poles and any degree"


@statement("Both families reach 1 and -1 in turn at n + 1 points", Strength.INSTANCES, spare=2)
def ripple_count(scope: Scope, spare: int = 1) -> str:
    pole_sets: list[list[Any]] = [["5/4"], ["-5/3", "-5/3"], [1 + 1j, 1 - 1j]]
    for degree in range(2, 4 + 3 * scope.depth):
        for poles in pole_sets:
            for family, power in (("quotient", 2), ("root", 1)):
                p, q = (f.to_sympy() for f in symqsp.equal_ripple(poles, degree, family, digits=6))
                hold(
                    (q**power - p * p).count_roots(-1, 1) == degree + spare,
                    "the bound is touched n + 1 times",
                )
                # P is 1 in modulus at each touch, and all its n roots are simple and inside.
                hold(
                    p.count_roots(-1, 1) == degree and symqsp.certify(q**power - p * p, "nonnegative"),
                    "P changes sign n times",
                )
    return f"real, double and complex poles, for n from 2 to {3 + 3 * scope.depth}"


def _optimum(scope: Scope, target: str, weight: str | None, degree: int, method: str = "best") -> float:
    return float(
        bounds(
            symqsp.approx(target, "any", degree=degree, weight=weight, method=method, digits=scope.digits)
        )[1]
    )


def closed_forms() -> dict[str, tuple[float, str, str | None, int]]:
    """Darlington's estimate of the least error for each example, with its target, weight and degree."""
    k, lead = 21 / 24, abs(float(mpmath.binomial(0.5, 11))) * G**11
    first = 2 * lead / ((1 - (k * G) ** 2) * (1 - k * G * G) ** 0.5)
    second = first * (1 - k * G * G) / (1 + G * G) ** 0.5
    k, lead = 23 / 24, float(mpmath.binomial(22, 11)) * (G / 4) ** 11
    third = 2 * lead * (1 - k * G * G) ** 0.5 / (1 - (k * G) ** 2)
    angle = f"(360/pi) asin(sin(17 pi/36) x)/{COSINE}"
    lead = float(symqsp.approx(angle, "any", degree=31, method="truncate").polynomial.coefficients[31])
    k, g = 61 / 63, float(mpmath.tan(17 * mpmath.pi / 72)) ** 2
    fifth = abs(lead) * (1 - k * g * g) / ((1 + g) * (1 - (k * g) ** 2))
    return {
        "1": (first, ROOT, f"1/{ROOT}", 10),
        "2": (second, ROOT, None, 10),
        "3": (third, f"1/{ROOT}", ROOT, 10),
        "4": ((1 + 2**0.5) / 2, "T_5(x) + T_6(x)/2", None, 4),
        "5": (fifth, angle, COSINE, 30),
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


@statement("Equation [88]: the ratio r for Example 3", Strength.REFUTED, end=1)
def ratio_formula(scope: Scope, end: int = -1) -> str:
    g, k = Fraction(4, 5), Fraction(23, 24)
    printed, corrected = ((1 + side * g) * (1 - side * k * g) / (1 - k * g * g) for side in (end, 1))
    hold(printed < 1, "it says that the cut series beats the optimum")
    true = _optimum(scope, f"1/{ROOT}", ROOT, 10, "truncate") / _optimum(scope, f"1/{ROOT}", ROOT, 10)
    hold(abs(corrected / true - 1) < 0.01, "the other end of the interval gives about the truth")
    return f"it gives {float(printed):.4f} for a true {true:.4f}. Read r = (1 + g)(1 - kg)/(1 - kg^2)"


@statement("Equation [96]: 2 A_p = B_(p-1) - B_(p+1) from p = 1", Strength.REFUTED, first=2)
def sine_sum(scope: Scope, first: int = 1) -> str:
    b = [*sympy.symbols("b:3"), 0, 0]
    total = (x - 1 / x) * sum(
        c * (x**p + x**-p) / 2 for p, c in enumerate(b)
    )  # 2i sin(theta) times the cosine sum
    doubled = [2 * sympy.expand(total).coeff(x, p) for p in range(4)]
    hold(all(vanishes(doubled[p] - b[p - 1] + b[p + 1]) for p in (2, 3)), "the rule holds from p = 2")
    hold(not vanishes(doubled[1] - first * b[0] + b[2]), "but not at p = 1")
    return "the first one is 2 A_1 = 2 B_0 - B_2"
