"""A bound on the reciprocal of a weight, which turns a weighted error into a plain one."""

from ..approximation.error_bounds import bound_error
from ..approximation.inspection import inspect_on
from ..approximation.problem import Problem
from ..kernel.claims.matrices import InverseWeight, reciprocal_of_weight
from ..kernel.classes import ANY
from ..kernel.proofs.aims import Aim
from ..kernel.targets.models import Target
from ..numeric.polynomials import constant

_DIGITS = 4  # one more than a design's error has


def inverse_weight_bound(aim: Aim) -> InverseWeight:
    """On the aim's intervals. It is not yet replayed."""
    problem = Problem(Target(reciprocal_of_weight(aim)), [], ANY)
    inspect_on([problem], aim.intervals, _DIGITS)
    bound = bound_error(problem, constant(0), _DIGITS, problem.size)
    return InverseWeight(bound.error, bound.defined, problem.exact_limits, bound.proof)
