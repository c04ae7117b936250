"""Sarkar and Yoder, Section 3.2: steps with double zeros, and the conjectures about level ripples."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, product

import sympy
from flint import fmpq, fmpq_mat

import symqsp

from .statements import Scope, Strength, hold, statement
from .tools import bounds, positive_inside, x

HALF = Fraction(1, 2)


def zero_sets(scope: Scope) -> Iterator[list[Fraction]]:
    random = scope.seeded()
    for count, _ in product(range(1, 4 + scope.depth), range(3 * scope.depth)):
        yield sorted(Fraction(k, 100) for k in random.sample(range(1, 50), count))


def peaks(zeros: list[Fraction], digits: int) -> list[symqsp.Enclosure]:
    return [peak.value for peak in symqsp.step(zeros=zeros, digits=digits).peaks or ()]


@statement("Lemma 3.3 (i), (ii): existence and uniqueness", Strength.INSTANCES, spare=2, total=2)
def interpolation(scope: Scope, spare: int = 0, total: int = 1) -> str:
    for zeros in zero_sets(scope):
        p = symqsp.step(zeros=zeros, exact=True).polynomial.to_sympy()
        hold(p.degree() == 4 * len(zeros) + 1 and p + p.compose(sympy.Poly(1 - x)) == total, "(i)")
        hold(p(0) == 0 and all(p(a) == p.diff(x)(a) == 0 for a in zeros), "(ii)")
        # The difference of two solutions is odd about 1/2, and meets (ii).
        powers, nodes = range(1, p.degree() + spare + 1, 2), [fmpq(str(a - HALF)) for a in zeros]
        rows = [[t**k for k in powers] for t in (fmpq(-1, 2), *nodes)] + [
            [k * t ** (k - 1) for k in powers] for t in nodes
        ]
        hold(fmpq_mat(rows).rank() == len(powers), "only 0 does that")
    return f"{3 * scope.depth} seeded exact sets of zeros for each l up to {3 + scope.depth}"


@statement("Lemma 3.3 (iii), (iv): one peak in each gap, and the signs", Strength.INSTANCES, count=2, side=-1)
def shape(scope: Scope, count: int = 1, side: int = 1) -> str:
    for zeros in zero_sets(scope):
        p = symqsp.step(zeros=zeros, exact=True).polynomial.to_sympy()
        slope = p.diff(x)
        inner = slope.exquo(sympy.Poly(sympy.prod(x - a for a in zeros), x))
        hold(all(inner.count_roots(a, b) == count for a, b in pairwise([0, *zeros])), "(iii): the peaks")
        hold(positive_inside(slope, zeros[-1], 1 - zeros[-1]), "(iii): p rises through 1/2")
        hold(slope(0) > 0 and positive_inside(slope, None, 0), "(iii): p rises for x <= 0")
        cofactor = p.exquo(sympy.Poly(side * x * sympy.prod((x - a) ** 2 for a in zeros), x))
        hold(
            cofactor(HALF) > 0 and positive_inside(cofactor, None, HALF),
            "(iv): p has no other zero up to 1/2",
        )
    return "the same sets"


@statement("Lemma 3.4: zeros near enough to 0 give a member of P", Strength.INSTANCES, last="0.49")
def small_zeros(scope: Scope, last: str = "0.1") -> str:
    for count in range(1, 8 * scope.depth + 1):
        zeros = [Fraction(last) * k / count for k in range(1, count + 1)]
        hold(symqsp.step(zeros=zeros, exact=True).member, f"membership at l = {count}")
    return f"equally spaced zeros up to {last}, for each l up to {8 * scope.depth}"


def _peak_bounds(scope: Scope, shift: int, doubling: Fraction) -> None:
    for zeros in zero_sets(scope):
        n, gap = 4 * len(zeros), HALF - zeros[-1]
        for i, ((a, b), peak) in enumerate(
            zip(pairwise([Fraction(0), *zeros]), peaks(zeros, scope.digits), strict=True), 1
        ):
            hold(
                (b - a) ** (n + shift) / gap / (4 * (n + 1) * math.comb(n, 2 * i - 1)) < peak.lower,
                "the lower bound",
            )
            hold(peak.upper < doubling**n * (b - a) / gap ** (n + 1), "the upper bound")


@statement("Lemma 3.6, with the exponent 4l + 1 of its proof", Strength.INSTANCES, doubling=Fraction(1, 20))
def peak_bounds(scope: Scope, doubling: Fraction = Fraction(2)) -> str:
    _peak_bounds(scope, 1, doubling)
    return "the same sets as for Lemma 3.3"


@statement("Lemma 3.6, with the printed exponent 4l - 1", Strength.EVIDENCE, shift=-12)
def printed_exponent(scope: Scope, shift: int = -1) -> str:
    _peak_bounds(scope, shift, Fraction(2))
    return "it holds on the same sets, but is stronger than what the paper proves"


@statement("Algorithm 1: each of its solves is defined", Strength.REFUTED, start=("1/10", "2/10", "3/10"))
def collapse(scope: Scope, start: tuple[str, ...] = ("0.09", "0.18", "0.27", "0.36", "0.45")) -> str:
    zeros = list(map(Fraction, start))
    heights, widths = peaks(zeros, scope.digits), [b - a for a, b in pairwise([Fraction(0), *zeros])]
    high, low = (choose(range(len(zeros)), key=lambda i: heights[i].lower) for choose in (max, min))
    move = min(widths[high], widths[low]) / (4 if low < high else -4)
    for trial in range(1, 5):
        zeros = [a + move * (min(low, high) <= j < max(low, high)) for j, a in enumerate(zeros)]
        if trial < 4:
            heights = peaks(zeros, scope.digits)
            hold(heights[low].upper < heights[high].lower, "line 15 accepts the move")
    hold(len({0, *zeros}) <= len(zeros), "the fourth move closes an interval")
    return f"from the zeros {', '.join(start)} an interval shrinks to nothing. It needs a guard"


@statement("Section 3.2: the equi-ripple step exists, and is optimal", Strength.INSTANCES, gain="1/1000")
def optimality(scope: Scope, gain: str = "0") -> str:
    degrees = [*range(1, 24 * scope.depth + 2, 4), 101]
    for degree, eps in product(degrees, ("1/100", "1/10", "2/5")):
        floor, error = bounds(symqsp.step(degree=degree, eps=eps, digits=scope.digits))
        hold(
            error * (1 + Fraction(gain)) - floor <= error / 10**scope.digits,
            f"the bounds meet at {degree}, {eps}",
        )
    return f"in all of P, to {scope.digits} digits: L up to {degrees[-2]} and 101, eps = 1/100, 1/10, 2/5"


@statement("Degree 4l + 3 gains nothing over 4l + 1", Strength.INSTANCES, more=4)
def nothing_gained(scope: Scope, more: int = 2) -> str:
    for degree in range(1, 8 * scope.depth + 2, 4):
        # The general exchange and its bound share no reasoning with the step solver's.
        rival = symqsp.approx(
            "(1 + sign(x - 1/2))/2", "P", degree=degree + more, on=["0:0.4", "0.6:1"], digits=scope.digits
        )
        error = bounds(symqsp.step(degree=degree, eps="1/10", digits=scope.digits))[1]
        hold(
            error - bounds(rival)[0] <= 2 * error / 10**scope.digits, f"degree {degree + more} does no better"
        )
    return f"to {scope.digits} digits, at eps = 1/10 for l up to {2 * scope.depth}"


@statement("The ripple follows Eremenko and Yuditskii's estimate", Strength.EVIDENCE, power=1)
def ripple_law(scope: Scope, power: int = 2) -> str:
    a, ratios = 0.1, []
    for count in (6, 25, 100 * scope.depth):
        estimate = (1 - a) / math.sqrt(2 * math.pi * a * count) * ((1 - a) / (1 + a)) ** (power * count)
        ratios.append(float(bounds(symqsp.step(degree=4 * count + 1, eps="1/20"))[1]) / estimate)
    hold(0.8 < ratios[0] < ratios[1] < ratios[2] < 1 and ratios[2] > 0.98, "the ratio rises towards 1")
    return f"at eps = 1/20 and l = 6, 25, {100 * scope.depth}, true over estimate is " + ", ".join(
        f"{r:.3f}" for r in ratios
    )
