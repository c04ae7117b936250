"""What is claimed about a circuit, in every convention: how far its entry is from a polynomial or a target.

`Within` bounds that distance. `Deviation` encloses its largest value, and `Tolerance` concludes that it is
within a limit, or is not. `Fit`, `Alternatives` and `OtherReading` say which keys of a document make a
`Within`. A new kind of document does the same: it reads a `Comparison` and a `Substitute`, and
yields a `Within`.
"""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.circuits import window_of
from ..arithmetic.intervals import ValueBounds
from ..arithmetic.numbers import abbreviate, downward, upward
from ..arithmetic.poly import Poly
from ..errors import Refusal, require
from ..records import Claim, Document, Record
from ..wording import Wording
from .bounds import ModulusProof, Point
from .comparisons import AnyCircuit, AnyVariant, Comparison, Substitute, Wanted
from .extremes import replay_extreme
from .membership import Verdict
from .phases import Circuit, Rounded, Setting
from .signs import SignProof

_MOST_GUESSES = 8  # each costs a product, so the format limits their number
MOST_ALTERNATIVES = 4  # for the same reason


class Within(Claim):
    """The entry is within `error` of what is wanted. A target needs a polynomial `near` it."""

    comparison: Comparison
    error: fmpq
    near: Substitute | None = None
    is_guess: bool = False  # this changes only the wording

    def replay(self) -> None:
        require(self.comparison.upper_bound(self.near) <= self.error, "the entry is not proved that close")

    def wording(self) -> Wording:
        comparison, error = self.comparison, upward(self.error)
        wanted, place = comparison.wanted_name(), comparison.place()
        if self.is_guess and isinstance(comparison.circuit, Circuit):  # lead with the way to read the phases
            return [
                f"{comparison.variant}, these phases realise ",
                *wanted,
                f" to within {error} on ",
                *place,
            ]
        return [f"{comparison.entry_name()} is within {error} of ", *wanted, " on ", *place]


class Fit(Claim):
    """The convention's own entry is within `error` of the document's polynomial."""

    convention: str
    error: fmpq
    circuit: Annotated[AnyCircuit, ""]

    def _within(self) -> Within:
        return Within(Comparison.plain(self.circuit, self.convention), self.error)

    def replay(self) -> None:
        self._within().replay()

    def wording(self) -> Wording:
        return self._within().wording()


class Realised(Fit):
    """Beside a target, the document's polynomial is the response, and its error has a key of its own."""

    error: Annotated[fmpq, "response_error"]


class Alternative(Record):
    convention: str
    error: fmpq


class Alternatives(Claim):
    """Fits of the same phases and polynomial in other conventions."""

    alternatives: list[Alternative]
    circuit: Annotated[Circuit, ""]

    def _fits(self) -> list[Fit]:
        return [Fit(other.convention, other.error, self.circuit) for other in self.alternatives]

    def replay(self) -> None:
        require(
            len(self.alternatives) <= MOST_ALTERNATIVES,
            f"there are more than {MOST_ALTERNATIVES} alternatives",
        )
        for fit in self._fits():
            fit.replay()

    def wording(self) -> Wording:
        return ["; ".join(fit.sentence() for fit in self._fits())]


class OtherReading(Record):
    """Another way to read the circuit, in which it realises a multiple of what is wanted."""

    variant: Annotated[AnyVariant, ""]
    scale: fmpq | Point
    error: fmpq
    near: Substitute | None = None


class Guesses(Claim):
    """The list alone. Each of its entries is replayed as a `Within`."""

    guesses: list[OtherReading]

    def replay(self) -> None:
        require(0 < len(self.guesses) <= _MOST_GUESSES, f"there must be from 1 to {_MOST_GUESSES} guesses")


class BySquare(Record):
    """On a whole window: `square` is near the residual's squared modulus, and `maximum` is its extreme."""

    square: Annotated[Poly, "proof.square"]
    maximum: Annotated[ValueBounds, "proof.maximum"]
    bound: Annotated[SignProof, "proof.bound"]

    def replay(self, comparison: Comparison, deviation: ValueBounds, at: fmpq | Point) -> None:
        require(comparison.wanted.is_polynomial_everywhere, "a target needs intervals")
        residual, window = comparison.on_window(), window_of(comparison.variant.convention)
        require(self.square.span == window, "the square must be a Chebyshev series on the window")
        replay_extreme(self.square, window, 1, self.maximum, at, self.bound)
        square, slack = residual.square()
        slack += l1_norm(square - self.square.terms)
        lower, upper = deviation
        require(lower == 0 or lower**2 <= self.maximum.lower - slack, "the error may be smaller")
        require(upper**2 >= self.maximum.upper + slack, "the error may be larger")


class ByModulus(Record):
    """On the unit circle: `maximum` holds the greatest modulus of the residual's polynomial."""

    MARK = "angles"
    maximum: Annotated[ValueBounds, "proof.maximum"]
    bound: Annotated[ModulusProof, "proof.bound"]

    def replay(self, comparison: Comparison, deviation: ValueBounds, at: fmpq | Point) -> None:
        residual, slack = comparison.on_circle()
        replay_extreme(residual, None, 1, self.maximum, at, self.bound)
        require(deviation.lower <= max(self.maximum.lower - slack, fmpq(0)), "the error may be smaller")
        require(deviation.upper >= self.maximum.upper + slack, "the error may be larger")


class ByTriangle(Record):
    """On intervals: from above through a polynomial near the target, and from below by one value."""

    MARK = "intervals"
    near: Annotated[Substitute, "proof.near"]

    def replay(self, comparison: Comparison, deviation: ValueBounds, at: fmpq | Point) -> None:
        bound = comparison.upper_bound(self.near)
        reached = comparison.lower_bound_at(_real_point(at))
        require(deviation.lower <= reached, "the error may be smaller")
        require(deviation.upper >= bound, "the error may be larger")


def _real_point(at: fmpq | Point) -> fmpq:
    if isinstance(at, Point):
        raise Refusal("at must be a number")
    return at


class Deviation(Claim):
    """The largest distance of the convention's own entry lies in `deviation`, and so does that at `at`."""

    convention: str
    wanted: Annotated[Wanted, ""]
    deviation: ValueBounds
    error: fmpq
    at: fmpq | Point
    circuit: Annotated[AnyCircuit, ""]
    proof: Annotated[ByModulus | ByTriangle | BySquare, ""]

    @property
    def comparison(self) -> Comparison:
        return Comparison.plain(self.circuit, self.convention, self.wanted)

    def replay(self) -> None:
        require(self.deviation.lower >= 0, "a distance cannot be negative")
        self.proof.replay(self.comparison, self.deviation, self.at)
        require(self.error == self.deviation.upper, "error is not the upper end of deviation")

    def wording(self) -> Wording:
        comparison = self.comparison
        variant = comparison.variant
        opening = f"{variant.setting()}, the largest distance of {comparison.entry()} from "
        return [opening, *comparison.wanted_name(), " on ", *comparison.place(), f" is in {self.deviation}"]


class Tolerance(Claim):
    """The verdict that follows from a deviation, which is replayed as a claim of its own."""

    proved: Annotated[Deviation, ""]
    tolerance: fmpq
    within_tolerance: bool

    def replay(self) -> None:
        lower, upper = self.proved.deviation
        follows = upper <= self.tolerance if self.within_tolerance else lower > self.tolerance
        require(follows, "the verdict on the tolerance does not follow")

    @property
    def is_refutation(self) -> bool:
        return not self.within_tolerance

    def wording(self) -> Wording:
        comparison, at = self.proved.comparison, self.proved.at
        entry, wanted = comparison.entry_name(), comparison.wanted_name()
        if self.within_tolerance:
            opening = f"{entry} is within the tolerance {upward(self.tolerance)} of "
            return [opening, *wanted, " on ", *comparison.place()]
        point = f"z = {at}" if isinstance(at, Point) else f"x = {abbreviate(at)}"
        ending = f" than the tolerance {downward(self.tolerance)} at {point}"
        return [f"{entry} is further from ", *wanted, ending, *comparison.terms("there")]


class Leeway(Claim):
    """Every replay has allowed for it: see `Circuit.leeway` and `AngleCircuit.leeway`."""

    phase_radius: fmpq

    def replay(self) -> None:
        pass

    def wording(self) -> Wording:
        return [
            f"all this holds for any phases within {downward(self.phase_radius)} of those in the document"
        ]


def _read_leeway(document: Document) -> Iterator[Claim]:
    if "phase_radius" in document:
        yield document.read(Leeway)


def read_phases(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (Setting, Verdict))
    if document.read(bool, "member"):
        require(("parts" in document) == ("split" in document), "split and parts go together")
        yield document.read(Fit)
        yield from _read_leeway(document)


def read_response(document: Document) -> Iterator[Claim]:
    yield document.read(Fit)
    yield from _read_leeway(document)


def read_verification(document: Document) -> Iterator[Claim]:
    if "target" in document:
        require("intervals" in document, "a target needs intervals")
        yield document.read(Realised)
    deviation: Deviation = document.read(Deviation)
    yield deviation
    yield document.read(Tolerance)
    if isinstance(deviation.proof, BySquare):
        yield document.read(Alternatives)
    if "guesses" in document:
        listed: Guesses = document.read(Guesses)
        yield listed
        for guess in listed.guesses:
            comparison = Comparison(deviation.circuit, guess.variant, deviation.wanted, guess.scale)
            yield Within(comparison, guess.error, guess.near, is_guess=True)
    if "rounding" in document:
        yield document.read(Rounded)
    yield from _read_leeway(document)
