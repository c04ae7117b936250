"""The `range` command."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ..formats.files import PathLike
from ..formats.formulas import reading_notes
from ..formats.reading import ReadOptions
from ..formats.series import polynomial_of
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.errors import InputError
from ..kernel.exact.polynomials import RealPoly
from ..kernel.exact.text import write
from ..kernel.targets.expressions import parse
from ..messages import Message, Option
from ..numeric.regions import to_region
from ..numeric.symbolic import has_branches, is_sympy, sympy_node
from ..ranges.polynomials import modulus_claims, polynomial_claims
from ..results import Range
from ..runtime.calls import command, keepable
from ..runtime.limits import whole_number
from .check import load
from .classes import refuse_on_circle
from .options import deliver
from .reading import read_written
from .stated import stated_in

if TYPE_CHECKING:
    from typing_extensions import Unpack


@command
@keepable
def range(
    polynomial: Any,
    *,
    on: Any = None,
    digits: int = 15,
    keep: PathLike | None = None,
    **reading: "Unpack[ReadOptions]",
) -> Range:
    """Enclose the minimum, the maximum and the sup norm to `digits` significant digits.

    Each comes with a point whose value, or for the norm whose modulus, lies in the enclosure.
    The interval `on` defaults to that of a result or a saved document, or else to the polynomial's Chebyshev
    domain, or else to [-1, 1]. For a complex polynomial, it is the modulus on the unit circle that is
    enclosed. For a real one an end may be infinite, and a short extreme is also given exactly. In place of a
    polynomial there may be any expression that `approx` takes as a target.

    >>> result = range("x - x^3", digits=6)
    >>> f"{float(result.norm):.6f} at {abs(float(result.norm_at)):.3f}"
    '0.384900 at 0.577'
    >>> result.exact_maximum, result.exact_maximum_at
    (2*sqrt(3)/9, sqrt(3)/3)
    """
    digits = whole_number(digits, "digits", 1)
    if has_branches(polynomial):
        from .targets import as_meant  # brings the searches of `approx`

        polynomial = as_meant(polynomial, on, on_circle=False)
    try:
        p, source = read_written(polynomial, reading, on_circle=None)  # the input decides
    except InputError:
        asked = (polynomial, SYMMETRIC) if _is_target(polynomial) else _saved_target(polynomial)
        if asked is None:
            raise
        target, default = asked
        return _of_target(target, default if on is None else on, digits, reading)
    if isinstance(p, RealPoly):
        region = to_region(stated_in(source).region or p.span or SYMMETRIC if on is None else on)
        return deliver(Range, "range", polynomial_claims(p, region, digits), source.notes)
    refuse_on_circle(on=on)
    return deliver(Range, "range", modulus_claims(p, digits), source.notes)


def _is_target(source: Any) -> bool:
    """Whether it is a well-formed expression in x, and no polynomial."""
    try:
        if is_sympy(source):
            node = parse(write(sympy_node(source)))
        elif isinstance(source, str):
            node = parse(source)
        else:
            return False
    except InputError:
        return False
    try:
        polynomial_of(node, None)
    except InputError as error:
        return str(error).startswith("not a polynomial")
    return False


def _saved_target(source: Any) -> tuple[str, Any] | None:
    """The target and the interval, if the source is the range of a target: a result, a document or a file."""
    with suppress(InputError):
        saved = source if isinstance(source, Range) else load(source)
        if isinstance(saved, Range) and saved.target is not None:
            return saved.target, saved.document["on"]
    return None


def _of_target(source: Any, on: Any, digits: int, reading: ReadOptions) -> Range:
    from ..ranges.targets import target_claims
    from .targets import expression_text  # brings the searches of `approx`

    for name, value in reading.items():
        if value is not None and value is not False:
            option = Option(name.replace("_", "-"))
            raise InputError(Message("{} describes a polynomial, and this expression is none", option))
    text, region = expression_text(source), to_region(on)
    if len(region.ends()) < 2:
        raise InputError(f"the interval {region} must have finite ends, unless the target is a polynomial")
    return deliver(Range, "range", target_claims(text, region, digits), reading_notes(text))
