"""The results of `sos`, `phases`, `response` and `verify_phases`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from types import MappingProxyType
from typing import TYPE_CHECKING, Generic, TypeVar, cast

from flint import fmpq

from ..kernel.arithmetic.circle import CirclePoly
from ..kernel.arithmetic.intervals import ValueBounds
from ..kernel.circuits import gqsp
from ..kernel.circuits.amendments import amendment_of
from ..kernel.circuits.hardware import HeldList, Unit
from ..kernel.circuits.parts import SplitCircuit
from ..kernel.circuits.phases import PhaseCircuit, Variant
from ..kernel.claims import circuits
from ..kernel.claims.squares import FourSquares
from ..kernel.conventions import ALL_CONVENTIONS
from ..kernel.documents import circuit_in
from ..kernel.errors import InputError
from ..kernel.exact.constants import Real, is_shown_zero
from ..kernel.exact.regions import AnyRegion
from ..kernel.proofs.bounds import Point
from ..numeric.constants import to_real
from ..numeric.rationals import to_float, to_fraction
from ..numeric.reals import approximant
from ..polynomial import ComplexNumber, ComplexPolynomial, Exact, Polynomial, unwrap, unwrap_complex, wrap
from .base import Enclosure, Key, P_co, Result, opened, public
from .display import IN_FULL, Row, polynomial_row, roughly, shown, some_of
from .membership import Membership

if TYPE_CHECKING:
    import numpy as np
    import typing_extensions
    from numpy.typing import NDArray

    from ..circuits.arrays import Consumed

    # What `to_numpy` returns: an array, or in qrisp-gqsp a tuple. Only type checkers need the default.
    A_co = typing_extensions.TypeVar("A_co", bound=Consumed, default=Consumed, covariant=True)
else:
    A_co = TypeVar("A_co", covariant=True)

_DOUBLE_PRECISION = 80  # bits; what is then rounded to a double is as good as exact
_IN_FULL = f" ({IN_FULL})"


def _squares(four: FourSquares) -> Mapping[str, Polynomial]:
    return MappingProxyType({name: wrap(f) for name, f in vars(four).items()})


class Squares(Membership[P_co]):
    """A member's a, b, c and d or its `complement`, with a `residual`; or its exact `weighted_squares`."""

    #: The four polynomials of Lemmas 1.4 and 1.5, under the names a, b, c and d.
    squares = Key[Mapping[str, Polynomial] | None](FourSquares, _squares)
    #: In gqsp, a polynomial Q with the powers of P, for which |P|^2 + |Q|^2 is nearly 1 on the unit circle.
    complement = Key[ComplexPolynomial | None](CirclePoly)
    #: Bounds how far the two identities are from holding on [0, 1], or in gqsp that sum from 1.
    residual = Key[Fraction | None](fmpq)

    def _data_rows(self) -> Iterator[Row]:
        yield from super()._data_rows()
        yield from (polynomial_row(unwrap(f), name) for name, f in (self.squares or {}).items())
        if self.complement is not None:
            yield polynomial_row(unwrap_complex(self.complement), "Q")


@dataclass(frozen=True)
class Angles:
    """The angles of generalised QSP in a `convention`, in radians, index 0 first."""

    theta: tuple[Exact, ...]
    phi: tuple[Exact, ...]
    lambda_: Exact
    convention: str

    def to_numpy(self) -> "Consumed":
        """The angles as doubles, as the convention's toolkit takes them.

        In gqsp that is an array of shape (3, d + 1), for `qml.GQSP`, and in classiq-gqsp one of shape
        (d + 1, 3). In qrisp-gqsp it is the tuple (theta, phi, lambda) of two arrays and a number.
        """
        from ..circuits.arrays import as_consumed

        theta, phi = list(map(to_real, self.theta)), list(map(to_real, self.phi))
        return as_consumed(gqsp.ExactAngles(theta, phi, to_real(self.lambda_)), self.convention)


def public_angles(given: gqsp.AnyAngles, convention: str) -> Angles:
    return Angles(public(given.theta), public(given.phi), public(given.lambda_), convention)


@dataclass(frozen=True)
class Part:
    """One of two lists, whose entries add up. A design with `bits` has `multiples` in place of `phases`."""

    phases: tuple[Fraction, ...] | None
    multiples: tuple[int, ...] | None = None
    bits: int | None = None
    _result: Result | None = field(default=None, compare=False, repr=False)

    def to_numpy(self) -> "NDArray[np.float64]":
        """The phases as doubles. Raises InputError for a design whose error needs more bits."""
        import numpy as np

        from ..exports.designs import require_doubles_suffice

        if self._result is not None:
            require_doubles_suffice(opened(self._result))
        if self.multiples is None or self.bits is None:
            return np.array(self.phases, dtype=float)
        unit = Unit(self.bits, _DOUBLE_PRECISION)
        return np.array(list(map(to_float, unit.times(list(map(fmpq, self.multiples))))))


def _part(held: HeldList, result: Result) -> Part:
    multiples = None if held.multiples is None else tuple(map(int, held.multiples))
    return Part(public(held.phases), multiples, opened(result).read(int | None, "bits"), result)


def _some_angles(angles: Sequence[Real]) -> str:
    return some_of(angles, lambda angle: roughly(to_fraction(approximant(angle, _DOUBLE_PRECISION))))


class WithAngles(Result, Generic[A_co]):
    """One list of `phases`; or two `parts`, even and then odd; or the `angles` of generalised QSP."""

    #: The name of the matrix product that the angles go into.
    convention = Key[str](str)
    #: The list in radians, if there is just one.
    phases = Key[tuple[Exact, ...] | None](list[Real])

    @property
    def angles(self) -> Angles | None:
        """The angles, in a convention of generalised QSP."""
        given = self._document.read(gqsp.ExactAngles | None, "angles")
        return given and public_angles(given, self.convention)

    @property
    def parts(self) -> tuple[Part, Part] | None:
        """The even and the odd list, if there are two."""
        lists = self._document.read(list[HeldList] | None, "parts")
        if lists is None:
            return None
        even, odd = (_part(each, self) for each in lists)
        return even, odd

    def to_numpy(self) -> A_co:
        """The angles as doubles, in the shape that the convention's toolkit takes: see `Angles.to_numpy`.

        Raises InputError for a design whose error needs more bits than doubles have.
        """
        from ..circuits.arrays import as_consumed
        from ..exports.designs import require_doubles_suffice

        circuit = circuit_in(self._document)
        if circuit is None:
            raise InputError("the polynomial is no member, so it has no angles")
        if isinstance(circuit, SplitCircuit):
            raise InputError("there are two lists; take to_numpy() of each of the result's parts")
        require_doubles_suffice(self._document)
        angles = circuit.phases if isinstance(circuit, PhaseCircuit) else circuit.angles
        return cast(A_co, as_consumed(angles, self.convention))

    def _count(self) -> str:
        circuit = circuit_in(self._document)
        if isinstance(circuit, gqsp.AngleCircuit):
            return f"{2 * len(circuit.angles.theta) + 1} angles"
        if isinstance(circuit, SplitCircuit):
            return " and ".join(str(len(part.phases)) for part in circuit.parts) + " phases"
        return f"{len(circuit.phases) if circuit else 0} phases"

    def _angle_rows(self) -> Iterator[Row]:
        circuit = circuit_in(self._document)
        if isinstance(circuit, gqsp.AngleCircuit):
            angles = circuit.angles
            yield from (("theta", _some_angles(angles.theta)), ("phi", _some_angles(angles.phi)))
            yield "lambda", _some_angles([angles.lambda_]) + _IN_FULL
        elif isinstance(circuit, SplitCircuit):
            even, odd = (_some_angles(part.phases) for part in circuit.parts)
            yield from (("even", even), ("odd", odd + _IN_FULL))
        elif circuit is not None:
            is_zero = all(map(is_shown_zero, circuit.phases))
            yield "phases", _some_angles(circuit.phases) + ("" if is_zero else _IN_FULL)


class Phases(Membership, WithAngles[A_co]):
    """Phases that realise a member to within `error`. Both are None for a non-member."""

    #: Bounds the distance of the circuit's entry from the polynomial.
    error = Key[Fraction | None](fmpq)

    def _title(self) -> str:
        if not self.member:
            return super()._title()
        name = "Angles" if self._is_on_circle else "Phases"
        return f"{name} for {self._degree()}, convention {self.convention}"

    def _data_rows(self) -> Iterator[Row]:
        yield from super()._data_rows()
        yield from self._angle_rows()


class Response(WithAngles):
    """The polynomial that a list of phases realises, to within `error`."""

    #: Bounds the distance of the circuit's entry from the polynomial.
    error = Key[Fraction](fmpq)

    def _title(self) -> str:
        return f"Response of {self._count()} in the convention {self.convention}"


@dataclass(frozen=True)
class Guess:
    """Read in this way, the phases realise `scale` times the target, to within the proved `error`.

    A phase may first be `appended` to the list. Or the target's coefficients may be read in the other order,
    if `reversed`, or in another `basis`.
    """

    convention: str
    entry: str
    unit: str
    layout: str
    scale: Fraction | ComplexNumber
    error: Fraction
    appended: Fraction | None = None
    reversed: bool = False
    basis: str | None = None


class ConventionNote(str):
    """The note that no convention was given. The title is then free to name the best reading."""


class Verification(WithAngles):
    """The largest error of a list of phases. It is true exactly when that is within the tolerance.

    Beside a `target`, the `polynomial` is what the phases realise.
    """

    #: Holds the largest error.
    deviation = Key[Enclosure](ValueBounds)
    #: The upper end of `deviation`.
    error = Key[Fraction](fmpq)
    #: A point whose error lies in `deviation`.
    at = Key[Fraction | ComplexNumber](fmpq | Point)
    #: The error that was allowed.
    tolerance = Key[Exact](Real)
    #: Whether the largest error is at most the `tolerance`.
    within_tolerance = Key[bool](bool)
    #: The function that the phases were compared with, unless that was the `polynomial`.
    target = Key[str | None](str)
    #: Where they were compared, unless that was with a polynomial on the convention's whole interval.
    intervals = Key[tuple[tuple[Exact, Exact], ...] | None](list[AnyRegion])

    @property
    def guesses(self) -> tuple[Guess, ...]:
        """Other ways to read the phases, in which they fit far better."""
        return tuple(map(_public_guess, self._guesses))

    @property
    def _guesses(self) -> list[circuits.OtherReading]:
        return self._document.read(list[circuits.OtherReading] | None, "guesses") or []

    @property
    def alternatives(self) -> Mapping[str, Fraction]:
        """Each convention that fits far better, with a bound on its error."""
        readings = self._document.read(list[circuits.Alternative] | None, "alternatives") or ()
        plain = [_public_guess(guess) for guess in self._guesses if _is_as_given(guess)]
        stored = {reading.convention: to_fraction(reading.error) for reading in readings}
        return MappingProxyType(stored | {guess.convention: guess.error for guess in plain})

    @property
    def refuted(self) -> bool:
        return not self.within_tolerance

    def _title(self) -> str:
        name = "P" if self._is_on_circle else "p"
        if self.target:
            name = "the target"
        is_open = any(isinstance(note, ConventionNote) for note in self.notes)
        if self.refuted and is_open and self.guesses:
            of_tools = [guess for guess in self._guesses if ALL_CONVENTIONS[guess.variant.convention].tool]
            best = min(of_tools or self._guesses, key=lambda guess: guess.error)
            return f"The {self._count()} miss {name}, but {_explained(best)}"
        verdict = "fit" if self.within_tolerance else "miss"
        return f"The {self._count()} {verdict} {name} in the convention {self.convention}"


def _public_guess(guess: circuits.OtherReading) -> Guess:
    variant, scale = guess.variant, guess.scale
    entry, unit = (variant.entry, variant.unit) if isinstance(variant, Variant) else ("own", "radians")
    if isinstance(scale, Point) and not scale.imag:
        scale = scale.real
    amended = amendment_of(variant)
    amendments = public(amended.appended), amended.reversed is not None, amended.basis
    error = to_fraction(guess.error)
    return Guess(variant.convention, entry, unit, variant.layout_, public(scale), error, *amendments)


def _is_as_given(guess: circuits.OtherReading) -> bool:
    """Whether it changes nothing but the convention."""
    variant = guess.variant
    is_plain = variant.is_plain if isinstance(variant, Variant) else variant.layout_ == "full"
    return is_plain and _public_guess(guess).scale == 1


def _explained(guess: circuits.OtherReading) -> str:
    variant, scale = guess.variant, _public_guess(guess).scale
    factor = shown(scale) if isinstance(scale, Fraction) else f"({scale})"
    what = {"0": "0", "1": "it", "-1": "minus it"}.get(factor, f"{factor} times it")
    if isinstance(variant, Variant):
        return f"come near {what} {variant}"
    reversal = ", once theta and phi are reversed" if variant.layout_ == "reversed" else ""
    return f"come near {what} in the convention {variant.convention}{reversal}"
