"""Moves a rational polynomial into a class, by as little as a few simple remedies allow.

A bounded or complex polynomial is scaled, and a nonnegative one is lifted by a constant. One meant for P or Q
is mixed with a member, or else replaced by the nearest member of its degree. Each candidate is then decided.
"""

from collections.abc import Callable, Iterator
from typing import Any

from flint import fmpq

from ..kernel.arithmetic.chebyshev import l1_norm
from ..kernel.arithmetic.circle import AnyPoly, CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ..kernel.arithmetic.numbers import floor_log10, log2, power_of_ten, power_of_two, round_down, round_up
from ..kernel.arithmetic.poly import Poly, X
from ..kernel.claims.membership import Member
from ..kernel.claims.repairs import Distance
from ..kernel.classes import Condition, PolynomialClass, at_least, parity_breaker
from ..kernel.errors import InputError
from ..kernel.exact.constants import sign
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.witnesses import ModulusBreach
from ..numeric.members import interior_member, part_of_parity, with_end_values
from ..numeric.polynomials import LONGEST_LISTED, constant, exact_doubles, in_doubles, rounded_to
from ..positivity.charts import Chart, grid_error
from ..positivity.extremes import estimate_norm, extreme_modulus, locate_minimum
from ..positivity.membership import Failure, decide_conditions, member_proof, prove_conditions, verdict
from ..positivity.moves import least_move
from ..positivity.witnesses import margin_at
from .best.nearest import nearest_member

_NEGLIGIBLE = power_of_ten(-13)  # a distance that rounding to doubles explains, and no exchange need better
_HIGHEST_EXCHANGE = 200  # the degree up to which the nearest member is worth solving for
DISTANCE_DIGITS = 4  # to which a distance is estimated and written
DISTANCE_ALLOWANCE = fmpq(1001, 1000)  # more than such an estimate can fall short by
_ATTEMPTS = 128  # of ever larger amounts, before a remedy is given up
_SCALES, _SCALE_BITS = 32, 8  # so many distances from a witness at most, and so many bits apart at least
_LARGEST_TOP_BIT = 1000  # of a coefficient that is rounded to a double: safely below that
_GRID_BITS = 50  # of the 53 in a double, which leaves room to mend the end values

Repaired = tuple[Member[Any], Distance]


def remedied(p: AnyPoly, class_: PolynomialClass, doubles: bool) -> Repaired:
    """A member near p, and a bound on its distance. With `doubles`, one that has doubles is sought first."""
    if isinstance(p, CirclePoly):
        member = _scaled_into_disc(p, class_, doubles)
        farthest = extreme_modulus(member.polynomial - p, 1, 3)
        return member, Distance(class_, farthest.enclosure.upper, member.polynomial, p, farthest.bound)
    size, nearest = _nearest_repair(p, class_, doubles)
    q = nearest.polynomial
    error = round_up(size * DISTANCE_ALLOWANCE, DISTANCE_DIGITS)
    return nearest, Distance(class_, error, q, p, prove_conditions(q - p, class_.nearness(error)))


def falls_without_bound(p: RealPoly, region: AnyRegion) -> bool:
    if p.degree == 0:
        return False
    leading = sign(p.coefficients()[-1])
    falls_rightward = region.upper is None and leading < 0
    falls_leftward = region.lower is None and leading * (-1) ** p.degree < 0
    return falls_rightward or falls_leftward


def require_a_floor(p: RealPoly, region: AnyRegion) -> None:
    if falls_without_bound(p, region):
        raise InputError(f"p falls without bound on {region}, so no nonnegative polynomial is near it")


def _scaled_into_disc(p: CirclePoly, class_: PolynomialClass, doubles: bool) -> Member[CirclePoly]:
    """p if it is a member. Otherwise it is scaled, since no smaller move reaches the class."""
    decided, ceiling = verdict(p, class_), class_.ceiling
    if isinstance(decided, Member):
        return decided
    assert isinstance(decided.witness, ModulusBreach)
    excess = decided.witness.enclosure().lower / ceiling**2 - 1
    digits = DISTANCE_DIGITS - min(floor_log10(excess), 0)  # so that the excess itself has that many
    greatest = extreme_modulus(p, 1, digits).enclosure.upper / ceiling
    clearance = min(greatest - 1, fmpq(1)) / 1000  # left for the rounding; it adds a thousandth to the move
    while True:
        scale = (1 - clearance) / greatest
        unit = power_of_ten(floor_log10(clearance * ceiling / (p.width + 1)) - 1)
        real, imag = (rounded_to(part * scale, unit) for part in (p.real, p.imag))
        if doubles:
            real, imag = in_doubles(real), in_doubles(imag)
        decided = verdict(CirclePoly(real, imag, p.lowest_power), class_)
        if isinstance(decided, Member):
            return decided
        clearance = min(4 * clearance, (1 + clearance) / 2)  # larger, but always below 1


def _nearest_repair(p: Poly, class_: PolynomialClass, doubles: bool) -> tuple[fmpq, Member[Poly]]:
    """About the distance of the nearest member that the remedies give, and that member."""
    is_packed = bool(p.doubles) and p.degree > LONGEST_LISTED  # then the answer should pack too
    candidates = list(_Repairs(p, class_, doubles=True)) if doubles or is_packed else []
    if not candidates:
        candidates = list(_Repairs(p, class_, doubles=False))
    distances = [_distance(member.polynomial - p, class_) for member in candidates]
    return min(zip(distances, candidates, strict=True), key=lambda pair: pair[0])


def _distance(difference: Poly, class_: PolynomialClass) -> fmpq:
    """On an unbounded region only a constant is ever added."""
    return estimate_norm(difference, class_.home().bounded() or UNIT, DISTANCE_DIGITS)


def _depth(p: Poly, condition: Condition) -> fmpq:
    """A little more than how far p breaks a condition on a bounded region."""
    outcome = decide_conditions(p, [condition])
    if not isinstance(outcome, Failure):
        return fmpq(0)
    chart, side = Chart(p, condition.region.bounded() or UNIT), condition.side
    if chart.rough and p.degree > LONGEST_LISTED:  # a finer grid would take minutes, to gain a few per cent
        error = grid_error(chart.rough)
        depth = -margin_at(p, condition, chart.lowest(side, error))
        if depth > 8 * error:
            return depth + 3 * error
    known = _depth_near(p, condition, outcome.x) / 2  # half, since only its first digits are right
    _, value, tolerance = locate_minimum(chart, side, 3, -side * condition.bound, known)
    return -round_down(value - tolerance, 6)


def _depth_near(p: Poly, condition: Condition, witness: fmpq) -> fmpq:
    """A depth that p reaches. A witness may lie very near a root, so points at every scale are tried."""
    height = witness.q.bit_length()
    steps = [power_of_two(-bits) for bits in range(_SCALE_BITS, height, max(height // _SCALES, _SCALE_BITS))]
    points = [witness, *(witness + side * step for step in steps for side in (1, -1))]
    return max(-margin_at(p, condition, x) for x in points if condition.region.holds(x))


class _Repairs:
    """Members near a polynomial. With `doubles` their coefficients are doubles, and there may be none."""

    def __init__(self, p: Poly, class_: PolynomialClass, doubles: bool) -> None:
        self.original, self.class_, self.doubles = p, class_, doubles
        if class_.has_parity and parity_breaker(p) is not None:
            parts = [part_of_parity(p, parity) for parity in (0, 1)]
            p = max(parts, key=lambda part: l1_norm(part.on(SYMMETRIC).terms))
        self.p = with_end_values(p, class_) if class_.has_tails else p

    def __iter__(self) -> Iterator[Member[Poly]]:
        plain = self._finished(self.p)
        candidates = self._remedies() if plain is None else [plain]
        return (member for member in candidates if member is not None)

    def _remedies(self) -> Iterator[Member[Poly] | None]:
        interval = self.class_.home().bounded()
        if self.class_.has_tails:
            yield from self._mixtures()
        elif self.class_.is_bounded:
            overshoot = max(_depth(self.p, condition) for condition in self.class_.conditions())
            yield self._from(self._scaled, overshoot / self.class_.ceiling)
        elif interval is not None:
            yield self._from(self._lifted, _depth(self.p, at_least(0, interval)))
        else:
            require_a_floor(self.p, self.class_.home())
            yield self._from(self._lifted, least_move(self.p, constant(1), self.class_.conditions()))

    def _mixtures(self) -> Iterator[Member[Poly] | None]:
        """For P and Q: p mixed with two members, and if both are poor, the nearest member of its degree."""
        p, class_ = self.p, self.class_
        degree = p.degree if p.degree % 2 == class_.ends.degree_parity else p.degree + 1
        interior = interior_member(class_, degree)
        simplest = X * class_.ends.at_one
        mixtures = [self._mixed(p, member) for member in (interior, simplest)]
        yield from mixtures
        if degree > _HIGHEST_EXCHANGE:
            return
        # No member is nearer than the original strays from [0, 1], which the first two conditions ask for.
        least = max(_depth(self.original, condition) for condition in class_.conditions()[:2])
        distances = [_distance(member.polynomial - p, class_) for member in mixtures if member is not None]
        if all(distance > max(2 * least, _NEGLIGIBLE) for distance in distances):
            nearest = nearest_member(self.original, class_, degree)
            if nearest is not None:
                nearest = nearest.on(p.span)
                yield self._finished(nearest) or self._mixed(nearest, interior)

    def _scaled(self, excess: fmpq) -> Member[Poly] | None:
        """p times a short number that is at most 1/(1 + excess)."""
        digits = DISTANCE_DIGITS + abs(log2(excess)) // 3  # a digit is over 3 bits
        return self._finished(self.p * round_down(1 / (1 + excess), digits))

    def _lifted(self, amount: fmpq) -> Member[Poly] | None:
        member = self._finished(self.p + amount)
        if member is None or self.class_.home().bounded():
            return member
        # On an unbounded region, rounding any other coefficient would move p infinitely far.
        return member if (member.polynomial - self.p).degree == 0 else None

    def _mixed(self, start: Poly, member: Poly) -> Member[Poly] | None:
        """`start` with about the least share of the member that brings it into the class."""
        direction, whole = (start - member) * -1, fmpq(1)
        share = least_move(start, direction, self.class_.conditions(), whole)
        return self._from(lambda amount: self._finished(start + direction * amount), share, whole)

    def _from(
        self, remedy: Callable[[fmpq], Member[Poly] | None], enough: fmpq, most: fmpq | None = None
    ) -> Member[Poly] | None:
        """The remedy with an amount that is just enough, or with more if rounding to doubles needs it."""
        amount = round_up(enough, DISTANCE_DIGITS)
        extra = max(enough / 64, power_of_two(-60))
        for _ in range(_ATTEMPTS):
            if most is not None and amount >= most:
                return remedy(most)
            member = remedy(amount)
            if member is not None:
                break
            amount, extra = amount + extra, 2 * extra
        return member

    def _finished(self, q: Poly) -> Member[Poly] | None:
        """q, rounded to doubles if they are wanted, and its proof, provided that it is then a member."""
        if self.doubles and exact_doubles(q) is None:
            if q.top_bit() > _LARGEST_TOP_BIT:
                return None
            if self.class_.has_tails:  # on one grid of multiples, the end values can be mended exactly
                q = with_end_values(rounded_to(q, power_of_two(q.top_bit() - _GRID_BITS)), self.class_)
            else:
                q = in_doubles(q)
            if exact_doubles(q) is None:
                return None
        return member_proof(q, self.class_, "auto")
