"""The results of `sos`, `phases` and `verify_phases`."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from types import MappingProxyType

from ..core.circuits import window_of
from ..core.document import Fields
from ..core.polynomial import Polynomial
from ..core.squares import NAMES
from .base import Claim, Result, enclosure, fraction, fractions, optional
from .display import Row, at_most, polynomial_row, shown, some_of
from .membership import Membership

_IDENTITIES = {
    "P": "p = c(sqrt x)^2 + d(sqrt x)^2 and 1 - p = a(sqrt(1 - x))^2 + b(sqrt(1 - x))^2",
    "Q": "p = x(1 - x)(c(sqrt x)^2 + d(sqrt x)^2) and 1 - p = a(sqrt x)^2 + b(sqrt x)^2",
}
_REALISED = {"zy": "|V10|^2", "wx": "Re U00", "wx-im": "Im U00", "wz": "U00", "reflection": "Re U00"}


def _squares(document: Fields, key: str) -> Mapping[str, Polynomial]:
    return MappingProxyType({name: document.fields(key).polynomial(name) for name in NAMES})


def _alternatives(document: Fields, key: str) -> Mapping[str, Fraction]:
    return MappingProxyType({fit.text("convention"): fraction(fit, "error") for fit in document.records(key)})


class Squares(Membership):
    """A member's a, b, c and d with their `residual`, or its exact `weighted_squares`."""

    squares = Claim(optional(_squares))
    residual = Claim(optional(fraction))

    def _rows(self) -> Iterator[Row]:
        yield from super()._rows()
        if self.squares is not None and self.residual is not None:
            yield from (polynomial_row(f, name) for name, f in self.squares.items())
            yield "proved", _IDENTITIES[self.class_]
            yield "", f"to within {at_most(self.residual)} on [0, 1]"


class Phases(Membership):
    """Phases that realise a member to within `error`. Both are None for a non-member."""

    convention = Claim(Fields.text)
    phases = Claim(optional(fractions))
    error = Claim(optional(fraction))

    def _title(self) -> str:
        if self.phases is None:
            return super()._title()
        return f"Phases for degree {self.polynomial.degree}, convention {self.convention}"

    def _rows(self) -> Iterator[Row]:
        yield from super()._rows()
        if self.phases is not None and self.error is not None:
            yield "phases", some_of(self.phases) + " (in full with --json or -o FILE)" * any(self.phases)
            realised, window = _REALISED[self.convention], window_of(self.convention)
            yield "proved", f"{realised} is within {at_most(self.error)} of p on {window}"


class Verification(Result):
    """The largest error of a list of phases. It is true exactly when that is within the tolerance.

    The error at the point `at` lies in `deviation` too. `alternatives` maps each convention that fits far
    better to a bound on its error.
    """

    convention = Claim(Fields.text)
    phases = Claim(fractions)
    deviation = Claim(enclosure)
    error = Claim(fraction)
    at = Claim(fraction)
    tolerance = Claim(fraction)
    within_tolerance = Claim(Fields.flag)
    alternatives = Claim(_alternatives)

    @property
    def refuted(self) -> bool:
        return not self.within_tolerance

    def _title(self) -> str:
        verdict = "realise p" if self.within_tolerance else "miss p"
        return f"The {len(self.phases)} phases {verdict} in the convention {self.convention}"

    def _rows(self) -> Iterator[Row]:
        yield polynomial_row(self.polynomial)
        realised, window = _REALISED[self.convention], window_of(self.convention)
        yield "proved", f"the largest distance of {realised} from p on {window} is in {self.deviation}"
        if self.within_tolerance:
            yield "proved", f"that is within the tolerance {shown(self.tolerance)}"
        else:
            yield "refuted", f"at x = {shown(self.at)} it is past the tolerance {shown(self.tolerance)}"
        for convention, error in self.alternatives.items():
            yield "proved", f"with --convention {convention} the error would be at most {at_most(error)}"
