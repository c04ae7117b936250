"""The result of `step`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar, cast

from flint import fmpq

from ..kernel.arithmetic import intervals
from ..kernel.claims import interpolants
from ..kernel.exact.constants import Constant, Real
from ..numeric.rationals import to_fraction
from ..polynomial import Exact, Polynomial
from .base import Enclosure, Key, public
from .display import LONGEST_LIST, Row, roughly, shown, some_of
from .membership import Membership, Witness

_MaybeExact: TypeAlias = "Exact | None"

# The type of a step's error, which it has only if it has a gap. Only type checkers need the default.
if TYPE_CHECKING:
    import typing_extensions

    E_co = typing_extensions.TypeVar("E_co", bound=Fraction | None, default=Fraction | None, covariant=True)
else:
    E_co = TypeVar("E_co", covariant=True)

_TITLES = {"equiripple": "Equi-ripple step", "algorithm1": "Algorithm 1 step", "bernstein": "Bernstein step"}


@dataclass(frozen=True)
class Peak:
    """Where a local maximum of the probability form is, and how high."""

    x: Enclosure
    value: Enclosure


def _peaks(peaks: list[interpolants.PeakBox]) -> tuple[Peak, ...]:
    return tuple(Peak(public(peak.x), public(peak.value)) for peak in peaks)


class Step(Membership[Polynomial], Generic[E_co]):
    """A step polynomial. An attribute is None where the options asked for do not produce it.

    With a `radius`, the claims are about a true polynomial whose coefficients are that near to those listed.
    """

    #: One of equiripple, algorithm1 and bernstein; None for a step with given zeros.
    method = Key[str | None](str)
    #: Either probability, on [0, 1], or sign, on [-1, 1].
    form = Key[str](str)
    #: The degree of the step.
    degree = Key[int](int)
    #: Half the width of the gap around 1/2.
    eps = Key[_MaybeExact](Real)
    _error = Key[Fraction | None](fmpq, path="error")
    #: No member up to `best_possible_degree` has a smaller error.
    best_possible = Key[Fraction | None](fmpq)
    #: The highest degree that `best_possible` speaks for.
    best_possible_degree = Key[int | None](int)
    #: The error that was asked for.
    goal = Key[_MaybeExact](Real)
    #: No member of P of lower degree reaches the `goal`.
    least_degree = Key[int | None](int)
    #: The last double zero before 1/2, if it was given.
    last_zero = Key[_MaybeExact](Real)
    #: The double zeros below 1/2. They are estimates, unless the result has `peaks`.
    zeros = Key[tuple[Exact, ...] | None](list[Real])
    #: Holds the highest peak before the last zero.
    ripple = Key[Enclosure | None](intervals.ValueBounds)
    #: Holds the height of exactly level peaks, for that last zero.
    true_ripple = Key[Enclosure | None](intervals.ValueBounds)
    #: For given zeros, the peak before each of them.
    peaks = Key[tuple[Peak, ...] | None](list[interpolants.PeakBox], _peaks)
    #: Bounds the distance of each listed coefficient from the true one.
    radius = Key[Fraction | None](fmpq, path="polynomial.radius")

    @property
    def error(self) -> E_co:
        """Bounds the distance from the step outside the gap."""
        return cast(E_co, self._error)

    @property
    def witness(self) -> Witness | None:
        found: Witness | None = super().witness
        return found and replace(found, of_true_polynomial=self.radius is not None)

    def _title(self) -> str:
        title = f"{_TITLES.get(self.method or '', 'Lemma 3.3 step')} of degree {self.degree}"
        for key, label in (("eps", "eps ="), ("last_zero", "last zero")):
            if key in self._document:
                value = self._document.read(Real, key)
                title += f", {label} {value if isinstance(value, Constant) else shown(to_fraction(value))}"
        if self.form == "sign":
            title += ", in sign form"
        return title

    def _remark_rows(self) -> Iterator[Row]:
        peaks = self._document.read(list[interpolants.PeakBox] | None, "peaks") or []
        if 1 < len(peaks) <= LONGEST_LIST:
            yield from (("proved", peak.sentence()) for peak in peaks)
        if not peaks and self.zeros:
            of_form = " of the probability form" if self.form == "sign" else ""
            yield "estimate", f"design zeros{of_form} {some_of(self.zeros, roughly)}"
        estimates = self.estimates
        if estimates.get("asymptotic_error", 1) < Fraction(1, 2):  # the law needs degree * eps large
            yield "estimate", f"the asymptotic law gives {shown(estimates['asymptotic_error'])}"
        if "ripple_ratio" in estimates:
            yield "estimate", f"the highest peak is {shown(estimates['ripple_ratio'])} times the lowest"
