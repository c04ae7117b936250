"""Sarkar and Yoder, Lemmas 1.4 and 1.5: membership as sums of squares."""

import sympy

import symqsp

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


@statement("Lemmas 1.4 and 1.5: a member has the squares", Strength.INSTANCES, scale=50)
def members_have_squares(scope: Scope, scale: int = 1) -> str:
    members = [symqsp.unitary(rotations=rotations).probability for rotations in rotation_lists(scope, 8)]
    members += [symqsp.read_polynomial(f"(1 - T_{degree}(1 - 2x))/2") for degree in (6, 7)]
    for p in members:
        hold(
            symqsp.sos(p * scale, exact=True).weighted_squares, f"exact weighted squares at degree {p.degree}"
        )
        residual = symqsp.sos(p * scale, digits=scope.digits).residual
        hold(residual is not None and residual * 10**scope.digits <= 1, f"a, b, c, d at degree {p.degree}")
    return f"seeded members up to degree {8 * scope.depth}, and two that touch; a..d to {scope.digits} digits"
