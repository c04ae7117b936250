"""A lower bound on the error of every member of a class, from finitely many points.

The divided difference on d + 2 points vanishes on polynomials of degree d. Put in it the limits that the
target and the class set at those points, and what is left bounds the error. See docs/optimality.md.
"""

import math
from collections.abc import Sequence

from flint import arb, ctx, fmpq

from ..classes import QSP, PolynomialClass
from ..limits import afford, working_bits
from ..records import Bits, Record
from ..targets.functions import Singular
from ..targets.models import Target


class Touch(Record):
    """A point where the best member meets the target's band, or else a bound of the class."""

    x: fmpq
    on_target: bool


def divided_difference(xs: Sequence[fmpq], parity: int | None) -> list[arb]:
    """Weights that annihilate polynomials of low degree, or with `parity` the even or odd ones."""
    afford(len(xs) ** 2, 0, "the divided difference")
    nodes = [arb(x if parity is None else x * x) for x in xs]
    products = (math.prod(u - v for j, v in enumerate(nodes) if j != i) for i, u in enumerate(nodes))
    return [1 / (product * arb(x if parity else 1)) for x, product in zip(xs, products, strict=True)]


class Reference(Record):
    bits: Bits
    sign: int
    points: list[Touch]

    def floor(self, target: Target, weight: Target, class_: PolynomialClass, degree: int) -> arb:
        """A ball around a number that no member's error is below; Singular if these points give none.

        It speaks for members of at most this degree, and in the class qsp of this degree's parity.
        """
        parity, conditions = degree % 2 if class_ == QSP else None, class_.conditions()
        if len(self.points) < (degree if parity is None else degree // 2) + 2 or self.sign not in (1, -1):
            raise Singular
        total = room = arb(0)
        with ctx.workprec(working_bits(self.bits)):
            factors = divided_difference([point.x for point in self.points], parity)
            for point, factor in zip(self.points, (self.sign * factor for factor in factors), strict=True):
                # A positive factor needs a limit from above on p(x), and a negative one from below.
                bounds = [c.bound for c in conditions if c.region.holds(point.x) and factor * c.side < 0]
                if point.on_target and (w := weight(arb(point.x))) > 0:
                    total, room = total + factor * target(arb(point.x)), room + abs(factor) / w
                elif bounds and not point.on_target:
                    total += factor * (min(bounds) if factor > 0 else max(bounds))
                else:
                    raise Singular
            if not (room > 0 and total.is_finite()):
                raise Singular
            return -total / room
