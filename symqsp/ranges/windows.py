"""Encloses an extreme where a coefficient or an end is irrational, or an end is infinite.

The extreme is located for a rational neighbour of the polynomial, in a bounded rational window inside the
region. A bound just beyond it is then proved as written. If that fails far out, the window grows.
"""

from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic.intervals import SYMMETRIC, Interval, Region, ValueBounds
from ..kernel.arithmetic.numbers import log2, power_of_ten, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.arithmetic.values import grid_bits
from ..kernel.classes import AnyCondition, Condition
from ..kernel.errors import Undecided
from ..kernel.exact.constants import Constant, is_shown_zero, node_of
from ..kernel.exact.neighbours import rounded_polynomial
from ..kernel.exact.polynomials import RealPoly, nodes_in, value_at
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.bounds import ConditionProof
from ..kernel.proofs.extremes import not_beyond
from ..kernel.proofs.roundings import ByRounding, tightened
from ..numeric.rationals import approximately, bits_for
from ..numeric.reals import rounded_region, top_bit
from ..numeric.searching import doubling
from ..positivity.charts import Chart
from ..positivity.extremes import locate_minimum, negligible
from ..positivity.membership import Failure, decide_conditions, prove_conditions
from ..positivity.roundings import bits_in, decide_exactly
from ..positivity.tangencies import Tangencies

_GUARD_BITS = 48  # of a first rounding, so that it serves for an extreme well below the coefficients
_WINDOW_DIGITS = 3  # of an irrational end, where it only places the first window
_NOISE_SHARE = fmpq(1, 1000)  # of the tolerance, that rounding may take
_FIRST_GROWTH = fmpq(9, 8)  # of a window. It is small, since a long polynomial is huge a little further out.


class Located(NamedTuple):
    """-side p is about `least` at x, and within the tolerance of its minimum in the window."""

    x: fmpq
    least: fmpq
    tolerance: fmpq
    chart: Chart
    places: int  # to which the coefficients were rounded
    outer: Region  # a rational region that covers the one as written
    zero: ConditionProof | None  # that 0 is a bound, if it is also known to be reached


def enclose_in_windows(
    p: RealPoly, on: AnyRegion, side: int, digits: int
) -> tuple[ValueBounds, fmpq, ConditionProof]:
    """The maximum (side 1) or minimum (side -1), which must exist; a point; and the outer end's proof."""
    window, growth = _first_window(p, on), _FIRST_GROWTH
    size = None
    while True:  # the window grows until it holds every turning point, at the latest
        found = _locate(p, on, window, side, digits, size)
        lower = fmpq(0) if found.zero else round_down(found.least - found.tolerance, digits + 3)
        upper = round_up(found.least + 2 * _NOISE_SHARE * found.tolerance, digits + 3)
        outcome = found.zero or _decide(p, not_beyond(on, side, -side * lower), found)
        if not isinstance(outcome, fmpq):
            return ValueBounds(-upper, -lower) if side > 0 else ValueBounds(lower, upper), found.x, outcome
        if window.holds(outcome):
            raise Undecided(f"the search fell short: p is beyond its bound at x = {approximately(outcome)}")
        size = size or found.chart.size  # far out p is huge, which says nothing about its extreme
        reach = round_up(abs(outcome - window.centre) * growth, 2)
        window, growth = Interval(window.centre - reach, window.centre + reach), round_up(growth**2, 2)


def _first_window(p: RealPoly, on: AnyRegion) -> Interval:
    """It stands in for the infinite ends only, and reaches into the region."""
    lower, upper = p.span or SYMMETRIC
    for end in rounded_region(on, -1, _WINDOW_DIGITS).ends():
        if not lower < end < upper:
            reach = max(abs(end), fmpq(1))
            lower, upper = end - reach, end + reach
    return Interval(lower, upper)


def _locate(
    p: RealPoly, on: AnyRegion, window: Interval, side: int, digits: int, size: fmpq | None
) -> Located:
    """Round ever more finely, until the extreme stands clear of the rounding or is negligible."""
    accuracy = power_of_ten(-digits - 1)
    offset = p.degree.bit_length() - top_bit(p)
    proof_of_zero, zero = cache(partial(_proof_of_zero, p, on, side)), None
    for bits in doubling(bits_for(digits) + 2 * p.degree.bit_length() + _GUARD_BITS):
        inner, outer = (rounded_region(on, direction, bits * 3 // 10) for direction in (-1, 1))
        part = _cut(inner, window)
        if part.radius <= 0:
            continue
        near = rounded_polynomial(p, bits + offset)
        chart = Chart(near.polynomial, part)
        noise = near.error_on(Region(*_cut(outer, window)))[0] + _change_in_slivers(chart, inner, outer)
        floor = noise / _NOISE_SHARE / accuracy
        if not noise:
            floor = negligible(size or chart.size, chart.resolution, digits)
        if chart.p.degree == 0:
            x, least, tolerance = part.lower, -side * chart.p(part.lower), fmpq(0)
        else:
            x, least, tolerance = locate_minimum(chart, -side, digits, fmpq(0), floor)
        if abs(least) >= floor or not noise or floor <= _negligible(p, on, size or chart.size, digits):
            break
        if floor <= negligible(size or chart.size, 0, digits) and (zero := proof_of_zero()):
            break
    tolerance = max(tolerance, max(abs(least), floor) * accuracy)
    return Located(x, least, tolerance, chart, bits + offset, outer, zero)


def _proof_of_zero(p: RealPoly, on: AnyRegion, side: int) -> ConditionProof | None:
    """A proof that 0 is a bound, if it is also reached. The extreme then has no digits to look for."""
    condition = not_beyond(on, side, fmpq(0))
    with suppress(Undecided):
        proof = decide_exactly(p, condition)
        if isinstance(proof, fmpq):
            return None
        if any(is_shown_zero(value_at(p, end)) for end in on.ends()):
            return proof
        root = (proof.factors or next(Tangencies(p, condition).factorings())).square
        signs = [not_beyond(on, each, fmpq(0)) for each in (1, -1)]
        if root is not None and all(isinstance(decide_exactly(root, sign), fmpq) for sign in signs):
            return proof
    return None


def _cut(region: Region, window: Interval) -> Interval:
    lower, upper = region
    return Interval(window.lower if lower is None else lower, window.upper if upper is None else upper)


def _change_in_slivers(chart: Chart, inner: Region, outer: Region) -> fmpq:
    """How far the polynomial may move between an end's two roundings, by Markov's inequality."""
    width = max((abs(a - b) for a, b in zip(inner.ends(), outer.ends(), strict=True)), default=fmpq(0))
    return 2 * chart.size * chart.p.degree**2 * width / chart.domain.radius


def _negligible(p: RealPoly, on: AnyRegion, size: fmpq, digits: int) -> fmpq:
    written = [*nodes_in(p), *map(node_of, on.ends())]
    rationals = (c.height_bits() for c in p.coefficients() if not isinstance(c, Constant))
    bits = max([bits_in(written), *rationals])
    return negligible(size or power_of_two(top_bit(p)), bits, digits)


def _decide(p: RealPoly, condition: AnyCondition, found: Located) -> ConditionProof | fmpq:
    """On a bounded region the rounding that located the extreme is fine enough to prove its bound."""
    if isinstance(p, Poly) and isinstance(condition, Condition):
        outcome = decide_conditions(p, [condition])
        return outcome.x if isinstance(outcome, Failure) else outcome[0]
    if not found.outer.bounded():
        return decide_exactly(p, condition)
    assert isinstance(condition.bound, fmpq)
    q, harder = tightened(p, Condition(condition.side, condition.bound, found.outer), found.places)
    bits = grid_bits(found.chart.local.top_bit() - log2(found.tolerance / 8))
    (proof,) = prove_conditions(q, [harder], bits)
    return ByRounding(None, found.places, condition.bound, found.outer, proof=proof)
