"""A complex target, where it is wanted, and the powers of z that may approach it."""

import math
from dataclasses import dataclass, replace

from flint import acb, arb, ctx, fmpq

from ...kernel.arithmetic.intervals import SYMMETRIC
from ...kernel.arithmetic.numbers import power_of_ten
from ...kernel.classes import GQSP, PolynomialClass
from ...kernel.errors import InputError
from ...kernel.proofs.aims import ComplexAim
from ...kernel.targets.expressions import is_in_angle
from ...kernel.targets.models import Target
from ...messages import Message
from ...numeric.rationals import approximately, round_nearest, to_float
from ..problem import PEAK_ADVICE, Problem, rational_midpoint

NO_GAP = 1e-12  # radians; so short a gap is the rounding of pi

_BITS = 192  # enough to see a target leave the disc by _OVERLOOKED
_OVERLOOKED = power_of_ten(-30)  # a relative excess over the bound that is left for the error bound to absorb


@dataclass(frozen=True)
class CircleProblem:
    """The `parts` are the problems of the real and the imaginary part, in the class bounded.

    They share their intervals, their weight and their scale. Their variable is theta if the target or the
    weight names z or theta, and otherwise it is x = cos(theta).
    """

    text: str
    weight: str | None
    parts: list[Problem]
    lowest_power: int | None = None  # by default it is minus the degree

    @property
    def is_in_angle(self) -> bool:
        return is_in_angle(self.text, self.weight)

    @property
    def class_(self) -> PolynomialClass:
        return replace(GQSP, bound=self.parts[0].class_.bound)

    @property
    def scale(self) -> fmpq:
        return self.parts[0].scale

    @property
    def targets(self) -> list[Target]:
        """The scaled real and imaginary parts."""
        return [part.expressions[0] for part in self.parts]

    @property
    def first_degree(self) -> int:
        return max(self.lowest_power or 0, 0)

    def powers(self, degree: int) -> range:
        return range(-degree if self.lowest_power is None else self.lowest_power, degree + 1)

    @property
    def is_whole(self) -> bool:
        """Whether the target is wanted all round the circle."""
        first = self.parts[0]
        if not self.is_in_angle:
            return first.intervals == [SYMMETRIC]
        return len(first.intervals) == 1 and to_float(first.hull.radius) > math.pi - NO_GAP

    @property
    def oscillates(self) -> bool:
        return any(part.oscillates for part in self.parts)

    @property
    def has_many_waves(self) -> bool:
        return any(part.has_many_waves for part in self.parts)

    def largest_modulus(self) -> tuple[fmpq, fmpq]:
        """The landmark at which the scaled target is largest, and about its modulus there."""

        def modulus(x: fmpq) -> arb:
            return abs(acb(*(part.at(x)[0] for part in self.parts))).mid()

        first = self.parts[0]
        with ctx.workprec(_BITS):
            x = max(map(first.inside, sorted(first.landmarks | self.parts[1].landmarks)), key=modulus)
            return x, rational_midpoint(modulus(x))

    def require_in_disc(self) -> None:
        x, modulus = self.largest_modulus()
        if modulus > self.parts[0].ceiling * (1 + _OVERLOOKED):
            size, place = (approximately(round_nearest(each, 10), 10) for each in (modulus, x))
            finding = f"its modulus is about {size} at {self.aim(True).variable} = {place}"
            raise InputError(
                Message("the target is outside the closure of {}: {}; {}", self.class_, finding, PEAK_ADVICE)
            )

    def aim(self, is_defined: bool) -> ComplexAim:
        first = self.parts[0]
        return ComplexAim(
            self.text,
            self.weight,
            first.written,
            is_defined,
            first.exact_limits,
            scale=first.stated_scale,
            lowest_power=self.lowest_power,
        )
