"""The theorem about a circuit itself: the entry of its product of matrices is near the target.

Coq multiplies the phases out, and finds a given series within a tiny distance of the entry. That series then
stands in for the entry, as p does in an approximation.
"""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from ...circuits.response import realising
from ...kernel.arithmetic.circuits import window_of
from ...kernel.arithmetic.numbers import floor_log10, log2
from ...kernel.circuits.comparisons import AnyCircuit
from ...kernel.circuits.hardware import HeldPhases, Unit
from ...kernel.circuits.parts import PART_NAMES, SplitCircuit
from ...kernel.circuits.phases import PhaseCircuit
from ...kernel.circuits.roundings import rational_angles
from ...kernel.conventions import PHASE_CONVENTIONS, PhaseConvention, Signal
from ...kernel.exact.constants import Constant, Real
from ...kernel.limits import within
from ...numeric.polynomials import local_variable
from .errors import CoqTarget, Difference, Subject, bits_for, bounded, by_triangles, p_on, rounding_for
from .facts import Facts
from .models import Precision, constant_text, precisions
from .targets import NotCovered, Term, spelling, term_of
from .terms import formula, membership, series
from .theorems import Theorem, all_of

# Each signal's product in matrices.v, and the start of the name of its lemma in circuits.v.
_PRODUCTS: dict[Signal, tuple[str, str]] = {
    "W": ("interleaved (signal_W x)", "W"),
    "R": ("interleaved (signal_R x)", "R"),
    "-iR": ("interleaved (signal_minus_iR x)", "minus_iR"),
    "D": ("interleaved (signal_D x)", "D"),
    "D and its inverse": ("alternating (signal_D x) (signal_D_inverse x)", "D_and_inverse"),
    "S": ("interleaved (signal_S x)", "S"),
}
# What is read from the product, and the end of that name.
_READINGS = {
    "real": ("Re (U00", "real"),
    "complex": ("Re (U00", "real"),
    "imaginary": ("Im (U00", "imaginary"),
    "probability": ("squared_modulus (U10", "probability"),
}


class Lists(NamedTuple):
    """A circuit's one list, or its even and its odd one. With `bits`, they hold multiples of 2 pi/2^bits."""

    lists: list[Sequence[Real]]
    bits: int | None = None

    @classmethod
    def of(cls, circuit: AnyCircuit | HeldPhases) -> "Lists":
        if isinstance(circuit, HeldPhases):
            held = circuit.parts or [circuit.whole]
            return cls([each.phases or each.multiples or [] for each in held], circuit.bits)
        if isinstance(circuit, SplitCircuit):
            return cls([part.phases for part in circuit.parts])
        assert isinstance(circuit, PhaseCircuit)
        return cls([circuit.phases])

    @property
    def names(self) -> list[str]:
        return ["phases"] if len(self.lists) == 1 else [f"{name}_phases" for name in PART_NAMES]


def entry_definition(convention: PhaseConvention) -> str:
    rotation = "exp_iX" if convention.is_about_x else "exp_iZ"
    rotations = f"map {rotation} angles"
    if convention.lists_gates:
        rotations = f"map (fun a => {rotation} (- a / 2)) (rev angles)"
    product, reading = _PRODUCTS[convention.signal][0], _READINGS[convention.part][0]
    return f"Definition entry (angles : list R) (x : R) : R :=\n  {reading} ({product} ({rotations})))."


def _listed(items: list[str]) -> str:
    """Lines break only between items."""
    joined = "; ".join(item.replace(" ", "\0") for item in items)
    wrapped = textwrap.fill(
        joined, 110, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
    return "[" + wrapped.replace("\0", " ") + "]"


class _Phase(NamedTuple):
    """As a real number, and as the term that denotes it."""

    number: str
    term: str


def _rational(c: fmpq) -> _Phase:
    return _Phase(str(c), f"Int ({c})" if c.q == 1 else f"Ratio ({c.p}) {c.q}")


def _multiple(k: fmpq, bits: int) -> _Phase:
    revolution = 2**bits
    return _Phase(f"2 * PI * ({k}/{revolution})", f"Times (Times (Int 2) Pi) (Ratio ({k}) {revolution})")


def _constant(phase: Constant, precision: Precision) -> _Phase | None:
    """None if the checker has no model of it."""
    try:
        term = term_of(phase.node)
        return _Phase(spelling(term), constant_text(term, precision))
    except NotCovered:
        return None


class _Entry:
    """One list, with a series that is within `tolerance` of its entry. `notes` name any rounded phases."""

    def __init__(
        self, name: str, given: Sequence[Real], bits: int | None, convention: str, tolerance: fmpq
    ) -> None:
        self.name, self._convention, self._tolerance = name, convention, tolerance
        within("coq", len(given) - 1, "the degree of a proof in Coq")
        needed = bits_for(tolerance, len(given) + 1, fmpq(1))
        rationals, _ = rational_angles(given, needed)
        phases = rationals if bits is None else Unit(bits, needed).times(rationals)
        # Doubling an angle back up loses as many bits as the angle has, a few times over.
        self._precision = next(precisions([Term("Cos")], needed + 4 * max(log2(max(map(abs, phases))), 0)))
        self.series = realising(phases, None, convention, 2 - floor_log10(tolerance)).polynomial
        spelt = [_rational(c) if bits is None else _multiple(c, bits) for c in rationals]
        rounded = 0
        for k, phase in enumerate(given):
            if isinstance(phase, Constant):
                exact = _constant(phase, self._precision)
                spelt[k] = exact or spelt[k]
                rounded += exact is None
        self.numbers = _listed([phase.number for phase in spelt])
        self._terms = _listed([phase.term for phase in spelt])
        note = f"the theorem has {rounded} of the irrational phases rounded, each by at most 2^-{needed}"
        self.notes = (note,) if rounded else ()

    def lemma(self, facts: Facts, response: str) -> str:
        """That the entry is near `response`, which is the name of the series."""
        row, window = PHASE_CONVENTIONS[self._convention], window_of(self._convention)
        precision = facts.define("precision", str(self._precision))
        terms = facts.define("angles", self._terms)
        lemma = f"{_PRODUCTS[row.signal][1]}_{_READINGS[row.part][1]}"
        angles = f"(Circuits.of_gates {terms})" if row.lists_gates else terms
        distance = f"{self._tolerance.p} {self._tolerance.q}"
        arguments = f"{precision} Circuits.{lemma}_moves {angles} {response} {distance}"
        check = facts.computed(f"Circuits.entry_is_near {arguments}")
        local = "(2 * x - 1)" if row.is_probability else "x"
        return facts.lemma(
            f"forall x, {membership(window)}Rabs (entry {self.name} x - meaning {response} {local})"
            f" <= {self._tolerance.p} / {self._tolerance.q}",
            f"intros x On; apply (Circuits.entry_is_near_ok {arguments} {check}); [lra |].",
            f"replace {self.name} with (map (fun e => denote e 0) {terms}) by same_term.",
            f"unfold entry; rewrite ?Circuits.of_gates_ok; now apply Circuits.{lemma}.",
        )


def circuit_error(
    facts: Facts, convention: str, circuit: Lists, wanted: CoqTarget, error: fmpq, goal: fmpq | None
) -> Theorem:
    row, window, rounding = PHASE_CONVENTIONS[convention], window_of(convention), rounding_for(error)
    tolerance = min(rounding * wanted.scale / 2, fmpq(1, 2))
    entries = [
        _Entry(name, held, circuit.bits, convention, tolerance)
        for name, held in zip(circuit.names, circuit.lists, strict=True)
    ]
    responses = [facts.define("response", series(entry.series)) for entry in entries]
    subject, steps = Subject(responses[0], entries[0].series), []
    if len(entries) == 2:
        subject = Subject(f"(Add {' '.join(responses)})", entries[0].series + entries[1].series)
    if wanted.target is None:
        p, step = p_on(facts, window)
        subject, steps = Subject(f"(Sub {subject.text} {p.text})", subject.series - p.series), [step]
    difference = Difference(subject, wanted, rounding)
    found = bounded(difference, error, goal)

    facts.uses.add("circuits")
    local = formula(local_variable(window), "x")
    for entry, response in zip(entries, responses, strict=True):
        steps.append(f"pose proof ({entry.lemma(facts, response)} x ltac:(lra)) as {response}_ok.")
        if row.is_probability:
            steps.append(f"replace (2 * x - 1) with {local} in {response}_ok by lra.")
    lemmas = difference.lemmas(facts, found.error - rounding)
    total = " + ".join(f"entry {name} x" for name in circuit.names)
    is_bracketed = len(entries) == 2 and wanted.scale != 1
    definitions = [f"Definition {entry.name} : list R :=\n  {entry.numbers}." for entry in entries]
    return Theorem(
        all_of(wanted.statements(f"({total})" if is_bracketed else total, "error")),
        by_triangles(lemmas, steps, "error, target" if wanted.target is None else "error"),
        (*definitions, entry_definition(row), wanted.definition(), found.definition()),
        found.notes + wanted.notes + entries[0].notes + _complex_notes(row),
    )


def _complex_notes(convention: PhaseConvention) -> tuple[str, ...]:
    if convention.part != "complex":
        return ()
    return ("the theorem is about Re U00; not proved in Coq: that Im U00 is as small as the error",)
