"""Bernstein steps: monotone, exact, and in P only when the degree is 1 modulo 4."""

import math

from flint import fmpq

from ..kernel.arithmetic.numbers import HALF
from ..kernel.claims.steps import Gap, StepLabels, bernstein_step, error_scale
from ..kernel.records import Claim
from ..numeric.rationals import natural_log, to_float
from ..numeric.searching import first_true
from .claims import error_claims, formed, with_goal
from .optimal import fewest_ripples


def bernstein_claims(degree: int, eps: fmpq, form: str) -> list[Claim]:
    """The step of this odd degree. It is monotone, so its error is its value at the edge of the gap."""
    p = bernstein_step(degree)
    step = formed(p, form)
    return error_claims(Gap(step, eps), p(HALF - eps), StepLabels("bernstein", degree, step))


def least_bernstein_claims(eps: fmpq, goal: fmpq, form: str) -> list[Claim]:
    """The first Bernstein step in P whose error is at most `goal`. The error falls with the degree."""
    edge, wanted = HALF - eps, goal / error_scale(form)
    guess = fewest_ripples(lambda n: _log_error(4 * n + 1, edge) <= natural_log(wanted), 0)
    ripples = first_true(lambda n: bernstein_step(4 * n + 1)(edge) <= wanted, guess)
    return with_goal(bernstein_claims(4 * ripples + 1, eps, form), goal)


def _log_error(degree: int, edge: fmpq) -> float:
    """Estimate the logarithm of the binomial tail, summing from its largest term."""
    first, odds = (degree + 1) // 2, to_float(edge / (1 - edge))
    total = term = 1.0
    for k in range(first, degree):
        term *= odds * (degree - k) / (k + 1)
        total += term
    binomial = math.lgamma(degree + 1) - math.lgamma(first + 1) - math.lgamma(first)
    return binomial + first * natural_log(edge) + (first - 1) * natural_log(1 - edge) + math.log(total)
