"""Proves the error of a larger form in which a polynomial stands, by bounding the form less its target."""

from dataclasses import replace

from flint import fmpq

from ...kernel.records import Claim
from ...kernel.targets.expressions import parse
from ...kernel.targets.models import ONE, Target
from ...numeric.polynomials import constant
from ..approximant import Approximant, all_claims, with_error
from ..precise_maxima import chebyshev_points
from ..problem import Problem

_SAMPLES = 8  # in each ripple of the difference


def size_claims(
    linearised: Problem, difference: str, expected: fmpq, degree: int, digits: int
) -> tuple[list[Claim], fmpq]:
    """The claims that the polynomial 0 is near the expression `difference`, and the error that they give."""
    ripples = chebyshev_points(linearised.hull, _SAMPLES * (degree + 1))
    problem = replace(
        linearised,
        target=Target(parse(difference), linearised.exact_limits),
        weight=ONE,
        landmarks=linearised.landmarks.union(ripples),
        least_inverse_weight=fmpq(1),
        texts=(difference, None),
    )
    zero = with_error(problem, Approximant(constant(0).on(problem.hull), expected), digits)
    return all_claims(problem, zero, "darlington", 0, None), zero.error
