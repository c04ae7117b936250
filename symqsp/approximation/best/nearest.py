"""The member of P or Q that is nearest to a polynomial, by the exchange in balls."""

from itertools import count

from flint import arb, arb_poly, ctx, fmpq

from ...kernel.arithmetic.chebyshev import height
from ...kernel.arithmetic.intervals import UNIT
from ...kernel.arithmetic.poly import Poly
from ...kernel.classes import PolynomialClass
from ..problem import Problem
from .precise import PreciseExchange

_LONGEST_HEIGHT = 4000  # bits of a coefficient, past which more make no difference to a nearby member
_MOST_ROUNDS = 12  # near the class the exchange needs about six; far from it, hundreds, which gain little


def nearest_member(p: Poly, class_: PolynomialClass, degree: int) -> Poly | None:
    """About the nearest member on [0, 1], or None if the exchange does not soon close in on one."""
    accuracy = 64 + min(height(p.terms), _LONGEST_HEIGHT)
    with ctx.workprec(accuracy + 3 * p.degree):  # the monomial basis cancels
        monomials = arb_poly([arb(c) for c in p.monomials().coeffs()])
    problem = Problem(
        monomials, [UNIT], class_, size=fmpq(1), least_inverse_weight=fmpq(1), accuracy=accuracy
    )
    exchange, rounds = PreciseExchange(problem, degree, 2), count(1)
    exchange.run(enough=lambda level, excess: next(rounds) >= _MOST_ROUNDS)
    has_converged = exchange.is_exact or exchange.excess <= exchange.level
    return exchange.member() if has_converged else None
