"""The zeros that fix the polynomial of Lemma 3.3, as they are written: in balls, and as exact roots."""

import math
from collections.abc import Sequence
from itertools import pairwise

from flint import fmpq, fmpq_poly

from ..arithmetic.interpolant import BallZeros
from ..arithmetic.intervals import UNIT
from ..arithmetic.numbers import HALF, log2, power_of_two
from ..arithmetic.poly import Poly
from ..exact.constants import Real, digits_of, from_node, is_shown_zero, node_of, rounded
from ..exact.polynomials import RealPoly, in_basis, polynomial_with, value_at
from ..exact.quotients import quotient
from ..limits import working_bits
from ..memory import remembered
from ..progress import track
from ..targets.expressions import Node
from .signs import is_symmetric


def all_rational(zeros: Sequence[Real]) -> list[fmpq] | None:
    rationals = [a for a in zeros if isinstance(a, fmpq)]
    return rationals if len(rationals) == len(zeros) else None


def in_balls(zeros: Sequence[Real], bits: int) -> BallZeros:
    """Zeros that increase in (0, 1/2), each to within 2^-bits of the narrowest gap between them."""
    if rationals := all_rational(zeros):
        return BallZeros(rationals, fmpq(0), bits)
    ends: list[Real] = [fmpq(0), *zeros, HALF]
    places = working_bits(bits - min(log2(digits_of(b - a, 1).lower) for a, b in pairwise(ends)))
    unit = power_of_two(-places)
    return BallZeros([unit * multiple for multiple in rounded(zeros, places)], unit, bits)


def is_interpolant(p: RealPoly, zeros: Sequence[Real]) -> bool:
    """True only if p(x) + p(1 - x) = 1, p(0) = 0, and p = p' = 0 at each of these distinct zeros."""
    if not isinstance(p, Poly):
        constant, *others = in_basis(p, UNIT).coefficients()
        factors = [polynomial_with([-a, fmpq(1)]) for a in (fmpq(0), *zeros, *zeros)]
        is_odd_about_half = all(map(is_shown_zero, [constant - HALF, *others[1::2]]))
        return is_odd_about_half and quotient(p, tuple(factors)) is not None
    if not (is_symmetric(p) and p(fmpq(0)) == 0):
        return False
    if rationals := all_rational(zeros):
        slope = p.derivative()
        return all(p(a) == 0 == slope(a) for a in rationals)
    return _are_multiple_roots(p, list(map(node_of, zeros)))


@remembered
def _are_multiple_roots(p: Poly, zeros: list[Node]) -> bool:
    """Each is a root of p, and not of the product of its simple factors.

    Balls show the latter, which spares the exact value of p'. That of p takes only a few products in the
    field if its Chebyshev series is sparse, as it is for the zeros sin(k pi/n)^2.
    """
    factors = p.on(None).terms.factor_squarefree()[1]
    simple = Poly(math.prod((f for f, multiplicity in factors if multiplicity == 1), start=fmpq_poly([1])))
    series, simple = p.on(UNIT), simple.on(UNIT)
    points = map(from_node, track(zeros, "exact zeros"))
    return all(value_at(series, a) == 0 and value_at(simple, a) != 0 for a in points)
