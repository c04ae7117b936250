"""The polynomial of Lemma 3.3 for given zeros: its peaks, its coefficients, and the verdict."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from ..core import balls, steps
from ..core.document import Json, encode_enclosure, encode_numbers, encode_polynomial, merge
from ..core.errors import Undecided
from ..core.interpolant import BallInterpolant, exact_interpolant
from ..core.intervals import Interval
from ..core.limits import working_bits
from ..core.numbers import (
    bits_for,
    convergents,
    floor_log10,
    format_number,
    log2,
    power_of_ten,
    power_of_two,
    round_down,
    round_to,
    round_up,
)
from ..core.polynomial import Polynomial, rounded_to
from ..core.progress import track
from ..positivity.membership import verdict
from .equiripple import Design


class Peak(NamedTuple):
    x: Interval
    value: Interval


class Solution(NamedTuple):
    true: BallInterpolant
    peaks: list[Peak]
    rounded: Polynomial
    radius: fmpq  # bounds the error of each coefficient of `rounded`


def solve(zeros: Sequence[fmpq], digits: int) -> Solution:
    """Raise the precision until the peaks and the coefficients have `digits` digits."""
    gaps = list(pairwise([fmpq(0), *zeros]))
    bits = bits_for(2 * digits) + 4 * len(zeros) + 128
    while True:
        true = BallInterpolant(zeros, working_bits(bits))
        # A value inside each gap is a cheap lower estimate of its peak.
        samples = [true.value((a + b) / 2) for a, b in gaps]
        lowest = min(fmpq(1), *(abs(balls.midpoint(sample)) or power_of_two(-bits) for sample in samples))
        centre, spread = true.rounded()
        # Radii shrink in step with the precision, so the shortfall says how much is missing.
        shortfall = log2(spread / lowest) + bits_for(digits) + 48 if spread else 0
        if shortfall > 0 or not all(sample > 0 for sample in samples):
            bits += max(shortfall, 0) + bits // 8
            continue
        unit = power_of_ten(floor_log10(lowest) - digits - 2)
        peaks = [_peak(true, Interval(a, b), digits) for a, b in track(gaps, "peaks")]
        if all(peaks):
            return Solution(true, [peak for peak in peaks if peak], rounded_to(centre, unit), unit)
        bits *= 2


def solve_for_lifting(zeros: Sequence[fmpq], digits: int, edge: list[fmpq]) -> tuple[Solution, Design]:
    """A solution fine enough for `lift` to keep `digits`, and its design, which may end at an `edge`."""
    solution = solve(zeros, digits + 3 + (len(zeros).bit_length() - log2(zeros[0])) // 3)
    knots = [fmpq(0), *(x for peak, a in zip(solution.peaks, zeros, strict=True) for x in (peak.x.centre, a))]
    return solution, Design(solution.rounded, knots + edge, min(peak.value.centre for peak in solution.peaks))


def _peak(true: BallInterpolant, gap: Interval, digits: int) -> Peak | None:
    """Newton's method on p', kept inside a bracket."""
    width = power_of_ten(floor_log10(gap.radius) - digits - 1)
    (low, high), x = gap, gap.centre
    for _ in range(bits_for(digits) + 200):
        slope, bend = balls.midpoint(true.slope(x)), balls.midpoint(true.bend(x))
        low, high = (x, high) if slope > 0 else (low, x)
        guess = round_to(x - slope / bend, width / 10) if bend < 0 else None
        if guess is not None and abs(guess - x) <= width / 5:
            bracket = Interval(guess - width, guess + width)
            if (height := true.peak_height(bracket)) is None:
                return None
            # The extra unit in the last place lets another checker's balls fit as well.
            spare = height.lower * power_of_ten(-digits - 2)
            ends = round_down(height.lower - spare, digits + 3), round_up(height.upper + spare, digits + 3)
            return Peak(bracket, Interval(*ends))
        x = guess if guess is not None and low < guess < high else round_to((low + high) / 2, width / 10)
    return None


def interpolant_claims(zeros: Sequence[fmpq], digits: int, exact: bool, form: str) -> Json:
    solution = solve(zeros, digits)
    highest = _highest(solution)
    if exact:
        shown = steps.in_form(exact_interpolant(zeros), form)
        decided = merge({"polynomial": encode_polynomial(shown)}, verdict(shown, steps.FORMS[form]))
    else:
        for finer in (2 * digits + 20, 8 * digits + 200):
            if highest.lower <= 1 < highest.upper:
                highest = _highest(solution := solve(zeros, finer))
        radius = format_number(solution.radius * steps.error_scale(form))
        polynomial = encode_polynomial(steps.in_form(solution.rounded, form)) | {"radius": radius}
        decided = {"polynomial": polynomial} | _enclosed_verdict(solution, highest, digits, form)
    peaks = [
        {"x": encode_enclosure(peak.x), "value": encode_enclosure(peak.value)} for peak in solution.peaks
    ]
    claims = {"zeros": encode_numbers(zeros), "peaks": peaks, "ripple": encode_enclosure(highest)}
    head = {"form": form, "degree": 4 * len(zeros) + 1}
    return merge(head, decided, claims, {"proof": {"bits": solution.true.bits}})


def _highest(solution: Solution) -> Interval:
    return Interval(*(max(peak.value[end] for peak in solution.peaks) for end in (0, 1)))


def _enclosed_verdict(solution: Solution, highest: Interval, digits: int, form: str) -> Json:
    class_ = steps.FORMS[form]
    if highest.upper <= 1:
        return {"class": class_.name, "member": True}
    if highest.lower <= 1:
        raise Undecided("the highest peak cannot be told from 1; --exact decides it")
    top = max(solution.peaks, key=lambda peak: peak.value.lower).x.lower
    level = (1 + highest.lower) / 2
    x = next(x for x in convergents(top) if 0 < x < 1 and solution.true.value(x) > level)
    ball = solution.true.value(x)
    places = digits + max(0, -floor_log10(level - 1)) + 3
    spare = (level - 1) * power_of_ten(-digits - 2)
    value = Interval(
        round_down(balls.lower(ball) - spare, places), round_up(balls.upper(ball) + spare, places)
    )
    if form == "sign":
        x, value = 2 * x - 1, Interval(2 * value.lower - 1, 2 * value.upper - 1)
    condition = next(c for c in class_.conditions() if c.broken_by(x, value.lower))
    witness = {"condition": str(condition), "x": str(x), "value": encode_enclosure(value)}
    return {"class": class_.name, "member": False, "witness": witness}
