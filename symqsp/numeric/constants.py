"""The numbers that options hold: floats, and constant expressions such as pi/4 or 2^-20.

Coefficients and angles that are floats never come this way, and stay exact doubles.
"""

import math
import re
import sys
from contextlib import suppress
from typing import Any

from flint import arb, ctx

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.arithmetic.numbers import round_down, round_up
from ..kernel.errors import InputError, excerpt
from ..kernel.targets.expressions import UnknownName, expand, names, parse, spelt_out
from ..kernel.targets.functions import Singular
from ..kernel.targets.table import FUNCTIONS, WITH_ORDER
from ..kernel.targets.values import evaluate
from .rationals import bits_for, to_rational

DIGITS = 20  # to which an irrational number is rounded by default: a few more than a double holds
_CALL = re.compile(r"([A-Za-z]\w*)\(")
_GUARD_BITS = (64, 4096)  # tried in turn; the second is for an expression that cancels


def as_printed(value: Any) -> Any:
    """A finite float as the shortest decimal that rounds to it, which is what was typed. Else `value` itself.

    >>> as_printed(0.1), as_printed(3)
    ('0.1', 3)
    """
    if isinstance(value, float) and math.isfinite(value):
        # Where subnormal numbers are flushed, one of them seems to be 0 and prints so. Its bits tell.
        return repr(float(value)) if value else value
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.floating) and numpy.isfinite(value):
        return numpy.format_float_scientific(value, trim="-")  # whatever numpy's print options are
    return value


def constant(value: Any, digits: int = DIGITS) -> ValueBounds:
    """Rationals of this many digits on either side of a number. They are equal if it is seen to be rational.

    >>> from symqsp.numeric.rationals import format_number
    >>> [[format_number(end) for end in constant(text, 4)] for text in ("pi/4", "2^-3")]
    [['0.7853', '0.7854'], ['0.125', '0.125']]
    """
    try:
        number = to_rational(as_printed(value))
        return ValueBounds(number, number)
    except InputError:
        if not _is_constant_expression(value):
            raise
    return _enclose_expression(str(value), digits)


def _is_constant_expression(value: Any) -> bool:
    """Whether it is text, or one of sympy's expressions, that parses and has no x."""
    if not (isinstance(value, str) or hasattr(value, "is_number")):
        return False
    try:
        return "x" not in names(parse(str(value)))
    except UnknownName:
        return False
    except InputError:
        if any(name in FUNCTIONS or name in WITH_ORDER for name in _CALL.findall(str(value))):
            raise  # which says how the function is written
        return False


def _enclose_expression(text: str, digits: int) -> ValueBounds:
    node = parse(text)
    if spelt_out(text).count("(") != text.count("("):
        raise InputError(f"{excerpt(text)} could be read in two ways; add brackets")
    with suppress(InputError):  # unless it is rational
        number = expand(node)[0]
        return ValueBounds(number, number)
    for guard in _GUARD_BITS:
        with ctx.workprec(bits_for(digits) + guard), suppress(Singular):
            ball = evaluate(node, arb(0))
            lower, upper = balls.enclosure(ball)
            if lower == upper:
                return ValueBounds(lower, upper)
            if ball.rel_accuracy_bits() > bits_for(digits) + 8:
                return ValueBounds(round_down(lower, digits), round_up(upper, digits))
    raise InputError(f"{excerpt(text)} is undefined, or cannot be told from 0")
