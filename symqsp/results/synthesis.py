"""The results of `sos`, `phases`, `response` and `verify_phases`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from types import MappingProxyType

from flint import fmpq

from ..helpers.rationals import to_fraction
from ..kernel.arithmetic.intervals import Enclosure as Bounds
from ..kernel.arithmetic.intervals import Interval
from ..kernel.claims import angles
from ..kernel.claims.phases import Reading
from ..kernel.claims.squares import FourSquares
from ..polynomial import Polynomial, unwrap, wrap
from .base import Enclosure, Key, Result
from .display import Row, polynomial_row, some_of
from .membership import Membership


def _squares(four: FourSquares) -> Mapping[str, Polynomial]:
    return MappingProxyType({name: wrap(f) for name, f in vars(four).items()})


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


class Response(Result):
    """The polynomial that a list of phases realises, to within `error`."""

    convention = Key[str](str)
    phases = Key[tuple[Fraction, ...]](list[fmpq])
    error = Key[Fraction](fmpq)

    def _title(self) -> str:
        return f"Response of {len(self.phases)} phases in the convention {self.convention}"


@dataclass(frozen=True)
class Guess:
    """Read in this way, the phases realise `scale` times the target, to within the proved `error`."""

    convention: str
    entry: str
    unit: str
    layout: str
    scale: Fraction
    error: Fraction


class Verification(Result):
    """The largest error of a list of phases. It is true exactly when that is within the tolerance.

    The error at the point `at` lies in `deviation` too. `alternatives` maps each convention that fits far
    better to a bound on its error, and `guesses` holds other readings that do. Beside a `target`, the
    `polynomial` is what the phases realise.
    """

    convention = Key[str](str)
    phases = Key[tuple[Fraction, ...]](list[fmpq])
    deviation = Key[Enclosure](Bounds)
    error = Key[Fraction](fmpq)
    at = Key[Fraction](fmpq)
    tolerance = Key[Fraction](fmpq)
    within_tolerance = Key[bool](bool)
    target = Key[str | None](str)
    intervals = Key[tuple[tuple[Fraction, Fraction], ...] | None](list[Interval])

    @property
    def guesses(self) -> tuple[Guess, ...]:
        return tuple(
            Guess(
                v.convention, v.entry, v.unit, v.layout_, to_fraction(guess.scale), to_fraction(guess.error)
            )
            for guess in self._document.read(list[angles.Guess] | None, "guesses") or ()
            for v in [guess.variant]
        )

    @property
    def alternatives(self) -> Mapping[str, Fraction]:
        readings = self._document.read(list[Reading] | None, "alternatives") or ()
        plain = [
            g
            for g in self.guesses
            if (g.entry, g.unit, g.layout, g.scale) == ("own", "radians", "full", Fraction(1))
        ]
        stored = {reading.convention: to_fraction(reading.error) for reading in readings}
        return MappingProxyType(stored | {guess.convention: guess.error for guess in plain})

    @property
    def refuted(self) -> bool:
        return not self.within_tolerance

    def _title(self) -> str:
        verdict = ("fit " if self.within_tolerance else "miss ") + ("the target" if self.target else "p")
        return f"The {len(self.phases)} phases {verdict} in the convention {self.convention}"
