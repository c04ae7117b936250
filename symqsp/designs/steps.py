"""Recognises a target that is a step, and gets its polynomial from the step solver in place of the exchange.

The claims are those of any approximation. The knots of the step four degrees lower are the reference that
rules out the lower degrees.
"""

from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from flint import ctx, fmpq

from ..approximation.approximant import Approximant, LowerBound, all_claims
from ..approximation.best.members import lower_bound
from ..approximation.best.spaces import Space
from ..approximation.error_bounds import bound_error, prove_error
from ..approximation.problem import Problem
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import HALF, power_of_two
from ..kernel.claims.membership import Member
from ..kernel.classes import QSP, P
from ..kernel.proofs.floors import Touch
from ..kernel.proofs.gaps import error_scale
from ..kernel.records import Claim
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import ONE, bits_on
from ..steps.claims import LiftedStep, formed
from ..steps.optimal import estimate_least_ripples, least_steps

# The step solver has only the degrees 4l + 1, and in qsp the least may be 4l - 1. Up to this degree the
# exchange finds that in a second or two.
_LONGEST_EXCHANGED_SIGN = 2500
_STEP_DIGITS = 3
_ERROR_DIGITS = 5  # so that the proved error stays within the step's own ceiling, which meets the goal


class StepShape(NamedTuple):
    """The half-width of the gap around 1/2, and the form: probability or sign."""

    eps: fmpq
    form: str


def step_in(problem: Problem, goal: fmpq) -> StepShape | None:
    """The step that the problem asks for, if it is one that the step solver should take."""
    if problem.weight is not ONE or problem.scale != 1 or problem.hull.upper != 1:
        return None
    high = problem.intervals[-1]
    if problem.class_ == P:
        low = Interval(fmpq(0), 1 - high.lower)
        is_step = problem.intervals == [low, high] and _is_constant(problem, low, 0)
        step = StepShape(high.lower - HALF, "probability")
    elif problem.class_ == QSP:
        low = Interval(fmpq(-1), -high.lower)
        is_step = (
            high.lower > 0 and problem.intervals in ([high], [low, high]) and _is_constant(problem, low, -1)
        )
        step = StepShape(high.lower / 2, "sign")
    else:
        return None
    if not (is_step and _is_constant(problem, high, 1)):
        return None
    if step.form == "sign" and 4 * estimate_least_ripples(step.eps, goal / 2) < _LONGEST_EXCHANGED_SIGN:
        return None
    return step


def _is_constant(problem: Problem, span: Interval, value: int) -> bool:
    """Whether the target is seen to be this number. It is enclosed on pieces that halve towards the ends."""
    shares = [1 - power_of_two(-k) for k in range(span.lower.height_bits() + span.upper.height_bits() + 2)]
    cuts = sorted({*span, *(span.at(side * share) for share in shares for side in (1, -1))})
    with ctx.workprec(bits_on(span, 64)), suppress(Singular):
        return all(problem.target(balls.hull(a, b)) == value for a, b in pairwise(cuts))
    return False


def step_claims(problem: Problem, step: StepShape, goal: fmpq) -> list[Claim]:
    """Those of an approximation, for the step of least degree that reaches the goal."""
    found, rival = least_steps(step.eps, goal / error_scale(step.form), _STEP_DIGITS)
    written = formed(found.p, step.form)
    p, expected = written.rational, found.highest * error_scale(step.form)
    member = found.verdict(written)
    assert isinstance(member, Member)
    bound = prove_error(problem, p, _ERROR_DIGITS, expected) or bound_error(
        problem, p, _ERROR_DIGITS, expected
    )
    approximant = Approximant(p, expected, bound, member=member)
    if rival is None:  # P has no member below degree 1
        approximant = approximant._replace(floor_below=LowerBound(goal))
    elif step.form == "probability":
        approximant = approximant._replace(floor_below=_floor_in_p(problem, rival, goal))
    else:
        floor = _floor_in_qsp(problem, rival, goal)
        if floor and floor.proof:
            approximant = approximant._replace(degree_floor=(rival.p.degree + 2, floor.proof))
    return all_claims(problem, approximant, "equiripple", p.degree, goal)


def _knots(rival: LiftedStep) -> list[Touch]:
    """The peaks are on the target's band, and the zeros between them rest on the bound of the class."""
    return [Touch(x, on_target=k % 2 == 1) for k, x in enumerate(rival.points)]


def _floor_in_qsp(problem: Problem, rival: LiftedStep, goal: fmpq) -> LowerBound | None:
    touches = [Touch(1 - 2 * knot.x, knot.on_target) for knot in reversed(_knots(rival))]
    return _above(goal, Space(problem, rival.p.degree), touches, rival.bits)


def _floor_in_p(problem: Problem, rival: LiftedStep, goal: fmpq) -> LowerBound | None:
    """Two more degrees gain nothing in P. A point far out in a tail shows it, by the sign of the top term."""
    low = _knots(rival)
    high = [Touch(1 - knot.x, knot.on_target) for knot in reversed(low)]
    far = Touch(power_of_two(rival.bits), on_target=False)
    return _above(goal, Space(problem, rival.p.degree + 2), [*low, *high, far], rival.bits)


def _above(goal: fmpq, space: Space, touches: list[Touch], bits: int) -> LowerBound | None:
    """Knots that crowd at the ends cancel twice the bits of their number."""
    floor = lower_bound(space, touches, bits + 3 * len(touches).bit_length() + 16)
    return floor if floor is not None and floor.value > goal else None
