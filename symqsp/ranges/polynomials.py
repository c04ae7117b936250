"""The claims of `range` about a polynomial: for each side, that there is no extreme, or where it lies."""

from flint import fmpq

from ..kernel.arithmetic.intervals import Region, ValueBounds
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.extremes import (
    ExactMaximum,
    ExactMinimum,
    InfiniteNorm,
    Maximum,
    Minimum,
    NoMaximum,
    NoMinimum,
    Norm,
    escape,
)
from ..kernel.exact.circles import ComplexPoly
from ..kernel.exact.constants import digits_of, sign
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.extremes import norm_of
from ..kernel.records import Claim
from ..positivity.extremes import enclose_extreme
from .attained import attained
from .moduli import enclose_modulus
from .windows import enclose_in_windows

_LEADING_DIGITS = 3  # only the sign of the leading coefficient matters


def modulus_claims(p: ComplexPoly, digits: int) -> list[Claim]:
    """The least and the greatest modulus on the unit circle."""
    low, high = (enclose_modulus(p, side, digits) for side in (-1, 1))
    least = Minimum(None, low.enclosure, low.at, p, low.bound)
    greatest = Maximum(None, high.enclosure, high.at, p, high.bound)
    return [least, greatest, Norm(least, greatest, high.enclosure, None)]


def polynomial_claims(p: RealPoly, on: AnyRegion, digits: int) -> list[Claim]:
    """The minimum, the maximum and the norm."""
    below, above = (_leading_if_unbounded(p, on, side) for side in (-1, 1))
    low = [NoMinimum(on, "-inf", p, below)] if below else _extreme_claims(p, on, -1, digits)
    high = [NoMaximum(on, "inf", p, above)] if above else _extreme_claims(p, on, 1, digits)
    least, greatest = low[0], high[0]
    if not (isinstance(least, Minimum) and isinstance(greatest, Maximum)):
        return [*low, *high, InfiniteNorm(on, "inf", below, above)]
    farthest = greatest if greatest.enclosure.lower >= -least.enclosure.upper else least
    assert isinstance(farthest.at, fmpq)
    return [*low, *high, Norm(least, greatest, norm_of(least.enclosure, greatest.enclosure), farthest.at)]


def _leading_if_unbounded(p: RealPoly, on: AnyRegion, side: int) -> ValueBounds | None:
    if len(on.ends()) == 2 or p.degree == 0:
        return None
    last = p.coefficients()[-1]
    if escape(on, side, p.degree, sign(last)) is None:
        return None
    lower, upper = digits_of(last, _LEADING_DIGITS)
    return ValueBounds(lower, upper)


def _extreme_claims(p: RealPoly, on: AnyRegion, side: int, digits: int) -> list[Claim]:
    """The enclosure, and then the exact value if that is cheap and says more."""
    enclosed, exact = (Maximum, ExactMaximum) if side > 0 else (Minimum, ExactMinimum)
    interval = on.bounded() if isinstance(on, Region) else None
    if isinstance(p, Poly) and interval:
        enclosure, at, proof = enclose_extreme(p, interval, side, digits)
        claim = enclosed(on, enclosure, at, p, proof)
    else:
        enclosure, at, bound = enclose_in_windows(p, on, side, digits)
        claim = enclosed(on, enclosure, at, p, bound)
    found = attained(p, on, side, enclosure, at) if enclosure.radius else None
    if found is None:
        return [claim]
    if isinstance(found.value, fmpq) and isinstance(found.at, fmpq):
        return [enclosed(on, ValueBounds(found.value, found.value), found.at, p, found.bound)]
    return [claim, exact(on, found.value, found.at, p, found.bound)]
