"""Sarkar and Yoder, Lemma 2.6: the correction r = x^(2 alpha + 1) (1 - x)^beta."""

from fractions import Fraction
from itertools import combinations, product
from typing import Any

import sympy

from symqsp.approximation.density.stages import correction
from symqsp.polynomial import wrap

from .statements import Scope, Strength, hold, statement
from .tools import has_nonnegative_coefficients, nonnegative, positive_inside, vanishes, x, y

alpha, beta = sympy.symbols("alpha beta")


def r(a: Any, b: Any) -> Any:
    return x ** (2 * a + 1) * (1 - x) ** b


def exponents(scope: Scope) -> range:
    return range(1, 3 * scope.depth + 2)


@statement("Lemma 2.6, (2.2): the derivative of r", Strength.ALL, extra=2)
def derivative(scope: Scope, extra: int = 1) -> str:
    printed = x ** (2 * alpha) * (1 - x) ** (beta - 1) * (2 * alpha + 1 - (beta + 2 * alpha + extra) * x)
    hold(vanishes(r(alpha, beta).diff(x) - printed), "the factorisation")
    return "with alpha and beta symbolic"


@statement("Lemma 2.6 (c): the maximum of r on [0, 1]", Strength.ALL, gamma=beta / (2 * alpha))
def maximum(scope: Scope, gamma: Any = beta / (2 * alpha + 1)) -> str:
    top, rising = 1 / (1 + gamma), 2 * alpha + 1 - (beta + 2 * alpha + 1) * x  # the last factor of (2.2)
    hold(
        has_nonnegative_coefficients(sympy.factor(rising.subs(x, top * y / (1 + y)))),
        "r rises up to 1/(1 + gamma)",
    )
    hold(has_nonnegative_coefficients(sympy.factor(-rising.subs(x, top + y))), "and falls after it")
    hold(vanishes(1 - top - 1 / (1 + 1 / gamma)), "there 1 - x = 1/(1 + 1/gamma)")
    return "it is (1 + gamma)^(-2 alpha - 1) (1 + 1/gamma)^(-beta), with alpha and beta symbolic"


@statement("Lemma 2.6 (a), (b), (c): signs, monotonicity and size", Strength.INSTANCES, side=-1, base=9)
def shape(scope: Scope, side: int = 1, base: int = 2) -> str:
    for a, b in product(exponents(scope), repeat=2):
        f, beyond = r(a, b), side * (-1) ** b
        hold(wrap(correction(a, b)).to_sympy() == sympy.Poly(f, x, domain="QQ"), "the package uses this r")
        hold(f.subs(x, 0) == f.subs(x, 1) == 0 and positive_inside(f, 0, 1), "(a) on [0, 1]")
        hold(positive_inside(-f, None, 0) and positive_inside(beyond * f, 1, None), "(a) outside it")
        hold(nonnegative(f.diff(x), "-inf:0") and nonnegative(beyond * f.diff(x), "1:inf"), "(b)")
        top = f.subs(x, sympy.Rational(2 * a + 1, 2 * a + 1 + b))
        hold(top < Fraction(1, base ** min(2 * a + 1, b)), "the bound in (c)")
    return f"alpha and beta up to {exponents(scope)[-1]}"


@statement("Lemma 2.6 (i): r is monotone in alpha and beta", Strength.INSTANCES, start="3/2")
def comparisons(scope: Scope, start: str = "2") -> str:
    for (a1, a2), (b1, b2) in product(combinations(exponents(scope), 2), repeat=2):
        for on in ("0:1", "-inf:-1"):
            hold(
                nonnegative(r(a1, b1) - r(a2, b1), on) and nonnegative(r(a1, b1) - r(a1, b2), on),
                f"(a) on {on}",
            )
        hold(nonnegative((r(a2, b1) - r(a1, b1)) * (-1) ** b1, f"{start}:inf"), "(b)")
        hold(nonnegative((-1) ** b2 * r(a1, b2) - (-1) ** b1 * r(a1, b1), f"{start}:inf"), "(c)")
    return f"all pairs of alphas and of betas up to {exponents(scope)[-1]}"


@statement("Lemma 2.6 (ii) to (iv): r outgrows any polynomial", Strength.INSTANCES, even=1)
def domination(scope: Scope, even: int = 0) -> str:
    random = scope.seeded()
    for degree in range(1, 6 * scope.depth + 1):
        h = sympy.Poly([random.randint(-99, 99) or 1 for _ in range(degree + 1)], x)
        size = int(h.shift(1).l1_norm()).bit_length()  # the exponents are chosen as in the proof
        for b in (degree + 1, degree + 2):
            f = (r(size, b) + h.as_expr()) * (1 if b % 2 == even else -1)
            hold(f.subs(x, 2) > 0 and positive_inside(f, 2, None), "(ii) for even beta, (iii) for odd")
        f = -r(degree // 2 + 1, int(h.l1_norm()).bit_length()) - h.as_expr()
        hold(f.subs(x, -1) > 0 and positive_inside(f, None, -1), "(iv)")
    return f"a seeded h of each degree up to {6 * scope.depth}"
