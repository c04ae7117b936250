"""The numbers that options hold: floats, and constant expressions such as pi/4 or 2^-20.

Coefficients and angles that are floats never come this way, and stay exact doubles.
"""

import math
import re
import sys
from typing import Any

from ..kernel.errors import InputError, excerpt
from ..kernel.exact.constants import Constant, Real, real_of
from ..kernel.targets.expressions import Node, UnknownName, names, parse, plainly_typed, spelt_out
from ..kernel.targets.roots import ROOT_OF
from ..kernel.targets.table import FUNCTIONS, WITH_ORDER
from .rationals import format_number, scalar_of, to_rational
from .reals import simplest
from .symbolic import is_sympy, sympy_node

DIGITS = 20  # to which an irrational number is rounded by default: a few more than a double holds
_JUXTAPOSED = re.compile(r"(?:[0-9.)]|pi|\be)\s*(?![eE][-+]?[0-9])[A-Za-z(]")  # only that can be misread
_CALL = re.compile(r"([A-Za-z]\w*)\(")


def as_printed(value: Any) -> Any:
    """A finite float as the shortest decimal that rounds to it, which is what was typed. Else `value` itself.

    >>> as_printed(0.1), as_printed(3)
    ('0.1', 3)
    """
    value = scalar_of(value)
    if isinstance(value, float) and math.isfinite(value):
        # Where subnormal numbers are flushed, one of them seems to be 0 and prints so. Its bits tell.
        return repr(float(value)) if value else value
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.floating) and numpy.isfinite(value):
        return numpy.format_float_scientific(value, trim="-")  # whatever numpy's print options are
    return value


def to_real(value: Any) -> Real:
    """Any Python number, or a constant expression as text or from sympy, exactly. A float is its double.

    >>> to_real("cos(pi/3)"), to_real("(5 - sqrt(5))/8")
    (1/2, (5 - sqrt(5))/8)
    """
    if isinstance(value, Constant):
        return value
    try:
        return to_rational(value)
    except InputError:
        node = _constant_node(value)
        if node is None:
            raise
    return simplest(real_of(node))


def option_number(value: Any) -> Real:
    """The same, except that a float is the decimal that was typed."""
    return to_real(as_printed(value))


def _constant_node(value: Any) -> Node | None:
    """None unless it is text, or one of sympy's expressions, that has no variable."""
    if is_sympy(value):
        return None if value.free_symbols or not value.is_number else sympy_node(value)
    if not (isinstance(value, str) and _is_constant_expression(value)):
        return None
    refuse_two_readings(value)
    return parse(value)


def refuse_two_readings(text: str) -> None:
    """As for 1/2 pi. A number has no note to say how it was read."""
    if _JUXTAPOSED.search(plainly_typed(text)) and spelt_out(text).count("(") != plainly_typed(text).count(
        "("
    ):
        raise InputError(f"{excerpt(text)} could be read in two ways; add brackets")


def _is_constant_expression(text: str) -> bool:
    """Whether it parses and has no x."""
    try:
        return "x" not in names(parse(text))
    except UnknownName:
        return False
    except InputError:
        if any(name in (*FUNCTIONS, *WITH_ORDER, ROOT_OF) for name in _CALL.findall(text)):
            raise  # which says how the function is written
        return False


def format_real(value: Real) -> str:
    """As a document holds it."""
    return value.source or str(value) if isinstance(value, Constant) else format_number(value)
