"""The `range` command."""

from typing import TYPE_CHECKING, Any

from ..formats.reading import ReadOptions
from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import SYMMETRIC, Interval
from ..kernel.arithmetic.poly import Poly
from ..kernel.errors import InputError
from ..kernel.exact.regions import AnyRegion
from ..messages import Message
from ..numeric.regions import finite, outward
from ..positivity.extremes import range_claims
from ..results import Range
from ..runtime.limits import whole_number
from ..runtime.lock import exclusively
from .classes import refuse_on_circle
from .options import deliver
from .reading import read_either
from .stated import stated_in

if TYPE_CHECKING:
    from typing_extensions import Unpack

_GUARD_DIGITS = 12  # an irrational end of `on` is rounded outward, to this many digits beyond `digits`


@exclusively
def range(polynomial: Any, *, on: Any = None, digits: int = 15, **reading: "Unpack[ReadOptions]") -> Range:
    """Enclose the minimum, the maximum and the sup norm to `digits` significant digits.

    Each comes with a point whose value, or for the norm whose modulus, lies in the enclosure.
    The interval `on` defaults to that of a result or a saved document, or else to the polynomial's Chebyshev
    domain, or else to [-1, 1]. For a complex polynomial, it is the modulus on the unit circle that is
    enclosed.

    >>> result = range("x - x^3", digits=6)
    >>> f"{float(result.norm):.6f} at {abs(float(result.norm_at)):.3f}"
    '0.384900 at 0.577'
    """
    digits = whole_number(digits, "digits", 1)
    p, source = read_either(polynomial, reading, on_circle=None)  # the input decides
    interval, interval_notes = _interval_for(p, on, stated_in(source).region, digits)
    return deliver(Range, "range", range_claims(p, interval, digits), source.notes + interval_notes)


def _interval_for(
    p: Poly | CirclePoly, on: Any, stated: AnyRegion | None, digits: int
) -> tuple[Interval | None, tuple[str, ...]]:
    """The interval, with a note on each end that was rounded. A complex polynomial takes none."""
    if isinstance(p, CirclePoly):
        refuse_on_circle(on=on)
        return None, ()
    if on is None:
        if stated is not None and len(stated.ends()) < 2:
            raise InputError(
                Message("the document's interval {} has an infinite end; give {--on:A:B}", stated)
            )
        on = stated or p.span or SYMMETRIC
    region, notes = outward(on, digits + _GUARD_DIGITS)
    return finite(region), notes
