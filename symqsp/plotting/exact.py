"""The rationals that a picture is drawn from, in place of exact numbers. A rational stands for itself."""

from collections.abc import Iterable

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import Interval, Region
from ..kernel.arithmetic.numbers import abbreviate, log2
from ..kernel.arithmetic.poly import Poly
from ..kernel.circuits.roundings import rational_on, rational_on_circle
from ..kernel.classes import AnyCondition, Condition
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import Constant, Real, text_of
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.intervals import WrittenInterval
from ..numeric.rationals import round_nearest
from ..numeric.reals import approximant, beside, rounded_region, top_bit
from ..numeric.searching import doubling

_DIGITS = 20  # more than a double has
GUARD_BITS = 256  # so that a relative error comes out right within those digits of a zero, even a triple one
_LONGEST_LABEL = 28  # characters, which fit along the side of a panel
_LABEL_DIGITS = 8
_UNIT = fmpq(1)


def nearby(value: Real) -> fmpq:
    """A rational that no picture can tell from the number."""
    return approximant(value, 3 * _DIGITS)


def _digits_for(finest: fmpq) -> int:
    return _DIGITS + max(0, -log2(finest)) // 3  # a digit is over three bits


def region_inside(region: AnyRegion, digits: int = _DIGITS) -> Region:
    """Irrational ends are rounded inward, since a formula may stop at one."""
    if isinstance(region, Region):
        return region
    ends = region.ends()
    if len(ends) == 2 and ends[0] == ends[1]:
        return Region(nearby(ends[0]), nearby(ends[0]))
    candidates = (rounded_region(region, -1, count) for count in doubling(digits))
    return next(
        each for each in candidates if each.lower is None or each.upper is None or each.lower < each.upper
    )


def inside(part: WrittenInterval) -> Interval:
    """The same for a bounded interval."""
    return Interval(*(part if isinstance(part, Interval) else region_inside(part).ends()))


def drawn_condition(condition: AnyCondition, finest: fmpq) -> Condition:
    """Its numbers move by far less than `finest`."""
    side, bound, region, quantity = condition
    digits = _digits_for(finest)
    return Condition(side, beside(bound, side, digits), region_inside(region, digits), quantity)


def drawn_polynomial(p: RealPoly, window: Interval, finest: fmpq = _UNIT) -> Poly:
    """On the window it moves by far less than `finest`, and than its own size."""
    if isinstance(p, Poly):
        return p
    return rational_on(p, window, GUARD_BITS - min(0, log2(finest), top_bit(p)))[0]


def drawn_on_circle(p: ComplexPoly, finest: fmpq = _UNIT) -> CirclePoly:
    """The same on the unit circle."""
    if isinstance(p, CirclePoly):
        return p
    return rational_on_circle(p, GUARD_BITS - min(0, log2(finest), top_bit(p.real), top_bit(p.imag)))[0]


def constants_among(values: Iterable[Real | None]) -> list[Constant]:
    """Each that is written differently, once."""
    return list({value.node: value for value in values if isinstance(value, Constant)}.values())


def label_of(value: Real) -> str:
    """The number as it is written, or its first digits if that is too long for a picture."""
    text = text_of(value)
    if len(text) <= _LONGEST_LABEL:
        return text
    return f"about {abbreviate(round_nearest(nearby(value), _LABEL_DIGITS))}"
