"""A bound on the reciprocal of a weight, which turns a weighted error into a plain one."""

from ..approximation.error_bounds import bound_error
from ..approximation.inspection import inspect_on
from ..approximation.problem import Problem
from ..kernel.claims.approximations import ErrorBound
from ..kernel.claims.matrices import reciprocal_of
from ..kernel.classes import ANY
from ..kernel.proofs.aims import Aim
from ..kernel.proofs.intervals import WrittenIntervals
from ..kernel.targets.expressions import parse
from ..kernel.targets.models import Target
from ..numeric.polynomials import constant

_DIGITS = 4  # one more than a design's error has


def inverse_weight_bound(weight: str, intervals: WrittenIntervals) -> ErrorBound:
    """The claim, not yet replayed, of how far the reciprocal is from 0."""
    text, zero = reciprocal_of(weight), constant(0)
    problem = Problem(Target(parse(text)), [], ANY)
    inspect_on([problem], intervals, _DIGITS)
    bound = bound_error(problem, zero, _DIGITS, problem.size)
    aim = Aim(text, None, intervals, bound.defined, problem.exact_limits)
    return ErrorBound(aim, bound.error, zero, bound.proof)
