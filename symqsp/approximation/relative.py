"""Relative error through a zero of the target: find the zeros, solve for the quotient, and multiply back."""

from contextlib import suppress
from dataclasses import replace
from functools import reduce

from flint import ctx, fmpq

from ..kernel.arithmetic.numbers import log2
from ..kernel.classes import ANY, PolynomialClass
from ..kernel.errors import InputError
from ..kernel.exact.constants import Constant, Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import holds
from ..kernel.proofs.aims import scaled
from ..kernel.targets.expressions import parse
from ..kernel.targets.functions import Singular
from ..kernel.targets.germs import Neighbourhood
from ..kernel.targets.models import Target
from ..kernel.targets.places import ball_around
from ..kernel.targets.relative import divided, linear_factor, unsigned
from ..numeric.reals import approximant as nearby
from ..numeric.reals import exact_product
from .approximant import Approximant
from .problem import Problem, has_value_at

_HIGHEST_ORDER = 16  # of a pole that is divided out
_USUAL_ORDER = 3  # that is allowed for in any other quotient of zeros
_BITS = 256


def divide_out(problem: Problem, x: Real) -> None:
    """If the weight has a pole at x and the target a zero to match, pose the problem of the quotient."""
    if problem.texts is None or problem.texts[1] is None:
        return
    weight = Target(unsigned(parse(problem.texts[1])))
    with ctx.workprec(_BITS + (x.height_bits() if isinstance(x, fmpq) else 0)), suppress(Singular):
        pole_order = -Neighbourhood(x, ball_around(x), exactly=True).germ(weight.node).without_zeros().order
        if not 0 < pole_order <= _HIGHEST_ORDER:
            return
        zeros = sorted([*problem.zeros, *[x] * pole_order])
        quotient, reduced = _divided(problem, zeros)
        if has_value_at(quotient, x):
            problem.target, problem.weight, problem.zeros = quotient, reduced, zeros
            problem.product_class = problem.asked_class
            problem.class_ = ANY  # the bounds of a class are not the quotient's


def _divided(problem: Problem, zeros: list[Real]) -> tuple[Target, Target]:
    assert problem.texts is not None
    assert problem.texts[1] is not None
    f, weight = divided(scaled(parse(problem.texts[0]), problem.scale), parse(problem.texts[1]), zeros)
    return Target(f, problem.exact_limits), Target(weight, problem.exact_limits)


def mirror_zeros(problem: Problem) -> bool:
    """Divide out the mirror images of the zeros, where those lie off the intervals. False if none does."""
    images = [-c for c in problem.zeros if not any(holds(part, -c) for part in problem.written)]
    missing = [c for c in images if c not in problem.zeros]
    if missing:
        problem.take_limits(*missing)
        problem.zeros = sorted([*problem.zeros, *missing])
        problem.target, problem.weight = _divided(problem, problem.zeros)
    return bool(missing)


def cancelled_bits(problem: Problem, points: list[fmpq]) -> int:
    """What a value may lose beside an irrational limit, which a point can come near to and never reach."""
    lost = 0
    for c in problem.exact_limits or ():
        if isinstance(c, Constant) and points:
            centre = nearby(c, _BITS)
            distance = abs(nearby(min(points, key=lambda x: abs(x - centre)) - c, 8))
            order = max(problem.zeros.count(c), _USUAL_ORDER)
            lost = max(lost, order * log2(max(abs(centre), fmpq(1)) / (distance or 1)))
    return lost


def quotient_parity(problem: Problem, parity: int | None) -> int | None:
    """The parity that the quotient needs, for the product to have this one."""
    if parity is not None and problem.zeros != sorted(-c for c in problem.zeros):
        raise InputError("with a parity, the poles of the weight must lie symmetrically about 0")
    return None if parity is None else (parity - len(problem.zeros)) % 2


def multiplied_back(
    problem: Problem, approximant: Approximant, class_: PolynomialClass, parity: int | None
) -> tuple[Problem, Approximant]:
    """The quotient's bounds hold for the product. Its membership is still to be decided."""
    below, floor = approximant.floor_below, approximant.degree_floor
    factors: list[RealPoly] = [approximant.polynomial, *map(linear_factor, problem.zeros)]
    product = approximant._replace(
        stated=reduce(exact_product, factors),
        member=None,
        floor_below=below if below and below.proof else None,
        degree_floor=floor and (floor[0] + len(problem.zeros), floor[1]),
    )
    return replace(problem, class_=class_, parity=parity), product
