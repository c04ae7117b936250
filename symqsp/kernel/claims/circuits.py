"""What is claimed about a circuit, in every convention: how far its entry is from a polynomial or a target.

Each claim here says which keys of a document make a judgement `Entry`. `Tolerance` then concludes that the
distance is within a limit, or is not.
"""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic.intervals import ValueBounds
from ..arithmetic.numbers import abbreviate, downward, upward
from ..circuits.comparisons import AnyCircuit, AnyVariant, Comparison, Substitute, Wanted
from ..circuits.deviations import BySquare, DeviationProof
from ..circuits.phases import PhaseCircuit
from ..errors import require
from ..exact.constants import Constant, Real
from ..judgements import Cited, Entry, Lemma
from ..proofs.bounds import ModulusProof, Point
from ..records import Claim, Document, Judgement, Record
from ..wording import Wording
from .membership import Verdict
from .phases import Leeway, Rounded, Setting

_MOST_GUESSES = 8  # each costs a product, so the format limits their number
MOST_ALTERNATIVES = 4  # for the same reason


class Within(Claim):
    """The entry is within `error` of what is wanted. A target needs a polynomial `near` it."""

    comparison: Comparison
    error: fmpq
    near: Substitute | None = None
    is_guess: bool = False  # this changes only the wording

    def judgements(self) -> list[Judgement]:
        return [Entry(self.comparison, self.error, self.near)]

    def wording(self) -> Wording:
        comparison, error = self.comparison, upward(self.error)
        wanted, place = comparison.wanted_name(), comparison.place()
        if self.is_guess and isinstance(comparison.circuit, PhaseCircuit):  # lead with the way to read them
            return [
                f"{comparison.variant}, these phases realise ",
                *wanted,
                f" to within {error} on ",
                *place,
            ]
        return [f"{comparison.entry_name()} is within {error} of ", *wanted, " on ", *place]


class Fit(Claim):
    """The convention's own entry is within `error` of the document's polynomial.

    With a `proof`, the bound is from the residual's greatest modulus, and not from the sum of its
    coefficients. For the noise of rounded angles, that is smaller by about the root of their number.
    """

    NAME = "circuit_error"
    convention: str
    error: fmpq
    circuit: Annotated[AnyCircuit, ""]
    proof: Annotated[ModulusProof | None, "proof.error"] = None

    @property
    def comparison(self) -> Comparison:
        return Comparison.plain(self.circuit, self.convention)

    def judgements(self) -> list[Judgement]:
        return [Entry(self.comparison, self.error, self.proof)]

    def wording(self) -> Wording:
        return Within(self.comparison, self.error).wording()


class Realised(Fit):
    """Beside a target, the document's polynomial is the response, and its error has a key of its own."""

    NAME = ""
    error: Annotated[fmpq, "response_error"]


class Alternative(Record):
    convention: str
    error: fmpq


class Alternatives(Claim):
    """Fits of the same phases and polynomial in other conventions."""

    alternatives: list[Alternative]
    circuit: Annotated[PhaseCircuit, ""]

    def _fits(self) -> list[Fit]:
        return [Fit(other.convention, other.error, self.circuit) for other in self.alternatives]

    def check_keys(self) -> None:
        is_short = len(self.alternatives) <= MOST_ALTERNATIVES
        require(is_short, f"there are more than {MOST_ALTERNATIVES} alternatives")

    def judgements(self) -> list[Judgement]:
        return [judgement for fit in self._fits() for judgement in fit.judgements()]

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

    def check_keys(self) -> None:
        require(0 < len(self.guesses) <= _MOST_GUESSES, f"there must be from 1 to {_MOST_GUESSES} guesses")


class Deviation(Claim):
    """The largest distance of the convention's own entry lies in `deviation`, and so does that at `at`."""

    NAME = "circuit_error"
    convention: str
    wanted: Annotated[Wanted, ""]
    deviation: ValueBounds
    error: fmpq
    at: fmpq | Point
    circuit: Annotated[AnyCircuit, ""]
    proof: Annotated[DeviationProof, ""]

    @property
    def comparison(self) -> Comparison:
        return Comparison.plain(self.circuit, self.convention, self.wanted)

    def check_keys(self) -> None:
        require(self.deviation.lower >= 0, "a distance cannot be negative")
        require(self.error == self.deviation.upper, "error is not the upper end of deviation")

    def judgements(self) -> list[Judgement]:
        return [Entry(self.comparison, self.error, self.proof, self.deviation.lower, self.at)]

    def wording(self) -> Wording:
        comparison = self.comparison
        variant = comparison.variant
        opening = f"{variant.setting()}, the largest distance of {comparison.entry()} from "
        return [opening, *comparison.wanted_name(), " on ", *comparison.place(), f" is in {self.deviation}"]


class Tolerance(Claim):
    """The verdict that follows from a deviation, which is replayed as a claim of its own."""

    proved: Annotated[Deviation, ""]
    tolerance: Real
    within_tolerance: bool

    def judgements(self) -> list[Judgement]:
        return [Cited(Lemma.DEVIATION, self._follows)]

    def _follows(self) -> None:
        lower, upper = self.proved.deviation
        follows = upper <= self.tolerance if self.within_tolerance else lower > self.tolerance
        require(follows, "the verdict on the tolerance does not follow")

    @property
    def is_refutation(self) -> bool:
        return not self.within_tolerance

    def wording(self) -> Wording:
        comparison, at = self.proved.comparison, self.proved.at
        entry, wanted = comparison.entry_name(), comparison.wanted_name()
        safely = upward if self.within_tolerance else downward
        tolerance = self.tolerance if isinstance(self.tolerance, Constant) else safely(self.tolerance)
        if self.within_tolerance:
            opening = f"{entry} is within the tolerance {tolerance} of "
            return [opening, *wanted, " on ", *comparison.place()]
        point = f"z = {at}" if isinstance(at, Point) else f"{comparison.aim.variable} = {abbreviate(at)}"
        ending = f" than the tolerance {tolerance} at {point}"
        return [f"{entry} is further from ", *wanted, ending, *comparison.terms("there")]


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
