"""Sarkar and Yoder, Section 3.2: steps with double zeros, and the conjectures about level ripples."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, product

import sympy
from flint import fmpq, fmpq_mat, fmpq_poly

import symqsp
from symqsp.kernel.proofs.gaps import Alternation
from symqsp.numeric.reals import only_rational
from symqsp.polynomial import unwrap

from .statements import Failed, Scope, Strength, hold, statement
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


@statement("Lemma 3.4: zeros near enough to 0 give a member of P", Strength.EVIDENCE, last="0.49")
def small_zeros(scope: Scope, last: str = "0.1") -> str:
    for count in range(1, 8 * scope.depth + 1):
        zeros = [Fraction(last) * k / count for k in range(1, count + 1)]
        found = symqsp.step(zeros=zeros, exact=True)
        hold(positive_inside(1 - found.polynomial, 0, HALF), f"p < 1 up to 1/2 at l = {count}")
        hold(found.member, "and the package finds p in P")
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


def _as_printed(zeros: list[Fraction], kappa: Fraction, digits: int) -> list[Fraction] | None:
    """The listing of Algorithm 1, with exact moves and proved heights. None if line 13 has no polynomial."""
    for _ in range(100):
        before, heights = zeros, peaks(zeros, digits)
        widths = [b - a for a, b in pairwise([Fraction(0), *zeros])]
        lowers = [height.lower for height in heights]
        high, low = lowers.index(max(lowers)), lowers.index(min(lowers))
        others = [(low, i) for i in range(len(zeros)) if i != low] + [
            (i, high) for i in range(len(zeros)) if i != high
        ]
        hold(all(heights[i].upper < heights[j].lower for i, j in others), "lines 5 and 6 are decided")
        size, sign = min(widths[high], widths[low]) / 4, 1 if low < high else -1
        while size >= kappa:
            moved = [a + sign * size * (min(low, high) <= j < max(low, high)) for j, a in enumerate(zeros)]
            if any(a >= b for a, b in pairwise([Fraction(0), *moved])):
                return None
            heights = peaks(moved, digits)
            if heights[low].upper <= heights[high].lower:
                zeros = moved
            else:
                hold(heights[low].lower > heights[high].upper, "lines 15 and 16 are decided")
                size = Fraction(0) if size == kappa else max(size / 2, kappa)
        if zeros == before:
            return zeros
    raise Failed("the listing stops within 100 rounds")


def _algorithm1(start: list[Fraction], kappa: Fraction) -> list[Fraction]:
    return list(symqsp.step(zeros=start, method="algorithm1", kappa=kappa).zeros or ())


def _unevenness(zeros: list[Fraction], digits: int) -> Fraction:
    heights = peaks(zeros, digits)
    return max(height.upper for height in heights) / min(height.lower for height in heights)


@statement(
    "Algorithm 1: `step` makes the listing's moves, and they level the peaks",
    Strength.EVIDENCE,
    coarser=10,
    level="1.00001",
)
def algorithm1(scope: Scope, coarser: int = 1, level: str = "1.1") -> str:
    kappa = Fraction(1, 1000 * scope.depth)
    for texts in (("0.2", "0.3"), ("0.1", "0.2", "0.3")):
        start = list(map(Fraction, texts))
        printed, ours = _as_printed(start, kappa, scope.digits) or [], _algorithm1(start, coarser * kappa)
        hold(len(printed) == len(ours) == len(start), "both end with as many zeros")
        # The package moves in doubles, and lists its zeros to about eight digits.
        hold(all(abs(a - b) < 1e-7 for a, b in zip(printed, ours, strict=True)), "both end at the same zeros")
        hold(_unevenness(ours, scope.digits) < Fraction(level), "the peaks are nearly level")
    return f"from two starts with kappa = {kappa}; the highest peak ends under {level} times the lowest"


@statement("Algorithm 1: it may start from any zeros", Strength.REFUTED, start=("1/10", "2/10", "3/10"))
def collapse(scope: Scope, start: tuple[str, ...] = ("0.09", "0.18", "0.27", "0.36", "0.45")) -> str:
    zeros, kappa = list(map(Fraction, start)), Fraction(1, 10**4)  # the paper's kappa
    hold(_as_printed(zeros, kappa, scope.digits) is None, "the listing closes an interval")
    ours = _algorithm1(zeros, kappa)
    hold(len(ours) == len(zeros) and ours[-1] == zeros[-1], "with its guard, the package keeps every zero")
    hold(_unevenness(ours, scope.digits) < Fraction(11, 10), "and levels the peaks")
    return (
        f"From the zeros {', '.join(start)}, the listing moves two zeros onto each other, and line 13 "
        "then has no polynomial to find. A move that would close an interval must be refused, as `step` does."
    )


@statement("Section 3.2: the equi-ripple step exists, and is optimal", Strength.INSTANCES, gain="1/1000")
def optimality(scope: Scope, gain: str = "0") -> str:
    degrees = [*range(1, 24 * scope.depth + 2, 4), 101]
    for degree, eps in product(degrees, map(Fraction, ("1/100", "1/10", "2/5"))):
        found = symqsp.step(degree=degree, eps=eps, digits=scope.digits)
        p, (floor, error), proof = found.polynomial, bounds(found), found.document["proof"]["best_possible"]
        # The theorem of docs/optimality.md, applied afresh and exactly to the document's points.
        points, f = [Fraction(point) for point in proof["points"]], p.to_flint()
        hold(f.degree() == degree and not f + f(fmpq_poly([1, -1])) - 1, "p is symmetric, of degree 4l + 1")
        hold(len(points) == (degree + 3) // 2 and points == sorted(set(points)), "2l + 2 points increase")
        hold(points[0] >= 0 and points[-1] <= HALF - eps, "within the band")
        exact = [fmpq(str(point)) for point in points]
        low, high = max(map(f, exact[::2])), min(map(f, exact[1::2]))
        hold(low < high <= fmpq(1, 2), "p is low and high in turn")
        bound = (high - low) / (1 - 2 * low)
        hold(fmpq(str(floor)) <= bound, "best_possible is no more than the theorem gives")
        checkers = Alternation(exact, proof["bits"]).floor(only_rational(unwrap(p)), fmpq(str(eps)))
        hold(checkers <= bound, "nor is the bound that the checker would accept")
        hold(found.member and max(map(f, exact)) <= fmpq(str(error)), "the error is no less than p's peaks")
        hold(
            0 <= error * (1 + Fraction(gain)) - floor <= error / 10**scope.digits,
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
            abs(error - bounds(rival)[0]) <= 2 * error / 10**scope.digits,
            f"degree {degree + more} does no better",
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
