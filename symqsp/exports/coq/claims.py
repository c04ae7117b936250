"""Which theorem states which judgements."""

from copy import copy

from flint import fmpq

from ...kernel.arithmetic.circuits import window_of
from ...kernel.arithmetic.intervals import Interval
from ...kernel.arithmetic.numbers import downward
from ...kernel.circuits.comparisons import Comparison
from ...kernel.circuits.hardware import HeldEntry, HeldPhases
from ...kernel.circuits.phases import Variant
from ...kernel.classes import Condition
from ...kernel.judgements import Breaks, Cited, Entry, Lemma, Meets, Near, NoneBelow, Value
from ...kernel.proofs.aims import Aim
from ...kernel.proofs.floors import FloorProof
from ...kernel.proofs.gaps import Gap, OnBands, Rival
from ...kernel.proofs.witnesses import Breach, WrongParity
from ...kernel.records import Claim, Judgement
from . import theorems
from .entries import Lists, circuit_error
from .errors import CoqTarget, error_bound
from .facts import Facts
from .rational import tightened
from .references import against_rivals
from .targets import NotCovered
from .theorems import Theorem


def theorem_for(facts: Facts, claim: Claim, goal: fmpq | None) -> Theorem | None:
    """None if the claim is not covered. `goal` is the error that the document was asked for."""
    if not claim.NAME or claim.is_trivial:
        return None
    before = {name: copy(value) for name, value in vars(facts).items() if name != "written"}
    judgements = claim.judgements()
    try:
        theorem = _theorem(facts, judgements, goal)._replace(name=claim.NAME)
    except NotCovered:
        vars(facts).update(before)  # so that the file keeps no lemma that nothing uses
        return None
    if isinstance(judgements[-1], Cited):  # such as that a member is strict
        return theorem.noting(left_out(claim))
    return theorem


def left_out(claim: Claim) -> str:
    return f"not proved in Coq: {claim.sentence()}"


def _theorem(facts: Facts, judgements: list[Judgement], goal: fmpq | None) -> Theorem:
    if any(vars(each).get("polynomial", facts.written) != facts.written for each in judgements):
        raise NotCovered  # as for the probability form of a sign form
    match judgements:
        case [Meets() as meets] | [Meets() as meets, Cited()]:
            conditions, notes = tightened(facts.p, meets.conditions)
            return theorems.member(facts, conditions, meets.has_parity).noting(*notes)
        case [Breaks(_, class_, Breach() | WrongParity() as witness)] if class_.is_rational:
            return theorems.not_member(facts, class_, witness)
        case [Value(_, fmpq() as at, Interval() as on, enclosure), Meets(_, [Condition() as bound])]:
            return theorems.extreme(facts, on, bound.side, enclosure, at)
        case [Cited(Lemma.NORM), Value(_, fmpq() as at, Interval() as on, enclosure)]:
            return theorems.norm(facts, on, enclosure, at)
        case [Near(_, Gap() as gap, error, OnBands(member))]:
            return theorems.error_bound(facts, gap, error, member)
        case [Near(HeldEntry(HeldPhases() as held, convention), Aim() as aim, error)]:
            return circuit_error(facts, convention, Lists.of(held), CoqTarget.of(aim), error, goal)
        case [Near(_, Aim() as aim, error)]:
            return error_bound(facts, aim, error, goal)
        case [Entry(Comparison(_, Variant(is_plain=True), _, 1)) as entry]:
            return _entry(facts, entry)
        case [NoneBelow(Gap() as gap, rivals, error, Rival() as rival, is_strict)] if error > 0:
            return theorems.against_rivals(facts, gap, rivals, error, rival, is_strict)
        case [NoneBelow(Aim() as aim, rivals, error, proof, is_strict)] if isinstance(
            proof, FloorProof | None
        ):
            return against_rivals(facts, aim, rivals, error, proof, is_strict)
    raise NotCovered


def _entry(facts: Facts, entry: Entry) -> Theorem:
    comparison = entry.comparison
    given, convention = comparison.wanted, comparison.variant.convention
    if given.target is None:
        wanted = CoqTarget.of_polynomial(facts.written, given.intervals or [window_of(convention)])
    else:
        wanted = CoqTarget.of(given.aim)
    theorem = circuit_error(facts, convention, Lists.of(comparison.circuit), wanted, entry.error, None)
    lower = f"not proved in Coq: that the largest distance is at least {downward(entry.least)}"
    return theorem.noting(lower) if entry.least else theorem
