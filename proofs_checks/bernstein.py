"""Sarkar and Yoder, Section 3.1: the Bernstein step B, the sum of term(L, k) for n < k <= L = 2n + 1."""

import math
from fractions import Fraction
from typing import Any

import sympy
from flint import ctx, fmpq_poly
from sympy import factorial

import symqsp

from .statements import Scope, Strength, hold, statement
from .tools import ball, has_nonnegative_coefficients, vanishes, x, y

n, k, ell = sympy.symbols("n k l")


def term(degree: Any, index: Any, at: Any = x) -> Any:
    return (
        factorial(degree)
        / (factorial(index) * factorial(degree - index))
        * at**index
        * (1 - at) ** (degree - index)
    )


@statement("Lemma 3.1 (i): B increases on [0, 1]", Strength.ALL, sign=-1)
def telescoping(scope: Scope, sign: int = 1) -> str:
    degree = 2 * n + 1

    def partial(index: Any) -> Any:
        return degree * term(degree - 1, index - 1)

    hold(
        vanishes(term(degree, k).diff(x) - partial(k) + sign * partial(k + 1)),
        "the terms before the last telescope",
    )
    hold(vanishes(term(degree, degree).diff(x) - partial(degree)), "the last term closes the sum")
    slope = factorial(degree) / factorial(n) ** 2 * x**n * (1 - x) ** n
    hold(vanishes(partial(n + 1) - slope), "what is left is a positive multiple of (x (1 - x))^n")
    hold(has_nonnegative_coefficients((x * (1 - x)).subs(x, y / (1 + y))), "x (1 - x) > 0 on (0, 1)")
    return "B' = L C(2n, n) (x (1 - x))^n, with n and k symbolic"


@statement("Lemma 3.1 (i), proof: B(0) = 0 and B(1) = 1", Strength.ALL, first=0)
def end_values(scope: Scope, first: int = 1) -> str:
    half, j = sympy.symbols("n j", integer=True, nonnegative=True)
    degree = 2 * half + 1
    hold(term(degree, half + first + j, 0) == 0, "every term from k = n + 1 on vanishes at 0")
    hold(term(degree, degree - 1 - j, 1) == 0, "every term but the last vanishes at 1")
    hold(term(degree, degree, 1) == 1, "and the last is 1 there")
    return "term by term, with n and k symbolic"


@statement("Lemma 3.1 (ii): B(x) + B(1 - x) = 1", Strength.ALL, shift=1)
def symmetry(scope: Scope, shift: int = 0) -> str:
    degree = 2 * n + 1
    image = degree - k + shift
    hold(vanishes(term(degree, k, 1 - x) - term(degree, image)), "x -> 1 - x sends term k to term L - k")
    hold([image.subs(k, end) for end in (degree, n + 1)] == [0, n], "the images are the terms 0..n")
    return "assuming the binomial theorem, which sums all the terms to 1"


@statement("Lemma 3.1 (iii): B is in P exactly when L = 1 (mod 4)", Strength.ALL, member=3, slope=3)
def pairing(scope: Scope, member: int = 1, slope: int = 2) -> str:
    for residue in (1, 3):  # equations (3.3) and (3.4)
        degree = 4 * ell + residue
        first = (degree + 1) / 2 + 2 * k
        bracket = first + 1 - x * (4 * k + slope)
        weight = factorial(degree) / (factorial(first + 1) * factorial(degree - first))
        pair = weight * x**first * (1 - x) ** (degree - first - 1) * bracket
        hold(
            vanishes(term(degree, first) + term(degree, first + 1) - pair), "two neighbours add up as printed"
        )
        hold(
            has_nonnegative_coefficients((bracket * (1 - x)).subs(x, -y)),
            "for x < 0 a pair has the sign of x^first",
        )
        left_over = degree - (first + 1).subs(k, ell - 1 if residue == 1 else ell)
        hold(left_over == (residue == 1) * 1, "the pairs use up every term but x^L in (3.3)")
        exponents = [first, *[degree] * left_over]
        parities = {sympy.Poly(exponent, ell, k, modulus=2).as_expr() for exponent in exponents}
        hold(parities == {int(residue == member)}, "so B < 0 for x < 0 in one case, and B > 0 in the other")
    return (
        "(3.3) and (3.4) with l and k symbolic; the end values, (i) and (ii) give the other conditions of P"
    )


@statement(
    "Lemma 3.1 (iii), on the Bernstein step that `step` returns", Strength.INSTANCES, member=3, first=0
)
def membership(scope: Scope, member: int = 1, first: int = 1) -> str:
    highest = 200 * scope.depth + 1
    for degree in [*range(1, highest + 1, 2), 1001, 1003]:
        found = symqsp.step(degree=degree, eps="1/4", method="bernstein")
        total, power = fmpq_poly([]), fmpq_poly([1])
        for index in range(degree, degree // 2 + first - 1, -1):
            total += math.comb(degree, index) * power.left_shift(index)
            power *= fmpq_poly([1, -1])
        hold(found.polynomial.to_flint() == total, f"the step of degree {degree} is the sum (3.2)")
        hold(found.member == (degree % 4 == member), f"the verdict at degree {degree}")
    return (
        f"it is the sum (3.2), with the lemma's verdict, for every odd L up to {highest}, and 1001 and 1003"
    )


@statement(
    "Lemma 3.2: the error of B is at most 2 exp(-2 L eps^2)", Strength.INSTANCES, constant="1/4", rate=3
)
def error_bound(scope: Scope, constant: str = "2", rate: int = 2) -> str:
    degrees, ratios = [1, 5, 9, 25, 101, 400 * scope.depth + 1], []
    for degree in degrees:
        found = symqsp.step(degree=degree, eps="1/4", method="bernstein")
        p = found.polynomial
        hold(found.error == p("1/4") == 1 - p("3/4"), "the step's error is its value at the gap's edge")
        for eps in map(Fraction, ("1/1000", "1/100", "1/20", "1/10", "1/4", "2/5")):
            with ctx.workprec(4 * scope.digits):
                bound = ball(Fraction(constant)) * ball(-rate * degree * eps**2).exp()
                ratios.append(bound / ball(p(Fraction(1, 2) - eps)))  # the error, by Lemma 3.1
                hold(ratios[-1] > 1, f"the bound at L = {degree}, eps = {eps}")
    least, most = (choose(ratio.mid() for ratio in ratios).str(3, radius=False) for choose in (min, max))
    return f"L up to {degrees[-1]}, eps from 1/1000 to 2/5; the bound is {least} to {most} times the error"
