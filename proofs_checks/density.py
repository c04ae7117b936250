"""Sarkar and Yoder, Section 2: P and Q are dense among the continuous functions that they could approach."""

from fractions import Fraction
from itertools import pairwise

import sympy
from flint import fmpq

import symqsp
from symqsp.approximation.density.monotone import monotone_interpolant
from symqsp.approximation.density.stages import bernstein_stage, monotone_stage
from symqsp.approximation.errors import bound_error
from symqsp.commands.targets import pose
from symqsp.helpers.rationals import to_fraction
from symqsp.polynomial import unwrap, wrap

from .statements import Scope, Strength, hold, statement
from .tools import bounds, nonnegative, positive_inside

TARGETS = {"P": ["sqrt(x)", "x + sin(2 pi x)/4"], "Q": ["1 - abs(2x - 1)", "sin(2 pi x)^2/2"]}


def _strictly_inside(p: symqsp.Polynomial, name: str) -> None:
    hold(p(0) == 0 and p(1) == int(name == "P"), "the end values")
    hold(positive_inside(p, 0, 1) and positive_inside(1 - p, 0, 1), "0 < p < 1 on (0, 1)")


@statement("Lemma 2.5: piecewise monotone interpolation", Strength.INSTANCES, direction=-1)
def monotone(scope: Scope, direction: int = 1) -> str:
    random = scope.seeded()
    for count in range(2, 4 + 2 * scope.depth):
        points = list(enumerate(random.sample(range(-9, 10), count)))
        p = wrap(monotone_interpolant([(fmpq(a), fmpq(b)) for a, b in points]))
        hold(all(p(a) == b for a, b in points), "p interpolates")
        for (a, before), (b, after) in pairwise(points):
            hold(
                nonnegative(p.derivative() * (direction * (after - before)), (a, b)),
                "and is monotone between",
            )
    return f"seeded sets of 2 to {3 + 2 * scope.depth} points"


@statement("Lemmas 2.7 and 2.12: a Bernstein polynomial strictly inside", Strength.INSTANCES, tighter=4)
def first_stage(scope: Scope, tighter: int = 1) -> str:
    error = fmpq(1, 3 + scope.depth)
    for name, targets in TARGETS.items():
        for target in targets:
            problem = pose(target, name, None, None)
            _strictly_inside(wrap(p := bernstein_stage(problem, error)), name)
            proved = to_fraction(bound_error(problem, p, 3, error).error)
            hold(proved * tighter < Fraction(str(error)), "it is within the error")
    return f"two targets for each class, at error {error}"


@statement("Lemma 2.7, proof: one part of a dense set is dense", Strength.REFUTED, cut=1)
def dense_parts(scope: Scope, cut: Fraction = Fraction(1, 2)) -> str:
    whole, low = sympy.Interval(0, 1), sympy.Interval(0, cut)
    hold(
        all((whole - part.closure).measure > 0 for part in (low, whole - low)), "each part misses an interval"
    )
    return "split the rationals at 1/2. The lemma stands: f lies in (0, 1) on an open interval, which S meets"


@statement("Lemmas 2.8 and 2.13: the right signs on [-1, 2]", Strength.INSTANCES, side=-1)
def second_stage(scope: Scope, side: int = 1) -> str:
    error = fmpq(1, 10 * scope.depth)
    for name, text in [
        ("P", "3x^2 - 2x^3"),
        ("P", "x (5 - 7x)^2/5 + x/5"),
        ("Q", "12 x^2 (1 - x)^2"),
        ("Q", "3x^2 (1 - x)"),
    ]:
        p = symqsp.read_polynomial(text)
        _strictly_inside(q := wrap(monotone_stage(unwrap(p), name, error)), name)
        hold(symqsp.range(q - p, on="0:1", digits=3).norm.upper < Fraction(str(error)), "q is near p")
        hold(positive_inside(-q, -1, 0) and q(-1) < 0, "q < 0 on [-1, 0)")
        beyond = (q - 1 if name == "P" else -q) * side
        hold(positive_inside(beyond, 1, 2) and beyond(2) > 0, "q > 1, or q < 0, on (1, 2]")
    return f"two polynomials for each class, at error {error}"


@statement("Theorems 2.2 and 2.3: each such function is a limit of members", Strength.INSTANCES, tighter=100)
def theorems(scope: Scope, tighter: int = 1) -> str:
    error = Fraction(1, 4 + scope.depth)
    for name, targets in TARGETS.items():
        for target in targets:
            found = symqsp.approx(target, name, error=error, method="density", digits=3)
            hold(found.member and bounds(found)[1] * tighter <= error, f"a member of {name} near {target}")
    return f"the paper's three stages, on two targets for each class, at error {error}"
