"""Chooses the parity that gives the lower degree, or at a given degree the lower error."""

from flint import fmpq

from ..problem import Problem
from .estimates import estimate_degree
from .least import search_degree
from .members import BestMembers

_CLEAR = 1.1  # a ratio of estimates that settles the matter
_ROUGH_DIGITS = 3


def _with_parity(problem: Problem, parity: int) -> Problem:
    return problem if problem.class_.has_parity else problem.with_parity(parity)


def for_goal(problem: Problem, goal: fmpq) -> int:
    """0 if an even member reaches the goal at the lower degree, and 1 if an odd one does."""
    both = [_with_parity(problem, parity) for parity in (0, 1)]
    even, odd = (estimate_degree(each, goal, parity) for parity, each in enumerate(both))
    if even is not None and odd is not None and max(even, odd) > _CLEAR * min(even, odd):
        return int(odd < even)
    even, odd = (
        search_degree(BestMembers(each, parity, _ROUGH_DIGITS), goal, parity, 2)
        for parity, each in enumerate(both)
    )
    return int(odd < even)


def for_degree(problem: Problem, degree: int) -> int:
    """Between this degree and the one below."""
    errors = {
        each % 2: BestMembers(_with_parity(problem, each % 2), each, _ROUGH_DIGITS).member(each)[1]
        for each in range(max(degree - 1, 0), degree + 1)
    }
    return min(errors, key=errors.__getitem__)
