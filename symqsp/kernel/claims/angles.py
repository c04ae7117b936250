"""Anyone's phases against any target, and the other readings of them that would fit."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Literal

from flint import acb, arb, ctx, fmpq

from ..arithmetic import balls
from ..arithmetic.chebyshev import to_palindrome
from ..arithmetic.circuits import CONVENTIONS, Wave, response_of, window_of
from ..arithmetic.intervals import Enclosure, Interval
from ..arithmetic.numbers import abbreviate, downward, floor_log10, power_of_ten, upward
from ..arithmetic.poly import Poly
from ..arithmetic.values import on_circle
from ..errors import excerpt, require
from ..limits import working_bits
from ..records import Claim, Document, Record
from ..targets.expressions import spelt_out
from ..wording import Expression, Proviso, Wording
from .approximations import Aim, ErrorBound, ErrorProof
from .phases import Alternatives, Circuit, Deviation, Fit, Reading, Tolerance

_UNITS = {"radians": "", "halved": "halved", "doubled": "doubled", "degrees": "read as degrees"}
_ENTRIES = {"imaginary": "Im U00", "probability": "|U00|^2"}


class Variant(Record):
    """A way to read a list of phases."""

    convention: str
    entry: Literal["own", "imaginary", "probability"] = "own"
    unit: Literal["radians", "halved", "doubled", "degrees"] = "radians"
    layout_: Literal["full", "reduced-even", "reduced-odd"] = "full"

    def response(self, circuit: Circuit) -> Wave:
        """`moved` bounds the total distance from the phases meant, and so the change in the response."""
        require(self.convention in CONVENTIONS, f"there is no convention {excerpt(self.convention)}")
        phases, moved = circuit.phases, circuit.leeway()
        with ctx.workprec(circuit.precision):
            pi = balls.enclosure(arb.pi())
        if self.layout_ != "full":
            centre = [phases[0]] * 2 if self.layout_ == "reduced-odd" else [2 * phases[0]]
            phases, moved = [*phases[:0:-1], *centre, *phases[1:]], 2 * moved
        if self.unit == "degrees":
            moved += pi.radius * sum(map(abs, phases))
        if self.unit != "radians":  # no factor is above 2
            factor = {"halved": fmpq(1, 2), "doubled": fmpq(2), "degrees": pi.centre / 180}[self.unit]
            phases, moved = [phase * factor for phase in phases], 2 * moved

        def wave(quarter_turns: int) -> Wave:
            """Taking pi/2 from the first phase divides U00 by i."""
            turned = (phases[0] - quarter_turns * pi.centre / 2, *phases[1:])
            found = response_of(turned, self.convention, circuit.precision)
            return found._replace(slack=found.slack + moved + quarter_turns * pi.radius)

        if self.entry == "own":
            return wave(0)
        require(self.convention in ("wx", "reflection"), "only wx and reflection have other entries")
        if self.entry == "imaginary":
            return wave(1)
        (a, a_slack), (b, b_slack) = wave(0).square(), wave(1).square()
        return Wave(to_palindrome(a + b), max((a + b).degree(), 0), a_slack + b_slack)

    def __str__(self) -> str:
        parity = self.layout_.removeprefix("reduced-")
        reduced = f"mirrored as reduced phases of {parity} degree" * (self.layout_ != "full")
        changes = " and ".join(filter(None, (reduced, _UNITS[self.unit])))
        entry = _ENTRIES.get(self.entry, CONVENTIONS[self.convention])
        return f"as {entry} in the convention {self.convention}" + (changes and f", once {changes}")


class Near(Record):
    """A polynomial, by default the document's, and a proof that it is within `error` of a function."""

    polynomial: Poly | None
    error: fmpq
    proof: ErrorProof | None


class Wanted(Record):
    """The expression `target`, or else the document's polynomial; on `intervals`, or else on the window."""

    target: str | None
    intervals: list[Interval] | None
    defined: bool | None
    limits_at: list[fmpq] | None

    @cached_property
    def aim(self) -> Aim:
        """What is left to compare with, once `miss` has taken a polynomial away."""
        if self.target is None:
            require(self.defined is None and self.limits_at is None, "defined and limits_at need a target")
            return Aim("0", None, self.intervals or [], True)
        require(bool(self.intervals) and self.defined is not None, "a target needs intervals and defined")
        return Aim(self.target, None, self.intervals or [], bool(self.defined), self.limits_at)

    def miss(self, circuit: Circuit, variant: Variant, scale: fmpq) -> Wave:
        wave, window = variant.response(circuit), window_of(variant.convention)
        require(all(map(window.covers, self.aim.intervals)), f"the intervals must lie within {window}")
        return wave.less(circuit.polynomial.on(window) * scale) if self.target is None else wave

    def bound(self, circuit: Circuit, variant: Variant, scale: fmpq, near: Near | None) -> fmpq:
        """At least the distance from `scale` times what is wanted, by the triangle inequality."""
        miss = self.miss(circuit, variant, scale)
        if near is None:
            require(self.target is None, "the distance from a target needs a proof")
            return miss.bound()
        q = circuit.polynomial if near.polynomial is None else near.polynomial
        require(bool(self.intervals), "a proof by segments needs intervals")
        ErrorBound(self.aim, near.error, q, near.proof).replay()
        return miss.less(q.on(window_of(variant.convention)) * scale).bound() + abs(scale) * near.error

    def distance_at(self, circuit: Circuit, convention: str, x: fmpq) -> fmpq:
        """At most the distance at x."""
        require(any(part.holds(x) for part in self.aim.intervals), "the point is off the intervals")
        miss, t = self.miss(circuit, Variant(convention), fmpq(1)), window_of(convention).local(x)
        with ctx.workprec(working_bits(bits := circuit.precision + 128 + 2 * x.height_bits())):
            turn = acb(t, arb(1 - t * t).sqrt()) ** -miss.reach
            distance = abs(on_circle(Poly(miss.terms), t, None, bits) * turn - self.aim.functions[0](arb(x)))
            return max(balls.lower(distance) - miss.slack, fmpq(0))

    def name(self, scale: fmpq | int = 1) -> Wording:
        name = "p" if self.target is None else Expression(spelt_out(self.target))
        if scale in (0, 1):
            return [name if scale else "0"]
        factor = "-" if scale == -1 else f"{abbreviate(fmpq(scale))} times "
        is_sum = "+" in name or "-" in name
        return [factor, "(", name, ")"] if is_sum else [factor, name]

    def place(self, convention: str) -> Wording:
        intervals = " and ".join(map(str, self.intervals or [window_of(convention)]))
        return [intervals, self.aim.reading(), *self.proviso("throughout")]

    def proviso(self, where: str) -> Wording:
        return [] if self.aim.defined else [Proviso(f"the target is defined {where}")]

    def version(self) -> int:
        return 2


class DeviationOn(Claim):
    convention: str
    wanted: Annotated[Wanted, ""]
    deviation: Enclosure
    error: fmpq
    at: fmpq
    circuit: Annotated[Circuit, ""]
    near: Annotated[Near, "proof.near"]

    def replay(self) -> None:
        bound = self.wanted.bound(self.circuit, Variant(self.convention), fmpq(1), self.near)
        reached = self.wanted.distance_at(self.circuit, self.convention, self.at)
        require(0 <= self.deviation.lower <= reached, "the error may be smaller")
        require(self.deviation.upper >= bound, "the error may be larger")
        require(self.error == self.deviation.upper, "error is not the upper end of deviation")

    def wording(self) -> Wording:
        name, wanted = self.convention, self.wanted
        opening = f"in the convention {name}, the largest distance of {CONVENTIONS[name]} from "
        return [opening, *wanted.name(), " on ", *wanted.place(name), f" is in {self.deviation}"]


class ToleranceOn(Tolerance):
    proved: Annotated[DeviationOn, ""]  # type: ignore[assignment]

    def wording(self) -> Wording:
        name, wanted = self.proved.convention, self.proved.wanted
        entry = f"in the convention {name}, {CONVENTIONS[name]}"
        if self.within_tolerance:
            opening = f"{entry} is within the tolerance {upward(self.tolerance)} of "
            return [opening, *wanted.name(), " on ", *wanted.place(name)]
        ending = f" than the tolerance {downward(self.tolerance)} at x = {abbreviate(self.proved.at)}"
        return [
            f"{entry} is further from ",
            *wanted.name(),
            ending,
            wanted.aim.reading(),
            *wanted.proviso("there"),
        ]


class Realised(Claim):
    """Beside a target, the document's polynomial is the response."""

    convention: str
    response_error: fmpq
    circuit: Annotated[Circuit, ""]

    def replay(self) -> None:
        Reading(self.convention, self.response_error).replay(self.circuit)

    def wording(self) -> Wording:
        return [Reading(self.convention, self.response_error).sentence()]


class Guess(Record):
    variant: Annotated[Variant, ""]
    scale: fmpq
    error: fmpq
    near: Near | None


class Guessed(Claim):
    """One entry of `guesses`, with what it speaks of."""

    guess: Guess
    wanted: Wanted
    circuit: Circuit

    def replay(self) -> None:
        guess = self.guess
        bound = self.wanted.bound(self.circuit, guess.variant, guess.scale, guess.near)
        require(bound <= guess.error, "a guess is not proved that close")

    def wording(self) -> Wording:
        guess, wanted = self.guess, self.wanted
        realised = [f"{guess.variant}, these phases realise ", *wanted.name(guess.scale)]
        return [*realised, f" to within {upward(guess.error)} on ", *wanted.place(guess.variant.convention)]


class Guesses(Claim):
    guesses: list[Guess]

    def replay(self) -> None:
        """Each is replayed as a `Guessed`."""
        require(0 < len(self.guesses) <= 8, "there must be from 1 to 8 guesses")


class Rounding(Record):
    kept: Literal["decimal places", "significant digits"]
    count: Annotated[int, range(1, 1000)]
    error: fmpq

    def last_places(self, phases: list[fmpq]) -> list[fmpq]:
        if self.kept == "decimal places":
            return [power_of_ten(-self.count)] * len(phases)
        return [power_of_ten(floor_log10(abs(c)) + 1 - self.count) if c else c for c in phases]


class Rounded(Claim):
    rounding: Rounding
    circuit: Annotated[Circuit, ""]

    def replay(self) -> None:
        phases, units = self.circuit.phases, self.rounding.last_places(self.circuit.phases)
        is_short = all(not c or (c / unit).q == 1 for c, unit in zip(phases, units, strict=True))
        require(is_short and self.circuit.radius is None, "the phases have more digits")
        require(sum(units) <= 2 * self.rounding.error, "rounding may cost more")

    def wording(self) -> Wording:
        digits, cost = f"{self.rounding.count} {self.rounding.kept}", upward(self.rounding.error)
        return [
            f"the phases have at most {digits}, and rounding to so few moves their entry by at most {cost}"
        ]

    def version(self) -> int:
        return 2


class Leeway(Claim):
    """Every replay has allowed for it: see `Circuit.leeway`."""

    phase_radius: fmpq

    def replay(self) -> None:
        pass

    def wording(self) -> Wording:
        return [
            f"all this holds for any phases within {downward(self.phase_radius)} of those in the document"
        ]


class Response(Fit):
    def version(self) -> int:
        return 2


def read_response(document: Document) -> Iterator[Claim]:
    yield from map(document.read, [Response, *[Leeway] * ("phase_radius" in document)])


def read_verification(document: Document) -> Iterator[Claim]:
    if "intervals" in document:
        yield from map(document.read, [*[Realised] * ("target" in document), DeviationOn, ToleranceOn])
    else:
        require("target" not in document, "a target needs intervals")
        yield from map(document.read, (Deviation, Tolerance, Alternatives))
    if "guesses" in document:
        yield (listed := document.read(Guesses))
        yield from (Guessed(guess, document.read(Wanted), document.read(Circuit)) for guess in listed.guesses)
    optional = {"rounding": Rounded, "phase_radius": Leeway}
    yield from (document.read(claim) for key, claim in optional.items() if key in document)
