"""Estimates the least error at many degrees from one Chebyshev series, by Prony's model of its tail."""

from collections.abc import Sequence

import numpy as np
from flint import arb, arb_poly, ctx, fmpq

from ...numeric.rationals import round_nearest
from ..problem import Problem, rational_midpoint
from ..series import chebyshev_series, resolve
from .eigenvector import LONGEST_TAIL, dominant_pair, weight_factor

_DIGITS = 8
_ZERO = 1e-12  # beside the largest term, a term that is only rounding
_NEGLIGIBLE = 1e-13  # likewise, a term that would not move the eigenvalue


def estimated_errors(problem: Problem, degrees: Sequence[int], poles: int) -> dict[int, fmpq]:
    """About the least error at each degree. The model of the tail has this many poles."""
    longest = max(degrees, default=0) + 4 * poles
    _, bits, unit = resolve(problem, problem.target, longest, _DIGITS)
    most_terms = 16 * longest + 1024  # aliasing from further out is small, even beside a kink
    with ctx.workprec(bits):
        series, _ = chebyshev_series(problem.target, problem.hull, longest, unit, most_terms)
        series = [c if abs(c) > unit else arb(0) for c in series]
        factor = weight_factor(problem, _DIGITS)
        return {
            degree: round_nearest(_tail_estimate(series[degree + 1 :], factor, poles), _DIGITS)
            for degree in degrees
        }


def _tail_estimate(tail: Sequence[arb], factor: arb_poly, poles: int) -> fmpq:
    """The eigenvalue's modulus when the tail is replaced by the rational function that matches its start."""
    start = tail[: 4 * poles]
    scale = max((abs(c).mid() for c in start), default=arb(0))
    if scale.is_zero():
        return fmpq(0)
    terms = np.zeros(4 * poles)
    terms[: len(start)] = [float(c / scale) for c in start]
    # An even or odd target leaves every other term 0.
    offset = next((k for k in (0, 1) if np.abs(terms[1 - k :: 2]).max() < _ZERO), None)
    if offset is None:
        model = np.array(_continued(terms[: 2 * poles].tolist()))
    else:
        nonzero = _continued(terms[offset::2].tolist())
        model = np.zeros(2 * len(nonzero))
        model[offset::2] = nonzero
    eigenvalue, _ = dominant_pair([scale * c for c in model.tolist()], factor, _DIGITS)
    return abs(rational_midpoint(eigenvalue))


def _continued(terms: list[float]) -> list[float]:
    """2n terms, and then those that their recurrence of order n gives, if it is a stable one."""
    order = len(terms) // 2
    hankel = np.array([terms[k : k + order] for k in range(order)])
    recurrence = np.linalg.lstsq(hankel, terms[order:], rcond=_NEGLIGIBLE)[0]
    is_stable = max(abs(np.roots([1, *-recurrence[::-1]])), default=0) < 1
    terms = list(terms)
    while is_stable and len(terms) < LONGEST_TAIL // 2 and np.abs(terms[-order:]).max() > _NEGLIGIBLE:
        terms.append(float(recurrence @ terms[-order:]))
    return terms
