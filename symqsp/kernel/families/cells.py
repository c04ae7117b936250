"""The line of one parameter, cut at its critical values into points and open intervals."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import count, groupby
from typing import NamedTuple

from ..arithmetic.numbers import power_of_two
from ..classes import PolynomialClass
from ..errors import require
from ..exact.constants import Real, rounded, sign
from ..exact.regions import AnyRegion, holds
from .parameters import FamilyPoly, substituted
from .projection import critical_values


class ValuePiece(NamedTuple):
    """An interval of values, or a single one. An end of None is infinite, and is open."""

    lower: Real | None
    upper: Real | None
    is_lower_open: bool
    is_upper_open: bool


class ParameterLine:
    """Cell 2k is the open interval below critical value k, and cell 2k + 1 is that value.

    A value is *admissible* if it lies in the region, the family is defined there, and each of the expressions
    `positive` is, taken in order. That does not change within a cell. Only a step has such expressions.
    """

    def __init__(
        self, family: FamilyPoly, class_: PolynomialClass, region: AnyRegion, positive: Sequence[Real]
    ) -> None:
        (self.name,), self._family, self._region, self._positive = family.names, family, region, positive
        critical = sorted([*critical_values(family, class_, positive), *region.ends()])
        self.critical = [value for k, value in enumerate(critical) if k == 0 or critical[k - 1] < value]
        self.cells = range(2 * len(self.critical) + 1)

    def ends(self, cell: int) -> tuple[Real | None, Real | None]:
        below, above = (cell - 1) // 2, cell // 2
        return self.critical[below] if cell else None, self.critical[above] if cell < self.cells[-1] else None

    def cell_of(self, value: Real) -> int:
        k = bisect_left(self.critical, value)
        return 2 * k + (k < len(self.critical) and self.critical[k] == value)

    def sample(self, cell: int) -> Real:
        """The value of a point, and a rational in an interval."""
        lower, upper = self.ends(cell)
        if cell % 2 and lower is not None:
            return lower
        for places in count(0, 8):  # the ends are distinct, so this parts them in the end
            a, b = (None if end is None else rounded([end], places)[0] for end in (lower, upper))
            if a is None or b is None or b - a > 3:
                break
        steps = (0 if b is None else b - 2) if a is None else a + 2
        return steps * power_of_two(-places)

    def is_admissible(self, cell: int) -> bool:
        value = self.sample(cell)
        values = {self.name: value}
        is_positive = all(sign(substituted(each, values)) > 0 for each in self._positive)
        if not (is_positive and holds(self._region, value)):
            return False
        is_defined = self._family.is_defined_at(values)
        require(is_defined or not self._positive, "the step is undefined where its zeros are in order")
        return is_defined

    def members(self, is_member: Callable[[int], bool], is_closed: bool) -> list[bool]:
        """For each cell, whether its values are admissible and give members. `is_member` decides one.

        If the class `is_closed`, a limit of members is one, so a point beside such an interval is not asked.
        """
        found = dict.fromkeys(self.cells, False)
        for cell in (*self.cells[::2], *self.cells[1::2]):
            is_limit = cell % 2 == 1 and is_closed and (found[cell - 1] or found[cell + 1])
            found[cell] = self.is_admissible(cell) and (is_limit or is_member(cell))
        return list(found.values())

    def pieces(self, members: Sequence[bool]) -> list[ValuePiece]:
        """The largest intervals that these cells make up, in order."""
        runs = (list(run) for is_in, run in groupby(self.cells, members.__getitem__) if is_in)
        return [
            ValuePiece(self.ends(run[0])[0], self.ends(run[-1])[1], run[0] % 2 == 0, run[-1] % 2 == 0)
            for run in runs
        ]
