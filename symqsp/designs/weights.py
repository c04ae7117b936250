"""A bound on the reciprocal of a weight, which turns a weighted error into a plain one."""

from dataclasses import replace

from ..approximation.error_bounds import bound_error
from ..approximation.inspection import inspect_on
from ..approximation.problem import Problem
from ..kernel.claims.approximations import ErrorBound
from ..kernel.claims.matrices import reciprocal_of
from ..kernel.classes import ANY
from ..kernel.proofs.aims import Aim, ComplexAim
from ..kernel.proofs.intervals import WrittenIntervals
from ..kernel.targets.expressions import COMPLEX, is_in_angle, names, parse
from ..numeric.polynomials import constant

_DIGITS = 4  # one more than a design's error has


def inverse_weight_bound(weight: str, intervals: WrittenIntervals) -> ErrorBound:
    """The claim, not yet replayed, of how far the reciprocal is from 0."""
    text, zero = reciprocal_of(weight), constant(0)
    aim = Aim(text, None, intervals, True)
    if is_in_angle(text) or "i" in names(parse(text, COMPLEX)):  # it is real, as the design has shown
        aim = ComplexAim(text, None, intervals, True).part(0)
    problem = Problem(aim.functions[0], [], ANY)
    inspect_on([problem], intervals, _DIGITS)
    bound = bound_error(problem, zero, _DIGITS, problem.size)
    return ErrorBound(
        replace(aim, defined=bound.defined, limits_at=problem.exact_limits), bound.error, zero, bound.proof
    )
