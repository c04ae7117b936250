"""The real roots of a rational polynomial, in the order of sympy's CRootOf: increasing, with multiplicity."""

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


@lru_cache(maxsize=64)
def _isolated(coefficients: tuple[fmpq, ...]) -> list[tuple[arb, fmpq_poly]]:
    """Each real root in order, with its irreducible polynomial."""
    factors = fmpq_poly(list(coefficients)).factor()[1]
    for doublings in count():  # distinct roots are parted in the end
        found = [
            (ball, f, times) for f, times in factors for ball in _real_roots(f, _FIRST_BITS << doublings)
        ]
        found.sort(key=lambda each: each[0].mid())
        if all(a[0] < b[0] for a, b in pairwise(found)):
            break
    return [(ball, f) for ball, f, times in found for _ in range(times)]


def real_root(coefficients: tuple[fmpq, ...], index: int) -> arb:
    """Enclose the root at the working precision, by Newton's method on intervals."""
    roots = _isolated(coefficients)
    if not 0 <= index < len(roots):
        raise InputError(f"{ROOT_OF} asks for root {index}, from 0, but the real roots number {len(roots)}")
    ball, f = roots[index]
    wanted = ctx.prec
    while ball.rel_accuracy_bits() < wanted:
        known = max(ball.rel_accuracy_bits(), _FIRST_BITS)
        with ctx.workprec(2 * known + height(f) + 3 * f.degree()):  # monomials cancel so many bits
            g, centre = arb_poly(f), ball.mid()
            better = centre - g(centre) / g.derivative()(ball)  # holds the root, by the mean value theorem
        if not (better.is_finite() and better.rel_accuracy_bits() > known + 1):
            # The ball is too wide for Newton's method. Only narrower ones leave just its own root inside.
            finer = (_real_roots(f, known << doublings) for doublings in count(1))
            inside = ([each for each in roots_of_f if each.overlaps(ball)] for roots_of_f in finer)
            (better,) = next(found for found in inside if len(found) == 1)
        ball = better
    return ball
