"""The optimal step for a gap: at a given degree, or at the least degree that reaches a goal."""

from collections.abc import Callable
from functools import cache

from flint import arb, ctx, fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.numbers import HALF
from ..kernel.claims.steps import LeastStep
from ..kernel.documents import Estimates
from ..kernel.errors import LimitExceeded, Undecided
from ..kernel.limits import in_force
from ..kernel.proofs.gaps import Rival, error_scale
from ..kernel.records import Claim
from ..numeric.rationals import round_nearest
from ..numeric.searching import first_true
from .claims import LiftedStep, with_goal
from .equation import seems_to_reach
from .equiripple import equiripple

_TIE_DIGITS = 100  # so that a short goal is no tie by chance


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


def _optimum(ripples: int, eps: fmpq, digits: int) -> LiftedStep:
    return LiftedStep(equiripple(ripples, HALF - eps, end_is_zero=False, digits=digits), digits)


def optimal_step(degree: int, eps: fmpq, digits: int, form: str) -> list[Claim]:
    """The step of least error at this degree, with the bound that no rival can beat."""
    ripples = (degree - 1) // 4
    claims = _optimum(ripples, eps, digits).claims_with_gap("equiripple", form, degree)
    return claims + _estimates(ripples, eps, form)


def fewest_ripples(reaches: Callable[[int], bool], guess: int) -> int:
    """The least l for which degree 4l + 1 `reaches` a goal, within the limit on the degree."""
    limit = in_force.get()["degree"]
    ripples = first_true(lambda n: 4 * n + 1 > limit or reaches(n), guess)
    if 4 * ripples + 1 > limit:
        raise LimitExceeded(f"that error seems to need a degree past the limit degree={limit}")
    return ripples


def estimate_least_ripples(eps: fmpq, goal: fmpq) -> int:
    """The least l at which the optimal error seems to be at most `goal`, from doubles alone."""
    if goal >= HALF - eps:
        return 0
    # The asymptotic law overshoots badly while the error is near 1/2.
    if goal > fmpq(1, 20):
        guess = 16
    else:
        guess = fewest_ripples(lambda n: n > 0 and asymptotic_error(n, eps) <= goal, 1)
    return fewest_ripples(lambda n: n > 0 and seems_to_reach(n, eps, goal), guess)


def least_steps(eps: fmpq, goal: fmpq, digits: int) -> tuple[LiftedStep, LiftedStep | None]:
    """The first step with an error in P within `goal`; and the one before, with a lower bound above it."""

    @cache
    def step_with(ripples: int) -> LiftedStep:
        return _optimum_apart_from(goal, ripples, eps, digits)

    ripples = fewest_ripples(lambda n: step_with(n).ceiling() <= goal, estimate_least_ripples(eps, goal))
    return step_with(ripples), step_with(ripples - 1) if ripples else None


def _optimum_apart_from(goal: fmpq, ripples: int, eps: fmpq, digits: int) -> LiftedStep:
    """The optimal step, with digits enough that the goal does not fall between its two bounds."""
    # A goal that agrees with the error to far more digits than the question has is taken for a tie.
    most_digits = 2 * digits + goal.height_bits() + eps.height_bits() + _TIE_DIGITS
    while digits <= most_digits:
        step = _optimum(ripples, eps, digits)
        if step.ceiling() <= goal or step.floor() > goal:
            return step
        digits *= 2
    raise Undecided(f"the goal cannot be told from the optimal error at degree {4 * ripples + 1}")


def least_degree_step(eps: fmpq, goal: fmpq, digits: int, form: str) -> list[Claim]:
    """The least degree whose error is at most `goal`, with the step four degrees lower as its proof."""
    step, rival = least_steps(eps, goal / error_scale(form), digits)
    degree = step.p.degree
    proof = None if rival is None else Rival(rival.p, rival.alternation)
    return [
        *with_goal(step.claims_with_gap("equiripple", form, degree), goal),
        LeastStep(step.gap(form), goal, degree, True, proof),
        *_estimates(degree // 4, eps, form),
    ]
