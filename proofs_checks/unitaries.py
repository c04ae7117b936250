"""Sarkar and Yoder, Theorem 1.3: which unitaries a product of signals and Z rotations can be."""

from typing import Any

import sympy
from sympy import I

import symqsp

from .statements import Scope, Strength, hold, statement
from .tools import rotation_lists, vanishes

t = sympy.Symbol("t")
COSINE, SINE = (t + 1 / t) / 2, I * (t - 1 / t) / 2  # of theta/2, where t = exp(-i theta/2)


def product(turns: list[Any], sine: Any = SINE) -> Any:
    """Z(phi_L) S ... S Z(phi_0), where turns[k] = exp(-i phi_k / 2)."""
    v, signal = sympy.diag(turns[0], 1 / turns[0]), sympy.Matrix([[COSINE, -sine], [sine, COSINE]])
    for turn in turns[1:]:
        v = (sympy.diag(turn, 1 / turn) * signal * v).expand()
    return v


def parts(v: Any) -> list[Any]:
    """A, B, C and D of v = A + iBX + iCY + iDZ."""
    sums = (v[0, 0] + v[1, 1], (v[0, 1] + v[1, 0]) / I, v[0, 1] - v[1, 0], (v[0, 0] - v[1, 1]) / I)
    return [sympy.expand(total / 2) for total in sums]


@statement("Theorem 1.3: a product meets (i) to (iv)", Strength.INSTANCES, reciprocal="AB", spare=-1)
def necessary(scope: Scope, reciprocal: str = "AD", spare: int = 0) -> str:
    highest = 2 + scope.depth
    for uses in range(1, highest + 1):
        turns = list(sympy.symbols(f"u:{uses + 1}"))
        four = parts(product(turns))
        hold(vanishes(sum(f * f for f in four) - 1), "(i): the squares add up to 1")
        for name, f in zip("ABCD", four, strict=True):
            hold(
                all(abs(term.as_coeff_exponent(t)[1]) <= uses + spare for term in f.args), "(ii): the degree"
            )
            hold(vanishes(f.subs(t, -t) - (-1) ** uses * f), "(iii): the parity")
            hold(
                vanishes(f.subs(t, 1 / t) - (f if name in reciprocal else -f)),
                f"(iv): the symmetry of {name}",
            )
            hold(vanishes(f.xreplace({I: -I, **{z: 1 / z for z in [t, *turns]}}) - f), f"{name} is real")
    return f"all phases at once, as symbols, for each L up to {highest}"


@statement("Theorem 1.3: what meets them is a product", Strength.INSTANCES, spare=1)
def sufficient(scope: Scope, spare: int = 2) -> str:
    for rotations in rotation_lists(scope, 6):
        a, b, c, d = symqsp.unitary(rotations=rotations).to_sympy()
        for four in ((a, b, c, d), (d, -b, c, a)):  # the second is not known to be a product beforehand
            found = symqsp.constructible(*four, uses=len(rotations) - 1 + spare, digits=scope.digits)
            hold(found.error is not None and found.error * 10**scope.digits <= 1, "phases are found")
    return f"seeded exact unitaries up to L = {6 * scope.depth}, each reproduced to {scope.digits} digits"


@statement("Theorem 1.3 (ii): the degree is exactly L", Strength.REFUTED, middle=1)
def exact_degree(scope: Scope, middle: Any = -I) -> str:
    hold(
        not product([sympy.Integer(1), middle * sympy.Integer(1), sympy.Integer(1)]).has(t),
        "the product is constant",
    )
    return "S Z(pi) S = Z(pi) uses S twice and has degree 0. Read 'at most L', for the probability too"


@statement("Theorem 1.3: (i) to (iv) suffice for complex coefficients", Strength.REFUTED, d=0)
def complex_coefficients(scope: Scope, d: Any = 3 * I / 4) -> str:
    a, c, d = 5 * COSINE / 4, 5 * SINE / 4, d * COSINE
    b = d * SINE / COSINE
    hold(vanishes(a * a + b * b + c * c + d * d - 1), "(i) holds, and (ii) to (iv) do as for S itself")
    hold(abs((a + I * d).subs(t, 1)) != 1, "yet at theta = 0 the matrix is diagonal and not unitary")
    return (
        "(A, B, C, D) = (5 cos, 3i sin, 5 sin, 3i cos)/4 is not unitary. Add: all four are real on the circle"
    )


@statement("Theorem 1.3: angles in [0, 2 pi) reach every such unitary", Strength.REFUTED, sign=1)
def range_of_angles(scope: Scope, sign: int = -1) -> str:
    hold(symqsp.constructible(sign * COSINE, 0, -sign * SINE, 0, uses=1), "-S meets the conditions")
    first, last, half_difference = sympy.symbols("u v w")
    hold(
        vanishes(product([first, last])[1, 0] - SINE * first / last),
        "V10 = sin(theta/2) exp(i (phi_1 - phi_0)/2)",
    )
    solutions = sympy.solveset(
        sympy.cos(half_difference) - sign, half_difference, sympy.Interval.open(-sympy.pi, sympy.pi)
    )
    hold(solutions == sympy.EmptySet, "and that factor cannot be -1")
    return "-S is no product with L = 1. The theorem holds up to sign, which probabilities do not see"


@statement("Theorem 1.3: t is exp(i theta/2) and also exp(-i theta/2)", Strength.REFUTED, other=t)
def sign_of_t(scope: Scope, other: Any = 1 / t) -> str:
    one, another = (parts(product([sympy.Integer(1)] * 2, sine))[2] for sine in (SINE, SINE.subs(t, other)))
    hold(one != 0 and vanishes(one + another), "the two readings give S opposite polynomials C")
    return "the readings differ in the signs of B and C. The conditions allow either; we take exp(-i theta/2)"
