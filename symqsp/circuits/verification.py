"""Judges anyone's circuit against a polynomial or a target.

The steps are the same for a list of phases and for angles of generalised QSP: choose a convention if none
was given, enclose the error until the tolerance is decided, and explain a failure by other readings.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from flint import fmpq

from ..approximation.circles.problem import CircleProblem
from ..approximation.problem import Problem
from ..kernel.arithmetic.circuits import window_of
from ..kernel.arithmetic.intervals import SYMMETRIC, Interval
from ..kernel.circuits.gqsp import AngleCircuit, AnyAngles
from ..kernel.circuits.phases import PhaseCircuit, Variant
from ..kernel.claims.circuits import (
    MOST_ALTERNATIVES,
    Alternative,
    Alternatives,
    Deviation,
    Guesses,
    OtherReading,
    Realised,
    Tolerance,
)
from ..kernel.claims.phases import Rounded
from ..kernel.conventions import ANGLE_CONVENTIONS, PHASE_CONVENTIONS, general
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.records import Claim
from ..messages import Message, Option
from ..numeric.rationals import to_float, to_rational
from . import deviations
from .deviations import accuracies, first_verdict, rational_tolerance
from .diagnosis import Samples, advice, coarse_rounding
from .guesses import angle_advice, angle_guesses, goal_for, phase_guesses, tool_guess
from .phases import DOUBLE_DIGITS, Parts, PhaseList, product_bits, safe_bound

# The target on its intervals, whose default depends on the convention. None for a polynomial everywhere.
Posing = Callable[[str | None], Problem | None]

_ALTERNATIVE_GAIN = 100  # the factor by which another convention must lower the error to be listed


class Findings(NamedTuple):
    """The convention that was judged, the claims of the document, and remarks for the user."""

    convention: str
    claims: list[Claim]
    notes: list[str]


def verify_angles(
    angles: AnyAngles,
    radius: fmpq | None,
    convention: str | None,
    p: ComplexPoly,
    tolerance: Real,
    digits: int,
) -> Findings:
    """Judge angles of generalised QSP against a complex polynomial."""
    if convention is None:
        rough = AngleCircuit(angles, p, product_bits(DOUBLE_DIGITS, len(angles.theta)))
        convention = min(
            general(ANGLE_CONVENTIONS), key=lambda name: rough.residual(name).polynomial.l1_norm()
        )
    enclose = partial(deviations.on_circle, angles, radius, convention, p, tolerance)
    verdict = first_verdict(map(enclose, accuracies(digits)), tolerance)
    findings = Findings(convention, [verdict.proved, verdict], [])
    if verdict.within_tolerance:
        return findings
    guesses = angle_guesses(verdict)
    if guesses:
        findings.claims.append(Guesses(guesses))
        findings.notes.extend(angle_advice(guesses[0]))
    needed = p.width + max(p.lowest_power, 0) + 1
    if len(angles.theta) != needed:
        findings.notes.append(f"P takes {needed} angles theta, but there are {len(angles.theta)}")
    return findings


def verify_on_arcs(
    angles: AnyAngles,
    radius: fmpq | None,
    convention: str | None,
    problem: CircleProblem,
    tolerance: Real,
    digits: int,
) -> Findings:
    """Judge angles of generalised QSP against a target in z or theta."""

    def enclose(name: str, places: int = 1) -> Deviation:
        return deviations.on_arcs(angles, radius, name, problem, tolerance, places)

    if convention is None:
        convention = min(general(ANGLE_CONVENTIONS), key=lambda name: enclose(name).error)
    verdict = first_verdict((enclose(convention, places) for places in accuracies(digits)[:2]), tolerance)
    circuit = verdict.proved.circuit
    realised = Realised(convention, safe_bound(circuit.residual(convention)), circuit)
    return Findings(convention, [verdict.proved, verdict, realised], [])


def verify_list(
    phases: PhaseList,
    radius: fmpq | None,
    convention: str | None,
    p: RealPoly | None,
    pose: Posing,
    has_intervals: bool,
    tolerance: Real,
    digits: int,
) -> Findings:
    """Judge a list of phases against the polynomial p, or if there is none against the posed target.

    With p alone, `pose` gives None and the whole window is judged. With p and intervals, it gives the
    target 0, which is compared with the entry less p. `has_intervals` says that the user gave them.
    """
    convention, problem, samples = _sampled(phases, convention, p, pose, has_intervals, tolerance)
    if problem is None:
        assert p is not None
        enclose = partial(deviations.on_window, phases, radius, convention, p, tolerance)
        verdict = first_verdict(map(enclose, accuracies(digits)), tolerance)
    else:
        # A sampled error may be 0 or infinite, and the search needs a positive number to start from.
        estimate = to_rational(min(max(samples.estimate(Variant(convention)), 1e-15), 1e300))
        enclose = partial(
            deviations.on_intervals, phases, radius, convention, problem, p, tolerance, estimate=estimate
        )
        verdict = first_verdict(map(enclose, accuracies(digits)[:2]), tolerance)

    circuit = verdict.proved.circuit
    assert isinstance(circuit, PhaseCircuit)
    findings = Findings(convention, [verdict.proved, verdict], [])
    alternatives = []
    if problem is None:
        alternatives = _alternatives(verdict, circuit, samples)
        findings.claims.append(Alternatives(alternatives, circuit))
    elif p is None:
        findings.claims.append(Realised(convention, safe_bound(circuit.residual(convention)), circuit))
    if not verdict.within_tolerance:
        best_error = min((to_float(other.error) for other in alternatives), default=math.inf)
        _explain(findings, verdict, circuit, problem, samples, best_error)
        if p is not None and len(phases) != p.degree + 1:
            findings.notes.append(
                f"degree {p.degree} takes {p.degree + 1} phases, but there are {len(phases)}"
            )
    return findings


def verify_parts(
    parts: Parts,
    radius: fmpq | None,
    convention: str,
    p: RealPoly | None,
    problem: Problem,
    tolerance: Real,
    digits: int,
) -> Findings:
    """Judge the sum of the entries of an even and an odd list. If p is given, the problem's target is 0."""
    estimate = rational_tolerance(tolerance)
    enclose = partial(
        deviations.on_intervals, parts, radius, convention, problem, p, tolerance, estimate=estimate
    )
    verdict = first_verdict(map(enclose, accuracies(digits)[:2]), tolerance)
    circuit, claims = verdict.proved.circuit, [verdict.proved, verdict]
    if p is None:
        claims.append(Realised(convention, safe_bound(circuit.residual(convention)), circuit))
    return Findings(convention, claims, [])


def _sampled(
    phases: PhaseList,
    convention: str | None,
    p: RealPoly | None,
    pose: Posing,
    has_intervals: bool,
    tolerance: Real,
) -> tuple[str, Problem | None, Samples]:
    """The convention given, or else the one that fits best; and the problem and the samples in it."""
    problem = pose(convention)
    target = problem if p is None else p
    assert target is not None
    samples_on = partial(Samples, phases, target, tolerance=tolerance)
    intervals = _inner_intervals(problem)
    if convention is not None:
        return convention, problem, samples_on(intervals)
    # Unless the intervals are forced, each convention is tried on its own window.
    is_free = not has_intervals and (problem is None or problem.hull == SYMMETRIC)
    samples = samples_on(None if is_free else intervals)
    convention = samples.best_convention()
    if problem is None or has_intervals:
        return convention, problem, samples
    if not window_of(convention).covers(problem.hull):
        problem = pose(convention)
    return convention, problem, samples_on(_inner_intervals(problem))


def _inner_intervals(problem: Problem | None) -> list[Interval] | None:
    """Rational ones, within those that are written."""
    return None if problem is None else list(map(problem.narrowed, problem.intervals))


def _alternatives(verdict: Tolerance, circuit: PhaseCircuit, samples: Samples) -> list[Alternative]:
    """The other conventions in which failing phases are proved to fit far better."""
    if verdict.within_tolerance:
        return []
    proved = verdict.proved
    goal = max(rational_tolerance(verdict.tolerance), proved.deviation.lower / _ALTERNATIVE_GAIN)
    names = [name for name in general(PHASE_CONVENTIONS) if name != proved.convention]
    likely = [name for name in names if samples.could_fit(name, goal)]
    others = [Alternative(name, safe_bound(circuit.residual(name))) for name in likely]
    return [other for other in others if other.error <= goal][:MOST_ALTERNATIVES]


def _explain(
    findings: Findings,
    verdict: Tolerance,
    circuit: PhaseCircuit,
    problem: Problem | None,
    samples: Samples,
    best_error: float,
) -> None:
    """Add what may explain a failure: other readings, or phases with too few digits.

    `best_error` is that of a reading that has been found already.
    """
    tolerance = to_float(rational_tolerance(verdict.tolerance))
    hunches = []
    if best_error > tolerance:
        hunches = samples.hunches(findings.convention, goal_for(verdict))
    guesses = phase_guesses(verdict, hunches, problem, best_error)
    hints = [hint for guess in guesses for hint in advice(guess, len(circuit.phases) - 1)]
    of_tool = _fitting_tool(verdict, guesses, problem, samples, best_error)
    if of_tool:
        name = of_tool.variant.convention
        guesses.append(of_tool)
        hints.append(
            Message(
                "if these phases are for {}, give {}",
                PHASE_CONVENTIONS[name].tool,
                Option("convention", name),
            )
        )
    if guesses:
        findings.claims.append(Guesses(guesses))
        findings.notes.extend(dict.fromkeys(hints))
    best_error = min([best_error, *(to_float(each.error) for each in guesses)])
    rounding = None if circuit.radius or best_error <= tolerance else coarse_rounding(circuit.phases)
    if rounding is None:
        return
    # Rounding many phases can cost as much as any list is off, so the fit must not be down to chance.
    is_near = verdict.proved.error <= rounding.error and samples.could_fit(
        findings.convention, rounding.error
    )
    if is_near or best_error <= to_float(rounding.error):
        findings.claims.append(Rounded(rounding, circuit))
        findings.notes.append("the phases may have been printed with too few digits for this tolerance")


def _fitting_tool(
    verdict: Tolerance,
    guesses: list[OtherReading],
    problem: Problem | None,
    samples: Samples,
    best_error: float,
) -> OtherReading | None:
    """A toolkit's convention in which the list fits as it stands, unless a general one does about as well.

    `best_error` is that of the best alternative, which reads the list as it stands too.
    """
    plain_errors = [to_float(guess.error) for guess in guesses if _is_plain(guess)]
    to_beat = min([best_error, *plain_errors])
    if to_beat <= to_float(rational_tolerance(verdict.tolerance)):
        return None
    hunches = samples.tool_hunches(verdict.proved.convention, goal_for(verdict))
    better = [hunch for hunch in hunches if hunch.estimate < to_beat / _ALTERNATIVE_GAIN]
    least_error = min([best_error, *(to_float(guess.error) for guess in guesses)])
    return tool_guess(verdict, better, problem, least_error)


def _is_plain(guess: OtherReading) -> bool:
    return isinstance(guess.variant, Variant) and guess.variant.is_plain and guess.scale == 1
