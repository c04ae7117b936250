"""Reads what `approx` and its relatives are given: a target, a weight, and a set of intervals."""

import re
from typing import Any

from flint import fmpq

from ..approximation.inspection import inspect_on
from ..approximation.peaks import scale_for
from ..approximation.problem import Problem, sampled
from ..formats.exact_series import expansion, prepared
from ..kernel.arithmetic.intervals import SYMMETRIC, UNIT
from ..kernel.arithmetic.numbers import DECIMAL
from ..kernel.classes import ANY, DEFINITIONS, PolynomialClass
from ..kernel.errors import InputError, excerpt
from ..kernel.exact.constants import Real, text_of
from ..kernel.exact.polynomials import RealPoly, in_basis
from ..kernel.exact.regions import AnyRegion, region_between
from ..kernel.exact.text import write
from ..kernel.proofs.aims import scaled
from ..kernel.proofs.intervals import finite_ends
from ..kernel.targets.expressions import Node, names, parse
from ..kernel.targets.models import ONE, Target
from ..kernel.targets.places import degree_bound, substituted
from ..messages import Message
from ..numeric.constants import as_printed
from ..numeric.hints import parse_typed
from ..numeric.rationals import format_number, scalar_of, to_rational
from ..numeric.reals import beside
from ..numeric.regions import is_sympy_set, refuse_collection, to_region
from ..numeric.symbolic import has_branches, is_sympy, sympy_node, with_decimals
from ..polynomial import ComplexPolynomial, Polynomial
from .options import exact_bound, one_of, positive_real

_AMBIGUOUS = re.compile(rf"/\s*(?=({DECIMAL}))\1[A-Za-z(]")  # such as 1/20x
WHOLE_CIRCLE = "-pi:pi"
_THETA = Node("theta")
_SPELLINGS_OF_THETA = ("theta", r"\theta", "vartheta", r"\vartheta", "\u03b8", "\u03d1")
_ON_CIRCLE = {"z": Node("z")} | dict.fromkeys(_SPELLINGS_OF_THETA, _THETA)
_DIGITS = 8  # of an error, unless others are asked for
_PEAK_DIGITS = 60  # of an irrational peak; a scale that gives it exactly is then still recognised
_LONGEST_EXACT = 100  # a degree up to which the kernel soon shows two exact polynomials to be equal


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


def as_meant(source: Any, on: Any, on_circle: bool | None) -> Any:
    """A sympy expression whose meaning depends on the job, as text. Any other source is returned as it is.

    On the circle, z and theta keep their names, where any other symbol stands for x. A Piecewise or a
    Heaviside becomes a formula that equals it on the intervals. If `on_circle` is None, the symbols decide.
    """
    if not is_sympy(source):
        return source
    kept = set() if on_circle is False else _ON_CIRCLE.keys() & map(str, source.free_symbols)
    if not has_branches(source):
        return write(sympy_node(source, _ON_CIRCLE)) if kept else source
    if not kept:
        return write(_without_branches(source, SYMMETRIC if on is None else on))
    if "z" in kept:
        raise InputError("on the circle, write a Piecewise or a Heaviside in theta alone; z is exp(i theta)")
    node = substituted(_without_branches(source, WHOLE_CIRCLE if on is None else on), _THETA)
    return write(node) if "theta" in names(node) else f"{write(node)} + 0 theta"  # so that `on` gives arcs


def _without_branches(source: Any, on: Any) -> Node:
    """Its floats are decimals, as are the ends that they must match."""
    return sympy_node(with_decimals(source), on=list(map(finite_ends, read_intervals(on))))


def read_intervals(on: Any) -> list[AnyRegion]:
    """One interval or several, as "A:B", pairs or sympy's sets, exactly. Those that meet are joined."""
    parts = []
    for item in listed_intervals(on):
        lower, upper = region = to_region(item)
        if lower is None or upper is None:
            raise InputError(f"the interval {region} must have finite ends here")
        parts.append((lower, upper))
    if not parts:
        raise InputError(Message("{--on} needs at least one interval"))
    joined: list[tuple[Real, Real]] = []
    for lower, upper in sorted(parts):
        if joined and lower <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(upper, joined[-1][1])
        else:
            joined.append((lower, upper))
    return [region_between(*ends) for ends in joined]


def listed_intervals(on: Any) -> list[Any]:
    """The intervals that `on` holds. A pair of numbers is one interval."""
    if isinstance(on, str):
        return [on]
    if is_sympy_set(on):
        return (
            sorted(on.args, key=lambda part: finite_ends(read_intervals([part])[0])) if on.is_Union else [on]
        )
    on = scalar_of(on)
    items = list(map(scalar_of, on)) if hasattr(on, "__iter__") else [on]
    if not all(map(_is_interval, items)):
        refuse_collection(on)
        return [items]
    return [part for item in items for part in (listed_intervals(item) if is_sympy_set(item) else [item])]


def _is_interval(item: Any) -> bool:
    return ":" in item if isinstance(item, str) else is_sympy_set(item) or hasattr(item, "__len__")


def pose(
    target: Any,
    class_: str,
    on: Any,
    weight: Any,
    digits: int = _DIGITS,
    may_divide: bool = False,
    bound: Any = None,
    peak: Any = None,
) -> Problem:
    """The problem, inspected. With `may_divide`, a weight with poles may make it that of a quotient.

    `bound` and `peak` are as the user gave them. With a peak, the problem's target is scaled.
    """
    class_ = one_of(class_, "class", DEFINITIONS)
    definition, stated_bound = DEFINITIONS[class_], exact_bound(bound, class_)
    is_capped = definition.parameter == "bound" or definition.ends is not None
    height = checked_peak(peak, (stated_bound or fmpq(1)) if is_capped else None)
    text = None if is_plain_function(target) else expression_text(target)
    weight_text = None if weight is None else expression_text(weight)
    f = sampled(target) if text is None else Target(parse_typed(text))
    w = ONE if weight_text is None else Target(parse_typed(weight_text))
    if on is None:
        on = UNIT if definition.ends else SYMMETRIC
    written = read_intervals(on)
    region = region_between(written[0].lower, written[-1].upper) if definition.parameter == "on" else None
    texts = None if text is None else (text, weight_text)
    problem = Problem(f, [], PolynomialClass(class_, region, stated_bound), w, texts=texts)
    if height is not None:
        unscaled = Problem(f, [], ANY)
        inspect_on([unscaled], written, digits)
        problem.scale = scale = scale_for([unscaled], height)
        problem.target = sampled(target, scale) if text is None else Target(scaled(parse(text), scale))
    inspect_on([problem], written, digits, may_divide)
    return problem


def exact_polynomial(problem: Problem) -> RealPoly | None:
    """The scaled target, if it is a polynomial that no search would find.

    A search finds only rational coefficients, or a rational quotient once the zeros are divided out.
    """
    if problem.texts is None:
        return None
    target = Target(scaled(parse(problem.texts[0]), problem.scale))
    degree = degree_bound(target.node)
    if degree is None or degree > _LONGEST_EXACT:
        return None
    if all(isinstance(c, fmpq) for c in problem.zeros) and target.as_polynomial() is not None:
        return None
    return in_basis(expansion(prepared(target.node)), None if problem.ends else problem.window)


def checked_peak(peak: Any, highest: Real | None) -> fmpq | None:
    """The value of --peak, or a hair less. `highest` is the greatest modulus that the class allows."""
    if peak is None:
        return None
    number = positive_real(peak, "peak")
    if highest is not None and number > highest:
        raise InputError(
            Message(
                "{--peak} must be at most {}, the bound of the class, but is {}",
                text_of(highest),
                text_of(number),
            )
        )
    return beside(number, -1, _PEAK_DIGITS)
