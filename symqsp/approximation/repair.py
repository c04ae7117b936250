"""A member of a class near a polynomial, and a bound on its distance. Both are about the numbers as written.

The remedies need rationals. So irrational coefficients are rounded, and an irrational class is narrowed, ever
more finely until that is negligible beside the move. On an unbounded region no rounding is negligible, and
there the polynomial keeps its coefficients and is lifted by a constant.
"""

from dataclasses import replace
from typing import Any

from flint import fmpq

from ..kernel.arithmetic.circle import AnyPoly, CirclePoly
from ..kernel.arithmetic.intervals import Region
from ..kernel.arithmetic.numbers import floor_log10, log2, power_of_ten, power_of_two, round_up
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.membership import Member, NonMember
from ..kernel.claims.repairs import Distance, InDoubles
from ..kernel.classes import AnyCondition, Condition, PolynomialClass
from ..kernel.errors import Undecided
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.neighbours import Neighbour, rounded_polynomial
from ..kernel.exact.polynomials import RealPoly, polynomial_with
from ..kernel.proofs.bounds import ModulusProof, Point, Proofs
from ..kernel.proofs.originals import difference, within_error
from ..kernel.proofs.roundings import ByRounding, tightened
from ..kernel.proofs.witnesses import ModulusBreach
from ..kernel.records import Claim, WrittenPoly
from ..numeric.polynomials import constant, exact_doubles, in_doubles, rounded_to
from ..numeric.reals import beside, rounded_region, top_bit
from ..numeric.searching import doubling
from ..positivity.exact_moduli import bound_modulus_exactly
from ..positivity.exact_verdicts import exact_verdict
from ..positivity.extremes import extreme_modulus
from ..positivity.membership import Failure, decide_conditions, decide_modulus, meets
from ..positivity.moves import least_move
from ..positivity.roundings import FIRST, Rounder
from .remedies import (
    DISTANCE_ALLOWANCE,
    DISTANCE_DIGITS,
    Repaired,
    falls_without_bound,
    remedied,
    require_a_floor,
)

# A move counts as resolved if it shows in this share of the bits. Rounding a tangency may cost half of them.
_RESOLVED = fmpq(3, 8)
_TOO_LITTLE = fmpq(3, 4)  # of a `least_move`, which is at most 5/4 of what is needed


def repair_claims(p: WrittenPoly, class_: PolynomialClass, doubles: bool) -> list[Claim]:
    """A member near p, and a bound on its distance.

    With `doubles`, the member has doubles for coefficients if such a one is found.
    """
    if isinstance(p, AnyPoly) and class_.is_rational:
        member, distance = remedied(p, class_, doubles)
    else:
        member, distance = _as_written(p, class_, doubles)
    q = member.polynomial
    return [member, distance] if class_.is_on_circle else [member, distance, InDoubles(_has_doubles(q), q)]


def _as_written(p: WrittenPoly, class_: PolynomialClass, doubles: bool) -> Repaired:
    try:
        decided = exact_verdict(p, class_)
    except Undecided:  # then p is a member or very nearly one, and a slight move settles it
        decided = None
    is_outside = isinstance(decided, NonMember)
    is_unbounded = len(class_.exact_conditions()[0].region.ends()) < 2
    if isinstance(decided, Member) and (is_unbounded or not doubles or _has_doubles(p)):
        return decided, _distance(p, p, class_, fmpq(0))
    if isinstance(p, RealPoly) and is_unbounded:
        q, error = _lifted(p, class_, is_outside)
        return _member(q, class_), _distance(q, p, class_, error)
    member, error = _by_rounding(p, class_, doubles, is_outside)
    if isinstance(decided, Member) and not _has_doubles(member.polynomial):  # so nothing was gained
        return decided, _distance(p, p, class_, fmpq(0))
    member = member if class_.is_rational else _member(member.polynomial, class_)
    return member, _distance(member.polynomial, p, class_, error)


def _parts(p: WrittenPoly) -> list[RealPoly]:
    return [p] if isinstance(p, RealPoly) else [p.real, p.imag]


def _has_doubles(p: WrittenPoly) -> bool:
    return all(isinstance(part, Poly) and exact_doubles(part) is not None for part in _parts(p))


def _member(q: WrittenPoly, class_: PolynomialClass) -> Member[Any]:
    """For a polynomial that is known to be one."""
    decided = exact_verdict(q, class_)
    assert isinstance(decided, Member)
    return decided


def _by_rounding(
    p: WrittenPoly, class_: PolynomialClass, doubles: bool, is_outside: bool
) -> tuple[Member[Any], fmpq]:
    """A rational member of a class that is no wider, and more than its distance from p."""
    top = max((top_bit(part) for part in _parts(p) if part), default=0)
    size = power_of_two(min(top, log2(beside(class_.exact_ceiling, -1, 1))))
    for bits in doubling(FIRST if is_outside else 2 * FIRST):
        narrower, tolerance = _narrowed(class_, bits), size * power_of_two(-bits)
        parts = [_in_decimals(part, narrower.home(), tolerance) for part in _parts(p)]
        near = parts[0] if isinstance(p, RealPoly) else CirclePoly(parts[0], parts[1], p.lowest_power)
        member, distance = remedied(near, narrower, doubles)
        if not is_outside or distance.error > size * power_of_two(-int(bits * _RESOLVED)):
            break
    error = distance.error
    if doubles and isinstance(near, CirclePoly) and not _has_doubles(member.polynomial):  # it was not moved
        rounded = CirclePoly(in_doubles(near.real), in_doubles(near.imag), near.lowest_power)
        member, _ = remedied(rounded, narrower, doubles)
        error = extreme_modulus(member.polynomial - near, 1, DISTANCE_DIGITS).enclosure.upper
    # Beside the rounding of both parts, there is room for the one that the proof makes.
    return member, round_up(error * DISTANCE_ALLOWANCE + 4 * tolerance, DISTANCE_DIGITS)


def _narrowed(class_: PolynomialClass, bits: int) -> PolynomialClass:
    """A rational class, all of whose members are in the given one."""
    digits = bits * 3 // 10  # a bit is about 3/10 of a digit
    bound = None if class_.bound is None else beside(class_.bound, -1, digits)
    region = None if class_.region is None else rounded_region(class_.region, 1, digits)
    return replace(class_, bound=bound, region=region)


def _places_for(p: RealPoly, region: Region, tolerance: fmpq) -> int:
    """Moving every coefficient by 2^-places moves p by under half the tolerance, up to the region's ends."""
    growth, _ = Neighbour(Poly(constant(0).terms, p.span), fmpq(p.degree + 1), p.degree).error_on(region)
    return log2(growth / tolerance) + 3


def _in_decimals(p: RealPoly, region: Region, tolerance: fmpq) -> Poly:
    """A rational polynomial within the tolerance of p on a bounded region."""
    if isinstance(p, Poly):
        return p
    places = _places_for(p, region, tolerance)
    unit = power_of_ten(floor_log10(power_of_two(-places)))
    return rounded_to(rounded_polynomial(p, places + FIRST).polynomial, unit)


def _lifted(p: RealPoly, class_: PolynomialClass, is_outside: bool) -> tuple[RealPoly, fmpq]:
    """p plus about the least constant that makes it nonnegative, and a little more than that constant."""
    (condition,) = class_.exact_conditions()
    require_a_floor(p, condition.region)
    rounder = Rounder(p, condition)
    for bits in doubling(FIRST):
        near, harder = tightened(p, rounder.rational(bits, 1), rounder.places(bits))
        if near.degree < p.degree or falls_without_bound(near, harder.region):  # the top term is not resolved
            continue
        amount, lenient = least_move(near, constant(1), [harder]), rounder.lenient(bits)
        assert lenient is not None
        if not is_outside or not meets(lenient[0] + amount * _TOO_LITTLE, [lenient[1]]):
            break
    first, *others = p.coefficients()
    error = round_up(amount * DISTANCE_ALLOWANCE, DISTANCE_DIGITS)
    return polynomial_with([first + amount, *others], p.span), error


def _distance(q: WrittenPoly, p: WrittenPoly, class_: PolynomialClass, error: fmpq) -> Distance:
    """The claim, for an error that is 0 or else leaves room for rounding."""
    change = difference(q, p)
    proofs: Proofs
    if isinstance(change, RealPoly):
        proofs = [_rounded_proof(change, each) for each in within_error(class_, error)]
    else:
        proofs = _modulus_proof(change, error)
    return Distance(class_, error, q, p, proofs)


def _modulus_proof(change: ComplexPoly, error: fmpq) -> ModulusProof:
    outcome: ModulusProof | ModulusBreach | Point
    if isinstance(change, CirclePoly) and not error:
        outcome = decide_modulus(change, -1, error, None)
    else:
        outcome = bound_modulus_exactly(change, error)
    assert isinstance(outcome, ModulusProof)
    return outcome


def _rounded_proof(change: RealPoly, condition: AnyCondition) -> ByRounding:
    """The change is far smaller than the numbers in it, so its precision is set by the bound."""
    bound = beside(condition.bound, condition.side, DISTANCE_DIGITS)

    def attempt(bits: int) -> ByRounding | None:
        region = rounded_region(condition.region, 1, bits * 3 // 10)
        places = _places_for(change, region, abs(bound) * power_of_two(-bits)) if bound else 0
        near, harder = tightened(change, Condition(condition.side, bound, region), places)
        outcome = decide_conditions(near, [harder])
        return None if isinstance(outcome, Failure) else ByRounding(None, places, bound, region, outcome[0])

    return next(filter(None, map(attempt, doubling(FIRST))))
