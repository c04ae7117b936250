"""Relative error through a zero of the target: find the zeros, solve for the quotient, and multiply back."""

from contextlib import suppress
from dataclasses import replace

from flint import arb, ctx, fmpq

from ..kernel.classes import PolynomialClass
from ..kernel.errors import InputError
from ..kernel.targets.expressions import parse
from ..kernel.targets.functions import Singular
from ..kernel.targets.germs import Near
from ..kernel.targets.models import Target
from ..kernel.targets.relative import common_factor, divided, unsigned
from .problem import Problem, sharply
from .solution import Solution


def divide_out(problem: Problem, x: fmpq) -> None:
    """If the weight has a pole at x and the target a zero to match, pose the problem of the quotient."""
    if problem.texts is None or problem.texts[1] is None:
        return
    f, weight = parse(problem.texts[0]), parse(problem.texts[1])
    with ctx.workprec(256 + x.height_bits()), suppress(Singular):
        order = Near(x, arb(x), exactly=True).germ(Target(unsigned(weight)).node).without_zeros().order
        if not -16 <= order < 0:
            return
        zeros = sorted([*problem.zeros, *[x] * -order])
        quotient, reduced = (Target(node, problem.limits_at) for node in divided(f, weight, zeros))
        if sharply(quotient, x) is not None:
            problem.target, problem.weight, problem.zeros = quotient, reduced, zeros
            problem.class_ = PolynomialClass("any")  # the bounds of a class are not the quotient's


def quotient_parity(problem: Problem, parity: int | None) -> int | None:
    if parity is not None and problem.zeros != sorted(-c for c in problem.zeros):
        raise InputError("with a parity, the poles of the weight must lie symmetrically about 0")
    return None if parity is None else (parity - len(problem.zeros)) % 2


def multiplied_back(
    problem: Problem, solution: Solution, class_: PolynomialClass, parity: int | None
) -> tuple[Problem, Solution]:
    """The quotient's bounds hold for the product. Its membership is still to be decided."""
    q, below = solution.polynomial, solution.floor_below
    floor = solution.degree_floor
    return replace(problem, class_=class_, parity=parity), solution._replace(
        polynomial=q * common_factor(problem.zeros).on(q.span),
        member=None,
        floor_below=below if below and below.proof else None,
        degree_floor=floor and (floor[0] + len(problem.zeros), floor[1]),
    )
