"""Reads what `approx` and its relatives are given: a target, a weight, and a set of intervals."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flint import ctx, fmpq

from ..approximation.inspection import inspect_target
from ..approximation.peaks import scale_for
from ..approximation.problem import Problem, sampled, tight_value
from ..kernel.arithmetic import balls
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT, Interval, Region
from ..kernel.arithmetic.numbers import DECIMAL, abbreviate
from ..kernel.classes import ANY, BOUNDED, DEFINITIONS, GQSP, PolynomialClass
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.text import write
from ..kernel.proofs.aims import scaled
from ..kernel.targets.complexes import split
from ..kernel.targets.expressions import COMPLEX, parse
from ..kernel.targets.functions import Singular
from ..kernel.targets.models import ONE, Target, bits_on
from ..messages import Message
from ..numeric.constants import as_printed, constant
from ..numeric.hints import parse_typed
from ..numeric.rationals import format_number, to_rational
from ..numeric.regions import ends_of, finite, outward, to_interval
from ..numeric.symbolic import is_sympy, sympy_node
from ..polynomial import ComplexPolynomial, Polynomial
from .options import class_bound, one_of, positive_number, rounding_notes

_AMBIGUOUS = re.compile(rf"/\s*(?=({DECIMAL}))\1[A-Za-z(]")  # such as 1/20x
_END_DIGITS = 12  # beyond those asked for, to which an irrational end is rounded


def is_plain_function(target: Any) -> bool:
    """Whether it is a Python function, which can be sampled but not enclosed."""
    is_symbolic = is_sympy(target) or isinstance(target, Polynomial | ComplexPolynomial)
    return callable(target) and not is_symbolic


def expression_text(source: Any) -> str:
    """Text, a sympy expression, a Polynomial or a number, as text that a document can hold."""
    if is_sympy(source):
        return write(sympy_node(source))
    source = getattr(source, "polynomial", source)  # a result stands for its polynomial
    if isinstance(source, ComplexPolynomial):
        raise InputError("a target is a function of x, but this is a complex polynomial in z")
    if callable(source) and not isinstance(source, Polynomial):
        raise InputError("only the target of approx may be a Python function; write this as an expression")
    if isinstance(source, Polynomial):
        return str(source)
    if not isinstance(source, str):
        return format_number(to_rational(as_printed(source)))
    if match := _AMBIGUOUS.search(source):
        raise InputError(
            f"{excerpt(match[0])} could divide by the number alone or by the product; add brackets"
        )
    return source.strip()


def read_intervals(on: Any, functions: Sequence[Target], digits: int) -> tuple[list[Interval], list[str]]:
    """One interval or several, as "A:B" or pairs, and notes on rounded ends. Those that meet are joined."""
    parts, notes = [], []
    for item in _listed(on):
        finite(outward(item, digits)[0])  # refuses what is no interval
        given_lower, given_upper = ends_of(item)
        lower, lower_notes = _end(given_lower, 0, functions, digits)
        upper, upper_notes = _end(given_upper, 1, functions, digits)
        parts.append(to_interval((lower, upper)))
        notes += lower_notes + upper_notes
    if not parts:
        raise InputError(Message("{--on} needs at least one interval"))
    joined: list[Interval] = []
    for part in sorted(parts):
        if joined and part.lower <= joined[-1].upper:
            joined[-1] = Interval(joined[-1].lower, max(part.upper, joined[-1].upper))
        else:
            joined.append(part)
    return joined, notes


def _listed(on: Any) -> list[Any]:
    """The intervals that `on` holds. A pair of numbers is one interval."""
    if isinstance(on, str):
        return [on]
    items = list(on) if hasattr(on, "__iter__") else [on]
    are_intervals = all(":" in item if isinstance(item, str) else hasattr(item, "__len__") for item in items)
    return items if are_intervals else [items]


def _end(given: Any, side: int, functions: Sequence[Target], digits: int) -> tuple[fmpq, list[str]]:
    """The lower (0) or upper (1) end: rounded outward, unless the functions stop there."""
    around = constant(given, digits)
    outer, inner, name = around[side], around[1 - side], str(given).strip()
    if outer == inner:
        return outer, []
    with ctx.workprec(bits_on(around, 128)):
        if all(tight_value(f, outer) is not None for f in functions):
            return outer, [
                f"the end {name} was rounded outward, to {format_number(outer)}: "
                "the error covers all that was asked, and a lower bound is for the wider interval"
            ]
        try:
            for f in functions:  # stopping short of a pole would answer another question
                f(balls.hull(*around))
        except Singular:
            raise InputError(
                f"the target or the weight seems to be undefined or unbounded at x = {name}"
            ) from None
    return inner, [
        f"the end {name} was rounded inward, to {format_number(inner)}, as the formula is undefined past it: "
        "the error leaves that sliver out, and a lower bound covers it"
    ]


def pose(
    target: Any,
    class_: str,
    on: Any,
    weight: Any,
    digits: int = 8,
    may_divide: bool = False,
    bound: Any = None,
    peak: Any = None,
) -> Problem:
    """The problem, inspected. With `may_divide`, a weight with poles may make it that of a quotient.

    `bound` and `peak` are as the user gave them. With a peak, the problem's target is scaled.
    """
    class_ = one_of(class_, "class", DEFINITIONS)
    definition, exact_bound = DEFINITIONS[class_], class_bound(bound, class_)
    is_capped = definition.parameter == "bound" or definition.ends is not None
    highest = (exact_bound or fmpq(1)) if is_capped else None
    exact_peak = _checked_peak(peak, highest)
    text = None if is_plain_function(target) else expression_text(target)
    weight_text = None if weight is None else expression_text(weight)
    f = sampled(target) if text is None else Target(parse_typed(text))
    w = ONE if weight_text is None else Target(parse_typed(weight_text))
    if on is None:
        on = UNIT if definition.ends else SYMMETRIC
    expressions = [g for g in (f, w) if isinstance(g, Target)]
    intervals, notes = read_intervals(on, expressions, digits + _END_DIGITS)
    hull = Region(intervals[0].lower, intervals[-1].upper)
    problem = Problem(
        f,
        intervals,
        PolynomialClass(class_, hull if definition.parameter == "on" else None, exact_bound),
        w,
        texts=None if text is None else (text, weight_text),
        notes=(*notes, *rounding_notes(bound=bound)),
    )
    if exact_peak is not None:
        as_written = Problem(f, intervals, ANY)
        inspect_target(as_written, may_divide=False)
        problem.scale = scale = scale_for([as_written], exact_peak)
        problem.target = sampled(target, scale) if text is None else Target(scaled(parse(text), scale))
    inspect_target(problem, may_divide)
    return problem


def _checked_peak(peak: Any, highest: fmpq | None) -> fmpq | None:
    """The value of --peak. `highest` is the greatest modulus that the class allows, if it has one."""
    if peak is None:
        return None
    number = positive_number(peak, "peak")
    if highest is not None and number > highest:
        raise InputError(
            Message(
                "{--peak} must be at most {}, the bound of the class, but is {}",
                abbreviate(highest),
                abbreviate(number),
            )
        )
    return number


def pose_parts(target: Any, on: Any, bound: Any = None, peak: Any = None) -> tuple[str, list[Problem]]:
    """The text of a complex target, and the problems of its real and imaginary parts, which share a scale."""
    class_ = replace(BOUNDED, bound=class_bound(bound, GQSP.name))
    exact_peak = _checked_peak(peak, class_.ceiling)
    text = expression_text(target)
    nodes = split(parse_typed(text, COMPLEX))
    problems = [pose(write(node), "any", on, None) for node in nodes]
    if not SYMMETRIC.covers(problems[0].hull):
        raise InputError(
            Message("in the class gqsp the target's x is cos(theta), so {--on} must lie within [-1, 1]")
        )
    scale = fmpq(1) if exact_peak is None else scale_for(problems, exact_peak)
    limits_at = sorted({x for problem in problems for x in problem.limits_at or ()})
    parts = [
        replace(
            problem,
            target=Target(scaled(node, scale), limits_at),  # exactly as the checker will read it
            class_=class_,
            scale=scale,
            size=problem.size * scale,
            notes=problem.notes + rounding_notes(bound=bound),
        )
        for problem, node in zip(problems, nodes, strict=True)
    ]
    return text, parts
