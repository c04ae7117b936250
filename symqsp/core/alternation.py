"""A lower bound on the error of every member of a class, from finitely many points.

The divided difference on d + 2 points vanishes on polynomials of degree d. Put in it the limits that the
target and the class set at those points, and what is left bounds the error. See docs/optimality.md.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, ctx, fmpq

from .classes import PolynomialClass
from .functions import Singular
from .limits import afford, working_bits
from .targets import Target


class Touch(NamedTuple):
    """A point where the best member meets the target's band, or else a bound of the class."""

    x: fmpq
    on_target: bool


class Objective(NamedTuple):
    """To make weight |target - p| small, for p in the class."""

    target: Target
    weight: Target
    class_: PolynomialClass


def divided_difference(xs: Sequence[fmpq], parity: int | None) -> list[arb]:
    """Weights that annihilate polynomials of low degree, or with `parity` the even or odd ones."""
    afford(len(xs) ** 2, 0, "the divided difference")
    nodes = [arb(x if parity is None else x * x) for x in xs]
    products = (math.prod(u - v for j, v in enumerate(nodes) if j != i) for i, u in enumerate(nodes))
    return [1 / (product * arb(x if parity else 1)) for x, product in zip(xs, products, strict=True)]


def error_floor(objective: Objective, degree: int, touches: Sequence[Touch], sign: int, bits: int) -> arb:
    """A ball around a number that no member's error is below; Singular if these points give none.

    It speaks for members of at most this degree, and in the class qsp of this degree's parity.
    """
    target, weight, class_ = objective
    parity, conditions = degree % 2 if class_.name == "qsp" else None, class_.conditions()
    if len(touches) < (degree if parity is None else degree // 2) + 2:
        raise Singular
    total = room = arb(0)
    with ctx.workprec(working_bits(bits)):
        factors = [sign * factor for factor in divided_difference([x for x, _ in touches], parity)]
        for (x, on_target), factor in zip(touches, factors, strict=True):
            # A positive factor needs a limit from above on p(x), and a negative one from below.
            bounds = [c.bound for c in conditions if c.region.holds(x) and factor * c.side < 0]
            if on_target and (w := weight(arb(x))) > 0:
                total, room = total + factor * target(arb(x)), room + abs(factor) / w
            elif bounds and not on_target:
                total += factor * (min(bounds) if factor > 0 else max(bounds))
            else:
                raise Singular
        if not (room > 0 and total.is_finite()):
            raise Singular
        return -total / room
