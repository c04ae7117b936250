"""Rounds a member's coefficients to doubles that are still a member.

The nearest doubles are tried first. Where p touches a bound they may cross it, so p is then moved a little
way into its class before it is rounded. Each class is convex, so that is a step towards a member with room to
spare. P and Q also fix the values at 0 and 1, which rounding must keep exactly.
"""

from array import array
from collections.abc import Iterator, Sequence

from flint import fmpq, fmpq_poly

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.circle import AnyPoly, CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval, Region
from ..kernel.arithmetic.numbers import log2, power_of_ten, power_of_two
from ..kernel.arithmetic.poly import DoublePoly, Poly, X, pack
from ..kernel.claims.exports import coefficient_distance
from ..kernel.classes import PolynomialClass
from ..kernel.errors import Undecided
from ..kernel.exact.constants import Real
from ..kernel.exact.polynomials import RealPoly
from ..kernel.records import WrittenPoly
from ..numeric.polynomials import in_doubles, rounded_to
from ..numeric.rationals import to_float, to_rational
from ..numeric.reals import approximant, rounded_region

LARGEST_MOVE = power_of_ten(-9)  # of the size of p's values; more is no longer a matter of rounding
CONSTANT_BITS = 128  # to which a constant is known: rounding it again to 53 bits costs far more
_END_DIGITS = 20  # of an irrational end, where it only guides the search
_UNIT_ROUNDOFF = power_of_two(-53)
_STEPS = (2, 8, 32, 128, 512)  # times what rounding moves p by; the first two nearly always serve
_CENTRE_UNIT = power_of_two(-80)  # a centre on this grid has short numbers, and is as good as the exact one


def rational_stand_in(p: WrittenPoly) -> AnyPoly:
    """p with each constant rounded far more finely than a double. The search for doubles starts there."""
    if isinstance(p, RealPoly):
        return _with_approximants(p)
    return CirclePoly(_with_approximants(p.real), _with_approximants(p.imag), p.lowest_power)


def _with_approximants(p: RealPoly) -> Poly:
    return p if isinstance(p, Poly) else Poly(pack(map(_approximant, p.coefficients())), p.span)


def _approximant(c: Real) -> fmpq:
    try:
        return approximant(c, CONSTANT_BITS)
    except Undecided:  # it cannot be told from 0, so it is far below every other double
        return fmpq(0)


def nearest(p: AnyPoly) -> AnyPoly:
    """p with each coefficient moved to the nearest double."""
    if isinstance(p, CirclePoly):
        return CirclePoly(in_doubles(p.real), in_doubles(p.imag), p.lowest_power)
    return in_doubles(p)


def scaled_roundings(p: CirclePoly, ceiling: Real) -> Iterator[AnyPoly]:
    """Doubles near a member of gqsp, which are ever more likely to be a member too."""
    rounded = nearest(p)
    yield rounded
    for step in _steps(coefficient_distance(p, rounded, None) / _approximant(ceiling)):
        yield nearest(CirclePoly(p.real * (1 - step), p.imag * (1 - step), p.lowest_power))


def roundings(p: Poly, class_: PolynomialClass, on: Interval) -> Iterator[AnyPoly]:
    """Doubles near a member of a real class, which are ever more likely to be a member too.

    Each is within `LARGEST_MOVE` of p on the interval.
    """
    rounded = in_doubles(p)
    is_unchanged = rounded == p
    if is_unchanged:  # even so it may be no member, if p only stands in for one
        yield rounded
    size = l1_norm(p.on(on).terms) if class_.region else _approximant(class_.exact_ceiling)
    rounding = coefficient_distance(p, rounded, on) / size
    if rounding > LARGEST_MOVE:
        return
    if not is_unchanged:
        yield rounded
    steps = _steps(rounding)
    if class_.has_tails:
        steps.insert(0, fmpq(0))  # the end values may be all that is wrong
    inward = _inward(p, class_, size)
    for step in steps:
        moved = p + inward * step
        q = _with_exact_ends(moved, class_) if class_.has_tails else in_doubles(moved)
        if coefficient_distance(p, q, on) > LARGEST_MOVE * size:
            return
        if q != rounded:
            yield q


def _steps(rounding: fmpq) -> list[fmpq]:
    """Powers of two, from a little above the relative cost of rounding."""
    unit = power_of_two(log2(max(rounding, _UNIT_ROUNDOFF / 2)))
    return [unit * count for count in _STEPS if unit * count <= LARGEST_MOVE]


def _inward(p: Poly, class_: PolynomialClass, size: fmpq) -> Poly:
    """A direction from p in which every margin of the class grows."""
    if class_.is_bounded:
        return p * -1
    if class_.has_tails:
        return (p - _centre(p, class_)) * -1
    region = rounded_region(class_.exact_conditions()[0].region, 1, _END_DIGITS)
    return (p * 0 if region.bounded() else _majorant(p, region)) + size


def _centre(p: Poly, class_: PolynomialClass) -> Poly:
    """A member of P or Q whose margins outgrow every error in the coefficients of p that is 0 at 0 and 1.

    Among monomials, x and the highest power do that. For a Chebyshev series of degree n it takes T_n, which
    by Markov's inequality is steepest at the ends and beyond them. But T_n touches the bounds in between, so
    it is averaged with U_n/(n + 1), which is small there.
    """
    n = p.degree
    sign = 1 if class_.ends.at_one else -1
    highest = fmpq_poly([1]).left_shift(n)
    if p.span is None:
        return (X + Poly(highest) * sign) / 2
    # U_n is twice the sum of T_n, T_(n-2) and so on, in which T_0 counts half.
    second_kind = fmpq_poly([0 if (n - k) % 2 else 2 if k else 1 for k in range(n + 1)])
    wave = Poly(highest + second_kind / (n + 1), UNIT) / 2
    return rounded_to((wave * sign + 1) / 2, _CENTRE_UNIT)


def _majorant(p: Poly, region: Region) -> Poly:
    """p's even terms made positive, and its leading term. Far out they outgrow what rounding p can cost."""
    even = [abs(c) if k % 2 == 0 else 0 for k, c in enumerate(p.coefficients()[:-1])]
    leading = Poly(fmpq_poly([p.terms[p.degree]]).left_shift(p.degree), p.span)
    # On a half-line the degree may be odd, and that term negative near the end.
    dip = max([fmpq(0), *(-leading(end) for end in region.ends())])
    return Poly(fmpq_poly(even), p.span) + leading + 2 * dip


def _with_exact_ends(p: Poly, class_: PolynomialClass) -> DoublePoly:
    """Doubles near p that have the class's values at 0 and 1.

    That takes a basis in which those values are signed sums of the coefficients. In another, they stay wrong.
    """
    doubles = array("d", in_doubles(p).doubles)
    even, odd = range(0, len(doubles), 2), range(1, len(doubles), 2)
    at_one = fmpq(class_.ends.at_one)
    if p.span is None:
        _make_sum(doubles, dict.fromkeys(range(1, len(doubles)), 1), at_one)
    elif p.span == UNIT:
        _make_sum(doubles, dict.fromkeys(even, 1), at_one / 2)
        _make_sum(doubles, dict.fromkeys(odd, 1), at_one / 2)
    elif p.span == SYMMETRIC:
        _make_sum(doubles, {k: (-1) ** (k // 2) for k in even}, fmpq(0))
        _make_sum(doubles, dict.fromkeys(odd, 1), at_one - _exact_sum(doubles[::2]))
    return DoublePoly(doubles, p.span)


def _make_sum(doubles: "array[float]", signs: dict[int, int], total: fmpq) -> None:
    """Change the doubles at these indices, so that with these signs they add up to `total`.

    From the largest down, each takes as much of the shortfall as it has bits for. Zeros come last.
    """
    shortfall = total - _exact_sum([sign * doubles[k] for k, sign in signs.items()])
    rough = to_float(shortfall)
    for k in sorted(signs, key=lambda k: -abs(doubles[k])):
        if not shortfall:
            return
        if doubles[k] + signs[k] * rough == doubles[k]:  # it has no bits for any of it
            continue
        wanted = to_rational(doubles[k]) + signs[k] * shortfall
        doubles[k] = to_float(wanted)
        shortfall = signs[k] * (wanted - to_rational(doubles[k]))
        rough = to_float(shortfall)


def _exact_sum(doubles: Sequence[float]) -> fmpq:
    return sum((fmpq(*c.as_integer_ratio()) for c in doubles if c), fmpq(0))
