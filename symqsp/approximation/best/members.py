"""The best member of a degree, the proof that nothing does better, and the least degree for an error."""

from contextlib import suppress

from flint import arb, arb_poly, ctx, fmpq

from ...kernel.arithmetic import balls
from ...kernel.arithmetic.chebyshev import height
from ...kernel.arithmetic.grid import LONG
from ...kernel.arithmetic.intervals import UNIT
from ...kernel.arithmetic.numbers import power_of_ten, round_down
from ...kernel.arithmetic.poly import Poly
from ...kernel.claims.floors import Reference
from ...kernel.classes import PolynomialClass
from ...kernel.memory import remembered
from ...kernel.targets.functions import Singular
from ...kernel.targets.models import Target
from ...positivity.membership import is_member
from ..darlington.eigenvector import darlington
from ..errors import Bound, estimate_error
from ..problem import Problem
from ..scans import Same
from ..solution import LowerBound, Solution, with_error
from ..spectra import spectrum_of
from .exchange import Exchange
from .scaled import ScaledSeries, touches_often
from .spaces import Space


def lower_bound(exchange: Exchange) -> LowerBound | None:
    """What the exchange's reference proves about every member's error; None for a plain function."""
    problem, best = exchange.problem, LowerBound(fmpq(0))
    if not isinstance(problem.target, Target):
        return None
    for sign in () if exchange.is_exact else (1, -1):
        reference = Reference(exchange.bits, sign, exchange.touches())
        with suppress(Singular):
            if (ball := reference.floor(problem.target, problem.weight, exchange.space.rivals)) > 0:
                # The spare radius is for a checker whose balls round differently.
                floor = balls.lower(ball) - 16 * balls.upper(ball.rad())
                best = LowerBound(floor, reference) if floor > best.value else best
    return best


def _with_floor(solution: Solution, exchange: Exchange) -> Solution:
    floor = lower_bound(exchange)
    return solution._replace(
        floor=floor and floor._replace(value=round_down(floor.value, exchange.digits + 2))
    )


def exact_member(problem: Problem, degree: int) -> Poly | None:
    """The target itself, if it is a member of at most this degree."""
    p = problem.target.as_polynomial() if isinstance(problem.target, Target) else None
    if p is None or p.degree > degree or (p and problem.class_.name == "qsp" and (degree - p.degree) % 2):
        return None
    if problem.parity is not None and p.last_of_parity(1 - problem.parity) is not None:
        return None
    return p.on(problem.window) if is_member(p, problem.class_) else None


@remembered
def _exchange(same: Same, degree: int, digits: int) -> Exchange:
    """A search for the degree leaves its last exchanges ready to go on."""
    return Exchange(same.problem, degree, digits)


def best(problem: Problem, degree: int, digits: int) -> Solution:
    if (itself := exact_member(problem, degree)) is not None:
        return Solution(itself, fmpq(0), Bound(fmpq(0)), LowerBound(fmpq(0)))
    if degree > LONG and problem.class_.name in ("qsp", "bounded"):
        spectrum = spectrum_of(problem, Space(problem, degree).parity)
        if (
            spectrum
            and (tail := spectrum.tail(degree)) < fmpq(1, 10)
            and touches_often(problem, spectrum, tail)
        ):
            note = "the target touches 1 in many ripples, so this is its series, scaled to stay within 1"
            return ScaledSeries(problem, spectrum, tail, digits).solution(degree)._replace(notes=(note,))
    exchange = _exchange(Same(problem), degree, digits)
    for attempt in range(12):  # proving the error may show the exchange a peak that its samples had missed
        exchange.run()
        p, seen = exchange.member(), len(problem.landmarks)
        found = with_error(problem, Solution(p, exchange.error), digits)
        is_stuck = len(problem.landmarks) == seen
        if found.error <= exchange.level * (1 + power_of_ten(-digits) / 2) or (
            is_stuck and not exchange.trusts_doubles
        ):
            break
        exchange.trusts_doubles &= not (is_stuck or attempt > 1)
    return _with_floor(found, exchange)


def bracketed_darlington(problem: Problem, degree: int, digits: int) -> Solution:
    """Darlington's polynomial, and the lower bound from the alternating extrema of its error."""
    solution = darlington(problem, degree, digits)
    exchange = Exchange(problem, degree, digits)
    error = estimate_error(problem, solution.polynomial, 1, solution.expected)
    exchange.start_from(solution.polynomial, error or solution.expected)
    exchange.run(lambda level, excess: True)
    return _with_floor(solution, exchange)


def settle_goal(problem: Problem, degree: int, digits: int, goal: fmpq) -> tuple[fmpq, Exchange | None]:
    """About the best error, closely enough to compare it with the goal; and the exchange that found it."""
    if exact_member(problem, degree) is not None:
        return fmpq(0), None
    exchange = _exchange(Same(problem), degree, digits)
    exchange.run(
        lambda level, excess: 4 * excess < level and not level / 1000001 * 1000000 <= goal <= level + excess
    )
    is_settled = exchange.excess < exchange.level or exchange.level > goal
    return exchange.level if is_settled else exchange.error, exchange


def nearest_member(p: Poly, class_: PolynomialClass, degree: int) -> Poly:
    """About the nearest member of P or Q to a polynomial, on [0, 1]."""
    bits = 64 + min(height(p.terms), 4000) + 3 * p.degree
    with ctx.workprec(bits):
        monomials = arb_poly([arb(c) for c in p.monomials().coeffs()])
    problem = Problem(
        monomials, [UNIT], class_, size=fmpq(1), least_room=fmpq(1), accuracy=bits - 3 * p.degree
    )
    exchange = Exchange(problem, degree, 2)
    exchange.run()
    return exchange.member()
