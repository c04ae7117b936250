"""Finds an extreme exactly, where that is cheap.

It is attained at an end or at a root of p'. The candidates are the ends, and the roots of those factors of p'
that are short and rational, or are at most quadratic. One whose value lies in the enclosure is then proved.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.chebyshev import height
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.numbers import log2
from ..kernel.arithmetic.poly import Poly
from ..kernel.classes import Condition, condition_with
from ..kernel.errors import Undecided
from ..kernel.exact import terms
from ..kernel.exact.constants import Real, balls_within, from_node, node_of, real_of, text_of
from ..kernel.exact.polynomials import RealPoly, expanded, nodes_in, value_at
from ..kernel.exact.regions import AnyRegion, holds
from ..kernel.exact.rings import Ring
from ..kernel.exact.towers import Tower
from ..kernel.proofs.bounds import ConditionProof
from ..kernel.proofs.extremes import not_beyond
from ..numeric.algebraic import as_root_of, exact_roots, values_polynomial
from ..numeric.reals import approximant, simplest
from ..positivity.membership import Failure, decide_conditions
from ..positivity.roundings import decide_exactly
from ..positivity.tangencies import Tangencies

# What is cheap. Within these limits the search and its proof take some hundredths of a second.
_HIGHEST_DEGREE = 24  # of the polynomial
_HIGHEST_FACTOR = 8  # the degree of the point's minimal polynomial
_FACTOR_BITS = 32  # in the coefficients of that, if it is not linear; so a fit in doubles is passed over
_MOST_ATOMS = 4  # distinct constants in the coefficients
_LONGEST_TEXT = 300  # characters of a value; a longer one would not be read
_MOST_TRIES = 3  # of points whose values all lie in the enclosure


class Attained(NamedTuple):
    """p is `value` at the point, and `bound` proves that it is nowhere beyond that."""

    value: Real
    at: Real
    bound: ConditionProof


class _Candidate(NamedTuple):
    at: Real
    minimal: fmpq_poly | None = None  # its minimal polynomial, if that is at hand


def attained(p: RealPoly, on: AnyRegion, side: int, enclosure: ValueBounds, near: fmpq) -> Attained | None:
    """The maximum (side 1) or minimum (side -1) that lies in the enclosure, at a point `near` if possible."""
    if p.degree > _HIGHEST_DEGREE or len(terms.atoms_of(nodes_in(p))) > _MOST_ATOMS:
        return None
    with suppress(Undecided):  # the enclosure stands, whatever relation the exact value hangs on
        candidates = [*map(_Candidate, on.ends()), *(_turning_points(p) if p.degree else [_Candidate(near)])]
        fitting = [each for each in candidates if _fits(p, each.at, on, enclosure)]
        fitting.sort(
            key=lambda each: (len(text_of(each.at).lstrip("-")), abs(approximant(each.at, 64) - near))
        )
        for candidate in fitting[:_MOST_TRIES]:
            value = _value(p, candidate)
            if len(text_of(value)) <= _LONGEST_TEXT and (proof := _proof(p, on, side, value)):
                return Attained(value, candidate.at, proof)
    return None


def _fits(p: RealPoly, x: Real, on: AnyRegion, enclosure: ValueBounds) -> bool:
    (ball,) = balls_within([value_at(p, x)], 8 - log2(enclosure.radius))
    lower, upper = balls.enclosure(ball)
    return lower <= enclosure.upper and enclosure.lower <= upper and holds(on, x)


def _turning_points(p: RealPoly) -> Iterator[_Candidate]:
    """The constants in p are taken for unknowns, so that FLINT can factor p'."""
    ring = Ring(terms.atoms_of(nodes_in(p)))
    tops = expanded(p, ring).tops
    slope = ring.joined([top * k for k, top in enumerate(tops)][1:])
    for factor, _ in slope.factor()[1]:
        coefficients = [from_node(ring.node(c)) for c in ring.separated(factor)]
        rationals = [c for c in coefficients if isinstance(c, fmpq)]
        if len(rationals) < len(coefficients):
            yield from map(_Candidate, _by_formula(coefficients))
        elif _is_short(f := fmpq_poly(rationals)):
            yield from (_Candidate(root, f) for root in exact_roots(f))


def _is_short(f: fmpq_poly) -> bool:
    return f.degree() == 1 or (f.degree() <= _HIGHEST_FACTOR and height(f) <= _FACTOR_BITS)


def _by_formula(coefficients: list[Real]) -> list[Real]:
    """The real roots of a linear or a quadratic polynomial, and none of any other."""
    if len(coefficients) not in (2, 3) or not coefficients[-1]:
        return []
    if len(coefficients) == 2:
        return [_tidied(-coefficients[0] / coefficients[1])]
    c, b, a = coefficients
    centre = _tidied(-b / (a * 2))
    spread = _tidied(centre * centre - c / a)
    if spread <= 0:
        return [] if spread else [centre]
    root = real_of(terms.call("sqrt", node_of(spread)))
    return [_tidied(centre + root * side) for side in (-1, 1)]


def _value(p: RealPoly, candidate: _Candidate) -> Real:
    value = value_at(p, candidate.at)
    if isinstance(p, Poly) and candidate.minimal is not None:
        return as_root_of(values_polynomial(p.monomials(), candidate.minimal), value)
    return _tidied(value)


def _tidied(value: Real) -> Real:
    """The shortest of the number as it is, multiplied out, and reduced by its radicals' equations."""
    value = simplest(value)
    if isinstance(value, fmpq):
        return value
    rings = Ring(terms.atoms_of([value.node])), Tower([value.node]).ring
    quotients = ((ring, ring.of(value.node)) for ring in rings)
    forms = [
        from_node(ring.node(ring.reduced(top), ring.reduced(bottom))) for ring, (top, bottom) in quotients
    ]
    return min([*forms, value], key=lambda form: len(text_of(form)))


def _proof(p: RealPoly, on: AnyRegion, side: int, value: Real) -> ConditionProof | None:
    condition = not_beyond(on, side, value)
    if isinstance(p, Poly) and isinstance(condition, Condition):
        proofs = decide_conditions(p, [condition])
        return None if isinstance(proofs, Failure) else proofs[0]
    # The margin is known to touch 0, so its factors come out at once. Rounding it whole would be in vain.
    *_, factors = Tangencies(p, condition).factorings()
    outcome = decide_exactly(factors.cofactor(p, condition), condition_with(1, fmpq(0), on))
    return None if isinstance(outcome, fmpq) or outcome.factors else replace(outcome, factors=factors)
