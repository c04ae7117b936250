"""Decides whether a polynomial meets a condition: on a grid, by Sturm sequences or by subdivision."""

from collections.abc import Callable
from itertools import count, pairwise

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import height, to_palindrome
from ..kernel.arithmetic.grid import FINEST_BITS, LONG
from ..kernel.arithmetic.intervals import SYMMETRIC, Region
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import count_roots, passes_descartes, without_end_roots
from ..kernel.arithmetic.tails import decide_tail
from ..kernel.claims.signs import BySturm, BySubdivision, Cells, Descartes, OnGrid, SignProof, Tail, facing
from ..kernel.classes import Condition
from ..kernel.progress import track
from ..numeric.polynomials import constant
from .charts import Chart
from .witnesses import breach_near

LONG_TAIL = 400  # a degree past which a tail is too dear to change to monomials


def prove_condition(p: Poly, condition: Condition, method: str, bits: int) -> SignProof | fmpq:
    """A proof that p meets the condition, or a point where it does not. Each method always decides."""
    region, part = condition.region, condition.region.bounded()
    if method != "sturm" and p.degree > LONG_TAIL and (tail := _by_tail(p, condition, bits)) is not None:
        return tail
    if method != "sturm" and _descartes_is_cheap(p, region) and passes_descartes(condition.margin(p), region):
        return BySubdivision(None, [], [Descartes()])
    chart = Chart(p, part) if part and method != "sturm" and p.degree > LONG and bits <= FINEST_BITS else None
    if chart and (found := _by_grid(chart, condition, [bits])) is not None:
        return found
    if not (f := condition.margin(p)):
        return BySubdivision(None, [], [Descartes()])
    root, g = split_square(f, region)
    finer = [more for more in (192, FINEST_BITS) if more > bits]
    if chart and root.degree == 0 and (found := _by_grid(chart, condition, finer)) is not None:
        return found
    g, square = without_end_roots(g, region), root if root.degree else None
    # g is squarefree and has no root at an end, so it changes sign wherever it is not positive.
    outcome: SignProof | fmpq | None = next((x for x in region.ends() if g(x) <= 0), None)
    if outcome is None:
        by_sturm = method == "sturm" or (method == "auto" and g.degree <= 16)
        outcome = (_by_sturm if by_sturm else _by_subdivision)(g, region, square)
    return breach_near(p, condition, outcome) if isinstance(outcome, fmpq) else outcome


def _by_grid(chart: Chart, condition: Condition, precisions: list[int]) -> OnGrid | fmpq | None:
    """The grid cannot settle a bound that is touched between the ends, or missed by very little."""
    for bits in precisions:
        outcome = chart.on_grid(condition.side, condition.bound, bits)
        if isinstance(outcome, fmpq):
            return breach_near(chart.p, condition, outcome)
        if outcome is not None:
            return outcome
    return None


def _by_tail(p: Poly, condition: Condition, bits: int) -> BySubdivision | fmpq | None:
    """Models cannot settle a bound that is touched, or a tail that fails only very far out."""
    if p.span is None or facing(p, condition.region) is None:
        return None
    series = facing(without_end_roots(condition.margin(p), condition.region), condition.region)
    assert series is not None
    for precision in (bits, 2 * bits, 4 * bits):
        if (outcome := decide_tail(series, precision)) is True:
            return BySubdivision(None, [], [Tail(precision)])
        if isinstance(outcome, fmpq):
            outward = 1 if condition.region.upper is None else -1
            x = p.span.at(outward * (outcome + 1 / outcome) / 2) if outcome else None
            return breach_near(p, condition, x) if x is not None and condition.region.holds(x) else None
    return None


def _descartes_is_cheap(f: Poly, region: Region) -> bool:
    """A long Chebyshev series oscillates on its domain, where the test would be slow and then fail."""
    span = f.span
    if span is None:
        return f.degree <= 200 or not region.bounded() or height(f.terms) <= 2 * f.degree + 10**4
    clear_of_domain = not region.holds(span.centre) and not span.holds(region.inner_point())
    return f.degree <= LONG or (clear_of_domain and not region.bounded())


def split_square(f: Poly, region: Region) -> tuple[Poly, Poly]:
    """(h, g) with f = h^2 g and g squarefree, for f != 0."""
    span, one = f.span, constant(1)
    if span is not None:  # settle the usual case without leaving the Chebyshev basis
        inner = without_end_roots(f, region)
        palindrome = to_palindrome(inner.terms)
        coprime = palindrome.gcd(palindrome.derivative()).degree() == 0
        if coprime and all(inner(x) for x in region.ends()):
            return one, f
    monomials, root = f.monomials(), fmpq_poly([1])
    for factor, multiplicity in monomials.factor_squarefree()[1]:
        root *= factor ** (multiplicity // 2)
    if root.degree() == 0:
        return one, f
    h = Poly(root) if span is None else Poly(root).on(span)
    g = f.quotient(h * h)
    assert g is not None
    return h, g


def _by_sturm(g: Poly, region: Region, square: Poly | None) -> SignProof | fmpq:
    if g(region.inner_point()) <= 0:
        return region.inner_point()
    outcome = _bisect(g, region, lambda part: count_roots(g, part) == 0)
    return BySturm(square) if isinstance(outcome, list) else outcome


def _by_subdivision(g: Poly, region: Region, square: Poly | None) -> SignProof | fmpq:
    """Cells on bounded parts, and Descartes' test on tails, whose values span too many magnitudes."""
    inside = [] if region.bounded() else [x for x in g.span or SYMMETRIC if region.holds(x)]
    inside = [x for x in inside if x not in region]
    if (failure := next((x for x in inside if g(x) <= 0), None)) is not None:
        return failure
    ends: list[fmpq | None] = []
    segments: list[Descartes | Cells | Tail] = []
    for lower, upper in pairwise([region.lower, *inside, region.upper]):
        part = Region(lower, upper)
        if interval := part.bounded():
            proof = Chart(g, interval).prove_positive()
            if isinstance(proof, fmpq):
                return proof
            ends.append(upper)
            segments.append(proof)
        else:
            parts = _bisect(g, part, lambda piece: passes_descartes(g, piece))
            if not isinstance(parts, list):
                return parts
            ends += [piece.upper for piece in parts]
            segments += [Descartes()] * len(parts)
    return BySubdivision(square, [x for x in ends[:-1] if x is not None], segments)


def _bisect(g: Poly, region: Region, passes: Callable[[Region], bool]) -> list[Region] | fmpq:
    """Cut the region into parts that pass, in order, or stop at a cut where g is not positive."""
    done, waiting = [], [region]
    for _ in track(count(), "bisecting"):
        if not waiting:
            break
        if passes(part := waiting.pop()):
            done.append(part)
        elif g(cut := _cut(part)) <= 0:
            return cut
        else:
            waiting += [Region(cut, part.upper), Region(part.lower, cut)]
    return done


def _cut(region: Region) -> fmpq:
    """Where to split: by magnitude first, so that 10^30 is reached in a few steps."""
    lower, upper = region
    if lower is None and upper is None:
        return fmpq(0)
    if lower is None or (upper is not None and upper <= 0):
        return -_cut(region.reflected(fmpq(0)))
    if upper is None:
        return fmpq(0) if lower < 0 else max(fmpq(2), lower) ** 2 if lower >= 1 else fmpq(1)
    if lower > 0 and upper > 16 * lower:
        return power_of_two((log2(lower) + log2(upper)) // 2)
    return (lower + upper) / 2
