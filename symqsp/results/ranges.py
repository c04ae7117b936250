"""The result of `range`."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import cast

from flint import arb, fmpq

from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.exact.constants import Real
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.extremes import Place
from ..kernel.targets.expressions import spelt_out
from ..polynomial import ComplexNumber, Exact, Given
from .base import Enclosure, Key, Result, public
from .display import Row


class Infinite(Enclosure):
    """Stands for an extreme or a norm that is infinite. Both ends are the float inf, or both are -inf."""

    def __contains__(self, value: Given) -> bool:
        return bool(value == self.lower)

    def __float__(self) -> float:
        return float(self.lower)

    def to_ball(self) -> arb:
        return arb(float(self))

    def __str__(self) -> str:
        return str(self.lower)


class Range(Result):
    """Enclosures of the least and greatest values and the sup norm, each holding the value at a point.

    For a complex polynomial they are of the modulus, and each point is a ComplexNumber on the unit circle.
    Where a polynomial is unbounded, both ends of the enclosure are `math.inf` or `-math.inf`, and the point
    is None.
    """

    #: A point whose value lies in `minimum`.
    minimum_at = Key[Fraction | ComplexNumber](Place)
    #: A point whose value lies in `maximum`.
    maximum_at = Key[Fraction | ComplexNumber](Place)
    #: The expression, if it is no polynomial. `polynomial` is then None.
    target = Key[str | None](str)
    #: For a `target`, whether it is shown to be defined on the whole interval. If not, the claims assume it.
    defined = Key[bool | None](bool)
    _norm_at = Key[Fraction](fmpq, path="norm_at")

    @property
    def minimum(self) -> Enclosure:
        """Holds the least value."""
        return self._enclosure("minimum")

    @property
    def maximum(self) -> Enclosure:
        """Holds the greatest value."""
        return self._enclosure("maximum")

    @property
    def norm(self) -> Enclosure:
        """Holds the greatest modulus."""
        return self._enclosure("norm")

    @property
    def norm_at(self) -> Fraction | ComplexNumber:
        """A point where the modulus lies in `norm`."""
        return self.maximum_at if self._is_on_circle else self._norm_at

    @property
    def exact_minimum(self) -> "Exact | None":
        """The least value as a Fraction or a sympy number, if it was found exactly."""
        return self._exact("minimum")

    @property
    def exact_minimum_at(self) -> "Exact | ComplexNumber | None":
        """A point where the value is `exact_minimum`."""
        return self._exact_at("minimum")

    @property
    def exact_maximum(self) -> "Exact | None":
        """The greatest value as a Fraction or a sympy number, if it was found exactly."""
        return self._exact("maximum")

    @property
    def exact_maximum_at(self) -> "Exact | ComplexNumber | None":
        """A point where the value is `exact_maximum`."""
        return self._exact_at("maximum")

    def _enclosure(self, name: str) -> Enclosure:
        if f"{name}.upper" in self._document:
            return cast(Enclosure, public(self._document.read(ValueBounds, name)))
        end = cast(Fraction, -math.inf if name == "minimum" else math.inf)
        return Infinite(end, end)

    def _is_sharp(self, name: str) -> bool:
        """Whether the enclosure is a single number, which then needs no claim of its own."""
        return f"{name}.upper" in self._document and not self._document.read(ValueBounds, name).radius

    def _exact(self, name: str) -> "Exact | None":
        path = f"{name}.upper" if self._is_sharp(name) else f"exact_{name}"
        return cast("Exact | None", public(self._document.read(Real | None, path)))

    def _exact_at(self, name: str) -> "Exact | ComplexNumber | None":
        if self._is_sharp(name):
            return cast("Fraction | ComplexNumber", getattr(self, f"{name}_at"))
        return cast("Exact | None", public(self._document.read(Real | None, f"exact_{name}_at")))

    def _data_rows(self) -> Iterator[Row]:
        if self.target is None:
            yield from super()._data_rows()
        else:
            yield "f =", spelt_out(self.target)

    def _title(self) -> str:
        if self.target is not None:
            return f"Range on {self._document.read(AnyRegion, 'on')}"
        if self._is_on_circle:
            return f"Range of the modulus on the unit circle, {self._degree()}"
        return f"Range on {self._document.read(AnyRegion, 'on')}, {self._degree()}"
