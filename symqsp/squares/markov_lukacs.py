"""Exact squares on any region, and with any exact numbers, in the form of Markov and Lukacs.

The zeros of a polynomial are divided out, and what is left is positive. It is written in a basis of
nonnegative polynomials, and its irrational coordinates are rounded down. That leaves a rational polynomial,
which has rational squares, and what was rounded off gives the exact weights of the others.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import product
from operator import add
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.intervals import SYMMETRIC, Region
from ..kernel.arithmetic.numbers import power_of_ten
from ..kernel.arithmetic.poly import Poly, pack
from ..kernel.arithmetic.signs import unfolded
from ..kernel.claims.membership import Member
from ..kernel.claims.squares import Sums
from ..kernel.classes import at_least, condition_with
from ..kernel.errors import Undecided
from ..kernel.exact.constants import Constant, Real, is_shown_zero, sign
from ..kernel.exact.polynomials import RealPoly, polynomial_with
from ..kernel.exact.quotients import quotient
from ..kernel.exact.regions import AnyRegion, region_between
from ..kernel.proofs.decompositions import Decomposition, Summand, nonnegative_parts
from ..kernel.proofs.roundings import ByRounding, Factors
from ..numeric.half_lines import HalfLine, OnHalfLine, even_parts
from ..numeric.reals import beside, exact_product, exact_sum
from ..numeric.regions import REAL_LINE
from ..numeric.searching import doubling
from ..numeric.weighted_squares import reduced, tidied
from ..positivity.membership import meets
from ..positivity.roundings import decide_exactly
from .exact import weighted_squares
from .long_intervals import long_squares
from .short import MAX_DEGREE

_HALF_LINE = Region(fmpq(0), None)
_HIGHEST_FOLDED = 40  # a degree past which the values on the half-line span too many magnitudes
_HIGHEST_COMPLETED = 6  # a degree past which completing squares gives long numbers, as each step cubes them


class PositivePart(NamedTuple):
    """One of the `nonnegative_parts` is the `factors` times g, which is positive on the region, or is 0."""

    factors: Factors
    g: RealPoly
    region: AnyRegion


def sums_of_squares(member: Member[RealPoly]) -> Sums:
    """The identities that show a member's inequalities."""
    return Sums(member.class_, list(map(_decomposition, positive_parts(member))), member.polynomial)


def positive_parts(member: Member[RealPoly]) -> Iterator[PositivePart]:
    """A square that the proof has found is taken out first, since finding it again may be dear."""
    assert isinstance(member.proofs, Sequence)
    parts = nonnegative_parts(member.polynomial, member.class_)
    for (f, region), proof in zip(parts, member.proofs, strict=False):
        known = proof.factors.square if isinstance(proof, ByRounding) and proof.factors else None
        rest = None if known is None else quotient(f, (known, known))
        factors, g = _split(f if rest is None else rest, region)
        if known is not None and rest is not None:
            square = known if factors.square is None else reduced(exact_product(known, factors.square))
            factors = replace(factors, square=square)
        yield PositivePart(factors, g, region)


def _split(f: RealPoly, region: AnyRegion) -> tuple[Factors, RealPoly]:
    f, condition = reduced(f), condition_with(1, fmpq(0), region)
    if isinstance(f, Poly) and not f:
        return Factors(), f
    # For Sturm's theorem every square factor is taken out, and a reader wants to see them.
    proof = decide_exactly(f, condition, "sturm" if f.degree <= MAX_DEGREE else "auto", is_strict=True)
    assert isinstance(proof, ByRounding)
    factors = proof.factors or Factors()
    return factors, reduced(factors.cofactor(f, condition))


def _decomposition(part: PositivePart) -> Decomposition:
    factors, g, region = part
    terms = [] if isinstance(g, Poly) and not g else min(_candidates(g, region), key=_length)
    return Decomposition(None if factors == Factors() else factors, terms)


def _length(terms: Sequence[Summand]) -> int:
    """About the characters that they take, with a charge for each number and each factor."""
    numbers = (c for term in terms for c in (term.weight, *term.polynomial.coefficients()))
    sizes = (len(str(c)) + 3 for c in numbers if isinstance(c, Constant) or c)
    return sum(sizes) + 7 * sum(bool(term.at_lower) + bool(term.at_upper) for term in terms)


def _candidates(g: RealPoly, region: AnyRegion) -> Iterator[list[Summand]]:
    """The last always succeeds, and those before it may be shorter."""
    with suppress(Undecided):  # a sign along the way may hang on an unknown relation
        if g.degree <= _HIGHEST_COMPLETED and (completed := _completed(g, region)):
            yield completed
    if multiple := _rational_multiple(g):
        scale, rational = multiple
        for terms in _candidates(rational, region):
            yield [replace(term, weight=tidied(term.weight * scale)) for term in terms]
        return
    if g.degree <= MAX_DEGREE:
        lower, upper = region
        halves = [region_between(lower, None), region_between(None, upper)] if len(region.ends()) == 2 else []
        for wider in [REAL_LINE, *halves] if region.ends() else []:
            if _is_positive(g, wider):
                yield _in_general(g, wider)
    yield _in_general(g, region)


def _rational_multiple(g: RealPoly) -> tuple[Real, Poly] | None:
    """A positive constant and a rational polynomial, if a short irrational g is their product."""
    if isinstance(g, Poly) or g.degree > MAX_DEGREE:
        return None
    try:
        scale = tidied(abs(g.coefficients()[-1]))
    except Undecided:
        return None
    rest = reduced(polynomial_with(c / scale for c in g.coefficients()))
    return (scale, rest) if isinstance(rest, Poly) else None


def _is_positive(g: RealPoly, region: AnyRegion) -> bool:
    """True only if it is. It must be so at each finite end."""
    condition = condition_with(1, fmpq(0), region)
    try:
        proof = decide_exactly(g, condition, is_strict=True)
    except Undecided:
        return False
    return isinstance(proof, ByRounding) and proof.is_strict(condition)


def _in_general(g: RealPoly, region: AnyRegion) -> list[Summand]:
    interval = region.bounded() if isinstance(region, Region) else None
    if interval and g.degree > _HIGHEST_FOLDED:
        return long_squares(g, interval)
    return _by_folding(g, region) if region.ends() else _on_line(g)


def _completed(g: RealPoly, region: AnyRegion) -> list[Summand] | None:
    """Each term cancels the two leading terms of what is left. None if none has the right sign."""
    terms = []
    while not (isinstance(g, Poly) and not g):
        term = _leading_term(g, region)
        if term is None:
            return None
        terms.append(term)
        whole = polynomial_with([-term.weight])
        for factor in (term.polynomial, term.polynomial, *term.ends(region)):
            whole = exact_product(factor, whole)
        rest = reduced(exact_sum(g, whole))
        if rest.degree >= g.degree and not (isinstance(rest, Poly) and not rest):
            return None  # the cancellation is not shown
        g = rest
    return terms


def _leading_term(g: RealPoly, region: AnyRegion) -> Summand | None:
    coefficients: list[Real] = [fmpq(0), *g.coefficients()]
    second, lead = coefficients[-2:]
    for at_lower, at_upper in product(*([None] if end is None else [None, True] for end in region)):
        roots = [end for end, is_there in zip(region, (at_lower, at_upper), strict=True) if is_there]
        half, spare = divmod(g.degree - len(roots), 2)
        side = -1 if at_upper else 1
        if half < 0 or spare or sign(lead) != side:
            continue
        shift = tidied(reduce(add, roots, second / lead) / 2)
        top: list[Real] = [shift, fmpq(1)] if half else [fmpq(1)]
        s = polynomial_with([*[fmpq(0)] * (half - 1), *top])
        return Summand(tidied(lead * side), s, at_lower, at_upper)
    return None


def _rounded_down(
    coordinates: Sequence[Real], combine: Callable[[list[fmpq]], Poly], region: Region
) -> tuple[Poly, list[Real]]:
    """A rational combination that is still nonnegative on the region, and the excess of each coordinate.

    The exact one must be positive there, and far out too. If no coordinate is negative, all is excess.
    """
    for digits in doubling(1):
        lower = [_below(c, digits) for c in coordinates]
        if min(lower) >= 0:
            lower = [fmpq(0)] * len(lower)
        f = combine(lower)
        if meets(f, [at_least(0, region)]):
            break
    return f, [fmpq(0) if is_shown_zero(c - d) else c - d for c, d in zip(coordinates, lower, strict=True)]


def _below(c: Real, digits: int) -> fmpq:
    try:
        return beside(c, -1, digits)
    except Undecided:  # it is 0 to thousands of digits
        return -power_of_ten(-digits)


def _on_line(g: RealPoly) -> list[Summand]:
    """For the basis x^2j and x^2j (x + 1)^2, in which 2 x^(2j+1) is the second less x^2j and x^(2j+2)."""
    if isinstance(g, Poly):
        return [_monic(weight, s) for weight, s in weighted_squares(g, SYMMETRIC)]
    c = [*g.coefficients(), fmpq(0)]  # so that c[-1] is 0 too
    coordinates = [tidied(c[k] / 2 if k % 2 else c[k] - (c[k - 1] + c[k + 1]) / 2) for k in range(len(c) - 1)]
    roots = [fmpq_poly([1, k % 2]).left_shift(k // 2) for k in range(len(coordinates))]

    def combine(weights: list[fmpq]) -> Poly:
        return Poly(sum((w * s * s for w, s in zip(weights, roots, strict=True)), fmpq_poly()))

    f, excess = _rounded_down(coordinates, combine, REAL_LINE)
    others = [Summand(w, Poly(s)) for w, s in zip(excess, roots, strict=True) if isinstance(w, Constant) or w]
    merged: dict[str, Summand] = {}
    for term in [*_on_line(f), *others]:
        key = str((term.polynomial.span, term.polynomial.coefficients()))
        earlier = merged[key].weight if key in merged else fmpq(0)
        merged[key] = Summand(tidied(earlier + term.weight), term.polynomial)
    return sorted(merged.values(), key=lambda term: -term.polynomial.degree)


def _monic(weight: fmpq, s: Poly) -> Summand:
    """A long series is kept as it is, since it would be far longer in powers of x."""
    if 2 * s.degree > MAX_DEGREE:
        return Summand(weight, s)
    lead = s.monomials().leading_coefficient()
    return Summand(weight * lead**2, s.on(None) / lead)


def _by_folding(g: RealPoly, region: AnyRegion) -> list[Summand]:
    """For the basis t^k on the half-line."""
    line = HalfLine(region, g.degree)
    f, excess = _rounded_down(line.form(g).coefficients(), lambda lower: Poly(pack(lower)), _HALF_LINE)
    powers = (OnHalfLine(w, k % 2, fmpq_poly([1]).left_shift(k // 2)) for k, w in enumerate(excess))
    return line.folded([*even_parts(weighted_squares(unfolded(f, _HALF_LINE), SYMMETRIC)), *powers])
