"""A lower bound on the error of every member of a class, from finitely many points.

The divided difference on d + 2 points vanishes on polynomials of degree d. Put in it the limits that the
target and the class set at those points, and what is left bounds the error. See docs/optimality.md.
"""

import operator
from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ..arithmetic import differences
from ..arithmetic.angles import values_at_angles
from ..arithmetic.intervals import Interval
from ..arithmetic.poly import DoublePoly, Poly
from ..classes import VALUE, PolynomialClass
from ..exact.regions import covers
from ..limits import afford, within, working_bits
from ..memory import remembered
from ..progress import track
from ..records import Bits, Doubles, Positive, Record
from ..targets.functions import Singular
from ..targets.models import ONE, Target
from ..targets.places import ball_around

# At one point: its factor in the divided difference; the target's value, or the bound of the class; and
# the inverse of the weight on the target, or 0 on a bound.
Term = tuple[arb, arb, arb]

_TESTS_PER_NUMBER = 32  # a test of a point takes no memory, so this counts its time against the limit size
_FIXED_ENDS = 2  # P and Q fix the values at 0 and 1, whose points stand for no free coefficient


class Rivals(NamedTuple):
    """The members of a class up to a degree. With a `parity`, only the even (0) or odd (1) ones."""

    class_: PolynomialClass
    degree: int
    parity: int | None

    @property
    def dimension(self) -> int:
        return (self.degree if self.parity is None else (self.degree - self.parity) // 2) + 1


class Touch(Record):
    """A point where the best member meets the target's band, or else a bound of the class."""

    x: fmpq
    on_target: bool


@remembered
def divided_difference(xs: Sequence[fmpq], parity: int | None, bits: int) -> list[arb]:
    """Weights that annihilate polynomials of low degree, or with `parity` the even or odd ones."""
    within("search", len(xs) - 1 - _FIXED_ENDS, "the number of coefficients in a lower bound")
    with ctx.workprec(bits):
        # With a parity, p(x) is g(x^2) or x g(x^2). So take the weights for g, and divide by x if p is odd.
        found = differences.weights([x if parity is None else x * x for x in xs], bits)
        return [weight / x for weight, x in zip(found, xs, strict=True)] if parity else found


def _positive(weight: arb) -> arb:
    if not weight > 0:
        raise Singular
    return weight


def _on_band(factor: arb, x: arb, target: Target, weight: Target) -> Term:
    return factor, target(x), 1 / _positive(weight(x))


def _floor(terms: Iterable[Term]) -> arb:
    """A rival p with the error E has 0 = sum factor p(x) <= total + E sensitivity. Solve that for E."""
    total = sensitivity = arb(0)  # the second is how far an error of 1 can move the first
    for factor, limit, inverse_weight in terms:
        total += factor * limit
        sensitivity += abs(factor) * inverse_weight
    if not (sensitivity > 0 and total.is_finite()):
        raise Singular
    return -total / sensitivity


class Reference(Record):
    bits: Bits
    sign: int
    points: list[Touch]

    def on_target(self) -> list[Interval]:
        return [Interval(point.x, point.x) for point in self.points if point.on_target]

    def floor(self, target: Target, weight: Target, rivals: Rivals) -> arb:
        """A ball around a number that no rival's error is below; Singular if these points give none."""
        if len(self.points) <= rivals.dimension or self.sign not in (1, -1):
            raise Singular
        conditions = [each for each in rivals.class_.exact_conditions() if each.quantity is VALUE]

        def term(point: Touch, factor: arb) -> Term:
            if point.on_target:
                return _on_band(factor, arb(point.x), target, weight)
            # A positive factor needs a limit from above on p(x), and a negative one from below.
            bounds = [c.bound for c in conditions if c.region.holds(point.x) and factor * c.side < 0]
            if not bounds:
                raise Singular
            return factor, ball_around(min(bounds) if factor > 0 else max(bounds)), arb(0)

        with ctx.workprec(working_bits(self.bits)):
            factors = divided_difference(tuple(point.x for point in self.points), rivals.parity, self.bits)
            return _floor(map(term, self.points, (self.sign * factor for factor in factors)))


class ChebyshevReference(Record):
    """The extrema of T_order on `span`. Their weights are 1 and -1 in turn, halved at the ends."""

    MARK = "order"
    bits: Bits
    span: Interval
    order: Positive
    mirrored: bool  # the rivals have a parity, and the points are the right half of those on [-b, b]

    def on_target(self) -> list[Interval]:
        return [self.span]

    @remembered
    def floor(self, target: Target, weight: Target, rivals: Rivals) -> arb:
        order, (a, b) = within("degree", self.order, "the order of a reference"), self.span
        if order <= rivals.degree or (self.mirrored and (a != 0 or order % 2 != rivals.parity)):
            raise Singular
        whole = Interval(-b, b) if self.mirrored else self.span
        copies = 2 if self.mirrored else 1

        def term(j: int) -> Term:
            """With twice the weight, as a common factor cancels. If mirrored, x = 0 counts as an end."""
            is_end = j == 0 or j * copies == order
            x = centre + radius * arb.cos_pi_fmpq(fmpq(j, order))
            return _on_band(arb((-1) ** j * (1 if is_end else 2)), x, target, weight)

        with ctx.workprec(working_bits(self.bits)):
            centre, radius = arb(whole.centre), arb(whole.radius)
            indices = track(range(order // copies + 1), "bounding every rival")
            # Every point is on the target, so either sign of the weights gives a bound.
            return abs(_floor(map(term, indices)))


class Winding(Record):
    """A `witness` of the rivals' degree passes the limits from above and from below in turn.

    A rival that kept within them would cross it too often. The points are at the `angles`, over pi, on the
    `domain` of the witness. `limits` has a letter for each: t on the target, and c on a bound of the class.
    """

    MARK = "witness"
    bits: Bits
    sign: int  # 1 if the witness is above its limit at the first point
    spans: list[Interval]  # that hold the points on the target
    domain: Interval
    witness: Doubles
    angles: Doubles
    limits: str

    def on_target(self) -> list[Interval]:
        return self.spans

    def _rival(self, rivals: Rivals) -> Poly:
        """The witness. Singular unless it and the points are such that the divided difference is 0 on it."""
        q, angles, parity = DoublePoly(self.witness, self.domain), self.angles, rivals.parity
        is_counted = len(angles) == len(self.limits) > rivals.dimension and self.sign in (1, -1)
        if not (is_counted and q.degree <= rivals.degree and set(self.limits) in ({"t"}, {"t", "c"})):
            raise Singular
        if not (angles[0] >= 0 and all(map(operator.lt, angles, angles[1:])) and angles[-1] <= 1):
            raise Singular
        if parity is not None:
            is_right_of_zero = angles[-1] < 0.5 or (angles[-1] == 0.5 and parity == 0)
            if self.domain.centre or not is_right_of_zero or q.last_of_parity(1 - parity) is not None:
                raise Singular
        return q

    @remembered
    def floor(self, target: Target, weight: Target, rivals: Rivals) -> arb:
        q = self._rival(rivals)
        conditions = [each for each in rivals.class_.exact_conditions() if each.quantity is VALUE]
        with ctx.workprec(working_bits(self.bits)):
            bounds = {-c.side: ball_around(c.bound) for c in conditions if covers(c.region, self.domain)}
            spans = [(arb(lower), arb(upper)) for lower, upper in self.spans]
            afford(len(spans) * len(self.angles) // _TESTS_PER_NUMBER, 0, "the points of a reference")
            centre, radius, least = arb(self.domain.centre), arb(self.domain.radius), arb("inf")
            points = zip(self.angles, self.limits, values_at_angles(q, self.angles), strict=True)
            for side, (angle, limit, value) in zip(
                cycle([self.sign, -self.sign]), track(points, "bounding every rival")
            ):
                if limit == "c":
                    if not (side in bounds and side * (value - bounds[side]) >= 0):
                        raise Singular
                    continue
                x = centre + radius * arb(angle).cos_pi()
                if not any(lower <= x <= upper for lower, upper in spans):
                    raise Singular
                miss = side * (value - target(x))
                least = least.min(miss if weight is ONE else miss * _positive(weight(x)))
        if not least.is_finite():
            raise Singular
        return least


FloorProof = ChebyshevReference | Winding | Reference
