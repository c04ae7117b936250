"""The real roots of a rational polynomial, in the order of sympy's CRootOf: increasing, with multiplicity."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import count, pairwise
from typing import Any

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from ..arithmetic.chebyshev import height
from ..errors import InputError
from ..limits import working_bits

ROOT_OF = "CRootOf"  # its node has the coefficients as its arguments, and the index as its value

_FIRST_BITS = 64


def _real_roots(f: fmpq_poly, bits: int) -> list[arb]:
    """A ball for each, which holds no other root of f. Arb marks a real root by an exact imaginary 0."""
    with ctx.workprec(working_bits(bits)):
        roots: list[Any] = f.numer().complex_roots()
    return [root.real for root, _ in roots if root.imag.is_zero()]


class _Coefficients(tuple[fmpq, ...]):
    """As the key of a cache. Hashing every one of many long numbers would cost more than the root does."""

    def __hash__(self) -> int:
        return hash((len(self), self[:1], self[-1:]))


@lru_cache(maxsize=64)
def _isolated(coefficients: _Coefficients) -> list[tuple[arb, fmpq_poly]]:
    """Each real root in order, with its irreducible polynomial. `real_root` keeps its narrower balls here."""
    factors = fmpq_poly(list(coefficients)).factor()[1]
    for doublings in count():  # distinct roots are parted in the end
        bits = _FIRST_BITS << doublings
        found = [(ball, f, times) for f, times in factors for ball in _real_roots(f, bits)]
        found.sort(key=lambda each: each[0].mid())
        if all(a[0] < b[0] for a, b in pairwise(found)):
            break
    return [(ball, f) for ball, f, times in found for _ in range(times)]


def count_real_roots(f: fmpq_poly) -> int:
    """With multiplicity."""
    return len(_isolated(_Coefficients(f.coeffs())))


def real_root(coefficients: Iterable[fmpq], index: int) -> arb:
    """Enclose the root at the working precision."""
    roots = _isolated(_Coefficients(coefficients))
    if not 0 <= index < len(roots):
        raise InputError(f"{ROOT_OF} asks for root {index}, from 0, but the real roots number {len(roots)}")
    ball, f = roots[index]
    while ball.rel_accuracy_bits() < ctx.prec:
        ball = _narrowed(f, ball)
    roots[index] = ball, f
    return +ball


def _narrowed(f: fmpq_poly, ball: arb) -> arb:
    """A narrower ball round the one root of f in this one, by a step of Newton's method on intervals."""
    known = max(ball.rel_accuracy_bits(), _FIRST_BITS)
    with ctx.workprec(2 * known + height(f) + 3 * f.degree()):  # monomials cancel so many bits
        g, centre = arb_poly(f), ball.mid()
        better = centre - g(centre) / g.derivative()(ball)  # holds the root, by the mean value theorem
    if better.is_finite() and better.rel_accuracy_bits() > known + 1:
        return better
    # The ball is too wide for that. In the end, only the narrower ball of its own root meets it.
    finer = (_real_roots(f, known << doublings) for doublings in count(1))
    inside = ([each for each in balls if each.overlaps(ball)] for balls in finer)
    return next(found for found in inside if len(found) == 1)[0]
