"""Replays enclosures of a polynomial's least and greatest values."""

from flint import fmpq

from ..core.classes import at_least, at_most
from ..core.document import Fields
from ..core.intervals import Interval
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
