"""Rational ends for the searches, on either side of an end that may be irrational."""

from typing import NamedTuple

from flint import fmpq

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Interval
from ..kernel.arithmetic.numbers import HALF, floor_log10, log2, power_of_ten
from ..kernel.exact.constants import Real, balls_within, digits_of, node_of
from ..kernel.proofs.gaps import Formed, Gap
from ..kernel.targets.expressions import Node
from ..numeric.rationals import round_to

# By Markov's inequality, moving a band's end changes the maximum of a polynomial of degree n, relatively,
# by at most 2n^2 times as much. These digits keep that far below the spare of a bound, up to degree 10^9.
_MARKOV_DIGITS = 22


def bits_written(value: Real) -> int:
    """Those of all the rationals in it. A nearer agreement with another number is no accident of writing."""

    def bits(node: Node) -> int:
        return node.value.height_bits() + sum(map(bits, node.arguments))

    return bits(node_of(value))


def magnitude(value: Real) -> int:
    """About the decimal exponent of a positive number."""
    return floor_log10(digits_of(value, 1).lower)


def around(end: Real, digits: int) -> Interval:
    """Rationals on either side of a point of (0, 1/2), at which a step's figures agree to `digits`."""
    if isinstance(end, fmpq):
        return Interval(end, end)
    unit = power_of_ten(min(magnitude(end), magnitude(HALF - end)) - digits - _MARKOV_DIGITS)
    centre = round_to(balls.midpoint(*balls_within([end], 4 - log2(unit))), unit)
    return Interval(centre - unit, centre + unit)


def stated(above: fmpq, value: Real) -> fmpq | None:
    """The upper bound as a proof states it, which it need not for a rational."""
    return None if isinstance(value, fmpq) else above


class LowerBand(NamedTuple):
    """[0, 1/2 - eps]. A step is designed up to `inner`, and its error is proved up to `outer`."""

    eps: Real
    inner: fmpq
    outer: fmpq

    @property
    def design_eps(self) -> fmpq:
        return HALF - self.inner

    def gap(self, step: Formed) -> Gap:
        return Gap(step, self.eps, stated(self.outer, self.eps))


def band_for(eps: Real, digits: int) -> LowerBand:
    return LowerBand(eps, *around(HALF - eps, digits))
