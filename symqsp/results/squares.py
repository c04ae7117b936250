"""Exact sums of squares, as Python values and as rows of a summary."""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ..exports.working import ends_text, margin_text
from ..kernel.arithmetic.intervals import Region
from ..kernel.arithmetic.poly import Poly
from ..kernel.classes import PolynomialClass
from ..kernel.errors import own_proof
from ..kernel.exact.constants import Constant, Real
from ..kernel.exact.polynomials import RealPoly, in_basis
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.bounds import Proofs
from ..kernel.proofs.decompositions import Decomposition, Summand, nonnegative_parts
from ..kernel.proofs.roundings import Factors
from ..kernel.proofs.signs import BySquares, SumOfSquares
from ..kernel.records import Document
from ..numeric.half_lines import HalfLine, even_parts
from ..numeric.polynomials import constant
from ..numeric.reals import exact_product
from ..numeric.regions import REAL_LINE
from ..polynomial import Exact, Polynomial, to_exact, wrap
from .display import Row, written

_FACTORS = (("p/(x(1 - x))", "1 - p"), ("p/x", "(1 - p)/(1 - x)"))  # of Q and of P, by the degree's parity
_LONGEST_SUM = 400  # characters of a sum that is written out
_HIGHEST_WRITTEN = 50  # a degree past which a square is not even tried, which spares a long change of basis
_ONE: RealPoly = constant(1)

WeightedSquares = tuple[tuple[tuple["Exact", Polynomial], ...], ...]
SquareSums = tuple[tuple[tuple["Exact", Polynomial, Polynomial], ...], ...]


class _Sum(NamedTuple):
    """One of the class's `nonnegative_parts`, with its squares as the document holds them."""

    name: str
    region: AnyRegion
    held: Decomposition | SumOfSquares | BySquares


def _sums_in(document: Document) -> list[_Sum]:
    held: list[Decomposition | SumOfSquares | BySquares] = [
        *(document.read(list[Decomposition] | None, "sums") or ()),
    ] or [*(document.read(list[SumOfSquares] | None, "weighted_squares") or ())]
    if not held and document.read(str, "kind") == "membership" and "proof.member" in document:
        proofs = document.read(Proofs, "proof.member")
        if isinstance(proofs, list) and all(isinstance(proof, BySquares) for proof in proofs):
            held = proofs
    class_: PolynomialClass = document.read(PolynomialClass)
    if class_.has_tails:
        parts: list[tuple[str, AnyRegion]] = [
            (name, REAL_LINE) for name in _FACTORS[class_.ends.degree_parity]
        ]
    else:
        parts = [(margin_text(condition), condition.region) for condition in class_.exact_conditions()]
    return (
        [_Sum(*part, each) for part, each in zip(parts, held, strict=True)] if len(held) == len(parts) else []
    )


def _decomposition(document: Document, index: int, total: _Sum) -> Decomposition:
    held = total.held
    if isinstance(held, Decomposition):
        return held
    squares = held.squares.terms if isinstance(held, BySquares) else held.terms
    if not (isinstance(held, BySquares) and held.unfolded):
        return Decomposition(None, [Summand(term.weight, term.polynomial) for term in squares])
    f, region = nonnegative_parts(document.read(Poly, "polynomial"), document.read(PolynomialClass))[index]
    terms = HalfLine(region, f.degree).folded(even_parts((term.weight, term.polynomial) for term in squares))
    folded = Decomposition(None, terms)
    with own_proof():  # the document vouches only for the unfolded squares
        folded.replay(f, region)
    return folded


def public_sums(document: Document) -> SquareSums | None:
    """For each sum, the triples of a weight, a product of factors of the ends, and a polynomial to square."""
    found = []
    for index, total in enumerate(_sums_in(document)):
        whole = _decomposition(document, index, total)
        factors, triples = whole.factors or Factors(), []
        for term in whole.terms:
            ends = reduce(exact_product, [*factors.ends(total.region), *term.ends(total.region)], _ONE)
            s = term.polynomial if factors.square is None else exact_product(term.polynomial, factors.square)
            triples.append((to_exact(term.weight), wrap(ends), wrap(s)))
        found.append(tuple(triples))
    return tuple(found) or None


def public_weighted_squares(document: Document) -> WeightedSquares | None:
    """The same without the factors, if every sum is on the whole line."""
    if any(total.region.ends() for total in _sums_in(document)):
        return None
    sums = public_sums(document)
    return None if sums is None else tuple(tuple((weight, s) for weight, _, s in terms) for terms in sums)


def sum_rows(document: Document) -> Iterator[Row]:
    for index, total in enumerate(_sums_in(document)):
        held = total.held.squares if isinstance(total.held, BySquares) else total.held
        text = ""
        if all(term.polynomial.degree <= _HIGHEST_WRITTEN for term in held.terms):
            text = _written(_with_common_square(_decomposition(document, index, total)), total.region)
        if not 0 < len(text) <= _LONGEST_SUM:
            text = _described(total, len(held.terms))
        yield "where", f"{total.name} = {text}"


def _described(total: _Sum, count: int) -> str:
    if isinstance(total.held, BySquares) and total.held.unfolded:  # folding changes their number
        return "a weighted sum of rational squares, times factors of the ends"
    kind = "" if isinstance(total.held, Decomposition) else "rational "
    ends = ", times factors of the ends" if total.region != Region(None, None) else ""
    return f"a weighted sum of {count} {kind}{'square' if count == 1 else 'squares'}{ends}"


def _with_common_square(whole: Decomposition) -> Decomposition:
    """Rational squares in their shortest shape: monic, with their common factor in front."""
    terms = [term for term in whole.terms if isinstance(term.weight, Constant) or term.weight]
    roots = [t.polynomial.monomials() for t in terms if isinstance(t.polynomial, Poly) and t.polynomial]
    if whole.factors is not None or not terms or len(roots) < len(terms):
        return whole
    common = fmpq_poly(reduce(fmpq_poly.gcd, roots, fmpq_poly()).numer())
    shortened = []
    for term, s in zip(terms, (root // common for root in roots), strict=True):
        lead = s.leading_coefficient()
        shortened.append(Summand(term.weight * lead**2, Poly(s / lead), term.at_lower, term.at_upper))
    return Decomposition(Factors(square=Poly(common)) if common.degree() else None, shortened)


def _written(whole: Decomposition, region: AnyRegion) -> str:
    factors = whole.factors or Factors()
    front = [*ends_text(factors.ends(region)), *_squared(factors.square or _ONE)]
    products = [(term.weight, _factors_of(term, region)) for term in whole.terms]
    if len(products) == 1:
        weight, own = products[0]
        return _weighted(weight, [*front, *own])
    total = " + ".join(_weighted(*product) for product in products) or "0"
    return " ".join([*front, f"({total})"]) if front else total


def _factors_of(term: Summand, region: AnyRegion) -> list[str]:
    """With x^3 for x x^2, and the like."""
    s, ends = term.polynomial, []
    for end in term.ends(region):
        ends.append(end)
        while isinstance(s, Poly) and isinstance(end, Poly) and s.degree and (rest := s.quotient(end)):
            s = rest
            ends += [end, end]
    return [*ends_text(ends), *_squared(s)]


def _squared(s: RealPoly) -> list[str]:
    """The square as a factor of a product. There is none for 1."""
    s = in_basis(s, None)
    lead = s.coefficients()[-1]
    is_negated = isinstance(lead, fmpq) and lead < 0
    coefficients = list(enumerate((exact_product(s, constant(-1)) if is_negated else s).coefficients()))
    powers = {k: c for k, c in reversed(coefficients) if isinstance(c, Constant) or c}
    if list(powers) == [s.degree] and isinstance(powers[s.degree], fmpq) and powers[s.degree] == 1:
        return [f"x^{2 * s.degree}"] if s.degree else []
    return [f"({written(powers, None)})^2"]


def _weighted(weight: Real, factors: list[str]) -> str:
    text = str(weight)
    if text == "1" and factors:
        return " ".join(factors)
    is_bare = text.isdigit() or text.isalpha() or not (factors or " " in text or text.startswith("-"))
    return " ".join([text if is_bare else f"({text})", *factors])
