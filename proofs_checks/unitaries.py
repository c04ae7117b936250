"""Sarkar and Yoder, Theorem 1.3: which unitaries a product of signals and Z rotations can be."""

from typing import Any

import mpmath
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


def _distance(four: tuple[Any, ...], phases: Any, theta: Any) -> Any:
    """How far the product with these phases is from A + iBX + iCY + iDZ, at one angle."""
    cosine, sine = mpmath.cos(theta / 2), mpmath.sin(theta / 2)
    v, signal = None, mpmath.matrix([[cosine, -sine], [sine, cosine]])
    for phase in phases:
        turn = mpmath.expj(-mpmath.mpf(phase.numerator) / phase.denominator / 2)
        v = mpmath.diag([turn, 1 / turn]) * (1 if v is None else signal * v)
    at = sympy.sympify(mpmath.expj(-theta / 2))
    a, b, c, d = (
        mpmath.mpc(*f.xreplace(dict.fromkeys(f.free_symbols, at)).expand().as_real_imag()) for f in four
    )
    return mpmath.mnorm(v - mpmath.matrix([[a + 1j * d, c + 1j * b], [1j * b - c, a - 1j * d]]), "f")


@statement("Theorem 1.3: what meets them, and is real, is a product", Strength.INSTANCES, spare=1)
def sufficient(scope: Scope, spare: int = 2) -> str:
    for rotations in rotation_lists(scope, 6):
        a, b, c, d = symqsp.unitary(rotations=rotations).to_sympy()
        # The second is not known to be a product beforehand, and the third has a degree below L.
        for four, more in (((a, b, c, d), 0), ((d, -b, c, a), 0), ((a, b, c, d), spare)):
            found = symqsp.constructible(*four, uses=len(rotations) - 1 + more, digits=scope.digits)
            hold(found.error is not None and found.error * 10**scope.digits <= 1, "phases are found")
            hold(len(found.phases or ()) == len(rotations) + more, "there are L + 1 of them")
            with mpmath.workdps(2 * scope.digits):
                hold(_distance(four, found.phases, mpmath.mpf(1)) * 10**scope.digits < 4, "they multiply out")
    return f"seeded exact unitaries up to L = {6 * scope.depth}, each reproduced to {scope.digits} digits"


@statement("Theorem 1.3 (ii): the degree is exactly L", Strength.REFUTED, middle=1)
def exact_degree(scope: Scope, middle: Any = -I) -> str:
    hold(
        not product([sympy.Integer(1), middle * sympy.Integer(1), sympy.Integer(1)]).has(t),
        "the product is constant",
    )
    return (
        "The product S Z(pi) S equals Z(pi), so it uses S twice and has degree 0. "
        "The degree is at most L, and so is the degree of the probability."
    )


@statement("Theorem 1.3: (i) to (iv) suffice, for any Laurent polynomials", Strength.REFUTED, d=0)
def complex_coefficients(scope: Scope, d: Any = 3 * I / 4) -> str:
    size = sympy.sqrt(1 - d * d)
    a, b, c, d = four = size * COSINE, d * SINE, size * SINE, d * COSINE
    hold(vanishes(sum(f * f for f in four) - 1), "(i)")
    hold(max(sympy.degree(sympy.expand(f * t), t) for f in four) == 2, "(ii), with L = 1")
    hold(all(vanishes(f.subs(t, -t) + f) for f in four), "(iii)")
    hold(all(vanishes(f.subs(t, 1 / t) - s * f) for f, s in ((a, 1), (b, -1), (c, -1), (d, 1))), "(iv)")
    hold(abs((a + I * d).subs(t, 1)) != 1, "yet at theta = 0 the matrix is diagonal and not unitary")
    hold(not symqsp.constructible(*four, uses=1), "the package refuses it")
    return (
        "With c = cos(theta/2) and s = sin(theta/2), the choice (A, B, C, D) = (5c, 3is, 5s, 3ic)/4 meets "
        "all four conditions but is not unitary. The four must also be real on the unit circle."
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
    return (
        "The matrix -S meets the conditions with L = 1, but no two angles in that range give it. "
        "The theorem holds with angles in [0, 4 pi). A sign does not change any probability."
    )


@statement("Theorem 1.3: `unitary` gives A, B, C, D in t = exp(-i theta/2)", Strength.INSTANCES, sine=-SINE)
def sign_of_t(scope: Scope, sine: Any = SINE) -> str:
    for rotations in rotation_lists(scope, 3):
        wanted = parts(product([sympy.Rational(c) - I * sympy.Rational(s) for c, s in rotations], sine))
        for f, g in zip(symqsp.unitary(rotations=rotations).to_sympy(), wanted, strict=True):
            hold(vanishes(f.xreplace(dict.fromkeys(f.free_symbols, t)) - g), "it is the product (1.3)")
    return (
        f"seeded exact products up to L = {3 * scope.depth}. The text before the theorem has "
        "t = exp(i theta/2), which by (iv) only negates B and C"
    )
