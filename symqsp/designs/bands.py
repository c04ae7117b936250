"""A design with an error for each interval, from one under the weight that stands for those."""

from dataclasses import replace

from ..approximation.bands import AnyProblem, Bands
from ..approximation.circles.problem import CircleProblem
from ..kernel.arithmetic.numbers import round_up
from ..kernel.claims.bands import BandDesign, Goals, PolynomialErrors
from ..kernel.claims.designs import DesignError
from ..kernel.documents import Estimates
from ..kernel.errors import Undecided
from ..kernel.proofs.nearness import Triangle
from .search import DIGITS, Designed, weight_bound
from .sharing import ERROR_DIGITS


def with_bands(bands: Bands, problem: AnyProblem, found: Designed) -> Designed:
    design, *others = (claim for claim in found.claims if not isinstance(claim, Estimates))
    assert isinstance(design, DesignError)
    problems = list(bands.each_problem(problem, DIGITS))
    own = bands.errors(problems, design.approximation, DIGITS)
    aim, errors, proofs = own.aim, [], []
    for each, goal, error, proof in zip(problems, bands.goals, own.errors, own.proofs, strict=True):
        weight, is_defined = weight_bound(each)
        aim = replace(aim, defined=aim.defined and is_defined)
        bound = Triangle(error, design.response.error, weight).bound(aim)
        if not bound <= goal:
            raise Undecided("the error on one interval is too near its goal to tell; change that a little")
        rounded = round_up(bound, ERROR_DIGITS)
        errors.append(rounded if rounded <= goal else bound)
        proofs.append(replace(proof, weight=weight))
    approximation = PolynomialErrors(aim, own.errors, own.polynomial, proofs)
    claim = BandDesign(design.class_, design.degree, errors, design.response, approximation)
    notes = found.notes if isinstance(problem, CircleProblem) else ()  # the real advice is in weighted errors
    return Designed([claim, Goals(errors, bands.goals), *bands.others(others, aim)], notes)
