"""The two facts that most claims are made of: a polynomial meets some conditions, and it has some value.

Both are about a real polynomial's values, or about a complex one's modulus on the unit circle. This is where
the two part ways.
"""

from collections.abc import Sequence

from flint import fmpq

from ..arithmetic import balls
from ..arithmetic.circle import AnyPoly, CirclePoly
from ..arithmetic.intervals import SYMMETRIC, Interval
from ..arithmetic.moduli import margins, squared_ball
from ..arithmetic.poly import Poly
from ..arithmetic.values import BALL_BITS, has_value_in
from ..classes import MODULUS, Condition, at_least
from ..errors import Refusal, require
from ..records import Bits, Record
from .signs import SignProof, replay_conditions


class Point(Record):
    real: fmpq
    imag: fmpq

    @property
    def is_one(self) -> bool:
        return self.real == 1 and self.imag == 0

    def has_square_in(self, p: CirclePoly, wanted: Interval) -> bool:
        """Whether this is on the circle, with |P|^2 in the interval. Balls are tried first."""
        if self.real**2 + self.imag**2 != 1:
            return False
        for bits in BALL_BITS if wanted.radius else ():
            value = balls.enclosure(squared_ball(p, self.real, self.imag, bits))
            if wanted.covers(value) or value.upper < wanted.lower or wanted.upper < value.lower:
                return wanted.covers(value)
        return wanted.holds(p.squared_at(self.real, self.imag))

    def __str__(self) -> str:
        if not self.imag:
            return str(self.real)
        imaginary = "i" if abs(self.imag) == 1 else f"{abs(self.imag)} i"
        if not self.real:
            return f"-{imaginary}" if self.imag < 0 else imaginary
        return f"{self.real} {'-' if self.imag < 0 else '+'} {imaginary}"


class ModulusProof(Record):
    """That each of the `margins` is nonnegative. With no `bits`, they are exact."""

    bits: Bits | None
    margins: list[SignProof]

    def replay(self, p: CirclePoly, side: int, bound: fmpq) -> None:
        """Verify that side (|P| - bound) >= 0 on the circle."""
        require(bound > 0 or (bound == 0 and self.bits is None), "the bound must be positive, or an exact 0")
        series = margins(p, side, bound, self.bits) if bound or side < 0 else []
        require(len(series) == len(self.margins), "each margin needs one proof")
        for f, proof in zip(series, self.margins, strict=True):
            replay_conditions(f, [at_least(0, SYMMETRIC)], [proof])


Place = fmpq | Point
Proofs = list[SignProof] | ModulusProof  # of a list of conditions


def replay_bounds(p: AnyPoly, conditions: Sequence[Condition], proofs: Proofs) -> None:
    """Verify that p meets the conditions. A complex polynomial has just one, on its modulus."""
    is_on_modulus = [condition.quantity for condition in conditions] == [MODULUS]
    if isinstance(p, Poly) and isinstance(proofs, list):
        replay_conditions(p, conditions, proofs)
    elif isinstance(p, CirclePoly) and isinstance(proofs, ModulusProof) and is_on_modulus:
        proofs.replay(p, conditions[0].side, conditions[0].bound)
    else:
        raise Refusal("the polynomial, its conditions and their proof must all be real, or all be complex")


def reaches(p: AnyPoly, at: Place, on: Interval | None, *wanted: Interval) -> bool:
    """Whether p's value at a point of `on` lies in one of the intervals; or with None, P's modulus does."""
    if isinstance(p, Poly) and isinstance(at, fmpq) and on is not None:
        return on.holds(at) and has_value_in(p, at, *wanted)
    if isinstance(p, CirclePoly) and isinstance(at, Point) and on is None:
        squares = [Interval(lower**2, upper**2) for lower, upper in wanted if lower >= 0]
        return any(at.has_square_in(p, square) for square in squares)
    raise Refusal("a real polynomial takes an interval and a number, and a complex one a point of the circle")
