"""The best member of a degree, the proof that nothing does better, and the least degree for an error."""

from contextlib import suppress

from flint import arb, arb_poly, ctx, fmpq

from ..core import balls
from ..core.alternation import Objective, error_floor
from ..core.chebyshev import height
from ..core.classes import PolynomialClass
from ..core.document import Json, merge
from ..core.functions import Singular
from ..core.intervals import UNIT
from ..core.numbers import format_number, power_of_ten, round_down
from ..core.polynomial import Polynomial, series_of
from ..core.targets import Target
from ..positivity.membership import is_member
from .darlington import darlington
from .errors import estimate_error
from .exchange import Exchange
from .problem import Problem
from .solution import Solution, with_error


def floor_proof(exchange: Exchange) -> tuple[fmpq, Json]:
    """What the exchange's reference proves about every member's error, and that proof."""
    problem, touches, floor, best_sign = exchange.problem, exchange.touches(), fmpq(0), 1
    assert isinstance(problem.target, Target)
    goal = Objective(problem.target, problem.weight, problem.class_)
    for sign in () if exchange.is_exact else (1, -1):
        with suppress(Singular):
            if (ball := error_floor(goal, exchange.space.degree, touches, sign, exchange.bits)) > 0:
                # The spare radius is for a checker whose balls round differently.
                floor, best_sign = max(balls.lower(ball) - 16 * balls.upper(ball.rad()), floor), sign
    points = [{"x": format_number(x), "on_target": on_target} for x, on_target in touches]
    return floor, {"bits": exchange.bits, "sign": best_sign, "points": points}


def floor_claims(exchange: Exchange) -> Json:
    """The claim `best_possible`."""
    if not exchange.problem.is_proved:
        return {}
    floor, proof = floor_proof(exchange)
    claims = {"best_possible": format_number(round_down(floor, exchange.digits + 2))}
    return claims | ({"proof": {"best_possible": proof}} if floor else {})


def exact_member(problem: Problem, degree: int) -> Polynomial | None:
    """The target itself, if it is a member of at most this degree."""
    p = problem.target.as_polynomial() if isinstance(problem.target, Target) else None
    if p is None or p.degree > degree or (p and problem.class_.name == "qsp" and (degree - p.degree) % 2):
        return None
    return p.to_chebyshev(problem.window) if is_member(p, problem.class_) else None


def _started(problem: Problem, degree: int, digits: int) -> Exchange:
    exchange = Exchange(problem, degree, digits)
    if problem.class_.name == "any" and problem.is_smooth and len(problem.intervals) == 1:
        start = darlington(problem, degree, 2)
        exchange.start_from(start.polynomial, start.expected)
    return exchange


def best(problem: Problem, degree: int, digits: int) -> Solution:
    if (itself := exact_member(problem, degree)) is not None:
        return Solution(itself, fmpq(0), {"error": "0", "defined": True, "best_possible": "0"})
    exchange = _started(problem, degree, digits)
    for _ in range(12):  # proving the error may show the exchange a peak that its samples had missed
        exchange.run()
        p, seen = exchange.member(), len(problem.landmarks)
        found = with_error(problem, Solution(p, exchange.error), digits)
        if len(problem.landmarks) == seen or found.error <= exchange.level * (1 + power_of_ten(-digits) / 2):
            break
    return found._replace(claims=merge(found.claims, floor_claims(exchange)))


def bracketed_darlington(problem: Problem, degree: int, digits: int) -> Solution:
    """Darlington's polynomial, and the lower bound from the alternating extrema of its error."""
    solution = darlington(problem, degree, digits)
    exchange = Exchange(problem, degree, digits)
    error = estimate_error(problem, solution.polynomial, 1, solution.expected)
    exchange.start_from(solution.polynomial, error or solution.expected)
    exchange.run(lambda level, excess: True)
    return solution._replace(claims=merge(solution.claims, floor_claims(exchange)))


def settle_goal(problem: Problem, degree: int, digits: int, goal: fmpq) -> tuple[fmpq, Json | None]:
    """About the best error, closely enough to compare it with the goal; and the proof, if it is above."""
    if exact_member(problem, degree) is not None:
        return fmpq(0), None
    exchange = _started(problem, degree, digits)
    exchange.run(
        lambda level, excess: 4 * excess < level and not level / 1001 * 1000 <= goal <= level + 2 * excess
    )
    floor, proof = floor_proof(exchange) if problem.is_proved else (fmpq(0), None)
    is_settled = exchange.excess < exchange.level or exchange.level > goal
    return exchange.level if is_settled else exchange.error, proof if floor > goal else None


def nearest_member(p: Polynomial, class_: PolynomialClass, degree: int) -> Polynomial:
    """About the nearest member of P or Q to a polynomial, on [0, 1]."""
    bits = 64 + min(height(series_of(p)), 4000) + 3 * p.degree
    with ctx.workprec(bits):
        monomials = arb_poly([arb(c) for c in p.to_flint().coeffs()])
    problem = Problem(
        monomials, [UNIT], class_, size=fmpq(1), least_room=fmpq(1), accuracy=bits - 3 * p.degree
    )
    exchange = Exchange(problem, degree, 2)
    exchange.run()
    return exchange.member()
