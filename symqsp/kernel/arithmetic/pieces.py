"""Local models of a function in integers, and the tests that prove one nonnegative."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from .balls import lower, upper
from .intervals import Interval

_LEFT, _RIGHT = fmpq_poly([-1, 1], 2), fmpq_poly([1, 1], 2)
_GUARD_BITS = 64


class Piece(NamedTuple):
    """|F(span.at(y)) - model(y)| <= slack for all y in [-1, 1], where F is the function modelled."""

    model: fmpz_poly
    slack: fmpz
    span: Interval

    @classmethod
    def from_balls(cls, coefficients: Sequence[arb], remainder: arb, span: Interval) -> "Piece":
        """Round a Taylor model: balls for its coefficients, and a bound on what they leave out."""
        upper(sum(map(abs, coefficients), arb(0)))  # raises on a NaN or an absurd exponent
        rounded = [c.mid().floor().mid().fmpz() for c in coefficients]
        slack = sum((abs(c - n) for c, n in zip(coefficients, rounded, strict=True)), abs(remainder))
        return cls(fmpz_poly(rounded), upper(slack).ceil(), span)

    def halves(self) -> tuple["Piece", "Piece"]:
        """The left and right halves. Rounding costs under 1 a coefficient, and sheds the top degrees."""
        exact, slack = fmpq_poly(self.model), self.slack + len(self.model)
        left, right, centre = exact(_LEFT), exact(_RIGHT), self.span.centre
        return (
            Piece(left.numer() // left.denom(), slack, Interval(self.span.lower, centre)),
            Piece(right.numer() // right.denom(), slack, Interval(centre, self.span.upper)),
        )

    @property
    def bits(self) -> int:
        """A precision at which the model's values are good to far less than 1."""
        return self.model.height_bits() + _GUARD_BITS

    def value(self, y: fmpq) -> arb:
        """Enclose the model at a point. The exact value would be as long as the point, times the order."""
        with ctx.workprec(self.bits):
            return arb_poly(self.model)(arb(y))

    def swing(self) -> fmpz:
        """A bound on how far the model strays from its value at the centre."""
        return _tail_sum(self.model)

    def dominant_bound(self) -> fmpz:
        """A lower bound on F: the constant term less everything else."""
        return self.model[0] - self.swing() - self.slack

    def curvature(self) -> fmpz:
        """A lower bound on the model's second derivative."""
        second = self.model.derivative().derivative()
        return second[0] - _tail_sum(second)

    def convex_bound(self, anchor: fmpq) -> fmpq | None:
        """A lower bound on F from the parabola that supports the model at `anchor`, if it is convex."""
        curvature = self.curvature()
        if curvature <= 0 or abs(anchor) > 1:
            return None
        with ctx.workprec(self.bits):
            slope = arb_poly(self.model.derivative())(arb(anchor))
            is_falling_at_end = abs(anchor) == 1 and slope * anchor <= 0
            drop = arb(0) if is_falling_at_end else slope * slope / (2 * curvature)
            return lower(self.value(anchor) - drop) - self.slack

    def passes_descartes(self, spare: fmpz) -> bool:
        """True only if F >= spare - slack: the model less `spare` has no negative Bernstein coefficient."""
        on_unit = (self.model - spare)(fmpz_poly([-1, 2]))
        return all(c >= 0 for c in fmpz_poly(on_unit.coeffs()[::-1])(fmpz_poly([1, 1])).coeffs())

    def outside(self, window: Interval) -> bool:
        return self.span.upper < window.lower or self.span.lower > window.upper


def _tail_sum(f: fmpz_poly) -> fmpz:
    return sum(map(abs, f.coeffs()[1:]), fmpz(0))
