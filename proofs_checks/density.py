"""Sarkar and Yoder, Section 2: P and Q are dense among the continuous functions that they could approach."""

import math
from fractions import Fraction
from itertools import count, pairwise
from typing import Any

import sympy
from flint import fmpq

import symqsp
from symqsp.approximation.density.monotone import monotone_interpolant
from symqsp.approximation.density.stages import bernstein, bernstein_stage, monotone_stage
from symqsp.approximation.error_bounds import bound_error
from symqsp.commands.classes import RealClass
from symqsp.commands.targets import pose
from symqsp.kernel.classes import PolynomialClass
from symqsp.numeric.rationals import to_fraction
from symqsp.numeric.reals import only_rational
from symqsp.polynomial import Polynomial, unwrap, wrap

from .inputs import real_polynomial
from .statements import Scope, Strength, hold, statement
from .tools import bounds, nonnegative, positive_inside, x

TARGETS = {"P": ["sqrt(x)", "x + sin(2 pi x)/4"], "Q": ["1 - abs(2x - 1)", "sin(2 pi x)^2/2"]}

# A target in polynomial pieces (from, to, piece), so that its error can be decided without the package.
Pieces = list[tuple[str, str, Any]]
RAMP: Pieces = [("0", "1/4", 0), ("1/4", "3/4", (4 * x - 1) / 2), ("3/4", "1", 1)]
TENT: Pieces = [("0", "1/2", 2 * x), ("1/2", "1", 2 - 2 * x)]


def _strictly_inside(p: symqsp.Polynomial, name: str) -> None:
    hold(p(0) == 0 and p(1) == int(name == "P"), "the end values")
    hold(positive_inside(p, 0, 1) and positive_inside(1 - p, 0, 1), "0 < p < 1 on (0, 1)")


def _within(p: symqsp.Polynomial, pieces: Pieces, error: Fraction) -> bool:
    f = p.to_sympy().as_expr()
    return all(
        positive_inside(sympy.Rational(error) + side * (f - piece), a, b)
        for a, b, piece in pieces
        for side in (1, -1)
    )


@statement("Lemma 2.4: Bernstein polynomials converge uniformly", Strength.EVIDENCE, power=2)
def weierstrass(scope: Scope, power: int = 1) -> str:
    roots = range(2, 5 + 2 * scope.depth)
    for root, pieces in ((root, pieces) for root in roots for pieces in (RAMP, TENT)):
        n = root * root
        values = [
            next(sympy.sympify(f).subs(x, at) for _, b, f in pieces if at <= sympy.Rational(b))
            for at in (sympy.Rational(k, n) for k in range(n + 1))
        ]
        p, rest = wrap(bernstein([fmpq(str(value)) for value in values])), sympy.Poly(1 - x, domain="QQ")
        total = sum(rest ** (n - k) * (value * math.comb(n, k) * x**k) for k, value in enumerate(values))
        hold((p.to_sympy() - total).is_zero, "the package's polynomial is the sum (2.1)")
        hold(_within(p, pieces, Fraction(1, root**power)), f"the error at n = {n}")
    return f"a ramp and a tent are met within 1/sqrt(n), for the squares n up to {roots[-1] ** 2}"


@statement("Lemma 2.5: piecewise monotone interpolation", Strength.INSTANCES, direction=-1)
def monotone(scope: Scope, direction: int = 1) -> str:
    random = scope.seeded()
    for size in range(2, 4 + 2 * scope.depth):
        points = list(enumerate(random.sample(range(-9, 10), size)))
        p = wrap(monotone_interpolant([(fmpq(a), fmpq(b)) for a, b in points]))
        hold(all(p(a) == b for a, b in points), "p interpolates")
        for (a, before), (b, after) in pairwise(points):
            hold(
                nonnegative(p.derivative() * (direction * (after - before)), (a, b)),
                "and is monotone between",
            )
    return f"seeded sets of 2 to {3 + 2 * scope.depth} points"


@statement("Lemmas 2.7 and 2.12: a Bernstein polynomial strictly inside", Strength.EVIDENCE, tighter=4)
def first_stage(scope: Scope, tighter: int = 1) -> str:
    error = fmpq(1, 3 + scope.depth)
    for name, targets in TARGETS.items():
        for target in targets:
            problem = pose(target, name, None, None)
            _strictly_inside(wrap(p := bernstein_stage(problem, error)), name)
            proved = to_fraction(bound_error(problem, p, 3, error).error)
            hold(proved * tighter < Fraction(str(error)), "it is within the error")
    return f"two targets for each class, at error {error}"


@statement("Lemma 2.7, proof: 0 < f(k/n) < 1 for some n past any N", Strength.INSTANCES, jump=True)
def inner_value(scope: Scope, jump: bool = False) -> str:
    start, width = Fraction(1, 3), Fraction(1, 100 * scope.depth)

    def f(at: Fraction) -> Fraction:
        return Fraction(at > start) if jump else min(Fraction(1), max(Fraction(0), (at - start) / width))

    for least in (1, 10, 1000):
        for n in count(least + 1):
            if any(0 < f(Fraction(k, n)) < 1 for k in range(n + 1)):
                break
            hold(n * width <= 1, "a grid finer than the ramp meets it")
    return f"a ramp of width {width}, for N = 1, 10 and 1000"


@statement("Lemmas 2.8 and 2.13: the right signs on [-1, 2]", Strength.EVIDENCE, side=-1)
def second_stage(scope: Scope, side: int = 1) -> str:
    error = fmpq(1, 10 * scope.depth)
    for name, text in [
        ("P", "3x^2 - 2x^3"),
        ("P", "x (5 - 7x)^2/5 + x/5"),
        ("Q", "12 x^2 (1 - x)^2"),
        ("Q", "3x^2 (1 - x)"),
    ]:
        _strictly_inside(p := real_polynomial(text), name)  # the lemmas' hypothesis
        _strictly_inside(
            q := wrap(monotone_stage(only_rational(unwrap(p)), PolynomialClass(name), error)), name
        )
        hold(symqsp.range(q - p, on="0:1", digits=3).norm.upper < Fraction(str(error)), "q is near p")
        hold(positive_inside(-q, -1, 0) and q(-1) < 0, "q < 0 on [-1, 0)")
        beyond = (q - 1 if name == "P" else -q) * side
        hold(positive_inside(beyond, 1, 2) and beyond(2) > 0, "q > 1, or q < 0, on (1, 2]")
    return f"two polynomials for each class, at error {error}"


def _approach(
    name: RealClass, target: str, pieces: Pieces, error: Fraction, side: int = 1
) -> symqsp.Polynomial:
    """The three stages' polynomial, shown to be in the strict class and within the error on the pieces."""
    whole = sum(Fraction(b) - Fraction(a) for a, b, _ in pieces) == 1
    on = None if whole else [(a, b) for a, b, _ in pieces]
    found = symqsp.approx(target, name, error=error, on=on, method="density", digits=3)
    p = found.polynomial
    assert isinstance(p, Polynomial)
    claimed = bounds(found)[1]
    _strictly_inside(p, name)
    hold(positive_inside(-p, None, 0), "p < 0 for x < 0")
    hold(positive_inside((p - 1 if name == "P" else -p) * side, 1, None), "p > 1, or p < 0, for x > 1")
    hold(found.member and claimed <= error, f"the package claims a member of {name} near {target}")
    # The margin is there because the claimed error may be attained.
    hold(_within(p, pieces, min(error, claimed * Fraction(1001, 1000))), f"p is that near to {target}")
    return p


@statement("Theorems 2.2 and 2.3: each such function is a limit of members", Strength.EVIDENCE, side=-1)
def theorems(scope: Scope, side: int = 1) -> str:
    errors = [Fraction(1, 2 ** (k + 1)) for k in range(3)] + [Fraction(1, 6 + 2 * scope.depth)] * (
        scope.depth > 1
    )
    for error in errors:
        # Neither target is a member, and both reach 1 inside the interval.
        _approach("P", "(abs(4x - 1) - abs(4x - 3) + 2)/4", RAMP, error, side)
        _approach("Q", "1 - abs(2x - 1)", TENT, error, side)
    return f"the three stages on a ramp and a tent, at errors {', '.join(map(str, errors))}"


def _strict(scope: Scope, name: RealClass, touching: str, strict: bool) -> str:
    error = Fraction(1, 4 + scope.depth)
    member = real_polynomial(touching)
    hold(symqsp.certify(member, name), f"{touching} is in {name}")
    hold(
        not symqsp.certify(member, name, strict=strict),
        "but touches a bound, so it is not in the strict class",
    )
    p = _approach(name, touching, [("0", "1", member.to_sympy().as_expr())], error)
    hold(symqsp.certify(p, name, strict=True), "a member of the strict class is near it")
    return f"{touching}, which is in {name} but not in {name}', is met within {error}"


@statement("Theorem 2.10: the strict class P' is dense too", Strength.EVIDENCE, strict=False)
def strict_p(scope: Scope, strict: bool = True) -> str:
    return _strict(scope, "P", "x (3 - 4x)^2", strict)


@statement("Theorem 2.15: the strict class Q' is dense too", Strength.EVIDENCE, strict=False)
def strict_q(scope: Scope, strict: bool = True) -> str:
    _strict(scope, "Q", "0", strict)  # the proof treats this function apart
    return _strict(scope, "Q", "4x (1 - x)", strict) + ", and so is 0"


def _on_closed_sets(scope: Scope, name: RealClass, targets: dict[str, Pieces], side: int) -> str:
    error = Fraction(1, 4 + scope.depth)
    for target, pieces in targets.items():
        p = _approach(name, target, pieces, error, side)
        hold(symqsp.certify(p, name, strict=True), "the package finds it strict too")
    return f"two intervals that hold 0 and 1, and one that holds neither, at error {error}"


@statement("Corollary 2.11: P' comes near on any closed set", Strength.EVIDENCE, side=-1)
def closed_sets_p(scope: Scope, side: int = 1) -> str:
    step: Pieces = [("0", "1/4", 0), ("3/4", "1", 1)]
    return _on_closed_sets(
        scope, "P", {"(1 + sign(x - 1/2))/2": step, "1 - x": [("1/4", "3/4", 1 - x)]}, side
    )


@statement("Corollary 2.16: Q' comes near on any closed set", Strength.EVIDENCE, side=-1)
def closed_sets_q(scope: Scope, side: int = 1) -> str:
    slopes: Pieces = [("0", "1/4", 2 * x), ("3/4", "1", 2 - 2 * x)]
    return _on_closed_sets(scope, "Q", {"1 - abs(2x - 1)": slopes, "1": [("1/3", "2/3", 1)]}, side)
