"""Decides whether a polynomial meets a condition: on a grid, by Sturm sequences or by subdivision.

The quick tests come first, and may be unsure. What is left has its exact square factor taken out. The rest
then has only simple roots, so Sturm's theorem or subdivision always decides its sign.
"""

from itertools import pairwise

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import height, l1_norm, to_palindrome
from ..kernel.arithmetic.grid import FINEST_BITS, LONG
from ..kernel.arithmetic.intervals import SYMMETRIC, Region
from ..kernel.arithmetic.numbers import log2, power_of_two
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.signs import count_roots, passes_descartes, without_end_roots
from ..kernel.arithmetic.tails import decide_tail
from ..kernel.classes import Condition
from ..kernel.proofs.signs import BySturm, BySubdivision, Cells, Descartes, OnGrid, SignProof, Tail, facing
from ..numeric.polynomials import constant
from ..numeric.searching import doubling
from .bisection import positive_parts
from .charts import Chart
from .witnesses import OnLine, breach_near

LONG_TAIL = 400  # a degree past which a tail is too dear to change to monomials
_FINER_GRIDS = (192, FINEST_BITS)  # the precisions to try once a touched bound has been ruled out
_BELOW_TOP = 24  # bits
_MOST_TAIL_BITS = 2000  # models cost about the cube of this, and exact monomials are then no dearer
_HIGHEST_STURM = 16  # a degree past which the method auto prefers subdivision, as Sturm sequences grow long


def prove_condition(p: Poly, condition: Condition, method: str, bits: int) -> SignProof | fmpq:
    """A proof that p meets the condition, or a point where it does not. Each method always decides."""
    region = condition.region
    chart = None
    if method != "sturm":
        outcome: SignProof | fmpq | None = _by_tail(p, condition, bits) if p.degree > LONG_TAIL else None
        if outcome is not None:
            return outcome
        if _descartes_is_cheap(p, region) and passes_descartes(condition.margin(p), region):
            return BySubdivision(None, [], [Descartes()])
        interval = region.bounded()
        if interval and p.degree > LONG and bits <= FINEST_BITS:
            chart = Chart(p, interval)
            outcome = _by_grid(chart, condition, [bits])
            if outcome is not None:
                return outcome
    margin = condition.margin(p)
    if not margin:
        return BySubdivision(None, [], [Descartes()])
    root, squarefree = split_square(margin, region)
    if chart and root.degree == 0:
        outcome = _by_grid(chart, condition, [finer for finer in _FINER_GRIDS if finer > bits])
        if outcome is not None:
            return outcome
    outcome = _decide_squarefree(without_end_roots(squarefree, region), region, root, method)
    return breach_near(p, condition, outcome) if isinstance(outcome, fmpq) else outcome


def _decide_squarefree(g: Poly, region: Region, root: Poly, method: str) -> SignProof | fmpq:
    """A proof that root^2 g >= 0, or a point where g <= 0.

    g is squarefree and has no root at an end, so it is negative at or beside such a point.
    """
    for x in region.ends():
        if g(x) <= 0:
            return x
    square = root if root.degree else None
    if method == "sturm" or (method == "auto" and g.degree <= _HIGHEST_STURM):
        return _by_sturm(g, region, square)
    return _by_subdivision(g, region, square)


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
    """Models cannot settle a bound that is touched."""
    if p.span is None or facing(p, condition.region) is None:
        return None
    series = facing(without_end_roots(condition.margin(p), condition.region), condition.region)
    assert series is not None
    outward, top = 1 if condition.region.upper is None else -1, series.terms.leading_coefficient()
    if top < 0:  # so it fails far enough out
        far = (outward * power_of_two(exponent) for exponent in doubling(1))
        return next(filter(OnLine(p, condition).fails_at, far))
    for precision in _tail_precisions(series, bits):
        outcome = decide_tail(series, precision)
        if outcome is True:
            return BySubdivision(None, [], [Tail(precision)])
        if isinstance(outcome, fmpq):
            x = p.span.at(outward * (outcome + 1 / outcome) / 2)  # w is not 0, since the top is positive
            return breach_near(p, condition, x) if condition.region.holds(x) else None
    return None


def _tail_precisions(series: Poly, bits: int) -> list[int]:
    """Far out the top coefficient decides, so the models must resolve it, and then some more."""
    top = series.terms.leading_coefficient()
    least = log2(l1_norm(series.terms) / top) + _BELOW_TOP if top else bits
    if least > _MOST_TAIL_BITS:
        return []
    return [least, *(each for each in (bits, 2 * bits, 4 * bits) if each > least)]


def _descartes_is_cheap(f: Poly, region: Region) -> bool:
    """A long Chebyshev series oscillates on its domain, where the test would be slow and then fail."""
    span = f.span
    if span is None:
        if f.degree <= 200 or not region.bounded():
            return True
        from_ends = f.degree * max(end.height_bits() - 1 for end in region.ends())
        return height(f.terms) + from_ends <= 2 * f.degree + 10**4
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
    """Sturm's theorem decides. If it counts a root, subdivision is much the quicker to find a witness."""
    if g(region.inner_point()) <= 0:
        return region.inner_point()
    if count_roots(g, region) == 0:
        return BySturm(square)
    witness = _by_subdivision(g, region, square)
    assert isinstance(witness, fmpq)  # g changes sign at a simple root
    return witness


def _by_subdivision(g: Poly, region: Region, square: Poly | None) -> SignProof | fmpq:
    """Cells on bounded parts, and Descartes' method where the values span too many magnitudes for them."""
    cuts = []  # where an unbounded region crosses the ends of g's domain
    if not region.bounded():
        cuts = [x for x in g.span or SYMMETRIC if region.holds(x) and x not in region.ends()]
    for x in cuts:
        if g(x) <= 0:
            return x
    ends: list[fmpq | None] = []
    segments: list[Descartes | Cells | Tail] = []
    for lower, upper in pairwise([region.lower, *cuts, region.upper]):
        part = Region(lower, upper)
        interval = part.bounded()
        by_cells = Chart(g, interval).prove_positive() if interval else None
        if isinstance(by_cells, fmpq):
            return by_cells
        if by_cells is not None:
            ends.append(upper)
            segments.append(by_cells)
            continue
        parts = positive_parts(g, part)
        if isinstance(parts, fmpq):
            return parts
        ends += [piece.upper for piece in parts]
        segments += [Descartes()] * len(parts)
    return BySubdivision(square, [x for x in ends[:-1] if x is not None], segments)
