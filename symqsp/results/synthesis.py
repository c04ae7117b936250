"""The results of `sos`, `phases` and `verify_phases`."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from types import MappingProxyType

from flint import fmpq

from ..helpers.rationals import to_fraction
from ..kernel.arithmetic import intervals
from ..kernel.claims.phases import Reading
from ..kernel.claims.squares import FourSquares
from ..polynomial import Polynomial, unwrap, wrap
from .base import Enclosure, Key, Result
from .display import Row, polynomial_row, some_of
from .membership import Membership


def _squares(four: FourSquares) -> Mapping[str, Polynomial]:
    return MappingProxyType({name: wrap(f) for name, f in vars(four).items()})


def _alternatives(readings: list[Reading]) -> Mapping[str, Fraction]:
    return MappingProxyType({reading.convention: to_fraction(reading.error) for reading in readings})


class Squares(Membership):
    """A member's a, b, c and d with their `residual`, or its exact `weighted_squares`."""

    squares = Key[Mapping[str, Polynomial] | None](FourSquares, _squares)
    residual = Key[Fraction | None](fmpq)

    def _data_rows(self) -> Iterator[Row]:
        yield from super()._data_rows()
        yield from (polynomial_row(unwrap(f), name) for name, f in (self.squares or {}).items())


class Phases(Membership):
    """Phases that realise a member to within `error`. Both are None for a non-member."""

    convention = Key[str](str)
    phases = Key[tuple[Fraction, ...] | None](list[fmpq])
    error = Key[Fraction | None](fmpq)

    def _title(self) -> str:
        if self.phases is None:
            return super()._title()
        return f"Phases for degree {self.polynomial.degree}, convention {self.convention}"

    def _data_rows(self) -> Iterator[Row]:
        yield from super()._data_rows()
        if self.phases is not None:
            yield "phases", some_of(self.phases) + " (in full with --json or -o FILE)" * any(self.phases)


class Verification(Result):
    """The largest error of a list of phases. It is true exactly when that is within the tolerance.

    The error at the point `at` lies in `deviation` too. `alternatives` maps each convention that fits far
    better to a bound on its error.
    """

    convention = Key[str](str)
    phases = Key[tuple[Fraction, ...]](list[fmpq])
    deviation = Key[Enclosure](intervals.Enclosure)
    error = Key[Fraction](fmpq)
    at = Key[Fraction](fmpq)
    tolerance = Key[Fraction](fmpq)
    within_tolerance = Key[bool](bool)
    alternatives = Key[Mapping[str, Fraction]](list[Reading], _alternatives)

    @property
    def refuted(self) -> bool:
        return not self.within_tolerance

    def _title(self) -> str:
        verdict = "fit p" if self.within_tolerance else "miss p"
        return f"The {len(self.phases)} phases {verdict} in the convention {self.convention}"
