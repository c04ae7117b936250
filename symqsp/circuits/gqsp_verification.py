"""What anyone's angles of generalised QSP realise, how far that is from a polynomial, and likely mix-ups."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.gqsp import realised_by
from ..kernel.arithmetic.intervals import Enclosure
from ..kernel.arithmetic.numbers import floor_log10, power_of_ten, round_down, round_up
from ..kernel.claims.circles import Point
from ..kernel.claims.gqsp import (
    AngleCircuit,
    AngleDeviation,
    AngleFit,
    AngleGuess,
    Angles,
    AngleTolerance,
    Convention,
)
from ..kernel.errors import Undecided
from ..numeric.polynomials import complex_array, rounded_to
from ..numeric.rationals import round_to, to_float, to_rational
from ..positivity.extremes import enclose_extreme
from .phases import places_for, product_bits

CONVENTIONS: tuple[Convention, ...] = ("gqsp", "gqsp-xz")


def _circuit(angles: Angles, radius: fmpq | None, p: CirclePoly, places: int) -> AngleCircuit:
    return AngleCircuit(angles, p, product_bits(places, len(angles.theta)), radius)


def _with_room(bound: fmpq) -> fmpq:
    return round_up(bound * fmpq(101, 100), 2)


def angle_response(angles: Angles, radius: fmpq | None, convention: Convention, digits: int) -> AngleFit:
    places = places_for(digits, 2 * len(angles.theta))
    bits = product_bits(places + 2, len(angles.theta))
    entry, _ = realised_by(angles.theta, angles.phi, angles.lambda_, convention, bits)
    p = CirclePoly(rounded_to(entry.real, unit := power_of_ten(-places)), rounded_to(entry.imag, unit))
    miss, slack = angles.miss(convention, p, bits, radius)
    return AngleFit(convention, _with_room(miss.l1_norm() + 2 * slack), angles, p, bits, radius)


def closest_convention(angles: Angles, p: CirclePoly) -> Convention:
    return min(CONVENTIONS, key=lambda name: _circuit(angles, None, p, 17).miss(name)[0].l1_norm())


def angle_verdict(
    angles: Angles, radius: fmpq | None, convention: Convention, p: CirclePoly, tolerance: fmpq, digits: int
) -> AngleTolerance:
    """An error below the last digit of the angles and of the tolerance may be 0, and is only bounded."""
    written = min(max(angle.q.bit_length() for angle in (*angles.theta, *angles.phi)), 40_000) * 3 // 10
    for accuracy in (digits, 2 * digits + 10, 4 * digits + 60):
        circuit = _circuit(angles, radius, p, max(written, -floor_log10(tolerance), 17) + accuracy + 6)
        miss, slack = circuit.miss(convention)
        height, at, bound = enclose_extreme(miss, None, 1, accuracy)
        lower = round_down(max(height.lower - 2 * slack, fmpq(0)), accuracy + 2)
        upper = round_up(height.upper + 2 * slack, accuracy + 2)
        if upper <= tolerance or lower > tolerance:
            found = AngleDeviation(convention, Enclosure(lower, upper), upper, at, circuit, height, bound)
            return AngleTolerance(found, tolerance, upper <= tolerance)
    raise Undecided("the error of the angles is too close to the tolerance to tell; change --tolerance")


def _scales(entry: CirclePoly, p: CirclePoly) -> Iterator[Point]:
    """1, and the shortest factor of P that fits about as well as least squares."""
    yield Point(fmpq(1), fmpq(0))
    start = max(p.lowest_power, 0)
    if start > entry.width or any(part and part.top_bit() > 400 for part in p[:2]):
        return
    u, v = np.zeros((2, max(entry.width, start + p.width) + 1), dtype=complex)
    u[: entry.width + 1], v[start : start + p.width + 1] = complex_array(entry), complex_array(p)
    if (size := np.vdot(v, v).real) > 1e-200 and (best := complex(np.vdot(v, u) / size)):
        least, top = np.abs(u - best * v).sum() + 1e-16 * np.abs(u).sum(), floor_log10(to_rational(abs(best)))
        for digits in range(18):
            a, b = (round_to(to_rational(c), power_of_ten(top - digits)) for c in (best.real, best.imag))
            if np.abs(u - complex(to_float(a), to_float(b)) * v).sum() <= 2 * least:
                break
        yield Point(a, b)


def angle_guesses(verdict: AngleTolerance) -> list[AngleGuess]:
    """The simplest other reading that is proved to do far better, and any later one that beats that too."""
    found, circuit = verdict.proved, verdict.proved.circuit
    goal, given = max(verdict.tolerance, found.deviation.lower / 10), circuit.angles
    options = []
    for name, layout in itertools.product(CONVENTIONS, ("full", "reversed")):
        step = 1 if layout == "full" else -1
        entry, _ = realised_by(given.theta[::step], given.phi[::step], given.lambda_, name, circuit.bits)
        for scale in _scales(entry, circuit.polynomial):
            changes = (name != found.convention) + 2 * (step < 0) + 2 * bool(scale.real != 1 or scale.imag)
            guess = AngleGuess(name, "full" if step > 0 else "reversed", scale, fmpq(0))
            size = min(max(abs(scale.real), abs(scale.imag)), fmpq(1))
            if changes and (error := _with_room(guess.bound(circuit))) <= goal * size:
                options.append((changes, replace(guess, error=error)))
    kept: list[AngleGuess] = []
    close = max(10 * min((guess.error for _, guess in options), default=fmpq(0)), verdict.tolerance)
    for _, guess in sorted(options, key=lambda pair: (pair[1].error > close, pair[0])):
        if not kept or (kept[-1].error > verdict.tolerance and guess.error < kept[-1].error / 10):
            kept.append(guess)
    return kept
