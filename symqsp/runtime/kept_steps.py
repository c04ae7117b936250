"""The name under which a sweep keeps a step, and whether a kept document is the step that a row asks for."""

import hashlib
import re
from fractions import Fraction
from typing import NamedTuple

from ..kernel.errors import Refusal, require
from ..kernel.exact.constants import Real, read_real
from ..numeric.rationals import round_nearest, to_rational
from ..results import Result, Step
from ..results.base import opened
from ..steps.bernstein import coefficient_radius

# `step` rounds its bounds and its zeros to this many digits more than were asked for.
BOUND_DIGITS = 3
_ZERO_DIGITS = 2
_DEFAULT_KAPPA = Fraction(1, 10**4)  # of `step`, since a sweep sets none
_LONGEST_GAP = 60  # characters; file systems limit the length of a name
_UNSAFE = re.compile(r"[^\w.-]")  # in a file's name, on some system or in a shell


class StepQuestion(NamedTuple):
    """What a row asks. The `option` is eps or last_zero, and its `value` is as a document writes it.

    It has a `degree`, or else the error that is its `goal`, written likewise.
    """

    degree: int | None
    option: str
    value: str
    method: str
    digits: int
    goal: str | None = None


def file_name(row: StepQuestion) -> str:
    size = f"degree{row.degree}" if row.goal is None else f"error{_in_a_name(row.goal)}"
    gap = row.option.replace("_", "-") + _in_a_name(row.value)
    return f"{row.method}_{size}_{gap}_digits{row.digits}.json"


def _in_a_name(number: str) -> str:
    text = number.replace("/", "over")
    if len(text) > _LONGEST_GAP or _UNSAFE.search(text):
        digest = hashlib.sha256(text.encode()).hexdigest()
        return f"{_UNSAFE.sub('', text)[:20]}_{digest[:24]}"
    return text


def step_for_row(kept: Result, row: StepQuestion) -> Step:
    """The kept result, if it is what `step` gives for this row. Otherwise Refusal, with the reason."""
    method, digits = row.method, row.digits
    if not isinstance(kept, Step):
        raise Refusal("it is not a step")
    require(kept.method == method, "it was made by another method")
    goal = opened(kept).read(Real | None, "goal")
    has_goal = goal is None if row.goal is None else goal is not None and goal == read_real(row.goal)
    require(kept.form == "probability" and has_goal, "it answers another question")
    value = opened(kept).read(Real | None, row.option)
    require(value is not None and value == read_real(row.value), "it has another eps or last zero")
    if row.degree is None:
        require(method != "equiripple" or kept.least_degree == kept.degree, "its degree is not proved least")
        row = row._replace(degree=kept.best_possible_degree)
    else:
        stride = 2 if method == "bernstein" else 4  # the degree is rounded down to 2l + 1, or to 4l + 1
        require(kept.degree == row.degree - (row.degree - 1) % stride, "it has another degree")
    if method == "algorithm1":
        require(kept.estimates.get("kappa") == _DEFAULT_KAPPA, "it was made with another kappa")
    if method != "bernstein":
        require(_has_digits(kept, row, digits), "it has other digits")
    elif kept.radius is not None:  # an exact one is the same, whatever the digits
        require(to_rational(kept.radius) == coefficient_radius(digits), "it has other digits")
    return kept


def _has_digits(kept: Step, row: StepQuestion, digits: int) -> bool:
    """A document does not state its digits. They show in how its bounds and zeros were rounded."""
    lower, upper = _bracket(kept, row)
    bounds = [lower] if kept.degree == 1 else [lower, upper]  # at degree 1 the error is exact

    def is_rounded_for(count: int) -> bool:
        bounds_fit = all(_fits(bound, count + BOUND_DIGITS) for bound in bounds)
        return bounds_fit and all(_fits(zero, count + _ZERO_DIGITS) for zero in kept.zeros or ())

    may_be_loose = kept.method == "algorithm1" and kept.ripple is None  # it stops short of the best error
    is_tight = (upper - lower) * 10**digits <= upper
    return (may_be_loose or is_tight) and is_rounded_for(digits) and not is_rounded_for(digits - 1)


def _bracket(kept: Step, row: StepQuestion) -> tuple[Fraction, Fraction]:
    """The proved bounds on the ripple, or else on the best possible error."""
    if kept.ripple is not None:
        return kept.ripple.lower, kept.ripple.upper
    if kept.best_possible is None or kept.error is None or kept.best_possible_degree != row.degree:
        raise Refusal("it does not bound the best possible error at this degree")
    return kept.best_possible, kept.error


def _fits(value: Fraction, digits: int) -> bool:
    exact = to_rational(value)
    return round_nearest(exact, digits) == exact
