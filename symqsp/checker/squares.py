"""Replays sums of squares, by expansion alone."""

from ..core.document import Fields
from ..core.polynomial import Polynomial
from .refusal import require


def replay_weighted_squares(f: Polynomial, proof: Fields) -> None:
    """Verify that f is a sum of squares with nonnegative weights, and so nonnegative everywhere."""
    total: Polynomial | None = None
    for term in proof.records("terms"):
        weight, root = term.number("weight"), term.polynomial("polynomial")
        require(weight >= 0, "a weight is negative")
        require(2 * root.degree <= f.degree, "a square has too high a degree")
        total = root * root * weight if total is None else total + root * root * weight
    require(not f if total is None else total == f, "the squares do not add up to the polynomial")
