"""Reads one error, or one for each interval."""

from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq

from ..approximation.bands import Bands
from ..kernel.errors import InputError
from ..kernel.exact.constants import Real
from ..kernel.proofs.intervals import finite_ends
from ..kernel.targets.expressions import is_in_angle
from ..messages import Message
from .options import positive_real
from .targets import expression_text, is_plain_function, listed_intervals, read_intervals


class Wish(NamedTuple):
    """The goal, the intervals and the weight that a search is to take. They stand for any `bands`."""

    goal: Real | None
    on: Any
    weight: Any
    bands: Bands | None = None


def read_wish(target: Any, error: Any, on: Any, weight: Any) -> Wish:
    """From the options as the user gave them."""
    if error is None:
        return Wish(None, on, weight)
    is_list = hasattr(error, "__len__") and not isinstance(error, str) and getattr(error, "ndim", 1) > 0
    goals = [positive_real(each, "error") for each in (error if is_list else [error])]
    if len(goals) == 1:
        return Wish(goals[0], on, weight)
    given = [] if on is None else listed_intervals(on)
    if len(goals) != len(given) or not goals:
        counts = f"there are {len(goals)} errors and {len(given)} intervals"
        raise InputError(Message("give one {--error}, or one for each {--on}; {}", counts))
    if is_plain_function(target):
        raise InputError("an error for each interval is proved, so the target must be an expression")
    intervals = [read_intervals([each])[0] for each in given]
    pairs = sorted(zip(intervals, goals, strict=True), key=lambda pair: finite_ends(pair[0]))
    for (first, _), (second, _) in pairwise(pairs):
        if finite_ends(second)[0] < finite_ends(first)[1]:
            raise InputError(f"{first} and {second} overlap, so they cannot each have an error of their own")
    weight_text = None if weight is None else expression_text(weight)
    bands = Bands([part for part, _ in pairs], [goal for _, goal in pairs], weight_text)
    variable = "theta" if is_in_angle(expression_text(target), weight_text) else "x"
    return Wish(fmpq(1), bands.search_intervals(), bands.search_weight(variable), bands)
