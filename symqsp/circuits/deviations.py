"""Encloses the largest distance of a circuit's entry from what is wanted, and so decides a tolerance.

There is one search for each proof of a `Deviation`: on a whole window, on the unit circle, and on intervals.
An error below the last digit of the angles and of the tolerance may be 0, and is only bounded from above.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from flint import arb, ctx, fmpq

from ..approximation.circles.error_bounds import by_segments
from ..approximation.circles.problem import CircleProblem
from ..approximation.error_bounds import Bound, bound_error, estimate_worst, prove_error
from ..approximation.problem import Problem, tight_value
from ..approximation.worst import bits_to_see, error_function
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import Evaluator
from ..kernel.circuits.comparisons import Comparison, Substitute, Wanted
from ..kernel.circuits.deviations import ByModulus, BySquare, ByTriangle
from ..kernel.circuits.gqsp import AngleCircuit, AnyAngles
from ..kernel.circuits.roundings import rational_on
from ..kernel.claims.circuits import Deviation, Tolerance
from ..kernel.conventions import PHASE_CONVENTIONS
from ..kernel.errors import Undecided
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.proofs.complex_errors import ComplexProof
from ..messages import Message
from ..numeric.polynomials import rounded_to
from ..numeric.rationals import bits_for, round_to, to_float, to_rational
from ..numeric.reals import beside
from ..numeric.sampling import Series, Vector, as_vector
from ..positivity.extremes import enclose_extreme, extreme_modulus
from .phases import DOUBLE_DIGITS, Parts, PhaseList, circuit_for, product_bits, safe_bound
from .response import angles_realising, realising

_LONG_SERIES = 2000  # a degree past which one value of the series is dear
_SMALL_TOP_BIT = 1  # monomials with such coefficients cancel too little to spoil a sum in doubles
_MOST_WRITTEN_BITS = 40_000  # longer angles do not raise the working precision any further


def accuracies(digits: int) -> tuple[int, int, int]:
    """The digits to which the error is enclosed, in turn, while the tolerance lies in the enclosure."""
    return digits, 2 * digits + 10, 4 * digits + 60


def rational_tolerance(tolerance: Real) -> fmpq:
    """One that is no larger, to guide a search. The verdict is on the tolerance itself."""
    return beside(tolerance, -1, DOUBLE_DIGITS)


def first_verdict(deviations: Iterable[Deviation], tolerance: Real) -> Tolerance:
    """The verdict of the first enclosure that lies on one side of the tolerance."""
    for found in deviations:
        if found.error <= tolerance or found.deviation.lower > tolerance:
            return Tolerance(found, tolerance, found.error <= tolerance)
    noun = "angles" if isinstance(found.circuit, AngleCircuit) else "phases"
    if found.wanted.is_polynomial_everywhere:
        raise Undecided(
            Message("the error of the {} is too close to the tolerance to tell; change {--tolerance}", noun)
        )
    raise Undecided(
        Message(
            "the error of the {} is in {}, which holds the tolerance; change {--tolerance}",
            noun,
            found.deviation,
        )
    )


def _places(angles: Iterable[Real], tolerance: Real) -> int:
    """The decimal places of the rational angles or of the tolerance, whichever has more."""
    lengths = (angle.q.bit_length() for angle in angles if isinstance(angle, fmpq))
    written_bits = min(max(lengths, default=0), _MOST_WRITTEN_BITS)
    return max(written_bits * 3 // 10, -floor_log10(rational_tolerance(tolerance)), DOUBLE_DIGITS)


def _outward(lower: fmpq, upper: fmpq, digits: int) -> ValueBounds:
    return ValueBounds(round_down(lower, digits + 2), round_up(upper, digits + 2))


def on_window(
    phases: PhaseList, radius: fmpq | None, convention: str, p: RealPoly, tolerance: Real, digits: int
) -> Deviation:
    """Against a polynomial on the convention's whole window, through the maximum of the squared residual."""
    places = _places(phases, tolerance) + 2 * digits + 10
    circuit = replace(circuit_for(phases, p, places), radius=radius)
    window = window_of(convention)
    terms, slack = circuit.residual(convention).square()
    # The constant term is a mean of the square, so its maximum is no smaller.
    size = max(terms[0], power_of_ten(-2 * places))
    unit = power_of_ten(floor_log10(size / (len(terms) + 1)) - digits - 3)
    square = rounded_to(Poly(terms, window), unit)
    maximum, at, bound = enclose_extreme(square, window, 1, digits + 1)
    slack = 2 * (slack + l1_norm(terms - square.terms))
    with ctx.workprec(bits_for(digits) + 32):
        lower = balls.lower(arb(max(maximum.lower - slack, fmpq(0))).sqrt())
        upper = balls.upper(arb(maximum.upper + slack).sqrt())
    found = _outward(lower, upper, digits)
    return Deviation(convention, Wanted(), found, found.upper, at, circuit, BySquare(square, maximum, bound))


def on_circle(
    angles: AnyAngles, radius: fmpq | None, convention: str, p: ComplexPoly, tolerance: Real, digits: int
) -> Deviation:
    """Against a complex polynomial, through the greatest modulus of the residual."""
    places = _places([*angles.theta, *angles.phi], tolerance) + digits + 6
    circuit = AngleCircuit(angles, p, product_bits(places, len(angles.theta)), radius)
    residual, slack = circuit.residual(convention)
    maximum, at, bound = extreme_modulus(residual, 1, digits)
    found = _outward(max(maximum.lower - 2 * slack, fmpq(0)), maximum.upper + 2 * slack, digits)
    return Deviation(convention, Wanted(), found, found.upper, at, circuit, ByModulus(maximum, bound))


def on_intervals(
    phases: PhaseList | Parts,
    radius: fmpq | None,
    convention: str,
    problem: Problem,
    p: RealPoly | None,
    tolerance: Real,
    digits: int,
    estimate: fmpq,
) -> Deviation:
    """Against the problem's target; or against p, if there is one, and then that target is 0.

    The response, less any p, is a polynomial q, whose error is proved as that of any approximation.
    """
    assert problem.texts is not None
    circuit, q = realising(phases, radius, convention, _places([], tolerance) + digits + 2)
    if p is not None:
        rational, _ = rational_on(p, window_of(convention), circuit.precision)
        q, circuit = q - rational, replace(circuit, polynomial=p)
    bound, worst = _error_and_worst_point(problem, q, digits, estimate)
    if p is None:
        wanted = Wanted(problem.texts[0], problem.written, bound.defined, problem.exact_limits)
    else:
        wanted = Wanted(intervals=problem.written)
    comparison = Comparison.plain(circuit, convention, wanted)
    rest = comparison.on_window().minus(q)
    points = [worst]
    may_be_complex = PHASE_CONVENTIONS[convention].part == "complex"
    if may_be_complex and rest.bound() > bound.error * power_of_ten(-digits):  # U00 is not real
        square = Poly(rest.square()[0], window_of(convention))
        points += [enclose_extreme(square, part, 1, 3).at for part in problem.intervals]
    reached, at = max((comparison.lower_bound_at(x), x) for x in map(problem.inside, points))
    found = _outward(reached * (1 - power_of_ten(-digits - 4)), bound.error + safe_bound(rest), digits)
    near = Substitute(None if p is None else q, bound.error, bound.proof)
    return Deviation(convention, wanted, found, found.upper, at, circuit, ByTriangle(near))


def on_arcs(
    angles: AnyAngles,
    radius: fmpq | None,
    convention: str,
    problem: CircleProblem,
    tolerance: Real,
    digits: int,
) -> Deviation:
    """Against a target in z or theta. The response, from the problem's lowest power up, is a polynomial P."""
    circuit = angles_realising(angles, radius, convention, _places([], tolerance) + digits + 2)
    assert isinstance(circuit.polynomial, CirclePoly)
    p = circuit.polynomial._replace(lowest_power=problem.lowest_power or 0)
    circuit = replace(circuit, polynomial=p)
    bound, at = by_segments(problem, p, digits, min(rational_tolerance(tolerance), fmpq(1)))
    assert isinstance(bound.proof, ComplexProof)
    wanted = Wanted(problem.text, problem.parts[0].written, bound.defined, problem.parts[0].exact_limits)
    reached = Comparison.plain(circuit, convention, wanted).lower_bound_at(at)
    rest = safe_bound(circuit.residual(convention))
    found = _outward(reached * (1 - power_of_ten(-digits - 4)), bound.error + rest, digits)
    near = Substitute(None, bound.error, bound.proof)
    return Deviation(convention, wanted, found, found.upper, at, circuit, ByTriangle(near))


def _error_and_worst_point(problem: Problem, q: Poly, digits: int, estimate: fmpq) -> tuple[Bound, fmpq]:
    """The error of q, and a short point where it is about reached. One sampling usually serves for both."""
    x, height = estimate_worst(problem, q, digits, estimate)
    bound = prove_error(problem, q, digits, height) if height else None
    if not bound:
        bound = bound_error(problem, q, digits, height or estimate)
        if bound.error:
            x, height = estimate_worst(problem, q, digits, bound.error)
    return bound, _shortened(problem, q, x, height, digits)


def _shortened(problem: Problem, q: Poly, x: fmpq, height: fmpq, digits: int) -> fmpq:
    """The point with the fewest decimals at which the error is as high, to its last digit."""
    if not height:
        return next((y for y in (fmpq(0), fmpq(1)) if problem.holds(y)), x)
    bits = bits_to_see(problem, q, digits, height)
    # Where a ripple is far shorter than a decimal place, that place is not worth a value of q.
    fewest = 0 if q.degree <= _LONG_SERIES else len(str(q.degree)) + digits // 2 + 2
    shorter = (round_to(x, power_of_ten(-places)) for places in range(fewest, fewest + digits + 20))
    error = error_function(problem, q, bits, is_rare=True)
    least = height * (1 - 8 * power_of_ten(-digits - 2))
    return next((y for y in shorter if problem.holds(y) and error(y) >= least), x)


def sample(target: Poly | Problem, xs: Vector) -> Vector:
    """The target at points of [-1, 1], in doubles; NaN where it has no value."""
    if isinstance(target, Poly):
        span = target.span
        with np.errstate(all="ignore"):
            if span is not None and to_float(span.lower) <= xs.min() and xs.max() <= to_float(span.upper):
                ts = (xs - to_float(span.centre)) / to_float(span.radius)
                return Series(as_vector(target, fmpq(1)))(ts)
            if span is None and target.top_bit() <= _SMALL_TOP_BIT:
                return np.polyval(as_vector(target, fmpq(1))[::-1], xs).astype(float)
        evaluate = Evaluator(target, 64 + max(target.top_bit(), 0))
        return np.array([float(evaluate(to_rational(x)).mid()) for x in xs.tolist()])
    with ctx.workprec(128):
        values = (tight_value(target.target, to_rational(x)) for x in xs.tolist())
        return np.array([np.nan if value is None else float(value.mid()) for value in values])
