"""The rational polynomials that lie near one with exact coefficients, and how near."""

from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly

from ..arithmetic import balls
from ..arithmetic.intervals import Interval, Region
from ..arithmetic.numbers import log2, power_of_two
from ..arithmetic.poly import Poly, pack
from ..arithmetic.values import BALL_BITS, exact_value, has_value_in, is_short_at, value_ball
from ..limits import afford, working_bits
from ..memory import remembered
from .constants import Constant, rounded
from .polynomials import RealPoly, value_at


class Neighbour(NamedTuple):
    """A rational polynomial near one of this `degree`. The errors of its coefficients add up to `slack`."""

    polynomial: Poly
    slack: fmpq
    degree: int

    def _size_at(self, x: fmpq) -> arb:
        """At least |B_k(x)| for every member B_k of the basis, up to the degree."""
        span = self.polynomial.span
        with ctx.workprec(64):
            t = arb(abs(span.local(x) if span else x)).max(arb(1)).upper()
            return (t + (t * t - 1).nonnegative_part().sqrt() if span else t) ** self.degree

    def ball_at(self, x: fmpq, bits: int) -> arb:
        """Enclose the exact polynomial."""
        p = self.polynomial
        with ctx.workprec(working_bits(bits)):
            value = arb(exact_value(p, x)) if is_short_at(p, x) else value_ball(p, x, bits)
            return value + arb(0, 1) * self.slack * self._size_at(x)

    def error_on(self, region: Region) -> tuple[fmpq, Poly | None]:
        """(c, e) such that the error on the region is at most c + e(x). On a bounded one there is no e.

        Each member of the basis is at most 1 on the domain, and beyond it at most the highest, B_n. So with
        M the greatest size at a finite end, it is at most 2M + B_n towards inf, and 2M + (-1)^n B_n towards
        -inf. On the whole line n is made even.
        """
        if not self.slack:
            return fmpq(0), None
        greatest = max((balls.upper(self._size_at(end)) for end in region.ends()), default=fmpq(1))
        if region.bounded():
            return self.slack * greatest, None
        n = self.degree if region.ends() else self.degree + self.degree % 2
        highest = fmpq_poly([self.slack if region.upper is None else self.slack * (-1) ** n]).left_shift(n)
        return 2 * self.slack * greatest, Poly(highest, self.polynomial.span)


@remembered
def rounded_polynomial(p: RealPoly, places: int) -> Neighbour:
    """Each constant is moved by at most 2^-places. The slack is 0 only for a rational polynomial."""
    if isinstance(p, Poly):
        return Neighbour(p, fmpq(0), p.degree)
    coefficients, unit = p.coefficients(), power_of_two(-places)
    constants = [c for c in coefficients if isinstance(c, Constant)]
    afford(len(constants), working_bits(abs(places)), "the rounded polynomial")
    integers = iter(rounded(constants, places))
    moved = fmpq_poly([next(integers) if isinstance(c, Constant) else 0 for c in coefficients]) * unit
    kept = pack(c if isinstance(c, fmpq) else 0 for c in coefficients)
    return Neighbour(Poly(moved + kept, p.span), len(constants) * unit, p.degree)


def takes_value_in(p: RealPoly, x: fmpq, *intervals: Interval) -> bool:
    """Whether p(x) lies in one of the intervals. It is computed exactly only if balls cannot tell."""
    if isinstance(p, Poly):
        return has_value_in(p, x, *intervals)
    narrowest = min(interval.radius for interval in intervals)
    for bits in BALL_BITS if narrowest else ():
        places = bits + max(-log2(narrowest), 0)
        value = balls.enclosure(rounded_polynomial(p, places).ball_at(x, places))
        if any(interval.covers(value) for interval in intervals):
            return True
    exact = value_at(p, x)
    return any(lower <= exact <= upper for lower, upper in intervals)
