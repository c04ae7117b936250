"""Proves other readings of a circuit that fails its tolerance: another convention, unit, order or scale."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from flint import fmpq

from ..approximation.error_bounds import bound_error
from ..approximation.problem import Problem
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.gqsp import realised_by
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_up
from ..kernel.circuits.comparisons import Comparison, Substitute
from ..kernel.circuits.deviations import ByTriangle
from ..kernel.circuits.gqsp import AngleCircuit, AngleVariant
from ..kernel.circuits.phases import PhaseCircuit
from ..kernel.circuits.roundings import rational_on_circle
from ..kernel.claims.circuits import Deviation, OtherReading, Tolerance
from ..kernel.conventions import ANGLE_CONVENTIONS, general
from ..kernel.proofs.bounds import Point
from ..numeric.polynomials import complex_array
from ..numeric.rationals import round_to, to_float, to_rational
from ..numeric.sampling import Vector
from . import chance
from .deviations import rational_tolerance
from .diagnosis import Hunch
from .phases import DOUBLE_DIGITS, places_for, safe_bound, with_headroom
from .response import real_part

_MOST_GUESSES, _MOST_TRIES = 3, 6
_FAR_BETTER = 10  # the factor by which a reading must lower the error to be worth showing
_SAMPLING_NOISE = 1e-14  # for each phase; samples in doubles cannot rank errors below this
_DECOY_ANGLES = 300  # theta in all the decoys of generalised QSP together, each of which is an exact product
_DECOY_BITS = 64  # as good as doubles
_WIDEST_DOUBLE = 400  # bits in a coefficient, so that its square does not overflow


def goal_for(verdict: Tolerance) -> fmpq:
    """The error that another reading must come within."""
    return max(rational_tolerance(verdict.tolerance), verdict.proved.deviation.lower / _FAR_BETTER)


def phase_guesses(
    verdict: Tolerance, hunches: list[Hunch], problem: Problem | None, best_error: float
) -> list[OtherReading]:
    """The simplest hunch that is proved to meet the goal, and any later one that does far better.

    `best_error` is that of a reading that has been found already.
    """
    proved, goal = verdict.proved, goal_for(verdict)
    assert isinstance(proved.circuit, PhaseCircuit)
    count = len(proved.circuit.phases)
    guesses: list[OtherReading] = []
    tries = 0
    for hunch in hunches:
        if hunch.estimate >= best_error / _FAR_BETTER or best_error < _SAMPLING_NOISE * count:
            continue
        guess = _proved_hunch(hunch, proved, problem, goal, count)
        if guess is None:
            continue
        if guess.error <= goal and to_float(guess.error) < best_error / 2:
            guesses.append(guess)
            best_error = to_float(guess.error)
        tries += 1
        if len(guesses) == _MOST_GUESSES or tries == _MOST_TRIES:
            break
    return guesses


def tool_guess(
    verdict: Tolerance, hunches: list[Hunch], problem: Problem | None, best_error: float
) -> OtherReading | None:
    """The first toolkit's convention that is proved to meet the goal, and is not far behind `best_error`."""
    proved, goal = verdict.proved, goal_for(verdict)
    assert isinstance(proved.circuit, PhaseCircuit)
    close = max(_FAR_BETTER * best_error, to_float(rational_tolerance(verdict.tolerance)))
    for hunch in hunches:
        guess = _proved_hunch(hunch, proved, problem, goal, len(proved.circuit.phases))
        if guess is not None and guess.error <= goal and to_float(guess.error) <= close:
            return guess
    return None


def _proved_hunch(
    hunch: Hunch, proved: Deviation, problem: Problem | None, goal: fmpq, count: int
) -> OtherReading | None:
    """The hunch with a bound on its error. None if that bound would assume more than the document does."""
    variant, scale, wanted = hunch.variant, hunch.scale, proved.wanted
    wave = Comparison(proved.circuit, variant, wanted, scale).on_window()
    if problem is None:
        return OtherReading(variant, scale, safe_bound(wave))
    if not scale:  # any proof about the target serves, since it is multiplied by 0
        assert isinstance(proved.proof, ByTriangle)
        return OtherReading(variant, scale, safe_bound(wave), proved.proof.near)
    expected = to_rational(max(hunch.estimate, 1e-15))
    places = places_for(3 - floor_log10(min(expected, goal)), count)
    q = real_part(wave._replace(terms=wave.terms / scale), variant.convention, places)
    bound = bound_error(problem, q, 2, expected)
    if (wanted.defined and not bound.defined) or problem.exact_limits != wanted.limits_at:
        return None
    error = round_up(safe_bound(wave.minus(q * scale)) + abs(scale) * bound.error, 2)
    return OtherReading(variant, scale, error, Substitute(q, bound.error, bound.proof))


def angle_guesses(verdict: Tolerance) -> list[OtherReading]:
    """The simplest other reading that is proved to meet the goal, and any later one that does far better."""
    options = list(_angle_readings(verdict))
    least_error = min((guess.error for _, guess in options), default=fmpq(0))
    tolerance = rational_tolerance(verdict.tolerance)
    close = max(_FAR_BETTER * least_error, tolerance)
    options.sort(key=lambda option: (option[1].error > close, option[0]))
    guesses: list[OtherReading] = []
    for _, guess in options:
        last = guesses[-1].error if guesses else None
        if last is None or (last > tolerance and guess.error < last / _FAR_BETTER):
            guesses.append(guess)
    return guesses


def _angle_readings(verdict: Tolerance) -> Iterator[tuple[int, OtherReading]]:
    """Each reading that meets the goal, after a count of how much of the user's own it gives up."""
    proved, circuit = verdict.proved, verdict.proved.circuit
    assert isinstance(circuit, AngleCircuit)
    p, _ = rational_on_circle(circuit.polynomial, circuit.bits)
    tolerance = to_float(rational_tolerance(verdict.tolerance))
    # A toolkit's convention has the product of a general one, and stands in for that one.
    own = ANGLE_CONVENTIONS[proved.convention].factors
    others = [name for name in general(ANGLE_CONVENTIONS) if ANGLE_CONVENTIONS[name].factors != own]
    for convention, is_reversed in itertools.product([proved.convention, *others], (False, True)):
        variant = AngleVariant(convention, "reversed" if is_reversed else "full")
        angles, _ = variant.in_order(circuit).rounded
        entry, _ = realised_by(angles.theta, angles.phi, angles.lambda_, convention, circuit.bits)
        for scale in _complex_scales(entry, p):
            is_scaled = not scale.is_one
            changes = (convention != proved.convention) + 2 * is_reversed + 2 * is_scaled
            if not changes:
                continue
            error = with_headroom(Comparison(circuit, variant, proved.wanted, scale).upper_bound(None))
            size = min(max(abs(scale.real), abs(scale.imag)), fmpq(1))
            if error > goal_for(verdict) * size:
                continue
            decoy_errors = _decoy_errors(len(angles.theta), p, convention, is_scaled)
            if chance.is_telling(to_float(error / size), decoy_errors, tolerance, changes):
                yield changes, OtherReading(variant, scale, error)


def _decoy_errors(count: int, p: CirclePoly, convention: str, is_scaled: bool) -> Vector:
    """How far unrelated angles, with `count` theta, are from P; or from the multiple that suits each."""
    errors = []
    for decoy in chance.decoys(np.zeros(2 * count + 1), _DECOY_ANGLES // count).T:
        lambda_, *rest = map(to_rational, decoy.tolist())
        entry, _ = realised_by(rest[:count], rest[count:], lambda_, convention, _DECOY_BITS)
        realised, wanted = _aligned(entry, p)
        scale = _best_scale(realised, wanted) if is_scaled else 1
        error = np.abs(realised - scale * wanted).sum()
        errors.append(max(error - _SAMPLING_NOISE, 0) / min(abs(scale), 1) if scale else math.inf)
    return np.array(errors)


def _aligned(entry: CirclePoly, p: CirclePoly) -> tuple[Any, Any]:
    """The coefficients of the entry and of P, in doubles and in arrays of one length."""
    start = max(p.lowest_power, 0)
    realised, wanted = np.zeros((2, max(entry.width, start + p.width) + 1), dtype=complex)
    realised[: entry.width + 1] = complex_array(entry)
    wanted[start : start + p.width + 1] = complex_array(p)
    return realised, wanted


def _best_scale(realised: Any, wanted: Any) -> complex:
    """By least squares; 0 if nothing is wanted."""
    size = np.vdot(wanted, wanted).real
    return complex(np.vdot(wanted, realised) / size) if size > 1e-200 else 0


def _complex_scales(entry: CirclePoly, p: CirclePoly) -> Iterator[Point]:
    """1, and the shortest factor of P that fits about as well as least squares."""
    yield Point(fmpq(1), fmpq(0))
    start = max(p.lowest_power, 0)
    if start > entry.width or any(part and part.top_bit() > _WIDEST_DOUBLE for part in (p.real, p.imag)):
        return
    realised, wanted = _aligned(entry, p)
    best = _best_scale(realised, wanted)
    if not best:
        return
    least_error = np.abs(realised - best * wanted).sum() + 1e-16 * np.abs(realised).sum()
    leading_place = floor_log10(to_rational(abs(best)))
    for digits in range(DOUBLE_DIGITS + 1):
        unit = power_of_ten(leading_place - digits)
        real, imag = (round_to(to_rational(part), unit) for part in (best.real, best.imag))
        if np.abs(realised - complex(to_float(real), to_float(imag)) * wanted).sum() <= 2 * least_error:
            break
    yield Point(real, imag)


def angle_advice(guess: OtherReading) -> Iterator[str]:
    """Where such a mix-up usually comes from."""
    scale = guess.scale
    assert isinstance(scale, Point)
    if guess.variant.layout_ == "reversed":
        yield "nlft-qsp's to_mw_gqsp lists its angles in reverse, and leaves a constant phase"
    if abs(scale.real**2 + scale.imag**2 - 1) > fmpq(1, 10**6):
        yield "some solvers scale a polynomial down before they solve for it"
    elif scale.imag or scale.real < 0:
        yield "a constant phase matters once the circuit is controlled, or is added to another"
