"""The searches of `verify-phases` that join a circuit to a target: the error on intervals, and guesses."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from flint import ctx, fmpq

from ..approximation.errors import Bound, bound_error, estimate_worst, prove_error
from ..approximation.problem import Problem, sharply
from ..approximation.worst import bits_to_see, error_function
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.intervals import SYMMETRIC, Enclosure
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import Evaluator
from ..kernel.claims.angles import DeviationOn, Guess, Near, Realised, ToleranceOn, Variant, Wanted
from ..kernel.claims.phases import Circuit, Deviation
from ..kernel.errors import Undecided
from ..kernel.records import Claim
from ..numeric.rationals import round_to, to_float, to_rational
from ..numeric.sampling import Series, Vector, as_vector
from ..positivity.extremes import enclose_extreme
from .diagnosis import Hunch
from .phases import places_for, safe_bound
from .response import real_part, realising

_MOST_GUESSES, _MOST_TRIES = 3, 6
_LONG_SERIES = 2000


def sample(target: Poly | Problem, xs: Vector) -> Vector:
    """The target in doubles; NaN where it has no value."""
    if isinstance(target, Poly):
        span = target.span if target.span and target.span.covers(SYMMETRIC) else None
        if span is not None:
            with np.errstate(all="ignore"):
                return Series(as_vector(target, fmpq(1)))(
                    (xs - to_float(span.centre)) / to_float(span.radius)
                )
        evaluate = Evaluator(target, 64 + max(target.top_bit(), 0))
        return np.array([float(evaluate(to_rational(x)).mid()) for x in xs.tolist()])
    with ctx.workprec(128):
        values = (sharply(target.target, to_rational(x)) for x in xs.tolist())
        return np.array([np.nan if value is None else float(value.mid()) for value in values])


def _bounded(problem: Problem, q: Poly, digits: int, guess: fmpq) -> tuple[Bound, fmpq]:
    """The error of q, and a short point where it is about reached. One sampling usually serves for both."""
    x, height = estimate_worst(problem, q, digits, guess)
    if not (height and (bound := prove_error(problem, q, digits, height))):
        bound = bound_error(problem, q, digits, height or guess)
        x, height = estimate_worst(problem, q, digits, bound.error) if bound.error else (x, height)
    return bound, _shortened(problem, q, x, height, digits)


def _shortened(problem: Problem, q: Poly, x: fmpq, height: fmpq, digits: int) -> fmpq:
    """The point with the fewest decimals at which the error is as high, to its last digit."""
    if not height:
        return next((y for y in (fmpq(0), fmpq(1)) if problem.holds(y)), x)
    bits = bits_to_see(problem, q, digits, height)
    # Where a ripple is far shorter than a decimal place, that place is not worth a value of q.
    fewest = 0 if q.degree <= _LONG_SERIES else len(str(q.degree)) + digits // 2 + 2
    shorter = (round_to(x, power_of_ten(-places)) for places in range(fewest, fewest + digits + 20))
    error, least = (
        error_function(problem, q, bits, is_rare=True),
        height * (1 - 8 * power_of_ten(-digits - 2)),
    )
    return next((y for y in shorter if problem.holds(y) and error(y) >= least), x)


def _enclosed(
    circuit: Circuit, convention: str, problem: Problem, text: str | None, q: Poly, digits: int, guess: fmpq
) -> DeviationOn:
    bound, worst = _bounded(problem, q, digits, guess)
    own = (bound.defined, problem.limits_at) if text is not None else (None, None)
    wanted, window = Wanted(text, problem.intervals, *own), window_of(convention)
    rest = wanted.miss(circuit, Variant(convention), fmpq(1)).less(q)
    points = [worst]
    if convention == "wz" and rest.bound() > bound.error * power_of_ten(-digits):  # U00 is not real
        square = Poly(rest.square()[0], window)
        points += [enclose_extreme(square, part, 1, 3).at for part in problem.intervals]
    reached, at = max((wanted.distance_at(circuit, convention, x), x) for x in points)
    lower = round_down(reached * (1 - power_of_ten(-digits - 4)), digits + 2)
    upper = round_up(bound.error + safe_bound(rest), digits + 2)
    near = Near(q if text is None else None, bound.error, bound.proof)
    return DeviationOn(convention, wanted, Enclosure(lower, upper), upper, at, circuit, near)


def claims_on(
    phases: list[fmpq],
    radius: fmpq | None,
    convention: str,
    problem: Problem,
    p: Poly | None,
    tolerance: fmpq,
    digits: int,
    estimate: float,
) -> tuple[DeviationOn, list[Claim]]:
    """The error against the problem's target; or against p, if there is one, and then that target is 0."""
    assert problem.texts is not None
    guess = to_rational(min(max(estimate, 1e-15), 1e300))
    for accuracy in (digits, 2 * digits + 10):
        circuit = realising(phases, radius, convention, max(-floor_log10(tolerance), 17) + accuracy + 2)
        q, text = circuit.polynomial, problem.texts[0] if p is None else None
        if p is not None:
            q, circuit = q - p, replace(circuit, polynomial=p)
        found = _enclosed(circuit, convention, problem, text, q, accuracy, guess)
        if (passed := found.error <= tolerance) or found.deviation.lower > tolerance:
            realised = [Realised(convention, safe_bound(circuit.miss(convention)), circuit)] if text else []
            return found, [found, ToleranceOn(found, tolerance, passed), *realised]
    raise Undecided(
        f"the error of the phases is in {found.deviation}, which holds the tolerance; change --tolerance"
    )


def proved_guesses(
    hunches: list[Hunch],
    proved: Deviation | DeviationOn,
    wanted: Wanted,
    problem: Problem | None,
    goal: fmpq,
    known: float,
) -> Iterator[Guess]:
    """The simplest reading that is proved to meet the goal, and any later one that does far better.

    `known` is the error of a reading that has been found already.
    """
    circuit, count, tries = proved.circuit, 0, 0
    for variant, scale, estimate, _ in hunches:
        if estimate >= known / 10 or known < 1e-14 * len(circuit.phases):
            continue
        miss, near = wanted.miss(circuit, variant, scale), None
        error = safe_bound(miss)
        if (
            problem is not None and not scale
        ):  # any proof about the target serves, since it is multiplied by 0
            near = proved.near if isinstance(proved, DeviationOn) else None
        elif problem is not None:
            expected = to_rational(max(estimate, 1e-15))
            places = places_for(3 - floor_log10(min(expected, goal)), len(circuit.phases))
            q = real_part(miss._replace(terms=miss.terms / scale), variant.convention, places)
            bound = bound_error(problem, q, 2, expected)
            if (wanted.defined and not bound.defined) or problem.limits_at != wanted.limits_at:
                continue
            near = Near(q, bound.error, bound.proof)
            error = round_up(safe_bound(miss.less(q * scale)) + abs(scale) * bound.error, 2)
        if error <= goal and to_float(error) < known / 2:
            yield Guess(variant, scale, error, near)
            count, known = count + 1, to_float(error)
        if count == _MOST_GUESSES or (tries := tries + 1) == _MOST_TRIES:
            return
