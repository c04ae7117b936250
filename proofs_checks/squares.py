"""Sarkar and Yoder, Lemmas 1.4 and 1.5: membership as sums of squares."""

from fractions import Fraction

import sympy

import symqsp

from .inputs import real_polynomial
from .statements import Scope, Strength, hold, statement
from .tools import has_nonnegative_coefficients, rotation_lists, vanishes, x, y


@statement("Identity (1.7): a product of two squares is two squares", Strength.ALL, opposite=1)
def two_squares(scope: Scope, opposite: int = -1) -> str:
    r, s, t, u = sympy.symbols("r s t u")
    for sign in (1, -1):
        right = (r * t + sign * s * u) ** 2 + (r * u + opposite * sign * s * t) ** 2
        hold(vanishes((r * r + s * s) * (t * t + u * u) - right), "both sides expand alike")
    return "a polynomial identity, for both choices of sign"


@statement("Lemmas 1.4 and 1.5: the squares give a member", Strength.ALL, side=-1)
def squares_give_members(scope: Scope, side: int = 1) -> str:
    # An odd c is y g(y^2) and an even one g(y^2), so each sum of squares is a factor times a value >= 0.
    total, left, inside, right = sympy.Symbol("total"), -y, y / (1 + y), 1 + y
    for name, p, rest, beyond_one in (
        ("P", x * total, (1 - x) * total, -(1 - x) * total),
        ("Q", x * (1 - x) * total, total, -x * (1 - x) * total),
    ):
        for margin, where in ((p, inside), (rest, inside), (-p, left), (side * beyond_one, right)):
            hold(
                has_nonnegative_coefficients(margin.subs(x, where)),
                f"a condition of {name} at x = {where}, y >= 0",
            )
    return "each condition of P and Q, for any value >= 0 of the sums"


@statement("Lemmas 1.4 and 1.5: a member has the squares", Strength.INSTANCES, scale=2)
def members_have_squares(scope: Scope, scale: int = 1) -> str:
    members = [symqsp.unitary(rotations=rotations).probability for rotations in rotation_lists(scope, 8)]
    members += [real_polynomial(f"(1 - T_{degree}(1 - 2x))/2") for degree in (6, 7)]
    for p in members:
        odd, wanted = p.degree % 2, p.to_sympy().as_expr() * scale
        weighted = symqsp.sos(p, exact=True).weighted_squares or ()
        hold(
            len(weighted) == 2 and all(w >= 0 for part in weighted for w, _ in part), "no weight is negative"
        )
        first, second = (sum((s * s * w).to_sympy().as_expr() for w, s in part) for part in weighted)
        near, far = (x, 1 - x) if odd else (x * (1 - x), 1)
        hold(
            vanishes(near * first - wanted) and vanishes(far * second - 1 + wanted),
            f"the weighted squares add up exactly at degree {p.degree}",
        )
        found = symqsp.sos(p, digits=scope.digits).squares or {}
        a, b, c, d = (found[name].to_sympy() for name in "abcd")
        hold(all(k % 2 == odd for f in (a, b, c, d) if f for (k,) in f.monoms()), "the parity of a, b, c, d")
        # Halving the exponents puts sqrt(x) for the variable.
        low, high = (
            sum(value * x ** (k // 2) for (k,), value in (f * f + g * g).terms()) for f, g in ((c, d), (a, b))
        )
        misses = (
            (low - wanted, sympy.sympify(high).subs(x, 1 - x) - 1 + wanted)
            if odd
            else (near * low - wanted, high - 1 + wanted)
        )
        for miss in misses:
            series = real_polynomial(sympy.expand(miss)).to_chebyshev((0, 1)).coefficients
            hold(sum(map(abs, series)) <= Fraction(1, 10**scope.digits), f"a, b, c, d at degree {p.degree}")
    return f"seeded members up to degree {8 * scope.depth}, and two that touch; a..d to {scope.digits} digits"
