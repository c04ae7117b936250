"""A member for a target whose best one is out of reach: a Fourier series, cut short.

Off its arcs the target's own formula is followed a little way, under a smooth window that falls to 0. The
product is smooth all round the circle, so its series converges quickly. The degree may be several times the
least. The samples and their transform are in balls, so any accuracy can be had.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx, fmpq

from ...kernel.arithmetic.circle import CirclePoly
from ...kernel.arithmetic.numbers import floor_log10, log2, power_of_ten
from ...kernel.arithmetic.poly import Poly, pack
from ...kernel.errors import Undecided
from ...kernel.progress import track
from ...kernel.proofs.duals import DualWeights, WeightedPoints
from ...kernel.targets.functions import Singular
from ...numeric.rationals import bits_for, natural_log, round_to, to_float, to_rational
from ...numeric.sampling import Vector
from ..problem import rational_midpoint
from .error_bounds import by_segments
from .found import ROUGH_DIGITS, ErrorFloor, Found, into_class, proved_floor, rounded, rounding_unit
from .problem import NO_GAP, CircleProblem

_FEWEST_SAMPLES, _MOST_SAMPLES = 2**8, 2**17
_HALVINGS = 24  # of a window's skirt, to keep it clear of a singularity
_PROBES = 16  # on a skirt
_SMALLEST = power_of_ten(-30)  # of the target's size: the error that is aimed at when the degree is given
_SHARE = fmpq(
    1, 4
)  # of the goal, for the tail; scaling into the class can double it, and the window adds some
_CLEARLY = fmpq(101, 100)  # above the goal, so that the aliased coefficient is too
_MOST_POINTS = 2**14  # of a lower bound, whose proof costs their square
_POINT_DIGITS = 12  # beyond those of the error
_GUARD = 64  # bits


class _Window(NamedTuple):
    """It is 1 from `lower` to `upper`, and falls to 0 over a skirt on either side."""

    lower: float
    upper: float
    below: float
    above: float


def _value(problem: CircleProblem, angle: arb) -> acb:
    place = angle if problem.is_in_angle else angle.cos()
    return acb(*(part.target(place) for part in problem.parts))


def _height(share: arb, steepness: float) -> arb:
    """Of a skirt, at this share of its width."""
    return ((2 * share - 1) * steepness).erfc() / 2


def _is_clear(problem: CircleProblem, end: float, skirt: float, steepness: float) -> bool:
    """Whether the formula is analytic to twice the skirt, and stays within the bound under the window."""
    places = [arb(end + 2 * skirt * k / _PROBES) for k in range(_PROBES + 1)]
    try:
        for k, (first, last) in enumerate(pairwise(places)):
            between = first.union(last)
            for target in problem.targets:
                target.taylor(between if problem.is_in_angle else between.cos(), fmpq(1), 2)
            size = abs(_value(problem, last)) * _height(arb(2 * (k + 1)) / _PROBES, steepness)
            if size > problem.parts[0].ceiling * (1 + _SMALLEST):
                return False
    except Singular:
        return False
    return True


def _windows(problem: CircleProblem, steepness: float) -> Iterator[_Window]:
    """For a target in x, those of the upper half of the circle."""
    ends = [[to_float(end) for end in part] for part in problem.parts[0].intervals]
    if problem.is_in_angle:
        before, after = ends[-1][1] - math.tau, ends[0][0] + math.tau
    else:
        ends = [[math.acos(min(upper, 1)), math.acos(max(lower, -1))] for lower, upper in reversed(ends)]
        before, after = -ends[0][0], math.tau - ends[-1][1]
    neighbours = [[before, before], *ends, [after, after]]
    for (_, previous), (lower, upper), (following, _) in zip(neighbours, ends, neighbours[2:], strict=False):
        skirts = []
        for end, gap in ((lower, previous - lower), (upper, following - upper)):
            tried = (gap / 2**k for k in range(1, _HALVINGS)) if abs(gap) > NO_GAP else ()
            skirts.append(
                abs(next((each for each in tried if _is_clear(problem, end, each, steepness)), 0.0))
            )
        yield _Window(lower, upper, *skirts)


def _coefficients(problem: CircleProblem, windows: list[_Window], steepness: float, count: int) -> list[acb]:
    """Those of the powers of z, modulo `count`. The samples lie between the roots of unity, and miss pi."""
    samples, step = [acb(0)] * count, 2 * arb.pi() / count
    for lower, upper, below, above in windows:
        first, last = ((end * count / math.tau - 0.5) for end in (lower - below, upper + above))
        for j in track(range(math.ceil(first), math.floor(last) + 1), "sampling the target"):
            angle = step * (j + 0.5)
            value = _value(problem, angle)
            if below and angle < lower:
                value *= _height((lower - angle) / below, steepness)
            elif above and angle > upper:
                value *= _height((angle - upper) / above, steepness)
            samples[j % count] = value
            if not problem.is_in_angle:
                samples[(-1 - j) % count] = value
    powers = [*range(count // 2), *range(-count // 2, 0)]
    return [
        c * acb(fmpq(-k, count)).exp_pi_i() / count for k, c in zip(powers, acb.dft(samples), strict=True)
    ]


def _tails(problem: CircleProblem, terms: list[acb], unit: fmpq) -> Vector:
    """For each degree, the sum of the moduli of the terms that it leaves out, over the unit."""
    sizes, half = np.array([float(abs(term / unit).mid()) for term in terms]), len(terms) // 2
    rising, falling = sizes[:half], np.append(0, sizes[:half:-1])
    lowest, left_out = problem.lowest_power, 0.0
    if lowest is None:
        rising = rising + falling
    else:
        left_out = falling[max(1 - lowest, 0) :].sum() + rising[: max(lowest, 0)].sum()
    return np.asarray(np.append(np.cumsum(rising[:0:-1])[::-1], 0) + left_out)


def windowed_member(problem: CircleProblem, degree: int | None, goal: fmpq | None) -> Found:
    """From either a degree or a goal. Undecided if the series does not reach the goal."""
    first = problem.parts[0]
    size = max(part.size for part in problem.parts) * first.least_inverse_weight
    tail = size * _SMALLEST if goal is None else goal * problem.scale * first.least_inverse_weight * _SHARE
    steepness = math.sqrt(max(natural_log(size / tail), 1))
    with ctx.workprec(_GUARD + max(log2(size / tail), 0) + _GUARD):
        windows = list(_windows(problem, steepness))
        skirt = min((each for window in windows for each in window[2:] if each), default=math.inf)
        if degree is not None:  # a skirt takes the powers up to 4 steepness^2/skirt, and gets half of all
            steepness = min(steepness, math.sqrt(max(degree * skirt / 8, 1)))
        try:
            terms, tails = _series(problem, windows, steepness, degree, tail)
        except Singular:
            raise Undecided("the target could not be sampled round the circle") from None
    if degree is None:
        degree = max(int(np.count_nonzero(tails > 1)), problem.first_degree)
    kept = [k if problem.is_in_angle else abs(k) for k in problem.powers(degree)]
    taken = [terms[k] if abs(k) < len(tails) else acb(0) for k in kept]
    real, imag = (
        Poly(pack(map(rational_midpoint, part)))
        for part in ([c.real for c in taken], [c.imag for c in taken])
    )
    expected = (
        tail * to_rational(max(float(tails[min(degree, len(tails) - 1)]), 1e-3)) / first.least_inverse_weight
    )
    unit = rounding_unit(problem, degree, expected, ROUGH_DIGITS)
    member = into_class(problem, rounded(CirclePoly(real, imag, problem.powers(degree).start), unit), unit)
    bound = by_segments(problem, member.polynomial, ROUGH_DIGITS, expected).bound
    floor = _fourier_floor(problem, terms, degree, goal, bound.error) if problem.is_whole else None
    return Found(degree, member, bound, floor)


def _fourier_floor(
    problem: CircleProblem, terms: list[acb], degree: int, goal: fmpq | None, error: fmpq
) -> ErrorFloor | None:
    """On the whole circle, no error is below the coefficient of a power that the rivals lack."""
    first = problem.parts[0]

    def largest_past(highest: int) -> int:
        lacking = [k for step in (1, 2) for k in (highest + step, problem.powers(highest).start - step)]
        return max(lacking, key=lambda k: abs(terms[k % len(terms)]).mid())

    if goal is not None:
        needed = goal * problem.scale * first.least_inverse_weight * _CLEARLY
        lower = range(degree - 1, problem.first_degree - 1, -1)
        degree = next((d for d in lower if abs(terms[largest_past(d) % len(terms)]) > needed), -1)
    count = 2 * len(problem.powers(degree)) + 4  # so that no power of a rival takes that one's values
    if degree < 0 or count > _MOST_POINTS:
        return None
    power = largest_past(degree)
    digits = max(-floor_log10(error * problem.scale * first.least_inverse_weight), 0) + _POINT_DIGITS
    unit, bits = power_of_ten(-digits), bits_for(digits) + _GUARD
    with ctx.workprec(bits):
        exact = [first.hull.centre + arb.pi() * fmpq(2 * j + 1 - count, count) for j in range(count)]
        waves = [acb(0, -power * angle).exp() for angle in exact]
        columns = exact, [w.real for w in waves], [w.imag for w in waves]
        points = WeightedPoints(*([round_to(rational_midpoint(x), unit) for x in each] for each in columns))
    floor = proved_floor(problem, degree, DualWeights(bits, points, WeightedPoints([], [], [])), ROUGH_DIGITS)
    return floor if floor.value > (goal or 0) else None


def _series(
    problem: CircleProblem, windows: list[_Window], steepness: float, degree: int | None, tail: fmpq
) -> tuple[list[acb], Vector]:
    """The terms and their tails, from as many samples as resolve the degree, or else reach the tail."""
    count = _FEWEST_SAMPLES
    while True:
        terms = _coefficients(problem, windows, steepness, count)
        tails = _tails(problem, terms, tail)
        is_enough = degree is not None and count >= min(4 * len(problem.powers(degree)), _MOST_SAMPLES)
        if is_enough or tails[3 * count // 8] < 1:
            return terms, tails
        if count >= _MOST_SAMPLES:
            raise Undecided(
                f"the target's Fourier series does not reach this error by degree {3 * count // 8}"
            )
        count *= 2
