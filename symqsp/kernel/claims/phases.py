"""What a list of phases realises: a bound on its error, or an enclosure of it."""

from collections.abc import Iterator
from typing import Annotated

from flint import fmpq

from ..arithmetic.chebyshev import l1_norm
from ..arithmetic.circuits import CONVENTIONS, Wave, miss_of, window_of
from ..arithmetic.intervals import Enclosure
from ..arithmetic.numbers import abbreviate, downward, upward
from ..arithmetic.poly import Poly
from ..classes import Class
from ..errors import excerpt, require
from ..limits import working_bits
from ..records import Bits, Claim, Count, Document, Record
from ..wording import Wording
from .extremes import replay_extreme
from .membership import Verdict
from .signs import SignProof


class Setting(Claim):
    convention: str
    class_: Class

    def replay(self) -> None:
        realised = ("P", "Q") if self.convention == "zy" else ("qsp",)
        require(self.convention in CONVENTIONS, f"there is no convention {excerpt(self.convention)}")
        require(self.class_.name in realised, f"{self.convention} does not realise the class {self.class_}")


class Circuit(Record):
    phases: list[fmpq]
    polynomial: Poly
    bits: Annotated[Bits, "proof.bits"]
    guard: Annotated[Count | None, "proof.guard"] = None
    radius: Annotated[fmpq | None, "phase_radius"] = None

    @property
    def precision(self) -> int:
        return working_bits(self.bits + (64 if self.guard is None else self.guard))

    def version(self) -> int:
        return 1 if self.guard is None and self.radius is None else 2

    def leeway(self) -> fmpq:
        """How far a response can move if each phase moves by `radius`: the changes of unitary factors add."""
        require(bool(self.phases), "there must be at least one phase")
        require(self.radius is None or self.radius > 0, "phase_radius must be positive")
        return len(self.phases) * (self.radius or fmpq(0))

    def miss(self, convention: str) -> Wave:
        leeway = self.leeway()
        require(convention in CONVENTIONS, f"there is no convention {excerpt(convention)}")
        miss = miss_of(tuple(self.phases), convention, self.polynomial, self.precision)
        return miss._replace(slack=miss.slack + leeway)


class Reading(Record):
    """A convention, and a bound on the error of the phases in it."""

    convention: str
    error: fmpq

    def replay(self, circuit: Circuit) -> None:
        require(circuit.miss(self.convention).bound() <= self.error, "the phases are not proved that close")

    def sentence(self) -> str:
        closeness = f"within {upward(self.error)} of p on {window_of(self.convention)}"
        return f"in the convention {self.convention}, {CONVENTIONS[self.convention]} is {closeness}"


class Fit(Claim):
    reading: Annotated[Reading, ""]
    circuit: Annotated[Circuit, ""]

    @property
    def error(self) -> fmpq:
        return self.reading.error

    def replay(self) -> None:
        self.reading.replay(self.circuit)

    def wording(self) -> Wording:
        return [self.reading.sentence()]


def read_phases(document: Document) -> Iterator[Claim]:
    yield from map(document.read, (Setting, Verdict))
    if document.read(bool, "member"):
        yield document.read(Fit)


class Deviation(Claim):
    """`square` is near the squared modulus of the miss, and `maximum` is its extreme."""

    convention: str
    deviation: Enclosure
    error: fmpq
    at: fmpq
    circuit: Annotated[Circuit, ""]
    square: Annotated[Poly, "proof.square"]
    maximum: Annotated[Enclosure, "proof.maximum"]
    bound: Annotated[SignProof, "proof.bound"]

    def replay(self) -> None:
        miss, window = self.circuit.miss(self.convention), window_of(self.convention)
        require(self.square.span == window, "the square must be a Chebyshev series on the window")
        replay_extreme(self.square, window, 1, self.maximum, self.at, self.bound)
        square, slack = miss.square()
        slack += l1_norm(square - self.square.terms)
        lower, upper = self.deviation
        require(
            lower == 0 or (lower > 0 and lower**2 <= self.maximum.lower - slack), "the error may be smaller"
        )
        require(upper**2 >= self.maximum.upper + slack, "the error may be larger")
        require(self.error == upper, "error is not the upper end of deviation")

    def wording(self) -> Wording:
        distance = f"distance of {CONVENTIONS[self.convention]} from p on {window_of(self.convention)}"
        return [f"in the convention {self.convention}, the largest {distance} is in {self.deviation}"]


class Tolerance(Claim):
    proved: Annotated[Deviation, ""]
    tolerance: fmpq
    within_tolerance: bool

    def replay(self) -> None:
        lower, upper = self.proved.deviation
        follows = upper <= self.tolerance if self.within_tolerance else lower > self.tolerance
        require(follows, "the verdict on the tolerance does not follow")

    def wording(self) -> Wording:
        name, at = self.proved.convention, abbreviate(self.proved.at)
        entry = f"in the convention {name}, {CONVENTIONS[name]}"
        if self.within_tolerance:
            return [f"{entry} is within the tolerance {upward(self.tolerance)} of p on {window_of(name)}"]
        return [f"{entry} is further from p than the tolerance {downward(self.tolerance)} at x = {at}"]


class Alternatives(Claim):
    alternatives: list[Reading]
    circuit: Annotated[Circuit, ""]

    def replay(self) -> None:
        require(len(self.alternatives) < len(CONVENTIONS), "there are more alternatives than conventions")
        for reading in self.alternatives:
            reading.replay(self.circuit)

    def wording(self) -> Wording:
        return ["; ".join(reading.sentence() for reading in self.alternatives)]
