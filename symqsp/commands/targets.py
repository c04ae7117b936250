"""Reads what `approx` and its relatives are given: a target, a weight, and a set of intervals."""

import re
from typing import Any

from flint import fmpq

from ..approximation.problem import Problem, sampled
from ..approximation.survey import survey
from ..formats.objects import is_sympy, sympy_node
from ..helpers.expressions import write
from ..helpers.rationals import to_rational
from ..helpers.regions import to_interval
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval, Region
from ..kernel.arithmetic.numbers import DECIMAL, is_double
from ..kernel.classes import CLASSES, PolynomialClass
from ..kernel.errors import InputError, excerpt
from ..kernel.targets.expressions import parse
from ..kernel.targets.models import ONE, Target
from ..polynomial import Polynomial
from .options import one_of

_AMBIGUOUS = re.compile(rf"/\s*(?=({DECIMAL}))\1[A-Za-z(]")  # such as 1/20x


def expression_text(source: Any) -> str:
    """Text, a sympy expression, a Polynomial or a number, as text that a document can hold."""
    if is_sympy(source):
        return write(sympy_node(source))
    source = getattr(source, "polynomial", source)  # a result stands for its polynomial
    if callable(source) and not isinstance(source, Polynomial):
        raise InputError("only the target of approx may be a Python function; write this as an expression")
    if not isinstance(source, str):
        return str(source if isinstance(source, Polynomial) else to_rational(source))
    if match := _AMBIGUOUS.search(source):
        raise InputError(
            f"{excerpt(match[0])} could divide by the number alone or by the product; add brackets"
        )
    return source.strip()


def read_intervals(on: Any) -> list[Interval]:
    """One interval or several, as "A:B" or pairs. Those that meet are joined."""
    items = [on] if isinstance(on, str) or not hasattr(on, "__iter__") else list(on)
    if not all(":" in item if isinstance(item, str) else hasattr(item, "__len__") for item in items):
        items = [on if isinstance(on, str) else items]
    joined: list[Interval] = []
    for a, b in sorted(map(to_interval, items)):
        if joined and a <= joined[-1].upper:
            a, b = joined[-1].lower, max(b, joined.pop().upper)
        joined.append(Interval(a, b))
    if not joined:
        raise InputError("--on needs at least one interval")
    return joined


def pose(target: Any, class_: str, on: Any, weight: Any) -> Problem:
    """The problem, surveyed."""
    one_of(class_, "class", [*CLASSES, "any"])
    intervals = [UNIT if class_ in ("P", "Q") else SYMMETRIC] if on is None else read_intervals(on)
    hull: tuple[fmpq, fmpq] = intervals[0].lower, intervals[-1].upper
    is_plain = callable(target) and not is_sympy(target) and not isinstance(target, Polynomial)
    text = None if is_plain else expression_text(target)
    weight_text = None if weight is None else expression_text(weight)
    problem = Problem(
        sampled(target) if text is None else Target(parse(text)),
        intervals,
        PolynomialClass(class_, Region(*hull) if class_ == "nonnegative" else None),
        ONE if weight_text is None else Target(parse(weight_text)),
        texts=None if text is None else (text, weight_text),
    )
    try:
        survey(problem)
    except InputError as error:
        if any(is_double(end) and end.q > 2**40 for part in intervals for end in part):
            raise InputError(
                f'{error}. A float is its binary value: write an end as text, like "0.3"'
            ) from None
        raise
    return problem
