"""The class that a command is asked about, and the advice after a refusal, for either kind of polynomial."""

from typing import Any

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.poly import Poly
from ..kernel.claims.circles import CircleMember, CircleNonMember, CircleVerdict
from ..kernel.claims.membership import Verdict
from ..kernel.classes import PolynomialClass
from .options import chosen_class, circle_notes, circle_repair_notes, repair_notes


def class_for(
    p: Poly | CirclePoly, name: str | None, on: Any, **real_only: bool
) -> tuple[PolynomialClass | None, tuple[str, ...]]:
    """The class, and notes on how it was chosen. It is None for a complex polynomial, which has only gqsp.

    `real_only` says which other options were given that a complex polynomial does not take.
    """
    if isinstance(p, CirclePoly):
        return None, circle_notes(name, on=on, **real_only)
    return chosen_class(p, name, on)


def repair_advice(decided: Verdict | CircleVerdict) -> tuple[str, ...]:
    """A note that points to `repair`, if the polynomial was refused for no more than rounding."""
    if isinstance(decided, CircleMember | CircleNonMember):
        return circle_repair_notes(decided)
    return repair_notes(decided)
