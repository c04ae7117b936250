"""Numbers given as constant expressions, such as pi/4 or 2^-20."""

from contextlib import suppress
from typing import Any

from flint import arb, ctx

from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import Enclosure
from ..kernel.arithmetic.numbers import round_down, round_up
from ..kernel.errors import InputError, excerpt
from ..kernel.targets.expressions import expand, names, parse, spelt_out
from ..kernel.targets.functions import Singular
from ..kernel.targets.values import evaluate
from .rationals import bits_for, to_rational

DIGITS = 20


def constant(value: Any, digits: int = DIGITS) -> Enclosure:
    """Rationals of this many digits on either side of a number. They are equal if it is seen to be rational.

    >>> from symqsp.numeric.rationals import format_number
    >>> [[format_number(end) for end in constant(text, 4)] for text in ("pi/4", "2^-3")]
    [['0.7853', '0.7854'], ['0.125', '0.125']]
    """
    try:
        return Enclosure(*[to_rational(value)] * 2)
    except InputError as no_number:
        try:
            node = (
                parse(text := str(value)) if isinstance(value, str) or hasattr(value, "is_number") else None
            )
        except InputError:
            node = None
        if node is None or "x" in names(node):
            raise no_number from None
    if spelt_out(text).count("(") != text.count("("):
        raise InputError(f"{excerpt(text)} could be read in two ways; add brackets")
    with suppress(InputError):
        return Enclosure(*[expand(node)[0]] * 2)
    for bits in (bits_for(digits) + 64, bits_for(digits) + 4096):
        with ctx.workprec(bits), suppress(Singular):
            lower, upper = balls.enclosure(ball := evaluate(node, arb(0)))
            if lower == upper:
                return Enclosure(lower, upper)
            if ball.rel_accuracy_bits() > bits_for(digits) + 8:
                return Enclosure(round_down(lower, digits), round_up(upper, digits))
    raise InputError(f"{excerpt(text)} is undefined, or cannot be told from 0")
