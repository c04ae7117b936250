"""Weighted squares that are short enough to read, for a positive polynomial of low degree.

Two searches take squares off from the leading term down. One completes squares, and the other rounds a
Gram matrix, after Peyrl and Parrilo, "Computing sum of squares decompositions with rational coefficients".
"""

from collections.abc import Iterator
from typing import cast

from flint import acb, ctx, fmpq, fmpq_mat, fmpq_poly

from ..numeric.rationals import round_to
from ..numeric.weighted_squares import Term, length_of

MAX_DEGREE, MAX_BITS = 18, 400  # beyond either, no sum is short
_BEAM = 4  # partial sums kept at each step
# What coefficients are rounded to multiples of, simplest first.
_UNITS = [fmpq(1, q) for q in (1, 2, 3, 4, 6, 8, 10, *(4**k for k in range(2, 13)))]


def short_sums(g: fmpq_poly) -> Iterator[list[Term]]:
    """Ways to write g > 0 as a sum of w s^2, in monomials. There may be none."""
    if g.degree() > MAX_DEGREE or not _is_small(g):
        return
    roots = _root_pairs(g)
    if roots is not None:
        yield from _completed(g, roots)
        yield from _from_gram(g, roots)


def _is_small(g: fmpq_poly) -> bool:
    return all(c.height_bits() <= MAX_BITS for c in g.coeffs())


def _root_pairs(g: fmpq_poly) -> list[tuple[fmpq, fmpq]] | None:
    """Estimates of a and b for each factor (x - a)^2 + b^2 of g; None if g is negative somewhere."""
    if g.leading_coefficient() < 0:
        return None
    pairs = []
    with ctx.workprec(64):
        for root, multiplicity in cast("list[tuple[acb, int]]", g.complex_roots()):
            if root.imag.is_zero() and multiplicity % 2:
                return None
            if root.imag.is_zero():
                count = multiplicity // 2
            elif root.imag.mid() > 0:
                count = multiplicity
            else:
                continue  # a conjugate pair is counted at its upper root
            pairs += [(root.real.mid().fmpq(), root.imag.mid().fmpq())] * count
    return pairs


def _completed(g: fmpq_poly, roots: list[tuple[fmpq, fmpq]]) -> Iterator[list[Term]]:
    """Each square cancels the two leading terms of what is left, and must leave that nonnegative."""
    partial: list[tuple[list[Term], fmpq_poly, list[tuple[fmpq, fmpq]]]] = [([], g, roots)]
    while partial:
        longer = []
        for terms, rest, pairs in partial:
            weight = rest.leading_coefficient()
            tried = {str(s): (s, rest - weight * s * s) for s in _leading_squares(rest, pairs)}
            longer += [([*terms, (weight, s)], left) for s, left in tried.values() if _is_small(left)]
        yield from (terms for terms, left in longer if not left)
        partial = []
        for terms, left in sorted(longer, key=lambda state: length_of([*state[0], (fmpq(1), state[1])])):
            found = _root_pairs(left) if left and len(partial) < _BEAM else None
            if found is not None:
                partial.append((terms, left, found))


def _leading_squares(g: fmpq_poly, roots: list[tuple[fmpq, fmpq]]) -> Iterator[fmpq_poly]:
    """Monic polynomials whose squares, scaled, cancel the two leading terms of g."""
    half, monic = g.degree() // 2, g / g.leading_coefficient()
    s = head = fmpq_poly([1]).left_shift(half)
    if not half:
        yield s
    for k in reversed(range(half)):  # the square root at infinity, one more term each time
        s = s + fmpq_poly([(monic - s * s)[half + k] / 2]).left_shift(k)
        if k == half - 1:
            head = s
        yield s
    # The product of the x - a always fits, since each (x - a)^2 is below its (x - a)^2 + b^2.
    safe = fmpq_poly([1])
    for a, _ in roots:
        safe *= fmpq_poly([-a, 1])
    for unit in _UNITS:
        yield head + fmpq_poly([round_to(safe[k], unit) for k in range(half - 1)])


def _from_gram(g: fmpq_poly, roots: list[tuple[fmpq, fmpq]]) -> Iterator[list[Term]]:
    """The product of the (x - a)(y - a) + b^2 has a definite matrix, and is g at y = x, up to a factor."""
    rows = [fmpq_poly([g.leading_coefficient()])]  # the coefficients of the powers of y
    for a, b in roots:
        level, slope, zero = fmpq_poly([a * a + b * b, -a]), fmpq_poly([-a, 1]), fmpq_poly()
        rows = [
            same * level + lower * slope for same, lower in zip([*rows, zero], [zero, *rows], strict=True)
        ]
    size, content = len(rows), fmpq(g.numer().content(), g.denom())
    for unit in _UNITS:
        gram = fmpq_mat([[round_to(row[j], unit * content) for j in range(size)] for row in rows])
        for k, wanted in enumerate(g.coeffs()):  # the middle of each antidiagonal restores its sum
            shortfall = wanted - sum(gram[i, k - i] for i in range(size) if 0 <= k - i < size)
            gram[k // 2, k - k // 2] += shortfall / 2
            gram[k - k // 2, k // 2] += shortfall / 2
        terms = _diagonalised(gram)
        if terms:
            yield terms


def _diagonalised(gram: fmpq_mat) -> list[Term] | None:
    """The squares of Gaussian elimination from the last row; None unless the matrix is semidefinite."""
    terms, size = [], gram.nrows()
    for k in reversed(range(size)):
        weight, row = gram[k, k], [gram[k, j] for j in range(size)]
        if weight > 0:
            terms.append((weight, fmpq_poly(row) / weight))
            gram = gram - fmpq_mat(size, 1, row) * fmpq_mat(1, size, row) / weight
        elif any(row):
            return None
    return terms
