"""Replays enclosures of a polynomial's least and greatest values."""

from collections.abc import Iterator

from flint import fmpq

from ..core.classes import at_least, at_most
from ..core.document import Fields
from ..core.intervals import Interval, norm_of
from ..core.polynomial import Polynomial, value_at
from .refusal import require
from .signs import replay_conditions


def replay_extreme(
    p: Polynomial, on: Interval, side: int, enclosure: Interval, at: fmpq, proof: Fields
) -> None:
    """Verify that `enclosure` holds the maximum (side 1) or minimum (side -1), and p(at) too."""
    require(on.holds(at), "the point of an extreme is outside the interval")
    require(enclosure.holds(value_at(p, at)), "p does not reach the enclosure at the point given")
    condition = at_most(enclosure.upper, on) if side > 0 else at_least(enclosure.lower, on)
    replay_conditions(p, [condition], [proof.fields("bound")])


def replay_range(document: Fields) -> Iterator[str]:
    p, on, proof = document.polynomial("polynomial"), document.interval("on"), document.fields("proof")
    low, high = document.enclosure("minimum"), document.enclosure("maximum")
    for name, side, enclosure in (("minimum", -1, low), ("maximum", 1, high)):
        replay_extreme(p, on, side, enclosure, document.number(f"{name}_at"), proof.fields(name))
        yield f"the {name} on {on} is enclosed"
    norm = document.enclosure("norm")
    require(norm.covers(norm_of(low, high)), "norm does not follow from the minimum and the maximum")
    at = document.number("norm_at")
    require(on.holds(at) and norm.holds(abs(value_at(p, at))), "|p| does not reach norm at the point given")
    yield "the norm is enclosed"
