"""Reads a complex target, in x or in z and theta, and the part of the unit circle where it is wanted."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from flint import fmpq

from ..approximation.circles.problem import CircleProblem
from ..approximation.inspection import inspect_on
from ..approximation.peaks import scale_for
from ..approximation.problem import Problem, distinct
from ..kernel.arithmetic.intervals import SYMMETRIC
from ..kernel.classes import ANY, BOUNDED, GQSP
from ..kernel.errors import InputError, SymqspError
from ..kernel.exact.constants import read_real, text_of
from ..kernel.exact.regions import AnyRegion, covers, region_between
from ..kernel.exact.text import write
from ..kernel.proofs.aims import complex_functions, scaled
from ..kernel.proofs.intervals import finite_ends
from ..kernel.targets.expressions import COMPLEX, IN_ANGLE, is_in_angle, names, plainly_typed
from ..kernel.targets.models import ONE, Target
from ..messages import Message, pieces
from ..numeric.hints import parse_typed
from ..numeric.polynomials import power_of_z
from .options import exact_bound
from .targets import WHOLE_CIRCLE, checked_peak, expression_text, is_plain_function, read_intervals

_X = re.compile(r"(?<![A-Za-z_])x(?![A-Za-z0-9_])")
_CUT = "a complex root or logarithm jumps where its argument is negative, and the arcs must leave that out"
_DIGITS = 8  # of an error, unless others are asked for


def is_on_circle(target: Any, weight: Any = None) -> bool:
    """Whether the target is in z or theta, which only the class gqsp takes."""
    given = [each for each in (target, weight) if each is not None and not is_plain_function(each)]
    return is_in_angle(*map(expression_text, given))


def is_complex(text: str) -> bool:
    return is_in_angle(text) or "i" in names(parse_typed(text, COMPLEX))


@contextmanager
def in_its_variable(in_angle: bool) -> Iterator[None]:
    """The searches for real functions call their variable x. Reword their errors if it is theta."""
    try:
        yield
    except SymqspError as error:
        if in_angle:
            words = [
                re.sub(r"\bx = ", "theta = ", each) if isinstance(each, str) else each
                for each in pieces(error)
            ]
            error.args = (Message("{}" * len(words), *words),)
        raise


def pose_on_circle(
    target: Any,
    on: Any,
    weight: Any = None,
    digits: int = _DIGITS,
    bound: Any = None,
    peak: Any = None,
    lowest_power: Any = None,
) -> CircleProblem:
    """The problem, inspected. The options are as the user gave them."""
    if is_plain_function(target):
        raise InputError("in the class gqsp the target must be an expression, not a Python function")
    class_ = replace(BOUNDED, bound=exact_bound(bound, GQSP.name))
    height = checked_peak(peak, class_.exact_ceiling)
    text, weight_text = expression_text(target), None if weight is None else expression_text(weight)
    in_angle = is_in_angle(text, weight_text)
    for each in filter(None, (text, weight_text)):
        if in_angle and _X.search(each) and "RootOf" not in each:
            raise InputError("write the target and its weight in x, or else in z and theta; x is cos(theta)")
        parse_typed(each, IN_ANGLE if in_angle else COMPLEX)
    if lowest_power is not None and not in_angle:
        raise InputError(Message("{--lowest-power} needs a target in z or theta; write x as cos(theta)"))
    written = _arcs(on) if in_angle else _within_one(on)
    nodes, weight_node = complex_functions(text, weight_text, written)
    w = ONE if weight_node is None else Target(weight_node)
    texts = [(write(node), None if weight_node is None else write(weight_node)) for node in nodes]
    parts = [Problem(Target(node), [], ANY, w, texts=pair) for node, pair in zip(nodes, texts, strict=True)]
    try:
        with in_its_variable(in_angle):
            inspect_on(parts, written, digits)
    except InputError as error:
        has_cut = "atan" not in text and any("atan" in names(node) for node in nodes)  # from an argument
        raise InputError(Message("{}; {}", error, _CUT) if has_cut else Message("{}", error)) from None
    scale = fmpq(1) if height is None else scale_for(parts, height)
    limits_at = distinct(x for part in parts for x in part.exact_limits or ())
    parts = [
        replace(
            part,
            target=Target(scaled(node, scale), limits_at),  # exactly as the checker will read it
            weight=ONE if weight_node is None else Target(weight_node, limits_at),
            class_=class_,
            scale=scale,
            size=part.size * scale,
        )
        for part, node in zip(parts, nodes, strict=True)
    ]
    return CircleProblem(text, weight_text, parts, None if lowest_power is None else power_of_z(lowest_power))


def _arcs(on: Any) -> list[AnyRegion]:
    arcs = read_intervals(WHOLE_CIRCLE if on is None else on)
    if finite_ends(arcs[-1])[1] - finite_ends(arcs[0])[0] > read_real("2 pi"):
        raise InputError(
            Message("{--on} gives arcs in radians, which must lie within one turn of the circle")
        )
    return arcs


def _within_one(on: Any) -> list[AnyRegion]:
    written = read_intervals(SYMMETRIC if on is None else on)
    if not all(covers(SYMMETRIC, part) for part in written):
        raise InputError(
            Message("in the class gqsp the target's x is cos(theta), so {--on} must lie within [-1, 1]")
        )
    return written


def in_theta(text: str, on: Any) -> tuple[str, list[AnyRegion]]:
    """A target in x and its intervals, as a target in theta and its arcs."""
    parse_typed(text, COMPLEX)
    arcs = []
    for part in _within_one(on):
        last, first = (read_real(f"acos({text_of(end)})") for end in finite_ends(part))
        arcs += [region_between(first, last), region_between(-last, -first)]
    return _X.sub("cos(theta)", plainly_typed(text if _X.search(text) else f"{text} + 0 x")), arcs
