"""The optimal step for a gap: at a given degree, or at the least degree that reaches a goal."""

from collections.abc import Callable
from functools import cache

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.numbers import HALF
from ..kernel.claims.steps import LeastStep
from ..kernel.documents import Estimates
from ..kernel.errors import LimitExceeded, Undecided
from ..kernel.exact.constants import Real
from ..kernel.limits import Limit, in_force
from ..kernel.proofs.gaps import Rival, error_scale
from ..kernel.records import Claim
from ..numeric.rationals import round_nearest
from ..numeric.reals import beside
from ..numeric.searching import first_true
from .bands import band_for, bits_written, stated
from .claims import LiftedStep, with_goal
from .equation import seems_to_reach
from .equiripple import equiripple

_TIE_DIGITS = 100  # so that a short goal is no tie by chance
_DOUBLE_DIGITS = 20  # a few more than a double holds


def asymptotic_error(ripples: int, eps: fmpq) -> fmpq:
    """Eremenko and Yuditskii's estimate of the optimal error, for ripples >= 1."""
    with ctx.workprec(64):
        a, m = arb(2 * eps), 2 * ripples
        ratio = arb((1 - 2 * eps) / (1 + 2 * eps))
        return round_nearest(balls.midpoint(arb(1 - 2 * eps) / (arb.pi() * a * m).sqrt() * ratio**m), 6)


def _estimates(ripples: int, eps: fmpq, form: str) -> list[Claim]:
    if ripples == 0:
        return []
    return [Estimates({"asymptotic_error": asymptotic_error(ripples, eps) * error_scale(form)})]


def _optimum(ripples: int, eps: Real, digits: int) -> LiftedStep:
    band = band_for(eps, digits)
    return LiftedStep(equiripple(ripples, band.inner, end_is_zero=False, digits=digits), digits, band=band)


def optimal_step(degree: int, eps: Real, digits: int, form: str) -> list[Claim]:
    """The step of least error at this degree, with the bound that no rival can beat."""
    ripples = (degree - 1) // 4
    step = _optimum(ripples, eps, digits)
    return step.claims_with_gap("equiripple", form, degree) + _estimates(ripples, step.band.design_eps, form)


def fewest_ripples(reaches: Callable[[int], bool], guess: int) -> int:
    """The least l for which degree 4l + 1 `reaches` a goal, within the limit on the degree."""
    limit = in_force.get()["degree"]
    ripples = first_true(lambda n: 4 * n + 1 > limit or reaches(n), guess)
    if 4 * ripples + 1 > limit:
        raise LimitExceeded(
            f"that error seems to need a degree past the limit degree={limit}; raise it with ",
            Limit("degree"),
        )
    return ripples


def estimate_least_ripples(exact_eps: Real, exact_goal: Real) -> int:
    """The least l at which the optimal error seems to be at most the goal, from doubles alone."""
    eps, goal = band_for(exact_eps, _DOUBLE_DIGITS).design_eps, beside(exact_goal, -1, _DOUBLE_DIGITS)
    if goal >= HALF - eps:
        return 0
    # The asymptotic law overshoots badly while the error is near 1/2.
    if goal > fmpq(1, 20):
        guess = 16
    else:
        guess = fewest_ripples(lambda n: n > 0 and asymptotic_error(n, eps) <= goal, 1)
    return fewest_ripples(lambda n: n > 0 and seems_to_reach(n, eps, goal), guess)


def least_steps(eps: Real, goal: Real, digits: int) -> tuple[LiftedStep, LiftedStep | None]:
    """The first step with an error in P within `goal`; and the one before, with a lower bound above it."""

    @cache
    def step_with(ripples: int) -> LiftedStep:
        return _optimum_apart_from(goal, ripples, eps, digits)

    ripples = fewest_ripples(lambda n: step_with(n).ceiling() <= goal, estimate_least_ripples(eps, goal))
    return step_with(ripples), step_with(ripples - 1) if ripples else None


def _optimum_apart_from(goal: Real, ripples: int, eps: Real, digits: int) -> LiftedStep:
    """The optimal step, with digits enough that the goal does not fall between its two bounds."""
    # A goal that agrees with the error to far more digits than the question has is taken for a tie.
    most_digits = 2 * digits + bits_written(goal) + bits_written(eps) + _TIE_DIGITS
    while digits <= most_digits:
        step = _optimum(ripples, eps, digits)
        if step.ceiling() <= goal or step.floor() > goal:
            return step
        digits *= 2
    raise Undecided(f"the goal cannot be told from the optimal error at degree {4 * ripples + 1}")


def least_degree_step(eps: Real, goal: Real, digits: int, form: str) -> list[Claim]:
    """The least degree whose error is at most `goal`, with the step four degrees lower as its proof."""
    step, rival = least_steps(eps, goal / error_scale(form), digits)
    degree = step.p.degree
    proof = above_goal = None
    if rival is not None:
        proof, above_goal = Rival(rival.p, rival.alternation), stated(rival.floor() * error_scale(form), goal)
    return [
        *with_goal(step.claims_with_gap("equiripple", form, degree), goal),
        LeastStep(step.gap(form), goal, degree, True, proof, above_goal),
        *_estimates(degree // 4, step.band.design_eps, form),
    ]
